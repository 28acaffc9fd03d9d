/** Changes of the vehicle that drives a trip. */
import { NONE } from "./memory";
import { distance, hasSpareVehicle, NEVER, neighbour, problem, stopAt, subfleetAt, takeVehicles } from "./problem";
import { chance, randomInt } from "./random";
import { cut, removeCluster } from "./ruin";
import { draftAt, editable, mayDraft, search, setSubfleet, tripIn } from "./solution";
import { legAt, overloadAs, refresh, siteAt, Trip } from "./trip";

/** By distance and load alone. */
function costAs(trip: Trip, subfleet: i32): f64 {
  if (((trip.admits >>> subfleet) & 1) === 0) return Infinity;
  const own = subfleetAt(subfleet);
  let length = trip.length;
  if (own.home !== siteAt(trip, 0)) {
    length += distance(own.home, siteAt(trip, 1)) + distance(own.home, siteAt(trip, trip.size));
    length -= legAt(trip, 0) + legAt(trip, trip.size);
  }
  return own.fixedCost + own.rate * <f64>length + overloadAs(trip, own.capacity) * trip.loadPenalty;
}

function mayBecome(trip: Trip, subfleet: i32): bool {
  takeVehicles(trip.subfleet, -1);
  const isSpare = hasSpareVehicle(subfleet);
  takeVehicles(trip.subfleet, 1);
  return isSpare;
}

function refit(draft: Trip, subfleet: i32): void {
  setSubfleet(draft, subfleet);
  refresh(draft);
}

/** Gives each draft its cheapest spare vehicle, or that of another draft in exchange. */
export function chooseVehicles(): void {
  for (let k = 0; k < search.drafts; k++) {
    const trip = draftAt(k);
    if (trip.size === 0) continue;
    const own = trip.subfleet;
    let least = costAs(trip, own);
    let best = own;
    for (let subfleet = 0; subfleet < problem.subfleets; subfleet++) {
      const cost = costAs(trip, subfleet);
      if (cost >= least) continue;
      if (mayBecome(trip, subfleet)) {
        best = subfleet;
        least = cost;
      } else if (best === own && exchanges(trip, subfleet, least - cost)) break;
    }
    if (best === own) continue;
    const before = trip.value;
    refit(trip, best);
    if (trip.value > before) refit(trip, own);
  }
}

function exchanges(trip: Trip, subfleet: i32, gain: f64): bool {
  for (let k = 0; k < search.drafts; k++) {
    const other = draftAt(k);
    if (other.subfleet !== subfleet) continue;
    if (other.size > 0 && costAs(other, trip.subfleet) - costAs(other, subfleet) >= gain) continue;
    refit(other, trip.subfleet);
    refit(trip, subfleet);
    return true;
  }
  return false;
}

/** Gives a stop's trip a vehicle of another subfleet: a spare one, or else in exchange. What either cannot hold is pooled. */
export function changeVehicle(centre: i32, subfleet: i32): void {
  const stop = stopAt(centre);
  const trip = tripIn(stop.slot);
  const own = trip.subfleet;
  if (own === subfleet || ((trip.admits >>> subfleet) & 1) === 0) return;
  if (!mayBecome(trip, subfleet)) {
    const slot = slotOf(subfleet);
    if (slot === NONE || ((tripIn(slot).admits >>> own) & 1) === 0) return;
    shed(tripIn(slot), 1 + randomInt(tripIn(slot).size), own);
  }
  shed(trip, stop.position, subfleet);
  if (problem.hasTypes && chance(0.5)) dissolveNeighbours(centre);
}

/** The slot of a trip drawn from a subfleet, or `NONE`. */
function slotOf(subfleet: i32): i32 {
  let found = NONE;
  let count = 0;
  for (let slot = 0; slot < search.slots; slot++)
    if (tripIn(slot).subfleet === subfleet && randomInt(++count) === 0) found = slot;
  return found;
}

/** Refits a trip, without about as many of its visits around a position as the new vehicle has no room for. */
function shed(trip: Trip, around: i32, subfleet: i32): void {
  const over = 1 - subfleetAt(subfleet).capacity / max(trip.delivered, trip.pickedUp);
  if (over > 0) cut(trip, around, min(trip.size, 1 + <i32>(over * <f64>trip.size) + randomInt(3)), 0);
  refit(editable(tripIn(trip.slot)), subfleet);
}

/** A larger vehicle pays only if it saves others, so this pools the nearest trips that its spare room would about hold. */
function dissolveNeighbours(centre: i32): void {
  const own = tripIn(stopAt(centre).slot);
  let spare = own.capacity - own.delivered;
  for (let rank = 0; rank < problem.width && spare > 0 && mayDraft(); rank++) {
    const slot = stopAt(neighbour(centre, rank)).slot;
    if (slot === NONE) continue;
    const trip = tripIn(slot);
    if (trip.version === 0 || trip.delivered > 1.5 * spare) continue;
    spare -= trip.delivered;
    removeCluster(trip, 1, NEVER);
  }
}
