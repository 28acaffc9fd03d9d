import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import { type Cell, filled, type Row, shown, someOf } from "./cells.ts";
import { headerMatcher, isTotalLabel, isTotalRow, PRODUCT_HEADERS } from "./headers.ts";
import { lookalikeHint } from "./ids.ts";
import { type NumberReader, numberReader } from "./numbers.ts";
import { addsUp, readLabel } from "./records.ts";
import type { TableSettings } from "./settings.ts";
import { addFault, readTable, type Table, throwFaults } from "./table.ts";

export interface LabelledRows {
  source: string;
  /** The headers of the value columns. */
  columns: string[];
  /** `labels` holds the site's id, then its product if the table has that column. */
  rows: { line: number; labels: string[]; values: number[] }[];
}

/** Whether a row reaches as far as most of those below it, which a title does not. */
function spans(cells: Cell[], below: Row[]): boolean {
  const reach = (row: Cell[]): number => row.findLastIndex((cell) => cell !== "");
  const reaches = below.map((row) => reach(row.cells)).sort((a, b) => a - b);
  const isTitle = filled(cells).length === 1 && reach(cells) < reaches[reaches.length - 1];
  return !isTitle && reach(cells) >= Math.max(1, reaches[(reaches.length - 1) >> 1] ?? 0);
}

/** A table need not start in the first column. */
function firstColumn({ rows }: Table): number {
  const start = (cells: Cell[]): number => cells.findIndex((cell) => cell !== "");
  return rows.length === 0 ? 0 : rows.reduce((least, { cells }) => Math.min(least, start(cells)), Infinity);
}

/** Where each of `ids` stands among `labels`. `side` is "row" or "column". */
function placeIds(table: Table, ids: string[], labels: string[], side: string): number[] {
  const places = new Map(labels.map((label, place) => [label, place]));
  const wanted = new Set(ids);
  for (const id of new Set(labels.filter((label, place) => wanted.has(label) && places.get(label) !== place))) {
    table.faults.push(`${table.source}: there is more than one ${side} for ${shown(id)}. Keep one.`);
  }
  const hint = lookalikeHint(labels);
  for (const id of ids.filter((each) => !places.has(each))) {
    table.faults.push(`${table.source}: there is no ${side} for ${shown(id)}.${hint(id) || " Add one."}`);
  }
  return ids.map((id) => places.get(id) ?? -1);
}

function readEntry(table: Table, row: Row, column: number, read: NumberReader): number {
  if (row.cells[column] !== "") return read(row, column);
  addFault(table, row, column, "the cell is blank. Give a number.");
  return Number.NaN;
}

/** Whether a cell says that no road joins two places. */
export function isNoRoad(cell: Cell): boolean {
  return typeof cell === "string" && /^(none|no road|null|nan|n\/?a|inf(inity)?|∞)$/i.test(cell);
}

/** Whether a row could be the head of a matrix of the `wanted` ids. */
export function isMatrixHeader(cells: Cell[], below: Row[], wanted: Set<string>): boolean {
  return spans(cells, below) && cells.slice(1).some((cell) => wanted.has(String(cell)));
}

/** The values of a table with ids in its first row and column (row = from), in the order of `ids`. */
export function matrixOf(table: Table, ids: string[]): Float64Array[] {
  const wanted = new Set(ids);
  const first = firstColumn(table);
  const headers = table.header.cells.map((cell, place) => (place > first ? String(cell) : ""));
  if (!headers.some((id) => wanted.has(id))) {
    throw new InputError(
      `${table.source}: no row lists the ids (${someOf(ids, 4)}).${lookalikeHint(headers)(ids.at(-1) ?? "")} ` +
        'A matrix has them in its first row and its first column. A list of pairs has the headers "from", "to" and "km".',
    );
  }
  const columns = placeIds(table, ids, headers, "column");
  const labels = [...table.rows, ...table.ragged].map(({ cells }) => String(cells[first]));
  const rows = placeIds(table, ids, labels, "row").map((place): Row | undefined => table.rows[place]);
  const read = numberReader(
    table,
    [...headers.keys()].filter((place) => headers[place] !== ""),
  );
  const entry = (row: Row | undefined, column: number, diagonal: boolean): number => {
    if (!row || column < 0 || (diagonal && /^[-–—x]?$/i.test(String(row.cells[column])))) return 0;
    if (isNoRoad(row.cells[column])) return diagonal ? 0 : Infinity;
    const value = readEntry(table, row, column, read);
    if (value < 0) addFault(table, row, column, `${value} is negative. Give 0 or more.`);
    return value;
  };
  if (columns.includes(-1) && ids.length > 2 * headers.length) throwFaults(table);
  const matrix = rows.map((row, from) => Float64Array.from(columns, (column, to) => entry(row, column, from === to)));
  throwFaults(table);
  return matrix;
}

/** Reads a table with a row for each site, or site and product, and a number in every other column. */
export async function readLabelledRows(file: InputFile, settings: TableSettings = {}): Promise<LabelledRows> {
  const table = await readTable(file, settings, (cells, below) => Number(spans(cells, below)));
  const { cells: headers } = table.header;
  const first = firstColumn(table);
  const hasProduct = headerMatcher({ product: { type: "text", synonyms: PRODUCT_HEADERS } })(headers[first + 1] ?? "");
  const labels = hasProduct ? [first, first + 1] : [first];
  const places = [...headers.keys()].filter(
    (place) => place >= first + labels.length && headers[place] !== "" && !isTotalLabel(headers[place]),
  );
  if (places.length === 0) {
    throw new InputError(`${table.source}: no column holds values. Give the site's id, then a column a period.`);
  }
  // A site may be called Total, so only a row that holds the others' sum is dropped.
  const others = table.rows.filter((row) => !isTotalRow(row, first));
  table.rows = table.rows.filter((row) => !(isTotalRow(row, first) && addsUp(row, others)));
  const read = numberReader(table, places);
  const rows = table.rows.map((row) => ({
    line: row.line,
    labels: labels.map((place) => readLabel(table, row, place) ?? ""),
    values: places.map((place) => readEntry(table, row, place, read)),
  }));
  throwFaults(table);
  return { source: table.source, columns: places.map((place) => String(headers[place])), rows };
}
