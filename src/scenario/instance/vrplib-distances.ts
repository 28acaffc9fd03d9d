import { type Distances, euclideanDistances, type Point, type Rounding, rounded } from "../../model/distances.ts";
import { suggest } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { words } from "./source.ts";
import { type Nodes, readTable } from "./vrplib-nodes.ts";
import { keyword, type Parts, type Section } from "./vrplib-parts.ts";

type Measure = (from: number[], to: number[]) => number;

/** TSPLIB's own constants (Reinelt, 1995), on which its published optima depend. */
const GEO_PI = 3141592e-6;
const GEO_RADIUS_KM = 6378.388;

const gaps = (from: number[], to: number[]): number[] => from.map((value, axis) => Math.abs(value - to[axis]));
const squared: Measure = (from, to) => gaps(from, to).reduce((total, gap) => total + gap * gap, 0);
const manhattan: Measure = (from, to) => gaps(from, to).reduce((total, gap) => total + gap);
const maximum: Measure = (from, to) => Math.max(...gaps(from, to));

/** GEO coordinates are degrees and minutes, written DDD.MM. */
function degrees(value: number): number {
  return Math.trunc(value) + (5 * (value - Math.trunc(value))) / 3;
}

function geographical(from: number[], to: number[]): number {
  const [latitude, longitude, toLatitude, toLongitude] = [...from, ...to].map((v) => (GEO_PI * degrees(v)) / 180);
  const across = Math.cos(longitude - toLongitude);
  const cosine = ((1 + across) * Math.cos(latitude - toLatitude) - (1 - across) * Math.cos(latitude + toLatitude)) / 2;
  // TSPLIB puts two nodes at one spot 1 km apart, so the length has to round up.
  return Math.max(GEO_RADIUS_KM * Math.acos(Math.min(1, cosine)), Number.MIN_VALUE);
}

/** Without a measure, distances are Euclidean in the plane and need no matrix. */
const METRICS: Record<string, { rounding: Rounding; measure?: Measure }> = {
  EUC_2D: { rounding: "nearest" },
  CEIL_2D: { rounding: "up" },
  FLOOR_2D: { rounding: "down" },
  EXACT_2D: { rounding: "none" },
  EUC_3D: { rounding: "nearest", measure: (from, to) => Math.sqrt(squared(from, to)) },
  MAN_2D: { rounding: "nearest", measure: manhattan },
  MAN_3D: { rounding: "nearest", measure: manhattan },
  MAX_2D: { rounding: "nearest", measure: maximum },
  MAX_3D: { rounding: "nearest", measure: maximum },
  ATT: { rounding: "up", measure: (from, to) => Math.sqrt(squared(from, to) / 10) },
  GEO: { rounding: "up", measure: geographical },
  EXPLICIT: { rounding: "none" },
};

/** The columns that a layout lists for a row: from the first, up to but not including the second. */
type Layout = (row: number, size: number) => [number, number];

/** A triangle listed by columns is the opposite triangle listed by rows. */
const LAYOUTS: Record<string, Layout> = {
  FULL_MATRIX: (_, size) => [0, size],
  LOWER_ROW: (row) => [0, row],
  UPPER_COL: (row) => [0, row],
  LOWER_DIAG_ROW: (row) => [0, row + 1],
  UPPER_DIAG_COL: (row) => [0, row + 1],
  UPPER_ROW: (row, size) => [row + 1, size],
  LOWER_COL: (row, size) => [row + 1, size],
  UPPER_DIAG_ROW: (row, size) => [row, size],
  LOWER_DIAG_COL: (row, size) => [row, size],
};

export interface Geometry {
  distances: Distances;
  points: Point[] | undefined;
  rounding: Rounding;
}

export function readGeometry(parts: Parts, nodes: Nodes, chosen: Rounding | undefined): Geometry {
  const type = weightType(parts);
  const { measure, rounding: usual } = METRICS[type];
  const rounding = chosen ?? usual;
  const size = nodes.ids.length;
  const coordinates = readCoordinates(parts, nodes, type);
  const points = coordinates?.map(([x, y]) => (type === "GEO" ? { x: degrees(y), y: degrees(x) } : { x, y }));
  if (type !== "EXPLICIT" && !measure) {
    return { distances: euclideanDistances(points as Point[], rounding), points, rounding };
  }
  if (size * size > LIMITS.cells) {
    const most = Math.floor(Math.sqrt(LIMITS.cells));
    parts.source.fail(undefined, `${type} distances take at most ${most} nodes, and there are ${size}. Use EUC_2D.`);
  }
  const values = measure ? measured(coordinates as number[][], measure) : listed(parts, size);
  for (let cell = 0; cell < values.length; cell++) values[cell] = rounded(values[cell], rounding);
  // Asymmetric files put a huge number, or -1, on the diagonal.
  for (let place = 0; place < size; place++) values[place * size + place] = 0;
  return { distances: { kind: "matrix", size, values }, points, rounding };
}

