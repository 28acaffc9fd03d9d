// Brings a scenario's dates and forecasts up to the morning that is planned.

import { Forecaster } from "../../demand/dynamics/forecaster.ts";
import { forecastable } from "../../demand/dynamics/plain.ts";
import type { Planning } from "../../engine/planner.ts";
import { calendarFrom, cyclic, weekdayOf } from "../../model/calendar.ts";
import type { Smoothing } from "../../model/dynamics.ts";
import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Scenario } from "../../model/scenario.ts";
import { dateAfter, dayOf } from "../../scenario/dynamics/dates.ts";
import { demandBefore, matchItems } from "../../scenario/dynamics/read.ts";
import { someOf } from "../../scenario/table/cells.ts";
import type { History } from "../../scenario/table/index.ts";

/** For a scenario without rates of its own: middling ones, which follow a lasting change in two weeks or so. */
const USUAL_RATES: Smoothing = { level: 0.02, spell: 0.12, persistence: 0.9, shared: 0, weekday: 0 };
/** After so many days without news, a forecast is worth a note. */
const STALE_DAYS = 7;

/** The morning that is planned: its day in the run, and its date if that is known. */
export interface Morning {
  day: number;
  date: string | undefined;
}

/** The date of a morning that was given none: the first from its day of the run that has its weekday. */
export function impliedDate({ calendar }: Scenario, start: string | undefined, day: number): string | undefined {
  if (start === undefined) return undefined;
  return dateAfter(start, day - 1 + cyclic(weekdayOf(calendar, day) - weekdayOf(calendarFrom(start), day), 7));
}

function moved<Value>(byDay: Readonly<Record<number, Value>>, days: number): Record<number, Value> {
  return Object.fromEntries(Object.entries(byDay).map(([day, value]) => [Number(day) + days, value]));
}

/** Each item's demand on the `count` days before the date; NaN where the sales do not say. */
function recentDemand(scenario: Scenario, sales: History, date: string, count: number, notes: string[]): number[][] {
  const series = matchItems(scenario, sales.series);
  if (!series.some(Boolean)) {
    const sites = someOf([...new Set(sales.series.map(({ site }) => site))], 3);
    throw new InputError(
      `None of the sites of --history (${sites}) is in the scenario. Use the same ids and products in both.`,
    );
  }
  const lacking = scenario.items.filter(({ ordering }, i) => !ordering && !series[i]).map(({ id }) => id);
  if (lacking.length > 0)
    notes.push(`There are no recent sales of ${someOf(lacking)}, so their forecasts are the usual ones.`);
  const before = dayOf(date, sales.start) - 1;
  if (before < sales.days) notes.push(`Sales from ${date} on are left out, since they are not known that morning.`);
  return series.map((own) => {
    const days = own ? demandBefore(own, before) : [];
    return Array.from({ length: count }, (_, k) => days[days.length - count + k] ?? Number.NaN);
  });
}

/**
 * The scenario, whose calendar is the morning's already, with its dated days moved alike and the recent sales in its
 * forecasts. `start` is the date of the scenario's own day 1.
 */
export function upToDate(
  scenario: Scenario,
  start: string | undefined,
  { day, date }: Morning,
  sales: History | undefined,
): { scenario: Scenario; notes: string[] } {
  const notes: string[] = [];
  if (date === undefined || !(scenario.dynamics || sales)) return { scenario, notes };
  const { dynamics } = forecastable(scenario);
  const since = dayOf(date, start ?? date) - 1;
  if (Math.abs(since) > LIMITS.days)
    throw new InputError(`--date is ${date}, and the scenario starts on ${start}. Check the year.`);
  // The days of the scenario's own past are in its forecasts already.
  const hasPast = dynamics.items.some(({ past }) => past.length > 0);
  const count = Math.max(0, hasPast ? since : sales ? dayOf(date, sales.start) - 1 : 0);
  const recent = sales && recentDemand(scenario, sales, date, count, notes);
  const stale = sales
    ? Math.min(hasPast ? since : Infinity, dayOf(date, sales.start) - 1 - sales.days)
    : hasPast
      ? since
      : 0;
  if (stale > STALE_DAYS)
    notes.push(`The forecasts have seen no sales for ${stale} days. Give the latest with --history.`);
  if (sales && !dynamics.smoothing)
    notes.push("The scenario has no demand.smoothing, so the forecasts follow the recent sales at middling rates.");
  const origin = day - 1 - since;
  const items = dynamics.items.map((own, i) => ({
    ...own,
    factors: moved(own.factors, origin),
    given: moved(own.given, origin),
    origin,
    recent: { until: day - 1, demand: recent?.[i] ?? new Array(count).fill(Number.NaN) },
  }));
  const smoothing = dynamics.smoothing ?? (sales && USUAL_RATES);
  return { scenario: { ...scenario, dynamics: { ...dynamics, items, smoothing } }, notes };
}

/** The planning, with a decider that is given the morning's forecast if the scenario has one. */
export function withForecast(planning: Planning, day: number): Planning {
  const { scenario, decider } = planning;
  if (!scenario.dynamics) return planning;
  const forecaster = new Forecaster(scenario);
  forecaster.forecastFrom(day);
  return { ...planning, decider: { decide: (state) => decider.decide({ ...state, forecast: forecaster.forecast }) } };
}
