import Papa from "papaparse";
import type { Sheet } from "../../model/table.ts";

/** Text that a spreadsheet would run as a formula. A leading apostrophe keeps it text; numbers are left alone. */
const FORMULA = /^[=+\-@\t\r]/;

/** Rows as CSV lines, each ending in a newline. */
export function csvLines(rows: Sheet["rows"]): string {
  return rows.length === 0 ? "" : `${Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA })}\n`;
}

export function toCsv({ columns, rows }: Sheet): string {
  return csvLines([columns, ...rows]);
}