function weightType(parts: Parts): string {
  const { source, sections, headers } = parts;
  const weights = sections.get("EDGE_WEIGHT_SECTION");
  const header = keyword(parts, "EDGE_WEIGHT_TYPE");
  if (!header && !weights) source.fail(undefined, "EDGE_WEIGHT_TYPE is missing. Give one, such as EUC_2D.");
  const type = header?.value ?? "EXPLICIT";
  if (!Object.hasOwn(METRICS, type)) {
    source.fail(header?.line, `EDGE_WEIGHT_TYPE ${type} is not supported. ${suggest(type, Object.keys(METRICS))}`);
  }
  const needed = type === "EXPLICIT" ? "EDGE_WEIGHT_SECTION" : "NODE_COORD_SECTION";
  if (!sections.has(needed)) source.fail(header?.line, `${type} needs a ${needed}. Is the file cut short?`);
  if (weights && type !== "EXPLICIT") {
    source.fail(weights.line, `EDGE_WEIGHT_SECTION contradicts EDGE_WEIGHT_TYPE ${type}. Use EXPLICIT, or remove it.`);
  }
  // LKH-3 multiplies by SCALE to keep decimals in its integers, which unrounded distances do not need.
  const scale = headers.get("SCALE");
  if (scale && Number(scale.value) !== 1 && type !== "EXACT_2D") {
    source.fail(scale.line, "SCALE is not supported. Remove it, and use --rounding none to keep the decimals.");
  }
  return type;
}

function readCoordinates({ source, sections }: Parts, nodes: Nodes, type: string): number[][] | undefined {
  const section = sections.get("NODE_COORD_SECTION") ?? sections.get("DISPLAY_DATA_SECTION");
  if (!section) return undefined;
  const solid = type === "EXPLICIT" ? words(section.rows[0].text).length === 4 : type.endsWith("3D");
  const axes = solid ? ["x", "y", "z"] : ["x", "y"];
  return readTable(source, section, nodes, axes).map(({ values }) => values);
}

function measured(coordinates: number[][], measure: Measure): Float64Array {
  const size = coordinates.length;
  const values = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < from; to++) {
      values[from * size + to] = values[to * size + from] = measure(coordinates[from], coordinates[to]);
    }
  }
  return values;
}

/** The numbers are one sequence: line breaks mean nothing. */
function listed(parts: Parts, size: number): Float64Array {
  const { source } = parts;
  const section = parts.sections.get("EDGE_WEIGHT_SECTION") as Section;
  const format = keyword(parts, "EDGE_WEIGHT_FORMAT");
  const name = format?.value ?? "FULL_MATRIX";
  if (!Object.hasOwn(LAYOUTS, name)) {
    source.fail(format?.line, `EDGE_WEIGHT_FORMAT ${name} is not supported. ${suggest(name, Object.keys(LAYOUTS))}`);
  }
  const spans = Array.from({ length: size }, (_, row) => LAYOUTS[name](row, size));
  const weights = new Float64Array(spans.reduce((total, [first, end]) => total + end - first, 0));
  const diagonal = diagonalPositions(spans);
  let count = 0;
  for (const line of section.rows) {
    for (const word of words(line.text)) {
      weights[count] = source[diagonal.has(count) ? "number" : "amount"](line, "an edge weight", word);
      count++;
    }
  }
  if (count !== weights.length) {
    const fault = `EDGE_WEIGHT_SECTION ends after ${count} numbers, but ${name} takes ${weights.length} for ${size} nodes.`;
    source.fault(section.rows.at(-1) ?? section.line, `${fault} Check DIMENSION and EDGE_WEIGHT_FORMAT.`);
  }
  source.throwFaults();
  if (name === "FULL_MATRIX") return weights;
  const values = new Float64Array(size * size);
  let next = 0;
  spans.forEach(([first, end], row) => {
    for (let to = first; to < end; to++) values[row * size + to] = values[to * size + row] = weights[next++];
  });
  return values;
}

/** Where the diagonal's cells stand in the sequence. */
function diagonalPositions(spans: [number, number][]): Set<number> {
  const positions = new Set<number>();
  let passed = 0;
  spans.forEach(([first, end], row) => {
    if (first <= row && row < end) positions.add(passed + row - first);
    passed += end - first;
  });
  return positions;
}
