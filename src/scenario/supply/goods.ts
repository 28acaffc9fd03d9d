// A site's shelf life, lot sizes and dead stock.

import { brief, exceeds } from "../../model/amounts.ts";
import { truckload } from "../../model/fleet.ts";
import { leastLot } from "../../model/lots.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { SiteRow } from "../schema.ts";

/** The fields that the row uses. A size of 0 is none. */
export function goodsOf(row: SiteRow): Partial<Item> {
  if (row.kind === "ordering") return {};
  return {
    ...(row.shelf_life && { shelfLife: row.shelf_life, wasteCost: row.waste_cost ?? 0 }),
    ...(row.case_size && { caseSize: row.case_size }),
    ...(row.min_delivery && { minDelivery: row.min_delivery }),
    ...(row.dead_stock && { deadStock: row.dead_stock }),
  };
}

/** Why the item could never be supplied, if that is so. */
export function goodsFault(item: Item, { fleet, crossDocking }: Scenario): string | undefined {
  const { capacity, deadStock = 0, caseSize = 0, minDelivery = 0 } = item;
  const least = leastLot(item);
  const field = minDelivery > caseSize ? "min_delivery" : "case_size";
  const smallest = `its ${field} makes the smallest delivery ${brief(least)}`;
  if (deadStock > 0 && deadStock >= capacity)
    return `dead_stock (${brief(deadStock)}) is not under the capacity (${brief(capacity)}), so nothing could be sold. Lower it, or raise the capacity.`;
  if (least === 0) return undefined;
  if (crossDocking) return `cross-docks do not handle ${field}. Remove it, or the suppliers.`;
  if (exceeds(least, capacity - deadStock))
    return `${smallest}, but the site has room for ${brief(capacity - deadStock)}. Lower it, or raise the capacity.`;
  const held = truckload(fleet, item);
  return exceeds(least, held) ? `${smallest}, but a vehicle holds ${brief(held)}. Give both in one unit.` : undefined;
}
