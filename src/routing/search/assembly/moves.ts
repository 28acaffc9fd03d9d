/** The moves between a stop and a neighbour. All are priced at once by distance and load, and one that passes then in full. */
import { LONGEST, NONE, SCRATCH } from "./memory";
import { along, distance, neighbour, problem, rowOf, Stop, stopAt } from "./problem";
import { chance, exponential, randomBits } from "./random";
import { serve } from "./recreate";
import { removeCluster } from "./ruin";
import { added, draftOf, keep, nextStop, pool, search, tripIn, undo } from "./solution";
import { Move, timeAdded } from "./timed-moves";
import { append, appendReversed, loadOf, push, refresh, siteAt, Trip } from "./trip";
import { chooseVehicles } from "./vehicles";

const TURNS = (1 << Move.TurnAfter) | (1 << Move.TurnBefore);
const CROSSES = (1 << Move.Precede) | (1 << Move.Follow);
const ALL = 127;
/** How many of a stop's neighbours it is paired with, the nearest most often. */
const REACH = 21;

/** Takes the stops in turn, each with a few of its neighbours. */
export function tryMoves(pairs: i32, temperature: f32): void {
  const reach = min(problem.width, REACH);
  for (let left = reach > 0 ? pairs : 0; left > 0; left -= 4) {
    const index = nextStop();
    if (problem.hasPrizes) choose(index, temperature);
    for (let k = 0; k < 4 && stopAt(index).slot !== NONE; k++) {
      const bits = randomBits();
      const rank = (((bits >> 20) * (256 + (bits & 255)) * reach) >> 21) as i32;
      tryPair(index, neighbour(index, rank), temperature * exponential());
    }
  }
}

/** Serves an optional stop that is left out, or leaves it out. */
function choose(index: i32, temperature: f32): void {
  const stop = stopAt(index);
  const tolerance = <f64>(temperature * exponential());
  const prize = stop.prize + search.credit;
  if (stop.slot === NONE) {
    if (!chance(0.25)) return;
    pool(index);
    if (serve(index, <f32>(prize + tolerance)) && added() < prize + tolerance) keep();
    else undo();
  } else if (prize - <f64>tripIn(stop.slot).rate * <f64>stop.saving < tolerance) {
    removeCluster(tripIn(stop.slot), stop.position, -1);
    if (added() + prize < tolerance) keep();
    else undo();
  }
}

/** The penalties of two trips, so far over their capacity, if the first gave the second these loads. */
function penalties(given: v128, own: f32, ownRate: f32, theirs: f32, theirRate: f32): v128 {
  const zero = f32x4.splat(0);
  const first = f32x4.mul(f32x4.pmax(zero, f32x4.sub(f32x4.splat(own), given)), f32x4.splat(ownRate));
  return f32x4.add(first, f32x4.mul(f32x4.pmax(zero, f32x4.add(f32x4.splat(theirs), given)), f32x4.splat(theirRate)));
}

