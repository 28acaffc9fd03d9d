import { exceeds, ROUNDING_ERROR } from "../model/amounts.ts";
import { between, type Distances } from "../model/distances.ts";
import { type Fleet, routingCost } from "../model/fleet.ts";
import { ascending, isSymmetric, nearestNeighbours } from "./neighbours.ts";
import { fullLoads, remainder } from "./truckloads.ts";

/** Up to this many places every pair is ranked; beyond it, each place with its nearest `NEIGHBOURS`. */
const ALL_PAIRS_UP_TO = 1000;
const NEIGHBOURS = 40;
const NONE = -1;

/** The depot, the places and the vehicles of a `SavingsPlanner`. */
export interface SavingsSetting {
  distances: Distances;
  /** The depot's place. */
  depot: number;
  /** Equal savings go to the pair that comes first here. `savingsRouter` lists its places in ascending order. */
  places: ArrayLike<number>;
  fleet: Fleet;
  /** Whether a load above the capacity is sent as full direct trips and a rest. True by default. */
  split?: boolean;
  /** Pairs each place with only this many near ones at first, which is quicker and a little worse. */
  neighbours?: number;
}

/**
 * Parallel savings (Clarke and Wright, 1964) for any loads on a fixed set of places. The pairs are ranked once, and up
 * to 1,000 places `plan` allocates nothing and gives what a planner of the visited places alone would give.
 */
export class SavingsPlanner {
  /** The total length of the last plan. */
  length = 0;
  /** The number of trips in the last plan, full direct ones included. */
  trips = 0;
  private readonly distances: Distances;
  private readonly depot: number;
  private readonly places: Int32Array;
  private readonly fleet: Fleet;
  private readonly split: boolean;
  private readonly neighbours: number;
  private readonly allPairsUpTo: number;
  private readonly reversible: boolean;
  private readonly outward: Float64Array;
  private readonly homeward: Float64Array;
  private readonly pairs: Int32Array;
  /** Two slots for each place: its neighbours on the trip. Where trips cannot be reversed, before and after. */
  private readonly links: Int32Array;
  /** Whether a place can still be joined on its way out, and on its way in. */
  private readonly openAfter: Uint8Array;
  private readonly openBefore: Uint8Array;
  /** Kept at both ends of each trip; `peak` is the most on board when the trip starts from that end. */
  private readonly otherEnd: Int32Array;
  private readonly delivered: Float64Array;
  private readonly collected: Float64Array;
  private readonly peak: Float64Array;
  /** What its trip delivers, for a place that can still be joined; `Infinity` for any other. */
  private readonly joinable: Float64Array;

  constructor({ distances, depot, places, fleet, split = true, neighbours }: SavingsSetting) {
    const count = places.length;
    this.distances = distances;
    this.depot = depot;
    this.places = Int32Array.from(places);
    this.fleet = fleet;
    this.split = split;
    this.neighbours = neighbours ?? NEIGHBOURS;
    this.allPairsUpTo = neighbours ? 2 * neighbours : ALL_PAIRS_UP_TO;
    this.reversible = isSymmetric(distances);
    this.outward = Float64Array.from(places, (place) => between(distances, depot, place));
    this.homeward = Float64Array.from(places, (place) => between(distances, place, depot));
    this.links = new Int32Array(2 * count);
    this.openAfter = new Uint8Array(count);
    this.openBefore = new Uint8Array(count);
    this.otherEnd = new Int32Array(count);
    this.delivered = new Float64Array(count);
    this.collected = new Float64Array(count);
    this.peak = new Float64Array(count);
    this.joinable = new Float64Array(count);
    this.pairs = this.rankPairs(this.places.map((_, index) => index));
  }

  /** Plans trips for one load at each place, and returns their length. A place with no load is not visited. */
  plan(deliveries: ArrayLike<number>, pickups?: ArrayLike<number>, visitEmpty = false): number {
    this.length = 0;
    this.trips = 0;
    for (let index = 0; index < this.places.length; index++) {
      const pickup = pickups ? pickups[index] : 0;
      this.startAlone(index, deliveries[index], pickup, visitEmpty || deliveries[index] > 0 || pickup > 0);
    }
    this.joinAll(this.pairs);
    if (this.places.length > this.allPairsUpTo) this.joinDistantEnds();
    for (let index = 0; index < this.places.length; index++) {
      if (!this.startsTrip(index)) continue;
      this.length += this.lengthFrom(index);
      this.trips++;
    }
    return this.length;
  }

  /** The trips of the last plan, other than the full direct ones, as indexes into `places`. */
  orders(): number[][] {
    const orders: number[][] = [];
    for (let first = 0; first < this.places.length; first++) {
      if (!this.startsTrip(first)) continue;
      const order: number[] = [];
      for (let at = first; at !== NONE; at = this.following(at, order.at(-2) ?? NONE)) order.push(at);
      orders.push(order);
    }
    return orders;
  }

  private startAlone(index: number, delivery: number, pickup: number, visited: boolean): void {
    const { capacity } = this.fleet;
    const loads = this.split ? fullLoads(Math.max(delivery, pickup), capacity) : 0;
    for (let load = 0; load < loads; load++) this.length += this.outward[index] + this.homeward[index];
    this.trips += loads;
    this.links[2 * index] = this.links[2 * index + 1] = NONE;
    this.openAfter[index] = this.openBefore[index] = visited ? 1 : 0;
    this.otherEnd[index] = index;
    this.delivered[index] = remainder(delivery, loads, capacity);
    this.collected[index] = remainder(pickup, loads, capacity);
    this.joinable[index] = visited ? this.delivered[index] : Infinity;
    this.peak[index] = Math.max(this.delivered[index], this.collected[index]);
  }

