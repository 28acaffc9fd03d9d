import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import { type Cell, filled, type Page, type Row, someOf } from "./cells.ts";
import { splitText } from "./delimited.ts";
import { isUnitsRow } from "./headers.ts";
import { howToSet, type TableSettings } from "./settings.ts";
import { decode, readBytes } from "./text.ts";

/** A header and the rows below it. */
export interface Table extends Page {
  header: Row;
  /** Rows of the wrong length, which are left out of `rows` and named in `faults`. */
  ragged: Row[];
  settings: TableSettings;
  /** Grows as cells are read, so that all are reported at once. */
  faults: string[];
}

/** How much a row looks like the header that a reader wants: 0 for not at all. */
export type HeaderScore = (cells: Cell[], below: Row[]) => number;

/** The header is looked for among this many rows. */
const TITLE_ROWS = 50;

function isComment({ cells }: Row): boolean {
  return typeof cells[0] === "string" && cells[0][0] === "#" && (/^#+ \D/.test(cells[0]) || cells.length === 1);
}

function findHeader({ rows }: Page, score: HeaderScore): { index: number; score: number } {
  let best = { index: 0, score: 0 };
  for (const [index, row] of rows.slice(0, TITLE_ROWS).entries()) {
    // A comment may list the columns, but is the header only if nothing else is.
    const value = score(row.cells, rows.slice(index + 1, index + 10)) * (isComment(row) ? 1e-6 : 1);
    if (value > best.score) best = { index, score: value };
  }
  return best;
}

function chooseSheet(path: string, sheets: (Page & { name: string })[], score: HeaderScore): Page {
  const scores = sheets.map((sheet) => findHeader(sheet, score).score);
  const best = Math.max(0, ...scores);
  const rivals = sheets.filter((_, i) => 2 * scores[i] > best);
  if (rivals.length <= 1) return rivals[0] ?? sheets.find(({ rows }) => rows.length > 0) ?? { source: path, rows: [] };
  const names = rivals.map(({ name }) => name);
  throw new InputError(
    `${path}: the sheets ${someOf(names)} could each be the table. To take the first, ${howToSet("sheet", names[0])}.`,
  );
}

async function readPage(file: InputFile, settings: TableSettings, score: HeaderScore): Promise<Page> {
  const { path } = file;
  const bytes = await readBytes(file);
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "\xd0\xcf\x11\xe0") {
    throw new InputError(`${path}: this is an old .xls workbook, or one with a password. Save it as xlsx or CSV.`);
  }
  if (signature === "PK\x03\x04") {
    const { workbookPages } = await import("./workbook.ts");
    return chooseSheet(path, await workbookPages(path, bytes, settings.sheet), score);
  }
  const rate = (page: Page): number => {
    const header = findHeader(page, score);
    // Among equals, the split that gives the header the most cells.
    return header.score - 1e-9 / (page.rows[header.index]?.cells.length ?? 1);
  };
  const text = await decode(file, bytes, settings.encoding);
  return splitText(path, text, settings.delimiter, { rows: TITLE_ROWS + 1, rate });
}

/** Whether two neighbouring cells could be the halves of 1,234 or 2,5. */
function maySplitNumber(cells: Cell[]): boolean {
  return cells.some((cell, i) => /^\D?[\d.]+$/.test(String(cell)) && /^\d/.test(String(cells[i + 1] ?? "")));
}

/** A delimiter too many or too few moves values into other columns, so only blanks at the end are let through. */
function lengthFault({ cells }: Row, header: Row, usual: number, delimiter: string): string | undefined {
  const named = header.cells.findLastIndex((cell) => cell !== "") + 1;
  const counts = `${cells.length} cell${cells.length === 1 ? "" : "s"}, but the header has ${named}`;
  if (cells.length < named) return `${counts}. Add the missing cells, even if blank, or start a remark with "# ".`;
  const split = delimiter === "," && maySplitNumber(cells);
  const overflows = filled(cells.slice(header.cells.length)).length > 0;
  if (!overflows && !(split && cells.length > usual)) return undefined;
  return split
    ? `${counts}. If a number is written with a comma (1,234 or 2,5), put it in quotation marks or drop the comma.`
    : `${counts}. Put a cell that holds ${JSON.stringify(delimiter)} in quotation marks, or name the extra column.`;
}

/** Reads a CSV, TSV or xlsx file. Its delimiter or sheet, and its header row, are those that `score` rates highest. */
export async function readTable(file: InputFile, settings: TableSettings, score: HeaderScore): Promise<Table> {
  const page = await readPage(file, settings, score);
  if (page.rows.length === 0) throw new InputError(`${page.source}: the file is empty. Give a header and rows.`);
  const { index } = findHeader(page, score);
  const header = page.rows[index];
  const isRule = ({ cells }: Row): boolean => cells.every((cell) => /^([-=_]{3,})?$/.test(String(cell)));
  const below = page.rows.slice(index + 1).filter((row) => !isComment(row) && !isRule(row));
  if (below.length > 1 && isUnitsRow(below[0], header)) below.shift();
  const shortest = below.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const usual = Math.max(header.cells.length, shortest);
  const table: Table = { ...page, header, rows: [], ragged: [], settings, faults: [] };
  for (const row of below) {
    const fault = page.delimiter && lengthFault(row, header, usual, page.delimiter);
    if (fault) table.faults.push(`${page.source}, row ${row.line}: ${fault}`);
    (fault ? table.ragged : table.rows).push(row);
  }
  return table;
}

export function addFault(table: Table, row: Row, column: number, complaint: string): void {
  const name = table.header.cells[column] ?? "";
  const label = name === "" ? column + 1 : `"${name}"`;
  table.faults.push(`${table.source}, row ${row.line}, column ${label}: ${complaint}`);
}

export function throwFaults({ faults }: Table): void {
  if (faults.length > 0) throw new InputError(faults);
}
