import { type Cell, filled, isYesOrNo, type Row, shown, someOf } from "./cells.ts";
import { dateKey, looksLikeDate } from "./dates.ts";
import { ask, meaning, TableError } from "./faults.ts";
import {
  type Columns,
  countNamed,
  headerKey,
  headerMatcher,
  IGNORE,
  isTotalLabel,
  locateColumns,
  mappedMeaning,
  missingColumn,
  NAME_HEADERS,
  PRODUCT_HEADERS,
  SITE_HEADERS,
  UNIT_HEADERS,
  whichHeader,
} from "./headers.ts";
import { columnsHolding } from "./ids.ts";
import { QUANTITY_HEADERS, quantityColumn } from "./quantity-column.ts";
import { distinctIn, groupsBy, isNumber, median, numbersIn, shareOf } from "./sample.ts";
import type { TableSettings } from "./settings.ts";
import { type HeaderScore, placeOf, type Table } from "./table.ts";
import { isUnitName } from "./units.ts";

/** What the list of sites says, which helps to tell a history's columns by their values. */
export interface KnownSites {
  /** Ids and names. */
  ids: ReadonlySet<string>;
  products: ReadonlySet<string>;
  /** The unit of stock. */
  unit?: string;
}

/**
 * Where a history has what. Without a column of the `site`, the headers of the `figures` are the sites; without one of
 * the `date`, they are the dates.
 */
export interface Layout {
  figures: number[];
  date?: number;
  site?: number;
  product?: number;
  unit?: number;
  days_covered?: number;
  out_of_stock?: number;
  /** Other columns that tell apart the rows of one site and day, in which a subtotal may have its label. */
  labels: number[];
}

const DATE_HEADERS = ["day", "sales date", "sale date", "order date", "business date", "datum", "fecha", "日期"];
export const SALES_COLUMNS: Columns = {
  date: { type: "date", synonyms: [...DATE_HEADERS, "transaction date", "timestamp", "datetime", "posting date"] },
  site: { type: "text", synonyms: SITE_HEADERS },
  name: { type: "text", synonyms: NAME_HEADERS },
  product: { type: "text", synonyms: PRODUCT_HEADERS },
  quantity: { type: "number", synonyms: QUANTITY_HEADERS, measure: "quantity" },
  unit: { type: "text", synonyms: UNIT_HEADERS },
  days_covered: { type: "number" },
  out_of_stock: {
    type: "text",
    synonyms: ["stockout", "stock out", "stocked out", "sold out", "ran out", "oos", "censored"],
  },
};
const CALENDAR_HEADER = /^(weekday|dayofweek|dow|day|week|month|year|quarter|holiday|notes?|comments?|remarks?)$/;
const SAMPLE_ROWS = 10_000;
const MOST_LABELS = 40;
/** A case holds at least so many times what is sold singly. */
const LEAST_PACK = 5;

function datesIn(cells: Cell[]): number[] {
  return [...cells.keys()].filter((place) => looksLikeDate(cells[place]));
}

/** A header names the date or is made of dates. Failing that, it stands right above the first date. */
export function headerScore(settings: TableSettings): HeaderScore {
  const meaningOf = headerMatcher(SALES_COLUMNS, settings);
  return (cells, below) => {
    const next = below[0]?.cells ?? [];
    const dates = datesIn(cells).length;
    const fullness = 1 - 1 / (1 + filled(cells).length);
    if (dates > 0) return dates > 2 && datesIn(next).length === 0 ? 10 + fullness : 0;
    if (filled(cells).length < 2 && cells[0] !== "") return 0;
    if (cells.some((cell) => meaningOf(cell) === "date")) return 10 + countNamed(cells, meaningOf) + fullness;
    return datesIn(next).length > 0 ? 3 + countNamed(cells, meaningOf) / 4 + fullness : 0;
  };
}

/** Takes a history's columns one at a time: as the user maps them, else by their values and their headers. */
class ColumnFinder {
  readonly free: Set<number>;
  readonly meanings: (string | undefined)[];
  readonly rows: Row[];

