import { average } from "../../model/amounts.ts";
import type { Demand } from "../../model/demand.ts";
import type { Dynamics, Smoothing } from "../../model/dynamics.ts";
import { oncePer } from "../../model/memo.ts";
import type { Scenario } from "../../model/scenario.ts";
import { distributionOf, isCounted } from "../demand.ts";
import { reversionOf } from "./drift.ts";
import { atOneLevel, type PastItem, pastDays, type SmoothedPast, smoothPast } from "./past.ts";
import { type Estimates, Smoother } from "./smoother.ts";

/** The errors of the last three years stand for those to come, if there are four weeks of them. */
const ERROR_DAYS = { least: 28, most: 1092 };
/** From this many days on, a weekday draws on its own errors alone. */
const BY_WEEKDAY = 140;
/** Errors on days with a lower dated factor, such as holidays, are too large for their scale to stand for other days. */
const LEAST_DATED = 0.5;
/** A fitted deviation lies this near to that of its history. Further off, the user has changed it. */
const FITTED_SPREAD = 0.1;

/** Past errors to draw from, on one weekday or on all. */
export interface ErrorPool {
  /** For each day and item; NaN where the item has none. Each item's average 0. */
  days: Float32Array[];
  /** For each item, the days on which it has one. Empty for an item whose past is too short. */
  known: Uint16Array[];
}

/** All that the past gives to a run of a scenario with smoothing. */
export interface Start {
  estimates: Estimates;
  /** For each weekday. */
  pools: ErrorPool[];
  /** For each item: whether its past is in whole units. */
  whole: boolean[];
  /** The pull of levels, in a day, and of weekday factors, in a week, towards their start. */
  reversion: { level: number; weekday: number };
  /** The share of an item's error variance that is common to all items. */
  sharedVariance: number;
  /** For an item without a past: the deviation of a day's error, as a share of that of its demand. Spells make up the rest. */
  surprise: number;
}

export function pastItemsOf({ items, dynamics }: Scenario): PastItem[] {
  return items.map(({ demand: { weekday, season } }, i) => ({ ...(dynamics as Dynamics).items[i], weekday, season }));
}

/** The scenario gives the levels and weekday factors of day 1, and its past the spells and the errors. */
export const startOf = oncePer((scenario: Scenario): Start => {
  const { items, calendar } = scenario;
  const own = pastItemsOf(scenario);
  const rates = scenario.dynamics?.smoothing as Smoothing;
  const past = smoothPast(own, calendar, rates);
  const first = Math.max(0, past.days.length - ERROR_DAYS.most);
  const stretches = items.map(({ demand }, i) => stretchOf(demand, past, i, first));
  const errors = past.errors
    .map((day, k) =>
      day.map((error, i) => ((own[i].factors[past.days[k].day] ?? 1) < LEAST_DATED ? Number.NaN : error)),
    )
    .slice(first);
  const isUsable = items.map((_, i) => errors.filter((day) => !Number.isNaN(day[i])).length >= ERROR_DAYS.least);
  const poolOf = (days: Float32Array[]): ErrorPool => centred(days, isUsable, stretches);
  const pools: ErrorPool[] =
    errors.length < BY_WEEKDAY
      ? new Array(7).fill(poolOf(errors))
      : Array.from({ length: 7 }, (_, day) => poolOf(errors.filter((_, k) => past.days[first + k].weekday === day)));
  const each = (value: (demand: Demand, item: number) => number): Float64Array =>
    Float64Array.from(items, ({ demand }, i) => value(demand, i));
  const { end } = past;
  const { spell, persistence } = rates;
  const surprise = 1 / Math.sqrt(1 + (spell * persistence) ** 2 / (1 - persistence ** 2));
  const estimates: Estimates = {
    level: each(({ mean }) => mean),
    spell: each(({ mean }, i) => (mean * end.spell[i]) / end.level[i] || 0),
    weekday: Float64Array.from(items.flatMap(({ demand }) => demand.weekday)),
    variance: each(({ mean, sd }, i) =>
      isUsable[i] ? end.variance[i] * stretches[i] ** 2 : ((surprise * sd) / mean) ** 2 || 0,
    ),
    idle: each((demand, i) => (isUsable[i] ? end.idle[i] : 1 - distributionOf(demand).tail(0))),
  };
  const whole = own.map(({ past: days }) => days.every((value) => Number.isNaN(value) || Number.isInteger(value)));
  return {
    estimates: afterRecent(scenario, estimates),
    pools,
    whole,
    reversion: reversionIn(past, items.length),
    sharedVariance: sharedShare(errors),
    surprise,
  };
});

