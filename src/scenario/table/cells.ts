/** Trimmed text, or a number that a workbook stores as one. A blank cell is "". */
export type Cell = string | number;

export interface Row {
  /** From 1, as the user's editor or spreadsheet counts. */
  line: number;
  cells: Cell[];
  /** The columns whose cells repeat a merged cell that starts above or to the left. */
  merged?: number[];
}

/** A sheet of a workbook, or a text file split at one delimiter. Empty rows are left out. */
export interface Page {
  /** The file as the user named it, and the sheet if there are several. */
  source: string;
  rows: Row[];
  delimiter?: string;
  /** The days to add to a date that a workbook shows as a bare number: 1,462 in the 1904 date system. */
  serialShift?: number;
}

/** What stands for a formula that was saved without its result. */
export const NOT_CALCULATED = "#UNCALCULATED!";

const FORMULA_ERROR =
  /^#(N\/A|NV|NAME\?|(DIV\/0|VALUE|WERT|VALEUR|REF|BEZUG|NUM|ZAHL|NULL|SPILL|CALC|ERROR|UNCALCULATED)!|#{2,})$/;

/** The complaint about a cell that holds a spreadsheet's error in place of a value. */
export function formulaFault(cell: Cell): string | undefined {
  if (typeof cell === "number" || cell?.[0] !== "#" || !FORMULA_ERROR.test(cell)) return undefined;
  return cell === NOT_CALCULATED
    ? "the formula was saved without its result. Open the workbook in a spreadsheet program and save it again."
    : `${cell} is a spreadsheet error. Mend the formula, or type the value.`;
}

/** Without invisible characters, and without the guards that keep text from being taken for a formula or a number. */
export function tidy(text: string): string {
  const plain = (/[^ -~]/.test(text) ? text.normalize("NFC").replace(/[\u200B\uFEFF]/g, "") : text).trim();
  if (plain[0] === "'") return plain.replace(/^'(?=[=+\-@\t\r])/, "").trim();
  return plain[0] === "=" ? plain.replace(/^="([^"]*)"$/, "$1") : plain;
}

/** East Asian keyboards type digits and signs at full width. */
export function halfWidth(text: string): string {
  return text.replace(/[\uFF01-\uFF5E\uFFE5]/g, (character) => character.normalize("NFKC"));
}

export const YES = /^(1([.,]0+)?|y|yes|true|t|x|ja|wahr|oui|s[ií]|是)$/i;
const NO = /^(0([.,]0+)?|n|no|false|f|-|nein|falsch|non|否)?$/i;

export function isYesOrNo(cell: Cell): boolean {
  return YES.test(String(cell)) || NO.test(String(cell));
}

export function filled(cells: Cell[]): Cell[] {
  return cells.filter((cell) => cell !== "");
}

/** A cell of a column of dates, with a serial number brought to the 1900 date system. */
export function asDate(cell: Cell, { serialShift = 0 }: Page): Cell {
  return typeof cell === "number" && cell < 1e5 ? cell + serialShift : cell;
}

/** A cell in a message. */
export function shown(cell: Cell): string {
  const text = String(cell);
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The first few of many, for a message. */
export function someOf(cells: Cell[], most = 8): string {
  const rest = cells.length > most ? ` and ${cells.length - most} more` : "";
  return cells.slice(0, most).map(shown).join(", ") + rest;
}
