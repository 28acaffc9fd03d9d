// The rows of a stock file that give a depot's own stock.

import { brief, exceeds } from "../../model/amounts.ts";
import type { DepotStock, Scenario } from "../../model/scenario.ts";
import type { Findings } from "../findings.ts";
import type { Entry } from "./match.ts";
import type { StockRow } from "./row.ts";

/** A depot's stock of one product before this morning's supply, and its own orders; `arriving[0]` is due today. */
export interface DepotMorning {
  stock: number;
  arriving: number[];
}

function morningOf(row: StockRow, { capacity, reorder }: DepotStock): DepotMorning | string {
  const stock = row.stock ?? (row.fill ?? Number.NaN) * capacity;
  if (!(stock >= 0 && stock < Infinity)) return "stock is missing or negative. Give it, with 0 for an empty depot.";
  if (exceeds(stock, capacity))
    return `stock is ${brief(stock)}, over the capacity of ${brief(capacity)}. Check the figure, or raise the capacity.`;
  if (row.read_on)
    return "a depot's stock is not estimated from an older reading. Give this morning's, without read_on.";
  const arriving = new Array<number>(reorder?.leadTime ?? 0).fill(0);
  for (const [field, value] of Object.entries(row)) {
    if (!value || !/^(arriving_|on_order)/.test(field)) continue;
    const days = Number(field.slice("arriving_".length));
    if (!(Number(value) > 0)) return `${field} is ${value}. Give a number, 0 or more.`;
    if (!(days < Math.max(1, arriving.length)))
      return `${field} does not fit the depot's lead time of ${arriving.length}. Give its orders under arriving_0 (today) to arriving_${Math.max(0, arriving.length - 1)}.`;
    arriving[days] = Number(value);
  }
  return { stock, arriving };
}

/** For each depot and product with a stock, in the scenario's order. One without a row has its initial stock. */
export function depotMornings(
  scenario: Scenario,
  source: string,
  entries: Entry[],
  { faults, notes }: Findings,
): DepotMorning[] {
  const { depots, products } = scenario;
  return depots.flatMap(({ id, stocks = [] }) => {
    const own = entries.filter(({ row }) => String(row.site) === id);
    const unnamed = stocks.length > 1 && own.find(({ row }) => !row.product);
    if (unnamed)
      faults.push(`${unnamed.place}: depot ${id} holds several products. Give a row for each, with its product.`);
    return stocks.map((terms) => {
      const product = products[terms.product];
      const name = `depot ${id}${products.length > 1 ? `/${product}` : ""}`;
      const [entry, other] = own.filter(({ row }) =>
        row.product ? [String(row.product), ""].includes(product) : !unnamed,
      );
      const usual = { stock: terms.initial, arriving: [] };
      if (other) faults.push(`${other.place}: ${name} is also in ${entry.place}. Keep one row, with the whole stock.`);
      if (!entry) {
        notes.push(
          `${source} has no row for ${name}, so it is taken to hold its initial_stock of ${brief(terms.initial)}. Give its stock before this morning's supply.`,
        );
        return usual;
      }
      const morning = morningOf(entry.row, terms);
      if (typeof morning !== "string") return morning;
      faults.push(`${entry.place}, ${name}: ${morning}`);
      return usual;
    });
  });
}
