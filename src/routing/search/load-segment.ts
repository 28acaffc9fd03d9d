import { sum } from "../../model/amounts.ts";
import { unitsHeld } from "../../model/fleet.ts";
import { state } from "./solution.ts";
import { beyond, padded } from "./subfleets.ts";
import type { Candidate, TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/** The load along trips in one dimension, where they may both deliver and pick up. */
export class LoadSegments implements TripLimit {
  /** By node: the most on board up to and including the leg that leaves it, and from that leg on. */
  readonly peakUpTo = new Float64Array(data.nodes);
  readonly peakFrom = new Float64Array(data.nodes);
  /** By stop, what a unit takes up; and by subfleet, the most on board, as it is and padded. */
  private readonly sizes: Float64Array;
  private readonly capacities: Float64Array;
  private readonly limits: Float64Array;
  /** The units of stock that typically take up one unit of this dimension. */
  private readonly units: number;

  /** In one of the fleet's `dimensions`, or else in units of stock. */
  constructor(private readonly dimension?: number) {
    const { stops } = data.problem;
    this.sizes = new Float64Array(stops.map(({ size }) => (dimension === undefined ? 1 : (size?.[dimension] ?? 0))));
    this.capacities = new Float64Array(
      data.subfleets.map(({ vehicle }) =>
        dimension === undefined ? unitsHeld(vehicle, {}) : (vehicle.capacities?.[dimension] ?? Infinity),
      ),
    );
    this.limits = this.capacities.map(padded);
    this.units = stops.length / (sum(this.sizes) || stops.length);
  }

  refresh(trip: number): number {
    const { next, previous, site, delivered, pickedUp } = current;
    const { peakUpTo, peakFrom, sizes } = this;
    const head = data.firstHead + trip;
    let aboard = this.dimension === undefined ? current.load[trip] : this.outbound(head);
    let peak = aboard;
    peakUpTo[head] = aboard;
    for (let node = next[head]; node !== head; node = next[node]) {
      aboard += sizes[site[node]] * (pickedUp[node] - delivered[node]);
      if (aboard > peak) peak = aboard;
      peakUpTo[node] = peak;
      peakFrom[node] = aboard;
    }
    peakFrom[head] = peak;
    for (let node = previous[head]; node !== head; node = previous[node]) {
      if (peakFrom[node] > aboard) aboard = peakFrom[node];
      peakFrom[node] = aboard;
    }
    return this.units * beyond(peak, this.limits[current.subfleetOf[trip]]);
  }

  addedByVisit({ stop, delivered, pickedUp }: Candidate, after: number): number {
    const trip = current.tripOf[after];
    const limit = this.limits[current.subfleetOf[trip]];
    const size = this.sizes[stop];
    const peak = Math.max(this.peakUpTo[after] + size * delivered, this.peakFrom[after] + size * pickedUp);
    return this.units * Math.max(0, peak - limit - beyond(this.peakFrom[data.firstHead + trip], limit));
  }

  addedByTrip({ stop, delivered, pickedUp }: Candidate, subfleet: number): number {
    return this.sizes[stop] * Math.max(delivered, pickedUp) > this.limits[subfleet] ? Infinity : 0;
  }

  room(trip: number, stop: number): number {
    const spare = this.capacities[current.subfleetOf[trip]] - this.peakFrom[data.firstHead + trip];
    return this.sizes[stop] > 0 ? spare / this.sizes[stop] : Infinity;
  }

  private outbound(head: number): number {
    const { next, site, delivered } = current;
    let load = 0;
    for (let node = next[head]; node !== head; node = next[node]) load += this.sizes[site[node]] * delivered[node];
    return load;
  }
}
