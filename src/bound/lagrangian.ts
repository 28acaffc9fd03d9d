import type { Scenario } from "../model/scenario.ts";
import type { PairPrices, Prices, Subproblem } from "./subproblems/prices.ts";
import type { CostRates } from "./transport.ts";

/**
 * The Lagrangian relaxation. Relaxing the link between what the trips bring and what the items get leaves one inventory
 * subproblem for each item, which pays dual prices for its visits and units.
 */
export interface Relaxation {
  scenario: Scenario;
  rates: CostRates;
  /** For each item. */
  subproblems: Subproblem[];
  /** For each product, what a unit pays over its item's price for being brought to a cross-dock. */
  collection: number[];
}

/** For each item. They are feasible if no trip collects more at them than it costs. */
export interface DualPrices {
  visit: Float64Array;
  unit: Float64Array;
  /** What a pair gets off when one trip brings to both. It stands under each of the two. */
  discount: Float64Array;
}

/** The best dual prices that a search has found, and its estimate of the bound at them. */
export interface DualSolution {
  duals: DualPrices;
  cost: number;
}

/** An item's least cost is concave in its prices: at most `own` plus what these visits and units would cost it. */
export interface Subgradient {
  own: number;
  visits: number;
  units: number;
}

/** The cost of a day with any trip is shared equally. */
export function pricesOf(
  { scenario, rates, collection }: Relaxation,
  { visit, unit }: DualPrices,
  item: number,
): Prices {
  const { items } = scenario;
  return { day: rates.perDay / items.length, visit: visit[item], unit: unit[item] + collection[items[item].product] };
}

export function pairPricesOf(relaxation: Relaxation, duals: DualPrices, [first, second]: [number, number]): PairPrices {
  return {
    each: [pricesOf(relaxation, duals, first), pricesOf(relaxation, duals, second)],
    discount: duals.discount[first],
  };
}

export function subgradientAt(relaxation: Relaxation, duals: DualPrices, item: number): Subgradient & { cost: number } {
  const { cost, visits, units } = relaxation.subproblems[item](pricesOf(relaxation, duals, item));
  return { cost, visits, units, own: cost - visits * duals.visit[item] - units * duals.unit[item] };
}
