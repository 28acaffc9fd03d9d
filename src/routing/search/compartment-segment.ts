import { fitsCompartments, spareVolume } from "../../model/compartments.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";
import { padded } from "./subfleets.ts";
import type { Candidate, TripLimit } from "./trip-limit.ts";

const { data, current } = state;

/**
 * What does not fit a trip's compartments. Its deliveries form consignments, which may share no compartment: one for
 * each product, or on a vehicle without a meter one for each product and place.
 */
export class CompartmentSegments implements TripLimit {
  /** By stop, its consignment: with a meter, and without. */
  private readonly metered: Int32Array;
  private readonly unmetered: Int32Array;
  /** By subfleet, ascending; undefined where there are no compartments. */
  private readonly sizes = data.subfleets.map(({ vehicle }) => vehicle.compartments?.toSorted((a, b) => a - b));
  /** By trip: its excess, and what the candidate with a serial number would add to it. */
  private readonly excess = new Float64Array(data.mostTrips);
  private readonly added = new Float64Array(data.mostTrips);
  private readonly serials = new Int32Array(data.mostTrips).fill(NONE);
  /** The consignments in hand and their quantities. */
  private readonly consignments = new Int32Array(data.stops + 1);
  private readonly quantities = new Float64Array(data.stops + 1);
  private count = 0;

  constructor() {
    const { stops } = data.problem;
    const numbers = new Map<string, number>();
    const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    this.metered = new Int32Array(stops.map(({ product = 0 }) => product));
    this.unmetered = new Int32Array(stops.map(({ product = 0, place }) => numberOf(`${product} ${place}`)));
  }

  refresh(trip: number): number {
    this.serials[trip] = NONE;
    this.excess[trip] = this.excessWith(trip, 0, 0);
    return this.excess[trip];
  }

  addedByVisit({ stop, delivered, serial }: Candidate, after: number): number {
    const trip = current.tripOf[after];
    if (this.serials[trip] !== serial) this.added[trip] = this.excessWith(trip, stop, delivered) - this.excess[trip];
    this.serials[trip] = serial;
    return this.added[trip];
  }

  /** One consignment fits if the vehicle's capacity holds it. */
  addedByTrip(): number {
    return 0;
  }

  room(trip: number, stop: number): number {
    const sizes = this.sizes[current.subfleetOf[trip]];
    if (!sizes) return Infinity;
    this.gather(trip, stop, 0);
    const others = [...this.quantities.subarray(1, this.count)];
    return Math.max(-current.load[trip], spareVolume(sizes, others) - this.quantities[0]);
  }

  private excessWith(trip: number, stop: number, quantity: number): number {
    const sizes = this.sizes[current.subfleetOf[trip]];
    if (!sizes) return 0;
    this.gather(trip, stop, quantity);
    const left = this.leftByBestFit(sizes);
    return left > 0 && fitsCompartments(sizes, this.quantities, this.count) ? 0 : left;
  }

  /** Adds up a trip's consignments with so much more for a stop, whose own comes first. */
  private gather(trip: number, stop: number, quantity: number): void {
    const { next, site, delivered } = current;
    const { consignments, quantities } = this;
    const of = data.subfleets[current.subfleetOf[trip]].vehicle.unmetered ? this.unmetered : this.metered;
    const head = data.firstHead + trip;
    let count = 1;
    consignments[0] = of[stop];
    quantities[0] = quantity;
    for (let node = next[head]; node !== head; node = next[node]) {
      let k = 0;
      while (k < count && consignments[k] !== of[site[node]]) k++;
      if (k === count) quantities[count++] = 0;
      consignments[k] = of[site[node]];
      quantities[k] += delivered[node];
    }
    this.count = count;
  }

  /** What is left over when each consignment, the largest first, takes the smallest compartment that holds it, or else the largest. */
  private leftByBestFit(sizes: readonly number[]): number {
    const { quantities, count } = this;
    for (let k = 1; k < count; k++) {
      const quantity = quantities[k];
      let slot = k;
      for (; slot > 0 && quantities[slot - 1] < quantity; slot--) quantities[slot] = quantities[slot - 1];
      quantities[slot] = quantity;
    }
    let free = (1 << sizes.length) - 1;
    let left = 0;
    for (let k = 0; k < count; k++) {
      let rest = quantities[k];
      while (rest > 0 && free !== 0) {
        let chosen = 31 - Math.clz32(free);
        for (let other = chosen - 1; other >= 0 && sizes[other] >= rest; other--)
          if (free & (1 << other)) chosen = other;
        free ^= 1 << chosen;
        rest -= padded(sizes[chosen]);
      }
      left += Math.max(0, rest);
    }
    return left;
  }
}
