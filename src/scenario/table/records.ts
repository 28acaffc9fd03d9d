import type { InputFile } from "../files.ts";
import { asDate, type Cell, filled, formulaFault, type Row, shown } from "./cells.ts";
import { columnUnits, rowUnits } from "./column-units.ts";
import { converted, factorText } from "./conversion.ts";
import { isoDate, readDays } from "./dates.ts";
import { faultText, meaning, question, type TableFault } from "./faults.ts";
import {
  type Column,
  type Columns,
  countNamed,
  headerMatcher,
  locateColumns,
  mappedMeaning,
  type TakenColumn,
} from "./headers.ts";
import { columnsHolding } from "./ids.ts";
import { clockHours, type NumberReader, numberReader, possibleValues } from "./numbers.ts";
import { median } from "./sample.ts";
import type { TableSettings } from "./settings.ts";
import { dropTotals } from "./subtotals.ts";
import { addFault, placeOf, readTable, type Table } from "./table.ts";
import { hoursIn } from "./units.ts";

export { addsUp } from "./subtotals.ts";

export interface Records {
  /** Blank cells, and those named in `faults`, are left out of `values`. */
  records: { line: number; values: Record<string, string | number> }[];
  /** Every cell and row that could not be read. The caller adds its own, and reports all at once. */
  faults: string[];
  details: TableFault[];
  /** The headers that mean none of the columns, unless the user has said so. */
  ignored: string[];
  /** The header that each column was found under. */
  headers: Record<string, string>;
  /** All the headers of the table. */
  allHeaders: string[];
  taken: TakenColumn[];
  /** The unit of stock, if a header names one, and the columns that state a unit of any kind. */
  unit: string | undefined;
  stated: Set<string>;
  /** Readings that are possible but unlikely. A caller asks them of a new file, and lets a stored scenario open. */
  doubts: TableFault[];
  /** What was left out. */
  notes: string[];
  /** The conversions and the doubts as sentences, for a caller that shows neither in another way. */
  warnings: string[];
}

/** A stop of so many hours is more likely one of so many minutes. */
const LONG_STOP = 4;

/** Under a header such as "Presence (%)", 80 means 0.8. */
function readNumbers(table: Table, place: number, read: NumberReader): number[] {
  const values = table.rows.map((row) => (row.cells[place] === "" ? Number.NaN : read(row, place)));
  const header = table.header.cells[place];
  if (!`${header}${mappedMeaning(header, table.settings)}`.includes("%")) return values;
  const isBare = (i: number): boolean => !String(table.rows[i].cells[place]).includes("%");
  const inPercent = values.some((value, i) => value > 1 && isBare(i));
  return values.map((value, i) => (inPercent && isBare(i) ? value / 100 : value));
}

function refusePercentages(table: Table, place: number): void {
  const row = [table.header, ...table.rows].find(({ cells }) => /[%％]|percent/i.test(String(cells[place])));
  if (row) addFault(table, row, place, `${shown(row.cells[place])} is a percentage. Give the column in units.`);
}

/** A duration that has its unit in the cell, such as "30 min", in hours. */
function worded(cell: Cell): number | undefined {
  const [, figure, unit] = /^(\d+(?:[.,]\d\d?)?) ?(\p{L}+)\.?$/u.exec(String(cell)) ?? [];
  const size = unit ? hoursIn(unit) : undefined;
  return size && converted(Number(figure.replace(",", ".")), size);
}

/** NaN stands for a cell that is blank or faulty. */
function readColumn(
  table: Table,
  place: number,
  { type, measure }: Column,
  factor: number,
  read: NumberReader,
): Cell[] {
  if (type === "number") return readNumbers(table, place, read).map((value) => converted(value, factor));
  if (type === "date") {
    const cells = table.rows.map((row) => asDate(row.cells[place], table));
    const days = readDays(cells, table.settings, (i, ...fault) => addFault(table, table.rows[i], place, ...fault));
    return days.map((day) => (Number.isNaN(day) ? day : isoDate(day)));
  }
  return table.rows.map((row) => {
    const cell = row.cells[place];
    if (cell === "") return Number.NaN;
    if (type === "text") return readLabel(table, row, place) ?? Number.NaN;
    if (possibleValues(cell).length > 0) return converted(read(row, place), factor);
    // Under minutes, 20:30 has minutes and seconds, but 0:20 and 00:20:30 start with hours.
    const hours = clockHours(cell) ?? (measure === "duration" ? worded(cell) : undefined);
    if (hours !== undefined)
      return /^[1-9]\d*:\d\d$/.test(String(cell)) && hours >= 2 ? converted(hours, factor) : hours;
    addFault(table, row, place, formulaFault(cell) ?? `${shown(cell)} is not an hour. Write it as 8, 8.5 or 08:30.`);
    return Number.NaN;
  });
}

/** A cell as text, such as an id. One that is blank or a formula's error is a fault. */
export function readLabel(table: Table, row: Row, column: number): string | undefined {
  const cell = row.cells[column];
  const fault = cell === "" ? "the cell is blank. Fill it in, or delete the row." : formulaFault(cell);
  if (fault) addFault(table, row, column, fault);
  return fault ? undefined : String(cell);
}

