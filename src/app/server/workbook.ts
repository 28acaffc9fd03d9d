import writeWorkbook, { type SheetData } from "write-excel-file/node";
import { planSheets } from "../../node/plan-files.ts";
import { readPlan } from "./results.ts";

const WIDEST = 40;

/** A plan's tables as the sheets of one workbook. Each cell has its type, so no text is ever taken for a formula. */
export function workbook({ folder }: { folder: string }): Promise<Uint8Array> {
  const sheets = Object.entries(planSheets(readPlan(folder))).map(([file, { columns, rows }]) => {
    const head = columns.map((value) => ({ value, type: String, fontWeight: "bold" }));
    const body = rows.map((row) =>
      row.map((value) => (value === "" ? null : { value, type: typeof value === "number" ? Number : String })),
    );
    const widths = columns.map((name, k) =>
      rows.reduce((most, row) => Math.max(most, String(row[k]).length), name.length),
    );
    return {
      sheet: file.replace(/\.csv$/, ""),
      data: [head, ...body] as SheetData,
      columns: widths.map((width) => ({ width: Math.min(WIDEST, width + 2) })),
      stickyRowsCount: 1,
    };
  });
  return writeWorkbook(sheets).toBuffer();
}
