import { type Distances, euclideanDistances, haversineDistances, type Point, tabulated } from "../model/distances.ts";
import type { Location } from "../model/scenario.ts";
import { centreOf } from "./centre.ts";
import type { Placed, Reading } from "./findings.ts";
import { RoadReader } from "./roads/network.ts";
import type { Rows } from "./rows.ts";
import type { SiteRow } from "./schema.ts";
import { hasSpeed, needsTime } from "./timed.ts";

type Located = Placed<Pick<SiteRow, "id" | "x" | "y" | "lat" | "lon" | "product">>;

export interface Geography {
  /** By id, in the order of their places. */
  locations: Map<string, Location>;
  geographic: boolean;
  distances: Distances;
  durations: Distances | undefined;
}

/** Up to this many places, great-circle distances are worked out once and kept (32 MB at most). */
const MOST_TABULATED = 2000;

/** Numbers the places and finds the distances between them. Undefined if a fault prevents that. */
export async function readGeography(reading: Reading, rows: Rows): Promise<Geography | undefined> {
  const { outline, findings } = reading;
  const all: Located[] = [...rows.depots, ...rows.sites, ...rows.suppliers];
  const hasLatLon = all.some(({ row }) => row.lat !== undefined || row.lon !== undefined);
  const method = outline.distances ?? (hasLatLon ? "haversine" : "euclidean");
  const computed = method === "haversine" || method === "euclidean";
  const geographic = computed ? method === "haversine" : hasLatLon;
  if (computed) placeDepot(reading, rows, geographic);
  const locations = numberPlaces(reading, rows, geographic);
  if (computed) requirePoints(reading, all, locations, geographic);
  else if (outline.detour !== undefined || outline.rounding !== undefined) {
    findings.faults.push(
      `${reading.source.placeOf(["distances"])}: a matrix is used as it stands. Remove detour and rounding.`,
    );
  }
  if (rows.sites.length === 0) return undefined;
  const places = [...locations.values()];
  const roads = new RoadReader(reading, places, geographic);
  const distances = computed
    ? measured(reading, places, geographic)
    : await roads.distances(needsTime(outline, rows), hasSpeed(outline, rows));
  const durations = await roads.durations(distances);
  return distances && { locations, geographic, distances, durations };
}

function pointOf({ x, y, lat, lon }: Located["row"], geographic: boolean): Point | undefined {
  const [across, up] = geographic ? [lon, lat] : [x, y];
  return across === undefined || up === undefined ? undefined : { x: across, y: up };
}

function placeDepot({ outline, findings }: Reading, { depots, sites }: Rows, geographic: boolean): void {
  const points = sites.flatMap(({ row }) => pointOf(row, geographic) ?? []);
  const { row } = depots[0];
  if (outline.depot !== undefined || outline.depots !== undefined || pointOf(row, geographic) || points.length === 0)
    return;
  const { x, y } = centreOf(points, geographic);
  Object.assign(row, geographic ? { lon: x, lat: y } : { x, y });
  findings.notes.push("No depot is given, so it stands at the centre of the sites. Give depot to move it.");
}

/** Rows of one table share an id, and so a place, only if they differ in product. */
function numberPlaces({ outline, findings }: Reading, rows: Rows, geographic: boolean): Map<string, Location> {
  const locations = new Map<string, Location>();
  const firsts = new Map<string, { table: string; place: string; products: Set<string> }>();
  for (const table of ["depots", "sites", "suppliers"] as const) {
    for (const { row, place, faulty } of rows[table] as Located[]) {
      if (row.id === undefined) {
        if (!faulty) findings.faults.push(`${place}: id is missing. Give every row one.`);
        continue;
      }
      const id = String(row.id);
      const product = String(row.product ?? outline.site_defaults?.product ?? "");
      const point = pointOf(row, geographic);
      const first = firsts.get(id);
      const known = locations.get(id);
      if (!first || !known) {
        firsts.set(id, { table, place, products: new Set([product]) });
        locations.set(id, { id, place: locations.size, point });
      } else if (first.table !== table || first.products.has(product)) {
        const other =
          first.table === "depots" && table !== "depots"
            ? "is also the id of a depot"
            : `is a duplicate: see ${first.place}`;
        findings.faults.push(`${place}: id "${id}" ${other}. Give each its own id.`);
      } else if (point && known.point && (point.x !== known.point.x || point.y !== known.point.y)) {
        findings.faults.push(
          `${place}: id "${id}" stands elsewhere than in ${first.place}. Give its rows one position.`,
        );
      } else {
        first.products.add(product);
        known.point ??= point;
      }
    }
  }
  return locations;
}

function requirePoints(
  { source, findings }: Reading,
  all: Located[],
  locations: Map<string, Location>,
  geographic: boolean,
): void {
  const lacking = all.filter(
    ({ row, faulty }) => !faulty && row.id !== undefined && !locations.get(String(row.id))?.point,
  );
  const fields = geographic ? "lat and lon" : "x and y";
  if (all.length > 1 && [...locations.values()].every(({ point }) => !point) && lacking.length > 0) {
    const remedy =
      "Give every place x and y (euclidean) or lat and lon (haversine), or name a matrix file as distances.";
    findings.faults.push(`${source.placeOf(["distances"])}: no place has ${fields}. ${remedy}`);
  } else if (all.length > 1) {
    for (const { row, place } of lacking) findings.faults.push(`${place}: "${row.id}" lacks ${fields}. Give both.`);
  }
}

function measured(
  { outline, source, findings }: Reading,
  places: Location[],
  geographic: boolean,
): Distances | undefined {
  const points = places.flatMap(({ point }) => point ?? []);
  if (points.length < places.length) return undefined;
  if (!geographic) return euclideanDistances(points, outline.rounding, outline.detour);
  if ((outline.rounding ?? "none") !== "none") {
    findings.faults.push(`${source.placeOf(["rounding"])}: only euclidean distances are rounded. Remove rounding.`);
  }
  const distances = haversineDistances(points, outline.detour);
  return points.length <= MOST_TABULATED ? tabulated(distances) : distances;
}
