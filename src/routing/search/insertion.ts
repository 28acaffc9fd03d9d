import { allows } from "./data.ts";
import { distance } from "./distances.ts";
import { lengthOfTrip } from "./legs.ts";
import { Marks, NONE, reserved } from "./memory.ts";
import { penalties } from "./penalty-manager.ts";
import { randomInt } from "./random.ts";
import { segments } from "./segments.ts";
import { state } from "./solution.ts";
import type { Subfleet } from "./subfleets.ts";
import type { TimeWindows } from "./time-windows.ts";
import { freeSlot, hasSpareVehicle, open, update } from "./trips.ts";
import { link } from "./visits.ts";

const { data, current, totals, touched } = state;
const scratch = reserved(({ trips }) => ({ nearby: new Marks(trips) }));

/** In a large problem a visit is tried only beside a few neighbours, and all along the short trips just changed. */
const NEIGHBOURS_TRIED = 8;
const NEIGHBOURS_IN_TIME = 16;
const SHORT_TRIP = 20;
const BLINK_EVERY = 200;

/** The visit to be placed. Call `begin`, then any of the `try` functions, then `make`. */
const visit = { stop: 0, day: 0, delivered: NaN, pickedUp: NaN, serial: 0, preferred: NONE, untilBlink: 0 };
export const visitInHand = visit;

const best = {
  /** Penalties included. */
  cost: NaN,
  /** The node that the visit would follow, or `NONE`. */
  after: NONE,
  /** Where `after` is `NONE`: the subfleet of a new trip, or `NONE`, and the vehicle's trips on either side of it. */
  subfleet: NONE,
  following: NONE,
  preceding: NONE,
};
/** The cheapest place so far. */
export const place = best;

/** Once in a while the best place so far is passed over (Christiaens and Vanden Berghe, 2020). */
export function setBlinking(on: boolean): void {
  visit.untilBlink = on ? 1 + randomInt(BLINK_EVERY) : 0x3fffffff;
}

/** Only places that cost less than `bound` count. */
export function begin(node: number, delivered: number, pickedUp: number, bound: number): void {
  visit.stop = current.site[node];
  visit.day = data.days > 1 ? (node / data.stops) | 0 : 0;
  visit.delivered = delivered;
  visit.pickedUp = pickedUp;
  visit.serial = (visit.serial + 1) & 0x3fffffff;
  best.cost = bound;
  best.after = best.subfleet = NONE;
}

export function found(): boolean {
  return best.after !== NONE || best.subfleet !== NONE;
}

/** Puts a node in the best place. */
export function make(node: number): void {
  const { after, subfleet, following, preceding } = best;
  const day = data.days > 1 ? (node / data.stops) | 0 : 0;
  link(node, after !== NONE ? after : open(freeSlot(), subfleet, day, following, preceding));
  update(current.tripOf[node], after !== NONE ? node : NONE);
  if (after !== NONE) return;
  // The trip before may have had to come back, and the one after may have held the vehicle's wages.
  if (following !== NONE && data.hasEnds) update(following);
  if (preceding !== NONE && data.wage > 0) update(preceding);
}

export function tryEverywhere(): void {
  tryTrips();
  if (best.cost > data.soloCost[visit.stop]) tryNewTrips();
}

/** Tries the trips that there are on the visit's day. */
export function tryTrips(): void {
  const small = data.scansAll;
  const windows = data.siftsByTime ? segments.duties?.windows : undefined;
  if (windows) {
    tryInTime(windows);
    return;
  }
  if (!small) {
    if (data.hasAbsences || data.hasWindows) tryNearbyTrips();
    else tryBesideNeighbours();
  }
  if (small || (best.after === NONE && best.cost > data.soloCost[visit.stop])) {
    for (let trip = 0; trip < totals.slots; trip++) if (runsOn(trip, visit.day)) tryTrip(trip);
  }
}

function runsOn(trip: number, day: number): boolean {
  return current.size[trip] > 0 && current.dayOf[trip] === day;
}

export function tryTrip(trip: number): void {
  tryStretch(trip, data.firstHead + trip, data.firstHead + trip);
}

/**
 * From now on a new trip gets this type of vehicle wherever it can, or with `NONE` the cheapest. For one stop that is
 * the smallest, which is seldom the best for all that will join it.
 */
export function preferType(type: number): void {
  visit.preferred = type;
}

