import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import writeWorkbook from "write-excel-file/node";
import { disk } from "../../../src/node/files.ts";
import { folderWith } from "../../support.ts";

export function fileWith(content, name = "table.csv") {
  return disk.open(join(folderWith({ [name]: content }), name));
}

/** An xlsx file's bytes, from rows of values (or of cells, as write-excel-file takes them) by sheet name. */
export function workbook(sheets) {
  return writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
}

/** The same, with the XML of some of its parts edited. */
export async function editedWorkbook(sheets, edits) {
  const parts = unzipSync(await workbook(sheets));
  for (const [part, edit] of Object.entries(edits)) parts[part] = strToU8(edit(strFromU8(parts[part])));
  return zipSync(parts);
}

/** Day 0 is a Monday. */
export function dateOf(day) {
  return new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);
}

export function csv(...rows) {
  return rows.map((row) => [row].flat().join(",")).join("\n");
}
