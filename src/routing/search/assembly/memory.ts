/** Where everything lies. Addresses are constants, so that a look-up is one instruction; nothing is ever allocated. */

export const NONE = -1;
export const MOST_STOPS = 1100;
export const MOST_SUBFLEETS = 32;
/** Stops, and after them the depots. */
const MOST_SITES = MOST_STOPS + MOST_SUBFLEETS;
/** The most visits of a trip, and the length of its columns: with the depot at both ends, and room for a vector to overrun. */
export const LONGEST = 160;
export const COLUMN = 4 * (LONGEST + 16);
/** The most trips that one change touches. */
export const MOST_DRAFTS = 24;
/** One more than can be in use: the last holds no trip, and fills up the lists of nearby trips. */
export const SLOTS = MOST_STOPS + 1;
export const MOST_POOLED = 252;
export const MOST_NEIGHBOURS = 64;

export const STOP_BYTES = 128;
export const SUBFLEET_BYTES = 64;
export const HEADER_BYTES = 128;
export const TRIP_BYTES = HEADER_BYTES + 9 * COLUMN + 16;
export const NEARBY_BYTES = 16 * 12;

/** The compiler keeps the tables of its own functions below this. */
export const PROBLEM = 16_384;
export const SEARCH = PROBLEM + 256;
export const TOLERANCES = SEARCH + 256;
export const SUBFLEETS = TOLERANCES + 4 * 1024;
export const QUOTAS = SUBFLEETS + SUBFLEET_BYTES * MOST_SUBFLEETS;
export const REPLACED = QUOTAS + 4 * 4 * MOST_SUBFLEETS;
export const POOL = REPLACED + 128;
export const KEYS = POOL + 1024 + 64;
export const ORDER = KEYS + 1024 + 64;
export const SCRATCH = ORDER + 1024;
export const TRIPS = SCRATCH + 1024;
export const UNSAVED = TRIPS + 4608;
export const STOPS = UNSAVED + 4608;
export const NEIGHBOURS = STOPS + STOP_BYTES * MOST_SITES;
export const NEARBY = NEIGHBOURS + 2 * MOST_NEIGHBOURS * MOST_STOPS;
export const SAVED = NEARBY + NEARBY_BYTES * MOST_STOPS;
export const BUFFERS = SAVED + COLUMN * SLOTS;
export const TABLE = BUFFERS + TRIP_BYTES * (SLOTS + MOST_DRAFTS);
export const END = TABLE + 4 * MOST_SITES * (MOST_SITES + 1);

/** Copies whole vectors, so up to 12 bytes too many. It is quicker than `memory.copy` on a few. */
export function copyWords(to: usize, from: usize, words: i32): void {
  let offset = 0;
  do {
    v128.store(to + offset, v128.load(from + offset));
    offset += 16;
  } while (offset < words << 2);
}
