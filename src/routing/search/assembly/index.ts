/** What src/routing/search/compiled calls: loading a problem and a solution, cooling it, and reading the best. */
import {
  BUFFERS,
  END,
  HEADER_BYTES,
  MOST_DRAFTS,
  NEIGHBOURS,
  NONE,
  QUOTAS,
  REPLACED,
  SCRATCH,
  TABLE,
  TRIP_BYTES,
  TRIPS,
} from "./memory";
import { tryMoves } from "./moves";
import { forgetNearby, listNearby, NO_SLOT } from "./nearby";
import { distance, problem, stopAt, subfleetAt } from "./problem";
import { seedRandom } from "./random";
import { ANY_COST, serve, soloCost } from "./recreate";
import { keep, openTrip, Search, savedIn, saveIfBest, search, tripIn } from "./solution";
import { step } from "./step";
import { price, push, refresh, Trip } from "./trip";

export { savedIn, tryMoves };

/** Where the caller writes the distances, the neighbours, the spare vehicles, and the stops of a trip. */
export const tableAddress = TABLE;
export const neighboursAddress = NEIGHBOURS;
export const quotasAddress = QUOTAS;
export const visitsAddress = SCRATCH;

/** In costs of the trip for a whole load. At less, it would pay to put a whole neighbouring trip on board. */
const LEAST_LOAD_PENALTY: f32 = 9.5;
/** A trip's penalties stay within these multiples of those that the search began with. */
const LEAST_SHARE: f32 = 0.05;
const MOST_SHARE: f32 = 1e7;

memory.grow((END >> 16) + 1 - memory.size());

export function setProblem(stops: i32, depots: i32, subfleets: i32, width: i32): void {
  problem.stops = stops;
  problem.subfleets = subfleets;
  problem.row = 4 * (stops + depots);
  problem.width = width;
  for (let site = stops; site < stops + depots; site++) setStop(site, 0, 0, -1, 0, 0, 0, 0);
}

export function setFeatures(isTimed: bool, hasShifts: bool, hasPrizes: bool, backhauls: i32, hasTypes: bool): void {
  problem.isTimed = isTimed;
  problem.hasShifts = hasShifts;
  problem.hasPrizes = hasPrizes;
  problem.hasBackhauls = backhauls > 0;
  problem.deliversFirst = backhauls > 1;
  problem.hasTypes = hasTypes;
}

export function setStop(
  index: i32,
  quantity: f64,
  kind: i32,
  admits: i32,
  earliest: i32,
  latest: i32,
  service: i32,
  prize: f64,
): void {
  const stop = stopAt(index);
  stop.quantity = quantity;
  stop.roughQuantity = <f32>quantity;
  stop.kind = kind;
  stop.admits = admits;
  stop.earliest = earliest;
  stop.latest = latest;
  stop.service = service;
  stop.prize = prize;
}

export function setCosts(index: i32, capacity: f64, rate: f64, fixedCost: f64, typeQuota: i32, depotQuota: i32): void {
  const own = subfleetAt(index);
  own.capacity = capacity;
  own.rate = rate;
  own.fixedCost = fixedCost;
  own.typeQuota = typeQuota;
  own.depotQuota = depotQuota;
}

export function setHours(index: i32, home: i32, opens: i32, closes: i32, shift: i32): void {
  const own = subfleetAt(index);
  own.home = home;
  own.opens = opens;
  own.closes = closes;
  own.shift = shift;
}

/** Positions beyond a trip's end are read too, so they must hold sites: which any that was ever written is. */
function emptyTrip(buffer: i32, slot: i32): Trip {
  const trip = changetype<Trip>(BUFFERS + buffer * TRIP_BYTES);
  memory.fill(changetype<usize>(trip), 0, HEADER_BYTES);
  trip.slot = slot;
  trip.subfleet = NONE;
  trip.version = <i32>(slot !== NO_SLOT);
  return trip;
}

