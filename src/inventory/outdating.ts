// How much of a perishable stock will be thrown away, when the oldest is sold first.

import type { Distribution } from "../demand/distributions/distribution.ts";
import { demandAhead } from "../demand/dynamics/ahead.ts";
import { withMoments } from "../demand/dynamics/moments.ts";
import { demandVariance, meanDemand } from "../demand/items.ts";
import type { Forecast } from "../model/dynamics.ts";
import { oncePer } from "../model/memo.ts";
import type { Item, Scenario } from "../model/scenario.ts";

/** What is known of the stock in the morning. A policy's `State` is one. */
export interface AgedStock {
  day: number;
  ages?: Float64Array[];
  arriving: Float64Array[];
  forecast?: Forecast;
}

/** Under a forecast few totals are alike, so only so many are kept for an item. */
const MOST_KEPT = 500;
/** No more is stocked than this share of shelf lives would sell, however dear a shortage. */
const MOST_SERVICE = 0.995;

const knownFor = oncePer((_: Item) => new Map<string, Distribution>());

/** The distribution of several days' demand with this mean and variance: of counts if the item's are, and else a gamma. */
export function totalDemand(item: Item, mean: number, variance: number): Distribution {
  const known = knownFor(item);
  const key = `${mean} ${variance}`;
  if (known.size > MOST_KEPT) known.clear();
  if (!known.has(key)) known.set(key, withMoments(item.demand, mean, Math.sqrt(Math.max(0, variance))));
  return known.get(key) as Distribution;
}

/** The item's demand over so many days picked at random. */
export function demandOver(item: Item, days: number): Distribution {
  return totalDemand(item, days * meanDemand(item), days * demandVariance(item));
}

/** The expected part of a stock that this demand leaves over. */
export function leftOver(demand: Distribution, stock: number): number {
  return stock > 0 ? Math.max(0, stock - demand.mean + demand.loss(stock)) : 0;
}

/**
 * The highest position that can pay, for goods that spoil: the newsvendor's level for the demand until a delivery's last
 * day on sale. A unit that sells averts a shortage or its share of a trip, and one that does not is held and thrown away.
 */
export function mostWorthStocking({ shortage }: Scenario, item: Item, delay = item.leadTime): number {
  const { shelfLife, wasteCost = 0, holdingCost, stockoutCost, roundTripCost } = item;
  if (!shelfLife || meanDemand(item) === 0) return Infinity;
  const demand = demandOver(item, delay + shelfLife);
  const spread = Math.sqrt(demand.variance);
  const gain = shortage === "emergency" ? roundTripCost / spread : Math.max(stockoutCost, roundTripCost / demand.mean);
  const service = Math.min(MOST_SERVICE, gain / (gain + wasteCost + holdingCost * (shelfLife - 1)) || 0.5);
  if (spread === 0) return demand.mean;
  let [low, high] = [0, demand.mean + 20 * spread];
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2;
    if (demand.tail(middle) > 1 - service) low = middle;
    else high = middle;
  }
  return demand.whole ? Math.max(1, Math.round(high)) : high;
}

/**
 * What an item is expected to throw away on each of the coming evenings, tonight first, of the goods that it has or that
 * are on order. Each lot's waste is taken at its mean when working out that of the next. Empty for goods that keep.
 */
export function expectedWaste(scenario: Scenario, state: AgedStock, index: number): number[] {
  const item = scenario.items[index];
  const { shelfLife = 0, leadTime, presence } = item;
  const ages = state.ages?.[index];
  if (!ages?.length) return [];
  const expiring = Array.from(
    { length: shelfLife + Math.max(0, leadTime - 1) },
    (_, evening) => (ages[shelfLife - 1 - evening] ?? 0) + (state.arriving[evening + 1 - shelfLife]?.[index] ?? 0),
  );
  let [mean, variance, stock] = [0, 0, 0];
  return expiring.slice(0, expiring.findLastIndex((lot) => lot > 0) + 1).map((lot, evening) => {
    const day = demandAhead(scenario, state, index, evening);
    mean += presence * day.mean;
    variance += presence * (day.variance + (1 - presence) * day.mean ** 2);
    stock += lot;
    const waste = lot > 0 ? Math.min(lot, leftOver(totalDemand(item, mean, variance), stock)) : 0;
    stock -= waste;
    return waste;
  });
}
