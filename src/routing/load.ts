import { brief, exceeds } from "../model/amounts.ts";
import { typeOf } from "../model/fleet.ts";
import type { RoutingProblem, Trip } from "./problem.ts";

/** The most units of stock on board on any leg. */
export function peakLoad(trip: Trip): number {
  return peakOf(trip);
}

/** The most on board on any leg, where `sizeOf` says what one unit of each stop takes up. */
function peakOf({ visits }: Trip, sizeOf?: (stop: number) => number): number {
  let outbound = 0;
  let gained = 0;
  let mostGained = 0;
  for (let k = 0; k < visits.length; k++) {
    const size = sizeOf ? sizeOf(visits[k].stop) : 1;
    outbound += size * visits[k].delivered;
    gained += size * (visits[k].pickedUp - visits[k].delivered);
    if (gained > mostGained) mostGained = gained;
  }
  return outbound + mostGained;
}

/** Why a trip's load does not fit its type of vehicle, in words that follow "carries"; undefined if it fits. */
export function overload({ fleet, stops }: RoutingProblem, trip: Trip): string | undefined {
  const { capacity, capacities } = typeOf(fleet, trip.type);
  if (capacity < Infinity && exceeds(peakLoad(trip), capacity)) {
    return `${brief(peakLoad(trip))}, over the capacity of ${brief(capacity)}`;
  }
  for (let k = 0; capacities && k < capacities.length; k++) {
    const load = peakOf(trip, (stop) => stops[stop].size?.[k] ?? 0);
    if (!exceeds(load, capacities[k])) continue;
    return `${brief(load)} in ${fleet.dimensions?.[k] ?? `dimension ${k + 1}`}, over the capacity of ${brief(capacities[k])}`;
  }
  return undefined;
}
