import { begin, found, make, place, tryEverywhere, tryNewTrips } from "./insertion.ts";
import { penalties } from "./penalty-manager.ts";
import { randomInt } from "./random.ts";
import { pool } from "./ruin.ts";
import { state } from "./solution.ts";
import { serveInShares } from "./splitting.ts";
import { padded } from "./subfleets.ts";
import { addShare, countUnserved } from "./visits.ts";

const { data, current } = state;
const ruin = pool;

/** Keys to sort stops by, the least first, each listed as often as it is to be drawn. Ties fall at random. */
export const insertionOrders = { keys: [] as Float64Array[] };

export function loadOrders(): void {
  const { stops } = data.problem;
  const random = new Float64Array(data.stops);
  const largest = data.delivery.map((delivery, stop) => -Math.max(delivery, data.pickup[stop]));
  const furthest = data.soloCost.map((cost) => -cost);
  const orders = [
    random,
    random,
    random,
    random,
    largest,
    largest,
    largest,
    largest,
    furthest,
    furthest,
    data.soloCost,
  ];
  insertionOrders.keys = orders;
  if (data.hasWindows) {
    const tightest = new Float64Array(stops.map((stop) => stop.latest - stop.earliest));
    orders.push(tightest, tightest, new Float64Array(stops.map((stop) => stop.earliest)));
  }
  if (data.hasBackhauls) {
    const deliveriesFirst = data.delivery.map((delivery) => +(delivery === 0));
    orders.push(deliveriesFirst, deliveriesFirst, deliveriesFirst, deliveriesFirst);
  }
  if (data.hasPrizes) {
    const richest = data.prize.map((prize) => -prize);
    const densest = richest.map((key, stop) => key / (Number.MIN_VALUE - largest[stop]));
    orders.push(richest, richest, densest, densest);
  }
}

/**
 * Empties the pool, putting each stop in its cheapest place, and gives up as soon as they cost more than `allowance`.
 * The first `forced` of them are served whatever their prize, since a cluster may pay where no one stop of it does.
 * With `newTrip` the first stop starts a trip, which its cheapest place alone would seldom do.
 */
export function recreate(allowance: number, forced: number, newTrip: boolean): boolean {
  const { waiting } = ruin;
  let left = allowance;
  arrange(insertionOrders.keys[randomInt(insertionOrders.keys.length)]);
  for (let k = 0; k < waiting.count && left > 0; k++) {
    const node = waiting.list[k];
    const prize = k < forced ? data.mustServe : data.prize[current.site[node]] + penalties.unserved;
    left -= serve(node, Math.min(left, prize), newTrip && k === 0);
  }
  waiting.clear();
  return left > 0;
}

/** Makes the visit if that costs less than `bound`, and else books it as left out. Returns what either costs. */
export function serve(node: number, bound: number, newTrip: boolean): number {
  const stop = current.site[node];
  const delivered = data.hasSplits ? data.delivery[stop] : current.delivered[node];
  const pickedUp = data.hasSplits ? data.pickup[stop] : current.pickedUp[node];
  if (data.hasSplits && !(newTrip && Math.max(delivered, pickedUp) <= padded(data.truckload[stop]))) {
    const cost = serveInShares(stop, bound);
    if (cost < Infinity) return cost;
  } else {
    begin(node, delivered, pickedUp, bound);
    if (newTrip) tryNewTrips();
    else tryEverywhere();
    if (found()) {
      make(data.hasSplits ? addShare(stop, delivered, pickedUp) : node);
      return place.cost;
    }
  }
  countUnserved(stop, 1);
  return data.prize[stop] + penalties.unserved;
}

/** Sorts the pool by the keys of its stops. */
export function arrange(keys: Float64Array): void {
  const { site } = current;
  const { list, count } = ruin.waiting;
  for (let k = 1; k < count; k++) {
    const other = randomInt(k + 1);
    const node = list[k];
    list[k] = list[other];
    list[other] = node;
  }
  for (let k = 1; k < count; k++) {
    const node = list[k];
    const key = keys[site[node]];
    let slot = k;
    for (; slot > 0 && keys[site[list[slot - 1]]] > key; slot--) list[slot] = list[slot - 1];
    list[slot] = node;
  }
}
