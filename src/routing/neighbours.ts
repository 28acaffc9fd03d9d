import type { Distances } from "../model/distances.ts";
import { oncePer } from "../model/memo.ts";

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
  const gaps = new Float64Array(width);
  if (distances.kind === "matrix") {
    for (let own = 0; own < places.length; own++) scanMatrix(distances.values, distances.size, places, own, rows, gaps);
    return rows;
  }
  const axes = cartesian(distances, places);
  const order = ascending(axes[0]);
  const [x, y, z] = axes.map((axis) => axis.map((_, rank) => axis[order[rank]]));
  for (let rank = 0; rank < places.length; rank++) sweep(x, y, z, order, rank, rows, gaps);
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

/** Works outwards along x, on each side until x alone is further than the furthest neighbour kept. */
function sweep(
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
  order: Int32Array,
  rank: number,
  rows: Int32Array,
  gaps: Float64Array,
): void {
  const width = gaps.length;
  let found = 0;
  let furthest = Infinity;
  for (let step = 1, open = true; open; step++) {
    open = false;
    for (let other = rank - step; other <= rank + step; other += 2 * step) {
      if (other < 0 || other >= x.length) continue;
      const along = (x[other] - x[rank]) * (x[other] - x[rank]);
      if (found >= width && along >= furthest) continue;
      open = true;
      const dy = y[other] - y[rank];
      const dz = z[other] - z[rank];
      const gap = along + dy * dy + dz * dz;
      if (found >= width && gap >= furthest) continue;
      admit(rows, order[rank] * width, gaps, found++, order[other], gap);
      furthest = gaps[width - 1];
    }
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

/** Three axes, the widest first. On a sphere, chords rank as great circles do. */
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
  return [x, y, z].sort((a, b) => spread(b) - spread(a));
}

function spread(axis: Float64Array): number {
  return axis.reduce((a, b) => Math.max(a, b)) - axis.reduce((a, b) => Math.min(a, b));
}
