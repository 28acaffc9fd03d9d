/** The dual prices that one item pays for transport. None is below 0. */
export interface Prices {
  /** For each day on which it gets anything. */
  day: number;
  /** For each trip that brings it something. */
  visit: number;
  unit: number;
}

/** An item's least cost a day at some prices, and the visits and units a day that it then buys, which are a subgradient. */
export interface Solution {
  cost: number;
  visits: number;
  units: number;
}

export type Subproblem = (prices: Prices) => Solution;

/** A price for a delivery of any size. */
export interface Line {
  fixed: number;
  /** For each unit. */
  slope: number;
}

/**
 * One way for a group to take its deliveries of a day. It extends the option `after`, or none if that is -1, by a
 * delivery to one more member, who pays the lowest of the lines. A group that ends with this option pays `charge` too.
 */
export interface Option {
  after: number;
  member: number;
  lines: readonly Line[];
  charge: number;
}

/** What a few items pay when they are run together. */
export interface GroupPrices {
  /** For each member. */
  unit: readonly number[];
  /** Each comes later than the one that it extends. */
  options: readonly Option[];
}

/** A group's least cost a day at some prices, and what it then buys a day. */
export interface GroupSolution {
  cost: number;
  /** For each member. `deliveries[k]` is the number a day of k times `step` units. */
  members: { units: number; step: number; deliveries: Float64Array }[];
  /** For each option, the share of the days that end with it, and the units a day that it delivers. */
  options: { days: number; units: number }[];
}
