import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import { type Cell, filled, type Row, shown, someOf } from "./cells.ts";
import { looksLikeDate, readDays } from "./dates.ts";
import {
  type Columns,
  countNamed,
  headerKey,
  headerMatcher,
  isTotalLabel,
  isTotalRow,
  locateColumns,
  NAME_HEADERS,
  PRODUCT_HEADERS,
  SITE_HEADERS,
} from "./headers.ts";
import { numberReader, possibleValues } from "./numbers.ts";
import { readLabel } from "./records.ts";
import type { TableSettings } from "./settings.ts";
import { addFault, readTable, type Table, throwFaults } from "./table.ts";

/** The figures of one site and product, as the file lists them. A blank quantity is NaN. */
export interface Sales {
  site: string;
  product?: string;
  /** From 1970-01-01. */
  days: number[];
  quantities: number[];
}

const QUANTITY_HEADERS = [
  ...["sales", "sold", "demand", "qty", "units", "volume", "litres", "liters", "gallons", "consumption", "usage"],
  ...["units sold", "quantity sold", "qty sold", "litres sold", "liters sold", "sales quantity", "sales volume"],
  ...["menge", "absatz", "quantite", "ventes", "cantidad", "ventas", "销量", "数量"],
];
const DATE_HEADERS = ["day", "sales date", "sale date", "order date", "business date", "datum", "fecha", "日期"];
const COLUMNS: Columns = {
  date: { type: "date", synonyms: [...DATE_HEADERS, "transaction date", "timestamp", "datetime"] },
  site: { type: "text", synonyms: SITE_HEADERS },
  name: { type: "text", synonyms: NAME_HEADERS },
  product: { type: "text", synonyms: PRODUCT_HEADERS },
  quantity: { type: "number", synonyms: QUANTITY_HEADERS },
};
const meaning = headerMatcher(COLUMNS);
const NO_FIGURE = /^(|n\/?a|nan|null|none|[-–—])$/i;
const CALENDAR_HEADER = /^(weekday|dayofweek|dow|day|week|month|year|quarter|holiday|notes?|comments?|remarks?)$/;

function datesIn(cells: Cell[]): number[] {
  return [...cells.keys()].filter((place) => looksLikeDate(cells[place]));
}

/** A header names the date or is made of dates. Failing that, it stands right above the first date. */
function headerScore(cells: Cell[], below: Row[]): number {
  const next = below[0]?.cells ?? [];
  const dates = datesIn(cells).length;
  const fullness = 1 - 1 / (1 + filled(cells).length);
  if (dates > 0) return dates > 2 && datesIn(next).length === 0 ? 10 + fullness : 0;
  if (filled(cells).length < 2 && cells[0] !== "") return 0;
  if (cells.some((cell) => meaning(cell) === "date")) return 10 + countNamed(cells, meaning) + fullness;
  return datesIn(next).length > 0 ? 3 + countNamed(cells, meaning) / 4 + fullness : 0;
}

/** Gathers figures by site and product, in the order of their first appearance. */
class Ledger {
  readonly sales = new Map<string, Sales>();
  private readonly table: Table;
  private readonly read: (row: Row, column: number) => number;

  constructor(table: Table, quantityColumns: number[]) {
    this.table = table;
    this.read = numberReader(table, quantityColumns);
  }

  /** The entry that a row's `column` belongs to, given its site. */
  of(site: string | undefined, row: Row, productColumn: number | undefined): Sales {
    const product = productColumn === undefined ? undefined : readLabel(this.table, row, productColumn);
    const key = `${site}\0${product}`;
    const sales = this.sales.get(key) ?? { site: site ?? "", ...(product && { product }), days: [], quantities: [] };
    this.sales.set(key, sales);
    return sales;
  }

  add(sales: Sales, day: number, row: Row, column: number): void {
    sales.days.push(day);
    sales.quantities.push(NO_FIGURE.test(String(row.cells[column])) ? Number.NaN : this.read(row, column));
  }
}

function dropTotals(table: Table, keys: number[], notes: string[]): void {
  const before = table.rows.length;
  table.rows = table.rows.filter((row) => !keys.some((key) => isTotalRow(row, key)));
  if (table.rows.length < before) notes.push(`Rows of totals are left out: ${before - table.rows.length}.`);
}

