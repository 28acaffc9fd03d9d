import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import { between } from "../../model/distances.ts";
import { admits, truckload, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";

/** What one type of vehicle costs at least. */
export interface TypeRates {
  /** Its index in `vehicleTypes(fleet)`. */
  index: number;
  type: VehicleType;
  perDistance: number;
  /** Of driving, loading and service. */
  perHour: number;
  perTrip: number;
}

/** Rates at which no day's trips cost more than the engine charges for them. */
export interface CostRates {
  types: TypeRates[];
  /** For a day with any trip. */
  perDay: number;
}

/**
 * A vehicle's fixed cost is a cost of its trip, unless it may make several. Then it is spread over the most hours or
 * distance that a vehicle does in a day, or charged once a day. Each way is valid; the likeliest to be best is first.
 */
export function costRatesOf(scenario: Scenario): CostRates[] {
  const { fleet, hours, items } = scenario;
  const types = vehicleTypes(fleet).flatMap((type, index) =>
    type.vehicles > 0 || !fleet.types ? [{ type, index }] : [],
  );
  const repeating = types.map(({ type }) => type).filter(({ multiTrip, fixedCost }) => multiTrip && fixedCost > 0);
  const charging = (
    perDay: number,
    shares: (type: VehicleType) => { hours?: number; distance?: number },
  ): CostRates => ({
    perDay,
    types: types.map(({ type, index }) => {
      const fixed = type.fixedCost - perDay;
      const { hours: worked = Infinity, distance = Infinity } = type.multiTrip ? shares(type) : {};
      return {
        index,
        type,
        perDistance: type.costPerDistance + fixed / distance,
        perHour: (hours ? (type.costPerHour ?? 0) : 0) + fixed / worked,
        perTrip: type.tripCost + (type.multiTrip ? 0 : fixed),
      };
    }),
  });
  if (repeating.length === 0) return [charging(0, () => ({}))];
  const ways: CostRates[] = [];
  if (hours) ways.push(charging(0, ({ shift }) => ({ hours: Math.min(shift, hours.end - hours.start) })));
  if (repeating.some(({ range }) => range < Infinity)) ways.push(charging(0, ({ range }) => ({ distance: range })));
  ways.push(charging(Math.min(...types.map(({ type }) => type.fixedCost)), () => ({})));
  const trips = (item: Item): number => Math.max(meanDemand(item) / truckload(fleet, item), 0.05);
  const daily = (rates: CostRates): number => {
    const cost = legCosts(scenario, rates.types);
    const roundTrip = (item: Item): number => cost(item.nearestDepot, item) + cost(item, item.nearestDepot);
    return rates.perDay / 2 + sum(items.map((item) => trips(item) * roundTrip(item)));
  };
  return ways.sort((a, b) => daily(b) - daily(a));
}

/** An item, or the index of a depot. */
export type Call = Item | number;

/**
 * The least cost of a leg on any of these types that may drive it. A leg bears the service at its end, or the costs of
 * the trip if it ends at a depot. One that no trip can have may cost anything, and is given a high but finite cost.
 */
export function legCosts(scenario: Scenario, types: readonly TypeRates[]): (from: Call, to: Call) => number {
  const { depots, items } = scenario;
  const impossible =
    2 * items.reduce((most, { roundTripCost: cost }) => (cost < Infinity ? Math.max(most, cost) : most), 0);
  const placeOf = (call: Call): number => (typeof call === "number" ? depots[call] : call).place;
  return (from, to) => {
    if (!shareDepot(from, to)) return impossible;
    let least = Infinity;
    for (const rates of types) {
      const { type, perHour, perTrip } = rates;
      if (!mayCall(rates, from) || !mayCall(rates, to)) continue;
      let cost = driving(scenario, rates, placeOf(from), placeOf(to));
      if (typeof to !== "number") cost += perHour * to.service;
      else {
        // Any trip may be a vehicle's last, which may end elsewhere.
        const { end } = type;
        if (end !== undefined) cost = end === "open" ? 0 : Math.min(cost, driving(scenario, rates, placeOf(from), end));
        cost += perTrip + perHour * type.loadingTime;
      }
      least = Math.min(least, cost);
    }
    return least < Infinity ? least : impossible;
  };
}

function driving({ distances, durations, fleet }: Scenario, rates: TypeRates, from: number, to: number): number {
  const { type, perDistance, perHour } = rates;
  const distance = between(distances, from, to);
  if (distance === Infinity) return Infinity;
  if (perHour === 0) return perDistance * distance;
  const time = durations ? between(durations, from, to) * (fleet.speed / type.speed || 1) : distance / type.speed;
  return perDistance * distance + perHour * time;
}

function mayCall({ type, index }: TypeRates, call: Call): boolean {
  return typeof call === "number" ? (type.depot ?? call) === call : admits(call, index);
}

function shareDepot(from: Call, to: Call): boolean {
  if (typeof from === "number") return typeof to === "number" || mayServe(from, to);
  if (typeof to === "number") return mayServe(to, from);
  return !to.depots || (from.depots?.some((depot) => mayServe(depot, to)) ?? true);
}

export function mayServe(depot: number, item: Item): boolean {
  return item.depots?.includes(depot) ?? true;
}

/** What the fleet costs a day before it moves. */
export function standingCost({ fleet }: Scenario): number {
  return sum(vehicleTypes(fleet).map((type) => (type.standingCost ? type.standingCost * type.vehicles : 0)));
}