function tryPair(index: i32, other: i32, tolerance: f32): void {
  const u = stopAt(index);
  const v = stopAt(other);
  if (<i32>(v.slot === NONE) | <i32>(u.next === other) | <i32>(u.previous === other)) return;
  const own = tripIn(u.slot);
  const theirs = tripIn(v.slot);
  const isOne = u.slot === v.slot;
  let open = select(ALL & ~CROSSES, problem.isTimed || problem.hasBackhauls ? ALL & ~TURNS : ALL, isOne);
  if (u.kind !== v.kind) {
    // A delivery and a backhaul meet only where trips turn from the one to the other.
    if (isOne || u.position !== own.turn + u.kind || v.position !== theirs.turn + v.kind) return;
    if (make(u.kind === 0 ? Move.Precede : Move.Follow, index, other)) settle(tolerance);
    return;
  }
  const row = rowOf(index);
  const rowBefore = rowOf(u.previous);
  const rowAfter = rowOf(u.next);
  const joined = along(row, other);
  const fromTheirs = along(row, v.previous);
  const toTheirs = along(row, v.next);
  const swapped = fromTheirs + toTheirs + along(rowBefore, other) + along(rowAfter, other);
  const shifts = i32x4(
    joined + toTheirs - v.legOut - u.saving,
    joined + fromTheirs - v.legIn - u.saving,
    swapped - u.legIn - u.legOut - v.legIn - v.legOut,
    joined + along(rowAfter, v.next) - u.legOut - v.legOut,
  );
  const cuts = i32x4(
    joined + along(rowBefore, v.previous) - u.legIn - v.legIn,
    joined + along(rowAfter, v.previous) - u.legOut - v.legIn,
    joined + along(rowBefore, v.next) - u.legIn - v.legOut,
    0,
  );
  const ownLoad = loadOf(own, u.kind);
  const theirLoad = loadOf(theirs, u.kind);
  const ownOver = <f32>(ownLoad - own.capacity);
  const theirOver = <f32>(theirLoad - theirs.capacity);
  const ownEnd = <f32>ownLoad - u.loadUpTo;
  const theirEnd = <f32>theirLoad - v.loadUpTo;
  const ownQuantity = <f32>u.quantity;
  const theirQuantity = <f32>v.quantity;
  const isTwo = i32x4.splat(<i32>isOne - 1);
  const shifted = v128.and(isTwo, f32x4(ownQuantity, ownQuantity, ownQuantity - theirQuantity, ownEnd - v.loadUpTo));
  const cut = v128.and(
    isTwo,
    f32x4(
      ownEnd + ownQuantity + theirQuantity - v.loadUpTo,
      ownEnd - theirEnd - theirQuantity,
      ownEnd + ownQuantity - theirEnd,
      0,
    ),
  );
  const rate = f32x4.splat(0.5 * (own.rate + theirs.rate));
  const cutPenalties = penalties(cut, ownOver, own.loadPenalty, theirOver, theirs.loadPenalty);
  const now = f32x4.shuffle(cutPenalties, cutPenalties, 3, 3, 3, 3);
  const shiftPenalties = penalties(shifted, ownOver, own.loadPenalty, theirOver, theirs.loadPenalty);
  const low = f32x4.add(f32x4.mul(rate, f32x4.convert_i32x4_s(shifts)), f32x4.sub(shiftPenalties, now));
  const high = f32x4.add(f32x4.mul(rate, f32x4.convert_i32x4_s(cuts)), f32x4.sub(cutPenalties, now));
  const relief = <f32>own.overtime * own.timePenalty + <f32>(theirs.overtime & (<i32>isOne - 1)) * theirs.timePenalty;
  const limit = f32x4.splat(tolerance + relief);
  open &= i32x4.bitmask(f32x4.lt(low, limit)) | (i32x4.bitmask(f32x4.lt(high, limit)) << 4);
  if (open === 0) return;
  v128.store(SCRATCH, low);
  v128.store(SCRATCH, high, 16);
  tryOpen(open, index, other, tolerance, relief);
}

/** Makes the first of the moves that passes. Their costs by distance and load are in `SCRATCH`. */
function tryOpen(moves: i32, index: i32, other: i32, tolerance: f32, relief: f32): void {
  const u = stopAt(index);
  const v = stopAt(other);
  const own = tripIn(u.slot);
  const theirs = tripIn(v.slot);
  const mayGo = ((u.admits >>> theirs.subfleet) & 1) === 1;
  const mayCome = ((v.admits >>> own.subfleet) & 1) === 1;
  for (let open = moves; open !== 0; open &= open - 1) {
    const move = ctz(open);
    if (move <= Move.Swap ? !mayGo || (move === Move.Swap && !mayCome) : !mayGo && !mayCome) continue;
    let cost = load<f32>(move << 2, SCRATCH) - relief;
    if (siteAt(own, 0) !== siteAt(theirs, 0) && move > Move.Swap) {
      if (move < Move.Precede) continue;
      cost += own.rate * <f32>homesAdded(move, u, v, own, theirs);
    }
    if (problem.isTimed) cost += timeAdded(move, index, other, own, theirs);
    if (cost >= tolerance || !make(move, index, other)) continue;
    settle(tolerance);
    return;
  }
}

