import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import { between } from "../../model/distances.ts";
import { routingCost, unitsHeld, vehicleTypes } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import { roundTrips } from "./paths.ts";

/**
 * Bringing a day's goods to the cross-docks costs at least a price for each unit delivered, less a `credit`. A unit costs
 * a full truck's share of the trip to its supplier. Its price is that of the last supplier that mean demand calls on, and
 * the credit is what the nearer ones save by handing over all that they have.
 */
export function collectionCosts(scenario: Scenario): { prices: number[]; credit: number } {
  const { crossDocking, products, depots, distances, items } = scenario;
  if (!crossDocking) return { prices: products.map(() => 0), credit: 0 };
  const { suppliers, pickupFleet } = crossDocking;
  const lengths = depots.map((dock) => {
    const places = [...suppliers, dock].map(({ place }) => place);
    return roundTrips(suppliers.length, (from, to) => between(distances, places[from], places[to]));
  });
  const sources = suppliers.flatMap(({ product, supply, depots: docks }, k) => {
    const length = Math.min(...docks.map((dock) => lengths[dock][k]));
    const cost = Math.min(...vehicleTypes(pickupFleet).map((type) => routingCost(type, length) / unitsHeld(type, {})));
    return cost < Infinity ? [{ product, supply, cost }] : [];
  });
  sources.sort((a, b) => a.cost - b.cost);
  const prices = products.map((_, product) => {
    let wanted = sum(items.filter((item) => item.product === product).map(meanDemand));
    let price = 0;
    for (const source of sources) {
      if (source.product !== product || wanted <= 0) continue;
      wanted -= source.supply;
      price = source.cost;
    }
    return price;
  });
  const savings = sources.map(({ product, supply, cost }) =>
    cost < prices[product] ? supply * (prices[product] - cost) : 0,
  );
  return { prices, credit: sum(savings) };
}
