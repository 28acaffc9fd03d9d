// lookahead against tuned simple rules, where goods spoil or a depot runs short.
//   node dist/bench/stock.js [--seed N] [--only REGEX]
import { parseArgs } from "node:util";
import { loadScenario } from "../src/api/load.ts";
import { meanDemand } from "../src/demand/items.ts";
import { average, sum } from "../src/model/amounts.ts";
import type { DepotStock, Item, Scenario } from "../src/model/scenario.ts";
import { percent } from "../src/report/format.ts";
import { halfWidth, pairedInterval } from "../src/study/statistics.ts";
import { Entrant } from "./lookahead/entrant.ts";
import { LOOKAHEAD } from "./lookahead/race.ts";
import { generated } from "./lookahead/scenarios.ts";

const { values } = parseArgs({
  options: { seed: { type: "string", default: "2" }, only: { type: "string", default: "" } },
});
const [SITES, DAYS, REPLICATIONS, HEAT_REPLICATION] = [12, 364, 6, 1000];
const NETWORKS = ["ordinary", "small-trucks", "erratic"] as const;
const RIVALS = [
  "periodic",
  "can-order",
  ...[1, 0.25, 0.1, 0.04].map((share) => `s-S:share=${share}`),
  ...[0.25, 0.5, 0.75].map((level) => `refill:level=${level}`),
];

function spoiling(scenario: Scenario, shelfLife: number): Scenario {
  const spoils = (item: Item): Item => ({ ...item, shelfLife, wasteCost: item.stockoutCost / 2 });
  return { ...scenario, items: scenario.items.map(spoils) };
}

/** `terms` gets the mean demand of all sites a day. */
function stocking(scenario: Scenario, terms: (demand: number) => Partial<DepotStock>): Scenario {
  const demand = sum(scenario.items.map(meanDemand));
  const stock = { product: 0, initial: 3 * demand, supply: 0, capacity: Infinity, holdingCost: 0.05, ...terms(demand) };
  return { ...scenario, depots: scenario.depots.map((depot) => ({ ...depot, stocks: [stock] })) };
}

const CHANGES: Record<string, (scenario: Scenario) => Scenario> = {
  "keeps 3 days": (scenario) => spoiling(scenario, 3),
  "keeps 6 days": (scenario) => spoiling(scenario, 6),
  "supply of 85%": (scenario) => stocking(scenario, (demand) => ({ supply: 0.85 * demand })),
  "small depot": (scenario) => stocking(scenario, (demand) => ({ supply: 1.1 * demand, capacity: 3 * demand })),
  "late reorders": (scenario) =>
    stocking(scenario, (demand) => ({ reorder: { reorderPoint: 3 * demand, orderUpTo: 10 * demand, leadTime: 4 } })),
};

async function bestRival(scenario: Scenario): Promise<{ name: string; entrant: Entrant }> {
  const heats = [];
  for (const name of RIVALS) {
    const entrant = await Entrant.of(scenario, name, "auto");
    if (entrant) heats.push({ name, entrant, cost: sum(entrant.costs(2, HEAT_REPLICATION)) });
  }
  return heats.reduce((a, b) => (b.cost < a.cost ? b : a));
}

console.log("| Stock | Network | Best other | Saving | ± | Form |");
for (const [change, changed] of Object.entries(CHANGES)) {
  for (const kind of NETWORKS.filter((name) => new RegExp(values.only).test(`${change} ${name}`))) {
    const { spec } = generated(kind, SITES, "lost", Number(values.seed));
    const scenario = changed(await loadScenario({ ...spec, days: DAYS }));
    const [rival, own] = [await bestRival(scenario), await Entrant.must(scenario, LOOKAHEAD, "auto")];
    const theirs = rival.entrant.costs(REPLICATIONS);
    const saved = pairedInterval(theirs, own.costs(REPLICATIONS));
    const shares = [saved.mean, halfWidth(saved)].map((amount) => percent(amount / average(theirs), 1));
    console.log(`| ${[change, kind, rival.name, ...shares, own.form].join(" | ")} |`);
  }
}
