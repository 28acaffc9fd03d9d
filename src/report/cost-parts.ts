import type { Costs } from "../engine/ledger.ts";
import type { Interval } from "../study/statistics.ts";

export type CostPart = Exclude<keyof Costs, "total">;

const NONE: Interval = { mean: 0, low: 0, high: 0 };

/** The parts of the cost that any of these has. */
export function costParts(costs: readonly { waste?: unknown }[]): CostPart[] {
  return [
    "holding",
    "stockout",
    "routing",
    ...(costs.some(({ waste }) => waste !== undefined) ? ["waste" as const] : []),
  ];
}

/** In a sweep, goods may spoil under some settings only. */
export function partOf(cost: Costs<Interval>, part: CostPart): Interval {
  return cost[part] ?? NONE;
}
