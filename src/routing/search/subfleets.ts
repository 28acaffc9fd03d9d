import { admits, unitsHeld, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import { type RoutingProblem, type Stop, workingHours } from "../problem.ts";

/** The vehicles of one type at one depot. Every trip belongs to one subfleet. Its limits are padded. */
export interface Subfleet {
  /** Indexes into the problem's vehicle types and depots. */
  type: number;
  depot: number;
  vehicle: VehicleType;
  /** The sites at which its trips start, and at which a vehicle's last trip ends. */
  home: number;
  end: number;
  /** In units of stock. */
  capacity: number;
  /** The cost of a unit of distance. Where that is free, it is made tiny, so that shorter trips still win. */
  rate: number;
  fixedCost: number;
  tripCost: number;
  /** The time that it takes for a unit of distance, or else for a unit in the problem's table of durations. */
  pace: number;
  loadingTime: number;
  opens: number;
  closes: number;
  shift: number;
  range: number;
}

/** The ends of their routes are numbered as sites after the depots, one for each type. */
export function subfleetsOf(problem: RoutingProblem): Subfleet[] {
  const { fleet, depots, stops, durations } = problem;
  return vehicleTypes(fleet).flatMap((vehicle, type) =>
    (vehicle.depot === undefined ? [...depots.keys()] : [vehicle.depot]).map((depot) => {
      const [opens, closes] = workingHours(problem, { depot, type });
      return {
        type,
        depot,
        vehicle,
        home: stops.length + depot,
        end: stops.length + (vehicle.end === undefined ? depot : depots.length + type),
        capacity: padded(unitsHeld(vehicle, {})),
        rate: vehicle.costPerDistance,
        fixedCost: vehicle.fixedCost,
        tripCost: vehicle.tripCost,
        pace: durations ? fleet.speed / vehicle.speed || 1 : 1 / vehicle.speed,
        loadingTime: vehicle.loadingTime,
        opens,
        closes: padded(closes),
        shift: padded(vehicle.shift),
        range: padded(vehicle.range),
      };
    }),
  );
}

export function mayServe({ type, depot }: Subfleet, stop: Stop): boolean {
  return admits(stop, type) && stop.depots?.includes(depot) !== false;
}

/** A limit with room for rounding error, though less than the evaluator allows. */
export function padded(limit: number): number {
  return limit + 2e-10 * (limit === 0 ? 1 : Math.abs(limit));
}

export function beyond(value: number, limit: number): number {
  return value > limit ? value - limit : 0;
}
