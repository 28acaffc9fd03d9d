import type { Item, Scenario } from "../../model/scenario.ts";
import type { InputFile } from "../files.ts";
import { Findings } from "../findings.ts";
import { someOf } from "../table/cells.ts";
import { meaning, question, TableError } from "../table/faults.ts";
import { mappedMeaning } from "../table/headers.ts";
import {
  type Column,
  type Columns,
  NAME_HEADERS,
  PRODUCT_HEADERS,
  readRecords,
  SITE_HEADERS,
  type TableSettings,
} from "../table/index.ts";
import { type ReadHeaders, refuseIdleMappings } from "../table/mappings.ts";
import type { Records } from "../table/records.ts";
import { overlaid } from "../table/settings.ts";
import { type DepotMorning, depotMornings } from "./depots.ts";
import { type Entry, matchRows, presenceOf } from "./match.ts";
import type { StockRow } from "./row.ts";

/** What is known in the morning. Each array has an entry for each item. */
export interface Today {
  stock: Float64Array;
  order: Float64Array;
  returns: Float64Array;
  present: Uint8Array;
  /** `arriving[k]` goes out in k days. */
  arriving: Float64Array[];
  /** Where goods can spoil, each item's row, which may give ages. */
  rows?: (StockRow | undefined)[];
  /** Where depots hold stock. */
  depots?: DepotMorning[];
  /** The stocked items whose stock has a date, and may be an old one. */
  readings?: { item: number; readOn: string; delivered: number; place: string }[];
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

/** The columns that a stock file may have. */
export function columnsFor(scenario: Scenario): Columns {
  const units = (...synonyms: string[]): Column => ({ type: "number", units: true, measure: "quantity", synonyms });
  const ofDepots = scenario.depots.flatMap(({ stocks = [] }) => stocks.map(({ reorder }) => reorder?.leadTime ?? 0));
  // Days past the longest lead time are read too, so that they are refused and not passed over.
  const days = Array.from({ length: Math.max(longestLeadTime(scenario), ...ofDepots) + 31 }, (_, k) => [
    `arriving_${k}`,
    units(),
  ]);
  const life = scenario.items.reduce((most, { shelfLife = 0 }) => Math.max(most, shelfLife), 0);
  const ages = Array.from({ length: life > 0 ? life + 31 : 0 }, (_, k) => [`age_${k}`, units()]);
  return {
    site: { type: "text", synonyms: SITE_HEADERS, required: true },
    name: { type: "text", synonyms: NAME_HEADERS },
    product: { type: "text", synonyms: PRODUCT_HEADERS },
    stock: units(...STOCK_HEADERS),
    fill: { type: "number", synonyms: ["fill level", "full", "percent full"] },
    read_on: { type: "date", synonyms: ["reading date", "date of reading", "last read", "date read", "dip date"] },
    delivered_since: units("deliveries since"),
    order: units("ordered", "order quantity", "order qty", "today's order"),
    returns: units("return", "pickup", "empties"),
    present: { type: "text" },
    ...Object.fromEntries([...days, ...ages]),
    arriving_0: units("arriving today", "due today"),
    arriving_1: units("arriving tomorrow", "due tomorrow"),
    on_order: units("in transit", "arriving", "open orders"),
  };
}

function stockOf({ stock, fill }: StockRow, item: Item): number {
  return stock ?? (fill === undefined ? 0 : fill * item.capacity);
}

/** Stock of at most 100 in tanks that hold thousands is more likely in percent. */
function askOfPercent(
  { items }: Scenario,
  source: string,
  { records, headers, stated }: Records,
  settings: TableSettings,
): void {
  const levels = records.flatMap(({ values }) => values.stock ?? []).map(Number);
  const stocked = items.filter((item) => !item.ordering);
  const looksLikeShares =
    levels.length > 2 &&
    levels.every((level) => level <= 100) &&
    levels.filter((level) => level > 0).length > levels.length / 2;
  if (!looksLikeShares || stated.has("stock") || mappedMeaning(headers.stock, settings) || headers.stock === "stock")
    return;
  if (stocked.some(({ capacity }) => capacity < 2000 || capacity === Infinity)) return;
  const doubt = "no figure is above 100, though every site holds thousands, so they may be percentages.";
  const choices = [
    meaning("they are", headers.stock, "fill (%)"),
    meaning("they are quantities", headers.stock, "stock"),
  ];
  throw new TableError([question({ source, column: headers.stock }, doubt, choices)]);
}

/** A gauge's height, or another unit, shows in every site's being nearly empty at once. */
function nearlyEmptyNote({ items }: Scenario, source: string, matched: Map<number, Entry>): string[] {
  const shares = [...matched].flatMap(([i, { row }]) =>
    row.stock && items[i].capacity < Infinity ? row.stock / items[i].capacity : [],
  );
  if (shares.length < 3 || shares.some((share) => share > 0.15)) return [];
  return [
    `${source}: no site is over 15% full. Check that the stock is in the scenario's unit, and is no height or percentage.`,
  ];
}

async function readEntries(
  file: InputFile,
  scenario: Scenario,
  general: TableSettings,
  own: TableSettings,
  others: ReadHeaders[],
  notes: string[],
): Promise<Entry[]> {
  const { items, sites } = scenario;
  const [columns, settings] = [columnsFor(scenario), overlaid(general, own)];
  const known = new Set([...items.map(({ id }) => id), ...sites.flatMap(({ id, name }) => [id, name])]);
  const table = await readRecords(file, columns, settings, known);
  const { records, faults, details, ignored } = table;
  refuseIdleMappings(own, [{ source: file.path, headers: table.allHeaders, columns }, ...others]);
  const withRemedy = (fault: string): string =>
    /is a percentage/.test(fault)
      ? `${fault} For a share of the capacity, call it "fill", or give --column "HEADER=fill".`
      : fault;
  if (faults.length > 0) throw new TableError(details, faults.map(withRemedy));
  notes.push(...table.notes, ...table.warnings);
  if (ignored.length > 0) notes.push(`${file.path}: these columns are not used: ${ignored.join(", ")}.`);
  const needed = items.some((item) => !item.ordering) ? ["stock", "fill"] : ["order", "returns", "stock"];
  if (records.length > 0 && !records.some(({ values }) => needed.some((name) => name in values))) {
    const others =
      ignored.length > 0
        ? `If it is one of ${someOf(ignored)}, give --column "HEADER=${needed[0]}"; else add it.`
        : "Add one.";
    const choices = ignored.map((header) => meaning(`it is "${header}"`, header, needed[0]));
    throw new TableError([
      { source: file.path, text: `there is no column "${needed[0]}" with figures. ${others}`, choices },
    ]);
  }
  askOfPercent(scenario, file.path, table, settings);
  return records.map(({ line, values }) => ({
    row: values as unknown as StockRow,
    place: `${file.path}, row ${line}`,
  }));
}

/** Of an item's dated rows, as in a log of readings, only the latest that has a figure counts. */
function latestReadings(entries: Entry[]): Entry[] {
  const keyOf = ({ site, product }: StockRow): string => JSON.stringify([String(site), product]);
  const latest = new Map<string, string>();
  for (const { row } of entries) {
    if (row.read_on && (row.stock ?? row.fill) !== undefined && row.read_on > (latest.get(keyOf(row)) ?? ""))
      latest.set(keyOf(row), row.read_on);
  }
  return entries.filter(({ row }) => !row.read_on || row.read_on === (latest.get(keyOf(row)) ?? row.read_on));
}

/** Reads this morning's stock, from a file or from rows, and checks it against the scenario. `own` settings are for this file and the `others`. */
export async function readStock(
  given: InputFile | StockRow[],
  scenario: Scenario,
  general: TableSettings = {},
  own: TableSettings = {},
  others: ReadHeaders[] = [],
): Promise<Today> {
  const { items } = scenario;
  const findings = new Findings();
  const { notes } = findings;
  const source = Array.isArray(given) ? "stock" : given.path;
  const entries = Array.isArray(given)
    ? given.map((row, index) => ({ row, place: `stock entry ${index + 1}` }))
    : await readEntries(given, scenario, general, own, others, notes);
  const matched = matchRows(scenario, source, latestReadings(entries), findings);
  const depots = depotMornings(scenario, source, entries, findings);
  const present = presenceOf(scenario, matched, findings);
  findings.throwIfAny();
  if (!Array.isArray(given)) notes.push(...nearlyEmptyNote(scenario, source, matched));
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
    ...(items.some((item) => item.shelfLife) && { rows: items.map((_, i) => matched.get(i)?.row) }),
    ...(depots.length > 0 && { depots }),
    readings: [...matched].flatMap(([item, { row, place }]) =>
      row.read_on && !items[item].ordering
        ? { item, readOn: row.read_on, delivered: row.delivered_since ?? 0, place }
        : [],
    ),
    notes,
  };
}
