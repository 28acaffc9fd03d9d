import { meanDemand } from "../demand/items.ts";
import { sum } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import type { Item, Scenario } from "../model/scenario.ts";

/** Rates at which no day's trips cost more than the engine charges for them. */
export interface Tariff {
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
export function tariffsOf(scenario: Scenario): Tariff[] {
  const { fleet, hours, items, depots } = scenario;
  const { fixedCost, costPerDistance, tripCost } = fleet;
  const base = { perDistance: costPerDistance, perHour: 0, perTrip: tripCost, perDay: 0 };
  if (!fleet.multiTrip || fixedCost === 0) return [{ ...base, perTrip: tripCost + fixedCost }];
  const spread: Tariff[] = [];
  if (hours) spread.push({ ...base, perHour: fixedCost / Math.min(fleet.shift, hours.end - hours.start) });
  if (fleet.range < Infinity) spread.push({ ...base, perDistance: costPerDistance + fixedCost / fleet.range });
  const trips = (item: Item): number => Math.max(meanDemand(item) / fleet.capacity, 0.05);
  const roundTrip = (tariff: Tariff, item: Item): number =>
    legCost(scenario, tariff, depots[item.nearestDepot], item) +
    legCost(scenario, tariff, item, depots[item.nearestDepot]);
  const daily = (tariff: Tariff): number =>
    tariff.perDay / 2 + sum(items.map((item) => trips(item) * roundTrip(tariff, item)));
  return [...spread, { ...base, perDay: fixedCost }].sort((a, b) => daily(b) - daily(a));
}

/** An item, or a depot, which has no service time. */
export interface Call {
  place: number;
  service?: number;
}

/** A leg bears the service at its end, or the costs of the trip if it ends at a depot. */
export function legCost({ distances, durations, fleet }: Scenario, tariff: Tariff, from: Call, to: Call): number {
  const distance = between(distances, from.place, to.place);
  const cost = tariff.perDistance * distance + (to.service === undefined ? tariff.perTrip : 0);
  if (tariff.perHour === 0) return cost;
  const driving = durations ? between(durations, from.place, to.place) : distance / fleet.speed;
  return cost + tariff.perHour * (driving + (to.service ?? fleet.loadingTime));
}

export function mayServe(depot: number, item: Item): boolean {
  return item.depots?.includes(depot) ?? true;
}
