// Site-days a second of the engine under `direct`, beside a bare loop that does the same sums on the same demand.
// Run: node dist/bench/engine.js

import { loadPolicy, loadScenario } from "../src/api/load.ts";
import { replicate, type Setup, train } from "../src/engine/setup.ts";
import { stream } from "../src/model/random.ts";
import type { Scenario } from "../src/model/scenario.ts";
import { table } from "../src/report/document.ts";
import { fixed } from "../src/report/format.ts";
import { tableText } from "../src/report/text.ts";
import { autoRouter } from "../src/routing/auto.ts";
import type { ScenarioReference } from "../src/scenario/read.ts";
import { cpuSeconds, spreadSites } from "./studies/common.ts";

const SITE_DAYS = 5_000_000;
const ROUNDS = 7;
/** Poisson values tabled for each site. */
const WIDTH = 64;

type Levels = { reorderPoint: Float64Array; orderUpTo: Float64Array };

function cumulativeChances({ items }: Scenario): Float64Array {
  const cumulative = new Float64Array(items.length * WIDTH);
  items.forEach(({ demand: { mean } }, i) => {
    for (let k = 0, chance = Math.exp(-mean), soFar = 0; k < WIDTH; chance *= mean / ++k) {
      soFar += chance;
      cumulative[i * WIDTH + k] = k === WIDTH - 1 ? 1 : soFar;
    }
  });
  return cumulative;
}

/** The daily cost of direct deliveries with lost sales: no events, no policy, no checks and no other measure. */
function bareLoop(scenario: Scenario, { reorderPoint, orderUpTo }: Levels): number {
  const { items, days, seed } = scenario;
  const draws = items.map(({ id }) => stream("evaluation", seed, 0, id, "", "demand"));
  const cumulative = cumulativeChances(scenario);
  const holding = Float64Array.from(items, (item) => item.holdingCost);
  const stockout = Float64Array.from(items, (item) => item.stockoutCost);
  const roundTrip = Float64Array.from(items, (item) => item.roundTripCost);
  const stock = new Float64Array(items.length);
  let cost = 0;
  for (let day = 0; day < days; day++) {
    for (let i = 0; i < stock.length; i++) {
      let level = stock[i];
      if (level <= reorderPoint[i]) {
        level = orderUpTo[i];
        cost += roundTrip[i];
      }
      const draw = draws[i]();
      for (let k = i * WIDTH; draw >= cumulative[k]; k++) level--;
      cost += level > 0 ? holding[i] * level : -stockout[i] * level;
      stock[i] = Math.max(level, 0);
    }
  }
  return cost / days;
}

async function measure(name: string, reference: ScenarioReference, sites: number): Promise<string[]> {
  const scenario = await loadScenario(reference, { days: SITE_DAYS / sites, "fleet.capacity": null });
  const setup: Setup = { scenario, router: autoRouter, ...(await loadPolicy("direct")) };
  const trained = (await train(setup)) as Levels[];
  const runs = [(): number => bareLoop(scenario, trained[0]), (): number => replicate(setup, trained, 0).cost.total];
  const quickest = [Infinity, Infinity];
  const costs = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    runs.forEach((run, k) => {
      const start = cpuSeconds();
      costs[k] = run();
      quickest[k] = Math.min(quickest[k], cpuSeconds() - start);
    });
  }
  if (Math.abs(costs[0] / costs[1] - 1) > 1e-6) throw new Error(`The two costs differ: ${costs.join(" and ")}`);
  return [name, ...quickest.map((seconds) => fixed(SITE_DAYS / seconds / 1e6)), fixed(quickest[0] / quickest[1], 2)];
}

const rows = [await measure("zhao-2014, 10 sites", "zhao-2014", 10)];
for (const sites of [100, 1000]) rows.push(await measure(`generated, ${sites} sites`, spreadSites(sites), sites));
console.log(`Millions of site-days a second of CPU time, the best of ${ROUNDS} rounds\n`);
console.log(tableText(table(["scenario", "bare loop", "engine", "ratio"], rows)));
