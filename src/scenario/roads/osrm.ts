// A saved response of OSRM's table service, as docs/http.md of Project-OSRM/osrm-backend describes it.

import { InputError, messageOf } from "../../model/errors.ts";
import type { Location } from "../../model/scenario.ts";
import type { InputFile } from "../files.ts";
import { readText } from "../table/text.ts";
import type { Measure, RoadTable } from "./table.ts";
import { measureOf } from "./units.ts";
import { matchWaypoints, type Waypoint } from "./waypoints.ts";

type Response = Record<string, unknown>;

/** OSRM answers in metres and seconds. */
const PER_UNIT = { distances: 1000, durations: 3600 };
/** 50 metres or 10 seconds, as between two points on one piece of road. There OSRM may also give a little under 0. */
const NEGLIGIBLE = { distances: 0.05, durations: 10 / 3600 };
const MEASURES = ["distances", "durations"] as const;
const UNCHANGED = "Save OSRM's response unchanged.";

function parse(path: string, text: string): Response {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new InputError(`${path}: this is not JSON (${messageOf(error)}). ${UNCHANGED}`);
  }
}

/** Undefined if the request had skip_waypoints. */
function waypointsOf(given: unknown): Waypoint[] | undefined {
  if (!Array.isArray(given)) return undefined;
  const waypoints = given.map((point) => {
    const snapped = point?.distance ?? point?.snapped_distance;
    return {
      x: point?.location?.[0],
      y: point?.location?.[1],
      snapped: Number.isFinite(snapped) ? snapped : undefined,
    };
  });
  return waypoints.every(({ x, y }) => Number.isFinite(x) && Number.isFinite(y)) ? waypoints : undefined;
}

class OsrmTable implements RoadTable {
  readonly notes: string[] = [];
  readonly hasBoth: boolean;
  private readonly measures: Measure[];
  private readonly perUnit = { ...PER_UNIT };
  /** The column of each row's point, or -1. */
  private readonly columns: number[];
  /** The row of each place. */
  private readonly rows: number[];

  constructor(
    private readonly path: string,
    private readonly response: Response,
    private readonly places: Location[],
  ) {
    const { code, message, metadata } = response;
    if (typeof code === "string" && code !== "Ok")
      this.refuse(
        `OSRM answered "${code}"${typeof message === "string" ? ` (${message})` : ""}. Mend the request and save it again.`,
      );
    this.measures = MEASURES.filter((measure) => response[measure] !== undefined);
    this.hasBoth = this.measures.length === 2;
    if (this.measures.length === 0)
      this.refuse(
        'there are no "distances" or "durations". Ask OSRM\'s table service with annotations=distance,duration.',
      );
    // openrouteservice answers in the same form, in the unit that the request names.
    const { unit } = measureOf(String(Object(metadata).query?.units));
    if (unit?.measure === "distances") this.perUnit.distances = 1 / unit.size;
    const sources = waypointsOf(response.sources);
    const destinations = waypointsOf(response.destinations) ?? sources;
    for (const measure of this.measures)
      this.checkShape(measure, sources?.length ?? places.length, destinations?.length ?? places.length);
    this.columns =
      sources && destinations ? sources.map((source, k) => sameAmong(destinations, source, k)) : [...places.keys()];
    this.rows = this.matched(sources);
    const lacking = places.filter((_, k) => this.columns[this.rows[k]] < 0);
    if (lacking.length > 0)
      this.refuse(
        `"${lacking[0].id}" is among the sources but not the destinations. Ask OSRM without those two options.`,
      );
    this.noteEstimates();
  }

  read(measure: Measure): Float64Array[] {
    const { places, rows } = this;
    if (!this.measures.includes(measure))
      this.refuse(`there are no "${measure}". Ask OSRM with annotations=distance,duration.`);
    return rows.map((row, from) =>
      Float64Array.from(rows, (other, to) => {
        const value = row === other ? 0 : this.entry(measure, row, other);
        if (value >= -NEGLIGIBLE[measure]) return Math.max(0, value);
        return this.refuse(
          `"${measure}" from "${places[from].id}" to "${places[to].id}" is not a number of 0 or more. ${UNCHANGED}`,
        );
      }),
    );
  }

