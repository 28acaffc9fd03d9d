// Why an answer is not feasible, in terms that a user can act on.

import { brief, exceeds, sum } from "../../model/amounts.ts";
import { between } from "../../model/distances.ts";
import { admits, typeOf, unitsHeld, vehicleTypes } from "../../model/fleet.ts";
import {
  type Constraint,
  fleetSize,
  tripsByVehicle,
  type Violation,
  vehicleViolations,
} from "../../routing/evaluate.ts";
import { fullVisit, type RoutingProblem, type Solution, type Trip } from "../../routing/problem.ts";

const MOST_NAMED = 20;

/** The evaluator's violations, with the stops that are not visited as one, which says what keeps them out. */
export function explained(problem: RoutingProblem, { trips }: Solution, violations: Violation[]): Violation[] {
  if (violations.length === 0) return violations;
  const visited = new Set(trips.flatMap(({ visits }) => visits.map(({ stop }) => stop)));
  const isMissing = ({ constraint, stops }: Violation): boolean => constraint === "service" && !visited.has(stops[0]);
  const stops = violations.filter(isMissing).map((violation) => violation.stops[0]);
  if (stops.length === 0) return violations;
  const named = stops.slice(0, MOST_NAMED);
  const rest = stops.length > named.length ? ` and ${stops.length - named.length} more` : "";
  const ids = named.map((stop) => problem.stops[stop].id).join(", ") + rest;
  const limits = new Set(named.flatMap((stop) => limitsBroken(problem, withShortestDetour(problem, trips, stop))));
  const vehicles = fleetSize(problem);
  const sentences = [
    stops.length === 1 ? `Stop ${ids} is not visited.` : `Stops ${ids} are not visited.`,
    ...(limits.size > 0 ? [`The shortest detour to one breaks ${[...limits].join(" or ")}.`] : []),
    ...(tripsByVehicle(trips).length >= vehicles ? [`The whole fleet of ${vehicles} is in use.`] : []),
  ];
  const others = violations.filter((violation) => !isMissing(violation));
  return [...others, { constraint: "service", stops, message: sentences.join(" ") }];
}

/** What in the problem itself stands in the way of a feasible answer. */
export function causes(problem: RoutingProblem): string[] {
  const lone = problem.stops.flatMap((_, stop) => faultAlone(problem, stop) ?? []);
  const rest = lone.length > MOST_NAMED ? [`So it is with ${lone.length - MOST_NAMED} more stops.`] : [];
  return [...fleetShortfall(problem), ...lone.slice(0, MOST_NAMED), ...rest];
}

/** The trips of the vehicle that passes closest to the stop, with the stop put in. */
function withShortestDetour(problem: RoutingProblem, trips: readonly Trip[], stop: number): Trip[] {
  const { distances, depots, stops } = problem;
  const { place, depots: allowed } = stops[stop];
  let best: { trip: Trip; position: number; detour: number } | undefined;
  for (const trip of trips.filter(
    ({ depot, type }) => (allowed?.includes(depot) ?? true) && admits(stops[stop], type),
  )) {
    const home = depots[trip.depot].place;
    const places = [home, ...trip.visits.map((visit) => stops[visit.stop].place), home];
    for (let position = 0; position <= trip.visits.length; position++) {
      const [from, to] = [places[position], places[position + 1]];
      const detour = between(distances, from, place) + between(distances, place, to) - between(distances, from, to);
      if (!best || detour < best.detour) best = { trip, position, detour };
    }
  }
  if (!best) return [];
  const { trip, position } = best;
  const longer = { ...trip, visits: trip.visits.toSpliced(position, 0, fullVisit(problem, stop)) };
  return trips.filter(({ vehicle }) => vehicle === trip.vehicle).map((own) => (own === trip ? longer : own));
}

/** The limits that one vehicle breaks by driving these trips. */
function limitsBroken(problem: RoutingProblem, trips: Trip[]): string[] {
  if (trips.length === 0) return [];
  const { capacity, capacities, compartments, range } = typeOf(problem.fleet, trips[0].type);
  const names: Partial<Record<Constraint, string>> = {
    capacity: capacities || compartments ? "what a vehicle holds" : `the capacity of ${brief(capacity)}`,
    road: "a pair of places with no road",
    backhaul: "the rule of deliveries before pickups",
    window: "a time window",
    shift: "the limit on working time",
    range: `the range of ${brief(range)}`,
  };
  return vehicleViolations(problem, trips).flatMap(({ constraint }) => names[constraint] ?? []);
}

function fleetShortfall(problem: RoutingProblem): string[] {
  const types = vehicleTypes(problem.fleet);
  const capacity = Math.max(...types.map((type) => unitsHeld(type, {})));
  const multiTrip = types.some((type) => type.multiTrip);
  const vehicles = fleetSize(problem);
  const required = problem.stops.filter(({ prize }) => prize === Infinity);
  const load = Math.max(sum(required.map((stop) => stop.delivery)), sum(required.map((stop) => stop.pickup)));
  if (multiTrip || !exceeds(load, vehicles * capacity)) return [];
  const needed = `at least ${Math.ceil(load / capacity - 1e-9)} vehicles of capacity ${brief(capacity)}`;
  return [
    `A load of ${brief(load)} takes ${needed}, and the fleet has ${vehicles}. Raise --vehicles, or allow --multi-trip.`,
  ];
}

/** The limit that even a trip to this stop alone breaks, from every depot and by every type that may serve it. */
function faultAlone(problem: RoutingProblem, stop: number): string | undefined {
  const { id, prize, depots = [...problem.depots.keys()] } = problem.stops[stop];
  const visits = [problem.split ? { stop, delivered: 0, pickedUp: 0 } : fullVisit(problem, stop)];
  const types = [...vehicleTypes(problem.fleet).keys()].filter((type) => admits(problem.stops[stop], type));
  // A pickup that must follow a delivery never has a trip of its own.
  const alone = { ...problem, fleet: { ...problem.fleet, backhauls: undefined } };
  const broken = depots.flatMap((depot) =>
    types.map((type) => limitsBroken(alone, [{ vehicle: 0, depot, type, visits }])[0]),
  );
  if (prize < Infinity || broken.length === 0 || !broken.every(Boolean)) return undefined;
  return `Even a trip to stop ${id} alone breaks ${broken[0]}.`;
}
