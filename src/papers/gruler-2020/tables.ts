import { average } from "../../model/amounts.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, heading, table } from "../../report/document.ts";
import { fixed, percent } from "../../report/format.ts";
import { halfWidth } from "../../study/statistics.ts";
import { rounded } from "./figures.ts";
import { type Baseline, type CellResult, columnsOf, gapOf, publishedGapOf } from "./grid.ts";

const TABLE_OF_VARIANCE: Record<number, number> = { 0.25: 4, 0.5: 5, 0.75: 6 };
const POLICIES = ["singlePeriod", "uniform", "simvns"] as const;
const BASELINES: Baseline[] = ["uniform", "singlePeriod"];
const GAP_COLUMNS = ["gap to uniform", "published", "gap to single-period", "published"];

function gaps(cells: CellResult[]): string[] {
  return BASELINES.flatMap((baseline) => {
    const gap = gapOf(cells, baseline);
    return [`${percent(gap.mean)} ± ${fixed(100 * halfWidth(gap))}`, percent(publishedGapOf(cells, baseline))];
  });
}

export function summaryTable(results: CellResult[]): Block {
  return table(
    ["variance", "periods", "instances", ...GAP_COLUMNS],
    columnsOf(results).map(({ variance, periods, cells }) => [
      ...[variance, periods, cells.length].map(String),
      ...gaps(cells),
    ]),
  );
}

/** Tables 4 to 6, a table for each horizon. */
export function cellTables(results: CellResult[]): Block[] {
  const figures = (cells: CellResult[]): string[] => [
    ...POLICIES.map((policy) => {
      const ours = average(cells.map((cell) => cell[policy].mean.total));
      return `${fixed(ours, 0)} (${fixed(average(cells.map(({ published }) => published[policy])), 0)})`;
    }),
    ...gaps(cells),
  ];
  return columnsOf(results).flatMap(({ variance, periods, cells }) => [
    heading(`Table ${TABLE_OF_VARIANCE[variance]}: variance factor ${variance}, ${periods} periods`),
    table(
      ["instance", "level", "single-period", "uniform", "SimVNS", ...GAP_COLUMNS],
      [
        ...cells.map((cell) => [cell.published.instance, fixed(cell.level, 2), ...figures([cell])]),
        ["mean", "", ...figures(cells)],
      ],
    ),
  ]);
}

export function cellSheet(results: CellResult[]): Sheet {
  const totals = ["single_period", "uniform", "simvns"];
  const gapColumns = ["uniform", "single_period"].flatMap((name) => [
    ...["", "_low", "_high"].map((end) => `gap_to_${name}${end}`),
    `published_gap_to_${name}`,
  ]);
  const published = totals.map((name) => `published_${name}`);
  return {
    columns: ["instance", "variance", "periods", "uniform_level", ...totals, ...published, ...gapColumns],
    rows: results.map((cell) => [
      cell.published.instance,
      cell.published.variance,
      cell.published.periods,
      cell.level,
      ...POLICIES.map((policy) => rounded(cell[policy].mean.total, 1)),
      ...POLICIES.map((policy) => cell.published[policy]),
      ...BASELINES.flatMap((baseline) => {
        const { mean, low, high } = gapOf([cell], baseline);
        return [mean, low, high, publishedGapOf([cell], baseline)].map((share) => rounded(share, 4));
      }),
    ]),
  };
}
