import { travel } from "./data.ts";
import { DurationSegments } from "./duration-segment.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import { padded } from "./subfleets.ts";

const { data, current } = state;

/** Lateness and overtime where stops have time windows, so that the order of a vehicle's trips and its waits matter. */
export class TimeWindows {
  private readonly segments: DurationSegments;
  private readonly shift: number = NaN;
  /** Where each family of segments starts. Those of the sites come first: a service, or a loading at a depot. */
  private readonly closing: number;
  /** By node: from the start of the day to leaving it. */
  private readonly upTo: number;
  /** By node: from reaching it to the end of the day. A head is reached when its trip is over. */
  private readonly from: number;
  /** By trip: from the start of the day to its return, and from its loading to the end of the day. */
  private readonly done: number;
  private readonly onward: number;
  private readonly trial: number;

  constructor() {
    const { stops, depots, fleet } = data.problem;
    this.shift = padded(fleet.shift);
    this.closing = stops.length + depots.length;
    this.upTo = this.closing + depots.length;
    this.from = this.upTo + data.nodes;
    this.done = this.from + data.nodes;
    this.onward = this.done + data.mostTrips;
    this.trial = this.onward + data.mostTrips;
    this.segments = new DurationSegments(this.trial + 1);
    stops.forEach(({ service, earliest, latest }, stop) => {
      this.segments.set(stop, service, earliest, padded(latest));
    });
    depots.forEach(({ earliest, latest }, depot) => {
      this.segments.set(stops.length + depot, fleet.loadingTime, earliest, Infinity);
      this.segments.set(this.closing + depot, 0, earliest, padded(latest));
    });
  }

  /** Brings a vehicle's segments up to date, and returns its excess. */
  refresh(first: number): number {
    let last = first;
    for (let trip = first; trip !== NONE; trip = current.later[trip]) {
      this.forward(trip);
      last = trip;
    }
    for (let trip = last; trip !== NONE; trip = current.earlier[trip]) this.backward(trip);
    return this.segments.excess(this.onward + first, this.shift);
  }

  /** The vehicle's excess with the stop visited just after a node. */
  withVisit(stop: number, after: number): number {
    const { next, site } = current;
    const { segments, trial } = this;
    segments.join(trial, this.upTo + after, travel(site[after], stop), stop);
    segments.join(trial, trial, travel(stop, site[next[after]]), this.from + next[after]);
    return segments.excess(trial, this.shift);
  }

  /** The vehicle's excess with a trip to the stop alone between two of its trips, either of which may be `NONE`. */
  withTrip(stop: number, depot: number, following: number, preceding: number): number {
    const { segments, trial } = this;
    const home = data.stops + depot;
    if (following === NONE) segments.copy(trial, home);
    else segments.join(trial, this.done + following, 0, home);
    segments.join(trial, trial, travel(home, stop), stop);
    segments.join(
      trial,
      trial,
      travel(stop, home),
      preceding === NONE ? this.closing + depot : this.onward + preceding,
    );
    return segments.excess(trial, this.shift);
  }

  private forward(trip: number): void {
    const { next, site, earlier } = current;
    const { segments, upTo } = this;
    const head = data.firstHead + trip;
    if (earlier[trip] === NONE) segments.copy(upTo + head, site[head]);
    else segments.join(upTo + head, this.done + earlier[trip], 0, site[head]);
    let at = head;
    for (let node = next[head]; node !== head; at = node, node = next[node]) {
      segments.join(upTo + node, upTo + at, travel(site[at], site[node]), site[node]);
    }
    segments.join(this.done + trip, upTo + at, travel(site[at], site[head]), site[head] + data.depots);
  }

  private backward(trip: number): void {
    const { previous, site, later } = current;
    const { segments, from } = this;
    const head = data.firstHead + trip;
    segments.copy(from + head, later[trip] === NONE ? site[head] + data.depots : this.onward + later[trip]);
    let at = head;
    for (let node = previous[head]; node !== head; at = node, node = previous[node]) {
      segments.join(from + node, site[node], travel(site[node], site[at]), from + at);
    }
    segments.join(this.onward + trip, site[head], travel(site[head], site[at]), from + at);
  }
}