/** The estimates once they have followed the recent days of a plan, if there are any. */
function afterRecent(scenario: Scenario, estimates: Estimates): Estimates {
  const { items, smoothing, learns } = scenario.dynamics as Dynamics;
  if (!items[0].recent || !learns) return estimates;
  const recent = pastItemsOf(scenario).map((item, i) => ({ ...item, past: items[i].recent?.demand ?? [] }));
  const smoother = new Smoother(smoothing as Smoothing, estimates);
  for (const { demand, weekday, known } of pastDays(recent, scenario.calendar, items[0].recent.until))
    smoother.observe(demand, weekday, known);
  return smoother;
}

/** What the item's errors are multiplied by, so that a changed `demand_sd` or `variability` changes its demand. */
function stretchOf(demand: Demand, past: SmoothedPast, item: number, first: number): number {
  let [observed, stated] = [0, 0];
  atOneLevel(past, item, demand.mean).forEach((value, k) => {
    if (k < first || Number.isNaN(value)) return;
    const factor = demand.weekday[past.days[k].weekday];
    if (factor === 0) return;
    // An empirical distribution is of the values over their factors, so its deviation weighs all weekdays alike.
    const weight = demand.distribution === "empirical" ? factor ** -2 : 1;
    observed += weight * (value - factor * demand.mean) ** 2;
    stated += weight * demand.sd ** 2 * (isCounted(demand) ? factor : factor ** 2);
  });
  const stretch = Math.sqrt(stated / observed);
  return Number.isFinite(stretch) && Math.abs(stretch - 1) > FITTED_SPREAD ? stretch : 1;
}

/** Errors are centred by a factor, which keeps a day without a sale at -1. */
function centred(errors: Float32Array[], isUsable: boolean[], stretches: number[]): ErrorPool {
  const days = errors.map((day) => day.slice());
  const known = isUsable.map((usable, i) => {
    const own = usable ? [...days.keys()].filter((k) => !Number.isNaN(days[k][i])) : [];
    const values = own.map((k) => 1 + stretches[i] * days[k][i]).map((v) => (stretches[i] > 1 ? Math.max(0, v) : v));
    const mean = average(values);
    for (const [j, k] of own.entries()) days[k][i] = mean > 0 ? values[j] / mean - 1 : 0;
    return Uint16Array.from(own);
  });
  return { days, known };
}

/** Enough paths to know their mean variance ratio. */
const MOST_PATHS = 200;

function reversionIn({ days, levels, factors }: SmoothedPast, count: number): Start["reversion"] {
  const some = [...Array(count).keys()].filter((item) => item % Math.ceil(count / MOST_PATHS) === 0);
  const path = (table: Float32Array[], item: number): number[] =>
    days.map(({ demand }, k) => (demand[item] >= 0 ? table[k][item] : Number.NaN));
  const weeks = Math.floor(days.length / 7);
  const weekly = (daily: number[]): number[][] =>
    Array.from({ length: 7 }, (_, day) => Array.from({ length: weeks }, (_, week) => daily[7 * week + day]));
  return {
    level: reversionOf(some.map((item) => path(levels, item))),
    weekday: reversionOf(some.flatMap((item) => weekly(path(factors, item)))),
  };
}

function sharedShare(errors: Float32Array[]): number {
  let [common, all] = [0, 0];
  for (const day of errors) {
    const known = day.filter((error) => !Number.isNaN(error));
    if (known.length === 0) continue;
    common += average(known) ** 2;
    all += average(known.map((error) => error * error));
  }
  return common / all || 0;
}