  constructor(
    readonly table: Table,
    readonly known: KnownSites | undefined,
  ) {
    const { header, settings } = table;
    this.meanings = header.cells.map(headerMatcher(SALES_COLUMNS, settings));
    this.free = new Set(
      [...header.cells.keys()].filter((place) => mappedMeaning(header.cells[place], settings) === undefined),
    );
    this.rows = table.rows.slice(0, SAMPLE_ROWS);
  }

  /** The column that the user maps to `name`, else the one that `find` gives. */
  take<Found extends number | undefined>(name: string, find: (free: number[]) => Found): number | Found {
    const { header, settings } = this.table;
    const isMapped = header.cells.some((cell, place) => this.meanings[place] === name && mappedMeaning(cell, settings));
    const place = isMapped ? (this.named(name) as number) : find([...this.free]);
    if (place !== undefined) this.free.delete(place);
    return place;
  }

  named(name: string): number | undefined {
    return locateColumns(this.table, { [name]: SALES_COLUMNS[name] }).get(name);
  }

  /** The column of that name, unless its cells show that it is something else, such as the hours out of stock. */
  namedIf(name: string, fits: (cell: Cell) => boolean): number | undefined {
    const place = this.named(name);
    if (place === undefined || this.table.header.cells[place] === name) return place;
    if (!this.table.settings.inScenario && shareOf(this.rows, place, (cell) => !fits(cell)) === 0) return place;
    this.free.delete(place);
    this.table.notes.push(
      `The column ${shown(this.table.header.cells[place])} is left out, since it may be something else. To use it, map it to ${name} with --column, or under tables.columns.`,
    );
    return undefined;
  }

  /** One of several columns that fit: the one that is named so, or any if they say the same. */
  oneOf(name: string, fitting: number[], areAlike: boolean): number {
    const { cells } = this.table.header;
    const exact = fitting.filter((place) => headerKey(cells[place]) === name);
    const named = exact.length > 0 ? exact : fitting.filter((place) => this.meanings[place] === name);
    const rivals = named.length > 0 ? named : fitting;
    if (rivals.length === 1 || areAlike) return rivals[0];
    const doubt = `the headers ${someOf(rivals.map((place) => cells[place]))} each mean ${name}.`;
    throw new TableError([whichHeader(this.table, rivals, name, doubt)]);
  }

  byIds(name: string, ids: ReadonlySet<string> | undefined, free: number[]): number | undefined {
    const open = free.filter((place) => [name, "name", undefined].includes(this.meanings[place]));
    const holding = ids ? columnsHolding(this.rows, open, ids) : [];
    if (holding.length === 0) return this.named(name);
    const sizes = [holding, ...holding.map((place) => [place])].map((places) => groupsBy(this.rows, places).length);
    return this.oneOf(name, holding, new Set(sizes).size === 1);
  }

  missing(name: string): never {
    const spare = [...this.free].map((place) => this.table.header.cells[place]);
    throw new TableError([missingColumn(this.table, name, spare)]);
  }

  /** "Day" beside "Date" may well hold Mon and Tue, so values come before names. */
  date(free: number[]): number {
    const rows = this.rows.slice(0, 50);
    const dated = free.filter((place) => shareOf(rows, place, looksLikeDate) >= 0.5);
    const areAlike =
      dated.length > 1 &&
      this.rows.every(({ cells }) => new Set(dated.map((place) => dateKey(cells[place]))).size === 1);
    if (dated.length > 0) return this.oneOf("date", dated, areAlike);
    const isCompact = (cell: Cell): boolean => /^\d{8}$/.test(String(cell)) && dateKey(cell) !== undefined;
    return this.named("date") ?? free.find((place) => shareOf(rows, place, isCompact) > 0.9) ?? this.missing("date");
  }

