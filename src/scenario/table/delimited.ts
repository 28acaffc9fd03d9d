import Papa from "papaparse";
import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { occurrences } from "./blocks.ts";
import { type Page, type Row, tidy } from "./cells.ts";
import { TableError } from "./faults.ts";

/** In order of preference: a file split by one of the others may well hold commas too. */
const DELIMITERS = ["\t", ";", "|", ","];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n)/i;
const LONGEST_CELL = 2 ** 22;
const FEW_ROWS = 500;

export function refuseCells(source: string): never {
  const limit = LIMITS.cells.toLocaleString("en-US");
  throw new InputError(`${source}: the table is over the limit of ${limit} cells. Give a smaller one.`);
}

/** Papa Parse takes a quotation mark after a space as part of the cell, so spaces around a quoted cell are removed. */
function straighten(text: string, delimiter: string): string {
  if (!/ "|" /.test(text)) return text;
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const field = new RegExp(`(?<=^|[\\n${mark}]) *("[^"]*(?:""[^"]*)*") *(?=$|[\\n${mark}])`, "g");
  return text.replace(field, "$1");
}

/** `rest` is the text from a row whose quoted cell is still open, and `line` the number of its first line. */
function split(
  text: string,
  delimiter: string,
  first: number,
  preview = 0,
): { rows: Row[]; rest: string; line: number } {
  const rows: Row[] = [];
  const straight = straighten(text, delimiter);
  let [line, cursor] = [first, 0];
  Papa.parse<string[]>(straight, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }, parser) => {
      if (errors.length > 0 && !preview) return parser.abort();
      const cells = data.map(tidy);
      if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
      line += data.reduce((lines, cell) => lines + occurrences(cell, "\n"), 1);
      cursor = meta.cursor;
      if (preview && rows.length >= preview) parser.abort();
    },
  });
  const rest = straight.slice(cursor);
  return { rows, rest, line: first + occurrences(straight, "\n") - occurrences(rest, "\n") };
}

/** The rows of a text without quotation marks, a few at a time, so that they are gone before the garbage collector moves them. */
function* plainRows(text: string, delimiter: string, first: number): Generator<Row[]> {
  // Printable ASCII without a space, an apostrophe or an equals sign has nothing to tidy.
  const clean = /[^!-&(-<>-~\n]/.test(text) ? tidy : undefined;
  let rows: Row[] = [];
  for (let from = 0, line = first, mark = text.indexOf(delimiter); from < text.length; line++) {
    const found = text.indexOf("\n", from);
    const end = found < 0 ? text.length : found;
    const cells: string[] = [];
    for (; mark >= 0 && mark < end; mark = text.indexOf(delimiter, from)) {
      cells.push(text.slice(from, mark));
      from = mark + 1;
    }
    cells.push(text.slice(from, end));
    from = end + 1;
    const tidied = clean ? cells.map(clean) : cells;
    if (tidied.some((cell) => cell !== "")) rows.push({ line, cells: tidied });
    if (rows.length < FEW_ROWS) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}

async function* rowBlocks(
  source: string,
  start: string,
  blocks: AsyncIterable<string>,
  delimiter: string,
): AsyncGenerator<Row[]> {
  let { rows, rest, line } = split(start, delimiter, 1);
  // An open quotation mark is reported before any fault that it causes, so a block waits for the next.
  for await (const text of blocks) {
    if (rest.length > LONGEST_CELL) break;
    yield rows;
    if (rest === "" && !text.includes('"')) {
      yield* plainRows(text, delimiter, line);
      [rows, line] = [[], line + occurrences(text, "\n")];
    } else ({ rows, rest, line } = split(rest + text, delimiter, line));
  }
  if (rest !== "") {
    const text = "a quotation mark opens a cell and does not close it. Close it, and double any inside the cell.";
    throw new TableError([{ source, row: line, text }]);
  }
  yield rows;
}

/** Splits a text at the delimiter that it declares or is given, else at the one whose first rows `rate` likes best. */
export async function splitText(
  source: string,
  blocks: AsyncGenerator<string>,
  setting: string | undefined,
  preview: { rows: number; rate: (page: Page) => number },
): Promise<{ delimiter: string; blocks: AsyncGenerator<Row[]> }> {
  let lines = "";
  for (let done = false; !done && occurrences(lines, "\n") < preview.rows; ) {
    const next = await blocks.next();
    lines += next.value ?? "";
    done = next.done ?? false;
  }
  const start = lines.replace(SEPARATOR_LINE, "");
  const named = SEPARATOR_LINE.exec(lines)?.[1] ?? setting?.replace(/^(tab|\\t)$/i, "\t");
  if (named !== undefined && (named.length !== 1 || Papa.BAD_DELIMITERS.includes(named))) {
    throw new InputError(`${source}: the delimiter "${named}" cannot be used. Give one character, or "tab".`);
  }
  // A setting holds for every table of a scenario, so it is passed over for a file that never uses it.
  const candidates = named && start.includes(named) ? [named] : DELIMITERS.filter((mark) => start.includes(mark));
  const ratings = candidates.map((mark) => preview.rate({ source, rows: split(start, mark, 1, preview.rows).rows }));
  const delimiter = candidates[ratings.indexOf(Math.max(...ratings))] ?? ",";
  if (occurrences(start, delimiter) > LIMITS.cells) refuseCells(source);
  return { delimiter, blocks: rowBlocks(source, start, blocks, delimiter) };
}
