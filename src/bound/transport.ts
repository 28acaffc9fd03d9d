import { meanDemand } from "../demand/items.ts";
import { sum } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import { shortestPaths } from "./paths.ts";

/** Rates at which no day's trips cost more than the engine charges for them. */
export interface CostRates {
  perDistance: number;
  /** Of driving, loading and service. */
  perHour: number;
  perTrip: number;
  /** For a day with any trip. */
  perDay: number;
}

/**
 * A vehicle's fixed cost is a cost of its trip, unless it may make several. Then it is spread over the most hours or
 * distance that a vehicle does in a day, or charged once a day. Each way is valid; the likeliest to be best is first.
 */
export function costRatesOf(scenario: Scenario): CostRates[] {
  const { fleet, hours, items, depots } = scenario;
  const { fixedCost, costPerDistance, tripCost } = fleet;
  const base = { perDistance: costPerDistance, perHour: 0, perTrip: tripCost, perDay: 0 };
  if (!fleet.multiTrip || fixedCost === 0) return [{ ...base, perTrip: tripCost + fixedCost }];
  const shared: CostRates[] = [];
  if (hours) shared.push({ ...base, perHour: fixedCost / Math.min(fleet.shift, hours.end - hours.start) });
  if (fleet.range < Infinity) shared.push({ ...base, perDistance: costPerDistance + fixedCost / fleet.range });
  const trips = (item: Item): number => Math.max(meanDemand(item) / fleet.capacity, 0.05);
  const roundTrip = (rates: CostRates, item: Item): number =>
    legCost(scenario, rates, depots[item.nearestDepot], item) +
    legCost(scenario, rates, item, depots[item.nearestDepot]);
  const daily = (rates: CostRates): number =>
    rates.perDay / 2 + sum(items.map((item) => trips(item) * roundTrip(rates, item)));
  return [...shared, { ...base, perDay: fixedCost }].sort((a, b) => daily(b) - daily(a));
}

/** An item, or a depot, which has no service time. */
export interface Call {
  place: number;
  service?: number;
}

/** A leg bears the service at its end, or the costs of the trip if it ends at a depot. */
export function legCost({ distances, durations, fleet }: Scenario, rates: CostRates, from: Call, to: Call): number {
  const distance = between(distances, from.place, to.place);
  const cost = rates.perDistance * distance + (to.service === undefined ? rates.perTrip : 0);
  if (rates.perHour === 0) return cost;
  const driving = durations ? between(durations, from.place, to.place) : distance / fleet.speed;
  return cost + rates.perHour * (driving + (to.service ?? fleet.loadingTime));
}

export function mayServe(depot: number, item: Item): boolean {
  return item.depots?.includes(depot) ?? true;
}

/**
 * For each product, the least that it costs to bring a unit to a cross-dock: a full truck's share of the cheapest trip
 * to one of its suppliers. A dock keeps nothing overnight, so every unit delivered bears it.
 */
export function collectionPrices({ crossDocking, products, depots, distances }: Scenario): number[] {
  if (!crossDocking) return products.map(() => 0);
  const { suppliers, pickupFleet: fleet } = crossDocking;
  const shortest = products.map(() => Infinity);
  depots.forEach((dock, index) => {
    const places = [...suppliers, dock].map(({ place }) => place);
    const [out, back] = [0, 1].map(() => new Float64Array(places.length).fill(Infinity, 0, suppliers.length));
    shortestPaths(out, (from, to) => between(distances, places[from], places[to]));
    shortestPaths(back, (to, from) => between(distances, places[from], places[to]));
    suppliers.forEach(({ product, depots: docks }, k) => {
      if (docks.includes(index)) shortest[product] = Math.min(shortest[product], out[k] + back[k]);
    });
  });
  return shortest.map((length) =>
    length < Infinity ? (fleet.fixedCost + fleet.tripCost + fleet.costPerDistance * length) / fleet.capacity : 0,
  );
}