  /** `item` are the columns that tell sites and products apart. */
  unit(free: number[], item: number[] = []): number | undefined {
    const worded = free.filter((place) => shareOf(this.rows, place, isNumber) < 0.5);
    const holdsUnits = (place: number): boolean => {
      const labels = filled(distinctIn(this.rows, place)).map(String);
      if (labels.length === 0 || labels.length > 10) return false;
      // A single letter may be a size or a grade as well as a unit.
      const units = labels.filter(isUnitName);
      // Labels that never change at a site may be its format or its business unit, unless they are all units.
      const isFixed =
        item.length > 0 && groupsBy(this.rows, [...item, place]).length === groupsBy(this.rows, item).length;
      const isUnitHeader = this.meanings[place] === "unit";
      const isPlainUnit = headerKey(this.table.header.cells[place]) === "unit";
      if (
        isFixed &&
        labels.length > 1 &&
        (isUnitHeader ? isPlainUnit && units.length === 0 : units.length < labels.length)
      )
        return false;
      return isUnitHeader
        ? units.length > 0 || !isPlainUnit || labels.length < 4
        : 2 * units.length > labels.length &&
            (labels.length === 1 ? labels[0] === "L" || labels[0].length > 1 : units.some(({ length }) => length > 1));
    };
    const fitting = worded.filter(holdsUnits);
    return fitting.find((place) => this.meanings[place] === "unit") ?? fitting[0];
  }

  /** The columns of a few labels that differ between the rows of one site, product and day. */
  labels(keys: number[]): number[] {
    const groups = groupsBy(this.rows, keys).filter(({ length }) => length > 1);
    const differs = (place: number): boolean =>
      groups.some((rows) => rows.some((row) => this.rows[row].cells[place] !== this.rows[rows[0]].cells[place]));
    const isFew = (place: number): boolean =>
      distinctIn(this.rows, place).length <= Math.min(MOST_LABELS, this.rows.length / 2);
    return [...this.free]
      .filter((place) => shareOf(this.rows, place, isNumber) < 1 && isFew(place) && differs(place))
      .slice(0, 2);
  }

  /** A column of short labels under which one site's figures differ manyfold may hold units, in any language. */
  askOfHiddenUnit(series: number[][], quantity: number, labels: number[]): void {
    const values = numbersIn(this.rows, quantity);
    for (const place of [...this.free].filter((each) => !labels.includes(each))) {
      const names = distinctIn(this.rows, place);
      const areWords = names.length <= 3 && names.every((name) => /^\p{L}[\p{L}.]{0,11}$/u.test(String(name)));
      const areSizes = names.length <= 5 && names.every((name) => /^[1-9]\d{0,2}$/.test(String(name)));
      if (names.length < 2 || !(areWords || areSizes) || names.every(isYesOrNo)) continue;
      const ratios = series.flatMap((rows) => {
        const byName = names.map((name) =>
          rows.filter((row) => this.rows[row].cells[place] === name && values[row] > 0),
        );
        const typical = byName
          .filter(({ length }) => length >= 3)
          .map((some) => median(some.map((row) => values[row])));
        return typical.length > 1 ? Math.max(...typical) / Math.min(...typical) : [];
      });
      if (!(median(ratios) >= LEAST_PACK)) continue;
      const sizes = names.map(Number);
      if (areSizes && Math.abs(Math.log((median(ratios) * Math.min(...sizes)) / Math.max(...sizes))) > 0.4) continue;
      const header = this.table.header.cells[place];
      const doubt = `a site's quantities differ ${Math.round(median(ratios))}-fold between ${someOf(names)}, which may be units.`;
      const plain = meaning("they are not", header, IGNORE);
      ask(placeOf(this.table, this.table.header, place), doubt, [meaning("they are", header, "unit"), plain], plain);
    }
  }
}

