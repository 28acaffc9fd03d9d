import { unitsHeld } from "../../model/fleet.ts";
import { begin, found, make, place, tripsNear, tryNewTrips, tryTrip } from "../../routing/search/insertion.ts";
import { NONE } from "../../routing/search/memory.ts";
import { chance, uniform } from "../../routing/search/random.ts";
import { roomOn } from "../../routing/search/segments.ts";
import { state } from "../../routing/search/solution.ts";
import type { Capacities } from "./capacities.ts";
import type { Stocks } from "./stocks.ts";

const { data, current, totals, touched } = state;
const best = place;

/** The most places listed for a day. */
export const PLACES_A_DAY = 6;
/** A day with more trips than this has only those tried that pass near the stop. */
const ALL_TRIPS_UP_TO = 8;
/** A favoured day's detours count at this share. An avoided day costs this many trips to the stop alone. */
const FAVOURED = 0.01;
const AVOIDED = 3;
/** Where there is noise, the chance that a stop avoids a day. */
const BLINK = 0.1;
/** Places are tried before the quantity is known: with one that takes no room, yet is a delivery. */
const SOME = Number.MIN_VALUE;

/** How a recreate departs from the plain costs, since what pays only for a group never pays for its first stop. */
export class Bias {
  /** The share of what a trip's other visits could do without that counts as room: 0 or 1. */
  lean = 0;
  avoidedDay = NONE;
  favouredDay = NONE;
  /** Whether a visit on the favoured day starts a trip. */
  newTrip = false;
  /** The greatest share by which a detour is made longer or shorter at random. */
  noise = NaN;

  reset(): void {
    this.lean = 0;
    this.newTrip = false;
    this.avoidedDay = this.favouredDay = NONE;
    this.noise = 0;
  }
}

/**
 * Where a stop's visits can go. The kernel finds the cheapest place in a trip; to that this adds what a unit of load
 * costs on the trip, and how many units it has room for.
 */
export class Places {
  readonly bias = new Bias();
  /** By day: how many places are listed. Those of a day are numbered from `day * PLACES_A_DAY`. */
  readonly count = new Int32Array(data.days);
  /** By place. `surcharge` is what a unit beyond its room costs on top of its price. */
  readonly detour = new Float64Array(data.days * PLACES_A_DAY);
  readonly price = new Float64Array(data.days * PLACES_A_DAY);
  readonly room = new Float64Array(data.days * PLACES_A_DAY);
  readonly surcharge = new Float64Array(data.days * PLACES_A_DAY);
  /** By place: a row of the kernel's `after`, `subfleet`, `following` and `preceding`. */
  private readonly spots = new Int32Array(4 * data.days * PLACES_A_DAY);
  /** By trip: the load that its visits could do without. */
  private readonly spare = new Float64Array(data.mostTrips);
  private readonly acceptedSpare = new Float64Array(data.mostTrips);
  /** By day, a row of its first few trips, and the number of all of them. */
  private readonly dayTrips = new Int32Array(data.days * ALL_TRIPS_UP_TO);
  private readonly tripCount = new Int32Array(data.days);
  /** The trips to try for the visit in hand. */
  private readonly tried = { list: this.dayTrips as Int32Array, from: 0, to: 0 };

  constructor(
    private readonly stocks: Stocks,
    private readonly capacities: Capacities,
  ) {}

  /** Call this, or `undo`, before the kernel's own, while the change's trips are still marked. */
  keep(): void {
    const { next, size } = current;
    for (let k = 0; k < touched.trips.count; k++) {
      const trip = touched.trips.list[k];
      const head = data.firstHead + trip;
      let spare = 0;
      if (size[trip] > 0) for (let node = next[head]; node !== head; node = next[node]) spare += this.spareOf(node);
      this.spare[trip] = this.acceptedSpare[trip] = spare;
    }
  }

