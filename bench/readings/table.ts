import { writeFileSync } from "node:fs";
import Papa from "papaparse";
import { host } from "../../src/node/host.ts";
import { table } from "../../src/report/document.ts";
import { tableText } from "../../src/report/text.ts";

/** Prints the table, and saves it where the paper's report reads it. */
export function saveReadings(paper: string, columns: string[], rows: string[][]): void {
  console.log(tableText(table(columns, rows)));
  writeFileSync(
    host.bundled("src", "papers", paper, "data", "readings.csv"),
    `${Papa.unparse([columns, ...rows], { newline: "\n" })}\n`,
  );
}
