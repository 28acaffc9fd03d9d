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

/** Two items run together, which get `discount` off their visits when one trip brings to both. */
export interface PairPrices {
  each: readonly [Prices, Prices];
  /** At most either visit's price. */
  discount: number;
}

export interface PairSolution {
  cost: number;
  each: Omit<Solution, "cost">[];
  /** The trips a day that bring to both. */
  together: number;
}
