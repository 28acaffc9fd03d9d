import type { TableSettings } from "../table/settings.ts";

const OF_TEXT = ["encoding", "delimiter"];
const OF_HISTORIES = ["dates", "blanks", "sales"];

/** Notes on the table settings that none of the files read has a use for. Only a `dated` table uses those of histories. */
export function unusedTableSettings(settings: TableSettings, files: readonly string[], dated: boolean): string[] {
  const tables = files.filter((file) => !/\.(ya?ml|json|vrp|a?tsp)$/i.test(file));
  const workbooks = tables.filter((file) => /\.xls[xm]$/i.test(file)).length;
  const reasonFor = (name: string): string | false => {
    if (tables.length === 0) return "no table is read";
    if (name === "sheet") return workbooks === 0 && "no workbook is read";
    if (OF_TEXT.includes(name)) return workbooks === tables.length && "only workbooks are read";
    return OF_HISTORIES.includes(name) && !dated && "no history is read";
  };
  return Object.keys(settings)
    .filter(reasonFor)
    .map((name) => `The setting tables.${name} has no effect: ${reasonFor(name)}.`);
}
