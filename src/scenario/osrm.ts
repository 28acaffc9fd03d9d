import { InputError, messageOf } from "../model/errors.ts";
import type { InputFile } from "./files.ts";
import { readText } from "./table/text.ts";

export interface OsrmTable {
  /** Kilometres; row = from. */
  distances?: Float64Array[];
  /** Hours. */
  durations?: Float64Array[];
  /** Where OSRM put each point on the road network. */
  sources?: { lat: number; lon: number }[];
}

type Response = Record<string, unknown>;

/** OSRM answers in metres and seconds. */
const PER_UNIT = { distances: 1000, durations: 3600 };

function parse(path: string, text: string): Response {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new InputError(`${path}: this is not JSON (${messageOf(error)}). Save OSRM's response unchanged.`);
  }
}

function convert(response: Response, key: keyof typeof PER_UNIT, count: number, faults: string[]): Float64Array[] {
  const rows = response[key];
  const remedy = `Ask OSRM for all ${count} places, the depots first and then the sites in their order.`;
  if (!Array.isArray(rows) || rows.length !== count) {
    faults.push(`"${key}" has ${Array.isArray(rows) ? rows.length : "no"} rows, not ${count}. ${remedy}`);
    return [];
  }
  const ragged = rows.findIndex((row) => !Array.isArray(row) || row.length !== count);
  if (ragged >= 0) {
    faults.push(`row ${ragged + 1} of "${key}" has ${rows[ragged]?.length ?? "no"} values, not ${count}. ${remedy}`);
    return [];
  }
  return rows.map((row: unknown[], from) =>
    Float64Array.from(row, (value, to) => {
      if (typeof value === "number" && value >= 0 && value < Infinity) return value / PER_UNIT[key];
      const problem =
        value === null
          ? "null: OSRM found no route. Check both positions, or ask with fallback_speed"
          : "not a number of 0 or more. Save OSRM's response unchanged";
      faults.push(`"${key}" from place ${from + 1} to place ${to + 1} is ${problem}.`);
      return Number.NaN;
    }),
  );
}

function positions(waypoints: unknown): OsrmTable["sources"] {
  if (!Array.isArray(waypoints)) return undefined;
  const places = waypoints.map((waypoint) => ({ lat: waypoint?.location?.[1], lon: waypoint?.location?.[0] }));
  return places.every(({ lat, lon }) => Number.isFinite(lat) && Number.isFinite(lon)) ? places : undefined;
}

/** Reads a saved response of OSRM's table service between `count` places. */
export async function readOsrmTable(file: InputFile, count: number): Promise<OsrmTable> {
  const { path } = file;
  const response = parse(path, await readText(file));
  if (typeof response.code === "string" && response.code !== "Ok") {
    const reason = typeof response.message === "string" ? ` (${response.message})` : "";
    throw new InputError(`${path}: OSRM answered "${response.code}"${reason}. Mend the request and save it again.`);
  }
  const faults: string[] = [];
  const table: OsrmTable = { sources: positions(response.sources) };
  for (const key of ["distances", "durations"] as const) {
    if (response[key] !== undefined) table[key] = convert(response, key, count, faults);
  }
  if (!table.distances && !table.durations) {
    faults.push(
      'there are no "distances" or "durations". Ask OSRM\'s table service with annotations=distance,duration.',
    );
  }
  const destinations = positions(response.destinations);
  if (
    faults.length === 0 &&
    table.sources &&
    destinations &&
    JSON.stringify(table.sources) !== JSON.stringify(destinations)
  ) {
    faults.push('"sources" and "destinations" differ. Ask OSRM without those two options.');
  }
  if (faults.length > 0) throw new InputError(faults.map((fault) => `${path}: ${fault}`));
  return table;
}
