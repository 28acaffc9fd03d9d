import { brief } from "../../model/amounts.ts";
import { between, type Distances, haversineDistances, matrixDistances, type Point } from "../../model/distances.ts";
import type { Location } from "../../model/scenario.ts";
import type { Reading } from "../findings.ts";
import { readRoads } from "./read.ts";
import type { Measure, RoadTable } from "./table.ts";

/** A scenario's tables of distances and durations. Their rows go into the outline, so that the resolved scenario needs no file. */
export class RoadReader {
  /** By name, since one file may hold both measures. */
  private readonly files = new Map<string, RoadTable | undefined>();

  constructor(
    private readonly reading: Reading,
    private readonly places: Location[],
    private readonly geographic: boolean,
  ) {}

  /** The file's own travel times serve a scenario that `needsTime` and gives no other. */
  async distances(needsTime: boolean, hasSpeed: boolean): Promise<Distances | undefined> {
    const { outline, findings } = this.reading;
    const named = outline.distances;
    const distances = await this.read("distances");
    if (typeof named === "string" && outline.durations === undefined && this.files.get(named)?.hasBoth) {
      if (needsTime && !hasSpeed) outline.durations = named;
      else {
        const instead = hasSpeed ? "fleet.speed is used" : "vehicles take no time";
        findings.notes.push(`${named} also has travel times, but ${instead}. To use them, give "durations: ${named}".`);
      }
    }
    if (distances) this.noteMissing(distances);
    const ratio = distances && this.overGreatCircles(distances);
    if (ratio && (ratio < 0.95 || ratio > 10)) {
      findings.notes.push(
        `The distances are about ${brief(Number(ratio.toPrecision(2)))} times the kilometres between the positions. Give cost_per_distance, speed and range in their unit.`,
      );
    }
    return distances;
  }

  async durations(distances: Distances | undefined): Promise<Distances | undefined> {
    const { outline, findings } = this.reading;
    const durations = outline.durations === undefined ? undefined : await this.read("durations");
    if (!durations || !distances) return durations;
    const pace = this.overGreatCircles(durations);
    if (pace && pace > 1 / 3) {
      findings.notes.push(
        `Read as hours, the durations make vehicles slower than 3 km/h. If they are minutes or seconds, say so in the table's first cell.`,
      );
    }
    return durations;
  }

  private noteMissing(table: Distances): void {
    if (table.kind !== "matrix") return;
    const count = table.values.reduce((total, value) => total + Number(value === Infinity), 0);
    if (count === 0) return;
    const first = table.values.indexOf(Infinity);
    const [from, to] = [Math.floor(first / table.size), first % table.size].map((place) => this.places[place].id);
    const others = count > 1 ? `, nor for ${count - 1} more of the ${table.size * (table.size - 1)} legs` : "";
    this.reading.findings.notes.push(`There is no road from "${from}" to "${to}"${others}. Routes keep off those.`);
  }

  /** The median, over the ways from the first place, of a table's value for a kilometre of great circle. */
  private overGreatCircles(table: Distances): number | undefined {
    const located = this.places.filter(({ point }) => point);
    if (!this.geographic) return undefined;
    const globe = haversineDistances(located.map(({ point }) => point as Point));
    const ratios = located
      .flatMap(({ place }, k) =>
        between(globe, 0, k) > 0.5 ? between(table, located[0].place, place) / between(globe, 0, k) : [],
      )
      .filter(Number.isFinite);
    return ratios.sort((a, b) => a - b)[ratios.length >> 1];
  }

  private async fromFile(named: string, measure: Measure): Promise<Float64Array[] | undefined> {
    const { outline, source, findings } = this.reading;
    if (!this.files.has(named))
      this.files.set(named, await findings.attempt(() => readRoads(source.open(named), this.places, outline.tables)));
    const table = this.files.get(named);
    const rows = await findings.attempt(async () => table?.read(measure));
    for (const note of table?.notes ?? []) if (!findings.notes.includes(note)) findings.notes.push(note);
    return rows;
  }

  private async read(measure: Measure): Promise<Distances | undefined> {
    const { outline, source, findings } = this.reading;
    const given = outline[measure] as string | (number | null)[][];
    const rows =
      typeof given === "string"
        ? await this.fromFile(given, measure)
        : given.map((row) => row.map((value) => value ?? Infinity));
    if (!rows) return undefined;
    const faults = this.faultsOf(measure, rows);
    for (const fault of faults)
      findings.faults.push(`${typeof given === "string" ? given : source.placeOf([measure])}: ${fault}`);
    if (faults.length > 0) return undefined;
    // JSON has no infinity.
    outline[measure] = rows.map((row) => Array.from(row, (value) => (value < Infinity ? value : null)));
    return matrixDistances(rows);
  }

  private faultsOf(measure: Measure, rows: (number[] | Float64Array)[]): string[] {
    const { places } = this;
    const count = places.length;
    const faults =
      rows.length === count
        ? []
        : [`${measure} has ${rows.length} rows. Give ${count}: the depots, the sites, then any suppliers.`];
    rows.forEach((row, k) => {
      if (row.length !== count) faults.push(`row ${k + 1} of ${measure} has ${row.length} values. Give ${count}.`);
      else if (k < count && row[k] !== 0)
        faults.push(`${measure} from "${places[k].id}" to itself is ${row[k]}. Make it 0.`);
    });
    return faults;
  }
}
