/** For each stop, a few trips that pass near it, each with the stop's cheapest place on it while the trip stays as it is. */
import { NEARBY, NEARBY_BYTES, NONE, SCRATCH, SLOTS } from "./memory";
import { neighbour, problem, stopAt } from "./problem";
import { tripIn } from "./solution";

@unmanaged
export class Nearby {
  slot: i32;
  /** Of the trip that was scanned; -1 if none was. */
  version: i32;
  cost: f32;
  after: i32;
}

/** It looks like a draft, and so is passed over. */
export const NO_SLOT = SLOTS - 1;

/** At most 12, which three vectors hold. */
export const NEARBY_TRIPS = 9;

export function nearbyAt(stop: i32, k: i32): Nearby {
  return changetype<Nearby>(NEARBY + stop * NEARBY_BYTES + (k << 4));
}

export function forgetNearby(stop: i32): void {
  for (let k = 0; k < NEARBY_TRIPS; k++) v128.store(changetype<usize>(nearbyAt(stop, k)), i32x4(NO_SLOT, -1, 0, 0));
}

function lanesWith(slots: usize, slot: i32): i32 {
  const wanted = i32x4.splat(slot);
  const low = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(slots), wanted), i32x4.eq(v128.load(slots, 16), wanted));
  return i16x8.bitmask(low) | (i32x4.bitmask(i32x4.eq(v128.load(slots, 32), wanted)) << 8);
}

/** Lists the trips of a stop's nearest neighbours that may serve it, and keeps what is known of those that were listed before. */
export function listNearby(stop: i32): void {
  const oldSlots = SCRATCH;
  const oldEntries = SCRATCH + 64;
  for (let k = 0; k < 12; k++) {
    store<i32>(oldSlots + (k << 2), k < NEARBY_TRIPS ? nearbyAt(stop, k).slot : NONE);
    v128.store(oldEntries + (k << 4), v128.load(changetype<usize>(nearbyAt(stop, k))));
  }
  forgetNearby(stop);
  // Slots that share their last bits are taken for one, which is quicker than to look them up.
  let seen: u64 = 0;
  let listed = 0;
  const admits = stopAt(stop).admits;
  for (let rank = 0; rank < problem.width && listed < NEARBY_TRIPS; rank++) {
    const slot = stopAt(neighbour(stop, rank)).slot;
    let isNew = <i32>(~seen >> <u64>slot) & <i32>(slot !== NONE);
    if (admits !== -1 && isNew) isNew = (admits >>> tripIn(slot).subfleet) & 1;
    nearbyAt(stop, listed).slot = select(slot, NO_SLOT, isNew);
    seen |= (<u64>isNew) << (<u64>slot);
    listed += isNew;
  }
  for (let k = 0; k < listed; k++) {
    const entry = nearbyAt(stop, k);
    const lanes = lanesWith(oldSlots, entry.slot);
    if (lanes !== 0) v128.store(changetype<usize>(entry), v128.load(oldEntries + (ctz(lanes) << 4)));
  }
}
