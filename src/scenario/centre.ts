import { average } from "../model/amounts.ts";
import type { Point } from "../model/distances.ts";

/** The mean of the points. Longitudes are averaged along the shortest arc that holds them all, which may cross 180°. */
export function centreOf(points: readonly Point[], geographic: boolean): Point {
  const across = points.map(({ x }) => x);
  return { x: geographic ? meanLongitude(across) : average(across), y: average(points.map(({ y }) => y)) };
}

function meanLongitude(longitudes: number[]): number {
  const sorted = longitudes.toSorted((a, b) => a - b);
  const gapBefore = (k: number): number =>
    k === 0 ? sorted[0] + 360 - sorted[sorted.length - 1] : sorted[k] - sorted[k - 1];
  const first = sorted.reduce((widest, _, k) => (gapBefore(k) > gapBefore(widest) ? k : widest), 0);
  const mean = average(longitudes.map((longitude) => (longitude < sorted[first] ? longitude + 360 : longitude)));
  return mean > 180 ? mean - 360 : mean;
}
