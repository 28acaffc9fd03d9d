import { Marks, NONE } from "../../routing/search/memory.ts";
import { state } from "../../routing/search/solution.ts";
import type { Capacities } from "./capacities.ts";
import type { Scales } from "./scales.ts";
import type { Stocks } from "./stocks.ts";

const { data, current, totals, touched } = state;

/**
 * The cheapest quantities for given trips, as a minimum-cost flow. Its nodes are the capacities. Each visit's level is
 * an arc, since raising it moves load from the trip of the stop's next visit to the visit's own. A change starts from
 * the dual prices of the solution before it, and a few shortest paths bring the loads into line again (successive
 * shortest paths: Ahuja, Magnanti and Orlin, 1993, chapter 9).
 */
export class Flow {
  private readonly reached: Marks;
  /** By node, in the search for a path: its distance, whether that is final, and the node before it. */
  private readonly distance: Float64Array;
  private readonly isFinal: Uint8Array;
  private readonly from: Int32Array;
  /** By node: the visit whose level leads to it, or `NONE`; and the way that the level moves, or else the arc's limit. */
  private readonly visit: Int32Array;
  private readonly wayOrLimit: Float64Array;

  constructor(
    private readonly stocks: Stocks,
    private readonly capacities: Capacities,
    private readonly scales: Scales,
  ) {
    const nodes = capacities.root + 1;
    this.reached = new Marks(nodes);
    this.distance = new Float64Array(nodes);
    this.isFinal = new Uint8Array(nodes);
    this.from = new Int32Array(nodes);
    this.visit = new Int32Array(nodes);
    this.wayOrLimit = new Float64Array(nodes);
  }

  /** Gives the visits that the pending change has touched the levels that are cheapest at the present prices. */
  followPrices(): void {
    const { back } = this.stocks.now;
    const { list, count } = touched.nodes;
    for (let k = 0; k < count; k++) {
      const node = list[k];
      if (node >= data.firstHead || current.tripOf[node] === NONE) continue;
      this.followPrice(node);
      if (back[node] !== NONE) this.followPrice(back[node]);
    }
  }

  /**
   * Brings the loads and the prices into agreement, which makes the quantities the cheapest. The Lagrangian bound on
   * their cost rises with each path, and once it has risen by more than `allowance` this gives up and returns false.
   */
  balance(allowance: number): boolean {
    if (this.capacities.supplyBinds) return this.balanceWithSupply();
    const { capacities } = this;
    let left = allowance;
    for (let k = 0; k < touched.trips.count; k++) {
      const trip = touched.trips.list[k];
      while (current.size[trip] > 0 && this.isUnbalanced(trip)) {
        left -= this.augment(trip, Math.sign(capacities.imbalance(trip)));
        if (left <= 0) return false;
      }
    }
    return true;
  }

  /** A trip that is balanced passes its load on to the supply, so each path may unbalance any day. */
  private balanceWithSupply(): boolean {
    const { capacities } = this;
    for (;;) {
      capacities.readSupply();
      let node = 0;
      while (node < totals.slots && !(current.size[node] > 0 && this.isUnbalanced(node))) node++;
      if (node === totals.slots) node = data.mostTrips;
      while (node >= data.mostTrips && node < capacities.root && !this.isUnbalanced(node)) node++;
      if (node === capacities.root) return true;
      this.augment(node, Math.sign(capacities.imbalance(node)));
    }
  }

  private isUnbalanced(node: number): boolean {
    return Math.abs(this.capacities.imbalance(node)) > this.scales.quantityError;
  }

  private followPrice(node: number): void {
    const { stocks } = this;
    const { rise, fall, onward } = stocks.now;
    const { price } = this.capacities;
    const { priceError } = this.scales;
    const gap = price[current.tripOf[node]] - (onward[node] === NONE ? 0 : price[current.tripOf[onward[node]]]);
    while (rise[node] + gap < -priceError) stocks.shift(node, 1, stocks.leeway(node, 1));
    while (fall[node] - gap < -priceError) stocks.shift(node, -1, stocks.leeway(node, -1));
  }

