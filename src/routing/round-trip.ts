import { typeOf, unitsHeld, vehicleTypes } from "../model/fleet.ts";
import { type RoutingProblem, type Trip, workingHours } from "./problem.ts";
import { schedule } from "./schedule.ts";
import { vehicleCost, vehicleViolations } from "./vehicle.ts";

export interface RoundTrip {
  depot: number;
  cost: number;
  /** Every type that can make the trip, from some depot. */
  types: number[];
}

/** Every type and depot that can make a trip to the stop alone, with nothing to carry. */
function loneTrips(problem: RoutingProblem, stop: number): (Trip & { type: number })[] {
  const visits = [{ stop, delivered: 0, pickedUp: 0 }];
  return vehicleTypes(problem.fleet)
    .flatMap(({ vehicles }, type) =>
      problem.depots.flatMap((home, depot) =>
        vehicles > 0 && home.vehicles > 0 ? { vehicle: 0, depot, type, visits } : [],
      ),
    )
    .filter((trip) => vehicleViolations(problem, [trip]).length === 0);
}

/** The cheapest trip to one stop alone, with nothing to carry; undefined if no vehicle can make it. */
export function cheapestRoundTrip(problem: RoutingProblem, stop: number): RoundTrip | undefined {
  const able = loneTrips(problem, stop).map((trip) => ({ ...trip, cost: vehicleCost(problem, [trip]) }));
  if (able.length === 0) return undefined;
  const { depot, cost } = able.reduce((best, next) => (next.cost < best.cost ? next : best));
  return { depot, cost, types: [...new Set(able.map(({ type }) => type))] };
}

/** The most that one vehicle holds and has the time to unload at a stop whose service takes time for each unit. */
export function mostInTime(problem: RoutingProblem, stop: number): number {
  const cargo = problem.stops[stop];
  const sizes = loneTrips(problem, stop).map((trip) => {
    const type = typeOf(problem.fleet, trip.type);
    const [{ start, end }] = schedule(problem, [trip]);
    const spare = Math.min(type.shift - (end - start), workingHours(problem, trip)[1] - end);
    return Math.min(unitsHeld(type, cargo), spare / (cargo.servicePerUnit ?? 0));
  });
  return Math.max(0, ...sizes);
}
