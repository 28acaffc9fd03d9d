import { average } from "../../model/amounts.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, heading, paragraph, table } from "../../report/document.ts";
import { counted, fixed, percent } from "../../report/format.ts";
import { halfWidth } from "../../study/statistics.ts";
import { rounded } from "../common/results.ts";
import { type Baseline, type CellResult, columnsOf, gapOf, publishedGapOf } from "./study.ts";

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

function summaryTable(results: CellResult[]): Block {
  return table(
    ["variance", "periods", "instances", ...GAP_COLUMNS],
    columnsOf(results).map(({ variance, periods, cells }) => [
      ...[variance, periods, cells.length].map(String),
      ...gaps(cells),
    ]),
  );
}

function span(values: number[], shown: (value: number) => string = percent): string {
  const [least, most] = [shown(Math.min(...values)), shown(Math.max(...values))];
  return least === most ? least : `${least} to ${most}`;
}

export function verdict(results: CellResult[]): Block[] {
  const columns = columnsOf(results);
  const ours = (baseline: Baseline): string => span(columns.map(({ cells }) => gapOf(cells, baseline).mean));
  const theirs = (baseline: Baseline): string => span(columns.map(({ cells }) => publishedGapOf(cells, baseline)));
  const dearer = (baseline: Baseline): number => results.filter((cell) => gapOf([cell], baseline).high < 0).length;
  const ratios = results.map(({ uniform, published }) => uniform.mean.total / published.uniform);
  return [
    paragraph(
      `On average over the instances, SimVNS costs ${ours("uniform")} less than the best uniform level ` +
        `(published: ${theirs("uniform")}). Its gap to single-period planning is ${ours("singlePeriod")} ` +
        `(published: ${theirs("singlePeriod")}). Of ${counted(results.length, "cell")}, it is dearer beyond noise than ` +
        `the uniform level in ${dearer("uniform")}, and than single-period planning in ${dearer("singlePeriod")}.`,
    ),
    paragraph(
      "The paper's absolute totals do not reproduce. It gives neither storage capacities, nor initial stock, nor what " +
        `its variance factor multiplies, and our best uniform level costs ${span(ratios, (ratio) => fixed(ratio, 2))} ` +
        "of its initial solution. A lower total here is therefore no win over the paper: compare the gaps.",
    ),
    summaryTable(results),
    paragraph("A gap is what SimVNS saves, as a share of the other's cost; ± is its 95% interval, in points."),
  ];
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
