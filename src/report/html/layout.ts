import { average } from "../../model/amounts.ts";
import { between, type Distances, type Point } from "../../model/distances.ts";
import type { Location, Scenario } from "../../model/scenario.ts";

/** Where to draw each place. `globe` is in kilometres; `matrix` only resembles the distances. */
export interface Layout {
  kind: "plane" | "globe" | "matrix";
  points: Point[];
  /** Where to draw a longitude and latitude, on the globe. */
  project?: (point: Point) => Point;
}

const RADIANS = Math.PI / 180;
const KM_A_RADIAN = 6371;
const MOST_PIVOTS = 60;
const ROUNDS = 60;

/** In the order of their places. */
export function locationsOf({ depots, sites, crossDocking }: Scenario): Location[] {
  return [...depots, ...sites, ...(crossDocking?.suppliers ?? [])].sort((a, b) => a.place - b.place);
}

/** Azimuthal equidistant about the middle of the points, which holds across the date line and near a pole. */
export function projectionAround(points: Point[]): (point: Point) => Point {
  const mean = (part: (lon: number, lat: number) => number): number =>
    average(points.map(({ x, y }) => part(x * RADIANS, y * RADIANS)));
  const u = mean((lon, lat) => Math.cos(lat) * Math.cos(lon));
  const v = mean((lon, lat) => Math.cos(lat) * Math.sin(lon));
  const middleLon = Math.atan2(v, u);
  const middleLat = Math.atan2(
    mean((_, lat) => Math.sin(lat)),
    Math.hypot(u, v),
  );
  return ({ x, y }) => {
    const [lon, lat] = [x * RADIANS - middleLon, y * RADIANS];
    const east = Math.cos(lat) * Math.sin(lon);
    const north = Math.cos(middleLat) * Math.sin(lat) - Math.sin(middleLat) * Math.cos(lat) * Math.cos(lon);
    const up = Math.sin(middleLat) * Math.sin(lat) + Math.cos(middleLat) * Math.cos(lat) * Math.cos(lon);
    const aside = Math.hypot(east, north);
    const scale = aside > 0 ? (KM_A_RADIAN * Math.atan2(aside, up)) / aside : 0;
    return { x: scale * east, y: scale * north };
  };
}

type Apart = (a: number, b: number) => number;

/** Each place's position along the line between two far-apart places (FastMap; Faloutsos and Lin, 1995). */
function alongLongest(places: number[], apart: Apart): number[] {
  const farthest = (from: number): number => places.reduce((far, p) => (apart(from, p) > apart(from, far) ? p : far));
  const start = farthest(0);
  const end = farthest(start);
  const length = apart(start, end);
  return places.map((p) => (length > 0 ? (apart(start, p) ** 2 + length ** 2 - apart(end, p) ** 2) / (2 * length) : 0));
}

/** Points whose distances resemble the matrix: a first guess, then stress majorisation against a spread of pivots. */
export function laidOut(distances: Distances): Point[] {
  const places = [...Array(distances.size).keys()];
  // The shorter way, as a road that is closed one way is often given a huge length.
  const apart: Apart = (a, b) => (a === b ? 0 : Math.min(between(distances, a, b), between(distances, b, a)));
  const x = alongLongest(places, apart);
  const y = alongLongest(places, (a, b) => Math.sqrt(Math.max(0, apart(a, b) ** 2 - (x[a] - x[b]) ** 2)));
  const pivots = places.filter((p) => p % Math.ceil(places.length / MOST_PIVOTS) === 0);
  const wanted = places.map((p) => Float64Array.from(pivots, (pivot) => apart(p, pivot)));
  for (let round = 0; round < ROUNDS; round++) {
    for (const p of places) {
      let [towardsX, towardsY, weights] = [0, 0, 0];
      for (let k = 0; k < pivots.length; k++) {
        const length = wanted[p][k];
        if (!(length > 0)) continue;
        const dx = x[p] - x[pivots[k]];
        const dy = y[p] - y[pivots[k]];
        const now = Math.sqrt(dx * dx + dy * dy);
        // Places that the first guess put on one spot part in directions of their own.
        towardsX += x[pivots[k]] / length + (now > 0 ? dx / now : Math.cos(p));
        towardsY += y[pivots[k]] / length + (now > 0 ? dy / now : Math.sin(p));
        weights += 1 / length;
      }
      if (weights > 0) [x[p], y[p]] = [towardsX / weights, towardsY / weights];
    }
  }
  return places.map((p) => ({ x: x[p], y: y[p] }));
}

export function layoutOf(scenario: Scenario): Layout {
  const locations = locationsOf(scenario);
  const points = locations.flatMap(({ point }) => point ?? []);
  if (points.length < locations.length) return { kind: "matrix", points: laidOut(scenario.distances) };
  if (!scenario.geographic) return { kind: "plane", points };
  const project = projectionAround(points);
  return { kind: "globe", points: points.map(project), project };
}
