import { NONE } from "./memory.ts";
import { state } from "./solution.ts";

const { data, current, touched } = state;

/**
 * Optional stops whose quantities are chosen with the route. Each says what it would take, and what that is worth, at
 * each of a few dual prices for room on the vehicle. A trip carries what its stops take at the price at which that just fits.
 */
export interface Offers {
  /** Ascending from 0. At the last, each stop takes the least that is worth a visit. */
  readonly dualPrices: readonly number[];
  /** A row for each stop, with an entry for each dual price. */
  readonly quantity: Float64Array;
  readonly worth: Float64Array;
  /** The stops on offer. */
  readonly stops: readonly number[];
  /** By stop, as hints: what it would gain on a day when visits are cheap, and the index of its usual dual price. */
  readonly surplus: Float64Array;
  readonly usualPrice: Uint8Array;
}

/** The row of no offers. */
export const EMPTY = 0;

/** The worth that each trip forgoes because its vehicle cannot hold all that its stops would take at no charge. */
export class QuantitySegments {
  private ceiling = NONE;
  private asked = NONE;
  private answer = NaN;
  private readonly prices: number;
  /**
   * Rows of offers: the quantities at each dual price, then the worths. After a row of zeros come one for each stop,
   * then for each stop the sum over its trip up to it, then one to spare, then the sum over each trip.
   */
  private readonly rows: Float64Array;
  private readonly losses: Float64Array;
  /** By stop: the trip in whose sums it is counted, or `NONE`. */
  private readonly countedIn: Int32Array;
  /** By trip: whether the sums up to its stops are up to date. */
  private readonly isSummed: Uint8Array;

  constructor(private readonly offers: Offers) {
    this.prices = offers.dualPrices.length;
    this.rows = new Float64Array(this.rowOfTrip(data.mostTrips));
    this.countedIn = new Int32Array(data.stops);
    this.losses = new Float64Array(data.mostTrips);
    this.isSummed = new Uint8Array(data.mostTrips);
  }

  /** Reads the offers, with no stop on a trip. */
  clear(): void {
    const { rows, prices } = this;
    const { stops, quantity, worth } = this.offers;
    for (const stop of stops) {
      for (let price = 0, row = this.rowOf(stop); price < prices; price++) {
        rows[row + price] = quantity[stop * prices + price];
        rows[row + prices + price] = worth[stop * prices + price];
      }
    }
    rows.fill(0, this.rowOfTrip(0));
    this.countedIn.fill(NONE);
    this.isSummed.fill(0);
  }

  /** Call this for each trip of a change that is kept. The sums along a trip are read only while no change is pending. */
  changed(trip: number): void {
    this.isSummed[trip] = 0;
  }

  /** Moves the offers of the stops that the pending change has touched into the sums of their present trips. */
  follow(): void {
    const { countedIn } = this;
    const { list, count } = touched.nodes;
    for (let k = 0; k < count; k++) {
      const stop = list[k];
      if (stop >= data.stops || countedIn[stop] === current.tripOf[stop]) continue;
      if (countedIn[stop] !== NONE) this.count(stop, -1);
      countedIn[stop] = current.tripOf[stop];
      if (countedIn[stop] !== NONE) this.count(stop, 1);
    }
  }

  refresh(trip: number): void {
    this.follow();
    this.asked = NONE;
    this.losses[trip] = this.loss(trip, EMPTY, EMPTY, this.prices - 1);
    current.cost[trip] += this.losses[trip];
  }

  /** How much more the trip would forgo with the stop. An insertion asks this of one trip many times in a row. */
  added(trip: number, stop: number): number {
    const asked = trip * data.stops + stop;
    if (asked !== this.asked) {
      this.asked = asked;
      const highest = this.ceiling === NONE ? this.prices - 1 : this.ceiling;
      this.answer = this.loss(trip, this.rowOf(stop), EMPTY, highest) - this.losses[trip];
    }
    return this.answer;
  }

