import { timeCost } from "../../model/fleet.ts";
import { distance } from "./distances.ts";
import { lengthOfTrip } from "./legs.ts";
import { NONE } from "./memory.ts";
import { penalties } from "./penalty-manager.ts";
import { firstTripOf, state } from "./solution.ts";
import { beyond, type Subfleet } from "./subfleets.ts";
import { TimeSums } from "./time-sums.ts";
import { TimeWindows } from "./time-windows.ts";
import { Timetable } from "./timetable.ts";
import type { Timing } from "./timing.ts";
import type { Candidate } from "./trip-limit.ts";

const { data, current } = state;

/**
 * Each vehicle's day. What it breaks of its windows, shift, hours and range counts together as one amount of overtime.
 * That and its wages are kept on its first trip.
 */
export class Duties {
  readonly windows = data.mayWait ? new TimeWindows() : undefined;
  /** In constant time. It knows nothing of breaks and of the gaps between a stop's windows, and so is a lower bound. */
  private readonly quick: Timing = this.windows ?? new TimeSums();
  /** Where there are such, and the lower bound does not rule a place out, the whole day is driven through. */
  private readonly exact: Timing | undefined;
  private readonly paid = data.features.includes("timeCosts");
  /** By trip: its vehicle's distance, overtime and wages, and its own cost without those. */
  private readonly driven = new Float64Array(data.mostTrips);
  private readonly overtime = new Float64Array(data.mostTrips);
  private readonly wages = new Float64Array(data.mostTrips);
  private readonly unpaid = new Float64Array(data.mostTrips);

  constructor() {
    const needed = data.features.includes("breaks") || data.features.includes("multipleWindows");
    this.exact = needed ? new Timetable() : undefined;
  }

  /** Brings a trip and its vehicle up to date. */
  refresh(changed: number, inserted: number): void {
    const { later, length, cost } = current;
    const subfleet = data.subfleets[current.subfleetOf[changed]];
    const first = firstTripOf(changed);
    const timing = this.exact ?? this.quick;
    this.quick.refresh(first, changed, inserted);
    this.exact?.refresh(first, changed, inserted);
    let driven = 0;
    for (let trip = first; trip !== NONE; trip = later[trip]) driven += length[trip];
    const overtime = timing.excess + tooFar(driven, subfleet);
    const wages = this.paid ? timeCost(subfleet.vehicle, timing.duration) : 0;
    for (let trip = first; trip !== NONE; trip = later[trip]) {
      this.driven[trip] = driven;
      this.overtime[trip] = overtime;
      this.wages[trip] = wages;
      current.overtime[trip] = trip === first ? overtime : 0;
    }
    if (!this.paid) return;
    this.unpaid[changed] = cost[changed];
    cost[first] = this.unpaid[first] + wages;
  }

  /** The wages and the penalty that a visit just after a node would add. From `enough` up it may say less than they are. */
  addedByVisit(visit: Candidate, after: number, enough: number): number {
    const { next, tripOf, site, destination, leg } = current;
    const trip = tripOf[after];
    const subfleet = data.subfleets[current.subfleetOf[trip]];
    const into = distance(site[after], visit.stop);
    const out = distance(visit.stop, destination[next[after]]);
    const others = tooFar(this.driven[trip] + (into + out - leg[after]), subfleet) - this.overtime[trip];
    this.quick.tryVisit(visit, after, subfleet, into, out);
    const least = this.price(this.quick, subfleet, others, this.wages[trip]);
    if (!this.exact || least >= enough) return least;
    this.exact.tryVisit(visit, after, subfleet, into, out);
    return this.price(this.exact, subfleet, others, this.wages[trip]);
  }

  /** The same for a trip to it alone between two trips of a vehicle; with both `NONE`, on a vehicle of its own. */
  addedByTrip(visit: Candidate, subfleet: Subfleet, following: number, preceding: number): number {
    const known = following === NONE ? preceding : following;
    const driven = lengthOfTrip(visit.stop, subfleet, following, preceding) + (known === NONE ? 0 : this.driven[known]);
    const others = tooFar(driven, subfleet) - (known === NONE ? 0 : this.overtime[known]);
    const timing = this.exact ?? this.quick;
    timing.tryTrip(visit, subfleet, following, preceding);
    return this.price(timing, subfleet, others, known === NONE ? 0 : this.wages[known]);
  }

  private price(timing: Timing, { vehicle }: Subfleet, others: number, wages: number): number {
    const penalty = penalties.overtime * (others + timing.excess);
    return this.paid ? penalty + timeCost(vehicle, timing.duration) - wages : penalty;
  }
}

function tooFar(driven: number, { range }: Subfleet): number {
  return beyond(driven, range) * (data.pace || 1);
}
