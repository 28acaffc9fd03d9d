import { outAndBack, travel } from "./data.ts";
import { distance } from "./distances.ts";
import { NONE } from "./memory.ts";
import { depotOf, firstTripOf, state } from "./solution.ts";
import { padded } from "./subfleets.ts";
import { TimeWindows } from "./time-windows.ts";

const { data, current } = state;

/** What a vehicle's day breaks: windows, shift, closing time and range, together as one amount of overtime. */
export class Duties {
  private readonly windows: TimeWindows | undefined;
  private readonly service: Float64Array;
  /** By depot: the longest a vehicle may work, where it never waits. */
  private readonly allowed: Float64Array;
  private readonly range: number = NaN;
  /** By trip: its own duration, and its vehicle's time, distance and overtime. */
  private readonly duration: Float64Array;
  private readonly worked: Float64Array;
  private readonly driven: Float64Array;
  private readonly overtime: Float64Array;

  constructor() {
    const { stops, depots, fleet } = data.problem;
    this.windows = data.hasWindows ? new TimeWindows() : undefined;
    this.service = new Float64Array(stops.map((stop) => stop.service));
    this.allowed = new Float64Array(depots.map((d) => padded(Math.min(fleet.shift, d.latest - d.earliest))));
    this.range = padded(fleet.range);
    this.duration = new Float64Array(data.mostTrips);
    this.worked = new Float64Array(data.mostTrips);
    this.driven = new Float64Array(data.mostTrips);
    this.overtime = new Float64Array(data.mostTrips);
  }

  /** Brings a trip and its vehicle up to date. */
  refresh(changed: number): void {
    const { later, length } = current;
    if (!this.windows) this.measure(changed);
    const first = firstTripOf(changed);
    let worked = 0;
    let driven = 0;
    for (let trip = first; trip !== NONE; trip = later[trip]) {
      worked += this.duration[trip];
      driven += length[trip];
    }
    const depot = depotOf(first);
    const late = this.windows ? this.windows.refresh(first) : beyond(worked, this.allowed[depot]);
    const overtime = late + this.tooFar(driven);
    for (let trip = first; trip !== NONE; trip = later[trip]) {
      this.worked[trip] = worked;
      this.driven[trip] = driven;
      this.overtime[trip] = overtime;
      current.overtime[trip] = trip === first ? overtime : 0;
    }
  }

  /** The overtime that a visit just after a node would add. */
  addedByVisit(stop: number, after: number): number {
    const { next, tripOf, site, leg } = current;
    const trip = tripOf[after];
    const from = site[after];
    const to = site[next[after]];
    const detour = distance(from, stop) + distance(stop, to) - leg[after];
    const others = this.tooFar(this.driven[trip] + detour) - this.overtime[trip];
    if (this.windows) return others + this.windows.withVisit(stop, after);
    const delay = travel(from, stop) + this.service[stop] + travel(stop, to) - travel(from, to);
    return others + beyond(this.worked[trip] + delay, this.allowed[depotOf(trip)]);
  }

  /** The same for a trip to the stop alone between two trips of a vehicle; with both `NONE`, on a vehicle of its own. */
  addedByTrip(stop: number, subfleet: number, following: number, preceding: number): number {
    const { depot, vehicle } = data.subfleets[subfleet];
    const known = following === NONE ? preceding : following;
    const driven = outAndBack(stop, depot) + (known === NONE ? 0 : this.driven[known]);
    const others = this.tooFar(driven) - (known === NONE ? 0 : this.overtime[known]);
    if (this.windows) return others + this.windows.withTrip(stop, depot, following, preceding);
    const home = data.stops + depot;
    const own = vehicle.loadingTime + travel(home, stop) + this.service[stop] + travel(stop, home);
    return others + beyond(own + (known === NONE ? 0 : this.worked[known]), this.allowed[depot]);
  }

  private tooFar(driven: number): number {
    return driven > this.range ? (driven - this.range) * (data.pace || 1) : 0;
  }

  private measure(trip: number): void {
    const { next, site } = current;
    const { service } = this;
    const head = data.firstHead + trip;
    let duration = data.problem.fleet.loadingTime + travel(site[head], site[next[head]]);
    for (let node = next[head]; node !== head; node = next[node]) {
      duration += service[site[node]] + travel(site[node], site[next[node]]);
    }
    this.duration[trip] = duration;
  }
}

function beyond(value: number, limit: number): number {
  return value > limit ? value - limit : 0;
}
