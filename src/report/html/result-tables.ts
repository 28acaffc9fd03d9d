import type { Comparison } from "../../study/results.ts";
import { settingText } from "../../study/sweep.ts";
import { costTable, hasSupplyMeasures, measuresTable } from "../comparison.ts";
import { costParts, partOf } from "../cost-parts.ts";
import { type TextTable, table } from "../document.ts";
import { plusMinus } from "../format.ts";
import { FLEET_MEASURES, MEASURES, SUPPLY_MEASURES } from "../measures.ts";
import { tableMarkup } from "./blocks.ts";
import type { Content, Markup } from "./markup.ts";
import { isOnePolicySwept } from "./sweep-charts.ts";

function withColumns({ columns, rows }: TextTable, isKept: (name: string, column: number) => boolean): TextTable {
  const cut = (cells: string[]): string[] => cells.filter((_, column) => isKept(columns[column], column));
  return table(cut(columns), rows.map(cut));
}

/** The terminal's tables begin with a column for each varied key. A page has less width, and heads each setting's rows. */
function withoutSettings(given: TextTable, { groups }: Comparison): TextTable {
  return withColumns(given, (_, column) => column >= Object.keys(groups[0].vary).length);
}

function bySetting(shown: TextTable, comparison: Comparison): Markup {
  const { results, groups } = comparison;
  const settingOf = (row: number): string => settingText(groups[results[row].group].vary);
  if (isOnePolicySwept(comparison)) {
    const rows = shown.rows.map((cells, row) => cells.with(0, settingOf(row)));
    return tableMarkup(table(shown.columns.with(0, "setting"), rows));
  }
  const hasRivals = results.some(({ verdict }) => verdict !== "best");
  return tableMarkup(shown, {
    isMarked: (row) => hasRivals && results[row].verdict === "best",
    headingBefore: (row) => results[row].group !== results[row - 1]?.group && settingOf(row),
  });
}

/** Where there are intervals, the components have a table of their own. */
export function totalsTable(comparison: Comparison, sure: boolean): Markup {
  const parts: string[] = costParts(comparison.results.map(({ cost }) => cost));
  const isKept = (name: string): boolean => !sure || !parts.includes(name);
  return bySetting(withColumns(withoutSettings(costTable(comparison), comparison), isKept), comparison);
}

export function componentsTable(comparison: Comparison, digits: number): Markup {
  const parts = costParts(comparison.results.map(({ cost }) => cost));
  const rows = comparison.results.map(({ label, cost }) => [
    label,
    ...parts.map((part) => plusMinus(partOf(cost, part), digits)),
  ]);
  return bySetting(table(["policy", ...parts], rows), comparison);
}

export function measuresTables(comparison: Comparison): Content {
  const general = MEASURES.filter((measure) => ![...FLEET_MEASURES, ...SUPPLY_MEASURES].includes(measure));
  return [general, FLEET_MEASURES, ...(hasSupplyMeasures(comparison) ? [SUPPLY_MEASURES] : [])].map((shown) =>
    bySetting(withoutSettings(measuresTable(comparison, shown), comparison), comparison),
  );
}
