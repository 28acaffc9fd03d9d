/** One item's part of a bound: its dual prices for transport, and the least that it costs a day when it pays them. */
export interface BoundShare {
  /** The item's id. */
  item: string;
  /** For each day with a delivery, each trip that delivers, and each unit delivered. */
  dayPrice: number;
  visitPrice: number;
  unitPrice: number;
  /** The item of its `group` with which it saves most. The two get `discount` off a trip that brings to both. */
  partner?: string;
  discount?: number;
  /**
   * The items that it is run together with, itself included. They pay `dayPrice` once between them, and each shows an
   * equal part of their cost.
   */
  group?: string[];
  /** The parts of `visitPrice` that a trip pays only once, however many of these items it brings to. */
  sharedPrices?: { items: string[]; price: number }[];
  /** The parts of `visitPrice` of which a delivery of under so many units pays only its share. */
  quantityPrices?: { units: number; price: number }[];
  cost: number;
}

/** A lower bound on the cost of every policy, with the dual prices that prove it. */
export interface ProvenBound {
  /** No policy costs less a day in the long run. */
  bound: number;
  /** `exact` prices were checked against a trip to every subset of the items, and `relaxed` ones against every leg. */
  method: "exact" | "relaxed";
  /** What the bound leaves out of the scenario. Each can only lower it. */
  relaxations: string[];
  /** What the bound is a bound on, where demand is a replayed history. */
  note?: string;
  /** What the day as a whole adds to the items' own costs, or takes off. It is spread over the shares in proportion. */
  adjustment?: number;
  /** For each item. Their costs add up to the bound. */
  shares: BoundShare[];
}

/** A lower bound, or the reason why the scenario has none. */
export type Bound = ProvenBound | { bound: null; reason: string };