  /** Sends load away from a node (1), or to it (-1), along the cheapest path. Returns the rise of the bound. */
  private augment(source: number, sign: number): number {
    const { capacities, stocks, reached, distance, isFinal, from, visit, wayOrLimit } = this;
    const { root, price } = capacities;
    let amount = sign * capacities.imbalance(source);
    this.findPath(source, sign);
    let rise = 0;
    for (let k = 0; k < reached.count; k++) {
      const node = reached.list[k];
      if (isFinal[node] === 0 || distance[node] >= distance[root]) continue;
      const step = sign * (distance[root] - distance[node]);
      price[node] += step;
      rise += step * capacities.over(node);
    }
    for (let node = root; node !== source; node = from[node]) {
      amount = Math.min(amount, visit[node] === NONE ? wayOrLimit[node] : stocks.leeway(visit[node], wayOrLimit[node]));
    }
    for (let node = root; node !== source; node = from[node]) {
      if (visit[node] !== NONE) stocks.shift(visit[node], wayOrLimit[node], amount);
    }
    return rise;
  }

  /** Dijkstra's algorithm on the reduced costs, up to the root. It reaches few nodes, so it needs no heap. */
  private findPath(source: number, sign: number): void {
    const { reached, distance, isFinal } = this;
    const { root } = this.capacities;
    reached.clear();
    this.reach(root, Infinity, NONE, NONE, 0);
    this.reach(source, 0, NONE, NONE, 0);
    for (let node = source; node !== root; ) {
      isFinal[node] = 1;
      this.leaveUpwards(node, sign);
      if (node >= data.mostTrips) this.leaveDownwards(node, sign);
      else if (distance[node] < distance[root]) this.leaveByLevels(node, sign);
      node = root;
      for (let k = 1; k < reached.count; k++) {
        const other = reached.list[k];
        if (isFinal[other] === 0 && distance[other] < distance[node]) node = other;
      }
    }
  }

  /** A node with the opposite imbalance ends the path. Any other passes the load on to its parent. */
  private leaveUpwards(node: number, sign: number): void {
    const { capacities } = this;
    const wanted = -sign * capacities.imbalance(node);
    if (wanted > this.scales.quantityError) this.reach(capacities.root, this.distance[node], node, NONE, wanted);
    else this.cross(node, sign, node, capacities.parentOf(node));
  }

  /** From the supply of a day, to that of the day before and to the day's trips. */
  private leaveDownwards(node: number, sign: number): void {
    const day = node - data.mostTrips;
    if (day > 0) this.cross(node - 1, -sign, node, node - 1);
    for (let trip = 0; trip < totals.slots; trip++) {
      if (current.size[trip] > 0 && current.dayOf[trip] === day) this.cross(trip, -sign, node, trip);
    }
  }

  /** Takes the arc between a node and its parent, on which the load grows (1) or shrinks (-1): freely up to its limit. */
  private cross(child: number, way: number, from: number, to: number): void {
    const { capacities } = this;
    const free = way * (capacities.imbalance(child) - capacities.over(child));
    if (free > this.scales.quantityError) this.reach(to, this.distance[from], from, NONE, free);
    else this.reach(to, this.distance[from] + Math.max(0, capacities.headroom(child, way)), from, NONE, Infinity);
  }

  /** A trip sheds load by lowering a level of its own, or by raising that of the same stop's previous visit. */
  private leaveByLevels(trip: number, sign: number): void {
    const { next, tripOf } = current;
    const { rise, fall, onward, back } = this.stocks.now;
    const { root, price } = this.capacities;
    const { distance } = this;
    const own = sign > 0 ? fall : rise;
    const previous = sign > 0 ? rise : fall;
    const sofar = distance[trip];
    const base = sofar - sign * price[trip];
    const head = data.firstHead + trip;
    for (let node = next[head]; node !== head; node = next[node]) {
      if (own[node] < Infinity) {
        const to = onward[node] === NONE ? root : tripOf[onward[node]];
        const cost = base + own[node] + sign * price[to];
        if (cost < distance[root]) this.reach(to, Math.max(cost, sofar), trip, node, -sign);
      }
      const before = back[node];
      if (before !== NONE && previous[before] < Infinity) {
        const cost = base + previous[before] + sign * price[tripOf[before]];
        if (cost < distance[root]) this.reach(tripOf[before], Math.max(cost, sofar), trip, before, sign);
      }
    }
  }

  private reach(node: number, distance: number, from: number, visit: number, wayOrLimit: number): void {
    if (this.reached.has(node) && (this.isFinal[node] === 1 || distance >= this.distance[node])) return;
    this.reached.add(node);
    this.isFinal[node] = 0;
    this.distance[node] = distance;
    this.from[node] = from;
    this.visit[node] = visit;
    this.wayOrLimit[node] = wayOrLimit;
  }
}
