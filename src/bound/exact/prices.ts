import { truckload } from "../../model/fleet.ts";
import { subsetTourLengths } from "../../routing/held-karp.ts";
import type { PriceSearch, Setting } from "../lagrangian.ts";
import { linearPrograms } from "../solver.ts";
import { mostDelivered } from "../subproblems/item.ts";
import { shortestPaths } from "../transport/paths.ts";
import { legCosts, mayServe } from "../transport/rates.ts";
import { CuttingPlanes } from "./cutting-planes.ts";
import { type PricedTrip, SubsetCheck } from "./subsets.ts";

/** The cheapest trip that calls at each subset of the items. It may pass through others, and through any twice. */
function subsetCosts({ scenario, rates }: Setting): Float64Array {
  const { items, depots } = scenario;
  const costs = new Float64Array(1 << items.length).fill(Infinity);
  const legCost = legCosts(scenario, rates.types);
  depots.forEach((_, depot) => {
    const calls = [...items, depot];
    const barred = (k: number): boolean => k < items.length && !mayServe(depot, items[k]);
    const values = Float64Array.from(
      calls.flatMap((from, i) =>
        calls.map((to, j) => (barred(i) || barred(j) ? Infinity : i === j ? 0 : legCost(from, to))),
      ),
    );
    const size = calls.length;
    const legs = values.slice();
    for (let row = 0; row < size; row++)
      shortestPaths(values.subarray(row * size, (row + 1) * size), (from, to) => legs[from * size + to]);
    const tours = subsetTourLengths({ kind: "matrix", size, values }, items.length, [...items.keys()]);
    for (let set = 1; set < costs.length; set++) costs[set] = Math.min(costs[set], tours[set]);
  });
  return costs;
}

/** A search for the best prices of a few items. Each call may group them differently, and reuses the trips found so far. */
export async function exactSearch(setting: Setting, rounds: number): Promise<PriceSearch> {
  const withProgram = await linearPrograms();
  const { scenario } = setting;
  const loads = scenario.items.map((item) => mostDelivered(scenario, item));
  const subsets = new SubsetCheck(subsetCosts(setting), loads, truckload(scenario.fleet, {}));
  const trips: PricedTrip[] = [];
  return (relaxation, alone) => {
    const start = {
      visit: new Float64Array(relaxation.sets.length),
      unit: alone?.unit ?? new Float64Array(loads.length),
    };
    start.visit.set(alone?.visit ?? []);
    const search = alone
      ? { start, tolerance: 1e-3, mostRounds: rounds, cautious: true }
      : { start, tolerance: 1e-6, mostRounds: 40 };
    return withProgram((model) => new CuttingPlanes(relaxation, subsets, trips, model).maximise(search));
  };
}
