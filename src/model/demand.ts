/** The distributions that demand may follow. `trace` replays a history in its order. */
export const DISTRIBUTIONS = [
  "poisson",
  "negative-binomial",
  "normal",
  "log-normal",
  "gamma",
  "uniform",
  "constant",
  "empirical",
  "trace",
] as const;

/** One of `DISTRIBUTIONS`. */
export type DistributionName = (typeof DISTRIBUTIONS)[number];

/** An item's demand on a day when its site is present. The scenario's variability is already in `sd` and `values`. */
export interface Demand {
  distribution: DistributionName;
  /** On a day whose factor is 1. */
  mean: number;
  sd: number;
  /** The observations of `empirical`, or the days of `trace` in order. */
  values: readonly number[];
  /** Seven factors of the mean, from Monday. */
  weekday: readonly number[];
  /** Factors of the mean through the year: see `seasonOf`. */
  season: readonly number[];
  /**
   * With this probability a day has no demand, which nobody knows in the morning; else demand is `otherwise`. Here
   * `mean` and `sd` are those of all days, the empty ones included.
   */
  zeroInflation?: { probability: number; otherwise: Demand };
}
