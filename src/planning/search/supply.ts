import { sum } from "../../model/amounts.ts";
import { isStock, type Pattern, type PlanningProblem } from "../problem.ts";

/**
 * A unit that a stop has been brought is no longer held at the depot. So the depot's holding cost is a `constant`, less
 * the same rate on all that the stops hold or have used. This takes that off the patterns; `Spans` does so for stocks.
 */
export function foldSupplyHolding(problem: PlanningProblem): { problem: PlanningProblem; constant: number } {
  const { supply, days, needs } = problem;
  if (!supply?.holdingCost) return { problem, constant: 0 };
  const unitDays = (amounts: readonly number[], dayOf: (k: number) => number): number =>
    sum(amounts.map((amount, k) => amount * Math.max(0, days - dayOf(k))));
  const made = days * supply.initial + (supply.production * days * (days + 1)) / 2;
  const unvisited = needs.filter(isStock).map(({ initial, demand }) => days * initial - unitDays(demand, (day) => day));
  const folded = (pattern: Pattern): Pattern => ({
    ...pattern,
    cost: pattern.cost - supply.holdingCost * unitDays(pattern.loads, (visit) => pattern.days[visit]),
  });
  return {
    problem: {
      ...problem,
      needs: needs.map((need) => (isStock(need) ? need : { patterns: need.patterns.map(folded) })),
    },
    constant: supply.holdingCost * (made + sum(unvisited)),
  };
}
