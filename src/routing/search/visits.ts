import { distance } from "./distances.ts";
import { NONE } from "./memory.ts";
import { state } from "./solution.ts";

const { data, current, totals, touched } = state;

/** Puts a visit just after a node. The trip's segments are stale until it is refreshed. */
export function link(node: number, after: number): void {
  const { next, previous, tripOf, site, leg, delivered, size, load, length } = current;
  const before = next[after];
  const trip = tripOf[after];
  const into = distance(site[after], site[node]);
  const out = distance(site[node], current.destination[before]);
  touched.nodes.add(after);
  touched.nodes.add(node);
  touched.nodes.add(before);
  touched.trips.add(trip);
  length[trip] += into + out - leg[after];
  load[trip] += delivered[node];
  size[trip]++;
  tripOf[node] = trip;
  leg[after] = into;
  leg[node] = out;
  next[after] = previous[before] = node;
  next[node] = before;
  previous[node] = after;
}

/** Takes a visit out. A trip left empty stays open until `tidy`. */
export function unlink(node: number): void {
  const { next, previous, tripOf, site, leg, delivered, size, load, length } = current;
  const after = previous[node];
  const before = next[node];
  const trip = tripOf[node];
  const direct = distance(site[after], current.destination[before]);
  touched.nodes.add(after);
  touched.nodes.add(node);
  touched.nodes.add(before);
  touched.trips.add(trip);
  length[trip] += direct - leg[after] - leg[node];
  load[trip] -= delivered[node];
  size[trip]--;
  tripOf[node] = NONE;
  leg[after] = direct;
  next[after] = before;
  previous[before] = after;
}

/** Changes what a visit delivers, made or not. Its trip's excess is stale until it is refreshed. */
export function setDelivered(node: number, quantity: number): void {
  const { tripOf, delivered, load } = current;
  touched.nodes.add(node);
  if (tripOf[node] !== NONE) {
    touched.trips.add(tripOf[node]);
    load[tripOf[node]] += quantity - delivered[node];
  }
  delivered[node] = quantity;
}

/** Takes out all of a stop's visits. */
export function withdraw(stop: number): void {
  unlink(stop);
  while (current.sibling[stop] !== NONE) dropShare(stop);
}

/** A node for one more visit to the stop with these quantities, or `NONE` if there is none to spare. */
export function addShare(stop: number, delivery: number, pickup: number): number {
  const { tripOf, site, sibling, delivered, pickedUp } = current;
  const node = tripOf[stop] === NONE ? stop : spareNode(stop);
  if (node === NONE) return NONE;
  touched.nodes.add(stop);
  touched.nodes.add(node);
  if (node !== stop) {
    site[node] = current.destination[node] = stop;
    sibling[node] = sibling[stop];
    sibling[stop] = node;
  }
  delivered[node] = delivery;
  pickedUp[node] = pickup;
  return node;
}

/** Takes out the visit that `addShare` made last. */
export function dropShare(stop: number): void {
  const { sibling } = current;
  const node = sibling[stop] === NONE ? stop : sibling[stop];
  touched.nodes.add(stop);
  unlink(node);
  sibling[stop] = sibling[node];
}

/** Books a stop as left out (1), or as no longer left out (-1). */
export function countUnserved(stop: number, change: number): void {
  totals.unserved += change;
  if (data.prize[stop] === data.mustServe) totals.missing += change;
  else totals.cost += change * data.prize[stop];
}

/** Stops look in different parts of the spare nodes, so each look is short. */
function spareNode(stop: number): number {
  const { tripOf, sibling } = current;
  const spare = data.firstHead - data.stops;
  const from = sibling[stop] === NONE ? Math.floor((stop * spare) / data.stops) : sibling[stop] - data.stops;
  for (let k = 0; k < spare; k++) {
    const node = data.stops + ((from + k) % spare);
    if (tripOf[node] === NONE) return node;
  }
  return NONE;
}