  undo(): void {
    const { list, count } = touched.trips;
    for (let k = 0; k < count; k++) this.spare[list[k]] = this.acceptedSpare[list[k]];
  }

  /** Notes that a visit has joined a trip (1) or left it (-1). */
  countSpare(node: number, trip: number, change: number): void {
    this.spare[trip] += change * this.spareOf(node);
  }

  /** Sorts the trips by day. Call it before each stop is placed. */
  listTrips(): void {
    const { dayTrips, tripCount } = this;
    for (let day = 0; day < data.days; day++) tripCount[day] = 0;
    for (let trip = 0; trip < totals.slots; trip++) {
      if (current.size[trip] === 0) continue;
      const day = current.dayOf[trip];
      if (tripCount[day] < ALL_TRIPS_UP_TO) dayTrips[day * ALL_TRIPS_UP_TO + tripCount[day]] = trip;
      tripCount[day]++;
    }
  }

  /** Lists a day's places for a stop that takes up to `most`, leaving out any that another beats at every quantity. */
  list(stop: number, day: number, most: number): void {
    const { bias, capacities, tried } = this;
    const node = day * data.stops + stop;
    const dayPrice = capacities.dayQuote(day);
    const isFavoured = day === bias.favouredDay;
    this.count[day] = 0;
    let bound = data.mustServe;
    this.chooseTrips(stop, day);
    for (let k = tried.from; k < tried.to; k++) {
      const trip = tried.list[k];
      begin(node, data.hasUnitService ? guess(Math.min(most, roomOn(trip, stop))) : SOME, 0, bound);
      tryTrip(trip);
      if (best.after === NONE) continue;
      const room = Math.max(0, roomOn(trip, stop) + bias.lean * this.spare[trip]);
      this.add(day, capacities.quote(trip), room, most);
      if (room >= most) bound = Math.min(bound, best.cost + (capacities.quote(trip) - dayPrice) * most);
    }
    const startsTrip = isFavoured && bias.newTrip;
    if (startsTrip || bound > data.soloCost[stop]) {
      begin(node, data.hasUnitService ? guess(most) : SOME, 0, startsTrip ? data.mustServe : bound);
      this.listNewTrip(stop, day, most, startsTrip);
      // The cheapest vehicle may be too small.
      if (data.hasTypes) {
        begin(node, most, 0, bound);
        this.listNewTrip(stop, day, most, false);
      }
    }
    const isAvoided = day === bias.avoidedDay || (bias.noise > 0 && chance(BLINK));
    const added = isAvoided ? AVOIDED * (data.soloCost[stop] + data.fixedCost) : 0;
    for (let k = day * PLACES_A_DAY, end = k + this.count[day]; k < end; k++) {
      this.surcharge[k] = Math.max(0, capacities.penalty - (this.price[k] - dayPrice));
      this.detour[k] = (isFavoured ? FAVOURED : 1) * this.detour[k] + added;
      if (bias.noise > 0) this.detour[k] *= 1 + bias.noise * (2 * uniform() - 1);
    }
  }

  /** Makes a visit in a listed place. */
  make(node: number, listed: number): void {
    const { spots } = this;
    best.after = spots[4 * listed];
    best.subfleet = spots[4 * listed + 1];
    best.following = spots[4 * listed + 2];
    best.preceding = spots[4 * listed + 3];
    this.makeBest(node);
  }

