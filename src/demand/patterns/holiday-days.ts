import { average } from "../../model/amounts.ts";
import { type Baseline, baselineOf } from "./baseline.ts";
import { everyDate, PUBLIC_HOLIDAYS, type YearlyDay, yearOf } from "./holiday-dates.ts";

/** A holiday, or a day near one. `day` counts from the history's first, and may lie after its last. */
export interface HolidayDay {
  day: number;
  holiday: string;
  /** Days after the holiday. */
  offset: number;
}

/** The days around a holiday that are looked at. */
const OFFSETS = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, -6, -7];
/** The standard errors by which a day must stand out: a listed holiday, any other date, a day near either, and a holiday that is the only one. */
const LEAST_SCORE = { listed: 3.5, unlisted: 5, near: 2.5, alone: 6 };

/** How far each day lay from the baselines: all items' total, and the items one by one, in standard deviations. */
function scoresOf(demand: readonly (readonly number[])[], baselines: Baseline[], special: Set<number>): number[][] {
  const ratios = demand[0].map((_, day) => {
    let [net, gross, usual] = [0, 0, 0];
    baselines.forEach(({ weekday, level }, i) => {
      const error = demand[i][day] - weekday[day % 7] * level[day];
      if (Number.isNaN(error)) return;
      net += error;
      gross += Math.abs(error);
      usual += level[day];
    });
    return [net / usual, gross / usual];
  });
  return [0, 1].map((kind) => {
    const ordinary = ratios.flatMap((ratio, day) => (special.has(day) || Number.isNaN(ratio[kind]) ? [] : ratio[kind]));
    const mean = average(ordinary);
    const gaps = ordinary.map((ratio) => Math.abs(ratio - mean)).sort((a, b) => a - b);
    // Where ordinary days have peaks of their own, the 99th percentile is further out than a normal one, at 2.58.
    const sd = Math.max(
      0.005,
      Math.sqrt(average(gaps.map((gap) => gap ** 2))),
      gaps[Math.floor(0.99 * (gaps.length - 1))] / 2.58,
    );
    // Items that lie unusually near their baselines are no sign of a holiday.
    return ratios.map((ratio) => (kind === 0 ? ratio[kind] - mean : Math.max(0, ratio[kind] - mean)) / sd);
  });
}

/** The holidays that show in the sales, with the days around them that do, up to day `end`. `first` is the date of day 0. */
export function findHolidayDays(
  demand: readonly (readonly number[])[],
  first: number,
  end: number,
): { days: HolidayDay[]; baselines: Baseline[] } {
  const { length } = demand[0];
  const daysOf = ({ dateIn }: YearlyDay, until: number): number[] =>
    Array.from(
      { length: yearOf(first + until) - yearOf(first) + 1 },
      (_, k) => dateIn(yearOf(first) + k) - first,
    ).filter((day) => day >= 0 && day < until);
  const listed = PUBLIC_HOLIDAYS.flatMap((holiday) => daysOf(holiday, length));
  const special = new Set(listed.flatMap((day) => [day - 1, day]));
  const without = (days: Set<number>): Baseline[] =>
    demand.map((values) => baselineOf(values.map((value, day) => (days.has(day) ? Number.NaN : value))));
  const scores = scoresOf(demand, without(special), special);
  /** Every year must play its part, so that one freak day makes no holiday of its date. */
  const standsOut = (days: number[], least: number, times = 1): boolean =>
    scores.some((all) => {
      const own = days.map((day) => all[day]).filter((score) => Number.isFinite(score));
      const mean = average(own);
      const agreeing = own.filter((score) => score / mean > 0.25).length;
      return own.length >= times && Math.abs(mean) * Math.sqrt(own.length) > least && agreeing > 0.6 * own.length;
    });
  const found: YearlyDay[] = [];
  const taken = new Set<number>();
  const consider = (holiday: YearlyDay, least: number, times: number, near: number): void => {
    const isFree = (day: number): boolean => [-near, 0, near].every((offset) => !taken.has(day + offset));
    const own = daysOf(holiday, length);
    if (!standsOut(own.filter(isFree), least, times)) return;
    found.push(holiday);
    for (const day of own) taken.add(day);
  };
  // Of two listed days side by side the earlier in the list is tried first, and the other need be no holiday.
  for (const [k, holiday] of PUBLIC_HOLIDAYS.entries()) consider(holiday, LEAST_SCORE.listed, 1, k < 10 ? 0 : 1);
  for (const holiday of everyDate()) consider(holiday, LEAST_SCORE.unlisted, 2, 1);
  if (found.length === 1 && !standsOut(daysOf(found[0], length), LEAST_SCORE.alone)) found.pop();
  const byDay = new Map<number, HolidayDay>();
  for (const offset of OFFSETS) {
    for (const holiday of found) {
      const days = daysOf(holiday, end)
        .map((day) => day + offset)
        .filter((day) => day >= 0 && !byDay.has(day));
      if (Math.abs(offset) > 1 && !standsOut(days, LEAST_SCORE.near)) continue;
      for (const day of days) byDay.set(day, { day, holiday: holiday.name, offset });
    }
  }
  return { days: [...byDay.values()].sort((a, b) => a.day - b.day), baselines: without(new Set(byDay.keys())) };
}
