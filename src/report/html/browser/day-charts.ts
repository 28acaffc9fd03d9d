import { costParts } from "../../cost-parts.ts";
import { counted, digitsFor, fixed } from "../../format.ts";
import * as Plot from "../plot.ts";
import type { Period, ShownRun, World } from "./data.ts";
import { DISRUPTED, INK, MUTED, marginFor, PART_COLOURS, xAxis, yAxis } from "./look.ts";

/** Eight weeks, whose days can be told apart on a phone. */
const PERIOD_DAYS = 56;

/** The whole run, and then its parts if it is long. */
export function periodsOf({ holding: { length } }: ShownRun): Period[] {
  const count = length > 1.5 * PERIOD_DAYS ? Math.round(length / PERIOD_DAYS) : 0;
  const parts = Array.from(
    { length: count },
    (_, k): Period => [k * PERIOD_DAYS + 1, k + 1 < count ? (k + 1) * PERIOD_DAYS : length],
  );
  return [[1, length], ...parts];
}

export function periodName([first, last]: Period): string {
  return `${first} to ${last}`;
}

function daysOf([first, last]: Period): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

function overDays(days: number[], label: string, values: number[], width: number): Plot.PlotOptions {
  const domain = [days[0] - 0.5, days[days.length - 1] + 0.5];
  return {
    height: width > 500 ? 240 : 220,
    marginTop: 28,
    marginRight: 14,
    marginBottom: 42,
    marginLeft: marginFor(values),
    x: { ...xAxis("day", width), domain, ...(days.length < 12 && { ticks: days }) },
    y: { ...yAxis(label), ...(values.every((value) => value === 0) && { domain: [0, 1] }) },
  };
}

function total(values: number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

export function dailyCostChart(run: ShownRun, period: Period, width: number): Plot.PlotOptions {
  const days = daysOf(period);
  const parts = costParts([run]);
  const upTo = (count: number, day: number): number =>
    total(parts.slice(0, count).map((part) => run[part]?.[day - 1] ?? 0));
  const totalOn = (day: number): number => upTo(parts.length, day);
  // Each day is a step between its two edges.
  const edges = days.flatMap((day) => [-0.5, 0.5].map((side) => ({ day, x: day + side })));
  const areas = parts.map((part, k) =>
    Plot.areaY(edges, {
      x: "x",
      y1: ({ day }) => upTo(k, day),
      y2: ({ day }) => upTo(k + 1, day),
      fill: PART_COLOURS[part],
    }),
  );
  const weeks = days
    .filter((day) => day > 3 && day + 3 <= run.holding.length)
    .map((day) => [day, total(daysOf([day - 3, day + 3]).map(totalOn)) / 7]);
  const spells = run.resilience?.incidents.filter(({ first, last }) => last >= period[0] && first <= period[1]) ?? [];
  const shades = Plot.rect(spells, {
    x1: ({ first }) => Math.max(first, period[0]) - 0.5,
    x2: ({ last }) => Math.min(last, period[1]) + 0.5,
    fill: DISRUPTED,
    title: "name",
  });
  return {
    ...overDays(days, "cost", days.map(totalOn), width),
    marks: [
      spells.length > 0 ? shades : null,
      ...areas,
      Plot.line(weeks, { stroke: INK, strokeWidth: 1.4 }),
      Plot.ruleY([0], { stroke: MUTED }),
    ],
  };
}

export function stockChart(world: World, run: ShownRun, item: number, period: Period, width: number): Plot.PlotOptions {
  const { closing = [], shortOn = [] } = run.stock.find((kept) => kept.item === item) ?? {};
  const { capacity } = world.items[item];
  const days = daysOf(period);
  const at = { x: (day: number) => day, y: (day: number) => closing[day - 1] };
  // A limit far above any stock would flatten the line.
  const limit = capacity !== null && capacity <= 4 * Math.max(...closing) ? [capacity] : [];
  const short = shortOn.filter((day) => day >= period[0] && day <= period[1]);
  return {
    ...overDays(days, "closing stock", [...days.map(at.y), ...limit], width),
    marks: [
      Plot.areaY(days, { x: at.x, y1: 0, y2: at.y, fill: PART_COLOURS.holding, fillOpacity: 0.12 }),
      Plot.line(days, { ...at, stroke: PART_COLOURS.holding, strokeWidth: 1.2, strokeLinecap: "round" }),
      Plot.ruleY([0], { stroke: MUTED }),
      Plot.ruleY(limit, { stroke: INK, strokeDasharray: "4 2" }),
      Plot.dot(short, {
        ...at,
        fill: PART_COLOURS.stockout,
        symbol: "triangle",
        r: width > 2 * days.length ? 3.5 : 2.5,
      }),
    ],
  };
}

export function stockSummary(world: World, run: ShownRun, item: number): string {
  const { closing = [], shortOn = [] } = run.stock.find((kept) => kept.item === item) ?? {};
  const mean = total(closing) / closing.length;
  const digits = Math.max(0, digitsFor(Math.abs(mean)) - 1);
  return `Site ${world.items[item].name} closed with ${fixed(mean, digits)} on average, and ran short on ${fixed(shortOn.length, 0)} of ${counted(closing.length, "day")}.`;
}

export function daySummary(world: World, run: ShownRun, day: number): string {
  const trips = run.trips[day - 1];
  const stops = trips.reduce((count, trip) => count + trip.length - 1, 0);
  const cost = run.routing[day - 1];
  const work = `${counted(trips.length, "trip")}, ${counted(stops, "stop")}, routing cost ${fixed(cost, digitsFor(cost))}`;
  return `Day ${day}, ${world.week[(day - 1) % 7]}: ${trips.length > 0 ? work : "no trips"}`;
}