/** The distance that an exchange of ends adds because each end now leads to the other's depot. */
function homesAdded(move: Move, u: Stop, v: Stop, own: Trip, theirs: Trip): i32 {
  const ownLast = move === Move.Precede && u.position === own.size ? v.previous : siteAt(own, own.size);
  const theirLast = move === Move.Follow && v.position === theirs.size ? u.previous : siteAt(theirs, theirs.size);
  const ownHome = siteAt(own, 0);
  const theirHome = siteAt(theirs, 0);
  return (
    distance(theirHome, ownLast) -
    distance(ownHome, ownLast) +
    distance(ownHome, theirLast) -
    distance(theirHome, theirLast)
  );
}

function settle(tolerance: f32): void {
  if (problem.hasTypes) chooseVehicles();
  if (added() < tolerance) keep();
  else undo();
}

/** Drafts a move. Returns false if a trip would grow too long. */
function make(move: Move, index: i32, other: i32): bool {
  const own = tripIn(stopAt(index).slot);
  const theirs = tripIn(stopAt(other).slot);
  const i = stopAt(index).position;
  const j = stopAt(other).position;
  if (own === theirs) {
    makeWithin(move, own, i, j);
    return true;
  }
  // Each trip is cut after a position.
  const a = move === Move.TurnAfter || move === Move.Precede ? i : i - 1;
  const b = move === Move.After || move === Move.TurnAfter || move === Move.Follow ? j : j - 1;
  const isTurn = ((TURNS >> move) & 1) === 1;
  const size = move <= Move.Swap ? theirs.size + 1 : isTurn ? a + b : a + theirs.size - b;
  if (max(size, own.size + theirs.size - size) > LONGEST) return false;
  const first = draftOf(own);
  const second = draftOf(theirs);
  append(first, own, 1, a);
  if (isTurn) {
    appendReversed(first, theirs, 1, b);
    appendReversed(second, own, a + 1, own.size);
    append(second, theirs, b + 1, theirs.size);
  } else if (move <= Move.Swap) {
    if (move === Move.Swap) push(first, other);
    append(first, own, i + 1, own.size);
    append(second, theirs, 1, b);
    push(second, index);
    append(second, theirs, move === Move.Swap ? j + 1 : b + 1, theirs.size);
  } else {
    append(first, theirs, b + 1, theirs.size);
    append(second, theirs, 1, b);
    append(second, own, a + 1, own.size);
  }
  refresh(first);
  refresh(second);
  return true;
}

function makeWithin(move: Move, trip: Trip, i: i32, j: i32): void {
  const draft = draftOf(trip);
  const low = min(i, j);
  const high = max(i, j);
  if (move === Move.Swap) {
    append(draft, trip, 1, low - 1);
    push(draft, siteAt(trip, high));
    append(draft, trip, low + 1, high - 1);
    push(draft, siteAt(trip, low));
    append(draft, trip, high + 1, trip.size);
  } else if (move > Move.Swap) {
    const back = <i32>(move === Move.TurnBefore);
    append(draft, trip, 1, low - back);
    appendReversed(draft, trip, low - back + 1, high - back);
    append(draft, trip, high - back + 1, trip.size);
  } else {
    const after = move === Move.After ? j : j - 1;
    append(draft, trip, 1, min(after, i - 1));
    if (after < i) push(draft, siteAt(trip, i));
    append(draft, trip, min(after, i) + 1, max(after, i - 1));
    if (after > i) push(draft, siteAt(trip, i));
    append(draft, trip, max(after, i) + 1, trip.size);
  }
  refresh(draft);
}
