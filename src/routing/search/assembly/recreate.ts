import { KEYS, LONGEST, NONE, ORDER, SLOTS } from "./memory";
import { NEARBY_TRIPS, nearbyAt } from "./nearby";
import { distance, hasSpareVehicle, problem, Stop, stopAt, subfleetAt } from "./problem";
import { chance, randomBits, randomInt } from "./random";
import { scan } from "./scan";
import { draftAt, editable, mayDraft, mayOpenTrip, openTrip, pooledAt, search, tripIn } from "./solution";
import { insert, refresh, roomOn, Trip } from "./trip";

/** A place is one number, so that the least is found without a branch: the bits of its cost, its slot and its position. */
function placeOf(cost: f32, slot: i32, after: i32): i64 {
  return ((<i64>max(0, reinterpret<i32>(cost))) << 32) | <i64>((slot << 8) | after);
}

function costOf(best: i64): f32 {
  return reinterpret<f32>(<i32>(best >> 32));
}

/** In place of a slot, with a subfleet in place of a position. */
const NEW_TRIP = SLOTS;

/** More than any place costs, yet finite. */
export const ANY_COST: f32 = 1e30;

/**
 * Puts each pooled stop in its cheapest place, and gives up as soon as they cost more than `allowance`. The first
 * `forced` are served whatever their prize. With a subfleet for `newTrip`, the first starts a trip of it. Returns the
 * prizes of those left out, or `Infinity` if it gave up.
 */
export function recreate(allowance: f64, forced: i32, newTrip: i32): f64 {
  let left = allowance;
  let forgone: f64 = 0;
  arrange();
  for (let k = 0; k < search.pooled; k++) {
    const index = load<i32>(k << 2, ORDER);
    const prize = k < forced ? Infinity : stopAt(index).prize + search.credit;
    const bound = placeOf(<f32>(prize < left ? prize : left), 0, 0);
    let best = k === 0 && newTrip !== NONE ? tryNewTrip(index, newTrip, bound) : bound;
    if (best === bound) best = findPlace(index, bound);
    if (best < bound) left -= make(index, <i32>best);
    else {
      left -= prize;
      forgone += prize;
    }
    if (left <= 0) return Infinity;
  }
  return forgone;
}

/** Serves one stop in its cheapest place, if that costs less than `bound`. */
export function serve(index: i32, bound: f32): bool {
  const best = findPlace(index, placeOf(bound, 0, 0));
  if (best === placeOf(bound, 0, 0)) return false;
  make(index, <i32>best);
  return true;
}

function make(index: i32, place: i32): f64 {
  const isNew = place >> 8 === NEW_TRIP;
  const trip = isNew ? openTrip(place & 255) : editable(tripIn(place >> 8));
  if (isNew) refresh(trip);
  const before = trip.value;
  insert(trip, isNew ? 0 : place & 255, index);
  return trip.value - before;
}

/** The penalty for the load of one more stop. */
function loadCost(trip: Trip, stop: Stop): f32 {
  const over = f32x4.sub(
    v128.load32_zero(changetype<usize>(stop), offsetof<Stop>("roughQuantity")),
    roomOn(trip, stop.kind),
  );
  return f32x4.extract_lane(f32x4.pmax(over, f32x4.splat(0)), 0) * trip.loadPenalty;
}

function mayTake(trip: Trip, stop: Stop): i32 {
  return (stop.admits >>> trip.subfleet) & <i32>(trip.size < LONGEST);
}

function findPlace(index: i32, bound: i64): i64 {
  const stop = stopAt(index);
  // Once in a while a place is passed over (Christiaens and Vanden Berghe, 2020).
  const blink = randomInt(100);
  let best = bound;
  for (let k = 0; k < search.drafts; k++) {
    const trip = draftAt(k);
    let entry = loadCost(trip, stop);
    if (trip.size === 0) entry += <f32>subfleetAt(trip.subfleet).fixedCost;
    if (entry >= costOf(best) || !mayTake(trip, stop)) continue;
    const place = scan(trip, index, blink, costOf(best) - entry);
    best = min(best, placeOf(entry + costOf(place), trip.slot, <i32>place));
  }
  if (!mayDraft()) return best;
  for (let k = 0; k < NEARBY_TRIPS; k++) {
    const known = nearbyAt(index, k);
    const trip = tripIn(known.slot);
    const entry = loadCost(trip, stop);
    if (known.version !== trip.version) {
      if (trip.version === 0 || entry >= costOf(best)) continue;
      const place = trip.size > 0 && mayTake(trip, stop) ? scan(trip, index, NONE, stop.solo) : placeOf(Infinity, 0, 0);
      known.version = trip.version;
      known.cost = costOf(place);
      known.after = <i32>place;
    }
    best = min(best, placeOf(entry + known.cost, known.slot, known.after));
  }
  return costOf(best) > stop.solo ? tryEverywhere(index, best) : best;
}

