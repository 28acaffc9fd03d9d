// Other readings of single-period planning in Gruler et al. (2020), at variance factor 0.5 over 5 periods:
//   node dist/bench/readings/gruler-2020.js AUGERAT_FOLDER
// Where a reading leaves the scenario alone, the costs of SimVNS and the uniform level are those in reports/.

import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { runSimulation } from "../../src/engine/simulation.ts";
import { host } from "../../src/node/host.ts";
import { instanceFiles } from "../../src/papers/common/files.ts";
import { presortedSavings } from "../../src/papers/gruler-2020/router.ts";
import { type GrulerCell, grulerScenario } from "../../src/papers/gruler-2020/scenario.ts";
import { UNIFORM_LEVELS } from "../../src/papers/gruler-2020/study.ts";
import cellTask from "../../src/papers/gruler-2020/task.ts";
import { average, makeDemand, type Scenario } from "../../src/plugin.ts";
import { percent, signedPercent } from "../../src/report/format.ts";
import { type Reading, singlePeriodPlan } from "./single-period-plan.ts";
import { saveReadings } from "./table.ts";

const COLUMN = { variance: 0.5, periods: 5 };
const REPLICATIONS = 100;
/** One instance in so many is taken, and fewer where a reading changes the scenario and SimVNS is trained again. */
const ONE_IN = { plans: 3, scenarios: 9 };

type Totals = Record<"single_period" | "uniform" | "simvns", number>;
type Cell = Totals & typeof COLUMN & { instance: string } & Record<`published_${keyof Totals}`, number>;

const report = readFileSync(host.bundled("reports", "gruler-2020.csv"), "utf8");
const column = Papa.parse<Cell>(report, { header: true, dynamicTyping: true }).data.filter(
  ({ variance, periods }) => variance === COLUMN.variance && periods === COLUMN.periods,
);
const cells = column.filter((_, k) => k % ONE_IN.plans === 0);
const files = instanceFiles(
  host,
  process.argv[2],
  cells.map(({ instance }) => instance),
  ".vrp",
);

function scenarioOf({ instance }: Cell, given: Partial<GrulerCell> = {}): Promise<Scenario> {
  return grulerScenario(host, { file: files.get(instance) as string, ...COLUMN, seed: 1, ...given });
}

/** The mean cost of a period under a plan that is fixed in advance. */
function periodCostOf(scenario: Scenario, reading: Reading): number {
  const run = {
    scenario,
    router: presortedSavings(scenario),
    decider: singlePeriodPlan(scenario, reading),
    policyName: "single-period",
  };
  const cost = (replication: number): number =>
    runSimulation({ ...run, streams: { seed: 1, replication, use: "evaluation" } }).cost.total;
  return average(Array.from({ length: REPLICATIONS }, (_, k) => cost(k)));
}

async function solved(scenario: Scenario): Promise<Totals> {
  const input = { scenario, levels: UNIFORM_LEVELS, replications: REPLICATIONS, search: {} };
  const { uniform, singlePeriod, simvns } = await cellTask.run(input, host);
  return {
    single_period: singlePeriod.mean.total,
    uniform: Math.min(...uniform.map(({ mean }) => mean.total)),
    simvns: simvns.mean.total,
  };
}

const rows: string[][] = [];

async function measure(name: string, among: Cell[], totalsOf: (cell: Cell) => Totals | Promise<Totals>): Promise<void> {
  const all: Totals[] = [];
  for (const cell of among) all.push(await totalsOf(cell));
  const gaps = all.map(({ single_period: own, simvns }) => 1 - simvns / own);
  const againstUniform = average(all.map(({ single_period: own, uniform }) => own / uniform - 1));
  const published = among.map((cell) => 1 - cell.published_simvns / cell.published_single_period);
  rows.push([
    name,
    String(among.length),
    percent(average(gaps)),
    percent(average(published)),
    signedPercent(againstUniform),
  ]);
}

await measure("published", cells, (cell) => ({
  single_period: cell.published_single_period,
  uniform: cell.published_uniform,
  simvns: cell.published_simvns,
}));
await measure("ours: levels chosen each morning", cells, (cell) => cell);

const PLANS: Record<string, Reading> = {
  "a matrix fixed in advance, period by period": {},
  "the same, planned from the mean stock": { meanStock: true },
  "the same, with stockouts priced on 30 runs": { meanStock: true, demand: "sampled" },
  "the same, planned for the mean demand": { meanStock: true, demand: "mean" },
  "the first period's levels throughout": { meanStock: true, repeated: true },
  "one level for all sites in each period": { uniform: true },
  "quantities fixed in advance, not levels": { meanStock: true, quantities: true },
};
for (const [name, reading] of Object.entries(PLANS)) {
  await measure(name, cells, async (cell) => ({
    ...cell,
    single_period: COLUMN.periods * periodCostOf(await scenarioOf(cell), reading),
  }));
}
await measure("each period starts from the initial stock", cells, async (cell) => ({
  ...cell,
  single_period: COLUMN.periods * periodCostOf(await scenarioOf(cell, { periods: 1 }), { meanStock: true }),
}));

const sample = column.filter((_, k) => k % ONE_IN.scenarios === 0);
await measure("ours, on fewer instances", sample, (cell) => cell);
await measure("initial stock 1 × mean", sample, async (cell) => solved(await scenarioOf(cell, { initialStock: 1 })));
await measure("capacity 4 × mean", sample, async (cell) => solved(await scenarioOf(cell, { capacity: 4 })));
await measure("standard deviation = factor × mean", sample, async (cell) => {
  const scenario = await scenarioOf(cell);
  const items = scenario.items.map((item) => ({
    ...item,
    demand: makeDemand({ ...item.demand, sd: COLUMN.variance * item.demand.mean }),
  }));
  return solved({ ...scenario, items });
});
saveReadings(
  "gruler-2020",
  ["reading", "instances", "gap to single-period", "published", "single-period against uniform"],
  rows,
);
