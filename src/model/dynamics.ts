/** The rates of exponential smoothing: how much of a day's forecast error carries into later days. */
export interface Smoothing {
  /** The share that moves the item's level. */
  level: number;
  /** The share that starts a spell, and the share of a spell that is left a day later. */
  spell: number;
  persistence: number;
  /** The share of the relative error of all items together that starts a spell at each. */
  shared: number;
  /** The share that moves the factor of its weekday. */
  weekday: number;
  /** How far the size of errors follows a spell: from 0, not at all, to 1, in proportion. By default halfway. */
  scaling?: number;
}

/** What sets one item's days apart, beyond weekdays and seasons. Days are those of the run. */
export interface ItemDynamics {
  /** The growth of the mean in a year, such as 0.07. */
  trend: number;
  /** Factors of the mean, on the days that have one. */
  factors: Readonly<Record<number, number>>;
  /** The user's own forecast, on the days that have one. */
  given: Readonly<Record<number, { mean: number; sd: number }>>;
  /** The demand of the days before the run, ending with day 0. NaN is a day that tells nothing. */
  past: readonly number[];
  /** In the plan of a later date, the day with which `past` ends and from which the trend counts, in place of day 0. */
  origin?: number;
  /** In such a plan, the demand since then, ending with day `until`. */
  recent?: { until: number; demand: readonly number[] };
}

/** How demand changes from one week to the next, and how it is forecast. */
export interface Dynamics {
  /** For each item. */
  items: ItemDynamics[];
  /** Undefined where days are independent. */
  smoothing: Smoothing | undefined;
  /** Whether forecasts follow the demand of the run. If not, they keep to what was known before it. */
  learns: boolean;
}

/**
 * The demand of the coming days, each on condition that the site is present. `mean[k][item]` is for the day k days
 * from today, for 28 days and the longest lead time.
 */
export interface Forecast {
  mean: Float64Array[];
  /** The standard deviation of that one day. */
  sd: Float64Array[];
  /** That of the total from today to that day. Spells make it larger than independent days would. */
  totalSd: Float64Array[];
}
