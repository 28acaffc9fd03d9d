// One vehicle's trips: their figures, their cost and what they break.

import { brief, exceeds, sum } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import { admits, routingCost, timeCost, typeNames, typeOf } from "../model/fleet.ts";
import { overload, peakLoad } from "./load.ts";
import { endOf, type RoutingProblem, type Trip, travelTime } from "./problem.ts";
import { schedule, type TripTimes, workingTime } from "./schedule.ts";

/** The kinds of constraint that a solution can break. */
export type Constraint =
  | "capacity"
  | "window"
  | "shift"
  | "range"
  | "fleet"
  | "trips"
  | "depot"
  | "service"
  | "split"
  | "type"
  | "road"
  | "backhaul";

/** A broken constraint, with a sentence for the user. */
export interface Violation {
  constraint: Constraint;
  /** The stops concerned, as indexes into the problem's. */
  stops: number[];
  message: string;
}

/** A trip's times, its length, and the most units on board on any leg. */
export interface TripFigures extends TripTimes {
  distance: number;
  peakLoad: number;
}

/** The distance from the depot through every visit and back. A vehicle's last trip goes to where its type ends. */
export function tripLength(problem: RoutingProblem, trip: Trip, isLast = true): number {
  const { distances, depots, stops } = problem;
  const { visits } = trip;
  let at = depots[trip.depot].place;
  let length = 0;
  for (let k = 0; k < visits.length; k++) {
    const { place } = stops[visits[k].stop];
    length += between(distances, at, place);
    at = place;
  }
  const end = endOf(problem, trip, isLast);
  return end === undefined ? length : length + between(distances, at, end);
}

export function measureVehicle(problem: RoutingProblem, trips: readonly Trip[]): TripFigures[] {
  return schedule(problem, trips).map(({ start, departure, arrivals, end, breaks }, k) => {
    const distance = tripLength(problem, trips[k], k === trips.length - 1);
    const figures = { start, departure, arrivals, end, distance, peakLoad: peakLoad(trips[k]) };
    return breaks ? { ...figures, breaks } : figures;
  });
}

/** Whether one vehicle can drive these trips in this order. Most that cannot are too long, which needs no message. */
export function canDrive(problem: RoutingProblem, trips: readonly Trip[]): boolean {
  const figures = measureVehicle(problem, trips);
  if (exceeds(workingTime(figures), typeOf(problem.fleet, trips[0].type).shift)) return false;
  return vehicleViolations(problem, trips, figures).length === 0;
}

/** What it costs for one vehicle to drive these trips in this order, with every stop present. */
export function vehicleCost(
  problem: RoutingProblem,
  trips: readonly Trip[],
  figures: readonly TripFigures[] = measureVehicle(problem, trips),
): number {
  const type = typeOf(problem.fleet, trips[0].type);
  const distance = sum(figures.map((trip) => trip.distance));
  return routingCost(type, distance, trips.length, 1) + timeCost(type, workingTime(figures));
}

/** What one vehicle would break by driving these trips in this order. */
export function vehicleViolations(
  problem: RoutingProblem,
  trips: readonly Trip[],
  figures: readonly TripFigures[] = measureVehicle(problem, trips),
): Violation[] {
  const type = typeOf(problem.fleet, trips[0].type);
  const depot = problem.depots[trips[0].depot];
  const found: Violation[] = [];
  const report = (constraint: Constraint, on: readonly Trip[], fault: string): void => {
    const concerned = stopsOf(on);
    const message = `Vehicle ${trips[0].vehicle + 1} (${named(problem, concerned)}) ${fault}.`;
    found.push({ constraint, stops: concerned, message });
  };
  let driven = 0;
  trips.forEach((trip, k) => {
    driven += figures[k].distance;
    const excess = overload(problem, trip);
    if (excess) report("capacity", [trip], `carries ${excess}`);
    checkVisits(problem, trip, figures[k], found);
  });
  const worked = workingTime(figures);
  // Past a missing road every time and distance is infinite, which says nothing more.
  if (!(driven + worked < Infinity)) return trips.flatMap((trip) => missingRoads(problem, trip, trip === trips.at(-1)));
  const { end } = figures[figures.length - 1];
  const closes = Math.min(depot.latest, type.latest ?? Infinity);
  if (exceeds(worked, type.shift))
    report("shift", trips, `works ${brief(worked)}, over the shift of ${brief(type.shift)}`);
  if (exceeds(end, closes)) {
    const limit = closes === depot.latest ? `depot ${depot.id} closes` : "its working hours end";
    report("shift", trips, `is back at ${brief(end)}; ${limit} at ${brief(closes)}`);
  }
  if (exceeds(driven, type.range))
    report("range", trips, `drives ${brief(driven)}, over the range of ${brief(type.range)}`);
  if (trips.length > 1 && !type.multiTrip) report("trips", trips, `makes ${trips.length} trips where one is allowed`);
  if (trips.some((trip) => trip.depot !== trips[0].depot)) report("depot", trips, "starts from more than one depot");
  if (trips.some((trip) => typeOf(problem.fleet, trip.type) !== type)) report("type", trips, "is of several types");
  if (type.depot !== undefined && type.depot !== trips[0].depot) {
    report("depot", trips, `starts from depot ${depot.id}, but its type is based at ${problem.depots[type.depot].id}`);
  }
  return found;
}

