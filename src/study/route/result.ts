import { typeNames, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import { type Constraint, type Evaluation, evaluate } from "../../routing/evaluate.ts";
import type { RoutingProblem, Solution } from "../../routing/problem.ts";
import { causes, explained } from "./faults.ts";
import type { NamedProblem } from "./input.ts";

export interface RoutedStop {
  /** The id in the input. */
  site: string;
  /** In a scenario of several products. */
  product?: string;
  delivered: number;
  collected: number;
  /** When service begins, in a problem where time matters. */
  arrival?: number;
}

export interface RoutedTrip {
  /** From 1. A vehicle drives its trips in the order they are listed. */
  vehicle: number;
  /** The name of the vehicle's type, where there are types. */
  type?: string;
  depot: string;
  distance: number;
  /** The most on board on any leg. */
  load: number;
  /** From the start of loading to the return, in a problem where time matters. */
  start?: number;
  end?: number;
  /** When each of the driver's breaks begins, if there are any. */
  breaks?: number[];
  stops: RoutedStop[];
}

/** Every figure is the evaluator's. */
export interface RouteResult {
  version: 1;
  name: string;
  feasible: boolean;
  /** Vehicles, trips, working time and distance at the fleet's rates, plus the prizes of the stops left out. */
  cost: number;
  distance: number;
  /** The number used. */
  vehicles: number;
  routes: RoutedTrip[];
  /** The optional sites left out. */
  skipped: string[];
  violations: { constraint: Constraint; sites: string[]; message: string }[];
  notes: string[];
}

export function resultOf({ name, problem, labels, notes }: NamedProblem, solution: Solution): RouteResult {
  const evaluation = evaluate(problem, solution);
  const { feasible, cost, distance, vehicles, skipped, violations } = evaluation;
  const sitesOf = (stops: number[]): string[] => sitesAt({ problem, labels }, stops);
  return {
    version: 1,
    name,
    feasible,
    cost,
    distance,
    vehicles,
    routes: routedTrips({ problem, labels }, solution, evaluation),
    skipped: sitesOf(skipped),
    violations: explained(problem, solution, violations).map(({ constraint, stops, message }) => ({
      constraint,
      sites: sitesOf(stops),
      message,
    })),
    notes: [...notes, ...(feasible ? [] : causes(problem))],
  };
}

type Labelled = Pick<NamedProblem, "problem" | "labels">;

/** The ids in the input of the sites of these stops, each once. */
export function sitesAt(named: Labelled, stops: readonly number[]): string[] {
  return [...new Set(stops.map((stop) => labelOf(named, stop).site))];
}

export function routedTrips(named: Labelled, solution: Solution, { trips }: Evaluation): RoutedTrip[] {
  const { problem } = named;
  const timed = isTimed(problem);
  return solution.trips.map(({ vehicle, depot, type = 0, visits }, index): RoutedTrip => {
    const { distance: length, peakLoad, start, end, arrivals, breaks } = trips[index];
    return {
      vehicle: vehicle + 1,
      ...((problem.fleet.types ?? problem.fleet.name) && { type: typeNames(problem.fleet)[type] }),
      depot: problem.depots[depot].id,
      distance: length,
      load: peakLoad,
      ...(timed && { start, end }),
      ...(breaks && { breaks: breaks.map((taken) => taken.start) }),
      stops: visits.map(({ stop, delivered, pickedUp }, position) => ({
        ...labelOf(named, stop),
        delivered,
        collected: pickedUp,
        ...(timed && { arrival: arrivals[position] }),
      })),
    };
  });
}

function labelOf({ problem, labels }: Labelled, stop: number): { site: string } {
  return labels?.[stop] ?? { site: problem.stops[stop].id };
}

function isTimed({ durations, depots, stops, fleet }: RoutingProblem): boolean {
  const takesTime = (type: VehicleType): boolean =>
    type.speed !== 1 ||
    type.shift < Infinity ||
    Boolean(type.loadingTime || type.break || type.costPerHour || type.overtime || type.earliest || type.latest);
  if (durations || vehicleTypes(fleet).some(takesTime)) return true;
  return (
    stops.some(({ service, servicePerUnit, release }) => service || servicePerUnit || release) ||
    [...depots, ...stops].some(({ earliest, latest }) => earliest > 0 || latest < Infinity)
  );
}
