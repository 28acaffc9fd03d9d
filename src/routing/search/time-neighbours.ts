import { data } from "./data.ts";
import { distance, nearestStops } from "./distances.ts";

/** They are picked from this many times as many of the nearest in space. */
const CANDIDATES = 3;
/** What a unit of unavoidable waiting, and of lateness, counts as in driving time (Vidal et al., 2013). */
const WEIGHTS = { waiting: 0.2, lateness: 1 };

/** For each stop, a row of the `width` stops that could best come just before or after it, given their time windows. */
export function nearestInTime(width: number): Int32Array {
  const { stops } = data.problem;
  const candidates = Math.min(CANDIDATES * width, stops.length - 1);
  const near = nearestStops(candidates);
  const proximity = (from: number, to: number): number => {
    const driving = distance(from, to) * data.pace;
    const way = stops[from].service + driving;
    const waiting = Math.max(0, stops[to].earliest - way - stops[from].latest);
    const late = Math.max(0, stops[from].earliest + way - stops[to].latest);
    return driving + WEIGHTS.waiting * waiting + WEIGHTS.lateness * late;
  };
  const rows = new Int32Array(stops.length * width);
  const keys = new Float64Array(width + 1);
  const row = new Int32Array(width + 1);
  for (let stop = 0; stop < stops.length; stop++) {
    for (let k = 0; k < candidates; k++) {
      const other = near[stop * candidates + k];
      const key = Math.min(proximity(stop, other), proximity(other, stop));
      let slot = Math.min(k, width);
      for (; slot > 0 && keys[slot - 1] > key; slot--) {
        keys[slot] = keys[slot - 1];
        row[slot] = row[slot - 1];
      }
      keys[slot] = key;
      row[slot] = other;
    }
    rows.set(row.subarray(0, width), stop * width);
  }
  return rows;
}
