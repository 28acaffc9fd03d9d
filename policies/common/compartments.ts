import { admits, type Decision, type Item, type Scenario, type State, sum, vehicleTypes } from "../../src/plugin.ts";
import { stockedItems } from "./levels.ts";

/** A due delivery grows by at most this factor to fill compartments. Costs are flat near the best quantity. */
const MOST_GROWTH = 1.5;

/** What whole compartments come to, ascending, on the types that may serve the item; empty unless all of them are unmetered. */
function wholeLoads({ fleet }: Scenario, item: Item): number[] {
  const types = vehicleTypes(fleet).filter((type, k) => type.vehicles > 0 && admits(item, k));
  if (!types.every((type) => type.compartments && type.unmetered)) return [];
  const loads = types.flatMap(({ compartments = [] }) =>
    Array.from({ length: 1 << compartments.length }, (_, set) => sum(compartments.filter((_, k) => set & (1 << k)))),
  );
  return [...new Set(loads)].filter((load) => load > 0).sort((a, b) => a - b);
}

/**
 * Makes a day's deliveries suit the fleet's compartments; undefined if it has none. Where each site gets whole
 * compartments, a quantity becomes the nearest that fills some. Then the engine may fill what the routes leave empty:
 * with more for a due item, or with what raises another item at a visited site as far as its `levels`.
 */
export function compartmentFiller(
  scenario: Scenario,
): ((decision: Decision, state: State, levels: ArrayLike<number>) => Decision) | undefined {
  if (!vehicleTypes(scenario.fleet).some((type) => type.compartments)) return undefined;
  const loads = scenario.items.map((item) => (item.ordering ? [] : wholeLoads(scenario, item)));
  const stocked = stockedItems(scenario);
  return ({ deliveries }, { position, room }, levels) => {
    const most = new Map(stocked.map((item) => [item, Math.max(0, levels[item] - position[item])]));
    const suited = deliveries.map((delivery) => {
      const { item, quantity } = delivery;
      most.set(item, MOST_GROWTH * quantity);
      const fitting = quantity > (loads[item].at(-1) ?? 0) ? [] : loads[item].filter((load) => load <= room[item]);
      const gap = (load: number): number => Math.abs(load - quantity);
      return fitting.length > 0
        ? { ...delivery, quantity: fitting.reduce((a, b) => (gap(b) < gap(a) ? b : a)) }
        : delivery;
    });
    return {
      deliveries: suited,
      fillTo: [...most].map(([item, quantity]) => ({ item, quantity: Math.min(quantity, room[item]) })),
    };
  };
}
