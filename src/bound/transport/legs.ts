import type { Scenario } from "../../model/scenario.ts";
import { shortestPaths } from "./paths.ts";
import { legCosts, mayServe, type TypeRates } from "./rates.ts";

/** The cost of the leg between any two of `stops` stops and the depot, which comes last. None is below 0. */
export interface Legs {
  stops: number;
  cost(from: number, to: number): number;
}

/** Up to so many items, the legs are kept in a table: 72 MB at most. */
const MOST_TABLED = 3000;

/** The depots become one, which is as near to each item as the nearest that may serve it. */
export function legsOf(scenario: Scenario, types: readonly TypeRates[]): Legs {
  const { items, depots } = scenario;
  const stops = items.length;
  const legCost = legCosts(scenario, types);
  const serving = items.map((item) => [...depots.keys()].filter((depot) => mayServe(depot, item)));
  const out = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(depot, item))));
  const back = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(item, depot))));
  const cost = (from: number, to: number): number =>
    from === stops ? out[to] : to === stops ? back[from] : legCost(items[from], items[to]);
  if (stops > MOST_TABLED) return { stops, cost };
  const size = stops + 1;
  const table = new Float64Array(size * size);
  for (let to = 0; to < size; to++) {
    for (let from = 0; from < size; from++) if (from !== to) table[to * size + from] = cost(from, to);
  }
  return { stops, cost: (from, to) => table[to * size + from] };
}

/** The same legs, each by the cheapest way through other stops. */
export function withDetours({ stops, cost }: Legs): Legs {
  const rows = Array.from({ length: stops + 1 }, (_, from) => {
    const row = new Float64Array(stops + 1).map((_, to) => (from === to ? 0 : cost(from, to)));
    // A trip does not go on from the depot.
    shortestPaths(row, (via, to) => (via === stops ? Infinity : cost(via, to)));
    return row;
  });
  return { stops, cost: (from, to) => rows[from][to] };
}