/** The doubt about a column of times that states no unit, if its figures are far too large for the usual one. */
function timeDoubt(
  table: Table,
  name: string,
  place: number,
  { measure, isLong }: Column,
  cells: Cell[],
): TableFault[] {
  const values = cells.map(Number).filter((value) => value > 0);
  const typical = median(values);
  const at = placeOf(table, table.header, place);
  const inUnit = (words: string, unit: string) =>
    meaning(`they are ${words}`, at.column as string, `${name} (${unit})`);
  if (measure === "duration" && !isLong && typical >= LONG_STOP) {
    const doubt = `${name} is in hours, so a typical ${typical} would take much of the day. It looks like minutes.`;
    return [question(at, doubt, [inUnit("minutes", "min"), inUnit("hours", "h")])];
  }
  if (measure !== "days" || values.length === 0 || values.some((value) => value % 24 !== 0)) return [];
  const doubt = `${name} is in days, but every figure is a multiple of 24. It looks like hours.`;
  return [question(at, doubt, [inUnit("hours", "h"), inUnit("days", "days")])];
}

/** The required column of ids, where no header names it or one that does holds none of the `known` ids. */
function keyByValues(table: Table, columns: Columns, known: ReadonlySet<string>): Map<string, number> {
  const key = Object.keys(columns).find((name) => columns[name].required) as string;
  const meanings = table.header.cells.map(headerMatcher(columns, table.settings));
  const open = [...meanings.keys()].filter((place) => [key, "name", undefined].includes(meanings[place]));
  const holding = columnsHolding(table.rows, open, known);
  const named = holding.filter((place) => meanings[place] === key);
  const found = named.length > 0 ? named : holding.slice(0, 1);
  return new Map(found.length === 1 ? [[key, found[0]]] : []);
}

/** Leaves out the columns that only share a name with one of ours, as a "Season" that says "summer" does. */
function dropNamesakes({ rows, header, settings }: Table, columns: Columns, located: Map<string, number>): void {
  for (const [name, place] of located) {
    const { holds } = columns[name];
    if (!holds || mappedMeaning(header.cells[place], settings) !== undefined) continue;
    const cells = filled(rows.map((row) => row.cells[place]));
    const isOurs =
      holds instanceof RegExp ? cells.some((cell) => holds.test(String(cell))) : holds(cells, header.cells[place]);
    if (cells.length > 0 && !isOurs) located.delete(name);
  }
}

function noteMerged({ source, rows, header, notes }: Table, places: number[]): void {
  for (const place of places) {
    const row = rows.find(({ merged }) => merged?.includes(place));
    const what = "merged cells give each of their rows the whole figure. If the rows share it, split it";
    if (row) notes.push(`${source}, row ${row.line}, column "${header.cells[place]}": ${what}.`);
  }
}

/**
 * Reads a table with a record in each row, in one unit of stock, in hours and in days. `known` holds the ids that it is
 * expected to list. File-level faults throw; those of cells and rows are returned.
 */
export async function readRecords(
  file: InputFile,
  columns: Columns,
  settings: TableSettings = {},
  known?: ReadonlySet<string>,
): Promise<Records> {
  const meaningOf = headerMatcher(columns, settings);
  const table = await readTable(file, settings, (cells) => countNamed(cells, meaningOf), true);
  const located = locateColumns(table, columns, known && keyByValues(table, columns, known));
  dropNamesakes(table, columns, located);
  const { factors, stated, unit } = columnUnits(table, columns, located);
  const places = [...located];
  const placesOf = (test: (column: Column) => boolean): number[] =>
    places.filter(([name]) => test(columns[name])).map(([, place]) => place);
  const numeric = placesOf(({ type }) => type === "number" || type === "hour");
  const quantities = placesOf(({ measure }) => measure === "quantity" || measure === "rate");
  const positions = placesOf(({ measure }) => measure === "position");
  const summed = quantities.length > 0 ? [...quantities, ...positions] : [];
  const key = placesOf(({ type }) => type === "text")[0] ?? 0;
  const others =
    positions.length > 0 ? [key, ...positions] : [...located.values()].filter((place) => !summed.includes(place));
  dropTotals(table, { key, summed, others, known, positions });
  noteMerged(table, quantities);
  const read = numberReader(table, numeric);
  const records: Records["records"] = table.rows.map(({ line }) => ({ line, values: {} }));
  const doubts: TableFault[] = [];
  const isStated = places.some(([name, place]) => quantities.includes(place) && stated.has(name));
  const byRow = known && !isStated ? rowUnits(table, located.has("product")) : undefined;
  if (byRow?.sizes.some((size) => size !== 1))
    table.notes.push(`${table.source}: quantities are converted by their ${shown(table.header.cells[byRow.place])}.`);
  for (const [name, place] of places) {
    if (columns[name].units) refusePercentages(table, place);
    const values = readColumn(table, place, columns[name], factors.get(name) ?? 1, read);
    if (!stated.has(name)) doubts.push(...timeDoubt(table, name, place, columns[name], values));
    const sizes = quantities.includes(place) ? byRow?.sizes : undefined;
    for (const [i, value] of values.entries())
      if (!Number.isNaN(value)) records[i].values[name] = sizes ? converted(Number(value), sizes[i]) : value;
  }
  const all = table.header.cells.map(String);
  const used = new Set([...located.values(), byRow?.place]);
  const taken = places.map(([name, place]): TakenColumn => {
    const factor = factors.get(name) ?? 1;
    return { file: file.path, header: all[place], meaning: name, ...(factor !== 1 && { factor }) };
  });
  const conversions = taken.flatMap(({ header, meaning: name, factor }) =>
    factor ? `${table.source}: ${name} is "${header}" ${factorText(factor)}.` : [],
  );
  return {
    records,
    faults: table.faults,
    details: table.details,
    ignored: filled(all.filter((cell, place) => !used.has(place) && !mappedMeaning(cell, settings))).map(String),
    headers: Object.fromEntries(taken.map(({ header, meaning: name }) => [name, header])),
    allHeaders: all,
    taken,
    unit,
    stated,
    doubts,
    notes: table.notes,
    warnings: [...conversions, ...doubts.map(faultText)],
  };
}
