import { vehicleTypes } from "../../model/fleet.ts";
import { Absences } from "./absences.ts";
import { BackhaulSegments } from "./backhaul-segment.ts";
import { CompartmentSegments } from "./compartment-segment.ts";
import { Duties } from "./duties.ts";
import { LoadSegments } from "./load-segment.ts";
import { NONE } from "./memory.ts";
import type { QuantitySegments } from "./quantity-segment.ts";
import { RoadSegments } from "./road-segment.ts";
import { state } from "./solution.ts";
import type { TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/** What follows from the order of each trip's visits. A constraint that is not in use has no segment. */
export const segments = {
  /** In units of stock, where trips pick up. */
  loads: undefined as LoadSegments | undefined,
  /** Unless there are none, these hold all the limits on a trip, that on its units of stock among them. */
  limits: [] as TripLimit[],
  duties: undefined as Duties | undefined,
  absences: undefined as Absences | undefined,
  quantities: undefined as QuantitySegments | undefined,
};

export function loadSegments(): void {
  const { features } = data;
  const limits: TripLimit[] = [];
  const dimensions = Math.max(...vehicleTypes(data.problem.fleet).map((type) => type.capacities?.length ?? 0));
  if (features.includes("backhauls")) limits.push(new BackhaulSegments());
  if (features.includes("missingRoads")) limits.push(new RoadSegments());
  for (let dimension = 0; dimension < dimensions; dimension++) limits.push(new LoadSegments(dimension));
  if (features.includes("compartments")) limits.push(new CompartmentSegments());
  segments.loads = data.hasPickups || limits.length > 0 ? new LoadSegments() : undefined;
  segments.limits = segments.loads ? [segments.loads, ...limits] : [];
  segments.duties = data.hasDuties ? new Duties() : undefined;
  segments.absences = data.hasAbsences ? new Absences() : undefined;
  segments.quantities = undefined;
}

/** Brings a trip's cost and excess, and its and its vehicle's segments, up to date. It is quicker if one visit was `inserted` and no more. */
export function refresh(trip: number, inserted: number = NONE): void {
  const { cost, rate, length, overload, load, capacity } = current;
  cost[trip] = rate[trip] * length[trip];
  overload[trip] = Math.max(0, load[trip] - capacity[trip]);
  if (data.hasSegments) refreshSegments(trip, inserted);
  else segments.quantities?.refresh(trip);
}

function refreshSegments(trip: number, inserted: number): void {
  const { limits } = segments;
  if (limits.length > 0) current.overload[trip] = 0;
  for (let k = 0; k < limits.length; k++) current.overload[trip] += limits[k].refresh(trip);
  segments.absences?.refresh(trip);
  segments.quantities?.refresh(trip);
  segments.duties?.refresh(trip, inserted);
}

/** How many more units a trip could bring to a stop, in every dimension and in its compartments; below 0 if it is over. */
export function roomOn(trip: number, stop: number): number {
  const { limits } = segments;
  if (limits.length === 0) return data.subfleets[current.subfleetOf[trip]].vehicle.capacity - current.load[trip];
  let room = Infinity;
  for (let k = 0; k < limits.length; k++) room = Math.min(room, limits[k].room?.(trip, stop) ?? Infinity);
  return room;
}
