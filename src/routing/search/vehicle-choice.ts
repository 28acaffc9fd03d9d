/** Changes of a vehicle's type. */

import { allows } from "./data.ts";
import { NONE } from "./memory.ts";
import { penalties } from "./penalty-manager.ts";
import { chance, randomInt } from "./random.ts";
import { remove, removeCluster } from "./ruin.ts";
import { firstTripOf, state } from "./solution.ts";
import { beyond } from "./subfleets.ts";
import { hasSpareVehicle, setSubfleet } from "./trips.ts";

const { data, current, totals, touched } = state;

/**
 * Gives a visit's vehicle another type at its depot: a spare one, or else in exchange with a vehicle of that type.
 * What they may no longer serve or hold goes to the pool. Returns false if it changed nothing.
 */
export function changeType(node: number, subfleet: number): boolean {
  const { subfleetOf, dayOf, tripOf } = current;
  const first = firstTripOf(tripOf[node]);
  const own = subfleetOf[first];
  if (own === subfleet || !mayBecome(first, subfleet)) return false;
  if (!hasSpareVehicle(subfleet, dayOf[first], own)) {
    const other = vehicleOf(subfleet, dayOf[first]);
    if (other === NONE || !mayBecome(other, own)) return false;
    refit(other, own);
  }
  refit(first, subfleet);
  if (tripOf[node] !== NONE && chance(0.5)) dissolveNeighbours(node);
  return true;
}

/** A larger vehicle pays only if it saves others, so this pools the nearest trips that its spare room would about hold. */
function dissolveNeighbours(node: number): void {
  const { site, tripOf, load, capacity } = current;
  const { neighbours, width } = data;
  const own = tripOf[node];
  let spare = capacity[own] - load[own];
  for (let k = 0; k < width && spare > 0 && spare < Infinity; k++) {
    const other = node - site[node] + neighbours[site[node] * width + k];
    const trip = tripOf[other];
    if (trip === NONE || trip === own || load[trip] > 1.5 * spare) continue;
    spare -= load[trip];
    removeCluster(other, Infinity);
  }
}

/** Gives each vehicle that the pending change has touched its cheapest spare type. Returns whether any changed. */
export function chooseTypes(): boolean {
  let changed = false;
  for (let k = 0; k < touched.trips.count; k++) {
    const trip = touched.trips.list[k];
    if (current.size[trip] > 0 && chooseType(firstTripOf(trip))) changed = true;
  }
  return changed;
}

/** The same for one vehicle. It goes by distance and units of stock alone, so the change must be priced in full. */
export function chooseType(first: number): boolean {
  const own = current.subfleetOf[first];
  let best = own;
  let least = costAs(first, own);
  for (let subfleet = 0; subfleet < data.subfleets.length; subfleet++) {
    const cost = costAs(first, subfleet);
    if (cost >= least || !mayBecome(first, subfleet) || !hasSpareVehicle(subfleet, current.dayOf[first], own)) continue;
    if (data.hasBars && !mayServeAll(first, subfleet)) continue;
    best = subfleet;
    least = cost;
  }
  if (best !== own) setSubfleet(first, best);
  return best !== own;
}

function costAs(first: number, subfleet: number): number {
  const { length, load, later } = current;
  const { fixedCost, tripCost, rate, capacity } = data.subfleets[subfleet];
  let cost = fixedCost;
  for (let trip = first; trip !== NONE; trip = later[trip]) {
    cost += tripCost + rate * length[trip] + penalties.overload * beyond(load[trip], capacity);
  }
  return cost;
}

function mayServeAll(first: number, subfleet: number): boolean {
  const { next, site, later } = current;
  for (let trip = first; trip !== NONE; trip = later[trip]) {
    const head = data.firstHead + trip;
    for (let node = next[head]; node !== head; node = next[node]) if (!allows(site[node], subfleet)) return false;
  }
  return true;
}

function mayBecome(first: number, subfleet: number): boolean {
  const { depot, vehicle } = data.subfleets[subfleet];
  return (
    depot === data.subfleets[current.subfleetOf[first]].depot && (vehicle.multiTrip || current.later[first] === NONE)
  );
}

/** The first trip of a vehicle drawn from a subfleet, or `NONE`. */
function vehicleOf(subfleet: number, day: number): number {
  const { size, subfleetOf, dayOf, earlier } = current;
  let left = randomInt(current.inUse[day * data.subfleets.length + subfleet]);
  for (let trip = 0; trip < totals.slots; trip++) {
    if (size[trip] === 0 || subfleetOf[trip] !== subfleet || dayOf[trip] !== day || earlier[trip] !== NONE) continue;
    if (left-- === 0) return trip;
  }
  return NONE;
}

function refit(first: number, subfleet: number): void {
  const { next, site, size, load, capacity, later } = current;
  setSubfleet(first, subfleet);
  for (let trip = first; trip !== NONE; trip = later[trip]) {
    const head = data.firstHead + trip;
    for (let node = next[head]; data.hasBars && node !== head; ) {
      if (allows(site[node], subfleet)) node = next[node];
      else {
        remove(node);
        node = next[head];
      }
    }
    let node = head;
    for (let skipped = randomInt(size[trip]); skipped > 0; skipped--) node = next[node];
    while (size[trip] > 0 && load[trip] > capacity[trip]) {
      if (next[node] === head || current.tripOf[node] === NONE) node = head;
      remove(next[node]);
    }
  }
}
