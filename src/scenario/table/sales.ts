import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { InputFile } from "../files.ts";
import { shown } from "./cells.ts";
import { unclearUnit } from "./column-units.ts";
import { converted, factorOf, inOneUnit } from "./conversion.ts";
import { isoDate } from "./dates.ts";
import { refuseCells } from "./delimited.ts";
import { TableError } from "./faults.ts";
import { isTotalLabel, type TakenColumn, unitWordsAt } from "./headers.ts";
import { type Account, FIGURE, NO_ROW } from "./ledger.ts";
import { findLayout, headerScore, type KnownSites, type Layout, SALES_COLUMNS } from "./sales-layout.ts";
import { SalesRows } from "./sales-rows.ts";
import { dropUnlabelledTotals, withoutTotals } from "./sales-totals.ts";
import type { TableSettings } from "./settings.ts";
import { scaleAround } from "./stated-scale.ts";
import { type OpenTable, openTable, placeOf, type Table } from "./table.ts";
import { readUnit, wordsOf } from "./units.ts";

/** The figures of one site and product, with an entry for each calendar day. */
export interface Sales {
  site: string;
  product?: string;
  unit?: string;
  values: Float64Array;
  /** What the file has for the day: `NO_ROW`, `FIGURE`, `BLANK` or `UNKNOWN`. */
  marks: Uint8Array;
  /** The days that a figure covers, up to its own, if the file says so. */
  daysCovered?: Float64Array;
  /** The days on which it was out of stock, if the file marks any. */
  censored?: number[];
}

/** A history as its file gives it, before blanks and gaps are interpreted. */
export interface SalesFile {
  source: string;
  /** The day of the first entry, from 1970-01-01. */
  first: number;
  /** Whether the file has each day's date. */
  listed: boolean[];
  sales: Sales[];
  /** Whether it has a column a site or a date, and totals too, as a pivot table does. */
  isPivot: boolean;
  taken: TakenColumn[];
  headers: string[];
  notes: string[];
}

function checkCalendar(source: string, days: number[]): void {
  const leap = days.findIndex((day, i) => days[i + 1] - day > 366);
  if (leap < 0) return;
  const between = `${isoDate(days[leap])} and ${isoDate(days[leap + 1])}`;
  throw new InputError(`${source}: there is no date between ${between}. Check the years, or keep one period.`);
}

/** The scale and the unit that the quantity's header states, or else a row of units. */
function statedUnit(table: Table, { figures, site, date }: Layout): { scale: number; unit?: string } {
  const isLong = site !== undefined && date !== undefined;
  const wordsAt = (place: number): string[] =>
    isLong
      ? unitWordsAt(table, place, "quantity", SALES_COLUMNS.quantity)
      : wordsOf(String(table.units?.[place] ?? ""));
  const words = wordsAt(figures[0]);
  const stated = readUnit(words);
  const scale = factorOf(stated, "quantity");
  const odd = scale === undefined ? figures[0] : figures.find((place) => wordsAt(place).join() !== words.join());
  if (odd !== undefined)
    throw new TableError([unclearUnit(placeOf(table, table.header, odd), "quantity", wordsAt(odd))]);
  return { scale: scale as number, unit: stated.of?.name };
}

/** Each account's factor to the one unit of its product. Products may differ in unit, unless they can be converted. */
function unitFactors({ source, settings }: Table, accounts: Account[]): Map<Account, { size: number; unit?: string }> {
  const solve = (some: Account[]): [Account, { size: number; unit?: string }][] => {
    const names = [...new Set(some.flatMap(({ unit }) => unit || []))];
    const { sizes, base } = inOneUnit({ source }, names, settings);
    return some.map((account) => [account, { size: sizes[names.indexOf(account.unit ?? "")] ?? 1, unit: base }]);
  };
  const byProduct = new Map<string | undefined, Account[]>();
  for (const account of accounts)
    byProduct.get(account.product)?.push(account) ?? byProduct.set(account.product, [account]);
  try {
    return new Map(solve(accounts));
  } catch (error) {
    if (byProduct.size === 1) throw error;
    return new Map([...byProduct.values()].flatMap(solve));
  }
}

