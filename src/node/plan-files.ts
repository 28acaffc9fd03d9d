import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { brief } from "../model/amounts.ts";
import type { Sheet } from "../model/table.ts";
import { toCsv } from "../scenario/table/csv.ts";
import type { Plan, PlanBreak, PlanRoute } from "../study/plan/format.ts";
import { clock } from "../study/plan/when.ts";
import { claimFolder, writeAtomically } from "./folder.ts";

type Fields = Record<string, string | number | undefined>;

function rounded(value: number | undefined): number | undefined {
  return value === undefined ? undefined : Number(brief(value));
}

function clockIf(hour: number | undefined): string | undefined {
  return hour === undefined ? undefined : clock(hour);
}

/** Leaves out the columns that no row fills. Without rows, the columns are `least`. */
function sheetOf(rows: Fields[], least: string[] = []): Sheet {
  const filled = Object.keys(rows[0] ?? {}).filter((column) => rows.some((row) => row[column] !== undefined));
  const columns = rows.length > 0 ? filled : least;
  return { columns, rows: rows.map((row) => columns.map((column) => row[column] ?? "")) };
}

/** A row a stop, in the order driven. Each row repeats its trip's figures, so that the sheet can be filtered. */
function stopRows(routes: PlanRoute[]): Fields[] {
  const collects = routes.some(({ stops }) => stops.some(({ pickedUp }) => pickedUp > 0));
  const during = (breaks: PlanBreak[], k: number): string | undefined =>
    breaks
      .filter(({ before }) => before === k)
      .map(({ start, end }) => `${clock(start)}-${clock(end)}`)
      .join(" ") || undefined;
  return routes.flatMap(
    ({ vehicle, trip, type, depot, endsAt, load, departure, back, stops, breaks = [], compartments }) =>
      stops.map(({ site, name, product, delivered, pickedUp, arrival, x, y, lat, lon }, k) => ({
        ...{ vehicle, trip, stop: k + 1, site, name, product },
        delivered: rounded(delivered),
        picked_up: collects ? rounded(pickedUp) : undefined,
        arrival: clockIf(arrival),
        ...{
          x,
          y,
          lat,
          lon,
          depot: depot.site,
          load: rounded(load),
          departure: clockIf(departure),
          back: clockIf(back),
        },
        vehicle_type: type,
        compartments: compartments
          ?.flatMap((held) => (held.site === site && held.product === product ? held.compartment : []))
          .join(" "),
        break_before: during(breaks, k),
        break_after: k === stops.length - 1 ? during(breaks, k + 1) : undefined,
        ends_at: typeof endsAt === "object" ? endsAt.site : endsAt,
      })),
  );
}

/** RFC 7946, section 3.1.9: a leg that crosses 180° is cut there, or a map would draw it round the globe. */
export function cutAtAntimeridian(path: number[][]): number[][][] {
  const parts = [[path[0]]];
  for (let k = 1; k < path.length; k++) {
    const [[fromLon, fromLat], [lon, lat]] = [path[k - 1], path[k]];
    if (Math.abs(lon - fromLon) > 180) {
      const edge = 180 * Math.sign(fromLon);
      const crossing = fromLat + ((lat - fromLat) * (edge - fromLon)) / (lon + 2 * edge - fromLon || 1);
      parts[parts.length - 1].push([edge, crossing]);
      parts.push([[-edge, crossing]]);
    }
    parts[parts.length - 1].push(path[k]);
  }
  return parts;
}

/** RFC 7946: a line a trip, straight from stop to stop, and a point for each stop and depot. */
function geoJson({ routes, inbound }: Plan): object | undefined {
  const all = [...routes, ...inbound];
  const paths = all.map(({ depot, stops, endsAt = depot }) =>
    [depot, ...stops, ...(endsAt === "open" ? [] : [endsAt])].map(({ lon, lat }) => [lon, lat]),
  );
  if (all.length === 0 || paths.flat(2).includes(undefined)) return undefined;
  const feature = (type: string, coordinates: unknown, properties: Fields): object => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  const line = (parts: number[][][], properties: Fields): object =>
    parts.length === 1 ? feature("LineString", parts[0], properties) : feature("MultiLineString", parts, properties);
  const lines = all.map(({ vehicle, trip, type, depot, load, distance }, k) =>
    line(cutAtAntimeridian(paths[k] as number[][]), {
      ...{ kind: k < routes.length ? "trip" : "inbound trip", vehicle, trip, depot: depot.site },
      ...{ load: rounded(load), distance: rounded(distance), vehicle_type: type },
    }),
  );
  const stops = stopRows(all).map(({ lon, lat, ...rest }) => feature("Point", [lon, lat], { kind: "stop", ...rest }));
  const depots = [...new Map(all.map(({ depot }) => [depot.site, depot])).values()].map(({ lon, lat, site }) =>
    feature("Point", [lon, lat], { kind: "depot", site }),
  );
  return { type: "FeatureCollection", features: [...lines, ...stops, ...depots] };
}

