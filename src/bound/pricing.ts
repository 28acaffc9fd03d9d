import type { Scenario } from "../model/scenario.ts";
import type { PairPrices, Prices, Respond } from "./site/prices.ts";
import type { Tariff } from "./tariff.ts";

/** What a search for prices is given. */
export interface Market {
  scenario: Scenario;
  tariff: Tariff;
  /** For each item. */
  responses: Respond[];
  /** For each product, what a unit pays over its item's price for being brought to a cross-dock. */
  collection: number[];
}

/** For each item, prices at which no trip collects more than it costs. */
export interface PriceList {
  visit: Float64Array;
  unit: Float64Array;
  /** What a pair gets off when one trip brings to both. It stands under each of the two. */
  discount: Float64Array;
}

/** The best prices that a search has found, and the items' total cost at them as it reckons. */
export interface Found {
  list: PriceList;
  cost: number;
}

/** An item's least cost at any prices is at most `own` plus what these visits and units would cost it. */
export interface Tangent {
  own: number;
  visits: number;
  units: number;
}

/** The tariff's daily cost is shared equally. */
export function pricesOf({ scenario, tariff, collection }: Market, { visit, unit }: PriceList, item: number): Prices {
  const { items } = scenario;
  return { day: tariff.perDay / items.length, visit: visit[item], unit: unit[item] + collection[items[item].product] };
}

export function pairPricesOf(market: Market, list: PriceList, [first, second]: [number, number]): PairPrices {
  return { each: [pricesOf(market, list, first), pricesOf(market, list, second)], discount: list.discount[first] };
}

export function tangentAt(market: Market, list: PriceList, item: number): Tangent & { cost: number } {
  const { cost, visits, units } = market.responses[item](pricesOf(market, list, item));
  return { cost, visits, units, own: cost - visits * list.visit[item] - units * list.unit[item] };
}
