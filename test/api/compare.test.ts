import { describe, expect, it } from "vitest";
import { compare, simulate } from "../../src/index.ts";
import { answers } from "../../src/report/answer.ts";
import { interval } from "../../src/study/statistics.ts";
import { deciding, oneSite } from "../scenarios.ts";

const base = { scenario: oneSite({}, { days: 100 }), workers: 1, bound: false, replications: 8 };

it("gives Student's interval", () => {
  const { mean, high } = interval([2, 4, 4, 4, 5, 5, 7, 9]);
  expect([mean, high]).toEqual([5, expect.closeTo(5 + 2.364624 * Math.sqrt(32 / 7 / 8), 5)]);
});

it("covers the true cost in about 95% of studies", async () => {
  const scenario = oneSite({}, { days: 10 });
  const seeds = Array.from({ length: 300 }, (_, seed) => seed);
  const { results } = await compare({
    ...base,
    scenario,
    policies: [deciding(() => ({ deliveries: [] }))],
    vary: { seed: seeds },
  });
  const covered = results.filter(({ cost }) => cost.total.low <= 40 && 40 <= cost.total.high).length;
  expect(covered).toBeGreaterThan(272);
  expect(covered).toBeLessThan(297);
});

describe("verdicts", () => {
  it("keeps the order given, pairs the differences, and says when two cannot be told apart", async () => {
    const comparison = await compare({ ...base, policies: ["s-S:s=15,S=20", "s-S", "direct"] });
    const [worse, best, same] = comparison.results;
    expect(comparison.results.map(({ policy, verdict }) => [policy, verdict])).toEqual([
      ["s-S:s=15,S=20", "worse"],
      ["s-S", "best"],
      ["direct", "tied"],
    ]);
    expect(worse.difference.mean).toBeCloseTo(worse.cost.total.mean - best.cost.total.mean, 9);
    expect(same.difference).toEqual({ mean: 0, low: 0, high: 0 });
    expect(answers(comparison)[0]).toMatch(
      /^s-S costs least, .* cannot be told apart from direct; it saves .* against s-S:s=15,S=20/,
    );
  });

  it("claims nothing from one replication, which is what simulate runs", async () => {
    const { results } = await compare({ ...base, policies: ["s-S", "s-S:s=15,S=20"], replications: 1 });
    expect(results[1].verdict).toBe("unknown");
    expect(results[0].cost.total.mean).toBe((await simulate({ scenario: base.scenario, policy: "s-S" })).cost.total);
  });
});

describe("vary", () => {
  it("sweeps scenario keys by group, and a policy's options within each", async () => {
    const { results } = await compare({
      ...base,
      policies: ["s-S:s=2", "mdp"],
      vary: { variability: [1, 3], S: [8, 12] },
    });
    const labels = ["s-S:s=2,S=8", "s-S:s=2,S=12", "mdp"];
    expect(results.map(({ label, group }) => [label, group])).toEqual(
      [0, 1].flatMap((group) => labels.map((label) => [label, group])),
    );
    const alone = await compare({ ...base, policies: ["s-S:s=2,S=12"], set: { "demand.variability": 3 } });
    expect(results[4]).toMatchObject({ vary: { variability: 3, S: 12 }, cost: alone.results[0].cost });
  });

  it("sets a field of every site", async () => {
    const { results } = await compare({ ...base, policies: ["s-S:s=2,S=9"], vary: { holding_cost: [1, 2] } });
    expect(results[1].cost.holding.mean).toBeCloseTo(2 * results[0].cost.holding.mean, 9);
  });

  it.each([
    [{ variabilty: [1] }, /Did you mean "variability"/],
    [{ "fleet.capcity": [1] }, /unknown key "fleet.capcity". Did you mean "capacity"/],
    [{ "fleet.capacity": [5, -1] }, /The setting fleet.capacity: fleet.capacity is -1/],
    [{ share: [-1] }, /the option share is "-1"/],
    [{ days: [5, 5] }, /each once/],
  ])("refuses %o before anything runs", async (vary, message) => {
    await expect(compare({ ...base, policies: ["s-S"], vary })).rejects.toThrow(message);
  });
});

