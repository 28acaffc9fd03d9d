// Which compartments of a vehicle hold which consignments. A consignment may fill several, and no two share one.

import { exceeds, sum } from "./amounts.ts";

/** The work of a check doubles with each compartment. Road tankers have up to about eight. */
export const MOST_COMPARTMENTS = 12;

/** By set of compartments: how many consignments it can hold in turn, the room so far for the next, and its last member. */
const held = new Int32Array(1 << MOST_COMPARTMENTS);
const room = new Float64Array(1 << MOST_COMPARTMENTS);
const lastAdded = new Uint8Array(1 << MOST_COMPARTMENTS);

/**
 * The set of compartments, as bits, of least volume that holds the first `count` quantities, or with `any` the first set
 * found; -1 if there is none. This is bin covering, by dynamic programming over the sets.
 */
function coveringSet(sizes: readonly number[], quantities: ArrayLike<number>, count: number, any: boolean): number {
  const nextFrom = (index: number): number => (index < count && !(quantities[index] > 0) ? nextFrom(index + 1) : index);
  held[0] = nextFrom(0);
  room[0] = 0;
  if (held[0] === count) return 0;
  let best = -1;
  let least = Infinity;
  for (let set = 1; set < 1 << sizes.length; set++) {
    let volume = 0;
    held[set] = 0;
    room[set] = -1;
    for (let k = 0; k < sizes.length; k++) {
      if ((set & (1 << k)) === 0) continue;
      volume += sizes[k];
      let done = held[set ^ (1 << k)];
      let space = room[set ^ (1 << k)] + sizes[k];
      if (done < count && !exceeds(quantities[done], space)) {
        done = nextFrom(done + 1);
        space = 0;
      }
      if (done < held[set] || (done === held[set] && space <= room[set])) continue;
      held[set] = done;
      room[set] = space;
      lastAdded[set] = k;
    }
    if (held[set] < count || volume >= least) continue;
    if (any) return set;
    best = set;
    least = volume;
  }
  return best;
}

/** Whether the first `count` quantities, each of which needs compartments of its own, fit compartments of these sizes. */
export function fitsCompartments(
  sizes: readonly number[],
  quantities: ArrayLike<number>,
  count = quantities.length,
): boolean {
  let consignments = 0;
  let total = 0;
  for (let k = 0; k < count; k++) {
    if (quantities[k] > 0) consignments++;
    total += quantities[k];
  }
  if (consignments > sizes.length || exceeds(total, sum(sizes))) return false;
  return consignments <= 1 || coveringSet(sizes, quantities, count, true) >= 0;
}

/** The most that one further consignment can have beside these; -Infinity if they do not fit themselves. */
export function spareVolume(sizes: readonly number[], quantities: readonly number[]): number {
  const loaded = quantities.filter((quantity) => quantity > 0);
  const set = loaded.length > sizes.length ? -1 : coveringSet(sizes, loaded, loaded.length, false);
  return set < 0 ? -Infinity : sum(sizes.filter((_, k) => (set & (1 << k)) === 0));
}

/** For each compartment, the index of the quantity that it takes, or -1 if it stays empty; undefined if they do not fit. */
export function assignCompartments(sizes: readonly number[], quantities: readonly number[]): number[] | undefined {
  let set = coveringSet(sizes, quantities, quantities.length, false);
  if (set < 0) return undefined;
  const takes = sizes.map(() => -1);
  while (set !== 0) {
    const k = lastAdded[set];
    set ^= 1 << k;
    takes[k] = held[set];
  }
  return takes;
}