export function tryNewTrips(): void {
  if (totals.slots === data.mostTrips && freeSlot() === NONE) return;
  if (visit.preferred === NONE || !tryNewTripsOf(visit.preferred)) tryNewTripsOf(NONE);
}

/** With one type, or `NONE` for any. Returns whether there is a spare vehicle that could bring the visit. */
function tryNewTripsOf(type: number): boolean {
  const { stop, day } = visit;
  let spare = false;
  for (let subfleet = 0; subfleet < data.subfleets.length; subfleet++) {
    const own = data.subfleets[subfleet];
    if (type !== NONE && own.type !== type) continue;
    if (visit.delivered > own.capacity || visit.pickedUp > own.capacity || !allows(stop, subfleet)) continue;
    const cost = bareCost(own, NONE, NONE);
    if (own.vehicle.multiTrip) tryRepeatTrips(subfleet, cost);
    if (cost + own.fixedCost < best.cost && hasSpareVehicle(subfleet, day))
      offerTrip(subfleet, NONE, NONE, cost + own.fixedCost);
    spare ||= type !== NONE && hasSpareVehicle(subfleet, day);
  }
  return spare;
}

/** What a trip to the visit alone costs, but for its vehicle, wages and penalties. */
function bareCost(subfleet: Subfleet, following: number, preceding: number): number {
  const { home, end, rate, tripCost } = subfleet;
  const presence = data.presence[visit.stop];
  const cost = tripCost + rate * presence * lengthOfTrip(visit.stop, subfleet, following, preceding);
  // The way to the end of the route is driven even if the stop is absent.
  return end === home || preceding !== NONE ? cost : cost + rate * (1 - presence) * distance(home, end);
}

/** The trips worth a look for a stop on a day: those of its nearest neighbours, or in a small problem all of them. */
export function tripsNear(stop: number, day: number): Marks {
  const { neighbours, width, stops } = data;
  const { nearby } = scratch;
  nearby.clear();
  if (data.scansAll) {
    for (let trip = 0; trip < totals.slots; trip++) if (runsOn(trip, day)) nearby.add(trip);
    return nearby;
  }
  for (let k = stop * width; k < (stop + 1) * width; k++) {
    const trip = current.tripOf[day * stops + neighbours[k]];
    if (trip !== NONE) nearby.add(trip);
  }
  return nearby;
}

function tryNearbyTrips(): void {
  const { list, count } = tripsNear(visit.stop, visit.day);
  for (let k = 0; k < count; k++) tryTrip(list[k]);
}

function tryBesideNeighbours(): void {
  const { next, previous, tripOf, size } = current;
  const { neighbours, width } = data;
  for (let k = Math.max(0, touched.trips.count - 8); k < touched.trips.count; k++) {
    const trip = touched.trips.list[k];
    const head = data.firstHead + trip;
    if (!runsOn(trip, visit.day)) continue;
    if (size[trip] > SHORT_TRIP) tryStretch(trip, previous[head], next[head]);
    else tryStretch(trip, head, head);
  }
  const firstOfDay = visit.day * data.stops;
  let left = NEIGHBOURS_TRIED;
  for (let k = visit.stop * width, end = k + width; k < end && left > 0; k++) {
    const node = firstOfDay + neighbours[k];
    const trip = tripOf[node];
    if (trip === NONE) continue;
    left--;
    if (size[trip] > SHORT_TRIP || !touched.trips.has(trip)) tryStretch(trip, previous[node], next[node]);
  }
}

/** The same where windows leave a visit few places on any trip, which are found before any distance is looked at. */
function tryInTime(windows: TimeWindows): void {
  const { next, previous, tripOf, size } = current;
  const { neighbours, width } = data;
  const { stop, day } = visit;
  const changed = touched.trips;
  if (!data.scansAll) {
    const from = Math.max(0, changed.count - 8);
    for (let k = from; k < changed.count; k++) {
      const trip = changed.list[k];
      if (!runsOn(trip, day)) continue;
      if (size[trip] > SHORT_TRIP) tryStretch(trip, previous[data.firstHead + trip], next[data.firstHead + trip]);
      else tryTripInTime(windows, trip);
    }
    for (let k = stop * width, left = NEIGHBOURS_IN_TIME; k < (stop + 1) * width && left > 0; k++) {
      const node = day * data.stops + neighbours[k];
      if (tripOf[node] === NONE) continue;
      left--;
      if (from === 0 && size[tripOf[node]] <= SHORT_TRIP && changed.has(tripOf[node])) continue;
      const tolerable = best.cost / penalties.overtime;
      const ahead = windows.lateAfter(stop, node) < tolerable && windows.lateAt(stop, previous[node]) < tolerable;
      const behind = windows.lateAt(stop, node) < tolerable && windows.lateAfter(stop, next[node]) < tolerable;
      if (ahead || behind) tryStretch(tripOf[node], ahead ? previous[node] : node, behind ? next[node] : node);
    }
  }
  if (data.scansAll || (best.after === NONE && best.cost > data.soloCost[stop])) {
    for (let trip = 0; trip < totals.slots; trip++) if (runsOn(trip, day)) tryTripInTime(windows, trip);
  }
}

