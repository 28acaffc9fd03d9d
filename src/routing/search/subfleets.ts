import { admits, type VehicleType, vehicleTypes } from "../../model/fleet.ts";
import type { RoutingProblem, Stop } from "../problem.ts";

/** The vehicles of one type at one depot. Every trip belongs to one subfleet. */
export interface Subfleet {
  /** Indexes into the problem's vehicle types and depots. */
  type: number;
  depot: number;
  vehicle: VehicleType;
  /** Padded. */
  capacity: number;
  /** The cost of a unit of distance; never 0, so that shorter trips win where distance is free. */
  rate: number;
  fixedCost: number;
  tripCost: number;
}

export function subfleetsOf({ fleet, depots }: RoutingProblem): Subfleet[] {
  return vehicleTypes(fleet).flatMap((vehicle, type) => {
    const { capacity, costPerDistance, fixedCost, tripCost } = vehicle;
    const rate = costPerDistance || 1e-9;
    return depots.map((_, depot) => ({ type, depot, vehicle, capacity: padded(capacity), rate, fixedCost, tripCost }));
  });
}

export function mayServe({ type, depot }: Subfleet, stop: Stop): boolean {
  return admits(stop, type) && stop.depots?.includes(depot) !== false;
}

/** A limit with room for rounding error, though less than the evaluator allows. */
export function padded(limit: number): number {
  return limit + 2e-10 * (1 + Math.abs(limit));
}
