// Daily demand from totals over several days, as when a machine or a tank is read at each visit.
import { average, sum } from "../model/amounts.ts";
import type { Demand } from "../model/demand.ts";
import { distributionOf, EVEN_WEEK, isCounted, makeDemand } from "./demand.ts";
import { MOST_COUNTED } from "./fit-candidates.ts";
import { CHI_SQUARED } from "./fit-days.ts";

/** Days in a row of which only the total sales are known. */
export interface Period {
  /** From 0. */
  first: number;
  days: number;
}

/** One item's past sales, a value a calendar day. */
export interface PastSales {
  values: readonly number[];
  /** The days, from 0, whose values are to be passed over. */
  unknown?: readonly number[];
  /** In order. Within each, only the sum of the values counts. */
  periods?: readonly Period[];
}

/** What was sold over a period, and how many of each weekday it has. */
interface Total {
  value: number;
  days: number;
  weekdays: number[];
}

/** Before the sales are seen, a weekday's factor is expected to lie about this far from 1. */
const PRIOR_SD = 0.5;
const LEAST_FOR_WEEKDAYS = 14;

/** Every known day or period, in order. */
function totalsOf({ values, unknown, periods = [] }: PastSales, firstWeekday: number): Total[] {
  const lengths = new Map(periods.map(({ first, days }) => [first, days]));
  const passedOver = new Set(unknown);
  const totals: Total[] = [];
  for (let first = 0; first < values.length; first += lengths.get(first) ?? 1) {
    const total = { value: 0, days: lengths.get(first) ?? 1, weekdays: [0, 0, 0, 0, 0, 0, 0] };
    for (let day = first; day < first + total.days; day++) {
      total.value += passedOver.has(day) ? Number.NaN : values[day];
      total.weekdays[(firstWeekday + day) % 7]++;
    }
    if (!Number.isNaN(total.value)) totals.push(total);
  }
  return totals;
}

function dot(first: readonly number[], second: readonly number[]): number {
  return first.reduce((total, value, k) => total + value * second[k], 0);
}

/** A total's variance grows with its days, so each squared error is divided by them. */
function squaredError(totals: Total[], means: readonly number[]): number {
  return sum(totals.map(({ value, days, weekdays }) => (value - dot(weekdays, means)) ** 2 / days));
}

/** Non-negative weighted least squares by coordinate descent, with a ridge that pulls each weekday to `mean`. */
function regress(totals: Total[], mean: number, ridge: number): number[] {
  const products = EVEN_WEEK.map((_, j) =>
    EVEN_WEEK.map((_, k) => sum(totals.map(({ weekdays, days }) => (weekdays[j] * weekdays[k]) / days))),
  );
  const targets = EVEN_WEEK.map((_, k) => sum(totals.map(({ value, weekdays, days }) => (weekdays[k] * value) / days)));
  const means = EVEN_WEEK.map(() => mean);
  for (let sweep = 0, moved = Infinity; sweep < 2000 && moved > 1e-7 * mean; sweep++) {
    moved = 0;
    for (let k = 0; k < 7; k++) {
      const slope = targets[k] - dot(products[k], means) + ridge * (mean - means[k]);
      const step = Math.max(-means[k], slope / (products[k][k] + ridge));
      means[k] += step;
      moved += Math.abs(step);
    }
  }
  return means;
}

/** Each weekday's mean. They differ only if a likelihood ratio tells them apart at the 1% level. */
function meansOf(totals: Total[]): number[] {
  const sold = sum(totals.map(({ value }) => value));
  const mean = sold / Math.max(1, sum(totals.map(({ days }) => days)));
  const even = EVEN_WEEK.map(() => mean);
  const evenError = squaredError(totals, even);
  if (totals.length < LEAST_FOR_WEEKDAYS || evenError <= 1e-12 * mean ** 2) return even;
  const error = squaredError(totals, regress(totals, mean, 1e-3));
  if ((totals.length - 5) * Math.log(evenError / error) <= CHI_SQUARED[5]) return even;
  const means = regress(totals, mean, 1e-3 + error / (totals.length - 7) / (PRIOR_SD * mean) ** 2);
  const expected = sum(totals.map(({ weekdays }) => dot(weekdays, means)));
  return means.map((each) => (each * sold) / expected);
}

