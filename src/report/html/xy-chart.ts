import { CHARACTER, INK, MUTED, marginFor, tickText, xAxis, yAxis } from "./browser/look.ts";
import { type Key, lineSwatch, lookOf, swatch } from "./draw.ts";
import * as Plot from "./plot.ts";
import { shortened } from "./rows.ts";

export interface XyPoint {
  x: number;
  y: number;
  low?: number;
  high?: number;
  xLow?: number;
  xHigh?: number;
  isHollow?: boolean;
  /** Shown on hover. */
  title?: string;
  /** Written beside the point, if there is room. */
  label?: string;
}

export interface Series {
  name: string;
  /** Chooses its colour and symbol. A line for reference has none. */
  look: number | undefined;
  points: XyPoint[];
  joined: boolean;
}

export interface XyChart {
  series: Series[];
  xLabel: string;
  yLabel: string;
  /** Names for x = 0, 1, 2 and so on. */
  categories?: string[];
  /** Where the x axis must end, at the latest. */
  xMost?: number;
  /** Where upright lines stand, for reference. */
  xRules?: number[];
  /** Values that the y axis must reach, so that several charts share it. */
  reach?: number[];
}

const MARGINS = { marginTop: 30, marginRight: 22, marginBottom: 44 };
const INSET = 14;

export function seriesKeys(series: readonly Series[]): Key[] {
  return [...new Map(series.map(({ name, look }) => [name, look]))].map(([name, look]) => [
    look === undefined ? lineSwatch(INK, "4 2") : swatch(lookOf(look).colour, lookOf(look).symbol, 5),
    name,
  ]);
}

/** The range of the values with a little room, which is never empty. */
function domainOf(values: (number | undefined)[], room: number): [number, number] {
  const known = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  const [least = 0, most = 1] = [known[0], known.at(-1)];
  const pad = most - least > 1e-9 * Math.abs(most) ? room * (most - least) : 0.01 * Math.abs(most) || 1;
  return [least >= 0 ? Math.max(0, least - pad) : least - pad, most + pad];
}

function marksOf({ look, points, joined }: Series, r: number): Plot.Markish {
  const at = { x: "x", y: "y" };
  if (look === undefined)
    return Plot.line(points, { ...at, stroke: INK, strokeDasharray: "4 2", strokeLinecap: "butt" });
  const { colour, symbol } = lookOf(look);
  const spanning = (end: keyof XyPoint): XyPoint[] => points.filter((point) => point[end] !== undefined);
  const hollow = points.filter(({ isHollow }) => isHollow);
  return [
    joined && Plot.line(points, { ...at, stroke: colour, strokeWidth: 1.8 }),
    Plot.ruleX(spanning("low"), { x: "x", y1: "low", y2: "high", stroke: colour, strokeWidth: 1.3 }),
    Plot.ruleY(spanning("xLow"), { y: "y", x1: "xLow", x2: "xHigh", stroke: colour, strokeWidth: 1.3 }),
    Plot.dot(points, { ...at, fill: colour, stroke: "white", strokeWidth: 0.6, symbol, r, title: (p) => p.title }),
    hollow.length > 0 && Plot.dot(hollow, { ...at, fill: "white", symbol, r: 0.55 * r, title: (p) => p.title }),
  ].filter(Boolean) as Plot.Markish[];
}

interface Box {
  x: number;
  y: number;
  halfWidth: number;
}

/** Puts each label on the first side of its point where it covers no point or label, and else leaves it out. */
function labelMarks(points: XyPoint[], pixel: (point: XyPoint) => Box, left: number, right: number): Plot.Markish[] {
  const taken = points.map(pixel);
  const isFree = (box: Box): boolean =>
    box.x - box.halfWidth > left &&
    box.x + box.halfWidth < right &&
    taken.every(({ x, y, halfWidth }) => Math.abs(x - box.x) >= halfWidth + box.halfWidth || Math.abs(y - box.y) > 13);
  return points.map((point) => {
    if (!point.label) return undefined;
    const text = shortened(point.label, 28);
    const { x, y } = pixel(point);
    const halfWidth = (CHARACTER * text.length) / 2;
    const sides = [-11, 11, 0].flatMap((dy) => [1, -1].map((side) => ({ dx: side * (halfWidth + 7), dy })));
    const side = sides.find(({ dx, dy }) => isFree({ x: x + dx, y: y + dy, halfWidth }));
    if (!side) return undefined;
    taken.push({ x: x + side.dx, y: y + side.dy, halfWidth });
    const near = { dx: Math.sign(side.dx) * 7, dy: side.dy, textAnchor: side.dx > 0 ? "start" : "end" } as const;
    return Plot.text([point], { x: "x", y: "y", text: () => text, fill: MUTED, stroke: "white", ...near });
  });
}

