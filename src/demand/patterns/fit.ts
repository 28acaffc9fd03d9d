import { sum } from "../../model/amounts.ts";
import { calendarFrom, cyclic, DAYS_A_YEAR } from "../../model/calendar.ts";
import type { Smoothing } from "../../model/dynamics.ts";
import { knownFactor } from "../dynamics/factors.ts";
import { atOneLevel, LEAST_KNOWN, type PastItem, pastDays, smoothPast } from "../dynamics/past.ts";
import { type DemandFit, fitItem } from "../fit.ts";
import { weekdayFactors } from "../fit-days.ts";
import { fitHolidays, type HolidayFactors } from "./holidays.ts";
import { FITTED_SHARE, type RatesFit, RatesModel } from "./rates.ts";
import { type DailySales, demandIn, isMostlyTotals } from "./sales.ts";
import type { Weeks } from "./total.ts";
import { fitYear, type YearFit } from "./year.ts";

/** One item's sales. Its last day is day 0 of the run that is fitted for. */
export interface ItemSales extends DailySales {
  /** The user's own dated factors, by day of the run. */
  factors?: Readonly<Record<number, number>>;
  /** The share of days on which the user says that the site is present. */
  presence?: number;
}

/** What a history shows beyond each item's weekdays and distribution. */
export interface Patterns {
  items: { fit: DemandFit; trend: number; season: number[]; past: number[] }[];
  /** Here `day` is that of the run. */
  holidays: HolidayFactors[];
  smoothing: Smoothing | undefined;
  /** The deviation of the logarithm of the run's total demand about the fit's. Undefined where the history is too short to tell. */
  levelError: number | undefined;
  /** For each pattern that was kept, the share that it took off the squared error of forecasts of days not fitted. */
  gains: RatesFit["gains"] & { trend?: number; season?: number; holidays?: number };
}

/** A shorter history leaves too little to hold out. */
export const LEAST_DAYS = 56;
/** Rates are chosen on at most so many items, and days. */
const MOST_JUDGED = { items: 120, days: 1092 };
const DAY = 86_400_000;

function weekdaysOf(values: readonly number[], firstWeekday: number): readonly number[] {
  return weekdayFactors(values.flatMap((value, k) => (value >= 0 ? { weekday: (firstWeekday + k) % 7, value } : [])));
}

/** The days, the last being day 0, each over its factor. */
function over(values: readonly number[], factorOn: (day: number) => number): number[] {
  return values.map((value, k) => {
    const factor = factorOn(k + 1 - values.length);
    return factor < LEAST_KNOWN ? Number.NaN : value / factor;
  });
}

function weeksOf({ past, weekday, factors }: Omit<PastItem, "trend" | "season">, firstWeekday: number): Weeks {
  const count = Math.floor(past.length / 7);
  const weeks = { totals: new Array(count).fill(0), exposure: new Array(count).fill(0) };
  for (let k = past.length % 7, n = 0; k < past.length; k++, n++) {
    if (Number.isNaN(past[k])) continue;
    weeks.totals[Math.floor(n / 7)] += past[k];
    weeks.exposure[Math.floor(n / 7)] += weekday[(firstWeekday + k) % 7] * (factors[k + 1 - past.length] ?? 1);
  }
  return weeks;
}

/** Whole sales stay whole, each day passing on what rounding took from it. */
function asSales(values: readonly number[], like: readonly number[]): DailySales {
  const whole = like.every((value) => Number.isNaN(value) || Number.isInteger(value));
  let carried = 0;
  const rounded = (value: number): number => {
    const kept = Math.max(0, Math.round(value + carried));
    carried += value - kept;
    return kept;
  };
  return {
    values: values.map((value) => (value > 0 ? (whole ? rounded(value) : value) : 0)),
    unknown: [...values.keys()].filter((day) => Number.isNaN(values[day])),
  };
}

/**
 * Fits the sales of many items, from the ISO date `start`, for a run of `run` days that begins the day after them and needs holidays
 * for `ahead` days. Holidays come first, then level, trend and season, then the rates of smoothing, and last each
 * item's distribution, with all those taken out. Where none is kept, the fit is that of `fitItem` alone.
 */
