// The stock that depots hold.

import { meanDemand } from "../../demand/items.ts";
import { brief, exceeds, sum } from "../../model/amounts.ts";
import { suggest } from "../../model/errors.ts";
import type { DepotStock, Scenario } from "../../model/scenario.ts";
import type { Findings, Placed } from "../findings.ts";
import type { DepotRow } from "../schema.ts";
import { depotStockTerms } from "./keys.ts";

type Field = keyof typeof depotStockTerms;
type Terms = Partial<Record<Field, number>>;

const FIELDS = Object.keys(depotStockTerms) as Field[];

function termsOf(row: DepotRow, product: string): Terms {
  return Object.fromEntries(
    FIELDS.flatMap((field) => {
      const given = row[field];
      const value = typeof given !== "object" ? given : Object.hasOwn(given, product) ? given[product] : undefined;
      return value === undefined ? [] : [[field, value]];
    }),
  );
}

function faultOf(terms: Terms): string | undefined {
  const { initial_stock: initial = 0, capacity = Infinity, reorder_point: low, order_up_to: high } = terms;
  if (initial > capacity) return `initial_stock (${initial}) is over the capacity (${capacity}). Lower it.`;
  if ((low === undefined) !== (high === undefined))
    return "one of reorder_point and order_up_to is given. Give both, or neither.";
  if (low !== undefined && high !== undefined && low >= high)
    return `reorder_point (${low}) is not under order_up_to (${high}). Lower it.`;
  return undefined;
}

function stocksOf({ row, place }: Placed<DepotRow>, { products }: Scenario, { faults, notes }: Findings): DepotStock[] {
  for (const field of FIELDS) {
    const given = row[field];
    for (const name of typeof given === "object" ? Object.keys(given) : []) {
      if (products.includes(name)) continue;
      const remedy = products.join() === "" ? "Give one number." : suggest(name, products);
      faults.push(`${place}: ${field} names "${name}", which is no site's product. ${remedy}`);
    }
  }
  const stocks = products.flatMap((name, product): DepotStock[] => {
    if (row.products?.map(String).includes(name) === false) return [];
    const terms = termsOf(row, name);
    const where = products.length > 1 ? `${place}, product ${name}` : place;
    const { initial_stock: initial, supply, reorder_point: reorderPoint, order_up_to: orderUpTo } = terms;
    const fault = faultOf(terms);
    if (fault) faults.push(`${where}: ${fault}`);
    if ((initial ?? supply ?? reorderPoint) === undefined) {
      if (Object.keys(terms).length > 0)
        notes.push(
          `${where}: ${Object.keys(terms).join(", ")} has no effect: without initial_stock, supply or reorder_point the depot never runs out.`,
        );
      return [];
    }
    if (terms.lead_time && reorderPoint === undefined)
      notes.push(`${where}: lead_time has no effect: the depot has no reorder_point, so it places no orders.`);
    const { capacity = Infinity, holding_cost: holdingCost = 0, lead_time: leadTime = 0 } = terms;
    const reorder = reorderPoint !== undefined && orderUpTo !== undefined && { reorderPoint, orderUpTo, leadTime };
    return [
      { product, initial: initial ?? 0, supply: supply ?? 0, capacity, holdingCost, ...(reorder && { reorder }) },
    ];
  });
  const shared = FIELDS.filter((field) => !/cost|time/.test(field) && typeof row[field] === "number");
  if (stocks.length > 1 && shared.length > 0)
    notes.push(
      `${place}: ${shared.join(", ")} holds for each of ${stocks.length} products. To tell them apart, write ${shared[0]}: { ${products[stocks[0].product]}: … }.`,
    );
  return stocks;
}

/** Notes on the products of which all depots together get less, over the run, than is sold. */
function shortfalls({ products, depots, items, days, warmup }: Scenario): string[] {
  return products.flatMap((name, product) => {
    const own = items.filter((item) => item.product === product);
    const serving = depots.filter((_, depot) => own.some((item) => item.depots?.includes(depot) ?? true));
    const stocks = serving.map(({ stocks: all }) => all?.find((stock) => stock.product === product));
    if (!stocks.every((stock) => stock !== undefined && !stock.reorder)) return [];
    const supply = sum((stocks as DepotStock[]).map((stock) => Math.min(stock.supply, stock.capacity)));
    const atHand = sum([
      ...(stocks as DepotStock[]).map(({ initial }) => initial),
      ...own.map((item) => item.initialStock),
    ]);
    const demand = sum(own.map(meanDemand));
    if (!exceeds(demand * (days + warmup), supply * (days + warmup) + atHand)) return [];
    const which = name ? ` of ${name}` : "";
    return [
      `The supply${which} is ${brief(supply)} a day against a mean demand of ${brief(demand)}, so every policy runs short.`,
    ];
  });
}

/** The scenario with the stock of its depots, whose rows come in their order. */
export function withDepotStock(findings: Findings, rows: Placed<DepotRow>[], scenario: Scenario): Scenario {
  const stocks = rows.map((placed) => stocksOf(placed, scenario, findings));
  const first = stocks.findIndex((own) => own.length > 0);
  if (first < 0) return scenario;
  if (scenario.crossDocking)
    findings.faults.push(`${rows[first].place}: a cross-dock holds no stock. Give the supply to its suppliers.`);
  const depots = scenario.depots.map((depot, k) => (stocks[k].length > 0 ? { ...depot, stocks: stocks[k] } : depot));
  const stocked = { ...scenario, depots };
  findings.notes.push(...shortfalls(stocked));
  return stocked;
}
