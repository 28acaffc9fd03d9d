import { distance } from "./distances.ts";
import { serviceTime, travel } from "./legs.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import { beyond, type Subfleet } from "./subfleets.ts";
import type { Timing } from "./timing.ts";
import type { Candidate } from "./trip-limit.ts";

const { data, current } = state;

/** Where a vehicle never waits and always returns, its day is the sum of its trips, in any order. */
export class TimeSums implements Timing {
  excess = NaN;
  duration = NaN;
  /** By trip: its own duration, and its vehicle's. */
  private readonly own = new Float64Array(data.mostTrips);
  private readonly worked = new Float64Array(data.mostTrips);

  refresh(first: number, changed: number): void {
    const { next, site, leg, delivered, pickedUp, later } = current;
    const subfleet = data.subfleets[current.subfleetOf[first]];
    const head = data.firstHead + changed;
    let own = subfleet.loadingTime + travel(site[head], site[next[head]], leg[head], subfleet);
    for (let node = next[head]; node !== head; node = next[node]) {
      const service = serviceTime(site[node], delivered[node] + pickedUp[node]);
      own += service + travel(site[node], site[next[node]], leg[node], subfleet);
    }
    this.own[changed] = own;
    let worked = 0;
    for (let trip = first; trip !== NONE; trip = later[trip]) worked += this.own[trip];
    for (let trip = first; trip !== NONE; trip = later[trip]) this.worked[trip] = worked;
    this.settle(worked, subfleet);
  }

  tryVisit(
    { stop, delivered, pickedUp }: Candidate,
    after: number,
    subfleet: Subfleet,
    into: number,
    out: number,
  ): void {
    const from = current.site[after];
    const to = current.site[current.next[after]];
    const way =
      travel(from, stop, into, subfleet) + serviceTime(stop, delivered + pickedUp) + travel(stop, to, out, subfleet);
    this.settle(this.worked[current.tripOf[after]] + (way - travel(from, to, current.leg[after], subfleet)), subfleet);
  }

  tryTrip({ stop, delivered, pickedUp }: Candidate, subfleet: Subfleet, following: number, preceding: number): void {
    const { home, loadingTime } = subfleet;
    const known = following === NONE ? preceding : following;
    const there =
      loadingTime + travel(home, stop, distance(home, stop), subfleet) + serviceTime(stop, delivered + pickedUp);
    const own = there + travel(stop, home, distance(stop, home), subfleet);
    this.settle(own + (known === NONE ? 0 : this.worked[known]), subfleet);
  }

  private settle(duration: number, { shift, opens, closes }: Subfleet): void {
    this.duration = duration;
    this.excess = beyond(duration, Math.min(shift, closes - opens));
  }
}
