import { average } from "../../model/amounts.ts";
import { distance, geometry } from "./distances.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import type { Candidate, TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/**
 * Legs on which there is no road, those past absent stops included. They are allowed at a penalty like any excess, since stops that can be reached only
 * by way of each other could otherwise never be put in one at a time.
 */
export class RoadSegments implements TripLimit {
  private readonly noRoad = geometry.noRoad;
  /** The overload that one such leg counts as. */
  private readonly units = data.capacity < Infinity ? data.capacity / 10 : average(data.delivery) || 1;

  refresh(trip: number): number {
    const { next, site } = current;
    const head = data.firstHead + trip;
    let excess = this.leaving(site[head], next[head]);
    for (let node = next[head]; node !== head; node = next[node]) excess += this.leaving(site[node], next[node]);
    return excess;
  }

  addedByVisit({ stop }: Candidate, after: number): number {
    const mended = data.presence[stop] < 1 ? 0 : this.excessOf(current.leg[after]);
    return this.reaching(after, stop) + this.leaving(stop, current.next[after]) - mended;
  }

  addedByTrip({ stop }: Candidate, subfleet: number, following: number, preceding: number): number {
    const { home } = data.subfleets[subfleet];
    const end = preceding === NONE ? data.subfleets[subfleet].end : home;
    const skipped = data.presence[stop] < 1 ? this.excessOf(distance(home, end)) : 0;
    const own = this.excessOf(distance(home, stop)) + this.excessOf(distance(stop, end)) + skipped;
    if (following === NONE || end === home) return own;
    const last = current.previous[data.firstHead + following];
    return own + this.reaching(last, home) - this.reaching(last, end);
  }

  /** Of the legs from a site to a node, and to each later one up to the first that is sure to be present. */
  private leaving(from: number, first: number): number {
    const { next, site, destination } = current;
    let excess = 0;
    for (let node = first; ; node = next[node]) {
      excess += this.excessOf(distance(from, destination[node]));
      if (data.presence[site[node]] === 1) return excess;
    }
  }

  /** The same for the legs to a site from a node and those before it. */
  private reaching(last: number, to: number): number {
    const { previous, site } = current;
    let excess = 0;
    for (let node = last; ; node = previous[node]) {
      excess += this.excessOf(distance(site[node], to));
      if (data.presence[site[node]] === 1) return excess;
    }
  }

  private excessOf(length: number): number {
    return length === this.noRoad ? this.units : 0;
  }
}
