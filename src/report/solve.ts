import type { SolveResult } from "../study/solve/result.ts";
import { counted, digitsFor, fixed } from "./format.ts";
import { tripsText } from "./route.ts";

const PARTS = { routing: "routing", holding: "holding", depotHolding: "holding at the depot", stockout: "stockouts" };

/** A cost with its cents, or with more decimals if it is too small to show in them. */
export function costText(cost: number, size = cost): string {
  return fixed(cost, Math.max(2, digitsFor(size)));
}

/** The answer and its costs in two lines, then a row for each trip. */
export function solveText({ name, feasible, cost, costs, days }: SolveResult): string {
  const trips = days.flatMap(({ routes }) => routes);
  const parts = (Object.keys(PARTS) as (keyof typeof PARTS)[])
    .filter((key) => key === "routing" || costs[key] !== 0)
    .map((key) => `${PARTS[key]} ${costText(costs[key], cost)}`);
  const verdict = feasible ? "feasible" : "NOT FEASIBLE";
  const head = `${name}: ${verdict}, cost ${costText(cost)} over ${counted(days.length, "day")}, ${counted(trips.length, "trip")}`;
  const tripDays = days.flatMap(({ day, routes }) => routes.map(() => day));
  return `${head}\nOf that: ${parts.join(", ")}\n${trips.length > 0 ? `\n${tripsText(trips, tripDays)}\n` : ""}`;
}
