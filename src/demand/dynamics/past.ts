import { type Calendar, weekdayOf } from "../../model/calendar.ts";
import type { Smoothing } from "../../model/dynamics.ts";
import { type KnownPattern, knownFactor } from "./factors.ts";
import { type Estimates, Smoother } from "./smoother.ts";

/** One item's days up to day 0, with the patterns that are known to be in them. */
export interface PastItem extends KnownPattern {
  past: readonly number[];
  weekday: readonly number[];
}

/** The past of many items, a day at a time, the earliest first. */
export interface PastDay {
  day: number;
  weekday: number;
  demand: Float64Array;
  known: Float64Array;
}

/** `last` is the day with which each `past` ends. */
export function pastDays(items: readonly PastItem[], calendar: Calendar, last = items[0]?.origin ?? 0): PastDay[] {
  const length = items.reduce((most, { past }) => Math.max(most, past.length), 0);
  const isPlain = items.map(
    ({ trend, season, factors }) => !trend && season.length === 1 && Object.keys(factors).length === 0,
  );
  return Array.from({ length }, (_, k) => {
    const day = last + k + 1 - length;
    const [demand, known] = [new Float64Array(items.length), new Float64Array(items.length)];
    items.forEach((item, i) => {
      demand[i] = item.past[item.past.length + day - last - 1] ?? Number.NaN;
      known[i] = isPlain[i] ? item.season[0] : knownFactor(item, calendar, day);
    });
    return { day, weekday: weekdayOf(calendar, day), demand, known };
  });
}

/** Each item's mean over these days, at the given weekday factors, with no spell. */
export function meanEstimates(items: readonly Pick<PastItem, "weekday">[], days: readonly PastDay[]): Estimates {
  const [level, spell, variance, idle] = Array.from({ length: 4 }, () => new Float64Array(items.length));
  items.forEach(({ weekday: factors }, i) => {
    let [total, weight, open, zeros] = [0, 0, 0, 0];
    for (const { weekday, demand, known } of days) {
      if (!(demand[i] >= 0 && known[i] * factors[weekday] > 0)) continue;
      total += demand[i];
      weight += known[i] * factors[weekday];
      open++;
      if (demand[i] === 0) zeros++;
    }
    level[i] = total / weight || 0;
    idle[i] = zeros / open || 0;
  });
  return { level, spell, variance, idle, weekday: Float64Array.from(items.flatMap(({ weekday }) => weekday)) };
}

/** A smoother that stands at the first of the days, having come to it from the last: Box and Jenkins's backcasting. */
export function backcast(rates: Smoothing, start: Estimates, days: readonly PastDay[]): Smoother {
  const smoother = new Smoother(rates, start);
  for (let k = days.length - 1; k >= 0; k--) smoother.observe(days[k].demand, days[k].weekday, days[k].known);
  smoother.spell.fill(0);
  return smoother;
}

/** What smoothing made of the past. */
export interface SmoothedPast {
  days: PastDay[];
  /** For each day and item: the error over its scale, or NaN. */
  errors: Float32Array[];
  /** For each day and item: the level, and the factor of that day's weekday, as they stood in the morning. */
  levels: Float32Array[];
  factors: Float32Array[];
  /** On the morning of day 1. */
  end: Estimates;
}

export function smoothPast(items: readonly PastItem[], calendar: Calendar, rates: Smoothing): SmoothedPast {
  const days = pastDays(items, calendar);
  const smoother = backcast(rates, meanEstimates(items, days), days);
  const smoothed: SmoothedPast = { days, errors: [], levels: [], factors: [], end: smoother };
  for (const { demand, weekday, known } of days) {
    smoothed.levels.push(Float32Array.from(smoother.level));
    smoothed.factors.push(new Float32Array(items.length).map((_, i) => smoother.weekday[7 * i + weekday]));
    smoother.observe(demand, weekday, known);
    smoothed.errors.push(Float32Array.from(smoother.errors));
  }
  return smoothed;
}

/** A day with a lower known factor says nothing of the usual demand. */
export const LEAST_KNOWN = 0.2;
/** A weekday whose factor has changed by more than this was a different day, and says nothing of today's. */
const MOST_CHANGE = 3;

/**
 * An item's days as they would have been at one level, with the latest weekday factors and with no season, trend or
 * dated factor: what a policy that reads no forecast has to plan for. Spells stay in. NaN is a day that tells nothing.
 */
export function atOneLevel({ days, levels, factors, end }: SmoothedPast, item: number, level: number): number[] {
  let [total, weight] = [0, 0];
  const values = days.map(({ demand, known, weekday }, k) => {
    const latest = end.weekday[7 * item + weekday];
    const change = latest === factors[k][item] ? 1 : latest / factors[k][item];
    const value = (demand[item] * change) / (known[item] * levels[k][item]);
    if (known[item] < LEAST_KNOWN || !(value < Infinity) || Math.abs(Math.log(change)) > Math.log(MOST_CHANGE))
      return Number.NaN;
    total += value;
    weight += latest;
    return value;
  });
  return values.map((value) => (total > 0 ? (value * level * weight) / total : value));
}
