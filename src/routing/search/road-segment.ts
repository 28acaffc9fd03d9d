import { average } from "../../model/amounts.ts";
import { distance, geometry } from "./distances.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import type { Candidate, TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/**
 * Legs on which there is no road. They are allowed at a penalty like any excess, since stops that can be reached only
 * by way of each other could otherwise never be put in one at a time.
 */
export class RoadSegments implements TripLimit {
  private readonly noRoad = geometry.noRoad;
  /** The overload that one such leg counts as. */
  private readonly units = data.capacity < Infinity ? data.capacity / 10 : average(data.delivery) || 1;

  refresh(trip: number): number {
    const { next, leg } = current;
    const head = data.firstHead + trip;
    let excess = this.excessOf(leg[head]);
    for (let node = next[head]; node !== head; node = next[node]) excess += this.excessOf(leg[node]);
    return excess;
  }

  addedByVisit({ stop }: Candidate, after: number): number {
    const { next, site, destination, leg } = current;
    const into = this.excessOf(distance(site[after], stop));
    return into + this.excessOf(distance(stop, destination[next[after]])) - this.excessOf(leg[after]);
  }

  addedByTrip({ stop }: Candidate, subfleet: number, following: number, preceding: number): number {
    const { home, end } = data.subfleets[subfleet];
    const own = this.excessOf(distance(home, stop)) + this.excessOf(distance(stop, preceding === NONE ? end : home));
    if (following === NONE) return own;
    const last = current.previous[data.firstHead + following];
    return own + this.excessOf(distance(current.site[last], home)) - this.excessOf(current.leg[last]);
  }

  private excessOf(length: number): number {
    return length === this.noRoad ? this.units : 0;
  }
}