function tryTripInTime(windows: TimeWindows, trip: number): void {
  const { next } = current;
  const { stop } = visit;
  const head = data.firstHead + trip;
  const tolerable = best.cost / penalties.overtime;
  let from = head;
  while (next[from] !== head && windows.lateAfter(stop, next[from]) >= tolerable) from = next[from];
  if (windows.lateAt(stop, from) >= tolerable) return;
  let to = next[from];
  while (to !== head && windows.lateAt(stop, to) < tolerable) to = next[to];
  tryStretch(trip, from, to);
}

/** Tries each leg of a trip from one node to another, all the way round if they are the same. */
export function tryStretch(trip: number, from: number, to: number): void {
  const { next, site, destination, leg, load, overload } = current;
  const over = load[trip] + visit.delivered - current.capacity[trip] - overload[trip];
  const penalty = over > 0 ? over * penalties.overload : 0;
  if (over > 0 && penalty >= best.cost) return;
  const { stop } = visit;
  const { symmetric, hasSegments } = data;
  const rate = current.rate[trip];
  if (data.hasBars && !allows(stop, current.subfleetOf[trip])) return;
  const detours = hasSegments ? segments.absences?.detours(trip, stop) : undefined;
  let into = symmetric ? distance(stop, site[from]) : distance(site[from], stop);
  let after = from;
  do {
    const before = next[after];
    const out = distance(stop, destination[before]);
    let cost = penalty + rate * (detours === undefined ? into + out - leg[after] : detours[after]);
    // The dearer checks are made only for a place that is the best so far by distance.
    if (hasSegments && cost < best.cost) cost += surcharge(after, penalty, best.cost - cost);
    if (cost < best.cost) {
      if (--visit.untilBlink === 0) visit.untilBlink = BLINK_EVERY;
      else {
        best.cost = cost;
        best.after = after;
      }
    }
    into = symmetric ? out : distance(site[before], stop);
    after = before;
  } while (after !== to);
}

/** The wages and penalties of a place, beyond what was `charged` for its load. From `enough` up it may say too little. */
function surcharge(after: number, charged: number, enough: number): number {
  const { limits, duties } = segments;
  let over = 0;
  let penalty = 0;
  for (let k = 0; k < limits.length; k++) {
    over += limits[k].addedByVisit(visit, after);
    penalty = Math.max(0, over * penalties.overload - charged);
    if (penalty >= enough && k + 1 < limits.length) return penalty;
  }
  return duties ? penalty + duties.addedByVisit(visit, after, enough - penalty) : penalty;
}

function tryRepeatTrips(subfleet: number, cost: number): void {
  const { earlier, later, subfleetOf } = current;
  for (let trip = totals.slots - 1; trip >= 0 && (cost < best.cost || data.hasEnds); trip--) {
    if (!runsOn(trip, visit.day) || subfleetOf[trip] !== subfleet) continue;
    if (data.mayWait || later[trip] === NONE) offerTrip(subfleet, trip, later[trip], cost);
    if (data.mayWait && earlier[trip] === NONE) offerTrip(subfleet, NONE, trip, cost);
  }
}

function offerTrip(subfleet: number, following: number, preceding: number, bare: number): void {
  const { limits, duties } = segments;
  const own = data.subfleets[subfleet];
  let cost = data.hasEnds && (following !== NONE || preceding !== NONE) ? bareCost(own, following, preceding) : bare;
  for (let k = 0; k < limits.length; k++)
    cost += penalties.overload * limits[k].addedByTrip(visit, subfleet, following, preceding);
  if (duties && cost < best.cost) cost += duties.addedByTrip(visit, own, following, preceding);
  if (cost >= best.cost) return;
  best.cost = cost;
  best.after = NONE;
  best.subfleet = subfleet;
  best.following = following;
  best.preceding = preceding;
}
