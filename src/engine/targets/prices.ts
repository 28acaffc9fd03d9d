// The costs of a unit short that a policy is shown in place of the scenario's own.

import { demandVariance, meanDemand } from "../../demand/items.ts";
import { DAYS_A_YEAR } from "../../model/calendar.ts";
import { truckload } from "../../model/fleet.ts";
import { oncePer } from "../../model/memo.ts";
import type { Item, Scenario } from "../../model/scenario.ts";

/** What is typically short on a day that has a shortage: half a day's deviation. */
function usualShortfall(item: Item): number {
  return Math.max(Math.sqrt(demandVariance(item)), meanDemand(item) / 10) / 2 || 1;
}

/** What each item's shortage really costs a unit. An emergency trip is spread over the usual shortfall. */
export const ownPrices = oncePer(({ items, shortage }: Scenario) =>
  Float64Array.from(items, (item) =>
    shortage === "emergency" ? item.roundTripCost / usualShortfall(item) : item.stockoutCost,
  ),
);

/** The economic order quantity, as far as the site and a vehicle hold it, and what a unit then costs to bring and hold. */
function supplyOf({ fleet }: Scenario, item: Item): { lot: number; unitCost: number } {
  const mean = meanDemand(item) || 1;
  const economic = Math.sqrt((2 * item.roundTripCost * mean) / item.holdingCost) || 0;
  const lot = Math.max(mean, Math.min(economic, item.capacity, truckload(fleet, item), DAYS_A_YEAR * mean));
  return { lot, unitCost: item.roundTripCost / lot + (item.holdingCost * lot) / (2 * mean) || 1 };
}

/** The price under which it does not pay to serve the item by trips of its own. A backlog is served at any price. */
export function breakEven(scenario: Scenario, item: Item): number {
  return scenario.shortage === "backlog" ? 0 : supplyOf(scenario, item).unitCost;
}

/**
 * A first guess at the price that leaves this share of demand unmet. A cycle ends short with a chance of about the unit
 * cost over the price, as for a newsvendor. Under a backlog the share itself is about the daily cost over the price.
 */
export function guessedPrice(scenario: Scenario, item: Item, unmet: number): number {
  const { lot, unitCost } = supplyOf(scenario, item);
  if (scenario.shortage === "backlog") return (unitCost * (meanDemand(item) || 1)) / lot / unmet;
  return unitCost * Math.max(2, (usualShortfall(item) * Math.sqrt(1 + item.leadTime)) / (lot * unmet));
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  return a.every((price, i) => price === b[i]);
}

export function areOwn(scenario: Scenario, prices: Float64Array): boolean {
  return areEqual(prices, ownPrices(scenario));
}

/** Replications come one after another with equal prices, and what is worked out for a scenario stays with its object. */
const lastOf = oncePer((_: Scenario): { prices?: Float64Array; priced?: Scenario } => ({}));

/** The scenario with these costs of a unit short. An emergency leaves stock as a lost sale does, which has such a cost. */
export function atPrices(scenario: Scenario, prices: Float64Array): Scenario {
  if (areOwn(scenario, prices)) return scenario;
  const last = lastOf(scenario);
  if (!last.priced || !last.prices || !areEqual(last.prices, prices)) {
    last.prices = prices.slice();
    last.priced = {
      ...scenario,
      shortage: scenario.shortage === "backlog" ? "backlog" : "lost",
      items: scenario.items.map((item, i) => ({ ...item, stockoutCost: prices[i] })),
    };
  }
  return last.priced;
}
