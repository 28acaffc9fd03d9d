/** Changes that move more visits than a string holds. */

import { allows } from "./data.ts";
import { distance } from "./distances.ts";
import { integers, NONE, reserved } from "./memory.ts";
import { chance } from "./random.ts";
import { state } from "./solution.ts";
import { attach, detach, freeSlot, hasSpareVehicle, open, tidy } from "./trips.ts";
import { unlink } from "./visits.ts";

const { data, current, touched } = state;
const scratch = reserved(({ nodes }) => ({ held: integers(nodes) }));

/** Cuts one trip after each of two nodes, and reverses the stretch between the cuts (2-opt). */
export function reverseBetween(one: number, other: number): void {
  const { next, previous, tripOf } = current;
  let ahead = one;
  while (ahead !== other && ahead < data.firstHead) ahead = next[ahead];
  const oneFirst = one >= data.firstHead || (ahead === other && other < data.firstHead);
  const first = oneFirst ? one : other;
  const end = next[oneFirst ? other : one];
  lay(first, 0, hold(0, end, previous, first), end);
  recount(tripOf[first]);
}

/** Cuts two trips after a node of each, and gives each the other's end (2-opt*). */
export function swapEnds(one: number, other: number): boolean {
  const { next, tripOf } = current;
  const ownHead = data.firstHead + tripOf[one];
  const theirHead = data.firstHead + tripOf[other];
  const taken = hold(0, other, next, theirHead);
  const count = hold(taken, one, next, ownHead);
  if (data.hasBars && !mayTrade(taken, count, tripOf[one], tripOf[other])) return false;
  lay(one, 0, taken, ownHead);
  lay(other, taken, count, theirHead);
  recount(tripOf[ownHead]);
  recount(tripOf[theirHead]);
  return true;
}

/** The same cuts, but the two starts make one trip and the two ends the other. */
export function joinStarts(one: number, other: number): boolean {
  const { next, previous, tripOf } = current;
  const ownHead = data.firstHead + tripOf[one];
  const theirHead = data.firstHead + tripOf[other];
  const theirEnd = next[other];
  const taken = hold(0, theirEnd, previous, theirHead);
  const count = hold(taken, ownHead, previous, one);
  if (data.hasBars && !mayTrade(taken, count, tripOf[one], tripOf[other])) return false;
  lay(one, 0, taken, ownHead);
  lay(theirHead, taken, count, theirEnd);
  recount(tripOf[ownHead]);
  recount(tripOf[theirHead]);
  return true;
}

/** Drives a trip the other way round. */
export function reverse(trip: number): void {
  reverseBetween(data.firstHead + trip, current.previous[data.firstHead + trip]);
}

/** Gives a trip to the vehicle of another, which may give that one in return; or, if they are one, to a new vehicle. */
export function reassign(trip: number, other: number): void {
  const { size, earlier, later, dayOf, subfleetOf } = current;
  if (size[other] === 0 || subfleetOf[trip] !== subfleetOf[other] || dayOf[trip] !== dayOf[other]) return;
  if (trip === other && !hasSpareVehicle(subfleetOf[trip], dayOf[trip])) return;
  const following = earlier[trip];
  const preceding = later[trip];
  detach(trip);
  if (trip === other) attach(trip, NONE, NONE);
  else if (chance(0.5)) attach(trip, other, later[other]);
  else attach(trip, earlier[other], other);
  if (trip === other || other === following || other === preceding || chance(0.3)) return;
  detach(other);
  attach(other, following, preceding);
}

/** Moves a stop's trip to a new vehicle of any subfleet, its own included, and starts its round at that stop. */
export function rebase(stop: number, subfleet: number): void {
  const { next, previous, tripOf, earlier, later, dayOf, subfleetOf } = current;
  const trip = tripOf[stop];
  const head = data.firstHead + trip;
  const count = hold(hold(0, previous[stop], next, head), head, next, stop);
  if (!allowed(0, count, subfleet)) return;
  const alone = earlier[trip] === NONE && later[trip] === NONE;
  if (!hasSpareVehicle(subfleet, dayOf[trip], alone ? subfleetOf[trip] : NONE)) return;
  for (let k = 0; k < count; k++) unlink(scratch.held[k]);
  tidy();
  lay(open(trip, subfleet, dayOf[trip], NONE, NONE), 0, count, head);
  recount(trip);
}

/** Gives the rest of a trip, from a visit on, to a spare vehicle like its own. Returns false if there is none. */
export function divide(node: number): boolean {
  const { previous, tripOf, dayOf, subfleetOf } = current;
  const trip = tripOf[node];
  const slot = freeSlot();
  if (previous[node] >= data.firstHead || slot === NONE || !hasSpareVehicle(subfleetOf[trip], dayOf[trip]))
    return false;
  return swapEnds(previous[node], open(slot, subfleetOf[trip], dayOf[trip], NONE, NONE));
}

/** Notes the visits met between two nodes, after the `count` already held, and returns the new count. */
function hold(count: number, from: number, way: Int32Array, to: number): number {
  let end = count;
  for (let node = way[from]; node !== to; node = way[node]) scratch.held[end++] = node;
  return end;
}

/** Links a range of the held visits between two nodes, in place of what was there. */
function lay(from: number, first: number, end: number, to: number): void {
  const { next, previous, tripOf, site, leg } = current;
  let at = from;
  for (let k = first; k <= end; k++) {
    const node = k < end ? scratch.held[k] : to;
    touched.nodes.add(at);
    next[at] = node;
    previous[node] = at;
    tripOf[node] = tripOf[at];
    leg[at] = distance(site[at], current.destination[node]);
    at = node;
  }
  touched.nodes.add(to);
}

function recount(trip: number): void {
  const { next, leg, delivered, size, load, length } = current;
  const head = data.firstHead + trip;
  let visits = 0;
  let aboard = 0;
  let driven = leg[head];
  for (let node = next[head]; node !== head; node = next[node]) {
    visits++;
    aboard += delivered[node];
    driven += leg[node];
  }
  touched.trips.add(trip);
  size[trip] = visits;
  load[trip] = aboard;
  length[trip] = driven;
}

/** Whether the first trip may take the held visits before `taken`, and the second the rest. */
function mayTrade(taken: number, count: number, first: number, second: number): boolean {
  return allowed(0, taken, current.subfleetOf[first]) && allowed(taken, count, current.subfleetOf[second]);
}

function allowed(first: number, end: number, subfleet: number): boolean {
  for (let k = first; k < end; k++) if (!allows(current.site[scratch.held[k]], subfleet)) return false;
  return true;
}