  /** How much less it would forgo without one of its stops. */
  saved(trip: number, stop: number): number {
    return this.losses[trip] - this.loss(trip, EMPTY, this.rowOf(stop), this.prices - 1);
  }

  /** How much more it would forgo with one row of offers and without another; `Infinity` if their least do not fit. */
  exchanged(trip: number, gained: number, lost: number): number {
    return this.loss(trip, gained, lost, NONE) - this.losses[trip];
  }

  /** What the trip forgoes. */
  lossOf(trip: number): number {
    return this.losses[trip];
  }

  rowOf(stop: number): number {
    return 2 * this.prices * (1 + stop);
  }

  /** The row for a node's trip from its start to the node. */
  rowUpTo(node: number): number {
    if (node >= data.stops) return EMPTY;
    const trip = current.tripOf[node];
    if (this.isSummed[trip] === 0) this.sumAlong(trip);
    return this.rowOf(data.stops + node);
  }

  /** The row for a node's trip after the node. The next call overwrites it. */
  rowAfter(node: number): number {
    const { rows } = this;
    const all = this.rowOfTrip(current.tripOf[node]);
    const before = this.rowUpTo(node);
    const row = this.rowOf(2 * data.stops);
    for (let k = 2 * this.prices - 1; k >= 0; k--) rows[row + k] = rows[all + k] - rows[before + k];
    return row;
  }

  /** From now on, no visit may drive its trip above the dual price with this index; with `NONE`, any may. */
  limitPrice(ceiling: number): void {
    this.ceiling = ceiling;
    this.asked = NONE;
  }

  /** What the trip's stops are worth with its room shared out at its best. */
  worthOf(trip: number): number {
    return this.rows[this.rowOfTrip(trip) + this.prices] - this.losses[trip];
  }

  private rowOfTrip(trip: number): number {
    return this.rowOf(2 * data.stops + 1 + trip);
  }

  /**
   * `highest` is the index of the highest dual price allowed. If it is the last, what does not fit even there is left to
   * count as overload; `NONE` allows any price and no overload.
   */
  private loss(trip: number, gained: number, lost: number, highest: number): number {
    const { rows, prices } = this;
    const own = this.rowOfTrip(trip);
    const capacity = current.capacity[trip];
    const last = highest === NONE ? prices - 1 : highest;
    let load = rows[own] + rows[gained] - rows[lost];
    if (load <= capacity) return 0;
    let loadBefore = load;
    let price = 0;
    while (load > capacity && price < last) {
      price++;
      loadBefore = load;
      load = rows[own + price] + rows[gained + price] - rows[lost + price];
    }
    if (load > capacity && highest !== prices - 1) return Infinity;
    const full = rows[own + prices] + rows[gained + prices] - rows[lost + prices];
    const at = prices + price;
    const worth = rows[own + at] + rows[gained + at] - rows[lost + at];
    if (load > capacity) return full - worth;
    const worthBefore = rows[own + at - 1] + rows[gained + at - 1] - rows[lost + at - 1];
    return full - worth - ((worthBefore - worth) * (capacity - load)) / (loadBefore - load);
  }

  private count(stop: number, sign: number): void {
    const { rows } = this;
    const own = this.rowOf(stop);
    const sums = this.rowOfTrip(this.countedIn[stop]);
    for (let k = 2 * this.prices - 1; k >= 0; k--) rows[sums + k] += sign * rows[own + k];
  }

  private sumAlong(trip: number): void {
    const { rows } = this;
    const { next } = current;
    let before = EMPTY;
    for (let stop = next[data.firstHead + trip]; stop < data.stops; stop = next[stop]) {
      const own = this.rowOf(stop);
      const sums = this.rowOf(data.stops + stop);
      for (let k = 2 * this.prices - 1; k >= 0; k--) rows[sums + k] = rows[before + k] + rows[own + k];
      before = sums;
    }
    this.isSummed[trip] = 1;
  }
}
