import { between } from "../../model/distances.ts";
import { distance, NOWHERE } from "./distances.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import type { Subfleet } from "./subfleets.ts";

const { data, current } = state;

/** The time that a subfleet takes from one site to another, which are this far apart. */
export function travel(from: number, to: number, length: number, { pace }: Subfleet): number {
  return pace * (data.durations ? tabledTime(from, to) : length);
}

/** A leg with no road is ruled out by its length, so any finite time will do for it. */
function tabledTime(from: number, to: number): number {
  const { durations, places } = data;
  const time = durations && places[to] !== NOWHERE ? between(durations, places[from], places[to]) : 0;
  return time < Infinity ? time : 0;
}

/** The time spent at a stop to hand over so many units, both ways together. */
export function serviceTime(stop: number, units: number): number {
  return data.hasUnitService ? data.service[stop] + units * data.servicePerUnit[stop] : data.service[stop];
}

/** The distance that a trip to a stop alone adds between two trips of a vehicle, either of which may be `NONE`. */
export function lengthOfTrip(stop: number, { home, end }: Subfleet, following: number, preceding: number): number {
  const own = distance(home, stop) + distance(stop, preceding === NONE ? end : home);
  if (end === home || following === NONE) return own;
  // The trip before may have been the last, and must now come back.
  const last = current.previous[data.firstHead + following];
  return own + distance(current.site[last], home) - current.leg[last];
}
