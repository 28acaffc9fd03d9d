import { type DualPrices, type DualSolution, type Relaxation, type Subgradient, subgradientAt } from "../lagrangian.ts";
import { legCost, mayServe } from "../transport.ts";
import type { Legs } from "./feasibility.ts";
import { RowAndColumnGeneration } from "./generation.ts";
import type { DualPoint } from "./primal-dual.ts";

/** Up to so many items, the legs are kept in a table: 72 MB at most. */
const MOST_TABLED = 3000;

export interface SearchBudget {
  /** Each solves every item's subproblem once, and looks at every leg. */
  rounds: number;
  iterations: number;
}

/** The depots become one, which is as near to each item as the nearest that may serve it. */
function legsOf({ scenario, rates }: Relaxation): Legs {
  const { items, depots } = scenario;
  const stops = items.length;
  const serving = items.map((item) => depots.filter((_, depot) => mayServe(depot, item)));
  const out = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(scenario, rates, depot, item))));
  const back = items.map((item, i) => Math.min(...serving[i].map((depot) => legCost(scenario, rates, item, depot))));
  const cost = (from: number, to: number): number =>
    from === stops ? out[to] : to === stops ? back[from] : legCost(scenario, rates, items[from], items[to]);
  if (stops > MOST_TABLED) return { stops, cost };
  const size = stops + 1;
  const table = new Float64Array(size * size);
  for (let to = 0; to < size; to++) {
    for (let from = 0; from < size; from++) if (from !== to) table[to * size + from] = cost(from, to);
  }
  return { stops, cost: (from, to) => table[to * size + from] };
}

/** Feasible dual prices for any number of items, from a flow relaxation of routing. */
export function relaxedPrices(relaxation: Relaxation, { rounds, iterations }: SearchBudget): DualSolution {
  const { items, fleet } = relaxation.scenario;
  const search = new RowAndColumnGeneration(legsOf(relaxation), fleet.capacity < Infinity);
  const subgradients = items.map((): Subgradient[] => []);
  const model = cuttingPlaneModel(subgradients, fleet.capacity);
  const evaluate = (duals: DualPrices): number =>
    subgradients.reduce((total, known, item) => {
      const subgradient = subgradientAt(relaxation, duals, item);
      known.push(subgradient);
      return total + subgradient.cost;
    }, 0);
  const asDuals = (visit: Float64Array, load: Float64Array): DualPrices => ({
    visit,
    discount: new Float64Array(items.length),
    unit: load.map((price) => Math.max(0, price) / fleet.capacity),
  });
  const feasible = (): DualSolution => {
    const { visit, load } = search.prices();
    const duals = asDuals(visit, load);
    return { duals, cost: evaluate(duals) };
  };
  let best = feasible();
  // A second subgradient tells the search from the start that dear visits become rare.
  evaluate({ ...best.duals, visit: Float64Array.from(items, (item) => item.roundTripCost / 4) });
  for (let round = 1; round <= rounds; round++) {
    const { visitPrice, loadPrice } = search.improve(iterations, model);
    // Making prices feasible looks at every leg four times, and early rounds are not the best.
    if (round <= 0.85 * rounds) evaluate(asDuals(visitPrice, loadPrice));
    else {
      const found = feasible();
      if (found.cost > best.cost) best = found;
    }
  }
  return best;
}

/** Stands in for the subproblems between their solutions: each item's cost is the lowest of its tangent planes. */
function cuttingPlaneModel(subgradients: Subgradient[][], capacity: number): (point: DualPoint) => void {
  return ({ visitPrice, loadPrice, visits, loads }) => {
    for (let item = 0; item < subgradients.length; item++) {
      const unit = Math.max(0, loadPrice[item]) / capacity;
      let least = Infinity;
      for (const subgradient of subgradients[item]) {
        const cost = subgradient.own + subgradient.visits * visitPrice[item] + subgradient.units * unit;
        if (cost >= least) continue;
        least = cost;
        visits[item] = subgradient.visits;
        loads[item] = subgradient.units / capacity;
      }
    }
  };
}
