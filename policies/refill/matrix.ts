import { cyclic, type Decider, type Delivery, exceeds, positionLimit, type Scenario } from "../../src/plugin.ts";

/** The refill levels of Gruler et al. (2020), as shares of a site's capacity. */
export const LEVELS: readonly number[] = [0, 0.25, 0.5, 0.75, 1];

/** A level for each item and period. Day 1 is the first period, and the periods repeat. */
export interface RefillMatrix {
  periods: number;
  /** Item by item, `periods` for each. */
  levels: Float64Array;
}

export function uniformMatrix({ items }: Scenario, level: number, periods = 1): RefillMatrix {
  return { periods, levels: new Float64Array(items.length * periods).fill(level) };
}

/** Why the scenario's sites have no refill levels, if they have none. */
export function whyNoRefill({ items }: Scenario): string | undefined {
  const unbounded = items.find((item) => item.capacity === Infinity);
  return (
    unbounded &&
    `a refill level is a share of a site's capacity, and site ${unbounded.id} has none. ` +
      "Give every stocked site a capacity, or capacity_days."
  );
}

/**
 * What raises a position to its target. A target of 0 sends nothing, even to a backlog, and the rounding error of an
 * earlier refill is not worth a visit.
 */
export function refillQuantity(target: number, position: number): number {
  return target > 0 && exceeds(target, position, 0) ? target - position : 0;
}

export function refillDecider({ items }: Scenario, { periods, levels }: RefillMatrix): Decider {
  const limits = Float64Array.from(items, positionLimit);
  return {
    decide({ day, position, open }) {
      const period = cyclic(day - 1, periods);
      const deliveries: Delivery[] = [];
      for (let item = 0; item < limits.length; item++) {
        const quantity = refillQuantity(levels[item * periods + period] * limits[item], position[item]);
        if (quantity > 0 && open[item]) deliveries.push({ item, quantity });
      }
      return { deliveries };
    },
  };
}
