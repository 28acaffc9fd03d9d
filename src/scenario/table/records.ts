import type { InputFile } from "../files.ts";
import { type Cell, filled, formulaFault, type Row, shown } from "./cells.ts";
import { isoDate, readDays } from "./dates.ts";
import { type Column, type Columns, countNamed, headerMatcher, isTotalRow, locateColumns } from "./headers.ts";
import { clockHours, type NumberReader, numberReader, possibleValues } from "./numbers.ts";
import type { TableSettings } from "./settings.ts";
import { addFault, readTable, type Table } from "./table.ts";

export interface Records {
  /** Blank cells, and those named in `faults`, are left out of `values`. */
  records: { line: number; values: Record<string, string | number> }[];
  /** Every cell and row that could not be read. The caller adds its own, and reports all at once. */
  faults: string[];
  /** The headers that mean none of the columns. */
  ignored: string[];
  /** The header that each column was found under. */
  headers: Record<string, string>;
}

export function addsUp(total: Row, others: Row[]): boolean {
  return total.cells.some((cell, column) =>
    [0, -1].some((reading) => {
      const value = (given: Cell): number => possibleValues(given).at(reading) ?? 0;
      const sum = others.reduce((sofar, { cells }) => sofar + value(cells[column]), 0);
      return sum !== 0 && Math.abs(value(cell) - sum) <= 1e-3 * Math.abs(sum);
    }),
  );
}

/** A site may be called Total, so a row is dropped only if it has no id or does hold a sum. */
function dropTotals(table: Table, key: number): void {
  const totals = new Set(table.rows.filter((row) => isTotalRow(row, key)));
  table.rows = table.rows.filter((row) => !totals.has(row));
  for (const row of totals) {
    if (row.cells[key] === "" || filled(row.cells).length === 1 || addsUp(row, table.rows)) continue;
    const complaint = "looks like a row of totals, but is not the sum of the others. Delete the row, or rename it.";
    addFault(table, row, key, `${shown(row.cells[key])} ${complaint}`);
  }
}

/** Under a header such as "Presence (%)", 80 means 0.8. */
function readNumbers(table: Table, place: number, read: NumberReader): number[] {
  const values = table.rows.map((row) => (row.cells[place] === "" ? Number.NaN : read(row, place)));
  if (!String(table.header.cells[place]).includes("%")) return values;
  const isBare = (i: number): boolean => !String(table.rows[i].cells[place]).includes("%");
  const inPercent = values.some((value, i) => value > 1 && isBare(i));
  return values.map((value, i) => (inPercent && isBare(i) ? value / 100 : value));
}

function refusePercentages(table: Table, place: number): void {
  const row = [table.header, ...table.rows].find(({ cells }) => /[%％]|percent/i.test(String(cells[place])));
  if (row) addFault(table, row, place, `${shown(row.cells[place])} is a percentage. Give the column in units.`);
}

/** NaN stands for a cell that is blank or faulty. */
function readColumn(table: Table, place: number, type: Column["type"], read: NumberReader): Cell[] {
  if (type === "number") return readNumbers(table, place, read);
  if (type === "date") {
    const cells = table.rows.map((row) => row.cells[place]);
    const days = readDays(cells, table.settings, (i, complaint) => addFault(table, table.rows[i], place, complaint));
    return days.map((day) => (Number.isNaN(day) ? day : isoDate(day)));
  }
  return table.rows.map((row) => {
    const cell = row.cells[place];
    if (cell === "") return Number.NaN;
    if (type === "text") return readLabel(table, row, place) ?? Number.NaN;
    const hours = clockHours(cell);
    if (hours !== undefined || possibleValues(cell).length > 0) return hours ?? read(row, place);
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

/** Reads a table with a record in each row. File-level faults throw; those of cells and rows are returned. */
export async function readRecords(file: InputFile, columns: Columns, settings: TableSettings = {}): Promise<Records> {
  const meaning = headerMatcher(columns);
  const table = await readTable(file, settings, (cells) => countNamed(cells, meaning));
  const places = [...locateColumns(table, columns)];
  const placesOf = (...types: Column["type"][]): number[] =>
    places.filter(([name]) => types.includes(columns[name].type)).map(([, place]) => place);
  dropTotals(table, placesOf("text")[0] ?? 0);
  const read = numberReader(table, placesOf("number", "hour"));
  const records: Records["records"] = table.rows.map(({ line }) => ({ line, values: {} }));
  for (const [name, place] of places) {
    if (columns[name].units) refusePercentages(table, place);
    for (const [i, value] of readColumn(table, place, columns[name].type, read).entries()) {
      if (!Number.isNaN(value)) records[i].values[name] = value;
    }
  }
  const used = new Set(places.map(([, place]) => place));
  const ignored = filled(table.header.cells.filter((_, place) => !used.has(place))).map(String);
  const headers = Object.fromEntries(places.map(([name, place]) => [name, String(table.header.cells[place])]));
  return { records, faults: table.faults, ignored, headers };
}
