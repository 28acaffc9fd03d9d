import { oncePer } from "../model/memo.ts";
import type { Item, Scenario } from "../model/scenario.ts";

function lessDeadStock(item: Item): Item {
  const { deadStock, capacity, initialStock, reorderPoint, orderUpTo } = item;
  if (!deadStock) return item;
  return {
    ...item,
    capacity: capacity - deadStock,
    initialStock: initialStock - deadStock,
    reorderPoint: reorderPoint === undefined ? undefined : reorderPoint - deadStock,
    orderUpTo: orderUpTo === undefined ? undefined : orderUpTo - deadStock,
  };
}

/**
 * The scenario with each item's capacity, initial stock and levels counted from its dead stock, which is how the formulas
 * of inventory theory need them. `deadStock` stays, for the way back. It is for working out decisions, not for running.
 */
export const aboveDeadStock = oncePer(
  (scenario: Scenario): Scenario =>
    scenario.items.some((item) => item.deadStock)
      ? { ...scenario, items: scenario.items.map(lessDeadStock) }
      : scenario,
);