function daysDown(table: Table, column: number): number[] {
  for (const row of table.rows) if (row.cells[column] === "") readLabel(table, row, column);
  const cells = table.rows.map((row) => row.cells[column]);
  return readDays(cells, table.settings, (i, complaint) => addFault(table, table.rows[i], column, complaint));
}

function rowPerSale(table: Table, date: number, places: Map<string, number>, notes: string[]): Ledger {
  const [site, quantity] = [places.get("site") as number, places.get("quantity") as number];
  dropTotals(table, [date, site], notes);
  const ledger = new Ledger(table, [quantity]);
  for (const [i, day] of daysDown(table, date).entries()) {
    const row = table.rows[i];
    ledger.add(ledger.of(readLabel(table, row, site), row, places.get("product")), day, row, quantity);
  }
  return ledger;
}

function columnPerSite(table: Table, date: number, product: number | undefined, notes: string[]): Ledger {
  const { header } = table;
  dropTotals(table, [date], notes);
  const isSite = (place: number): boolean =>
    !isTotalLabel(header.cells[place]) &&
    !CALENDAR_HEADER.test(headerKey(header.cells[place])) &&
    table.rows.some(({ cells }) => possibleValues(cells[place]).length > 0);
  const others = [...header.cells.keys()].filter((place) => place !== date && place !== product);
  const named = others.filter((place) => header.cells[place] !== "");
  const sites = new Set(named.filter(isSite));
  const skipped = named.filter((place) => !sites.has(place)).map((place) => header.cells[place]);
  if (skipped.length > 0) notes.push(`These columns hold no site's sales and are left out: ${someOf(skipped)}.`);
  const ledger = new Ledger(table, [...sites]);
  const days = daysDown(table, date);
  const seen = new Set<string>();
  for (const place of sites) {
    const site = readLabel(table, header, place) ?? "";
    if (seen.has(site)) addFault(table, header, place, `there is another column for ${shown(site)}. Keep one.`);
    seen.add(site);
    for (const [i, row] of table.rows.entries()) ledger.add(ledger.of(site, row, product), days[i], row, place);
  }
  return ledger;
}

function columnPerDate(table: Table, dates: number[], notes: string[]): Ledger {
  const { header } = table;
  const places = locateColumns(table, { site: COLUMNS.site, product: COLUMNS.product });
  const site = places.get("site") ?? 0;
  dropTotals(table, [site], notes);
  const cells = dates.map((place) => header.cells[place]);
  const days = readDays(cells, table.settings, (i, complaint) => addFault(table, header, dates[i], complaint));
  const ledger = new Ledger(table, dates);
  for (const row of table.rows) {
    const sales = ledger.of(readLabel(table, row, site), row, places.get("product"));
    for (const [i, place] of dates.entries()) ledger.add(sales, days[i], row, place);
  }
  return ledger;
}

/** The column whose first cell is a date, where there is just one; "Day" beside "Date" may well hold Mon, Tue. */
function dateColumn(table: Table): number {
  const dated = datesIn(table.rows[0].cells);
  if (dated.length === 1) return dated[0];
  return locateColumns(table, { date: { ...COLUMNS.date, required: true } }).get("date") as number;
}

function gather(table: Table, notes: string[]): Ledger {
  const datesAcross = datesIn(table.header.cells);
  if (datesAcross.length > 2) return columnPerDate(table, datesAcross, notes);
  const date = dateColumn(table);
  const isLong = table.header.cells.some((cell) => ["site", "quantity"].includes(meaning(cell) ?? ""));
  if (!isLong)
    return columnPerSite(table, date, locateColumns(table, { product: COLUMNS.product }).get("product"), notes);
  const required = (name: string): Columns => ({ [name]: { ...COLUMNS[name], required: true } });
  const places = locateColumns(table, {
    ...required("site"),
    ...required("quantity"),
    name: COLUMNS.name,
    product: COLUMNS.product,
  });
  return rowPerSale(table, date, places, notes);
}

/** Reads sales with a row for each date and site, a column a site, or a column a date. */
export async function readSales(
  file: InputFile,
  settings: TableSettings,
): Promise<{ source: string; sales: Sales[]; notes: string[] }> {
  const table = await readTable(file, settings, headerScore);
  const notes: string[] = [];
  const sales = table.rows.length === 0 ? [] : [...gather(table, notes).sales.values()];
  throwFaults(table);
  if (sales.length > 0) return { source: table.source, sales, notes };
  throw new InputError(
    `${table.source}: there are no sales. Give the columns date, site and quantity, or a date and a column a site.`,
  );
}