  /** Makes a visit, with the quantities that it has, in the cheapest place of its day. Returns the cost, or `Infinity`. */
  makeCheapest(node: number, limit: number): number {
    const { bias, capacities, tried } = this;
    const stop = current.site[node];
    const day = (node / data.stops) | 0;
    const delivered = current.delivered[node];
    const pickedUp = current.pickedUp[node];
    const startsTrip = bias.newTrip && day === bias.favouredDay;
    let cost = limit;
    let after = NONE;
    this.chooseTrips(stop, day);
    for (let k = tried.from; k < tried.to; k++) {
      const trip = tried.list[k];
      const toll = capacities.quote(trip) * delivered;
      if (toll >= cost) continue;
      const yielded = bias.lean * (this.spareOf(node) + this.spare[trip]);
      begin(node, Math.max(Math.min(delivered, SOME), delivered - yielded), pickedUp, cost - toll);
      tryTrip(trip);
      if (best.after === NONE) continue;
      cost = best.cost + toll;
      after = best.after;
    }
    const toll = capacities.dayQuote(day) * delivered;
    begin(node, delivered, pickedUp, (startsTrip ? limit : cost) - toll);
    if (best.cost > data.soloCost[stop]) tryNewTrips();
    if (found()) cost = best.cost + toll;
    else if (after === NONE) return Infinity;
    else best.after = after;
    this.makeBest(node);
    this.countSpare(node, current.tripOf[node], 1);
    return cost;
  }

  private makeBest(node: number): void {
    const isNew = best.after === NONE;
    make(node);
    if (!isNew) return;
    const trip = current.tripOf[node];
    this.capacities.open(trip);
    this.spare[trip] = 0;
  }

  private spareOf(node: number): number {
    return Math.max(0, current.delivered[node] - this.stocks.now.floor[node]);
  }

  private chooseTrips(stop: number, day: number): void {
    const { tried } = this;
    if (this.tripCount[day] <= ALL_TRIPS_UP_TO) {
      tried.list = this.dayTrips;
      tried.from = day * ALL_TRIPS_UP_TO;
      tried.to = tried.from + this.tripCount[day];
      return;
    }
    const nearby = tripsNear(stop, day);
    for (let k = 0; k < touched.trips.count; k++) {
      const trip = touched.trips.list[k];
      if (current.size[trip] > 0 && current.dayOf[trip] === day) nearby.add(trip);
    }
    tried.list = nearby.list;
    tried.from = 0;
    tried.to = nearby.count;
  }

  /** Lists the cheapest new trip for the kernel's visit in hand, if there is one; `alone`, in place of all others. */
  private listNewTrip(stop: number, day: number, most: number, alone: boolean): void {
    tryNewTrips();
    if (!found()) return;
    if (alone) this.count[day] = 0;
    const room = unitsHeld(data.subfleets[best.subfleet].vehicle, data.problem.stops[stop]);
    this.add(day, this.capacities.dayQuote(day), room, most);
  }

  /** Lists the kernel's best place. In a full list it replaces the longest detour. */
  private add(day: number, price: number, room: number, most: number): void {
    const { spots } = this;
    const { penalty } = this.capacities;
    const first = day * PLACES_A_DAY;
    let end = first + this.count[day];
    for (let k = end - 1; k >= first; k--) {
      const dearer = (this.price[k] - price) * most;
      const tighter = penalty * (Math.min(room, most) - Math.min(this.room[k], most));
      if (this.detour[k] + Math.max(0, dearer) + Math.max(0, tighter) <= best.cost) return;
      if (best.cost + Math.max(0, -dearer) + Math.max(0, -tighter) > this.detour[k]) continue;
      end = first + --this.count[day];
      if (k === end) continue;
      this.detour[k] = this.detour[end];
      this.price[k] = this.price[end];
      this.room[k] = this.room[end];
      for (let field = 0; field < 4; field++) spots[4 * k + field] = spots[4 * end + field];
    }
    if (end < first + PLACES_A_DAY) this.count[day]++;
    else for (let k = --end - 1; k >= first; k--) if (this.detour[k] > this.detour[end]) end = k;
    this.detour[end] = best.cost;
    this.price[end] = price;
    this.room[end] = room;
    spots[4 * end] = best.after;
    spots[4 * end + 1] = best.subfleet;
    spots[4 * end + 2] = best.following;
    spots[4 * end + 3] = best.preceding;
  }
}

/** Where a stop's time depends on its quantity, a place is tried with a guess at it. */
function guess(most: number): number {
  return Math.max(SOME, most * uniform());
}
