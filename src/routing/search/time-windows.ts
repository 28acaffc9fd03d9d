import { distance } from "./distances.ts";
import {
  copySegment,
  durationOf,
  join,
  lateness,
  setDuration,
  setEarliestTimes,
  setLatestTimes,
  setSegment,
  timeWarpOf,
} from "./duration-segment.ts";
import { serviceTime, travel } from "./legs.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import { beyond, padded, type Subfleet } from "./subfleets.ts";
import type { Timing } from "./timing.ts";
import type { Candidate } from "./trip-limit.ts";

const { data, current } = state;

/** Where a vehicle may have to wait, for a time window or for goods, so that the order of its trips matters. */
export class TimeWindows implements Timing {
  excess = NaN;
  duration = NaN;
  private readonly hasReleases = data.features.includes("releases");
  /** Whether lateness is all that counts, and each leg and service takes a time that is quick to find. */
  private readonly latenessOnly =
    data.siftsByTime &&
    !data.durations &&
    !data.hasUnitService &&
    data.wage === 0 &&
    data.subfleets.every(({ shift }) => shift === Infinity) &&
    data.problem.stops.every(({ earliest, latest }) => earliest <= latest);
  /** By trip: when the last of its goods is released. */
  private readonly released = new Float64Array(data.mostTrips);
  // Where each family of segments starts. Those of the stops' services come first.
  /** By node: from the start of the day to leaving it, and from reaching it to the end. A head is reached last. */
  private readonly upTo = data.stops;
  private readonly from = this.upTo + data.nodes;
  /** By node: from leaving the depot to leaving it, for a visit whose release would put off the loading. */
  private readonly within = this.from + data.nodes;
  /** By trip: from the start of the day to its return, and from its loading to the end of the day. */
  private readonly done = this.within + (this.hasReleases ? data.nodes : 0);
  private readonly onward = this.done + data.mostTrips;
  /** One each: a candidate's day, and the part of a day that is about to be joined on. */
  private readonly trial = this.onward + data.mostTrips;
  private readonly part = this.trial + 1;

  constructor() {
    this.loadStops();
  }

  /** The segments are in memory that all searches share, so these are set again whenever a search goes on. */
  loadStops(): void {
    data.problem.stops.forEach(({ service, earliest, latest }, stop) => {
      setSegment(stop, service, earliest, padded(latest));
    });
  }

  refresh(first: number, changed: number, inserted: number): void {
    const { earlier, later } = current;
    const subfleet = data.subfleets[current.subfleetOf[first]];
    const node = this.hasReleases ? NONE : inserted;
    if (this.hasReleases) this.refreshRelease(changed, subfleet);
    this.forward(changed, node, subfleet);
    for (let trip = later[changed]; trip !== NONE; trip = later[trip]) this.forward(trip, NONE, subfleet);
    this.backward(changed, node, subfleet);
    for (let trip = earlier[changed]; trip !== NONE; trip = earlier[trip]) this.backward(trip, NONE, subfleet);
    this.settle(this.onward + first, subfleet);
  }

  tryVisit(
    { stop, delivered, pickedUp }: Candidate,
    after: number,
    subfleet: Subfleet,
    into: number,
    out: number,
  ): void {
    const { next, site, destination, tripOf } = current;
    const { trial } = this;
    let before = this.upTo + after;
    if (this.hasReleases && data.release[stop] > this.released[tripOf[after]]) {
      this.load(trial, current.earlier[tripOf[after]], subfleet, data.release[stop]);
      join(trial, trial, 0, this.within + after);
      before = trial;
    }
    join(trial, before, travel(site[after], stop, into, subfleet), this.service(stop, delivered + pickedUp));
    join(trial, trial, travel(stop, destination[next[after]], out, subfleet), this.from + next[after]);
    this.settle(trial, subfleet);
  }

  tryTrip({ stop, delivered, pickedUp }: Candidate, subfleet: Subfleet, following: number, preceding: number): void {
    const { trial } = this;
    const { home } = subfleet;
    const end = preceding === NONE ? subfleet.end : home;
    const release = this.hasReleases ? data.release[stop] : -Infinity;
    if (following === NONE || end === home) this.load(trial, following, subfleet, release);
    else {
      const last = current.previous[data.firstHead + following];
      const back = travel(current.site[last], home, distance(current.site[last], home), subfleet);
      join(trial, this.upTo + last, back, this.loading(subfleet, release));
    }
    join(trial, trial, travel(home, stop, distance(home, stop), subfleet), this.service(stop, delivered + pickedUp));
    const rest = preceding === NONE ? this.closing(subfleet) : this.onward + preceding;
    join(trial, trial, travel(stop, end, distance(stop, end), subfleet), rest);
    this.settle(trial, subfleet);
  }

  /** How late a stop would be just after a node, were it no distance away. This grows along a trip. */
  lateAt(stop: number, after: number): number {
    return lateness(this.upTo + after, stop);
  }

