import { InputError } from "../../model/errors.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { InputFile } from "../files.ts";
import { Findings } from "../findings.ts";
import { someOf } from "../table/cells.ts";
import {
  type Column,
  type Columns,
  NAME_HEADERS,
  PRODUCT_HEADERS,
  readRecords,
  SITE_HEADERS,
  type TableSettings,
} from "../table/index.ts";
import { type Entry, matchRows, presenceOf } from "./match.ts";
import type { StockRow } from "./row.ts";

export type { StockRow };

/** What is known in the morning. Each array has an entry for each item. */
export interface Today {
  stock: Float64Array;
  order: Float64Array;
  returns: Float64Array;
  present: Uint8Array;
  /** `arriving[k]` goes out in k days. */
  arriving: Float64Array[];
  /** What was assumed or left unused. */
  notes: string[];
}

const STOCK_HEADERS = [
  ...["current", "opening", "closing", "initial", "today's"].map((when) => `${when} stock`),
  ...["on hand", "stock on hand", "stock level", "inventory", "inventory level", "level", "tank level", "opening"],
  ...["quantity", "qty", "volume", "litres", "liters", "dip", "reading", "bestand", "库存"],
];

function longestLeadTime({ items }: Scenario): number {
  return items.reduce((most, item) => Math.max(most, item.leadTime), 0);
}

function columnsFor(scenario: Scenario): Columns {
  const units = (...synonyms: string[]): Column => ({ type: "number", units: true, synonyms });
  // Days past the longest lead time are read too, so that they are refused and not passed over.
  const days = Array.from({ length: longestLeadTime(scenario) + 31 }, (_, k) => [`arriving_${k}`, units()]);
  return {
    site: { type: "text", synonyms: SITE_HEADERS, required: true },
    name: { type: "text", synonyms: NAME_HEADERS },
    product: { type: "text", synonyms: PRODUCT_HEADERS },
    stock: units(...STOCK_HEADERS),
    fill: { type: "number", synonyms: ["fill level", "full", "percent full"] },
    order: units("ordered", "order quantity", "order qty", "today's order"),
    returns: units("return", "pickup", "empties"),
    present: { type: "text" },
    ...Object.fromEntries(days),
    arriving_0: units("arriving today", "due today"),
    arriving_1: units("arriving tomorrow", "due tomorrow"),
    on_order: units("in transit", "arriving", "open orders"),
  };
}

function stockOf({ stock, fill }: StockRow, item: Item): number {
  return stock ?? (fill === undefined ? 0 : fill * item.capacity);
}

async function readEntries(
  file: InputFile,
  scenario: Scenario,
  settings: TableSettings,
  notes: string[],
): Promise<Entry[]> {
  const { records, faults, ignored } = await readRecords(file, columnsFor(scenario), settings);
  const withRemedy = (fault: string): string =>
    /is a percentage/.test(fault) ? `${fault} For a share of the capacity, call it "fill".` : fault;
  if (faults.length > 0) throw new InputError(faults.map(withRemedy));
  if (ignored.length > 0) notes.push(`${file.path}: these columns are not used: ${ignored.join(", ")}.`);
  const needed = scenario.items.some((item) => !item.ordering) ? ["stock", "fill"] : ["order", "returns", "stock"];
  if (records.length > 0 && !records.some(({ values }) => needed.some((name) => name in values))) {
    const others = ignored.length > 0 ? ` Rename one of ${someOf(ignored)}, or add one.` : " Add one.";
    throw new InputError(`${file.path}: there is no column "${needed[0]}" with figures.${others}`);
  }
  return records.map(({ line, values }) => ({
    row: values as unknown as StockRow,
    place: `${file.path}, row ${line}`,
  }));
}

/** Reads this morning's stock, from a file or from rows, and checks it against the scenario. */
export async function readStock(
  given: InputFile | StockRow[],
  scenario: Scenario,
  settings: TableSettings = {},
): Promise<Today> {
  const { items } = scenario;
  const findings = new Findings();
  const { notes } = findings;
  const source = Array.isArray(given) ? "stock" : given.path;
  const entries = Array.isArray(given)
    ? given.map((row, index) => ({ row, place: `stock entry ${index + 1}` }))
    : await readEntries(given, scenario, settings, notes);
  const matched = matchRows(scenario, source, entries, findings);
  const present = presenceOf(scenario, matched, findings);
  findings.throwIfAny();
  const column = (read: (row: StockRow, item: Item) => number | undefined): Float64Array =>
    Float64Array.from(items, (item, i) => read(matched.get(i)?.row ?? { site: "" }, item) ?? 0);
  const arriving = Array.from({ length: longestLeadTime(scenario) }, (_, k) => column((row) => row[`arriving_${k}`]));
  const gives = (field: RegExp): boolean => entries.some(({ row }) => Object.keys(row).some((key) => field.test(key)));
  if (arriving.length > 0 && !gives(/^arriving_/))
    notes.push(
      "Nothing is taken to be on order. If something is, give it under arriving_0 (today), arriving_1 and so on.",
    );
  if (items.some((item) => item.ordering) && !gives(/^order$/))
    notes.push("No site has an order today. If one has, give it under order.");
  return {
    stock: column((row, item) => (item.ordering ? row.stock : stockOf(row, item))),
    order: column((row) => row.order),
    returns: column((row) => row.returns),
    present,
    arriving,
    notes,
  };
}
