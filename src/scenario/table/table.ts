import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { InputFile } from "../files.ts";
import { byteBlocks, textBlocks } from "./blocks.ts";
import { type Cell, filled, type Page, type Row, someOf } from "./cells.ts";
import { factorOf } from "./conversion.ts";
import { refuseCells, splitText } from "./delimited.ts";
import { faultText, type Place, type TableChoice, TableError, type TableFault } from "./faults.ts";
import { isUnitsRow } from "./headers.ts";
import { firstRemark, remarksNote } from "./remarks.ts";
import { howToSet, type ReadSettings, type TableSettings } from "./settings.ts";
import { joined } from "./text.ts";
import { readUnit, wordsOf } from "./units.ts";

/** A header and the rows below it. */
export interface Table extends Page {
  header: Row;
  /** The cells of a row of units below the header. */
  units?: Cell[];
  /** Rows of the wrong length, which are left out of `rows` and named in `faults`. */
  ragged: Row[];
  settings: ReadSettings;
  /** Grows as cells are read, so that all are reported at once. */
  faults: string[];
  /** The faults that stand at a row or a cell, in parts. */
  details: TableFault[];
  /** What was left out or converted, for the user to read. */
  notes: string[];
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
  const text = `the sheets ${someOf(names)} could each be the table. To take the first, ${howToSet("sheet", names[0])}.`;
  const choices = names.map((sheet) => ({ label: `it is "${sheet}"`, settings: { sheet } }));
  throw new TableError([{ source: path, text, choices }]);
}

/** The first rows of a file, and the others block by block. A workbook comes whole. */
async function openPage(
  file: InputFile,
  settings: TableSettings,
  score: HeaderScore,
): Promise<{ page: Page; rest: AsyncIterable<Row[]> | Row[][] }> {
  const { path } = file;
  const bytes = byteBlocks(file);
  const first: Uint8Array = (await bytes.next()).value;
  const signature = String.fromCharCode(...first.subarray(0, 4));
  if (signature === "\xd0\xcf\x11\xe0") {
    throw new InputError(`${path}: this is an old .xls workbook, or one with a password. Save it as xlsx or CSV.`);
  }
  if (signature === "PK\x03\x04") {
    const chunks = [first];
    for await (const chunk of bytes) chunks.push(chunk);
    const { workbookPages } = await import("./workbook.ts");
    return { page: chooseSheet(path, await workbookPages(path, joined(chunks), settings.sheet), score), rest: [] };
  }
  const rate = (page: Page): number => {
    const header = findHeader(page, score);
    // Among equals, the split that gives the header the most cells.
    return header.score - 1e-9 / (page.rows[header.index]?.cells.length ?? 1);
  };
  const text = textBlocks(file, first, bytes, settings.encoding);
  const { delimiter, blocks } = await splitText(path, text, settings.delimiter, { rows: TITLE_ROWS + 1, rate });
  return { page: { source: path, rows: (await blocks.next()).value, delimiter }, rest: blocks };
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

/** A line drawn across the table, or the fence of a Markdown block that it was pasted from. */
function isRule({ cells }: Row): boolean {
  return cells.every((cell) => cell === "" || /^([-=_]{3,}|```\w*)$/.test(String(cell)));
}

/** A table whose rows come block by block, so that a long one is never held whole. */
export interface OpenTable {
  /** Its `rows` are those of the first block that have the header's length, as a sample. */
  table: Table;
  /** The rows above the header. */
  titles: Row[];
  /** All rows below the header, from the first. */
  blocks: AsyncIterable<Row[]>;
  /** The complaint about a row that has too many cells or too few. */
  lengthFault(row: Row): string | undefined;
}

/**
 * Opens a CSV, TSV or xlsx file. Its delimiter or sheet, and its header row, are those that `score` rates highest. A row
 * of units that would change the figures is taken as such only for a reader that `converts`.
 */
export async function openTable(
  file: InputFile,
  settings: TableSettings,
  score: HeaderScore,
  converts: boolean,
): Promise<OpenTable> {
  const { page, rest } = await openPage(file, settings, score);
  if (page.rows.length === 0) throw new InputError(`${page.source}: the file is empty. Give a header and rows.`);
  const { index } = findHeader(page, score);
  const header = page.rows[index];
  // A printed report repeats its header on every page.
  const isHeader = ({ cells }: Row): boolean => cells.every((cell, place) => cell === header.cells[place]);
  const isContent = (row: Row): boolean => !isComment(row) && !isRule(row) && !isHeader(row);
  const below = page.rows.slice(index + 1).filter(isContent);
  const isPlain = (cell: Cell): boolean => factorOf(readUnit(wordsOf(String(cell))), undefined) === 1;
  const hasUnits = below.length > 1 && isUnitsRow(below[0], header) && (converts || below[0].cells.every(isPlain));
  const units = hasUnits ? below.shift()?.cells.map((cell, i) => (cell === header.cells[i] ? "" : cell)) : undefined;
  const complete = below.filter(({ cells }) => cells.length >= header.cells.length);
  const usual = complete.reduce((least, { cells }) => Math.min(least, cells.length), complete[0]?.cells.length ?? 0);
  const faultOf = (row: Row): string | undefined =>
    page.delimiter === undefined || row.cells.length === header.cells.length
      ? undefined
      : lengthFault(row, header, usual, page.delimiter);
  async function* blocks(): AsyncGenerator<Row[]> {
    yield below;
    for await (const rows of rest) yield rows.filter(isContent);
  }
  const rows = below.filter((row) => !faultOf(row));
  const table: Table = { ...page, header, units, rows, ragged: [], settings, faults: [], details: [], notes: [] };
  return { table, titles: page.rows.slice(0, index), blocks: blocks(), lengthFault: faultOf };
}

/** Reads a whole table, without the remarks under it. */
export async function readTable(
  file: InputFile,
  settings: TableSettings,
  score: HeaderScore,
  converts = false,
): Promise<Table> {
  const { table, blocks, lengthFault } = await openTable(file, settings, score, converts);
  const all: Row[] = [];
  let cells = 0;
  for await (const rows of blocks) {
    for (const row of rows) {
      all.push(row);
      cells += row.cells.length;
    }
    if (cells > LIMITS.cells) refuseCells(table.source);
  }
  const remarks = all.splice(firstRemark(all));
  if (remarks.length > 0) table.notes.push(remarksNote(table.source, remarks));
  table.rows = [];
  for (const row of all) {
    const fault = lengthFault(row);
    if (fault) report(table, { source: table.source, row: row.line, text: fault });
    (fault ? table.ragged : table.rows).push(row);
  }
  return table;
}

export function placeOf({ source, header }: Table, row: Row, column: number): Place {
  const name = header.cells[column] ?? "";
  return { source, row: row.line, column: name === "" ? column + 1 : String(name) };
}

export function report(table: Table, fault: TableFault): void {
  table.details.push(fault);
  table.faults.push(faultText(fault));
}

export function addFault(table: Table, row: Row, column: number, text: string, choices?: TableChoice[]): void {
  report(table, { ...placeOf(table, row, column), text, ...(choices && { choices }) });
}

export function throwFaults({ faults, details }: Pick<Table, "faults" | "details">): void {
  if (faults.length > 0) throw new TableError(details, faults);
}
