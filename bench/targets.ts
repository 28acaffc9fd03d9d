// Policies tuned to a fill rate of 98%, on generated scenarios without a stockout cost, judged on fresh demand.
//   node dist/bench/targets.js [--seed N] [--only REGEX] [--policies A,B] [--shortage RULE]
// The rival is what a planner can do by hand: s-S with one stockout cost for all sites, the least that meets the
// target, which is found in hindsight on the very runs that judge it.
import { parseArgs } from "node:util";
import type { Summary } from "../src/engine/ledger.ts";
import { average } from "../src/model/amounts.ts";
import type { Scenario, ShortageRule } from "../src/model/scenario.ts";
import { percent, signedPercent } from "../src/report/format.ts";
import type { Targets } from "../src/study/results.ts";
import { targetsOf } from "../src/study/targets.ts";
import { Entrant } from "./lookahead/entrant.ts";
import { scenarioOf } from "./lookahead/race.ts";
import { benchmark, KINDS } from "./lookahead/scenarios.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    only: { type: "string", default: "" },
    policies: { type: "string", default: "s-S,can-order,periodic,lookahead" },
    shortage: { type: "string" },
  },
});
const [TARGET, REPLICATIONS] = [0.98, 20];
/** The savings router takes no shifts, so a brief search stands in. */
const BRIEF_SEARCH = 50;
const policies = values.policies.split(",");

function print(...cells: (string | number | undefined)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function withTerms(scenario: Scenario, stockoutCost: number, scope?: "network" | "sites"): Scenario {
  return {
    ...scenario,
    routerIterations: BRIEF_SEARCH,
    shortage: (values.shortage as ShortageRule | undefined) ?? scenario.shortage,
    networkFillRate: scope === "network" ? TARGET : undefined,
    items: scenario.items.map((item) => ({ ...item, stockoutCost, fillRate: scope === "sites" ? TARGET : undefined })),
  };
}

async function judged(scenario: Scenario, policy: string, asked: Scenario) {
  const entrant = await Entrant.must(scenario, policy, scenario.hours ? "auto" : "savings");
  const runs: Summary[] = Array.from({ length: REPLICATIONS }, (_, k) => entrant.run(k));
  return {
    cost: average(runs.map(({ cost }) => cost.total - (scenario.shortage === "emergency" ? 0 : cost.stockout))),
    fillRate: average(runs.map(({ measures }) => measures.fillRate ?? 1)),
    targets: targetsOf(asked, runs) as Targets,
    seconds: entrant.trainingSeconds,
  };
}

/** Undefined if no stockout cost meets the target. */
async function byHand(asked: Scenario): Promise<number | undefined> {
  let [low, high] = [0.01, 1e5];
  let cost: number | undefined;
  while (high > 1.05 * low) {
    const middle = Math.sqrt(low * high);
    const tried = await judged(withTerms(asked, middle), "s-S", asked);
    if (tried.targets.status === "met") [high, cost] = [middle, tried.cost];
    else low = middle;
  }
  return cost;
}

const all: (Awaited<ReturnType<typeof judged>> & { scope: string; policy: string; rival?: number })[] = [];
print("scenario", "target", "policy", "cost", "against the rival", "fill rate", "status", "sites under", "training, s");
const generated = benchmark(Number(values.seed)).filter(({ name }) => new RegExp(values.only).test(name));
for (const each of KINDS.flatMap((kind) => generated.find((other) => other.kind === kind) ?? [])) {
  for (const scope of ["network", "sites"] as const) {
    const asked = withTerms(await scenarioOf(each), 0, scope);
    const rival = await byHand(asked);
    for (const policy of policies) {
      const result = await judged(asked, policy, asked);
      const { cost, fillRate, targets, seconds } = result;
      all.push({ ...result, scope, policy, rival });
      const [against, under] = [rival && signedPercent(cost / rival - 1), targets.sites?.under.length];
      print(
        each.name,
        scope,
        policy,
        cost.toFixed(1),
        against,
        percent(fillRate, 2),
        targets.status,
        under,
        seconds.toFixed(1),
      );
    }
  }
}

console.log();
print("target", "policy", "met", "within error", "missed", "mean fill rate", "cost against the rival", "training, s");
for (const scope of ["network", "sites"]) {
  for (const policy of policies) {
    const own = all.filter((result) => result.scope === scope && result.policy === policy);
    print(
      scope,
      policy,
      ...["met", "unclear", "missed"].map((status) => own.filter(({ targets }) => targets.status === status).length),
      percent(average(own.map(({ fillRate }) => fillRate)), 2),
      signedPercent(average(own.flatMap(({ cost, rival }) => (rival ? cost / rival - 1 : [])))),
      average(own.map(({ seconds }) => seconds)).toFixed(1),
    );
  }
}
