import { type Cell, formulaFault, halfWidth, type Row, shown } from "./cells.ts";
import type { TableChoice } from "./faults.ts";
import { howToSet } from "./settings.ts";
import { addFault, type Table } from "./table.ts";

type Mark = "." | ",";
/** A cell's value under each decimal mark; NaN where it is no number under that mark. */
export type Readings = Record<Mark, number>;

const SPELLINGS: Record<Mark, RegExp> = {
  // The second grouping is India's 1,23,456.
  ".": /^(\d*|[1-9]\d{0,2}([, '])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d+))?$/i,
  ",": /^(\d*|[1-9]\d{0,2}([. '])\d{3}(?:\2\d{3})*)(?:,(\d*))?(?:e([-+]?\d+))?$/i,
};

const MARK_CHOICES: TableChoice[] = [
  { label: "decimals follow a point", settings: { decimal: "." } },
  { label: "decimals follow a comma", settings: { decimal: "," } },
];

function under(mark: Mark, digits: string, shift: number): number {
  const [, whole = "", , fraction = "", exponent = "0"] = SPELLINGS[mark].exec(digits) ?? [];
  const value = Number(`${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) + shift}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

export function readings(cell: Cell): Readings {
  if (typeof cell === "number" || /^\d{1,15}$/.test(cell)) return { ".": Number(cell), ",": Number(cell) };
  // The two usual spellings come first, for the million cells of a large matrix.
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(cell)) return { ".": Number(cell), ",": Number(cell.replace(".", "")) };
  if (/^\d{1,15}\.\d+$/.test(cell)) return { ".": Number(cell), ",": Number.NaN };
  const plain = halfWidth(cell)
    .replace(/\s/g, " ")
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .replace(/^([-(]?)[$€£¥₹] ?| ?[$€£¥₹°](?=\)?$)/, "$1")
    .replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2");
  const digits = plain.replace(/^[-+]| ?%$/g, "");
  const [sign, shift] = [plain[0] === "-" ? -1 : 1, plain.endsWith("%") ? -2 : 0];
  // Adding 0 turns -0 into 0.
  return { ".": sign * under(".", digits, shift) + 0, ",": sign * under(",", digits, shift) + 0 };
}

/** What the cell may mean, whatever the decimal mark. Empty if it is no number. */
export function possibleValues(cell: Cell): number[] {
  return Object.values(readings(cell)).filter((value) => !Number.isNaN(value));
}

/** The decimal marks that cells of these columns prove, each with an example. */
function provenMarks({ rows }: Table, columns: number[]): Map<Mark, Cell> {
  const marks = new Map<Mark, Cell>();
  for (const { cells } of rows) {
    for (const column of columns) {
      const { ".": point, ",": comma } = readings(cells[column]);
      if (Number.isNaN(point) !== Number.isNaN(comma)) marks.set(Number.isNaN(comma) ? "." : ",", cells[column]);
    }
  }
  return marks;
}

function ambiguity(cell: Cell, both: Readings, remedy: string): string {
  return `${shown(cell)} is ambiguous: ${both["."]} with a decimal point, ${both[","]} with a decimal comma. ${remedy}`;
}

/** Reads a cell that is not blank. It gives NaN for one that it cannot read, after adding the fault to the table. */
export type NumberReader = (row: Row, column: number) => number;

/** A cell such as 1,234 is settled by its column, then by the other `columns` and the setting. */
export function numberReader(table: Table, columns: number[]): NumberReader {
  const inColumn = new Map<number, Map<Mark, Cell>>();
  let inFile: Map<Mark, Cell> | undefined;
  let refused = false;

  const settle = (cell: Cell, column: number): Mark | { remedy: string } => {
    const own = inColumn.get(column) ?? provenMarks(table, [column]);
    inColumn.set(column, own);
    if (own.size === 1) return [...own.keys()][0];
    inFile ??= provenMarks(table, columns);
    const set = table.settings.decimal;
    if (inFile.size === 1) {
      const [[mark, example]] = inFile;
      if (!set || set === mark) return mark;
      return { remedy: `decimal is set to "${set}", but the file also has ${shown(example)}. Write all one way.` };
    }
    if (set) return set;
    if (table.delimiter === "," && !inFile.has(",") && String(cell).includes(".")) return ".";
    return { remedy: `For a decimal comma, ${howToSet("decimal", ",")}; for a decimal point, "." instead.` };
  };

  return (row, column) => {
    const cell = row.cells[column];
    const both = readings(cell);
    const { ".": point, ",": comma } = both;
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      addFault(table, row, column, formulaFault(cell) ?? `${shown(cell)} is not a number. Give the figure alone.`);
    }
    if (point === comma || Number.isNaN(comma)) return point;
    if (Number.isNaN(point)) return comma;
    const mark = settle(cell, column);
    if (typeof mark === "string") return both[mark];
    // One setting settles them all, so one is reported.
    if (!refused) addFault(table, row, column, ambiguity(cell, both, mark.remedy), MARK_CHOICES);
    refused = true;
    return Number.NaN;
  };
}

/** 08:30, 8h30 or 5:30 pm as hours; undefined if the cell is not written as a clock's time. */
export function clockHours(cell: Cell): number | undefined {
  const match = /^(\d{1,3})(?:[:h]([0-5]\d)(?::([0-5]\d))?)? ?(?:([ap])\.?m\.?|h)?$/i.exec(halfWidth(String(cell)));
  if (!match) return undefined;
  const [, hours, minutes = "0", seconds = "0", half] = match;
  if (half && Number(hours) > 12) return undefined;
  const whole = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return whole + Number(minutes) / 60 + Number(seconds) / 3600;
}
