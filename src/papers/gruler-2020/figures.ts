import { average } from "../../model/amounts.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, chart, heading, paragraph, table } from "../../report/document.ts";
import { fixed } from "../../report/format.ts";
import { rounded } from "../common/results.ts";
import { type CellResult, columnsOf, gapOf, publishedGapOf, UNIFORM_LEVELS } from "./study.ts";
import type { Priced } from "./task.ts";

/** The paper draws Figure 4 for this horizon. */
const FIGURE_4_PERIODS = 5;

export interface Figure {
  blocks: Block[];
  sheet: Sheet;
}

/** The sheet as a table, with one decimal from this column on. */
function tableOf({ columns, rows }: Sheet, firstFigure: number): Block {
  return table(
    columns.map((name) => name.replaceAll("_", " ")),
    rows.map((row) => row.map((cell, column) => (column < firstFigure ? String(cell) : fixed(Number(cell))))),
  );
}

/** Routing, inventory (holding and stockouts) and their total, averaged over the instances. */
function split(priced: Priced[]): number[] {
  const routing = average(priced.map(({ mean }) => mean.routing));
  const total = average(priced.map(({ mean }) => mean.total));
  return [routing, total - routing, total].map((cost) => rounded(cost));
}

export function figure2(results: CellResult[]): Figure {
  const rows = columnsOf(results).flatMap(({ variance, periods, cells }) =>
    (["uniform", "simvns"] as const).map((policy) => [
      variance,
      periods,
      policy === "uniform" ? "best uniform level" : "SimVNS",
      ...split(cells.map((cell) => cell[policy])),
      rounded(average(cells.map(({ published }) => published[policy]))),
    ]),
  );
  const sheet = {
    columns: ["variance", "periods", "policy", "routing", "inventory", "total", "published_total"],
    rows,
  };
  const points = rows.map(([variance, periods, policy, , , total]) => ({
    x: `${variance}, ${periods}`,
    y: Number(total),
    series: String(policy),
  }));
  const title = "Mean total cost over the instances";
  const drawn = chart({ mark: "bar", title, xLabel: "Variance factor, periods", yLabel: "Cost", points });
  return { sheet, blocks: [heading("Figure 2: mean cost by variance and horizon"), drawn, tableOf(sheet, 3)] };
}

/** The least, the quartiles and the greatest, interpolating between neighbours. */
function fiveNumbers(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const rank = share * (sorted.length - 1);
    const below = sorted[Math.floor(rank)];
    return rounded(below + (rank % 1) * (sorted[Math.ceil(rank)] - below));
  });
}

export function figure3(results: CellResult[]): Figure {
  const boxes = columnsOf(results).flatMap(({ variance, periods, cells }) => [
    { variance, periods, series: "ours", gaps: cells.map((cell) => 100 * gapOf([cell], "uniform").mean) },
    { variance, periods, series: "published", gaps: cells.map((cell) => 100 * publishedGapOf([cell], "uniform")) },
  ]);
  const sheet = {
    columns: ["variance", "periods", "source", "least", "lower_quartile", "median", "upper_quartile", "greatest"],
    rows: boxes.map(({ variance, periods, series, gaps }) => [variance, periods, series, ...fiveNumbers(gaps)]),
  };
  const points = boxes
    .filter(({ series }) => series === "ours")
    .flatMap(({ variance, periods, gaps }) => gaps.map((y) => ({ x: `${variance}, ${periods}`, y })));
  const title = "Our gap to the best uniform level, over the instances";
  const drawn = chart({ mark: "box", title, xLabel: "Variance factor, periods", yLabel: "Gap (%)", points });
  return {
    sheet,
    blocks: [heading("Figure 3: spread of the gap to the best uniform level, in %"), drawn, tableOf(sheet, 3)],
  };
}

export function figure4(results: CellResult[]): Figure {
  const all = columnsOf(results);
  const { periods } = all.find((column) => column.periods === FIGURE_4_PERIODS) ?? all[0];
  const columns = all.filter((column) => column.periods === periods);
  const rows = columns.flatMap(({ variance, cells }) =>
    UNIFORM_LEVELS.map((level, k) => [variance, periods, level, ...split(cells.map(({ byLevel }) => byLevel[k]))]),
  );
  const sheet = { columns: ["variance", "periods", "level", "routing", "inventory", "total"], rows };
  const points = rows.flatMap(([variance, , x, routing, inventory]) => [
    { x, y: routing, series: `routing, variance ${variance}` },
    { x, y: inventory, series: `inventory, variance ${variance}` },
  ]);
  const title = `Mean cost of each uniform level over ${periods} periods`;
  return {
    sheet,
    blocks: [
      heading("Figure 4: routing and inventory cost by uniform level"),
      paragraph("Means over the instances. Inventory is holding plus emergency trips. The paper prints no values."),
      chart({ mark: "line", title, xLabel: "Refill level", yLabel: "Cost", points }),
      tableOf(sheet, 3),
    ],
  };
}
