import { unitsHeld } from "../../model/fleet.ts";
import { begin, found, make, place, tripsNear, tryEverywhere, tryNewTrips, tryTrip } from "./insertion.ts";
import { NONE } from "./memory.ts";
import { chance, uniform } from "./random.ts";
import { roomOn, segments } from "./segments.ts";
import { state } from "./solution.ts";
import { padded } from "./subfleets.ts";
import { tidy, update } from "./trips.ts";
import { addShare, dropShare, withdraw } from "./visits.ts";

const { data, current } = state;

/** The most trips that share a quantity which one vehicle could hold. */
const MOST_SHARES = 4;
/** A smaller part of what is left is not worth a visit. */
const LEAST_SHARE = 1e-6;

const ANY_CARGO = {};

/** The best part of a stop's quantities to send, and `costOfWhole`, what all of them would cost at its rate. */
const share = { delivered: NaN, pickedUp: NaN, cost: NaN, costOfWhole: NaN, after: NONE };

/**
 * Serves a stop in full, in several visits where it must be or where that is cheaper than one, and returns the cost.
 * If that is not less than `bound`, it serves none of it and returns `Infinity`.
 */
export function serveInShares(stop: number, bound: number): number {
  let delivery = data.delivery[stop];
  let pickup = data.pickup[stop];
  let cost = 0;
  for (;;) {
    if (Math.max(delivery, pickup) <= padded(data.truckload[stop])) {
      const rest = serveRest(stop, delivery, pickup, bound - cost, MOST_SHARES);
      if (rest < Infinity) return cost + rest;
      // The vehicles that hold the rest may all be out, and smaller ones to be had.
      if (!data.hasTypes) return giveUp(stop);
    }
    if (!sendLoad(stop, delivery, pickup, bound - cost)) return giveUp(stop);
    delivery -= share.delivered;
    pickup -= share.pickedUp;
    cost += share.cost;
  }
}

/** Sends part of more than a vehicle holds: a full load, or what some trip has room for. */
function sendLoad(stop: number, delivery: number, pickup: number, bound: number): boolean {
  const capacity = data.hasTypes ? cheapestLoad(stop, delivery, pickup, bound) : data.truckload[stop];
  const delivered = Math.min(delivery, capacity);
  const pickedUp = Math.min(pickup, capacity);
  const nearlyDone = Math.max(delivery, pickup) < 3 * capacity;
  const shared = nearlyDone && findShare(stop, delivery, pickup, bound);
  const rival = shared ? (share.costOfWhole * (delivered + pickedUp)) / (delivery + pickup) : Infinity;
  begin(stop, delivered, pickedUp, Math.min(bound, rival * (1 + uniform())));
  if (capacity > 0) tryNewTrips();
  if (found()) note(delivered, pickedUp);
  else if (shared || findShare(stop, delivery, pickup, bound)) place.after = share.after;
  else return false;
  return visit(stop, share.delivered, share.pickedUp);
}

/** Of the full loads that leave something over, the one whose trip costs about the least for a unit; 0 if none can go. */
function cheapestLoad(stop: number, delivery: number, pickup: number, bound: number): number {
  let chosen = 0;
  let least = Infinity;
  for (const { vehicle } of data.subfleets) {
    const load = unitsHeld(vehicle, data.problem.stops[stop]);
    if (load === 0 || padded(load) >= Math.max(delivery, pickup)) continue;
    begin(stop, Math.min(delivery, load), Math.min(pickup, load), bound);
    tryNewTrips();
    const unitCost = (place.cost * (1 + uniform())) / load;
    if (!found() || unitCost >= least) continue;
    least = unitCost;
    chosen = load;
  }
  return chosen;
}

/** Tries the best share and then the rest, and falls back on a single visit if the two cost more than it. */
function serveRest(stop: number, delivery: number, pickup: number, bound: number, shares: number): number {
  begin(stop, delivery, pickup, bound);
  tryEverywhere();
  const { cost: whole, after, subfleet, following, preceding } = place;
  if (shares > 1 && findShare(stop, delivery, pickup, whole)) {
    const { delivered, pickedUp, cost, after: sharedAfter } = share;
    place.after = sharedAfter;
    if (visit(stop, delivered, pickedUp)) {
      const saving = whole - cost - 1e-9 * Math.abs(whole);
      const rest = serveRest(stop, delivery - delivered, pickup - pickedUp, saving, shares - 1);
      if (rest < Infinity) return cost + rest;
      dropShare(stop);
      update(current.tripOf[sharedAfter]);
    }
  }
  place.after = after;
  place.subfleet = subfleet;
  place.following = following;
  place.preceding = preceding;
  return found() && visit(stop, delivery, pickup) ? whole : Infinity;
}

/** Among the trips with room for only a part, finds the one that takes its part at the least cost a unit. */
function findShare(stop: number, delivery: number, pickup: number, bound: number): boolean {
  const { loads } = segments;
  const { list, count } = tripsNear(stop, 0);
  share.costOfWhole = Infinity;
  share.after = NONE;
  for (let k = 0; k < count; k++) {
    const trip = list[k];
    const head = data.firstHead + trip;
    const capacity = unitsHeld(data.subfleets[current.subfleetOf[trip]].vehicle, ANY_CARGO);
    const room = segments.limits.length > 1 ? roomOn(trip, stop) : Infinity;
    // Below the peak there is room anywhere on the trip; at its two ends there may be more.
    const cautious = loads !== undefined && chance(0.5);
    const outbound = cautious ? loads.peakFrom[head] : current.load[trip];
    const inbound = loads ? loads.peakFrom[cautious ? head : current.previous[head]] : 0;
    const delivered = Math.max(0, Math.min(delivery, capacity - outbound, room));
    const pickedUp = Math.max(0, Math.min(pickup, capacity - inbound, room));
    const part = (delivered + pickedUp) / (delivery + pickup);
    if (!(part > LEAST_SHARE && part < 1 - LEAST_SHARE)) continue;
    begin(stop, delivered, pickedUp, Math.min(bound, share.costOfWhole * part));
    tryTrip(trip);
    if (!found()) continue;
    note(delivered, pickedUp);
    share.costOfWhole = place.cost / part;
  }
  return share.after !== NONE;
}

function note(delivered: number, pickedUp: number): void {
  share.delivered = delivered;
  share.pickedUp = pickedUp;
  share.cost = place.cost;
  share.after = place.after;
}

function visit(stop: number, delivered: number, pickedUp: number): boolean {
  const node = addShare(stop, delivered, pickedUp);
  if (node !== NONE) make(node);
  return node !== NONE;
}

function giveUp(stop: number): number {
  if (current.tripOf[stop] !== NONE) {
    withdraw(stop);
    tidy();
  }
  return Infinity;
}
