import { gamma } from "../distributions/continuous.ts";
import { counts } from "../distributions/counts.ts";
import { type Distribution, rootOf } from "../distributions/distribution.ts";
import { withoutPauses } from "../fit-days.ts";
import { baselineOf } from "./baseline.ts";

/** One item's sales, a value a calendar day. Days are numbered from 0. */
export interface DailySales {
  values: readonly number[];
  unknown?: readonly number[];
  /** The days on which it ran out, so that demand was at least the value. */
  censored?: readonly number[];
  /** The runs of days of which only the total is known. */
  periods?: { first: number; days: number }[];
}

/** Whether the sales are totals between visits, and not single days with a few readings missed. */
export function isMostlyTotals({ values, unknown = [], periods = [] }: DailySales): boolean {
  return periods.reduce((total, { days }) => total + days, 0) > 0.1 * (values.length - unknown.length);
}

const ROUNDS = 12;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** What the sales say of demand: NaN on unknown days, in periods and in pauses, and a likely demand on days out of stock. */
export function demandIn({ values, unknown = [], censored = [], periods = [] }: DailySales): number[] {
  const days = [...values];
  for (const day of unknown) days[day] = Number.NaN;
  for (const { first, days: count } of periods) days.fill(Number.NaN, first, first + count);
  const short = new Set(censored.filter((day) => !Number.isNaN(days[day]) && day < days.length));
  if (!days.includes(0)) return withDrawsAbove(days, [...short]);
  const plain = days.flatMap((value, day) => (Number.isNaN(value) || short.has(day) ? [] : { weekday: 0, value, day }));
  const kept = new Set(withoutPauses(plain));
  for (const each of plain) if (!kept.has(each)) days[each.day] = Number.NaN;
  return withDrawsAbove(days, [...short]);
}

/**
 * The days, with each of those listed drawn anew on condition that it is at least its value. The mean comes from the
 * weekday and the weeks around it. Drawing and refitting take turns, so that the estimates come to allow for what
 * was not sold: stochastic EM (Celeux and Diebolt, 1985). A draw, unlike a mean, keeps the variance.
 */
export function withDrawsAbove(floors: readonly number[], listed: readonly number[]): number[] {
  const days = [...floors];
  if (listed.length === 0) return days;
  const whole = floors.every((value) => Number.isNaN(value) || Number.isInteger(value));
  // Each day keeps its quantile from round to round, so that the rounds settle. Steps of the golden ratio spread a
  // weekday's quantiles evenly, where random ones would bias a weekday that is mostly out of stock.
  const turns = [0, 1, 2, 3, 4, 5, 6].map((weekday) => (weekday + 0.5) / 7);
  const chances = listed.map((day) => {
    turns[day % 7] = (turns[day % 7] + GOLDEN) % 1;
    return 1 - turns[day % 7];
  });
  for (let round = 0; round < ROUNDS; round++) {
    const { weekday, level } = baselineOf(days);
    const means = level.map((mean, day) => mean * weekday[day % 7]);
    const variance = varianceLaw(days, means, whole);
    listed.forEach((day, k) => {
      const [mean, spread] = [means[day], variance(means[day])];
      if (!(mean > 0 && spread > 0)) days[day] = Math.max(floors[day], mean || 0);
      else days[day] = quantileAbove(distributionWith(mean, spread, whole), floors[day], chances[k], whole);
    });
  }
  return days;
}

/** Large counts are as good as continuous, and a table of them would be slow. */
function distributionWith(mean: number, variance: number, whole: boolean): Distribution {
  return whole && mean < 30 ? counts(mean, variance) : gamma(mean, Math.sqrt(variance));
}

function quantileAbove(distribution: Distribution, floor: number, chance: number, whole: boolean): number {
  const from = whole ? floor - 0.5 : floor;
  const beyond = chance * (from < 0 ? 1 : distribution.tail(from));
  if (!(beyond > 1e-12)) return floor;
  const top = Math.max(floor, distribution.mean) + 12 * Math.sqrt(distribution.variance);
  const value = rootOf((level) => beyond - distribution.tail(level), floor, top);
  return whole ? Math.round(value) : value;
}

/** A count's variance grows with its mean, and any other with the square of it. */
function varianceLaw(days: readonly number[], means: readonly number[], whole: boolean): (mean: number) => number {
  const power = whole ? 1 : 2;
  let [squares, weight] = [0, 0];
  days.forEach((value, day) => {
    if (Number.isNaN(value) || !(means[day] > 0)) return;
    squares += (value - means[day]) ** 2 / means[day] ** power;
    weight++;
  });
  return (mean) => (squares / weight) * mean ** power;
}
