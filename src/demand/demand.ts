import { average } from "../model/amounts.ts";
import { type Calendar, DAYS_A_YEAR, seasonOf, weekdayOf } from "../model/calendar.ts";
import type { Demand, DistributionName } from "../model/demand.ts";
import { oncePer } from "../model/memo.ts";
import { gamma, logNormal, normal, uniform } from "./distributions/continuous.ts";
import { counts } from "./distributions/counts.ts";
import { type Distribution, scaled } from "./distributions/distribution.ts";
import { constant, empirical, varianceOf } from "./distributions/tabled.ts";

/** The weekday factors of demand that is the same on every day of the week. */
export const EVEN_WEEK: readonly number[] = [1, 1, 1, 1, 1, 1, 1];

/** A demand with defaults: the mean and deviation of its `values` if it has any, else a variance equal to the mean. */
export function makeDemand(given: Partial<Demand> & { distribution: DistributionName }): Demand {
  const values = given.values ?? [];
  const observed = values.length > 0;
  const mean = observed ? average(values) : (given.mean ?? 0);
  const sd = observed ? Math.sqrt(varianceOf(values)) : (given.sd ?? Math.sqrt(mean));
  return {
    distribution: given.distribution,
    mean,
    sd: given.distribution === "constant" || mean === 0 ? 0 : sd,
    values,
    weekday: given.weekday ?? EVEN_WEEK,
    season: given.season ?? [1],
  };
}

/** The same demand, but none at all on a share of the days, picked at random. */
export function zeroInflated(otherwise: Demand, probability: number): Demand {
  if (probability === 0) return otherwise;
  const { mean, sd } = otherwise;
  const share = 1 - probability;
  const spread = Math.sqrt(share * (sd * sd + probability * mean * mean));
  return { ...otherwise, mean: share * mean, sd: spread, zeroInflation: { probability, otherwise } };
}

/** Whether demand is a count (Poisson or negative binomial), which stays whole under any factor. */
export function isCounted({ distribution }: Demand): boolean {
  return distribution === "poisson" || distribution === "negative-binomial";
}

/** Whether the mean is the same on every day of the week and of the year. */
export function isSteady({ weekday, season }: Demand): boolean {
  return weekday.every((factor) => factor === weekday[0]) && season.every((factor) => factor === season[0]);
}

/** What the mean is multiplied by on this day. */
export function factorOn({ weekday, season }: Demand, calendar: Calendar, day: number): number {
  const seasonal = season.length === 1 ? season[0] : season[seasonOf(calendar, day, season.length)];
  return weekday[weekdayOf(calendar, day)] * seasonal;
}

/** The factors that occur in the long run, ascending, each with its share of the days. */
export function factorMix({ weekday, season }: Demand): { factor: number; share: number }[] {
  const days = new Array<number>(season.length).fill(0);
  if (season.length === 1) days[0] = DAYS_A_YEAR;
  else for (let day = 1; day <= DAYS_A_YEAR; day++) days[seasonOf({ weekday: 0, dayOfYear: 0 }, day, season.length)]++;
  const tally = new Map<number, number>();
  season.forEach((seasonal, k) => {
    for (const weekly of weekday) tally.set(weekly * seasonal, (tally.get(weekly * seasonal) ?? 0) + days[k]);
  });
  return [...tally]
    .map(([factor, count]) => ({ factor, share: count / (7 * DAYS_A_YEAR) }))
    .sort((a, b) => a.factor - b.factor);
}

const NOTHING = constant(0);
const knownFor = oncePer((_: Demand) => new Map<number, Distribution>());

/**
 * The distribution on a day with this factor. Counts stay whole and keep their ratio of variance to mean; any other
 * quantity is multiplied by the factor.
 */
export function distributionOf(demand: Demand, factor = 1): Distribution {
  if (factor * demand.mean === 0) return NOTHING;
  const byFactor = knownFor(demand);
  let distribution = byFactor.get(factor);
  if (!distribution) {
    const zeros = demand.zeroInflation;
    if (zeros) distribution = withZeros(distributionOf(zeros.otherwise, factor), zeros.probability);
    else if (isCounted(demand)) distribution = counts(factor * demand.mean, factor * demand.sd ** 2);
    else distribution = factor === 1 ? unscaled(demand) : scaled(distributionOf(demand), factor);
    byFactor.set(factor, distribution);
  }
  return distribution;
}

function withZeros(base: Distribution, probability: number): Distribution {
  const share = 1 - probability;
  return {
    mean: share * base.mean,
    variance: share * (base.variance + probability * base.mean ** 2),
    whole: base.whole,
    tail: (level) => (level < 0 ? 1 : share * base.tail(level)),
    loss: (level) => (level < 0 ? share * base.mean - level : share * base.loss(level)),
    sampler(random) {
      const draw = base.sampler(random);
      // Both are drawn every day, so that a change of the probability leaves the other days as they were.
      return () => draw() * (random() < probability ? 0 : 1);
    },
  };
}

function unscaled({ distribution, mean, sd, values }: Demand): Distribution {
  if (sd === 0) return constant(mean);
  if (distribution === "normal") return normal(mean, sd);
  if (distribution === "log-normal") return logNormal(mean, sd);
  if (distribution === "gamma") return gamma(mean, sd);
  return distribution === "uniform" ? uniform(mean, sd) : empirical(values);
}

/**
 * What a policy may know of a trace: its values with the factors taken out, in no order that tells the future.
 * @deprecated The engine has already done this to the scenario that a policy is given: read `item.demand`.
 */
export function withoutOrder(demand: Demand, calendar: Calendar): Demand {
  if (demand.distribution !== "trace") return demand;
  const values = demand.values
    .flatMap((value, k) => {
      const factor = factorOn(demand, calendar, k + 1);
      return factor > 0 ? [value / factor] : [];
    })
    .sort((a, b) => a - b);
  return makeDemand({ ...demand, distribution: "empirical", mean: 0, values });
}
