/** What one item pays for transport in the lower bound (docs/background/bound.md). None is below 0. */
export interface Prices {
  /** For each day on which it gets anything. */
  day: number;
  /** For each trip that brings it something. */
  visit: number;
  unit: number;
}

/** An item's least cost a day at some prices, with the visits and units a day that it then buys. */
export interface Response {
  cost: number;
  visits: number;
  units: number;
}

export type Respond = (prices: Prices) => Response;

/** Two items run together, which get `discount` off their visits when one trip brings to both. */
export interface PairPrices {
  each: readonly [Prices, Prices];
  /** At most either visit's price. */
  discount: number;
}

export interface PairResponse {
  cost: number;
  each: Omit<Response, "cost">[];
  /** The trips a day that bring to both. */
  together: number;
}