it("replicates until the interval is as tight as asked, or says that it is not", async () => {
  const { results, notes } = await compare({ ...base, policies: ["s-S", "s-S:s=0,S=5"], precision: 0.01 });
  for (const { cost, replications } of results) {
    expect((cost.total.high - cost.total.mean) / cost.total.mean).toBeLessThanOrEqual(0.01);
    expect(replications).toBe(results[0].replications);
  }
  expect([results[0].replications > 8, notes]).toEqual([true, []]);
  const capped = await compare({ ...base, policies: ["s-S"], precision: 0.0001, maxReplications: 20 });
  expect([capped.results[0].replications, capped.notes[0]]).toEqual([20, expect.stringMatching(/not reached in 20/)]);
});

it("trains once for each cell, on demand that no replication meets", async () => {
  const trainedOn = [];
  const idle = { decide: () => ({ deliveries: [] }) };
  const policy = {
    name: "learner",
    train: ({ trial }) => trainedOn.push(trial(idle, { replication: 0 }).cost.total),
    create: () => idle,
  };
  const { results } = await compare({
    ...base,
    policies: [policy],
    replications: 12,
    vary: { demand_mean: [400, 500] },
  });
  expect([trainedOn.length, results.length]).toEqual([2, 2]);
  const evaluated = await simulate({
    scenario: base.scenario,
    policy: deciding(idle.decide),
    set: { demand_mean: 400 },
  });
  expect(trainedOn[0]).not.toBe(evaluated.cost.total);
});

it("reports a failing cell and keeps the others", async () => {
  const broken = deciding(({ day }) => ({ deliveries: day < 5 ? [] : [{ item: 0, quantity: -1 }] }), "broken");
  const { results, failures } = await compare({ ...base, policies: [broken, "s-S"] });
  expect(results.map(({ policy }) => policy)).toEqual(["s-S"]);
  expect(failures).toEqual([expect.stringMatching(/^broken, replications 1 to 5: .*day 5: site A/)]);
});

it("says before the run what a policy or a router cannot serve", async () => {
  await expect(compare({ ...base, policies: ["a-priori"] })).rejects.toThrow(
    /"a-priori" cannot serve this scenario: it serves orders only/,
  );
  await expect(compare({ scenario: "li-2010", policies: ["on-demand"], router: "exact" })).rejects.toThrow(
    /"exact" does not handle .*pickups/,
  );
});

it("gives the gap to the bound, which the optimal policy of one site closes", async () => {
  const { results, groups } = await compare({ ...base, policies: ["s-S"], bound: true, days: 5000 });
  expect(results[0].gap).toBeCloseTo(results[0].cost.total.mean / groups[0].bound - 1, 12);
  expect(Math.abs(results[0].gap)).toBeLessThan(0.01);
});

describe("what a plug-in is given", () => {
  const scenario = { ...oneSite({}, { days: 20 }), fleet: { capacity: 50 } };
  const meddling = (act) => ({
    name: "meddler",
    create: ({ scenario: given }) => {
      act(given);
      return { decide: ({ room }) => ({ deliveries: [{ item: 0, quantity: room[0] }] }) };
    },
  });

  it("cannot be changed", async () => {
    const policy = meddling(({ fleet }) => Object.assign(fleet, { costPerDistance: 0 }));
    await expect(simulate({ scenario, policy })).rejects.toThrow(/"meddler" failed before day 1.*read only/);
  });

  it("has distances of its own", async () => {
    const { cost } = await simulate({ scenario, policy: meddling(({ distances }) => distances.x.fill(0)) });
    expect(cost).toEqual((await simulate({ scenario, policy: meddling(() => {}) })).cost);
    expect(cost.routing).toBeGreaterThan(5);
  });
});

it("says when a varied key changes nothing, or may not be the one meant", async () => {
  const scenario = oneSite({ distribution: "gamma", demand_sd: 2 }, { days: 20 });
  const vary = { "fleet.capacity": [1e4, 1e5], fixed_cost: [1, 50] };
  const { notes } = await compare({ ...base, scenario, policies: ["s-S"], vary, replications: 2 });
  expect(notes).toEqual([
    expect.stringMatching(/^fixed_cost is varied as a policy's option.*fleet.fixed_cost/),
    expect.stringMatching(/^Varying fleet.capacity changed no cost/),
  ]);
  await expect(compare({ ...base, policies: ["s-S"], vary: { vehicles: [1, 2] } })).rejects.toThrow(/"fleet.vehicles"/);
});
