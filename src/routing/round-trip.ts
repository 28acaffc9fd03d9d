import { admits, vehicleTypes } from "../model/fleet.ts";
import type { RoutingProblem } from "./problem.ts";
import { vehicleCost, vehicleViolations } from "./vehicle.ts";

export interface RoundTrip {
  depot: number;
  cost: number;
  /** Every type that can make the trip, from some depot. */
  types: number[];
}

/** The cheapest trip to one stop alone, with nothing to carry; undefined if no vehicle can make it. */
export function cheapestRoundTrip(problem: RoutingProblem, stop: number): RoundTrip | undefined {
  const visits = [{ stop, delivered: 0, pickedUp: 0 }];
  const able = vehicleTypes(problem.fleet).flatMap(({ vehicles }, type) =>
    problem.depots.flatMap((home, depot) => {
      const trips = [{ vehicle: 0, depot, type, visits }];
      if (vehicles === 0 || home.vehicles === 0 || !admits(problem.stops[stop], type)) return [];
      return vehicleViolations(problem, trips).length > 0 ? [] : { depot, type, cost: vehicleCost(problem, trips) };
    }),
  );
  if (able.length === 0) return undefined;
  const { depot, cost } = able.reduce((best, next) => (next.cost < best.cost ? next : best));
  return { depot, cost, types: [...new Set(able.map(({ type }) => type))] };
}
