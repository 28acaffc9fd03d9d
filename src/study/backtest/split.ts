import { fitPatterns, type ItemSales } from "../../demand/patterns/fit.ts";
import { withDrawsAbove } from "../../demand/patterns/sales.ts";
import { sum } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import { dateAfter, dayOf } from "../../scenario/dynamics/dates.ts";
import { fittedKeys, type KeptPattern, keptPatterns } from "../../scenario/dynamics/fitted.ts";
import { matchItems, pastRows, salesBefore } from "../../scenario/dynamics/read.ts";
import { withFit } from "../../scenario/init/demand.ts";
import type { ReadScenario, ScenarioSpec } from "../../scenario/read.ts";
import type { SiteRow } from "../../scenario/schema.ts";
import { someOf } from "../../scenario/table/cells.ts";
import type { Series } from "../../scenario/table/index.ts";
import { assumedAgain } from "./assumed.ts";

/** Sales from a date on. */
export interface Sales {
  start: string;
  days: number;
  series: Series[];
}

/** The days that must lie before the split, and after it. */
const LEAST_DAYS = { fitted: 28, replayed: 7 };

/** How many of the history's days come before the split: by default half. */
export function daysBefore({ start, days }: Sales, from: string | undefined): number {
  const [least, most] = [LEAST_DAYS.fitted, days - LEAST_DAYS.replayed];
  if (most < least) {
    throw new InputError(
      `The history has ${days} days, and a backtest needs ${least} to fit and ${LEAST_DAYS.replayed} to replay. Give a longer one.`,
    );
  }
  if (from === undefined) return Math.max(least, Math.floor(days / 2));
  const before = dayOf(from, start) - 1;
  if (!Number.isInteger(before) || dateAfter(start, before) !== from)
    throw new InputError(`--from is "${from}". Give a date as ${dateAfter(start, days >> 1)}.`);
  if (before >= least && before <= most) return before;
  throw new InputError(
    `--from is ${from}, and the history runs from ${start} to ${dateAfter(start, days - 1)}. Give a date from ${dateAfter(start, least)} to ${dateAfter(start, most)}, which leaves days both to fit and to replay.`,
  );
}

/** The scenario as it would have been written on the morning of the split. */
export interface Refit {
  spec: ScenarioSpec;
  patterns: KeptPattern[];
}

/**
 * Replaces all that the scenario says of demand by a fit to `earlier`, each item's sales before the split, and keeps the
 * user's own dated factors and forecast. It is given no later day, so none can reach the fit.
 */
export function refit({ scenario, resolved }: ReadScenario, earlier: ItemSales[], first: string, days: number): Refit {
  const start = dateAfter(first, earlier[0].values.length);
  const rows = resolved.sites as SiteRow[];
  const patterns = fitPatterns(earlier, first, days, days);
  const keys = fittedKeys(patterns, rows, start);
  const { factors, forecast, forecast_error, learn } = resolved.demand ?? {};
  const past =
    patterns.smoothing &&
    pastRows(
      scenario,
      patterns.items.map((item) => item.past),
    );
  const demand = { ...keys.demand, factors, forecast, forecast_error, learn, past };
  const sites = rows.map((row, i) => ({
    ...withFit({ ...row, presence: undefined }, patterns.items[i].fit),
    ...keys.sites[i],
  }));
  return {
    spec: assumedAgain({ ...resolved, start, days, demand, sites }, rows, scenario),
    patterns: keptPatterns(patterns),
  };
}

/** A history cut in two, by the scenario's items. */
export interface Split {
  earlier: ItemSales[];
  /** The demand to replay, and whether each day's is what was really wanted. */
  actual: number[][];
  isKnown: boolean[][];
  notes: string[];
}

/** The user's own dated factors, by days that count from the split. `shift` is the split's day in the scenario, less 1. */
function factorsOf({ scenario }: ReadScenario, item: number, shift: number): Record<number, number> {
  const factors = Object.entries(scenario.dynamics?.items[item].factors ?? {});
  return Object.fromEntries(factors.map(([day, factor]) => [Number(day) - shift, factor]));
}

/** `read` must have no `demand.holidays`, which were fitted to the whole history. */
export function split(read: ReadScenario, history: Sales, before: number, days: number): Split {
  const { scenario, resolved } = read;
  const series = matchItems(scenario, history.series);
  if (!series.some(Boolean)) {
    const sites = someOf([...new Set(history.series.map(({ site }) => site))], 3);
    throw new InputError(
      `None of the history's sites (${sites}) is in the scenario. Use the same ids and products in both.`,
    );
  }
  const shift = resolved.start ? dayOf(dateAfter(history.start, before), resolved.start) - 1 : 0;
  const earlier = series.map((own, i) => ({
    ...(own ? salesBefore(own, before) : { values: new Array(before).fill(0) }),
    factors: factorsOf(read, i, shift),
  }));
  const isNew = earlier.map(({ values }) => !values.some((value) => value > 0));
  if (isNew.every(Boolean)) throw new InputError("Nothing was sold before the split. Give a later --from.");
  const later = series.map((own) =>
    (own ? withDrawsAbove(own.values, own.censored?.filter((day) => day >= before) ?? []) : []).slice(
      before,
      before + days,
    ),
  );
  const actual = later.map((values, i) => (isNew[i] ? new Array(days).fill(0) : values));
  const isKnown = series.map((own, i) => {
    const known = new Array<boolean>(history.days).fill(!isNew[i]);
    for (const day of [...(own?.unknown ?? []), ...(own?.censored ?? [])]) known[day] = false;
    for (const period of own?.periods ?? []) known.fill(false, period.first, period.first + period.days);
    return known.slice(before, before + days);
  });
  const idsOf = (has: (item: number) => boolean): string[] => scenario.items.flatMap(({ id }, i) => (has(i) ? id : []));
  const [absent, opened] = [idsOf((i) => !series[i]), idsOf((i) => isNew[i] && sum(later[i]) > 0)];
  const share = 1 - sum(actual.map(sum)) / sum(later.map(sum));
  const censored = sum(
    series.map((own) => own?.censored?.filter((day) => day >= before && day < before + days).length ?? 0),
  );
  const notes = [
    absent.length > 0 && `The history has no sales of ${someOf(absent)}, so they sell nothing in the backtest.`,
    opened.length > 0 &&
      `${someOf(opened)} sold nothing before the split, so no fit could promise anything for them. Their later sales, ${(100 * share).toFixed(1)}% of all, are left out of the replay.`,
    censored > 0 &&
      `On ${censored} days out of stock, the replay's demand is an estimate of what would have been sold.`,
  ];
  return { earlier, actual, isKnown, notes: notes.filter((note) => note !== false) };
}
