import { exceeds } from "../../model/amounts.ts";
import { distance } from "./distances.ts";
import { serviceTime, travel } from "./legs.ts";
import { NONE } from "./memory.ts";
import { firstTripOf, state } from "./solution.ts";
import { beyond, padded, type Subfleet } from "./subfleets.ts";
import type { Timing } from "./timing.ts";
import type { Candidate } from "./trip-limit.ts";

const { data, current } = state;

/** A start later by this share of the time misses a window by more than rounding error. */
const JUST_LATER = 1e-7;

/**
 * Times a vehicle by driving through its whole day, as breaks and several windows a stop require. Where the breaks fall
 * depends only on the driving before them, so they lengthen the same legs whenever the day starts.
 */
export class Timetable implements Timing {
  excess = NaN;
  duration = NaN;
  /** Stop s has the windows from `firstWindow[s]` up to `firstWindow[s + 1]`. */
  private readonly firstWindow = new Int32Array(data.stops + 1);
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;
  /** The day in hand, by call: its site, the time on the way to it and spent there, and for a loading its release. */
  private readonly sites = new Int32Array(data.nodes + 3);
  private readonly ways = new Float64Array(data.nodes + 3);
  private readonly stays = new Float64Array(data.nodes + 3);
  private readonly releases = new Float64Array(data.nodes + 3);
  private count = 0;
  private lastLoading = 0;
  private sinceBreak = NaN;
  private subfleet = data.subfleets[0];
  /** Of the last drive: the lateness, the waiting, and how much later it could have started and met the same windows. */
  private timeWarp = NaN;
  private waited = NaN;
  private slack = NaN;

  constructor() {
    const windows = data.problem.stops.map((stop) => stop.windows ?? [[stop.earliest, stop.latest]]);
    for (const [stop, own] of windows.entries()) this.firstWindow[stop + 1] = this.firstWindow[stop] + own.length;
    this.opens = new Float64Array(windows.flatMap((own) => own.map((window) => window[0])));
    this.closes = new Float64Array(windows.flatMap((own) => own.map((window) => padded(window[1]))));
  }

  refresh(first: number): void {
    this.begin(data.subfleets[current.subfleetOf[first]]);
    this.addTrips(first, NONE, undefined, NONE);
    this.finish();
  }

  tryVisit(visit: Candidate, after: number, subfleet: Subfleet): void {
    this.begin(subfleet);
    this.addTrips(firstTripOf(current.tripOf[after]), NONE, visit, after);
    this.finish();
  }

  tryTrip(visit: Candidate, subfleet: Subfleet, following: number, preceding: number): void {
    this.begin(subfleet);
    if (following !== NONE) this.addTrips(firstTripOf(following), preceding, undefined, NONE);
    this.addLoading();
    this.addVisit(visit.stop, visit.delivered + visit.pickedUp);
    this.addTrips(preceding, NONE, undefined, NONE);
    this.finish();
  }

  private begin(subfleet: Subfleet): void {
    this.subfleet = subfleet;
    this.count = this.sinceBreak = 0;
  }

  /** Adds a vehicle's trips from one up to another, with the visit just after a node. */
  private addTrips(from: number, until: number, visit: Candidate | undefined, after: number): void {
    const { next, site, delivered, pickedUp, later } = current;
    for (let trip = from; trip !== until; trip = later[trip]) {
      const head = data.firstHead + trip;
      let node = head;
      do {
        if (node === head) this.addLoading();
        else this.addVisit(site[node], delivered[node] + pickedUp[node]);
        if (visit && node === after) this.addVisit(visit.stop, visit.delivered + visit.pickedUp);
        node = next[node];
      } while (node !== head);
    }
  }

  private addLoading(): void {
    this.lastLoading = this.count;
    this.addCall(this.subfleet.home, this.subfleet.loadingTime);
  }

  private addVisit(stop: number, units: number): void {
    this.releases[this.lastLoading] = Math.max(this.releases[this.lastLoading], data.release[stop]);
    this.addCall(stop, serviceTime(stop, units));
  }

  private addCall(site: number, stay: number): void {
    const { count, sites, subfleet } = this;
    const rest = subfleet.vehicle.break;
    let way = count === 0 ? 0 : travel(sites[count - 1], site, distance(sites[count - 1], site), subfleet);
    this.sinceBreak += way;
    if (rest && exceeds(this.sinceBreak, rest.after)) {
      let breaks = Math.floor(this.sinceBreak / rest.after);
      if (!exceeds(this.sinceBreak - (breaks - 1) * rest.after, rest.after)) breaks--;
      this.sinceBreak -= breaks * rest.after;
      way += breaks * rest.duration;
    }
    sites[count] = site;
    this.ways[count] = way;
    this.stays[count] = stay;
    this.releases[count] = -Infinity;
    this.count++;
  }

  /** As `schedule` does: the earliest start, and then each later one that moves a stop on to its next window. */
  private finish(): void {
    const { opens, shift, end } = this.subfleet;
    this.addCall(end, 0);
    let start = Math.max(opens, this.releases[0]);
    let back = this.drive(start);
    const { timeWarp } = this;
    let least = back + timeWarp - start - Math.min(this.slack, this.waited);
    while (this.timeWarp === 0 && this.slack < this.waited && this.opens.length > data.stops) {
      start += this.slack + JUST_LATER * (1 + Math.abs(back));
      back = this.drive(start);
      if (this.timeWarp === 0) least = Math.min(least, back - start - Math.min(this.slack, this.waited));
    }
    this.duration = least;
    this.excess = timeWarp + beyond(least, shift);
  }

  /** Makes each call as early as it can be, putting the clock back wherever it is late. Returns when the day ends. */
  private drive(start: number): number {
    const { sites, ways, stays, releases, firstWindow, opens, closes } = this;
    let time = start;
    let timeWarp = 0;
    let waited = 0;
    let slack = Infinity;
    for (let k = 0; k < this.count; k++) {
      time += ways[k];
      let earliest = releases[k];
      let latest = k === this.count - 1 ? this.subfleet.closes : Infinity;
      if (sites[k] < data.stops) {
        let window = firstWindow[sites[k]];
        while (time > closes[window] && window + 1 < firstWindow[sites[k] + 1]) window++;
        earliest = opens[window];
        latest = closes[window];
      }
      slack = Math.min(slack, waited + Math.max(0, latest - time));
      waited += beyond(earliest, time);
      time = Math.max(time, earliest);
      timeWarp += beyond(time, latest);
      time = Math.min(time, latest) + stays[k];
    }
    this.timeWarp = timeWarp;
    this.waited = waited;
    this.slack = slack;
    return time;
  }
}
