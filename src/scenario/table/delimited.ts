import Papa from "papaparse";
import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Page, type Row, tidy } from "./cells.ts";

/** In order of preference: a file split by one of the others may well hold commas too. */
const DELIMITERS = ["\t", ";", "|", ","];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n)/i;
const PREVIEW_CHARACTERS = 2 ** 22;

export function refuseCells(source: string): never {
  const limit = LIMITS.cells.toLocaleString("en-US");
  throw new InputError(`${source}: the table is over the limit of ${limit} cells. Give a smaller one.`);
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Papa Parse takes a quotation mark after a space as part of the cell, so spaces around a quoted cell are removed. */
function straighten(text: string, delimiter: string): string {
  if (!/ "|" /.test(text)) return text;
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const field = new RegExp(`(?<=^|[\\n${mark}]) *("[^"]*(?:""[^"]*)*") *(?=$|[\\n${mark}])`, "g");
  return text.replace(field, "$1");
}

function split(source: string, text: string, delimiter: string, preview = 0): Page {
  const rows: Row[] = [];
  let line = 1;
  Papa.parse<string[]>(straighten(text, delimiter), {
    delimiter,
    newline: "\n",
    step: ({ data, errors }, parser) => {
      if (errors.length > 0 && !preview) {
        throw new InputError(
          `${source}, row ${line}: a quotation mark opens a cell and does not close it. Close it, and double any inside the cell.`,
        );
      }
      const cells = data.map(tidy);
      if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
      line += data.reduce((lines, cell) => lines + occurrences(cell, "\n"), 1);
      if (preview && rows.length >= preview) parser.abort();
    },
  });
  return { source, rows, delimiter };
}

/** Splits a text at the delimiter that it declares or is given, else at the one whose first rows `rate` likes best. */
export function splitText(
  source: string,
  given: string,
  setting: string | undefined,
  preview: { rows: number; rate: (page: Page) => number },
): Page {
  const lines = given.replace(/\r\n?/g, "\n");
  const text = lines.replace(SEPARATOR_LINE, "");
  const named = SEPARATOR_LINE.exec(lines)?.[1] ?? setting?.replace(/^(tab|\\t)$/i, "\t");
  if (named !== undefined && (named.length !== 1 || Papa.BAD_DELIMITERS.includes(named))) {
    throw new InputError(`${source}: the delimiter "${named}" cannot be used. Give one character, or "tab".`);
  }
  const start = text.slice(0, PREVIEW_CHARACTERS);
  // A setting holds for every table of a scenario, so it is passed over for a file that never uses it.
  const candidates = named && start.includes(named) ? [named] : DELIMITERS.filter((mark) => start.includes(mark));
  const ratings = candidates.map((mark) => preview.rate(split(source, start, mark, preview.rows)));
  const delimiter = candidates[ratings.indexOf(Math.max(...ratings))] ?? ",";
  if (occurrences(text, delimiter) + occurrences(text, "\n") > LIMITS.cells) refuseCells(source);
  return split(source, text, delimiter);
}