  private refuse(...faults: string[]): never {
    throw new InputError(faults.map((fault) => `${this.path}: ${fault}`));
  }

  /** Between the points of two rows. OSRM writes null where it finds no route. */
  private entry(measure: Measure, from: number, to: number): number {
    const value = (this.response[measure] as unknown[][])[from][this.columns[to]];
    return value === null ? Infinity : typeof value === "number" ? value / this.perUnit[measure] : Number.NaN;
  }

  private checkShape(measure: Measure, height: number, width: number): void {
    const rows = this.response[measure];
    const remedy = this.response.sources
      ? UNCHANGED
      : "Ask OSRM without skip_waypoints, so that places can be found by position.";
    if (!Array.isArray(rows) || rows.length !== height)
      this.refuse(`"${measure}" has ${Array.isArray(rows) ? rows.length : "no"} rows, not ${height}. ${remedy}`);
    const ragged = rows.findIndex((row) => !Array.isArray(row) || row.length !== width);
    if (ragged >= 0)
      this.refuse(
        `row ${ragged + 1} of "${measure}" has ${rows[ragged]?.length ?? "no"} values, not ${width}. ${remedy}`,
      );
  }

  private matched(sources: Waypoint[] | undefined): number[] {
    const { places, path } = this;
    const points = places.flatMap(({ point }) => point ?? []);
    const inDegrees = points.length > 0 && points.every(({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
    if (!sources || !inDegrees) {
      const lack = sources ? "the places have no lat and lon" : "the response has no positions";
      if (sources && sources.length !== places.length)
        this.refuse(
          `there are ${sources.length} points for ${places.length} places. Give each place lat and lon, or ask OSRM for the depots and then the sites, in their order.`,
        );
      this.notes.push(
        `${path}: ${lack}, so its order is taken on trust to be the depots, the sites, then any suppliers.`,
      );
      return [...places.keys()];
    }
    const isNear = (from: number, to: number): boolean =>
      this.measures.every((measure) => this.entry(measure, from, to) <= NEGLIGIBLE[measure]);
    const { indexes, faults, notes } = matchWaypoints(
      places,
      sources,
      (a, b) => a === b || (isNear(a, b) && isNear(b, a)),
    );
    if (faults.length > 0) this.refuse(...faults);
    this.notes.push(...notes.map((note) => `${path}: ${note}`));
    return indexes;
  }

  private noteEstimates(): void {
    const cells = this.response.fallback_speed_cells;
    const ids = this.places.map(({ id }) => id);
    const origins = new Map(this.rows.map((row, k) => [row, ids[k]]));
    const targets = new Map(this.rows.map((row, k) => [this.columns[row], ids[k]]));
    const used = Array.isArray(cells) ? cells.filter((cell) => origins.has(cell?.[0]) && targets.has(cell?.[1])) : [];
    if (used.length === 0) return;
    const first = `from "${origins.get(used[0][0])}" to "${targets.get(used[0][1])}"`;
    const others = used.length > 1 ? ` or for ${used.length - 1} more` : "";
    this.notes.push(
      `${this.path}: OSRM found no road ${first}${others}, and took the straight line. Ask without fallback_speed to keep vehicles off it.`,
    );
  }
}

/** The index of the same point, which is `usual` unless the request ordered its destinations otherwise. */
function sameAmong(waypoints: Waypoint[], { x, y }: Waypoint, usual: number): number {
  const isSame = (other?: Waypoint): boolean => other?.x === x && other.y === y;
  return isSame(waypoints[usual]) ? usual : waypoints.findIndex(isSame);
}

/** Reads a response that holds these places among its points, in any order. */
export async function readOsrmTable(file: InputFile, places: Location[]): Promise<RoadTable> {
  return new OsrmTable(file.path, parse(file.path, await readText(file)), places);
}
