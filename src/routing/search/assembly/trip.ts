/** A trip is a header and columns of whole numbers by position, from the depot at 0 to the depot at `size + 1`. */
import { COLUMN, copyWords, HEADER_BYTES, LONGEST } from "./memory";
import { distance, NEVER, problem, stopAt, subfleetAt } from "./problem";

export const SITE = HEADER_BYTES;
/** To the next position. */
export const LEG = SITE + COLUMN;
/** Of the day up to leaving a position: its earliest end, its time warp, its driving and service, and its latest start. */
export const LEAVES = LEG + COLUMN;
export const WARP_UP_TO = LEAVES + COLUMN;
export const WORK = WARP_UP_TO + COLUMN;
export const STARTS = WORK + COLUMN;
/** Of the day from reaching a position: its latest start, its time warp and its earliest end. These are read by `fromEnd`. */
export const DUE = STARTS + COLUMN;
export const WARP_FROM = DUE + COLUMN;
export const ENDS = WARP_FROM + COLUMN;

@unmanaged
export class Trip {
  /** Changes whenever the trip does. It is 0 in a draft. */
  version: i32;
  size: i32;
  /** `NONE` in a free slot. */
  subfleet: i32;
  /** What the search pays for a unit of overload. */
  loadPenalty: f32;
  delivered: f64;
  pickedUp: f64;
  capacity: f64;
  rate: f32;
  timePenalty: f32;
  /** The number of its deliveries, which come before its backhauls. */
  turn: i32;
  length: i32;
  /** Its time warp, and the time worked beyond its shift. */
  overtime: i32;
  /** The bits that all its stops admit. */
  admits: i32;
  cost: f64;
  /** With the penalties. */
  value: f64;
  overload: f64;
  slot: i32;
  isUnsaved: bool;
  /** Whether a delivery follows a backhaul. */
  isDisordered: bool;
  /** For deliveries and for backhauls, and never below 0. */
  deliveryRoom: f32;
  backhaulRoom: f32;
}

export function at(trip: Trip, position: i32): usize {
  return changetype<usize>(trip) + (position << 2);
}

/** The columns of the day's end are aligned on the right, so that an insertion moves none of their entries. */
export function fromEnd(trip: Trip, position: i32): usize {
  return at(trip, LONGEST - trip.size + position);
}

export function siteAt(trip: Trip, position: i32): i32 {
  return load<i32>(at(trip, position), SITE);
}

export function legAt(trip: Trip, position: i32): i32 {
  return load<i32>(at(trip, position), LEG);
}

/** Of deliveries, or with a kind of 1 of backhauls. */
export function loadOf(trip: Trip, kind: i32): f64 {
  return load<f64>(changetype<usize>(trip) + (kind << 3), offsetof<Trip>("delivered"));
}

export function roomOn(trip: Trip, kind: i32): v128 {
  return v128.load32_zero(changetype<usize>(trip) + (kind << 2), offsetof<Trip>("deliveryRoom"));
}

function addLoad(trip: Trip, kind: i32, quantity: f64): void {
  store<f64>(changetype<usize>(trip) + (kind << 3), loadOf(trip, kind) + quantity, offsetof<Trip>("delivered"));
}

/** Without the branch that a comparison takes, or the care of `max` for what is not a number. */
export function positive(amount: f64): f64 {
  return 0.5 * (amount + abs(amount));
}

export function push(trip: Trip, stop: i32): void {
  store<i32>(at(trip, ++trip.size), stop, SITE);
}

/** Adds another trip's visits from one position to another, of which there may be none. */
export function append(trip: Trip, source: Trip, first: i32, last: i32): void {
  copyWords(at(trip, trip.size + 1) + SITE, at(source, first) + SITE, last - first + 1);
  trip.size += last - first + 1;
}

/** The same from the last to the first. */
export function appendReversed(trip: Trip, source: Trip, first: i32, last: i32): void {
  for (let position = last; position >= first; position--) push(trip, siteAt(source, position));
}

/** Works out all that follows from a trip's subfleet and its visits. */
export function refresh(trip: Trip): void {
  const own = subfleetAt(trip.subfleet);
  const size = trip.size;
  let site = own.home;
  let length = 0;
  let total: f64 = 0;
  let admits = -1;
  store<i32>(at(trip, 0), site, SITE);
  store<i32>(at(trip, size + 1), site, SITE);
  for (let position = 0; position <= size; position++) {
    const next = siteAt(trip, position + 1);
    const leg = distance(site, next);
    store<i32>(at(trip, position), leg, LEG);
    length += leg;
    total += stopAt(next).quantity;
    admits &= stopAt(next).admits;
    site = next;
  }
  trip.length = length;
  trip.admits = admits;
  trip.delivered = total;
  trip.turn = size;
  trip.capacity = own.capacity;
  trip.rate = <f32>own.rate;
  if (problem.hasBackhauls) countBackhauls(trip);
  if (problem.isTimed) retime(trip, 0, size + 1);
  price(trip);
}

function countBackhauls(trip: Trip): void {
  let turn = 0;
  let lastDelivery = 0;
  let delivered: f64 = 0;
  let pickedUp: f64 = 0;
  for (let position = 1; position <= trip.size; position++) {
    const stop = stopAt(siteAt(trip, position));
    turn += 1 - stop.kind;
    lastDelivery = select(lastDelivery, position, stop.kind);
    delivered += stop.quantity * <f64>(1 - stop.kind);
    pickedUp += stop.quantity * <f64>stop.kind;
  }
  trip.turn = turn;
  trip.isDisordered = lastDelivery !== turn;
  trip.delivered = delivered;
  trip.pickedUp = pickedUp;
}

