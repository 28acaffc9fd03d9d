import { below, stream } from "../../src/model/random.ts";
import type { ScenarioSpec } from "../../src/scenario/read.ts";

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Sites spread evenly around a depot, with Poisson demand; about a quarter are due each day, some ten to a truck. */
export function spreadSites(count: number, seed = 1): ScenarioSpec {
  const random = stream("spread sites", count, seed);
  const sites = Array.from({ length: count }, (_, k) => ({
    id: k + 1,
    x: below(random, 1000) / 10,
    y: below(random, 1000) / 10,
    demand_mean: 3 + below(random, 7),
    holding_cost: (5 + below(random, 10)) / 10,
    stockout_cost: 20 + below(random, 15),
    capacity: 30,
  }));
  return { depot: { x: 50, y: 50 }, sites, fleet: { capacity: 250 } };
}