function tryEverywhere(index: i32, bound: i64): i64 {
  const stop = stopAt(index);
  let best = bound;
  for (let subfleet = 0; subfleet < problem.subfleets; subfleet++) best = tryNewTrip(index, subfleet, best);
  if (best < bound && !chance(0.28)) return best;
  for (let slot = 0; slot < search.slots; slot++) {
    const trip = tripIn(slot);
    const entry = loadCost(trip, stop);
    if (entry >= costOf(best) || trip.version === 0 || trip.size === 0 || !mayTake(trip, stop)) continue;
    const place = scan(trip, index, NONE, costOf(best) - entry);
    best = min(best, placeOf(entry + costOf(place), slot, <i32>place));
  }
  return best;
}

function tryNewTrip(index: i32, subfleet: i32, best: i64): i64 {
  if (!hasSpareVehicle(subfleet) || !mayOpenTrip() || (problem.deliversFirst && stopAt(index).kind === 1)) return best;
  return min(best, placeOf(soloCost(index, subfleet), NEW_TRIP, subfleet));
}

/** Of a trip to the stop alone; `Infinity` if that breaks a limit. */
export function soloCost(index: i32, subfleet: i32): f32 {
  const stop = stopAt(index);
  const own = subfleetAt(subfleet);
  const leg = distance(index, own.home);
  if (((stop.admits >>> subfleet) & 1) === 0 || stop.quantity > own.capacity) return Infinity;
  if (problem.isTimed) {
    const begins = max(own.opens + leg, stop.earliest);
    if (begins > stop.latest || begins + stop.service + leg > own.closes) return Infinity;
    if (2 * leg + stop.service > own.shift) return Infinity;
  }
  return <f32>(own.fixedCost + own.rate * <f64>(2 * leg));
}

/** What a stop is sorted by, the least first, under one of the orders. */
function keyOf(stop: Stop, order: i32): i32 {
  if (order < 4) return 0;
  if (order < 8) return ~reinterpret<i32>(<f32>stop.quantity);
  if (order < 10) return ~reinterpret<i32>(stop.remoteness);
  if (order < 11) return reinterpret<i32>(stop.remoteness);
  if (order < 13) return reinterpret<i32>(<f32>(stop.latest - stop.earliest));
  if (order < 14) return reinterpret<i32>(<f32>stop.earliest);
  return ~reinterpret<i32>(<f32>(order < 16 ? stop.prize : stop.prize / (stop.quantity + 1e-9)));
}

/** Sorts the pool into `ORDER`, by counting the lesser keys of each, which takes no branch. Ties fall at random. */
function arrange(): void {
  const count = search.pooled;
  let order = randomInt(11 + (problem.isTimed ? 3 : 0) + (problem.hasPrizes ? 4 : 0));
  if (order >= 11 && !problem.isTimed) order += 3;
  const deliveriesFirst = problem.hasBackhauls && chance(0.25);
  for (let k = 0; k < count; k++) {
    const stop = stopAt(pooledAt(k));
    const key = deliveriesFirst ? stop.kind << 16 : keyOf(stop, order);
    store<i32>(k << 2, (key & ~0xffff) | ((randomBits() >> 16) & 0xff00) | k, KEYS);
  }
  v128.store(count << 2, i32x4.splat(i32.MAX_VALUE), KEYS);
  for (let k = 0; k < count; k++) {
    const key = v128.load32_splat(k << 2, KEYS);
    let lesser = i32x4.splat(0);
    for (let other = 0; other < count; other += 4)
      lesser = i32x4.sub(lesser, i32x4.lt_s(v128.load(other << 2, KEYS), key));
    lesser = i32x4.add(lesser, i32x4.shuffle(lesser, lesser, 2, 3, 0, 1));
    store<i32>((i32x4.extract_lane(lesser, 0) + i32x4.extract_lane(lesser, 1)) << 2, pooledAt(k), ORDER);
  }
}