function rowPerSale(columns: ColumnFinder, date: number): Layout {
  const { table, known, rows } = columns;
  const site = columns.take(
    "site",
    (free) => columns.byIds("site", known?.ids, free) ?? columns.named("name") ?? columns.missing("site"),
  );
  const product = columns.take("product", (free) => columns.byIds("product", known?.products, free));
  const item = product === undefined ? [site] : [site, product];
  const unit = columns.take("unit", (free) => columns.unit(free, item));
  const days = columns.take("days_covered", () =>
    columns.namedIf("days_covered", (cell) => /^\d+$/.test(String(cell))),
  );
  const ranOut = columns.take("out_of_stock", () => columns.namedIf("out_of_stock", isYesOrNo));
  const labels = columns.labels([date, ...item]);
  const series = groupsBy(rows, [...item, ...labels]);
  const quantity = columns.take("quantity", (free) => quantityColumn(table, rows, free, series, known?.unit));
  if (unit === undefined) columns.askOfHiddenUnit(series, quantity, labels);
  return {
    figures: [quantity],
    date,
    site,
    product,
    unit,
    days_covered: days,
    out_of_stock: ranOut,
    labels: labels.filter((place) => place !== quantity),
  };
}

function columnPerSite(columns: ColumnFinder, date: number): Layout {
  const { table, known } = columns;
  const { cells } = table.header;
  const isKnown = (place: number): boolean => known?.ids.has(String(cells[place])) ?? false;
  const product = columns.take("product", (free) =>
    columns.byIds(
      "product",
      known?.products,
      free.filter((place) => !isKnown(place)),
    ),
  );
  const hasFigures = (place: number): boolean => table.rows.some((row) => isNumber(row.cells[place]));
  const unit = columns.take("unit", (free) => columns.unit(free.filter((place) => !hasFigures(place))));
  const named = [...columns.free].filter((place) => cells[place] !== "");
  // A site may open after the rows that are sampled, so a blank column may be a site's too.
  const isSite = (place: number): boolean =>
    isKnown(place) ||
    (!isTotalLabel(cells[place]) &&
      !CALENDAR_HEADER.test(headerKey(cells[place])) &&
      (hasFigures(place) || shareOf(table.rows, place, () => true) === 0));
  const figures = new Set(named.filter(isSite));
  const skipped = named.filter((place) => !figures.has(place));
  if (skipped.length > 0)
    table.notes.push(
      `These columns hold no site's sales and are left out: ${someOf(skipped.map((place) => cells[place]))}.`,
    );
  const seen = new Set<string>();
  for (const place of figures) {
    const text = `there is another column for ${shown(cells[place])}. Keep one.`;
    if (seen.has(String(cells[place]))) throw new TableError([{ ...placeOf(table, table.header, place), text }]);
    seen.add(String(cells[place]));
    columns.free.delete(place);
  }
  return {
    figures: [...figures],
    date,
    product,
    unit,
    labels: columns.labels(product === undefined ? [date] : [date, product]),
  };
}

function columnPerDate(columns: ColumnFinder, figures: number[]): Layout {
  const { known } = columns;
  for (const place of figures) columns.free.delete(place);
  const site = columns.take("site", (free) => columns.byIds("site", known?.ids, free) ?? 0);
  const product = columns.take("product", (free) => columns.byIds("product", known?.products, free));
  const unit = columns.take("unit", (free) => columns.unit(free));
  return { figures, site, product, unit, labels: columns.labels(product === undefined ? [site] : [site, product]) };
}

/** Tells a row for each date and site from a column a site and from a column a date, and finds the columns. */
export function findLayout(table: Table, known: KnownSites | undefined): Layout {
  const columns = new ColumnFinder(table, known);
  const { cells } = table.header;
  const datesAcross = datesIn(cells);
  if (datesAcross.length > 2) return columnPerDate(columns, datesAcross);
  const date = columns.take("date", (free) => columns.date(free));
  const knownAcross = cells.filter((cell) => known?.ids.has(String(cell))).length;
  const isNamed = columns.meanings.some((name) => name === "site" || name === "quantity");
  const knownDown = known && knownAcross === 0 && columnsHolding(columns.rows, [...columns.free], known.ids).length > 0;
  return knownDown || (isNamed && knownAcross < 2) ? rowPerSale(columns, date) : columnPerSite(columns, date);
}
