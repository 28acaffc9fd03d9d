import { join } from "node:path";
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