/** Whether the trip keeps the rules that no penalty lifts. */
export function isAllowed(trip: Trip): bool {
  if (trip.isDisordered || (problem.deliversFirst && trip.turn === 0 && trip.size > 0)) return false;
  return ((trip.admits >>> trip.subfleet) & 1) === 1;
}

export function overloadAs(trip: Trip, capacity: f64): f64 {
  return positive(trip.delivered - capacity) + positive(trip.pickedUp - capacity);
}

export function price(trip: Trip): void {
  const fixedCost = trip.size > 0 ? subfleetAt(trip.subfleet).fixedCost : 0;
  trip.overload = overloadAs(trip, trip.capacity);
  trip.deliveryRoom = <f32>positive(trip.capacity - trip.delivered);
  trip.backhaulRoom = <f32>positive(trip.capacity - trip.pickedUp);
  trip.cost = fixedCost + <f64>trip.rate * <f64>trip.length;
  trip.value = trip.cost + trip.overload * trip.loadPenalty + <f64>trip.overtime * trip.timePenalty;
}

/** Puts a stop just after a position. */
export function insert(trip: Trip, after: i32, index: i32): void {
  const stop = stopAt(index);
  const into = distance(index, siteAt(trip, after));
  const out = distance(index, siteAt(trip, after + 1));
  trip.length += into + out - legAt(trip, after);
  for (let position = after + 1 + ((trip.size - after) & ~3); position > after; position -= 4) {
    const address = at(trip, position);
    v128.store(address, v128.load(address, SITE), SITE + 4);
    v128.store(address, v128.load(address, LEG), LEG + 4);
  }
  store<i32>(at(trip, after + 1), index, SITE);
  store<i32>(at(trip, after), into, LEG);
  store<i32>(at(trip, after + 1), out, LEG);
  trip.size++;
  trip.turn += 1 - stop.kind;
  trip.admits &= stop.admits;
  addLoad(trip, stop.kind, stop.quantity);
  if (problem.isTimed) retime(trip, after + 1, after + 1);
  price(trip);
}

/** Times the day forwards from one position and backwards from another. Lateness is time warp (Vidal et al., 2013). */
function retime(trip: Trip, forwardsFrom: i32, backwardsFrom: i32): void {
  const own = subfleetAt(trip.subfleet);
  const size = trip.size;
  if (forwardsFrom === 0) {
    store<i32>(at(trip, 0), own.opens, LEAVES);
    store<i32>(at(trip, 0), 0, WARP_UP_TO);
    store<i32>(at(trip, 0), 0, WORK);
    store<i32>(at(trip, 0), NEVER, STARTS);
    store<i32>(fromEnd(trip, size + 1), own.closes, DUE);
    store<i32>(fromEnd(trip, size + 1), 0, WARP_FROM);
    store<i32>(fromEnd(trip, size + 1), 0, ENDS);
  }
  const first = max(1, forwardsFrom);
  const last = min(size, backwardsFrom);
  timeForwards(trip, first);
  timeBackwards(trip, last);
  const back = load<i32>(at(trip, size), LEAVES) + legAt(trip, size);
  let overtime = load<i32>(at(trip, size), WARP_UP_TO) + max(0, back - own.closes);
  if (problem.hasShifts) {
    const work = countWork(trip, first, last);
    overtime += max(0, max(work, back - (load<i32>(fromEnd(trip, 1), DUE) - legAt(trip, 0))) - own.shift);
  }
  trip.overtime = size > 0 ? overtime : 0;
}

function timeForwards(trip: Trip, first: i32): void {
  let time = load<i32>(at(trip, first - 1), LEAVES);
  let warp = load<i32>(at(trip, first - 1), WARP_UP_TO);
  for (let address = at(trip, first - 1), end = at(trip, trip.size); address < end; address += 4) {
    const stop = stopAt(load<i32>(address, SITE + 4));
    const ready = max(time + load<i32>(address, LEG), stop.earliest);
    const begins = min(ready, stop.latest);
    warp += ready - begins;
    time = begins + stop.service;
    store<i32>(address, time, LEAVES + 4);
    store<i32>(address, warp, WARP_UP_TO + 4);
  }
}

function timeBackwards(trip: Trip, last: i32): void {
  let right = fromEnd(trip, last);
  let time = load<i32>(right, DUE + 4);
  let warp = load<i32>(right, WARP_FROM + 4);
  for (let address = at(trip, last); address > at(trip, 0); address -= 4, right -= 4) {
    const stop = stopAt(load<i32>(address, SITE));
    const due = min(time - (load<i32>(address, LEG) + stop.service), stop.latest);
    time = max(due, stop.earliest);
    warp += time - due;
    store<i32>(right, time, DUE);
    store<i32>(right, warp, WARP_FROM);
  }
}

/** Fills the columns that only a shift needs. Returns the trip's driving and service. */
function countWork(trip: Trip, first: i32, last: i32): i32 {
  let work = load<i32>(at(trip, first - 1), WORK);
  let starts = load<i32>(at(trip, first - 1), STARTS);
  for (let address = at(trip, first - 1), end = at(trip, trip.size); address < end; address += 4) {
    const stop = stopAt(load<i32>(address, SITE + 4));
    work += load<i32>(address, LEG);
    starts = min(starts, stop.latest - work);
    work += stop.service;
    store<i32>(address, work, WORK + 4);
    store<i32>(address, starts, STARTS + 4);
  }
  work += legAt(trip, trip.size);
  let right = fromEnd(trip, last);
  let ends = load<i32>(right, ENDS + 4);
  for (let address = at(trip, last); address > at(trip, 0); address -= 4, right -= 4) {
    const stop = stopAt(load<i32>(address, SITE));
    ends = max(ends, stop.earliest + stop.service + work - load<i32>(address, WORK));
    store<i32>(right, ends, ENDS);
  }
  return work;
}
