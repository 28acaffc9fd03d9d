import { below, stream } from "../../src/model/random.ts";
import type { ScenarioSpec } from "../../src/scenario/read.ts";
import { generate } from "../generate.ts";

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

const NETWORKS: Record<string, (sites: number, seed: number) => ScenarioSpec> = {
  even: spreadSites,
  /** Erratic demand, and about 4 deliveries to a truck. */
  "small-trucks": (sites, seed) =>
    generate({ sites, layout: "spread", variance: "high", trucks: "tight", shortage: "lost", seed }),
  /** Steady demand in clusters, and about 25 deliveries to a truck. */
  towns: (sites, seed) =>
    generate({ sites, layout: "clustered", variance: "low", trucks: "loose", shortage: "backlog", seed }),
  /** The even sites, served in shifts by vehicles that reload. */
  shifts: (sites, seed) => ({
    ...spreadSites(sites, seed),
    fleet: { capacity: 250, speed: 50, shift: 9, multi_trip: true, fixed_cost: 80 },
  }),
};

export const KINDS = Object.keys(NETWORKS);

export function networkOfKind(kind: string, sites: number, seed = 1): ScenarioSpec {
  if (!Object.hasOwn(NETWORKS, kind)) throw new Error(`There is no kind "${kind}". Use: ${KINDS.join(", ")}.`);
  return NETWORKS[kind](sites, seed);
}
