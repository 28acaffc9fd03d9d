import { average, sum } from "../../model/amounts.ts";
import { data } from "../../routing/search/data.ts";
import { isStock, type Patterns, type PlanningProblem, type Stock } from "../problem.ts";

/** A typical stop's demand of one day costs as much as this many trips for each day that it is late. */
const TRIPS_A_SHORTAGE = 1e6;

/** The search's large and small numbers. They follow from the problem, so that no answer depends on a unit. */
export interface Scales {
  /** The cost of a unit under a stock's minimum throughout the horizon, and of a pattern's visit that is not made. */
  shortage: number;
  missedVisit: number;
  /** The most that a unit of load is charged while the search still looks for room: far less than a shortage. */
  dearestLoad: number;
  /** A smaller quantity, or a smaller cost for a unit, is rounding error. */
  quantityError: number;
  priceError: number;
  /** A solution must save more than this to count as better. */
  costError: number;
}

/** Reads the routing costs from the kernel, so call it with the problem's workspace open. */
export function scalesOf({ needs, days, supply }: PlanningProblem): Scales {
  const stocks = needs.filter(isStock);
  const quantity = average(needs.map((need) => totalOf(need) / days).filter((amount) => amount > 0)) || 1;
  const holding = stocks.reduce((most, { holdingCost }) => Math.max(most, holdingCost), supply?.holdingCost ?? 0);
  const trip = (average(data.soloCost.filter(Number.isFinite)) || 0) + data.fixedCost + holding * quantity || 1;
  const patterns = needs.flatMap((need) => (isStock(need) ? [] : need.patterns));
  const dearest = patterns.reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 0);
  const shortage = (days * TRIPS_A_SHORTAGE * trip) / quantity;
  return {
    shortage,
    dearestLoad: shortage / days / 100,
    missedVisit: TRIPS_A_SHORTAGE * trip + 10 * dearest,
    quantityError: 1e-13 * (quantity * days * needs.length + sum(stocks.map(({ initial }) => Math.abs(initial)))),
    priceError: (1e-8 * trip) / quantity,
    costError: 1e-8 * trip,
  };
}

function totalOf(need: Stock | Patterns): number {
  return isStock(need)
    ? sum(need.demand.map(Math.abs))
    : need.patterns.reduce((most, { loads }) => Math.max(most, sum(loads)), 0);
}