/** The mean sales of the first day's weekday and of the six that follow. */
export function weekdayMeans(sales: PastSales): number[] {
  return meansOf(totalsOf(sales, 0));
}

/** A total's variance in multiples of an average day's. A count's grows with the factor, and any other with its square. */
function weightOf({ weekdays }: Total, factors: readonly number[], counted: boolean): number {
  return dot(weekdays, counted ? factors : factors.map((factor) => factor ** 2));
}

/** Totals say little of a single day's shape, so the family follows from the variance alone. */
function demandOf(totals: Total[], isWhole: boolean): Demand {
  const means = meansOf(totals);
  const mean = average(means);
  const isEven = means.every((each) => each === means[0]);
  const weekday = isEven ? EVEN_WEEK : means.map((each) => each / mean);
  const freedom = totals.length - (isEven ? 1 : 7);
  const variance = (counted: boolean): number => {
    const errors = totals.map(
      (total) => (total.value - dot(total.weekdays, means)) ** 2 / Math.max(0.1, weightOf(total, weekday, counted)),
    );
    return sum(errors) / freedom;
  };
  const mayCount = isWhole && mean <= MOST_COUNTED;
  // The index of dispersion of a Poisson count is 1, with a standard error of the root of 2 over the degrees of freedom.
  const excess = freedom < 1 ? 0 : (variance(true) / mean - 1) / Math.sqrt(2 / freedom);
  if (mayCount && Math.abs(excess) <= 2) return makeDemand({ distribution: "poisson", mean, weekday });
  if (mayCount && excess > 0)
    return makeDemand({ distribution: "negative-binomial", mean, sd: Math.sqrt(variance(true)), weekday });
  const sd = freedom < 1 ? 0 : Math.sqrt(variance(false));
  return makeDemand({ distribution: sd > 1e-6 * mean ? "gamma" : "constant", mean, sd, weekday });
}

/** The Kolmogorov–Smirnov distance between the totals' fitted quantiles and the uniform that they should follow. */
function gapOf(totals: Total[], demand: Demand): number {
  if (demand.sd === 0) return 0;
  const counted = isCounted(demand);
  const steps = totals.map((total) => {
    const mean = demand.mean * dot(total.weekdays, demand.weekday);
    const sd = demand.sd * Math.sqrt(weightOf(total, demand.weekday, counted));
    const { tail } = distributionOf(makeDemand({ distribution: demand.distribution, mean, sd }));
    return [total.value - (counted ? 0.5 : 0), total.value].map((level) => 1 - tail(level));
  });
  // A count's quantile is spread evenly over its step.
  const shareBelow = (level: number): number =>
    average(steps.map(([low, high]) => (level >= high ? 1 : level <= low ? 0 : (level - low) / (high - low))));
  return Math.max(...Array.from({ length: 49 }, (_, k) => Math.abs(shareBelow((k + 1) / 50) - (k + 1) / 50)));
}

/** Fits daily demand to totals. `correlation` is that of neighbouring totals' errors. */
export function fitPeriods(
  sales: PastSales,
  firstWeekday: number,
): { demand: Demand; days: number; totals: number; gap: number; correlation: number } {
  const totals = totalsOf(sales, firstWeekday);
  const isWhole = totals.every(({ value }) => Math.abs(value - Math.round(value)) < 1e-9 * (1 + value));
  const sells = totals.some(({ value }) => value > 0);
  const demand = sells ? demandOf(totals, isWhole) : makeDemand({ distribution: "constant", mean: 0 });
  const errors = totals.map(
    ({ value, days, weekdays }) => (value - demand.mean * dot(weekdays, demand.weekday)) / Math.sqrt(days),
  );
  return {
    demand,
    days: sum(totals.map(({ days }) => days)),
    totals: totals.length,
    gap: gapOf(totals, demand),
    correlation: demand.sd === 0 ? 0 : dot(errors.slice(1), errors) / dot(errors, errors),
  };
}
