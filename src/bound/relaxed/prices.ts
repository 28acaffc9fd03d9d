import {
  type Block,
  type DualPrices,
  type DualSolution,
  type PriceSearch,
  paidFor,
  type Setting,
  type Subgradient,
} from "../lagrangian.ts";
import { legsOf } from "../transport/legs.ts";
import { type Carrier, carriersOf, cheapestCarrier, unitPrice } from "../transport/loads.ts";
import { RowAndColumnGeneration } from "./generation.ts";
import type { DualPoint } from "./primal-dual.ts";

export interface SearchBudget {
  /** Each solves every item's subproblem once, and looks at every leg. */
  rounds: number;
  iterations: number;
}

/** A search for feasible dual prices of any number of items, on a flow relaxation of routing. */
export function relaxedSearch({ scenario, rates }: Setting, budget: SearchBudget, groupRounds: number): PriceSearch {
  const { items } = scenario;
  const legs = legsOf(scenario, rates.types);
  const carriers = carriersOf(scenario, rates, legs);
  const limited = carriers.some((some) => some.some(({ truckload }) => truckload < Infinity));
  let search: RowAndColumnGeneration;
  return (relaxation, alone) => {
    const { blocks } = relaxation;
    const subgradients = blocks.map((): Subgradient[] => []);
    const model = cuttingPlaneModel(blocks, subgradients, carriers);
    const evaluate = (duals: DualPrices): number =>
      blocks.reduce((total, block, k) => {
        const subgradient = relaxation.subgradientAt(duals, block);
        subgradients[k].push(subgradient);
        return total + subgradient.cost;
      }, 0);
    const feasible = (): DualSolution => {
      const { visit, load } = search.prices();
      const duals = asDuals(visit, load, carriers);
      return { duals, cost: evaluate(duals) };
    };
    if (alone) search.regroup(relaxation);
    else search = new RowAndColumnGeneration(legs, limited, relaxation);
    let best = feasible();
    // A second subgradient tells the search from the start that dear visits become rare.
    const dear = alone
      ? best.duals.visit.map((price) => 1.5 * price)
      : Float64Array.from(items, (item) => item.roundTripCost / 4);
    evaluate({ ...best.duals, visit: dear });
    const rounds = alone ? groupRounds : budget.rounds;
    for (let round = 1; round <= rounds; round++) {
      const { visitPrice, loadPrice } = search.improve(budget.iterations, model);
      // Making prices feasible looks at every leg four times, and early rounds from a cold start are not the best.
      if (!alone && round <= 0.85 * rounds) evaluate(asDuals(visitPrice, loadPrice, carriers));
      else {
        const found = feasible();
        if (found.cost > best.cost) best = found;
      }
    }
    return best;
  };
}

function asDuals(visit: Float64Array, load: Float64Array, carriers: Carrier[][]): DualPrices {
  return { visit, unit: load.map((price, i) => unitPrice(cheapestCarrier(carriers[i], price), price)) };
}

/** Stands in for the subproblems between their solutions: each block's cost is the lowest of its tangent planes. */
function cuttingPlaneModel(
  blocks: Block[],
  subgradients: Subgradient[][],
  carriers: Carrier[][],
): (point: DualPoint) => void {
  return ({ visitPrice, loadPrice, visits, loads }) => {
    const duals = asDuals(visitPrice, loadPrice, carriers);
    blocks.forEach((block, index) => {
      let [lowest] = subgradients[index];
      let least = Infinity;
      for (const subgradient of subgradients[index]) {
        const cost = subgradient.own + paidFor(subgradient, duals, block);
        if (cost >= least) continue;
        least = cost;
        lowest = subgradient;
      }
      for (let k = 0; k < block.sets.length; k++) visits[block.sets[k]] = lowest.visits[k];
      for (let k = 0; k < block.items.length; k++) {
        const item = block.items[k];
        loads[item] = lowest.units[k] / cheapestCarrier(carriers[item], loadPrice[item]).truckload;
      }
    });
  };
}
