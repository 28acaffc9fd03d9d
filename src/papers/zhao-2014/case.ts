export const POLICIES = {
  direct: "direct",
  fixedTask: "fixed-route:allocation=task",
  fixedEqual: "fixed-route:allocation=equal",
  mdp: "mdp",
  oneEqual: "zhao-1:allocation=equal",
  oneTask: "zhao-1:allocation=task",
  twoEqual: "zhao-2:allocation=equal",
  twoTask: "zhao-2:allocation=task",
};

/** Table 5 changes these mean demands one after another, keeping the earlier changes. */
export const CHANGES = [
  { site: "1", mean: 6 },
  { site: "3", mean: 8 },
  { site: "5", mean: 10 },
  { site: "7", mean: 12 },
  { site: "10", mean: 8 },
];

/** A policy after so many of the `CHANGES`, and its cost in the paper. */
export interface Row {
  name: string;
  policy: string;
  changes: number;
  published: number | undefined;
}

function row(name: string, policy: string, published?: number, changes = 0): Row {
  return { name, policy, changes, published };
}

// The published costs, from Tables 3 to 5 of Zhao, Li, Ma and Li (2014).
export const TABLE_3 = [
  row("Algorithm 1, equal", POLICIES.oneEqual, 350.6356),
  row("Algorithm 1, task", POLICIES.oneTask, 352.3753),
  row("Algorithm 2, equal", POLICIES.twoEqual, 338.6658),
  row("Algorithm 2, task", POLICIES.twoTask, 336.1945),
];
export const TABLE_4 = [
  row("Fixed route, task", POLICIES.fixedTask, 381.1206),
  row("MDP (ours is a stand-in)", POLICIES.mdp, 362.0301),
  TABLE_3[1],
  TABLE_3[3],
];
export const STEPS = ["50%", ...CHANGES.map(({ site, mean }, k) => `${60 + 10 * k}% (customer ${site} to ${mean})`)];
export const TABLE_5_FIXED = [381.1206, 382.6027, 380.6411, 374.7178, 366.4219, 364.137].map((cost, k) =>
  row(STEPS[k], POLICIES.fixedTask, cost, k),
);
export const TABLE_5_TWO = [336.1945, 338.5644, 353.7808, 356.0329, 360.7863, 363.8836].map((cost, k) =>
  row(STEPS[k], POLICIES.twoTask, cost, k),
);
export const UNPUBLISHED = [row("Direct delivery", POLICIES.direct), row("Fixed route, equal", POLICIES.fixedEqual)];
