import { setFlagsFromString } from "node:v8";
import type { Highs } from "highs";
import { subsetTourLengths } from "../routing/held-karp.ts";
import { CuttingPlanes, type Search } from "./cutting-planes.ts";
import type { Pair } from "./pairs.ts";
import type { Found, Market } from "./pricing.ts";
import { type Collection, closeUnderDetours, SubsetCheck } from "./routes/subsets.ts";
import { mostDelivered } from "./sites.ts";
import { legCost, mayServe } from "./tariff.ts";

let solver: Promise<Highs> | undefined;

async function loadSolver(): Promise<Highs> {
  // Otherwise V8 spends a second of another core on optimising WebAssembly that runs for a tenth of one.
  setFlagsFromString("--wasm-tiering-budget=2000000000");
  const loaded = await import("highs");
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  return (loaded.default as unknown as () => Promise<Highs>)();
}

/** The cheapest trip that calls at each subset of the items. It may pass through others, and through any twice. */
function subsetCosts({ scenario, tariff }: Market): Float64Array {
  const { items, depots } = scenario;
  const costs = new Float64Array(1 << items.length).fill(Infinity);
  depots.forEach((depot, index) => {
    const calls = [...items, depot];
    const barred = (k: number): boolean => k < items.length && !mayServe(index, items[k]);
    const values = Float64Array.from(
      calls.flatMap((from, i) =>
        calls.map((to, j) => (barred(i) || barred(j) ? Infinity : i === j ? 0 : legCost(scenario, tariff, from, to))),
      ),
    );
    closeUnderDetours(values, calls.length);
    const tours = subsetTourLengths({ kind: "matrix", size: calls.length, values }, items.length, [...items.keys()]);
    for (let set = 1; set < costs.length; set++) costs[set] = Math.min(costs[set], tours[set]);
  });
  return costs;
}

/** The best prices for a few items when each is run alone, and a search on from there with some of them in pairs. */
export async function exactPrices(market: Market): Promise<Found & { paired(pairs: readonly Pair[]): Found }> {
  solver ??= loadSolver();
  const highs = await solver;
  const { scenario } = market;
  const loads = scenario.items.map((item) => mostDelivered(scenario, item));
  const subsets = new SubsetCheck(subsetCosts(market), loads, scenario.fleet.capacity);
  const trips: Collection[] = [];
  const maximise = (search: Search): Found =>
    highs.withModel((model) => {
      model.options.set({ output_flag: false, presolve: "off" });
      return new CuttingPlanes(market, search, subsets, trips, model).maximise();
    });
  const free = new Float64Array(loads.length);
  const start = { visit: free, unit: free, discount: free };
  const alone = maximise({ pairs: [], start, tolerance: 1e-6, mostRounds: 40 });
  return { ...alone, paired: (pairs) => maximise({ pairs, start: alone.list, tolerance: 1e-4, mostRounds: 25 }) };
}
