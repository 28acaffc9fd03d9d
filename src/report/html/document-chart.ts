import type { Chart } from "../document.ts";
import { digitsFor, fixed } from "../format.ts";
import { INK, MUTED } from "./browser/look.ts";
import { across, type Drawing, figure, type Key, legend, lookOf, swatch } from "./draw.ts";
import type { Markup } from "./markup.ts";
import * as Plot from "./plot.ts";
import { band, rowChart, whiskers } from "./rows.ts";
import { groupedBy } from "./sweep-charts.ts";
import { type Series, seriesKeys, xyChart } from "./xy-chart.ts";

type Point = Chart["points"][number];
type Category = [name: string, points: Point[]];
type Placed = Point & { at: number };

const seriesOf = ({ series }: Point): string => series ?? "";
const amount = (value: number): string => fixed(value, Math.min(2, digitsFor(Math.abs(value))));
const titleOf = ({ x, y, series }: Point): string => `${series ? `${series}, ` : ""}${x}: ${amount(y)}`;

function quantile(sorted: number[], share: number): number {
  const rank = share * (sorted.length - 1);
  const below = Math.floor(rank);
  return sorted[below] + (rank - below) * (sorted[Math.ceil(rank)] - sorted[below]);
}

/** Tukey's: the quartiles, whiskers to the last values within 1.5 boxes of them, and the values beyond. */
function boxMarks(points: Placed[], thickness: number, colour: string): Plot.Markish {
  const boxes = groupedBy(points, ({ x }) => String(x)).map(([name, own]) => {
    const values = own.map(({ y }) => y).sort((a, b) => a - b);
    const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
    const isNear = (y: number): boolean => y >= lower - 1.5 * (upper - lower) && y <= upper + 1.5 * (upper - lower);
    const [low, high] = [values.find(isNear), values.findLast(isNear)];
    const title = `${name}: median ${amount(median)}, quartiles ${amount(lower)} and ${amount(upper)}`;
    return { at: own[0].at, lower, median, upper, low, high, title, far: own.filter(({ y }) => !isNear(y)) };
  });
  const extent = band(({ at }: { at: number }) => at, thickness);
  return [
    Plot.ruleY(boxes, { y: "at", x1: "low", x2: "high", stroke: colour, strokeWidth: 1.3 }),
    Plot.rect(boxes, { ...extent, x1: "lower", x2: "upper", fill: colour, fillOpacity: 0.6, title: "title" }),
    Plot.ruleX(boxes, { ...extent, x: "median", stroke: INK, strokeWidth: 2 }),
    Plot.dot(
      boxes.flatMap(({ far }) => far),
      { x: "y", y: "at", r: 2, stroke: colour, title: titleOf },
    ),
  ];
}

/** Categories run down the page, where any number of names can be read. */
function byCategory({ mark, points, xLabel, yLabel }: Chart, names: string[]): Drawing {
  const categories: Category[] = groupedBy(points, ({ x }) => String(x));
  const lanes = mark === "dot" && points.every(({ low }) => low === undefined) ? 1 : names.length;
  const lane = mark === "dot" ? 10 : Math.max(6, Math.min(20, Math.round(500 / lanes / categories.length)));
  const marks = (rows: Category[], middle: (row: Category) => number): Plot.Markish[] => [
    mark === "dot" ? Plot.ruleY(rows, { y: middle, strokeOpacity: 0.1 }) : undefined,
    ...names.map((name, k): Plot.Markish => {
      const { colour, symbol } = lookOf(k);
      const offset = lanes === 1 ? 0 : lane * (k - (lanes - 1) / 2);
      const own = rows.flatMap((row) =>
        row[1].filter((point) => seriesOf(point) === name).map((point) => ({ ...point, at: middle(row) + offset })),
      );
      if (mark === "box") return boxMarks(own, lane - 2, colour);
      const at = (point: Placed): number => point.at;
      return [
        mark === "bar"
          ? Plot.rect(own, { ...band(at, lane - 1), x1: 0, x2: "y", fill: colour, title: titleOf })
          : Plot.dot(own, { x: "y", y: at, fill: colour, symbol, r: 4, title: titleOf }),
        whiskers(own, at, (point) => point, mark === "dot" ? { stroke: colour } : {}),
      ];
    }),
    mark === "bar" ? Plot.ruleX([0], { stroke: MUTED }) : undefined,
  ];
  const groups = [{ heading: xLabel, rows: categories }];
  const options = { x: { nice: true } };
  return (width) =>
    rowChart({ groups, label: ([name]) => name, thickness: lanes * lane, axis: yLabel, marks, options }, width);
}

/** JSON keeps a figure that is not finite as null. */
function drawable({ low, high, ...point }: Point): Point[] {
  if (!Number.isFinite(point.y)) return [];
  return [Number.isFinite(low) && Number.isFinite(high) ? { ...point, low, high } : point];
}

export function chartFigure(given: Chart, id: string): Markup {
  const chart = { ...given, points: given.points.flatMap(drawable) };
  const { mark, points, title, xLabel, yLabel } = chart;
  const numeric = points.every(({ x }) => typeof x === "number");
  const categories = numeric ? undefined : [...new Set(points.map(({ x }) => String(x)))];
  const series = groupedBy(points, seriesOf).map(([name, own], look): Series => {
    const placed = own.map((point) => ({
      ...point,
      x: categories?.indexOf(String(point.x)) ?? Number(point.x),
      title: titleOf(point),
    }));
    return { name, look, joined: mark === "line", points: placed.sort((a, b) => a.x - b.x) };
  });
  const names = series.map(({ name }) => name);
  const isXy = mark === "line" || (mark === "dot" && numeric);
  const keys =
    mark === "line" || mark === "dot"
      ? seriesKeys(series)
      : names.map((name, k): Key => [swatch(lookOf(k).colour), name]);
  return figure(
    id,
    title,
    names.some(Boolean) && legend(keys),
    points.length > 0 &&
      across(isXy ? (width) => xyChart({ series, xLabel, yLabel, categories }, width) : byCategory(chart, names)),
  );
}
