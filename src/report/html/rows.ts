import { CHARACTER, INK, xAxis } from "./browser/look.ts";
import * as Plot from "./plot.ts";

export interface RowGroup<Row> {
  heading: string;
  rows: Row[];
}

export interface RowChart<Row> {
  groups: RowGroup<Row>[];
  label: (row: Row) => string;
  /** Pixels that a row's marks take up. */
  thickness: number;
  axis: string;
  /** The marks, given the rows and the middle of each in pixels. */
  marks: (rows: Row[], middle: (row: Row) => number) => Plot.Markish[];
  /** Text that stands to the right of a value. */
  end?: { at: (row: Row) => number; text: (row: Row) => string };
  options?: Plot.PlotOptions;
}

const LINE = 19;
const GAP = 9;
const MARGIN_BOTTOM = 42;
const HALO = { fill: INK, stroke: "white", strokeWidth: 3 };

/** The start and the end of a name say most: "policies/…:level=0.75". */
export function shortened(text: string, most: number): string {
  const letters = [...text.replace(/\s+/g, " ")];
  const kept = Math.floor((most - 1) / 2);
  return (letters.length <= most ? letters : [...letters.slice(0, kept), "…", ...letters.slice(-kept)]).join("");
}

function widest(texts: string[]): number {
  return CHARACTER * Math.max(0, ...texts.map((text) => text.length));
}

/** A chart with a row for each thing. Names stand beside their rows if there is room, and else above them. */
export function rowChart<Row>(chart: RowChart<Row>, width: number): Plot.PlotOptions {
  const { groups, label, thickness, end, options } = chart;
  const rows = groups.flatMap((group) => group.rows);
  const beside = widest(rows.map(label)) <= 0.28 * width;
  const marginLeft = beside ? 16 + widest(rows.map(label)) : 12;
  const marginTop = options?.marginTop ?? 4;
  const middles = new Map<Row, number>();
  const texts: { y: number; text: string; isHeading: boolean }[] = [];
  let y = 0;
  for (const { heading, rows: own } of groups) {
    if (heading) {
      texts.push({ y: y + LINE / 2 + 3, text: heading, isHeading: true });
      y += LINE + 6;
    }
    for (const row of own) {
      texts.push({ y: y + (beside ? thickness : LINE) / 2, text: label(row), isHeading: false });
      if (!beside) y += LINE;
      middles.set(row, y + thickness / 2);
      y += thickness + (beside ? GAP : GAP / 2);
    }
  }
  const middle = (row: Row): number => middles.get(row) as number;
  const names = (isHeading: boolean, look: Plot.TextOptions): Plot.Markish =>
    Plot.text(
      texts.filter((text) => text.isHeading === isHeading),
      {
        ...HALO,
        y: "y",
        text: ({ text }) => shortened(text, Math.floor((width - 12) / CHARACTER)),
        frameAnchor: "left",
        // Drawn once, over the first facet, where there are several.
        fx: options?.fx && (() => [...(options.fx?.domain ?? [])][0]),
        ...look,
      },
    );
  return {
    height: marginTop + y + MARGIN_BOTTOM,
    marginLeft,
    marginRight: 16 + (end ? widest(rows.map(end.text)) : 6),
    marginBottom: MARGIN_BOTTOM,
    ...options,
    marginTop,
    x: { ...xAxis(chart.axis, width - marginLeft), grid: true, ...options?.x },
    y: { type: "linear", domain: [y, 0], axis: null },
    marks: [
      ...chart.marks(rows, middle),
      end && Plot.text(rows, { ...HALO, x: end.at, y: middle, text: end.text, textAnchor: "start", dx: 6 }),
      names(true, { fontWeight: 600, dx: 2 - marginLeft }),
      names(false, beside ? { textAnchor: "end", dx: -8 } : { dx: 3 }),
    ],
  };
}

/** A line over an interval, with a tick at each end. */
export function whiskers<Row>(
  rows: Row[],
  middle: (row: Row) => number,
  interval: (row: Row) => { low?: number; high?: number },
  more: Plot.MarkOptions = {},
): Plot.Markish {
  const shown = rows.filter((row) => interval(row).low !== interval(row).high);
  const ends = [(row: Row) => interval(row).low, (row: Row) => interval(row).high];
  const look = { stroke: INK, strokeWidth: 1.3, ...more };
  return [
    Plot.ruleY(shown, { ...look, y: middle, x1: ends[0], x2: ends[1], ariaDescription: "95% intervals" }),
    ...ends.map((x) => Plot.ruleX(shown, { ...look, x, y1: (row) => middle(row) - 3, y2: (row) => middle(row) + 3 })),
  ];
}

/** Where a bar of this thickness lies. */
export function band<Row>(middle: (row: Row) => number, thickness: number): Plot.RectOptions {
  return { y1: (row: Row) => middle(row) - thickness / 2, y2: (row: Row) => middle(row) + thickness / 2 };
}