export function fitPatterns(sales: readonly ItemSales[], start: string, ahead: number, run = DAYS_A_YEAR): Patterns {
  const { length } = sales[0].values;
  const first = Date.parse(start) / DAY;
  const calendar = calendarFrom(new Date((first + length) * DAY).toISOString().slice(0, 10));
  const firstWeekday = cyclic(calendar.weekday - length, 7);
  const pasts = sales.map(demandIn);
  const isLong = length >= LEAST_DAYS;
  const plain = sales.map(({ factors }, i) => (factors ? over(pasts[i], (day) => factors[day] ?? 1) : pasts[i]));
  const found = isLong ? fitHolidays(plain, first, length + ahead) : { days: [], gain: 0 };
  const holidays = found.days.map((each) => ({ ...each, day: each.day + 1 - length }));

  // Totals over several days say nothing of single days, but they do show the slow movements.
  const slow = sales.map((own, i) => {
    const factors = { ...own.factors };
    for (const { day, factors: all } of holidays) factors[day] = (factors[day] ?? 1) * all[i];
    const past = isMostlyTotals(own) ? demandIn({ values: own.values, unknown: own.unknown }) : pasts[i];
    return {
      factors,
      past,
      weekday: weekdaysOf(
        over(past, (day) => factors[day] ?? 1),
        firstWeekday,
      ),
    };
  });
  const weeks = slow.map((item) => weeksOf(item, firstWeekday));
  const year = isLong ? fitYear(weeks, calendar, run) : undefined;
  const years = sales.map((_, i): YearFit => year?.items[i] ?? { level: Number.NaN, trend: 0, season: [1] });
  const items = slow.map((item, i): PastItem => ({ ...item, ...years[i], past: pasts[i] }));
  const adjusted = (item: PastItem, values = item.past): number[] =>
    over(values, (day) => knownFactor(item, calendar, day));

  const isDaily = ({ past }: PastItem): boolean =>
    past.filter((value) => value >= 0).length >= LEAST_DAYS && past.some((value) => value > 0);
  const daily = items.filter(isDaily);
  const judged = daily.filter((_, i) => i % Math.ceil(daily.length / MOST_JUDGED.items) === 0);
  const skipped = Math.max(0, length - MOST_JUDGED.days);
  const earlier = (item: PastItem): number[] => adjusted(item).slice(0, skipped + FITTED_SHARE * (length - skipped));
  const rates =
    judged.length > 0
      ? new RatesModel(
          pastDays(judged, calendar).slice(skipped),
          judged.map((item) => weekdaysOf(earlier(item), firstWeekday)),
        ).fit()
      : undefined;
  const smoothing = rates && Object.keys(rates.gains).length > 0 ? rates.rates : undefined;
  const smoothed = smoothing && smoothPast(items, calendar, smoothing);

  const fitOf = (own: ItemSales, i: number): DemandFit => {
    const item = items[i];
    const isPlain = !item.trend && item.season.length === 1 && Object.keys(item.factors).length === 0;
    const fitted = (given: DailySales): DemandFit => fitItem(given, firstWeekday, own.presence);
    if (isMostlyTotals(own)) return fitted({ ...own, values: adjusted(item, own.values).map((value) => value || 0) });
    if (isPlain && !smoothed && !own.censored?.length) return fitted(own);
    const values = smoothed && isDaily(item) ? atOneLevel(smoothed, i, years[i].level) : adjusted(item);
    const pausedDays =
      item.past.filter(Number.isNaN).length -
      (own.unknown?.length ?? 0) -
      sum((own.periods ?? []).map(({ days }) => days));
    return { ...fitted(asSales(values, item.past)), pausedDays, ...(smoothed && { drifts: false }) };
  };
  return {
    items: sales.map((own, i) => ({
      fit: fitOf(own, i),
      trend: items[i].trend,
      season: years[i].season,
      past: pasts[i],
    })),
    holidays,
    smoothing,
    levelError: year?.error,
    gains: { ...year?.gains, ...(holidays.length > 0 && { holidays: found.gain }), ...rates?.gains },
  };
}