  /** How late the rest of a vehicle's day would be, from a node on, after that stop. This falls along a trip. */
  lateAfter(stop: number, before: number): number {
    return lateness(stop, this.from + before);
  }

  /** The same for the rest of one vehicle's day after the start of another's. */
  lateBetween(after: number, before: number): number {
    return lateness(this.upTo + after, this.from + before);
  }

  /** The excess of a day made of one vehicle's up to a node, a stop unless that is `NONE`, and another's from a node on. */
  excessOf(until: number, stop: number, from: number): number {
    const { trial } = this;
    const subfleet = data.subfleets[current.subfleetOf[current.tripOf[until]]];
    const last = stop === NONE ? current.site[until] : stop;
    const to = current.destination[from];
    if (stop !== NONE)
      join(
        trial,
        this.upTo + until,
        travel(current.site[until], stop, distance(current.site[until], stop), subfleet),
        stop,
      );
    join(
      trial,
      stop === NONE ? this.upTo + until : trial,
      travel(last, to, distance(last, to), subfleet),
      this.from + from,
    );
    return timeWarpOf(trial) + beyond(durationOf(trial), subfleet.shift);
  }

  /** Brings a trip's segments from the start of the day up to date, from one node on or else all of them. */
  private forward(trip: number, start: number, subfleet: Subfleet): void {
    const { next, previous, site, destination, leg } = current;
    const { upTo } = this;
    const head = data.firstHead + trip;
    if (start === NONE) this.load(upTo + head, current.earlier[trip], subfleet, this.releaseOf(trip));
    let at = start === NONE ? head : previous[start];
    if (this.latenessOnly) {
      setEarliestTimes(upTo, at, head, subfleet.pace);
      at = previous[head];
    }
    for (let node = next[at]; node !== head; at = node, node = next[node]) {
      join(upTo + node, upTo + at, travel(site[at], site[node], leg[at], subfleet), this.serviceAt(node));
    }
    if (!data.multiTrip) return;
    join(this.done + trip, upTo + at, travel(site[at], destination[head], leg[at], subfleet), this.closing(subfleet));
  }

  private backward(trip: number, start: number, subfleet: Subfleet): void {
    const { next, previous, site, destination, leg, later } = current;
    const { from } = this;
    const head = data.firstHead + trip;
    if (start === NONE)
      copySegment(from + head, later[trip] === NONE ? this.closing(subfleet) : this.onward + later[trip]);
    let at = start === NONE ? head : next[start];
    if (this.latenessOnly) {
      setLatestTimes(from, at, head, subfleet.pace);
      at = next[head];
    }
    for (let node = previous[at]; node !== head; at = node, node = previous[node]) {
      join(from + node, this.serviceAt(node), travel(site[node], destination[at], leg[node], subfleet), from + at);
    }
    const loading = this.loading(subfleet, this.releaseOf(trip));
    join(this.onward + trip, loading, travel(site[head], destination[at], leg[head], subfleet), from + at);
  }

  private refreshRelease(trip: number, subfleet: Subfleet): void {
    const { next, site, leg } = current;
    const { within } = this;
    const head = data.firstHead + trip;
    let release = -Infinity;
    setSegment(within + head, 0, -Infinity, Infinity);
    for (let at = head, node = next[head]; node !== head; at = node, node = next[node]) {
      release = Math.max(release, data.release[site[node]]);
      join(within + node, within + at, travel(site[at], site[node], leg[at], subfleet), this.serviceAt(node));
    }
    this.released[trip] = release;
  }

  private releaseOf(trip: number): number {
    return this.hasReleases ? this.released[trip] : -Infinity;
  }

  /** Sets a segment to a vehicle's day up to the end of a loading, which follows one of its trips or `NONE`. */
  private load(target: number, following: number, subfleet: Subfleet, release: number): void {
    if (following === NONE) copySegment(target, this.loading(subfleet, release));
    else join(target, this.done + following, 0, this.loading(subfleet, release));
  }

  private loading({ loadingTime, opens }: Subfleet, release: number): number {
    setSegment(this.part, loadingTime, Math.max(opens, release), Infinity);
    return this.part;
  }

  private closing({ opens, closes }: Subfleet): number {
    setSegment(this.part, 0, opens, closes);
    return this.part;
  }

  private serviceAt(node: number): number {
    const { site, delivered, pickedUp } = current;
    return data.hasUnitService ? this.service(site[node], delivered[node] + pickedUp[node]) : site[node];
  }

  private service(stop: number, units: number): number {
    if (data.hasUnitService) setDuration(stop, serviceTime(stop, units));
    return stop;
  }

  private settle(day: number, { shift }: Subfleet): void {
    this.duration = durationOf(day);
    this.excess = timeWarpOf(day) + beyond(this.duration, shift);
  }
}
