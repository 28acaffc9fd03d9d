/**
 * The solution in hand. A change works on drafts, which take the slots of the trips that they would replace. The stops'
 * records follow only once it is kept, so that undoing it costs next to nothing.
 */
import { COLUMN, copyWords, MOST_DRAFTS, NONE, POOL, REPLACED, SAVED, SEARCH, TRIPS, UNSAVED } from "./memory";
import { distance, problem, stopAt, takeVehicles } from "./problem";
import { append, at, isAllowed, legAt, refresh, SITE, siteAt, Trip } from "./trip";

@unmanaged
export class Search {
  /** Of the trips and of the prizes forgone, in the accepted solution and in the best feasible one. */
  cost: f64;
  least: f64;
  /** What an optional stop is worth on top of its prize. */
  credit: f64;
  /** No trip has a slot from this one on. */
  slots: i32;
  trips: i32;
  served: i32;
  /** Trips with an excess. */
  breaches: i32;
  /** Of the pending change: its number, its drafts, and the stops that it has taken out or recalled. */
  change: i32;
  drafts: i32;
  pooled: i32;
  versions: i32;
  /** The trips that have changed since the best solution was saved. */
  unsaved: i32;
  /** The stop whose turn it is. */
  cursor: i32;
  /** Those that a new trip starts with. */
  loadPenalty: f32;
  timePenalty: f32;
}
export const search = changetype<Search>(SEARCH);

export function tripIn(slot: i32): Trip {
  return load<Trip>(slot << 2, TRIPS);
}

/** The trip that a draft would replace, by the draft's number. Beyond the drafts these are spare buffers. */
export function replaced(k: i32): Trip {
  return load<Trip>(k << 2, REPLACED);
}

export function draftAt(k: i32): Trip {
  return tripIn(replaced(k).slot);
}

export function pooledAt(k: i32): i32 {
  return load<i32>(k << 2, POOL);
}

export function pool(stop: i32): void {
  store<i32>(search.pooled++ << 2, stop, POOL);
}

export function nextStop(): i32 {
  const next = search.cursor + 1;
  search.cursor = select(next, 0, next < problem.stops);
  return search.cursor;
}

export function mayDraft(): bool {
  return search.drafts < MOST_DRAFTS;
}

/** Puts a draft with no visits in a trip's slot. It is to be filled and refreshed. */
export function draftOf(trip: Trip): Trip {
  const draft = replaced(search.drafts);
  const to = changetype<usize>(draft);
  const from = changetype<usize>(trip);
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
  v128.store(to, v128.load(from, 80), 80);
  draft.version = 0;
  draft.size = 0;
  store<Trip>(search.drafts++ << 2, trip, REPLACED);
  store<Trip>(trip.slot << 2, draft, TRIPS);
  return draft;
}

/** The trip itself if it is a draft, and else a draft with the same visits. */
export function editable(trip: Trip): Trip {
  if (trip.version === 0) return trip;
  const draft = draftOf(trip);
  append(draft, trip, 1, trip.size);
  refresh(draft);
  return draft;
}

export function setSubfleet(draft: Trip, subfleet: i32): void {
  takeVehicles(draft.subfleet, -1);
  takeVehicles(subfleet, 1);
  draft.subfleet = subfleet;
}

/** A draft with no visits, on a spare vehicle. */
export function openTrip(subfleet: i32): Trip {
  let slot = 0;
  while (tripIn(slot).subfleet !== NONE) slot++;
  search.slots = max(search.slots, slot + 1);
  const draft = draftOf(tripIn(slot));
  // The slot's last trip may have been dissolved only to escape its penalties.
  draft.loadPenalty = max(draft.loadPenalty, search.loadPenalty);
  draft.timePenalty = max(draft.timePenalty, search.timePenalty);
  setSubfleet(draft, subfleet);
  return draft;
}

export function mayOpenTrip(): bool {
  return mayDraft() && search.trips + search.drafts < problem.stops;
}

/** What the drafts add to the cost, with the penalties. */
export function added(): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < search.drafts; k++) sum += draftAt(k).value - replaced(k).value;
  return sum;
}

export function undo(): void {
  for (let k = 0; k < search.drafts; k++) {
    const trip = replaced(k);
    const draft = tripIn(trip.slot);
    if (draft.subfleet !== trip.subfleet) setSubfleet(draft, trip.subfleet);
    store<Trip>(k << 2, draft, REPLACED);
    store<Trip>(trip.slot << 2, trip, TRIPS);
  }
  endChange();
}

/** Keeps the pending change, unless it breaks a rule that no penalty lifts. */
export function keep(): void {
  for (let k = 0; k < search.drafts; k++) {
    if (isAllowed(draftAt(k))) continue;
    undo();
    return;
  }
  if (problem.hasPrizes) countPooled(-1);
  for (let k = 0; k < search.drafts; k++) accept(draftAt(k), replaced(k));
  if (problem.hasPrizes) countPooled(1);
  endChange();
  saveIfBest();
}

function endChange(): void {
  search.drafts = 0;
  search.pooled = 0;
  search.change++;
}

/** Takes the prizes of the pooled stops that were left out off the cost (-1), or adds those that are now (1). */
function countPooled(sign: f64): void {
  for (let k = 0; k < search.pooled; k++) {
    const stop = stopAt(pooledAt(k));
    if (stop.slot === NONE && stop.prize < Infinity) search.cost += sign * stop.prize;
    if (sign < 0) stop.slot = NONE;
  }
}

function breaches(trip: Trip): i32 {
  return <i32>(trip.overload > 0) | <i32>(trip.overtime > 0);
}

function accept(trip: Trip, old: Trip): void {
  search.cost += trip.cost - old.cost;
  search.breaches += breaches(trip) - breaches(old);
  search.served += trip.size - old.size;
  search.trips += <i32>(trip.size > 0) - <i32>(old.size > 0);
  search.versions = (search.versions & 0x3fffffff) + 1;
  trip.version = search.versions;
  if (trip.size === 0) setSubfleet(trip, NONE);
  if (!trip.isUnsaved) store<i32>(search.unsaved++ << 2, trip.slot, UNSAVED);
  trip.isUnsaved = true;
  let aboard: f64 = 0;
  for (let position = 1; position <= trip.size; position++) {
    const stop = stopAt(siteAt(trip, position));
    const previous = siteAt(trip, position - 1);
    const next = siteAt(trip, position + 1);
    if (position === trip.turn + 1) aboard = 0;
    aboard += stop.quantity;
    stop.slot = trip.slot;
    stop.position = position;
    stop.previous = previous;
    stop.next = next;
    stop.legIn = legAt(trip, position - 1);
    stop.legOut = legAt(trip, position);
    stop.saving = stop.legIn + stop.legOut - distance(previous, next);
    stop.loadUpTo = <f32>aboard;
  }
}

/** A slot's trip in the best solution: its size, its subfleet and then its stops. */
export function savedIn(slot: i32): usize {
  return SAVED + slot * COLUMN;
}

export function saveIfBest(): void {
  if (search.breaches > 0 || search.cost >= search.least) return;
  search.least = search.cost;
  for (let k = 0; k < search.unsaved; k++) {
    const trip = tripIn(load<i32>(k << 2, UNSAVED));
    const saved = savedIn(trip.slot);
    trip.isUnsaved = false;
    store<i32>(saved, trip.size);
    store<i32>(saved, trip.subfleet, 4);
    copyWords(saved + 8, at(trip, 1) + SITE, trip.size);
  }
  search.unsaved = 0;
}