/** Starts from no trip at all. Call `addTrip` for each, and then `complete`. */
export function clear(seed: u32, loadPenalty: f32, timePenalty: f32): void {
  memory.fill(changetype<usize>(search), 0, offsetof<Search>());
  seedRandom(seed);
  search.versions = search.change = 1;
  search.least = -Infinity;
  search.loadPenalty = loadPenalty;
  search.timePenalty = timePenalty;
  for (let k = 0; k < MOST_DRAFTS; k++) store<Trip>(k << 2, emptyTrip(k, 0), REPLACED);
  store<Trip>(NO_SLOT << 2, emptyTrip(MOST_DRAFTS + NO_SLOT, NO_SLOT), TRIPS);
  for (let index = 0; index < problem.stops; index++) {
    const stop = stopAt(index);
    store<Trip>(index << 2, emptyTrip(MOST_DRAFTS + index, index), TRIPS);
    store<i32>(savedIn(index), 0);
    forgetNearby(index);
    stop.slot = NONE;
    stop.pooledBy = 0;
    stop.solo = stop.remoteness = ANY_COST;
    for (let subfleet = 0; subfleet < problem.subfleets; subfleet++) {
      stop.solo = min(stop.solo, soloCost(index, subfleet));
      stop.remoteness = min(stop.remoteness, 2 * <f32>distance(index, subfleetAt(subfleet).home));
    }
  }
}

/** With the first `size` stops at `visitsAddress`. */
export function addTrip(subfleet: i32, size: i32): void {
  const trip = openTrip(subfleet);
  for (let k = 0; k < size; k++) push(trip, load<i32>(k << 2, SCRATCH));
  refresh(trip);
  keep();
}

/** Serves the required stops that have no trip, beyond the limits if need be. Returns false if one has no place at all. */
export function complete(): bool {
  for (let index = 0; index < problem.stops; index++) listNearby(index);
  let forgone: f64 = 0;
  for (let kind = 0; kind < 2; kind++) {
    for (let index = 0; index < problem.stops; index++) {
      const stop = stopAt(index);
      if (stop.slot !== NONE || stop.kind !== kind) continue;
      if (stop.prize < Infinity) forgone += stop.prize;
      else if (serve(index, 0.5 * ANY_COST)) keep();
      if (stop.slot === NONE && stop.prize === Infinity) return false;
    }
  }
  search.cost += forgone;
  search.least = Infinity;
  saveIfBest();
  return true;
}

export function ruinAndRecreate(steps: i32, temperature: f32): void {
  for (let k = 0; k < steps; k++) step(temperature);
}

/** An optional stop is worth so much more than its prize from now on. */
export function setCredit(credit: f64): void {
  search.credit = credit;
}

/** Multiplies each trip's penalty by `up` if the trip breaks that limit, and else by `down`. */
export function adaptPenalties(up: f32, down: f32): void {
  for (let slot = 0; slot < search.slots; slot++) {
    const trip = tripIn(slot);
    if (trip.size === 0) continue;
    const least = max(LEAST_SHARE * search.loadPenalty, LEAST_LOAD_PENALTY * <f32>(trip.cost / trip.capacity));
    trip.loadPenalty = within(
      least,
      trip.loadPenalty * (trip.overload > 0 ? up : down),
      MOST_SHARE * search.loadPenalty,
    );
    trip.timePenalty *= trip.overtime > 0 ? up : down;
    trip.timePenalty = within(LEAST_SHARE * search.timePenalty, trip.timePenalty, MOST_SHARE * search.timePenalty);
    price(trip);
  }
}

function within(least: f32, value: f32, most: f32): f32 {
  return max(least, min(value, most));
}

export function slots(): i32 {
  return search.slots;
}

export function breaches(): i32 {
  return search.breaches;
}

/** The cost of the best feasible solution; `Infinity` if none was met. */
export function least(): f64 {
  return search.least;
}