/** Lays the accounts on the calendar, and adds up those of one site and product. `offsets` has each date's day. */
function onCalendar(table: Table, accounts: Account[], offsets: number[], length: number, scale: number): Sales[] {
  const factors = unitFactors(table, accounts);
  const all = new Map<string, Sales>();
  const conversions = new Set<string>();
  for (const account of accounts) {
    const { site, product } = account;
    const { size, unit } = factors.get(account) as { size: number; unit?: string };
    if (size !== 1) conversions.add(`1 ${account.unit} is ${converted(1, size)}${unit ? ` ${unit}` : ""}`);
    const key = `${site}\0${product}`;
    if (!all.has(key)) {
      if ((all.size + 1) * length > LIMITS.cells) refuseCells(table.source);
      const labels = { site, ...(product && { product }), ...(unit && { unit }) };
      all.set(key, { ...labels, values: new Float64Array(length), marks: new Uint8Array(length) });
    }
    const sales = all.get(key) as Sales;
    if (account.daysCovered) sales.daysCovered ??= new Float64Array(length);
    for (let date = 0; date < offsets.length; date++) {
      if (!account.marks[date]) continue;
      const day = offsets[date];
      sales.values[day] += converted(account.values[date], scale * size);
      sales.marks[day] = Math.max(sales.marks[day], account.marks[date]);
      if (sales.daysCovered) sales.daysCovered[day] = account.daysCovered?.[date] ?? 1;
    }
    if (account.ranOut) {
      const days = new Set([...(sales.censored ?? []), ...account.ranOut.map((date) => offsets[date])]);
      sales.censored = [...days].sort((a, b) => a - b);
    }
    account.values = new Float64Array();
    account.repeats = undefined;
  }
  if (conversions.size > 0) table.notes.push(`Sales are converted: ${[...conversions].join("; ")}.`);
  return [...all.values()];
}

function takenColumns(
  file: string,
  { header }: Table,
  { figures, labels: _, ...places }: Layout,
  scale: number,
): TakenColumn[] {
  const [first, last] = [figures[0], figures[figures.length - 1]].map((place) => String(header.cells[place]));
  const across = places.site === undefined ? ", a column a site" : places.date === undefined ? ", a column a date" : "";
  return [
    ...Object.entries(places).flatMap(([meaning, place]) =>
      place === undefined ? [] : { file, header: String(header.cells[place]), meaning },
    ),
    {
      file,
      header: first === last ? first : `${first} … ${last}`,
      meaning: `quantity${across}`,
      ...(scale !== 1 && { factor: scale }),
    },
  ];
}

/** Reads sales with a row for each date and site, a column a site, or a column a date, without holding their text. */
export async function readSales(
  file: InputFile,
  settings: TableSettings,
  known: KnownSites | undefined,
): Promise<SalesFile> {
  const opened = await openTable(file, settings, headerScore(settings), true);
  const { table } = opened;
  const { source, notes } = table;
  const none = new InputError(
    `${source}: there are no sales. Give the columns date, site and quantity, or a date and a column a site.`,
  );
  if (table.rows.length === 0) throw (await firstLengthFault(opened)) ?? none;
  const layout = findLayout(table, known);
  if (layout.figures.length === 0) throw none;
  const { scale: stated, unit } = statedUnit(table, layout);
  const isWide = layout.site === undefined || layout.date === undefined;
  table.rows = [];
  const rows = new SalesRows(opened, layout, known);
  const days = await rows.read();
  const captions = [...opened.titles, ...rows.remarks];
  const scale = stated === 1 ? scaleAround(table, captions, isWide ? undefined : layout.figures[0]) : stated;
  const { accounts: all, repeated } = rows.ledger;
  if (settings.sales !== "cumulative") dropUnlabelledTotals(all, notes);
  for (const account of all) account.unit ||= unit;
  const dates = [...days.keys()]
    .filter((date) => all.some(({ marks }) => marks[date] > NO_ROW))
    .sort((a, b) => days[a] - days[b]);
  const isSite = ({ marks }: Account): boolean => layout.site !== undefined || marks.includes(FIGURE);
  const accounts = withoutTotals(all.filter(isSite), dates, known, notes);
  if (accounts.length === 0) throw none;
  checkCalendar(
    source,
    dates.map((date) => days[date]),
  );
  const starts = accounts.flatMap(({ daysCovered }) =>
    daysCovered
      ? dates.reduce((least, date) => Math.min(least, days[date] + 1 - (daysCovered[date] || 1)), Infinity)
      : [],
  );
  const first = starts.reduce((a, b) => Math.min(a, b), days[dates[0]]);
  const listed = new Array<boolean>(days[dates[dates.length - 1]] - first + 1).fill(false);
  for (const date of dates) listed[days[date] - first] = true;
  if (repeated.count > 0 && settings.sales !== "cumulative") {
    const example = `${shown(repeated.site)} on ${isoDate(days[repeated.date])}`;
    notes.push(
      `A further figure for the same site and day is added to the first: ${repeated.count} in all, such as ${example}.`,
    );
  }
  const sales = onCalendar(
    table,
    accounts,
    days.map((day) => day - first),
    listed.length,
    scale,
  );
  const isPivot = isWide && (rows.totals > 0 || table.header.cells.some(isTotalLabel));
  const headers = table.header.cells.map(String);
  return {
    source,
    first,
    listed,
    sales,
    isPivot,
    taken: takenColumns(file.path, table, layout, scale),
    headers,
    notes,
  };
}

async function firstLengthFault({ table, blocks, lengthFault }: OpenTable): Promise<TableError | undefined> {
  for await (const [row] of blocks) {
    if (row) return new TableError([{ source: table.source, row: row.line, text: lengthFault(row) ?? "" }]);
  }
  return undefined;
}