/** Up to three lines of at most so many characters, broken after a comma or a space if possible. */
function wrapped(text: string, most: number): string {
  const lines = text.match(new RegExp(`.{1,${most}}$|.{1,${most - 1}}[,\\s/]|.{1,${most}}`, "gsu")) ?? [];
  return [...lines.slice(0, 2), ...(lines.length > 2 ? [shortened(lines.slice(2).join(""), most)] : [])].join("\n");
}

function ticksOf({ categories, series }: XyChart, room: number): Plot.ScaleOptions {
  if (categories) {
    const longest = Math.max(...categories.map((name) => name.length));
    const every = Math.ceil((categories.length * CHARACTER * (1 + Math.min(longest, 7))) / room);
    const most = Math.max(3, Math.floor((every * room) / categories.length / CHARACTER) - 1);
    const ticks = [...categories.keys()].filter((k) => k % every === 0);
    return {
      ticks,
      tickFormat: (k: number) => wrapped(categories[k], most),
      domain: [-0.5, categories.length - 0.5],
    };
  }
  const xs = [...new Set(series.flatMap(({ points }) => points.map(({ x }) => x)))].sort((a, b) => a - b);
  const needed =
    (CHARACTER * (1 + Math.max(...xs.map((x) => tickText(x).length))) * (xs[xs.length - 1] - xs[0])) / room;
  return xs.length <= 12 &&
    xs.every((x) => Number(x.toPrecision(4)) === x) &&
    xs.every((x, k) => k === 0 || x - xs[k - 1] >= needed) &&
    series.some(({ joined }) => joined)
    ? { ticks: xs }
    : {};
}

/** Points with their intervals, series by series. */
export function xyChart(chart: XyChart, width: number): Plot.PlotOptions {
  const points = chart.series.flatMap((series) => series.points);
  const height = width > 500 ? 340 : 290;
  const xs = domainOf([...points.flatMap(({ x, xLow, xHigh }) => [x, xLow, xHigh]), ...(chart.xRules ?? [])], 0);
  xs[1] = Math.min(xs[1], chart.xMost ?? Infinity);
  const ys = domainOf([...points.flatMap(({ y, low, high }) => [y, low, high]), ...(chart.reach ?? [])], 0.08);
  const marginLeft = marginFor(ys);
  const room = width - marginLeft - MARGINS.marginRight - 2 * INSET;
  const ticks = ticksOf(chart, room);
  const lines = (chart.categories ?? []).map(
    (_, k) => (ticks.tickFormat as (k: number) => string)(k).split("\n").length,
  );
  const extra = 13 * (Math.max(1, ...lines) - 1);
  const pixel = ({ x, y }: XyPoint): Box => ({
    x: marginLeft + INSET + (room * (x - xs[0])) / (xs[1] - xs[0]),
    y: ((height - MARGINS.marginTop - MARGINS.marginBottom) * (ys[1] - y)) / (ys[1] - ys[0]),
    halfWidth: 6,
  });
  return {
    ...MARGINS,
    height: height + extra,
    marginBottom: MARGINS.marginBottom + extra,
    marginLeft,
    x: { ...xAxis(chart.xLabel, room), domain: xs, inset: INSET, ...ticks },
    y: { ...yAxis(chart.yLabel), domain: ys, nice: false },
    marks: [
      Plot.frame({ anchor: "bottom", stroke: MUTED }),
      chart.xRules?.length ? Plot.ruleX(chart.xRules, { stroke: INK, strokeDasharray: "4 2" }) : undefined,
      ...labelMarks(points, pixel, marginLeft, width),
      ...chart.series.map((series) => marksOf(series, points.length > 100 ? 3 : 4.5)),
    ],
  };
}
