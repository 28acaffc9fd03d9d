import { average } from "../model/amounts.ts";
import type { Demand, DistributionName } from "../model/demand.ts";
import { EVEN_WEEK, makeDemand } from "./demand.ts";
import { rootOf } from "./distributions/distribution.ts";
import { type Observation, weekdayFactors } from "./fit-days.ts";

export interface DemandModel {
  /** On a day when the site is present. */
  demand: Demand;
  presence: number;
}

/** The days of the weekdays that have sales, with the averages that the moments need. */
export interface Sample {
  days: Observation[];
  weekday: readonly number[];
  whole: boolean;
  /** The step to which the values are taken to be rounded. */
  step: number;
  sellingShare: number;
  /** Averages of the value, its square, the day's factor and its square. */
  value: number;
  square: number;
  factor: number;
  squaredFactor: number;
}

/** Whole-number sales are tried as counts up to the first mean, and as measured quantities from the second. */
export const MOST_COUNTED = 500;
const LEAST_MEASURED = 30;
const COUNTED: DistributionName[] = ["poisson", "negative-binomial"];
const MEASURED: DistributionName[] = ["normal", "gamma", "log-normal"];

/** The last decimal place that the values use, so that litres fit as the same sales in cubic metres do. */
function roundingStep(days: Observation[], mean: number): number {
  const divides = (step: number): boolean =>
    days.every(({ value }) => Math.abs(value / step - Math.round(value / step)) < 1e-6);
  return [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6].find((step) => step > 2e-6 * mean && divides(step)) ?? 2e-6 * mean;
}

export function sampleOf(all: Observation[]): Sample {
  const weekday = weekdayFactors(all);
  const days = all.filter((day) => weekday[day.weekday] > 0);
  const mean = (of: (day: Observation) => number): number => average(days.map(of));
  return {
    days,
    weekday,
    whole: days.every(({ value }) => Number.isInteger(value)),
    step: roundingStep(
      days,
      mean(({ value }) => value),
    ),
    sellingShare: mean(({ value }) => Number(value > 0)),
    value: mean(({ value }) => value),
    square: mean(({ value }) => value ** 2),
    factor: mean((day) => weekday[day.weekday]),
    squaredFactor: mean((day) => weekday[day.weekday] ** 2),
  };
}

/** The mean and variance on a day of presence that give the sample's first two moments. */
function moments(sample: Sample, name: DistributionName, presence: number): { mean: number; variance: number } {
  const mean = sample.value / (presence * sample.factor);
  if (name === "poisson") return { mean, variance: mean };
  const excess = Math.max(0, sample.square / presence - mean ** 2 * sample.squaredFactor);
  const means = sample.weekday === EVEN_WEEK ? 1 : sample.weekday.filter((factor) => factor > 0).length;
  const unbiased = sample.days.length / Math.max(1, sample.days.length - means);
  // A count's variance grows with the day's factor, and a measured quantity's with its square.
  return { mean, variance: (unbiased * excess) / (COUNTED.includes(name) ? sample.factor : sample.squaredFactor) };
}

function modelOf(sample: Sample, distribution: DistributionName, presence: number): DemandModel {
  const { mean, variance } = moments(sample, distribution, presence);
  return { presence, demand: makeDemand({ distribution, mean, sd: Math.sqrt(variance), weekday: sample.weekday }) };
}

/** Counts are 0 on some days of presence too. This is the presence that leaves as many days with a sale as were seen. */
function countedPresence(sample: Sample, name: DistributionName): number {
  const factors = sample.weekday.filter((factor) => factor > 0);
  const surplus = (presence: number): number => {
    const { mean, variance } = moments(sample, name, presence);
    const excess = variance / mean - 1;
    const rate = excess > 1e-9 ? (mean * Math.log1p(excess)) / excess : mean;
    return presence * average(factors.map((factor) => -Math.expm1(-factor * rate))) - sample.sellingShare;
  };
  return surplus(1) <= 0 ? 1 : rootOf(surplus, sample.sellingShare, 1);
}

/** Each family that suits the sales, at the given presence, or else both with and without days of absence. */
export function candidates(sample: Sample, presence: number | undefined): DemandModel[] {
  const typical = sample.value / sample.sellingShare;
  const counted = sample.whole && typical <= MOST_COUNTED ? COUNTED : [];
  const measured = sample.whole && typical < LEAST_MEASURED ? [] : MEASURED;
  const variants = (name: DistributionName, own: number): DemandModel[] =>
    [...new Set(presence === undefined ? [1, own] : [presence])].map((each) => modelOf(sample, name, each));
  const models = [
    ...counted.flatMap((name) => variants(name, countedPresence(sample, name))),
    ...measured.flatMap((name) => variants(name, sample.sellingShare)),
  ];
  return models.filter(({ demand: { distribution, mean, sd } }) =>
    distribution === "negative-binomial" ? sd ** 2 > 1.01 * mean : sd > 0,
  );
}

/** The sales themselves, with the weekday taken out. Zeros beyond the days of absence stay among them. */
export function observedModel({ days, weekday, sellingShare }: Sample, presence: number): DemandModel {
  const all = days.map((day) => day.value / weekday[day.weekday]).sort((a, b) => a - b);
  const values = all.slice(Math.round((1 - Math.max(presence, sellingShare)) * all.length));
  const steady = values[values.length - 1] - values[0] <= 1e-9 * values[0];
  const demand = steady
    ? makeDemand({ distribution: "constant", mean: values[0], weekday })
    : makeDemand({ distribution: "empirical", values, weekday });
  return { presence, demand };
}
