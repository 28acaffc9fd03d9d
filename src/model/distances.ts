/** `nearest` rounds halves up, as TSPLIB does; `tenths` cuts to one decimal, as solutions of Solomon's instances do. */
export type Rounding = "none" | "nearest" | "up" | "down" | "tenths";

/**
 * Distances (or travel times) between places numbered from 0. They may be asymmetric and may break the triangle
 * inequality. `Infinity` stands for no road. A matrix is stored row by row, the row being the origin. Coordinates are kept as such, because a
 * matrix of 10,000 places takes 800 MB.
 */
export type Distances =
  | { kind: "matrix"; size: number; values: Float64Array }
  | { kind: "euclidean"; size: number; x: Float64Array; y: Float64Array; detour: number; rounding: Rounding }
  | { kind: "haversine"; size: number; x: Float64Array; y: Float64Array; detour: number };

/** A position: x and y in a plane, or longitude and latitude in degrees. */
export interface Point {
  x: number;
  y: number;
}

/** The IUGG mean radius. */
const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** Distances from a square table, with a row for each origin. */
export function matrixDistances(rows: readonly ArrayLike<number>[]): Distances {
  const size = rows.length;
  const values = new Float64Array(size * size);
  for (let from = 0; from < size; from++) values.set(rows[from], from * size);
  return { kind: "matrix", size, values };
}

/** Straight-line distances between the points, times `detour` and then rounded. */
export function euclideanDistances(points: readonly Point[], rounding: Rounding = "none", detour = 1): Distances {
  return { kind: "euclidean", ...coordinates(points), detour, rounding };
}

/** Great-circle kilometres times `detour`, for points with x the longitude and y the latitude. */
export function haversineDistances(points: readonly Point[], detour = 1): Distances {
  return { kind: "haversine", ...coordinates(points), detour };
}

function coordinates(points: readonly Point[]): { size: number; x: Float64Array; y: Float64Array } {
  return { size: points.length, x: Float64Array.from(points, (p) => p.x), y: Float64Array.from(points, (p) => p.y) };
}

/** The distance, or the travel time, from one place to another. */
export function between(distances: Distances, from: number, to: number): number {
  if (distances.kind === "matrix") return distances.values[from * distances.size + to];
  const { x, y, detour } = distances;
  const dx = x[from] - x[to];
  const dy = y[from] - y[to];
  if (distances.kind === "euclidean") return rounded(detour * Math.sqrt(dx * dx + dy * dy), distances.rounding);
  const across = Math.cos(y[from] * RADIANS) * Math.cos(y[to] * RADIANS) * Math.sin((dx * RADIANS) / 2) ** 2;
  const haversine = Math.sin((dy * RADIANS) / 2) ** 2 + across;
  return detour * 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** The distance from one place to another and back. */
export function roundTripLength(distances: Distances, from: number, to: number): number {
  return between(distances, from, to) + between(distances, to, from);
}

/**
 * A distance under a rule of rounding.
 * @deprecated Pass the rule to `euclideanDistances`.
 */
export function rounded(value: number, rounding: Rounding): number {
  switch (rounding) {
    case "none":
      return value;
    case "nearest":
      return Math.floor(value + 0.5);
    case "up":
      return Math.ceil(value);
    case "down":
      return Math.floor(value);
    case "tenths":
      return Math.floor(value * 10) / 10;
  }
}

/** The same distances as a matrix, for look-ups that are repeated often. */
export function tabulated(distances: Distances): Distances {
  if (distances.kind === "matrix") return distances;
  const { size } = distances;
  const values = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < from; to++) {
      values[from * size + to] = values[to * size + from] = between(distances, from, to);
    }
  }
  return { kind: "matrix", size, values };
}
