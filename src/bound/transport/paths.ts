/** Lowers each label to the least that any label plus a path from it comes to (Dijkstra, 1959). */
export function shortestPaths(
  labels: Float64Array,
  length: (settled: number, other: number) => number,
  onSettled?: (place: number) => void,
): void {
  const settled = new Uint8Array(labels.length);
  let place = labels.reduce((best, label, k) => (label < labels[best] ? k : best), 0);
  while (place >= 0) {
    settled[place] = 1;
    onSettled?.(place);
    let nearest = -1;
    for (let other = 0; other < labels.length; other++) {
      if (settled[other]) continue;
      const label = labels[place] + length(place, other);
      if (label < labels[other]) labels[other] = label;
      if (nearest < 0 || labels[other] < labels[nearest]) nearest = other;
    }
    place = nearest;
  }
}

/** For each of so many stops, the shortest round trip through it from the place that comes after them. */
export function roundTrips(stops: number, length: (from: number, to: number) => number): Float64Array {
  const [out, back] = [0, 1].map(() => new Float64Array(stops + 1).fill(Infinity, 0, stops));
  shortestPaths(out, length);
  shortestPaths(back, (to, from) => length(from, to));
  return out.slice(0, stops).map((there, stop) => there + back[stop]);
}
