import { sum } from "../../model/amounts.ts";
import type { Result } from "../../study/results.ts";
import type { Interval } from "../../study/statistics.ts";
import { type CostPart, costParts, partOf } from "../cost-parts.ts";
import { fixed, signedPercent } from "../format.ts";
import type { Period } from "../period.ts";
import { INK, MUTED, PART_COLOURS, xAxis } from "./browser/look.ts";
import { across, type Drawing, figure, type Key, legend, lineSwatch, swatch } from "./draw.ts";
import type { Markup } from "./markup.ts";
import * as Plot from "./plot.ts";
import { band, type RowGroup, rowChart, whiskers } from "./rows.ts";

export type Costed = Pick<Result, "label" | "cost"> & { bound: number | null };

const BAR = 22;
const THIN_BAR = 16;
const GREY = "#b4bec9";
const label = (row: { label: string }): string => row.label;

export function partKeys(parts: CostPart[]): Key[] {
  return parts.map((part) => [swatch(PART_COLOURS[part]), part]);
}

export function stackedCosts(groups: RowGroup<Costed>[], digits: number): Markup {
  const all = groups.flatMap(({ rows }) => rows);
  const parts = costParts(all.map(({ cost }) => cost));
  const upTo = ({ cost }: Costed, count: number): number =>
    sum(parts.slice(0, count).map((part) => partOf(cost, part).mean));
  const marks = (rows: Costed[], middle: (row: Costed) => number): Plot.Markish[] => [
    ...parts.map((part, k) =>
      Plot.rect(rows, {
        ...band(middle, BAR),
        x1: (row) => upTo(row, k),
        x2: (row) => upTo(row, k + 1),
        fill: PART_COLOURS[part],
        title: (row) => `${row.label}: ${part} ${fixed(partOf(row.cost, part).mean, digits)}`,
        ariaDescription: part,
      }),
    ),
    whiskers(rows, middle, ({ cost }) => cost.total),
    [4, 2].map((strokeWidth) =>
      Plot.ruleX(rows, {
        ...band(middle, BAR + 8),
        x: ({ bound }) => bound,
        strokeWidth,
        ...(strokeWidth === 4 ? { stroke: "white" } : { stroke: INK, strokeDasharray: "4 2" }),
      }),
    ),
  ];
  const end = {
    at: ({ cost, bound }: Costed) => Math.max(cost.total.high, bound ?? 0),
    text: ({ cost }: Costed) => fixed(cost.total.mean, digits),
  };
  const sure = all.some(({ cost }) => cost.total.low < cost.total.high);
  return figure(
    "stacked-costs",
    `Cost a day${sure ? ", with the 95% interval of the total" : ""}`,
    legend([...partKeys(parts), all.some(({ bound }) => bound !== null) && [lineSwatch(INK, "4 2"), "lower bound"]]),
    across((width) => rowChart({ groups, label, thickness: BAR, axis: "cost a day", marks, end }, width)),
  );
}

/** The components side by side, on one scale, each with its own interval. */
export function componentCosts(groups: RowGroup<Costed>[], digits: number): Markup {
  const parts = costParts(groups.flatMap(({ rows }) => rows.map(({ cost }) => cost)));
  const marks = (rows: Costed[], middle: (row: Costed) => number): Plot.Markish[] =>
    parts.map((part) => [
      Plot.rect(rows, {
        ...band(middle, THIN_BAR),
        fx: () => part,
        x1: 0,
        x2: ({ cost }) => partOf(cost, part).mean,
        fill: PART_COLOURS[part],
        title: (row) => `${row.label}: ${part} ${rangeText(partOf(row.cost, part), digits)}`,
      }),
      whiskers(rows, middle, ({ cost }) => partOf(cost, part), { fx: () => part }),
    ]);
  const optionsAt = (width: number): Plot.PlotOptions => ({
    marginTop: 26,
    fx: { domain: parts, label: null, padding: 0.12, axis: "top" },
    x: { ...xAxis("cost a day", width), ticks: width > 500 ? 3 : 1.5 },
  });
  return figure(
    "component-costs",
    "Each component, with its 95% interval",
    across((width) =>
      rowChart({ groups, label, thickness: THIN_BAR, axis: "", marks, options: optionsAt(width) }, width),
    ),
  );
}

function rangeText({ mean, low, high }: Interval, digits: number): string {
  return `${fixed(mean, digits)} (${fixed(low, digits)} to ${fixed(high, digits)})`;
}

function barsWithIntervals<Row extends Result>(
  groups: RowGroup<Row>[],
  axis: string,
  interval: (row: Row) => Interval,
  text: (row: Row) => string,
): Drawing {
  const marks = (rows: Row[], middle: (row: Row) => number): Plot.Markish[] => [
    Plot.rect(rows, { ...band(middle, THIN_BAR), x1: 0, x2: (row) => interval(row).mean, fill: GREY }),
    Plot.ruleX([0], { stroke: MUTED }),
    whiskers(rows, middle, interval),
  ];
  const end = { at: (row: Row) => Math.max(0, interval(row).high), text };
  return (width) => rowChart({ groups, label, thickness: THIN_BAR, axis, marks, end }, width);
}

function mapped({ mean, low, high }: Interval, change: (value: number) => number): Interval {
  return { mean: change(mean), low: change(low), high: change(high) };
}

export function extraCosts(groups: RowGroup<Result>[], digits: number, period: Period): Drawing {
  const extra = ({ difference }: Result): Interval => mapped(difference, (daily) => period.days * daily);
  return barsWithIntervals(groups, `more than the cheapest, ${period.name}`, extra, ({ verdict, difference }) =>
    verdict === "best" ? "cheapest" : `+${period.amount(difference.mean, digits)}`,
  );
}

/** Of results that have a gap. */
export function gaps(groups: RowGroup<Result & Costed>[]): Drawing {
  return barsWithIntervals(
    groups,
    "% over the bound",
    ({ cost, bound }) => mapped(cost.total, (total) => 100 * (total / (bound as number) - 1)),
    ({ gap }) => signedPercent(gap as number),
  );
}
