import { between, type Distances, matrixDistances } from "../../model/distances.ts";
import { oncePer } from "../../model/memo.ts";
import { isSymmetric, nearestNeighbours } from "../neighbours.ts";
import type { RoutingProblem } from "../problem.ts";
import { reals, reserved } from "./memory.ts";

/** The place at which an open route ends, which is no distance from any other. */
export const NOWHERE = -1;

const TABLE_UP_TO = 1100;
/** Beyond this a table misses the cache so often that a square root is quicker. */
const PLANE_TABLE_UP_TO = 256;
/** Up to this many stops, sorting whole rows is the quickest way to find neighbours. */
const SORT_UP_TO = 128;

/** The distance between every two sites, row by row; or, in a plane with no table, each site's x, and from `y` on its y. */
const memory = reserved(({ distances }) => {
  const table = reals(distances);
  return { table, y: table.subarray(distances >> 1) };
});

const legs = {
  source: matrixDistances([]),
  places: new Int32Array(0) as Int32Array,
  firstDepot: 0,
  /** Of the table; 0 if there is none. */
  side: 0,
  plane: false,
  /** A length in a plane is rounded down to a multiple of 1 / `scale`, unless that is 0, after `half` of one is added. */
  scale: 0,
  half: NaN,
  detour: NaN,
  /** Where pairs have no road: the length that stands for one, which no other leg has. Else `Infinity`. */
  noRoad: NaN,
  durations: undefined as Distances | undefined,
};
export const geometry = legs;

/** The length of the array that the distances of so many sites take. */
export function entriesFor(source: Distances, places: Int32Array): number {
  return places.length * (isTabled(source, places) ? places.length : 2);
}

/** `places` holds each site's place; those after the stops are depots and the ends of routes. */
export function loadDistances(problem: RoutingProblem, places: Int32Array, lacksRoads: boolean): void {
  const { distances: source, durations, stops } = problem;
  legs.noRoad = lacksRoads ? 2 * longestRoad(source) || 1 : Infinity;
  legs.durations = lacksRoads ? durations : undefined;
  legs.source = source;
  legs.places = places;
  legs.firstDepot = stops.length;
  legs.side = isTabled(source, places) ? places.length : 0;
  legs.plane = legs.side === 0 && !lacksRoads && isPlane(source, places);
  if (legs.plane) loadCoordinates();
  const symmetric = isSymmetric(source) && !legs.durations;
  for (let from = 0; from < legs.side; from++) fillRow(from, symmetric);
}

function loadCoordinates(): void {
  const { source, places } = legs;
  if (source.kind !== "euclidean") return;
  legs.scale = source.rounding === "none" ? 0 : source.rounding === "tenths" ? 10 : 1;
  legs.half = source.rounding === "nearest" ? 0.5 : 0;
  legs.detour = source.detour;
  for (let site = 0; site < places.length; site++) {
    memory.table[site] = source.x[places[site]];
    memory.y[site] = source.y[places[site]];
  }
}

export function copyDistances(): Float64Array {
  return memory.table.slice(0, legs.side * legs.side);
}

export function restoreDistances(copy: Float64Array): void {
  memory.table.set(copy);
  if (legs.plane) loadCoordinates();
}

function isPlane(source: Distances, places: Int32Array): boolean {
  if (places.includes(NOWHERE)) return false;
  return source.kind === "euclidean" && ["none", "nearest", "tenths"].includes(source.rounding);
}

function isTabled(source: Distances, places: Int32Array): boolean {
  return places.length <= (isPlane(source, places) ? PLANE_TABLE_UP_TO : TABLE_UP_TO);
}

/** From one site to another. */
export function distance(from: number, to: number): number {
  return legs.side > 0 ? memory.table[from * legs.side + to] : measure(from, to);
}

/** Each byte of this counts, as V8 inlines only so much code, and boxes the result of a call that it does not inline. */
function measure(from: number, to: number): number {
  const { plane, scale, half, detour } = legs;
  if (!plane) return lookUp(from, to);
  const { table, y } = memory;
  const dx = table[from] - table[to];
  const dy = y[from] - y[to];
  const length = detour * Math.sqrt(dx * dx + dy * dy);
  return scale ? Math.floor(length * scale + half) / scale : length;
}

/** An empty trip is not driven, whatever a matrix has on its diagonal. */
function lookUp(from: number, to: number): number {
  const { source, durations, places, noRoad } = legs;
  if ((from === to && from >= legs.firstDepot) || places[from] === NOWHERE || places[to] === NOWHERE) return 0;
  if (durations && between(durations, places[from], places[to]) === Infinity) return noRoad;
  return Math.min(between(source, places[from], places[to]), noRoad);
}

/** Of coordinates, by the triangle inequality, twice the furthest from the first place will do. */
const longestRoad = oncePer((source: Distances): number => {
  const finite = (most: number, length: number): number => (length < Infinity ? Math.max(most, length) : most);
  if (source.kind === "matrix") return source.values.reduce(finite, 0);
  return 2 * source.x.reduce((most, _, place) => finite(most, between(source, 0, place)), 0);
});

function fillRow(from: number, symmetric: boolean): void {
  const { side } = legs;
  const { table } = memory;
  for (let to = 0; to <= from; to++) {
    const out = lookUp(from, to);
    table[from * side + to] = out;
    table[to * side + from] = symmetric ? out : lookUp(to, from);
  }
}

/** For each stop, a row of the `width` stops nearest to it. */
export function nearestStops(width: number): Int32Array {
  const stops = legs.firstDepot;
  if (stops > SORT_UP_TO || legs.side === 0)
    return nearestNeighbours(legs.source, legs.places.subarray(0, stops), width);
  const { table } = memory;
  const rows = new Int32Array(stops * width);
  // A float's bits sort as the float does, so its last few can carry the stop through a native sort.
  const lengths = new Float32Array(stops);
  const keys = new Int32Array(lengths.buffer);
  for (let stop = 0; stop < stops; stop++) {
    for (let other = 0; other < stops; other++) {
      lengths[other] = table[stop * legs.side + other] + table[other * legs.side + stop];
      keys[other] = (keys[other] & -SORT_UP_TO) | other;
    }
    keys[stop] = 0x7fffffff;
    keys.sort();
    for (let k = 0; k < width; k++) rows[stop * width + k] = keys[k] & (SORT_UP_TO - 1);
  }
  return rows;
}
