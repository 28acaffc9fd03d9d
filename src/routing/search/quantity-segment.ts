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

/** The worth that each trip forgoes because its vehicle cannot hold all that its stops would take at no charge. */
export class QuantitySegments {
  private ceiling = NONE;
  private asked = NONE;
  private answer = NaN;
  private readonly prices: number;
  /** By trip and dual price, the sums of its stops' offers. */
  private readonly loads: Float64Array;
  private readonly worths: Float64Array;
  private readonly losses: Float64Array;
  /** By stop: the trip in whose sums it is counted, or `NONE`. */
  private readonly countedIn: Int32Array;

  constructor(private readonly offers: Offers) {
    this.prices = offers.dualPrices.length;
    this.loads = new Float64Array(data.mostTrips * this.prices);
    this.worths = new Float64Array(data.mostTrips * this.prices);
    this.countedIn = new Int32Array(data.stops);
    this.losses = new Float64Array(data.mostTrips);
  }

  clear(): void {
    this.loads.fill(0);
    this.worths.fill(0);
    this.countedIn.fill(NONE);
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
    this.losses[trip] = this.loss(trip, 0, 0, this.prices - 1);
    current.cost[trip] += this.losses[trip];
  }

  /** How much more the trip would forgo with the stop. An insertion asks this of one trip many times in a row. */
  added(trip: number, stop: number): number {
    const asked = trip * data.stops + stop;
    if (asked !== this.asked) {
      this.asked = asked;
      this.answer =
        this.loss(trip, stop, 1, this.ceiling === NONE ? this.prices - 1 : this.ceiling) - this.losses[trip];
    }
    return this.answer;
  }

  /** How much less it would forgo without one of its stops. */
  saved(trip: number, stop: number): number {
    return this.losses[trip] - this.loss(trip, stop, -1, this.prices - 1);
  }

  /** From now on, no visit may drive its trip above the dual price with this index; with `NONE`, any may. */
  limitPrice(ceiling: number): void {
    this.ceiling = ceiling;
    this.asked = NONE;
  }

  /** What the trip's stops are worth with its room shared out at its best. */
  worthOf(trip: number): number {
    return this.worths[trip * this.prices] - this.losses[trip];
  }

  private loss(trip: number, stop: number, sign: number, highest: number): number {
    const { loads, worths, prices } = this;
    const { quantity, worth } = this.offers;
    const capacity = current.capacity[trip];
    let loadBefore = 0;
    let lossBefore = 0;
    for (let price = 0; price <= highest; price++) {
      const load = loads[trip * prices + price] + sign * quantity[stop * prices + price];
      if (price === 0 && load <= capacity) return 0;
      const full = worths[trip * prices] + sign * worth[stop * prices];
      const loss = full - worths[trip * prices + price] - sign * worth[stop * prices + price];
      if (load <= capacity) return loss + ((lossBefore - loss) * (capacity - load)) / (loadBefore - load);
      loadBefore = load;
      lossBefore = loss;
    }
    // If even the least quantities do not fit, the rest is overload.
    return highest === prices - 1 ? lossBefore : Infinity;
  }

  private count(stop: number, sign: number): void {
    const { loads, worths, prices } = this;
    const { quantity, worth } = this.offers;
    const row = this.countedIn[stop] * prices;
    for (let price = 0; price < prices; price++) {
      loads[row + price] += sign * quantity[stop * prices + price];
      worths[row + price] += sign * worth[stop * prices + price];
    }
  }
}