  /** The pairs of `members` that are worth joining, as (from, to), the greatest saving first. */
  private rankPairs(members: Int32Array): Int32Array {
    const { distances, places, fleet, reversible } = this;
    const all = members.length <= this.allPairsUpTo;
    const width = all ? members.length : this.neighbours;
    const memberPlaces = members.map((member) => places[member]);
    const near = all ? undefined : nearestNeighbours(distances, memberPlaces, width);
    const found = new Int32Array(2 * members.length * width);
    const losses = new Float64Array(members.length * width);
    let count = 0;
    for (let row = 0; row < members.length; row++) {
      for (let column = all && reversible ? row + 1 : 0; column < width; column++) {
        const from = members[row];
        const to = members[near ? near[row * width + column] : column];
        const saving = this.homeward[from] + this.outward[to] - between(distances, places[from], places[to]);
        if (from === to || !(routingCost(fleet, saving) >= 0)) continue;
        found[2 * count] = from;
        found[2 * count + 1] = to;
        losses[count++] = -saving;
      }
    }
    const order = ascending(losses.subarray(0, count));
    const pairs = new Int32Array(2 * count);
    for (let rank = 0; rank < count; rank++) {
      pairs[2 * rank] = found[2 * order[rank]];
      pairs[2 * rank + 1] = found[2 * order[rank] + 1];
    }
    return pairs;
  }

  private joinAll(pairs: Int32Array): number {
    const { openAfter, openBefore, otherEnd, joinable } = this;
    // A little over what `exceeds` allows, as this only sifts the pairs for `join`.
    const limit = this.fleet.capacity * (1 + 2 * ROUNDING_ERROR) || ROUNDING_ERROR;
    let joined = 0;
    for (let slot = nextFitting(pairs, joinable, limit, 0); slot < pairs.length; ) {
      const from = pairs[slot];
      const to = pairs[slot + 1];
      if ((openAfter[from] & openBefore[to]) !== 0 && otherEnd[from] !== to && this.join(from, to)) joined++;
      slot = nextFitting(pairs, joinable, limit, slot + 2);
    }
    return joined;
  }

  /** Neighbour lists do not reach from one cluster to the next, so the ends of the trips are ranked again. */
  private joinDistantEnds(): void {
    const indexes = this.places.map((_, index) => index);
    const ends = (): Int32Array => indexes.filter((index) => this.openAfter[index] | this.openBefore[index]);
    while (this.joinAll(this.rankPairs(ends())) > 0);
  }

  private join(from: number, to: number): boolean {
    const { links, otherEnd, delivered, collected, peak, reversible } = this;
    const first = otherEnd[from];
    const last = otherEnd[to];
    const forward = Math.max(peak[first] + delivered[to], collected[from] + peak[to]);
    const backward = reversible ? Math.max(peak[last] + delivered[from], collected[to] + peak[from]) : Infinity;
    if (exceeds(Math.min(forward, backward), this.fleet.capacity)) return false;
    links[links[2 * from + 1] === NONE ? 2 * from + 1 : 2 * from] = to;
    links[links[2 * to] === NONE ? 2 * to : 2 * to + 1] = from;
    if (!reversible) this.openAfter[from] = this.openBefore[to] = 0;
    if (from !== first) this.openAfter[from] = this.openBefore[from] = 0;
    if (to !== last) this.openAfter[to] = this.openBefore[to] = 0;
    delivered[first] = delivered[last] = delivered[from] + delivered[to];
    collected[first] = collected[last] = collected[from] + collected[to];
    this.joinable[from] = this.joinable[to] = Infinity;
    this.joinable[first] = this.joinable[last] = delivered[first];
    peak[first] = forward;
    peak[last] = backward;
    otherEnd[first] = last;
    otherEnd[last] = first;
    return true;
  }

  /** A reversible trip starts from the end that keeps the load lower. */
  private startsTrip(index: number): boolean {
    if (!this.openBefore[index]) return false;
    const other = this.otherEnd[index];
    if (!this.reversible || other === index) return true;
    return this.peak[index] < this.peak[other] || (this.peak[index] === this.peak[other] && index < other);
  }

  private following(at: number, before: number): number {
    return this.links[2 * at] === before ? this.links[2 * at + 1] : this.links[2 * at];
  }

  private lengthFrom(first: number): number {
    const { distances, places } = this;
    let length = 0;
    let place = this.depot;
    for (let before = NONE, at = first; at !== NONE; ) {
      length += between(distances, place, places[at]);
      place = places[at];
      const next = this.following(at, before);
      before = at;
      at = next;
    }
    return length + between(distances, place, this.depot);
  }
}

/** The first pair from a slot on whose deliveries fit together. Most pairs fail here, so this loop is kept tiny. */
function nextFitting(pairs: Int32Array, joinable: Float64Array, limit: number, from: number): number {
  let slot = from;
  while (slot < pairs.length && !(joinable[pairs[slot]] + joinable[pairs[slot + 1]] < limit)) slot += 2;
  return slot;
}
