import type { Highs } from "highs";
import { subsetTourLengths } from "../../routing/held-karp.ts";
import type { DualSolution, Relaxation } from "../lagrangian.ts";
import { shortestPaths } from "../paths.ts";
import { mostDelivered } from "../subproblems/item.ts";
import type { Pair } from "../subproblems/pairing.ts";
import { legCost, mayServe } from "../transport.ts";
import { CuttingPlanes, type Search } from "./cutting-planes.ts";
import { type PricedTrip, SubsetCheck } from "./subsets.ts";

let solver: Promise<Highs> | undefined;

/** The cheapest trip that calls at each subset of the items. It may pass through others, and through any twice. */
function subsetCosts({ scenario, rates }: Relaxation): Float64Array {
  const { items, depots } = scenario;
  const costs = new Float64Array(1 << items.length).fill(Infinity);
  depots.forEach((depot, index) => {
    const calls = [...items, depot];
    const barred = (k: number): boolean => k < items.length && !mayServe(index, items[k]);
    const values = Float64Array.from(
      calls.flatMap((from, i) =>
        calls.map((to, j) => (barred(i) || barred(j) ? Infinity : i === j ? 0 : legCost(scenario, rates, from, to))),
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

/** The best prices for a few items when each is run alone, and a search on from there with some of them in pairs. */
export async function exactPrices(
  relaxation: Relaxation,
): Promise<DualSolution & { paired(pairs: readonly Pair[]): DualSolution }> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  solver ??= import("highs").then((loaded) => (loaded.default as unknown as () => Promise<Highs>)());
  const highs = await solver;
  const { scenario } = relaxation;
  const loads = scenario.items.map((item) => mostDelivered(scenario, item));
  const subsets = new SubsetCheck(subsetCosts(relaxation), loads, scenario.fleet.capacity);
  const trips: PricedTrip[] = [];
  const maximise = (search: Search): DualSolution =>
    highs.withModel((model) => {
      model.options.set({ output_flag: false, presolve: "off" });
      return new CuttingPlanes(relaxation, search, subsets, trips, model).maximise();
    });
  const free = new Float64Array(loads.length);
  const start = { visit: free, unit: free, discount: free };
  const alone = maximise({ pairs: [], start, tolerance: 1e-6, mostRounds: 40 });
  return { ...alone, paired: (pairs) => maximise({ pairs, start: alone.duals, tolerance: 1e-4, mostRounds: 25 }) };
}
