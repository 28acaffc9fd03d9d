import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import { admits, type Fleet, unitsHeld, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { type Legs, legsOf } from "./legs.ts";
import { roundTrips } from "./paths.ts";
import type { CostRates } from "./rates.ts";

/** One type of vehicle as an item sees it. */
export interface Carrier {
  /** The units of the item that fill it, in the one measure of load that the bound keeps. */
  truckload: number;
  /** The least that its trip to the item costs over one that takes each leg on the cheapest type. */
  extra: number;
}

/** Whether every trip holds the same number of units, of whatever item. */
export function hasOneCapacity({ types, dimensions }: Fleet): boolean {
  return !types && !dimensions;
}

/** For each item, the types that may bring it. Of the fleet's measures of load, the one that fills most trucks is kept. */
export function carriersOf(scenario: Scenario, { types }: CostRates, cheapest: Legs): Carrier[][] {
  const { items, fleet } = scenario;
  const measures = [
    (type: VehicleType, _: Item): number => unitsHeld(type, {}),
    ...(fleet.dimensions ?? []).map(
      (_, k) => (type: VehicleType, item: Item) =>
        item.size?.[k] ? (type.capacities?.[k] ?? Infinity) / item.size[k] : Infinity,
    ),
  ];
  const extras = types.map((rates) => {
    if (types.length === 1) return new Float64Array(items.length);
    const own = legsOf(scenario, [rates]);
    return roundTrips(items.length, (from, to) => Math.max(0, own.cost(from, to) - cheapest.cost(from, to)));
  });
  const candidates = measures.map((held) =>
    items.map((item, i) =>
      types.flatMap(({ type, index }, k) =>
        admits(item, index) ? [{ truckload: held(type, item), extra: extras[k][i] }] : [],
      ),
    ),
  );
  const trucks = candidates.map((carriers) =>
    sum(items.map((item, i) => meanDemand(item) / Math.max(...carriers[i].map(({ truckload }) => truckload)))),
  );
  return candidates[Math.max(0, trucks.indexOf(Math.max(...trucks)))];
}

/** The carrier that brings a unit most cheaply, if a trip on the cheapest legs costs `load`. */
export function cheapestCarrier(carriers: readonly Carrier[], load: number): Carrier {
  let best = carriers[0] ?? NO_CARRIER;
  for (let k = 1; k < carriers.length; k++)
    if (unitPrice(carriers[k], load) < unitPrice(best, load)) best = carriers[k];
  return best;
}

const NO_CARRIER = { truckload: Infinity, extra: 0 };

export function unitPrice({ truckload, extra }: Carrier, load: number): number {
  return (Math.max(0, load) + extra) / truckload;
}

/**
 * Where more comes back than goes out, it is the returns that fill the trucks. This is then the scenario in which they are
 * the orders, and other goods take no room. Any policy for the real one is a policy for it, at no more cost.
 */
export function withReturnsAsLoad(scenario: Scenario): Scenario | undefined {
  const { items, fleet, crossDocking } = scenario;
  const returned = sum(items.map(({ returns, presence }) => (returns ? meanDemand({ demand: returns, presence }) : 0)));
  if (crossDocking || fleet.dimensions || returned <= sum(items.map(meanDemand))) return undefined;
  if (vehicleTypes(fleet).some(({ capacity }) => capacity === Infinity)) return undefined;
  const turned = <Type extends VehicleType>(type: Type): Type => ({
    ...type,
    capacity: Infinity,
    compartments: undefined,
    capacities: [type.capacity],
  });
  return {
    ...scenario,
    fleet: { ...turned(fleet), types: fleet.types?.map(turned), dimensions: ["returns"] },
    items: items.map((item) =>
      item.returns ? { ...item, demand: item.returns, returns: undefined, size: [1] } : { ...item, size: [0] },
    ),
  };
}
