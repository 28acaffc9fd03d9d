import { state } from "./solution.ts";
import type { Candidate, TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/** Deliveries before pickups. No visit is put out of order; other changes that do so count its quantities as excess. */
export class BackhaulSegments implements TripLimit {
  /** By node: whether its trip has picked anything up on leaving it, and whether it has yet to deliver. */
  private readonly collecting = new Uint8Array(data.nodes);
  private readonly delivering = new Uint8Array(data.nodes);
  private readonly deliveryFirst = data.problem.fleet.backhauls === "after-delivery";

  refresh(trip: number): number {
    const { next, previous, delivered, pickedUp } = current;
    const { collecting, delivering } = this;
    const head = data.firstHead + trip;
    let excess = this.deliveryFirst && delivered[next[head]] === 0 ? pickedUp[next[head]] : 0;
    collecting[head] = 0;
    for (let node = next[head]; node !== head; node = next[node]) {
      if (collecting[previous[node]] === 1) excess += delivered[node];
      collecting[node] = pickedUp[node] > 0 ? 1 : collecting[previous[node]];
    }
    delivering[previous[head]] = 0;
    for (let node = previous[head]; node !== head; node = previous[node]) {
      delivering[previous[node]] = delivered[node] > 0 ? 1 : delivering[node];
    }
    return excess;
  }

  addedByVisit(visit: Candidate, after: number): number {
    if (visit.delivered > 0 && this.collecting[after] === 1) return Infinity;
    if (visit.pickedUp > 0 && this.delivering[after] === 1) return Infinity;
    return after >= data.firstHead ? this.addedByTrip(visit) : 0;
  }

  addedByTrip({ delivered, pickedUp }: Candidate): number {
    return this.deliveryFirst && pickedUp > 0 && delivered === 0 ? Infinity : 0;
  }
}
