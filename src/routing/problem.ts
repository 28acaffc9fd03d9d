import { between, type Distances } from "../model/distances.ts";
import { type Cargo, type Fleet, makeFleet, typeOf } from "../model/fleet.ts";

/** A customer of a routing problem. */
export interface Stop extends Cargo {
  /** The name used in messages and output. */
  id: string;
  /** Its index in the distances. Several stops may share a place. */
  place: number;
  /** Brought from the depot. A stop with nothing to deliver or pick up is still visited. */
  delivery: number;
  /** Taken back to the depot. */
  pickup: number;
  /** Time spent at each visit. */
  service: number;
  /** Service starts between these times; a vehicle that is early waits. */
  earliest: number;
  latest: number;
  /** Where there are several windows: each as its earliest and latest start, in order, spanning those two. */
  windows?: readonly (readonly [earliest: number, latest: number])[];
  /** Time added to `service` for each unit delivered or picked up. */
  servicePerUnit?: number;
  /** When its goods are at the depot: the loading of its trip starts no sooner. */
  release?: number;
  /** The cost of leaving the stop out; `Infinity` where it must be served. A stop is served in full or not at all. */
  prize: number;
  /** The probability that the stop needs its visit. Below 1, trips cost their expected length with the absent skipped. */
  presence: number;
  /** The depots that may serve it, as indexes into the problem's; all of them if undefined. */
  depots: readonly number[] | undefined;
}

/** A vehicle belongs to one depot: its trips start and end there, unless its type has an `end`. */
export interface Depot {
  id: string;
  place: number;
  /** The most vehicles based here, within the fleet's own limit. */
  vehicles: number;
  /** Loading starts no sooner than `earliest`, and every vehicle is back by `latest`. */
  earliest: number;
  latest: number;
}

/** One day's vehicle routing problem, in any units of distance, time and load. */
export interface RoutingProblem {
  distances: Distances;
  /** Travel times; distance over the fleet's speed if undefined. */
  durations: Distances | undefined;
  depots: Depot[];
  stops: Stop[];
  fleet: Fleet;
  /** Whether several trips may share one stop's quantities. */
  split: boolean;
}

/** A call at a stop, and the quantities that change hands there. */
export interface Visit {
  /** An index into the problem's stops. */
  stop: number;
  delivered: number;
  pickedUp: number;
}

/** A drive from a depot through some visits and back. */
export interface Trip {
  /** Numbered from 0 over all depots. A vehicle drives its trips in the order they are listed. */
  vehicle: number;
  /** An index into the problem's depots. */
  depot: number;
  /** An index into `vehicleTypes(fleet)`, the same for all of a vehicle's trips; 0 if undefined. */
  type?: number;
  visits: Visit[];
}

/** What a router returns: its best effort, which the evaluator may still find infeasible. */
export interface Solution {
  trips: Trip[];
}

/** A stop that must be served, with no quantity or limit that is not given. */
export function makeStop(given: Partial<Stop> & { place: number }): Stop {
  return {
    id: given.id ?? String(given.place),
    place: given.place,
    delivery: given.delivery ?? 0,
    pickup: given.pickup ?? 0,
    service: given.service ?? 0,
    earliest: given.earliest ?? given.windows?.[0][0] ?? 0,
    latest: given.latest ?? given.windows?.at(-1)?.[1] ?? Infinity,
    prize: given.prize ?? Infinity,
    presence: given.presence ?? 1,
    depots: given.depots,
    size: given.size,
    types: given.types,
    product: given.product,
    windows: given.windows,
    servicePerUnit: given.servicePerUnit,
    release: given.release,
  };
}

/** A depot with no limit that is not given. */
export function makeDepot(given: Partial<Depot> & { place: number }): Depot {
  return {
    id: given.id ?? String(given.place),
    place: given.place,
    vehicles: given.vehicles ?? Infinity,
    earliest: given.earliest ?? 0,
    latest: given.latest ?? Infinity,
  };
}

/** A routing problem in which all but the distances and the places may be left out: see `makeProblem`. */
export interface ProblemInput {
  distances: Distances;
  durations?: Distances;
  /** One depot at place 0 by default. */
  depots?: (Partial<Depot> & { place: number })[];
  stops: (Partial<Stop> & { place: number })[];
  fleet?: Partial<Fleet>;
  split?: boolean;
}

/** A problem with every constraint that is not given switched off. */
export function makeProblem(given: ProblemInput): RoutingProblem {
  return {
    distances: given.distances,
    durations: given.durations,
    depots: (given.depots ?? [{ place: 0 }]).map(makeDepot),
    stops: given.stops.map(makeStop),
    fleet: makeFleet(given.fleet),
    split: given.split ?? false,
  };
}

/** A visit that serves the whole stop. */
export function fullVisit(problem: RoutingProblem, stop: number): Visit {
  const { delivery, pickup } = problem.stops[stop];
  return { stop, delivered: delivery, pickedUp: pickup };
}

/** The driving time between two places. A table of durations holds for the fleet's speed, and is scaled to a type's. */
export function travelTime(problem: RoutingProblem, fromPlace: number, toPlace: number, type = 0): number {
  const { speed } = typeOf(problem.fleet, type);
  if (!problem.durations) return between(problem.distances, fromPlace, toPlace) / speed;
  return between(problem.durations, fromPlace, toPlace) * (problem.fleet.speed / speed || 1);
}

/** The time that a visit takes. */
export function serviceTime({ service, servicePerUnit }: Stop, { delivered, pickedUp }: Visit): number {
  return servicePerUnit ? service + servicePerUnit * (delivered + pickedUp) : service;
}

/** When the trip's vehicle may start loading, and when it must have finished. */
export function workingHours({ depots, fleet }: RoutingProblem, trip: Pick<Trip, "depot" | "type">): [number, number] {
  const { earliest, latest } = depots[trip.depot];
  const type = typeOf(fleet, trip.type);
  return [Math.max(earliest, type.earliest ?? earliest), Math.min(latest, type.latest ?? latest)];
}

/** The place at which a trip ends; undefined if that is its last stop. */
export function endOf(
  { depots, fleet }: RoutingProblem,
  trip: Pick<Trip, "depot" | "type">,
  isLast: boolean,
): number | undefined {
  const end = isLast ? typeOf(fleet, trip.type).end : undefined;
  return end === "open" ? undefined : (end ?? depots[trip.depot].place);
}

/** The same stop with other quantities. Written out, since a simulation makes millions and spreading is slower. */
export function withQuantities(stop: Stop, delivery: number, pickup: number): Stop {
  const { id, place, service, earliest, latest, prize, presence, depots } = stop;
  const { size, types, product, windows, servicePerUnit, release } = stop;
  return {
    id,
    place,
    delivery,
    pickup,
    service,
    earliest,
    latest,
    prize,
    presence,
    depots,
    size,
    types,
    product,
    windows,
    servicePerUnit,
    release,
  };
}
