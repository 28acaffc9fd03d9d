import { Absences } from "./absences.ts";
import { Duties } from "./duties.ts";
import { LoadSegments } from "./load-segment.ts";
import type { QuantitySegments } from "./quantity-segment.ts";
import { state } from "./solution.ts";

const { data, current } = state;

/** What follows from the order of each trip's visits. A constraint that is not in use has no segment. */
export const segments = {
  loads: undefined as LoadSegments | undefined,
  duties: undefined as Duties | undefined,
  absences: undefined as Absences | undefined,
  quantities: undefined as QuantitySegments | undefined,
};

export function loadSegments(): void {
  segments.loads = data.hasPickups ? new LoadSegments() : undefined;
  segments.duties = data.hasDuties ? new Duties() : undefined;
  segments.absences = data.hasAbsences ? new Absences() : undefined;
  segments.quantities = undefined;
}

/** Brings a trip's cost and excess, and its and its vehicle's segments, up to date. */
export function refresh(trip: number): void {
  const { cost, rate, length, overload, load, capacity } = current;
  cost[trip] = rate[trip] * length[trip];
  overload[trip] = Math.max(0, load[trip] - capacity[trip]);
  if (data.hasSegments) refreshSegments(trip);
  segments.quantities?.refresh(trip);
}

function refreshSegments(trip: number): void {
  segments.loads?.refresh(trip);
  segments.absences?.refresh(trip);
  segments.duties?.refresh(trip);
}
