import { brief, exceeds, sum } from "../model/amounts.ts";
import { assignCompartments, fitsCompartments, spareVolume } from "../model/compartments.ts";
import { typeOf, unitsHeld } from "../model/fleet.ts";
import type { RoutingProblem, Trip, Visit } from "./problem.ts";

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
export function overload(problem: RoutingProblem, trip: Trip): string | undefined {
  const { fleet, stops } = problem;
  const type = typeOf(fleet, trip.type);
  const { capacities, compartments } = type;
  const capacity = compartments ? unitsHeld(type, {}) : type.capacity;
  if (capacity < Infinity && exceeds(peakLoad(trip), capacity)) {
    return `${brief(peakLoad(trip))}, over the capacity of ${brief(capacity)}`;
  }
  for (let k = 0; capacities && k < capacities.length; k++) {
    const load = peakOf(trip, (stop) => stops[stop].size?.[k] ?? 0);
    if (!exceeds(load, capacities[k])) continue;
    return `${brief(load)} in ${fleet.dimensions?.[k] ?? `dimension ${k + 1}`}, over the capacity of ${brief(capacities[k])}`;
  }
  if (!compartments) return undefined;
  const quantities = consignmentsOf(problem, trip).map(quantityOf).filter(Boolean);
  if (fitsCompartments(compartments, quantities)) return undefined;
  return `${quantities.map(brief).join(" + ")}, which must be kept apart and do not fit compartments of ${compartments.map(brief).join(", ")}`;
}

/** The trip's visits, grouped so that goods of different groups may share no compartment. */
function consignmentsOf({ fleet, stops }: RoutingProblem, { type, visits }: Trip): Visit[][] {
  const { unmetered } = typeOf(fleet, type);
  const groups: Visit[][] = [];
  for (const visit of visits) {
    const { product = 0, place } = stops[visit.stop];
    const group = groups.find(
      ([{ stop }]) => (stops[stop].product ?? 0) === product && (!unmetered || stops[stop].place === place),
    );
    if (group) group.push(visit);
    else groups.push([visit]);
  }
  return groups;
}

function quantityOf(visits: readonly Visit[]): number {
  return sum(visits.map((visit) => visit.delivered));
}

/**
 * How much more the trip's vehicle can deliver to a stop, by its capacity in each dimension and its compartments. A stop
 * that is not on the trip is taken to come last. The time that a larger delivery takes is not looked at.
 */
export function roomOn(problem: RoutingProblem, trip: Trip, stop: number): number {
  const { fleet, stops } = problem;
  const type = typeOf(fleet, trip.type);
  const { capacities = [], compartments } = type;
  const isOnTrip = trip.visits.some((visit) => visit.stop === stop);
  const visits = isOnTrip ? trip.visits : [...trip.visits, { stop, delivered: 0, pickedUp: 0 }];
  const position = visits.findIndex((visit) => visit.stop === stop);
  // Its goods are on board up to its visit, so the pickups from there on do not count.
  const loaded = { ...trip, visits: visits.map((visit, k) => (k < position ? visit : { ...visit, pickedUp: 0 })) };
  let room = unitsHeld(type, {}) - peakOf(loaded);
  capacities.forEach((limit, k) => {
    const sizeOf = (own: number): number => stops[own].size?.[k] ?? 0;
    if (sizeOf(stop) > 0) room = Math.min(room, (limit - peakOf(loaded, sizeOf)) / sizeOf(stop));
  });
  if (compartments) {
    const groups = consignmentsOf(problem, loaded);
    const [own] = groups.splice(
      groups.findIndex((group) => group.includes(loaded.visits[position])),
      1,
    );
    room = Math.min(room, spareVolume(compartments, groups.map(quantityOf)) - quantityOf(own));
  }
  return Math.max(0, room);
}

/** How full the trip's vehicle is on its fullest leg, from 0 to 1, in whichever dimension is the tightest. */
export function loadFactor({ fleet, stops }: RoutingProblem, trip: Trip): number {
  const type = typeOf(fleet, trip.type);
  const shares = (type.capacities ?? []).map((limit, k) => peakOf(trip, (stop) => stops[stop].size?.[k] ?? 0) / limit);
  return Math.max(peakOf(trip) / unitsHeld(type, {}), ...shares);
}

/** What one compartment holds for one stop. */
export interface CompartmentLoad {
  /** From 0, in the order of the type's compartments. */
  compartment: number;
  stop: number;
  quantity: number;
}

/** How to load a trip that fits: compartments of the least volume, each filled before the next is begun. */
export function loadingPlan(problem: RoutingProblem, trip: Trip): CompartmentLoad[] {
  const { compartments = [] } = typeOf(problem.fleet, trip.type);
  const groups = consignmentsOf(problem, trip).map((visits) => visits.map((visit) => ({ ...visit })));
  const takes = assignCompartments(compartments, groups.map(quantityOf)) ?? [];
  return takes.flatMap((group, compartment) => {
    const size = compartments[compartment];
    let used = 0;
    return (groups[group] ?? []).flatMap((visit) => {
      if (visit.delivered === 0 || !exceeds(size, used, 0)) return [];
      const quantity = exceeds(used + visit.delivered, size) ? size - used : visit.delivered;
      visit.delivered -= quantity;
      used += quantity;
      return [{ compartment, stop: visit.stop, quantity }];
    });
  });
}