function checkVisits(
  { stops, depots, fleet }: RoutingProblem,
  trip: Trip,
  { arrivals }: TripTimes,
  found: Violation[],
): void {
  const fault = (constraint: Constraint, stop: number, what: string): void => {
    found.push({ constraint, stops: [stop], message: `Stop ${stops[stop].id} ${what}.` });
  };
  let collecting = false;
  trip.visits.forEach(({ stop, delivered, pickedUp }, position) => {
    const { latest, windows, depots: allowed } = stops[stop];
    const closes = windows ? windows[windows.length - 1][1] : latest;
    if (exceeds(arrivals[position], closes)) {
      const which = windows ? "last time window" : "time window";
      fault("window", stop, `is reached at ${brief(arrivals[position])}; its ${which} ends at ${brief(closes)}`);
    }
    if (allowed?.includes(trip.depot) === false)
      fault("depot", stop, `may not be served from depot ${depots[trip.depot].id}`);
    if (!admits(stops[stop], trip.type)) {
      fault("type", stop, `may not be served by type ${typeNames(fleet)[trip.type ?? 0]}`);
    }
    if (!fleet.backhauls) return;
    if (collecting && delivered > 0) fault("backhaul", stop, "gets a delivery after its trip has made a pickup");
    if (position === 0 && fleet.backhauls === "after-delivery" && pickedUp > 0 && delivered === 0) {
      fault("backhaul", stop, "has a pickup before its trip has made any delivery");
    }
    collecting ||= pickedUp > 0;
  });
}

function missingRoads(problem: RoutingProblem, trip: Trip, isLast: boolean): Violation[] {
  const { id, place } = problem.depots[trip.depot];
  const end = endOf(problem, trip, isLast);
  const path = [
    { name: `depot ${id}`, place, stops: [] },
    ...trip.visits.map(({ stop }) => ({
      name: named(problem, [stop]),
      place: problem.stops[stop].place,
      stops: [stop],
    })),
    ...(end === undefined
      ? []
      : [{ name: end === place ? `depot ${id}` : "the end of the route", place: end, stops: [] }]),
  ];
  return path.slice(1).flatMap((to, k): Violation[] => {
    const from = path[k];
    const length = between(problem.distances, from.place, to.place);
    if (length + travelTime(problem, from.place, to.place, trip.type) < Infinity) return [];
    const message = `There is no road from ${from.name} to ${to.name}.`;
    return [{ constraint: "road", stops: [...from.stops, ...to.stops], message }];
  });
}

export function stopsOf(trips: readonly Trip[]): number[] {
  return trips.flatMap((trip) => trip.visits.map((visit) => visit.stop));
}

const MOST_NAMED = 20;

export function named(problem: RoutingProblem, stops: readonly number[]): string {
  const ids = stops.slice(0, MOST_NAMED).map((stop) => problem.stops[stop].id);
  const rest = stops.length > MOST_NAMED ? ` and ${stops.length - MOST_NAMED} more` : "";
  return `${stops.length === 1 ? "stop" : "stops"} ${ids.join(", ")}${rest}`;
}
