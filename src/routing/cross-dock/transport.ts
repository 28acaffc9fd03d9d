import { exceeds, sum } from "../../model/amounts.ts";
import { type Shares, UNSERVED } from "./stage.ts";

/** The transportation problem of one product, from docks to stores. */
export interface Transportation {
  stores: readonly number[];
  demand: ArrayLike<number>;
  /** The price of a unit, by dock and then store; `Infinity` where the dock may not serve the store. */
  prices: readonly Float64Array[];
}

const NONE = -1;

/**
 * Shares the stores among docks holding `stock`, at least total price, and returns the demand left uncovered (which
 * stays with some dock). It solves the transportation problem by successive shortest paths over the docks alone.
 */
export function shareStores(transport: Transportation, stock: ArrayLike<number>, shares: Shares): number {
  const { stores, demand, prices } = transport;
  const sent = new Float64Array(shares.length);
  for (const store of stores) {
    let cheapest = 0;
    for (let dock = 0; dock < shares.length; dock++) {
      shares[dock][store] = UNSERVED;
      if (prices[dock][store] < prices[cheapest][store]) cheapest = dock;
    }
    shares[cheapest][store] = demand[store];
    sent[cheapest] += demand[store];
  }
  const total = sum(sent);
  const over = (value: number, limit: number): boolean => exceeds(value, limit, total / 1000);
  let uncovered = 0;
  for (let dock = 0; dock < shares.length; dock++) {
    while (over(sent[dock], stock[dock])) {
      const path = augmentingPath(transport, shares, dock, (other) => over(stock[other], sent[other]));
      if (path.length === 0) break;
      const last = path[0].to;
      let amount = Math.min(sent[dock] - stock[dock], stock[last] - sent[last]);
      for (const { store, from } of path) amount = Math.min(amount, shares[from][store]);
      for (const { store, from, to } of path) moveShare(shares, store, from, to, amount);
      sent[dock] -= amount;
      sent[last] += amount;
    }
    if (over(sent[dock], stock[dock])) uncovered += sent[dock] - stock[dock];
  }
  return uncovered;
}

/** A remnant within rounding error goes along, so that no truck is sent for it. */
export function moveShare(shares: Shares, stop: number, from: number, to: number, amount: number): void {
  const held = shares[from][stop];
  const whole = held - amount <= 1e-11 * held;
  shares[to][stop] = Math.max(0, shares[to][stop]) + (whole ? held : amount);
  shares[from][stop] = whole ? UNSERVED : held - amount;
}

interface Handover {
  store: number;
  from: number;
  to: number;
}

/** The cheapest chain of handovers from a dock to one with goods to spare, last first (Bellman and Ford). */
function augmentingPath(
  transport: Transportation,
  shares: Shares,
  source: number,
  spare: (dock: number) => boolean,
): Handover[] {
  const { stores, prices } = transport;
  const docks = shares.length;
  const cost = shares.map((_, dock) => (dock === source ? 0 : Infinity));
  const reachedBy: Handover[] = new Array(docks);
  for (const queue = [source]; queue.length > 0; ) {
    const from = queue.shift() as number;
    for (let to = 0; to < docks; to++) {
      if (to === from || to === source) continue;
      const store = cheapestStore(stores, shares[from], prices[from], prices[to]);
      if (store === NONE) continue;
      const through = cost[from] + prices[to][store] - prices[from][store];
      if (!exceeds(cost[to], through, prices[to][store] + prices[from][store])) continue;
      cost[to] = through;
      reachedBy[to] = { store, from, to };
      if (!queue.includes(to)) queue.push(to);
    }
  }
  let end = NONE;
  for (let dock = 0; dock < docks; dock++) {
    if (reachedBy[dock] && spare(dock) && (end === NONE || cost[dock] < cost[end])) end = dock;
  }
  const path: Handover[] = [];
  for (let at = end; at !== NONE && at !== source; at = reachedBy[at].from) path.push(reachedBy[at]);
  return path;
}

/** Of the stores that a dock has a share in, the one that costs least to hand to another. */
function cheapestStore(stores: readonly number[], held: Float64Array, own: Float64Array, other: Float64Array): number {
  let cheapest = NONE;
  let least = Infinity;
  for (let k = 0; k < stores.length; k++) {
    const store = stores[k];
    if (held[store] > 0 && other[store] - own[store] < least) {
      least = other[store] - own[store];
      cheapest = store;
    }
  }
  return cheapest;
}