/** The tables of a plan, by the names of their files. */
export function planSheets(plan: Plan): Record<string, Sheet> {
  const quantities = (list: (Plan["waiting"][number] & { days?: number })[]): Sheet =>
    sheetOf(list.map(({ site, product, quantity, days }) => ({ site, product, quantity: rounded(quantity), days })));
  const risks = plan.risks.map(
    ({ site, name, product, stock, delivered, days, chance, expectedShort, cover, expectedWaste }) => ({
      ...{ site, name, product, stock: rounded(stock), delivered: rounded(delivered), days },
      ...{ chance: rounded(chance), expected_short: rounded(expectedShort), cover: rounded(cover) },
      expected_waste: rounded(expectedWaste),
    }),
  );
  const depots = plan.depots?.map(({ depot, product, ...units }) => ({
    depot,
    product,
    ...Object.fromEntries(Object.entries(units).map(([name, value]) => [name, rounded(value)])),
  }));
  const loading = plan.routes.flatMap(({ vehicle, trip, compartments = [] }) =>
    compartments.map(({ compartment, size, product, site, quantity }) => ({
      vehicle,
      trip,
      compartment,
      size,
      product,
      site,
      quantity: rounded(quantity),
    })),
  );
  return {
    "routes.csv": sheetOf(stopRows(plan.routes), ["vehicle", "trip", "stop", "site", "delivered"]),
    ...(loading.length > 0 && { "compartments.csv": sheetOf(loading) }),
    ...(plan.inbound.length > 0 && { "inbound.csv": sheetOf(stopRows(plan.inbound)) }),
    ...(plan.orders.length > 0 && { "orders.csv": quantities(plan.orders) }),
    ...(plan.waiting.length > 0 && { "waiting.csv": quantities(plan.waiting) }),
    ...(depots && { "depots.csv": sheetOf(depots) }),
    ...(risks.length > 0 && { "risks.csv": sheetOf(risks) }),
  };
}

function filesOf(plan: Plan): Record<string, string> {
  const map = geoJson(plan);
  const [routes, ...others] = Object.entries(planSheets(plan)).map(([name, sheet]) => [name, toCsv(sheet)]);
  return {
    "plan.json": `${JSON.stringify(plan, undefined, 2)}\n`,
    ...Object.fromEntries([routes, ...(map ? [["routes.geojson", `${JSON.stringify(map)}\n`]] : []), ...others]),
  };
}

/** The files that an earlier plan wrote into the folder. */
function earlierFiles(folder: string): string[] {
  try {
    const plan = JSON.parse(readFileSync(join(folder, "plan.json"), "utf8"));
    return plan.format === "milkrun-plan" ? Object.keys(filesOf(plan)) : [];
  } catch {
    return [];
  }
}

/** Refuses a folder that holds anything but an earlier plan, unless forced. */
export function claimPlanFolder(folder: string, force = false): void {
  const ours = earlierFiles(folder);
  claimFolder(folder, force, (name) => ours.includes(name));
}

/** Writes the driver's sheet and the rest of a plan, in place of any earlier plan. Gives the names of the files. */
export function writePlan(folder: string, plan: Plan, { force = false } = {}): string[] {
  claimPlanFolder(folder, force);
  const files = filesOf(plan);
  // Left in place, yesterday's map or orders would pass for today's.
  for (const name of earlierFiles(folder)) if (!(name in files)) rmSync(join(folder, name), { force: true });
  for (const [name, content] of Object.entries(files)) writeAtomically(join(folder, name), content);
  return Object.keys(files);
}
