import type { Distances } from "../model/distances.ts";
import { oncePer } from "../model/memo.ts";
import { KdTree } from "./kd-tree.ts";

const RADIX_FROM = 200;

const isSymmetricMatrix = oncePer(({ size, values }: { size: number; values: Float64Array }): boolean => {
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < from; to++) if (values[from * size + to] !== values[to * size + from]) return false;
  }
  return true;
});

export function isSymmetric(distances: Distances): boolean {
  return distances.kind !== "matrix" || isSymmetricMatrix(distances);
}

/** The indexes of `keys` from the least key to the greatest, equal keys in their own order. */
export function ascending(keys: Float64Array): Int32Array {
  if (keys.length > RADIX_FROM) return radixOrder(keys);
  // A native sort and a binary search are several times quicker than a sort that calls a comparison.
  const sorted = keys.slice().sort();
  const taken = new Int32Array(keys.length);
  const order = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const rank = firstAtLeast(sorted, keys[index]);
    order[rank + taken[rank]++] = index;
  }
  return order;
}

/** Sorts by the keys rounded to 32 bits, a byte at a time, and then settles each run that rounding has made equal. */
function radixOrder(keys: Float64Array): Int32Array {
  const bits = new Int32Array(new Float32Array(keys).buffer);
  let order = new Int32Array(keys.length);
  let next = new Int32Array(keys.length);
  for (let index = 0; index < bits.length; index++) {
    const own = bits[index];
    // Unsigned, these rank as the floats do, and the two zeros are one.
    bits[index] = own < 0 ? -own : own ^ (1 << 31);
    order[index] = index;
  }
  const starts = new Int32Array(257);
  for (let shift = 0; shift < 32; shift += 8) {
    starts.fill(0);
    for (let k = 0; k < bits.length; k++) starts[((bits[k] >>> shift) & 255) + 1]++;
    for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
    for (let k = 0; k < bits.length; k++) next[starts[(bits[order[k]] >>> shift) & 255]++] = order[k];
    [order, next] = [next, order];
  }
  for (let first = 0, end = 1, isSorted = true; end <= order.length; end++) {
    if (end < order.length && bits[order[end]] === bits[order[first]]) {
      isSorted &&= keys[order[end - 1]] <= keys[order[end]];
      continue;
    }
    if (!isSorted) order.subarray(first, end).sort((a, b) => keys[a] - keys[b] || a - b);
    first = end;
    isSorted = true;
  }
  return order;
}

function firstAtLeast(sorted: Float64Array, key: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * For each of `places`, a row of the `width` others nearest to it, nearest first, as indexes into `places`.
 * `width` must be less than their number. In a matrix, nearness is the distance there and back.
 */
export function nearestNeighbours(distances: Distances, places: Int32Array, width: number): Int32Array {
  const rows = new Int32Array(places.length * width);
  if (width === 0) return rows;
  if (distances.kind === "matrix") {
    const gaps = new Float64Array(width);
    for (let own = 0; own < places.length; own++) scanMatrix(distances.values, distances.size, places, own, rows, gaps);
  } else new KdTree(cartesian(distances, places)).listNearest(rows, width);
  return rows;
}

function scanMatrix(
  values: Float64Array,
  size: number,
  places: Int32Array,
  own: number,
  rows: Int32Array,
  gaps: Float64Array,
): void {
  const width = gaps.length;
  const from = places[own];
  let found = 0;
  for (let other = 0; other < places.length; other++) {
    const out = values[from * size + places[other]];
    if (other === own || (found >= width && out >= gaps[width - 1])) continue;
    const gap = out + values[places[other] * size + from];
    if (found < width || gap < gaps[width - 1]) admit(rows, own * width, gaps, found++, other, gap);
  }
}

function admit(rows: Int32Array, row: number, gaps: Float64Array, found: number, other: number, gap: number): void {
  let slot = Math.min(found, gaps.length - 1);
  for (; slot > 0 && gaps[slot - 1] > gap; slot--) {
    gaps[slot] = gaps[slot - 1];
    rows[row + slot] = rows[row + slot - 1];
  }
  gaps[slot] = gap;
  rows[row + slot] = other;
}

/** Three axes. On a sphere, chords rank as great circles do. */
function cartesian(distances: Distances & { x: Float64Array; y: Float64Array }, places: Int32Array): Float64Array[] {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(places.length));
  for (let index = 0; index < places.length; index++) {
    x[index] = distances.x[places[index]];
    y[index] = distances.y[places[index]];
    if (distances.kind !== "haversine") continue;
    const longitude = (x[index] * Math.PI) / 180;
    const latitude = (y[index] * Math.PI) / 180;
    x[index] = Math.cos(latitude) * Math.cos(longitude);
    y[index] = Math.cos(latitude) * Math.sin(longitude);
    z[index] = Math.sin(latitude);
  }
  return [x, y, z];
}
