import { brief, exceeds } from "../../model/amounts.ts";
import type { Item, Scenario } from "../../model/scenario.ts";

/** One item this morning, with the fields named as the columns of a stock file. */
export interface StockRow {
  site: string | number;
  product?: string;
  /** On hand; negative for a backlog. */
  stock?: number;
  /** In place of `stock`: the share of the capacity that is full. */
  fill?: number;
  /** The date of the morning on which the stock was read, if not today's, and what was delivered since. */
  read_on?: string;
  delivered_since?: number;
  /** Of an ordering site: today's order, and what it has waiting to be collected. */
  order?: number;
  returns?: number;
  /** Whether the site has demand today. */
  present?: boolean | string;
  /** What earlier decisions deliver in so many days; 0 is today. */
  [arriving: `arriving_${number}`]: number | undefined;
}

/** The row of an item that spoils. */
export interface AgedStockRow extends StockRow {
  /** The part of the stock that was delivered so many days ago. */
  [age: `age_${number}`]: number | undefined;
}

export const YES = /^(1|y|yes|true|x|ja|oui|si|sí|是)$/i;
const NO = /^(0|n|no|false|nein|non|否)$/i;

function stockFault(row: StockRow, item: Item, { shortage }: Scenario): string | undefined {
  const { stock, fill, order, returns } = row;
  if (stock !== undefined && stock < 0 && shortage !== "backlog")
    return `stock is ${stock}, but the scenario keeps no backlog. Give 0 for an empty site.`;
  if (item.ordering)
    return (stock ?? fill ?? 0) > 0 ? "an ordering site holds no stock. Give today's order under order." : undefined;
  if (order || returns) return "a stocked site has no order or returns. Leave them blank, or make its kind ordering.";
  if (stock === undefined && fill === undefined)
    return "stock is missing. Give it, with 0 for an empty site, or give its last reading with the date as read_on.";
  if (row.delivered_since && !row.read_on)
    return "delivered_since is given without read_on. Give the date of the reading.";
  if (stock !== undefined && exceeds(stock, item.capacity))
    return `stock is ${stock}, over the capacity of ${brief(item.capacity)}. Check the figure, or raise the capacity.`;
  if (stock !== undefined || fill === undefined) return undefined;
  if (item.capacity === Infinity) return "fill is given, but the site has no capacity. Give its stock in units.";
  return fill > 1 ? `fill is ${fill}. Give a share such as 0.8 or 80%, or call a column of units "stock".` : undefined;
}

function fieldFault(field: string, value: unknown, { leadTime }: Item): string | undefined {
  if (value === undefined || ["site", "name", "product"].includes(field)) return undefined;
  if (field === "present")
    return YES.test(String(value)) || NO.test(String(value)) ? undefined : `present is "${value}". Give yes or no.`;
  if (field === "read_on") {
    const isDate = /^\d{4}-\d\d-\d\d$/.test(String(value)) && !Number.isNaN(Date.parse(String(value)));
    return isDate ? undefined : `read_on is "${value}". Give a date as 2026-01-31.`;
  }
  const days = Number(/^arriving_(\d+)$/.exec(field)?.[1]);
  if (
    Number.isNaN(days) &&
    !/^age_\d+$/.test(field) &&
    !["stock", "fill", "order", "returns", "on_order", "delivered_since"].includes(field)
  )
    return `there is no field "${field}". Use stock, fill, order, returns, present or arriving_0.`;
  if (!Number.isFinite(value) || (field !== "stock" && (value as number) < 0))
    return `${field} is ${JSON.stringify(value)}. Give a number, 0 or more.`;
  if (value === 0 || !(field === "on_order" || days >= leadTime)) return undefined;
  if (leadTime === 0)
    return `${field} is given, but the site has no lead time. Add it to the stock, or give a lead_time.`;
  const columns = leadTime === 1 ? "" : ` to arriving_${leadTime - 1}`;
  return `${field} does not fit a lead time of ${leadTime}. Give goods on order under arriving_0 (today)${columns}.`;
}

/** The first thing wrong with an item's row. */
export function rowFault(row: StockRow, item: Item, scenario: Scenario): string | undefined {
  const faults = Object.entries(row).flatMap(([field, value]) => fieldFault(field, value, item) ?? []);
  return faults[0] ?? stockFault(row, item, scenario);
}
