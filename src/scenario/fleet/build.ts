import { brief } from "../../model/amounts.ts";
import { HOURS_A_DAY } from "../../model/calendar.ts";
import type { Distances } from "../../model/distances.ts";
import { suggest } from "../../model/errors.ts";
import { type Fleet, makeFleet, unitsHeld, type VehicleType } from "../../model/fleet.ts";
import type { Hours, Item, Location } from "../../model/scenario.ts";
import type { Placed, Reading } from "../findings.ts";
import type { Rows } from "../rows.ts";
import type { SiteRow } from "../schema.ts";
import { givenAmong, hasSpeed, TIMED_KEYS, UNTIMED } from "../timed.ts";
import type { ProductRow, TypeRow } from "./keys.ts";
import { dimensionsOf } from "./rows.ts";
import { type Known, typeFaults, typeRowsOf, vehicleTypeOf } from "./types.ts";
import { dailyWindows, type Horizon, unrolled } from "./windows.ts";

type Access = Pick<Item, "size" | "types">;
type Times = Pick<Item, "earliest" | "latest" | "windows" | "servicePerUnit" | "release">;

/** The vehicles and their hours, and what each site's row asks of them. */
export class FleetBuilder {
  readonly fleet: Fleet;
  /** Undefined where vehicles take no time. */
  readonly hours: Hours | undefined;
  private readonly typeRows: Placed<TypeRow>[];
  private readonly types: VehicleType[];
  private readonly known: Known;
  private readonly productRows = new Map<string, Placed<ProductRow>>();
  private readonly horizon: Horizon;

  constructor(
    private readonly reading: Reading,
    private readonly rows: Rows,
    products: string[],
    locations: Map<string, Location> | undefined,
  ) {
    const { fleet: keys = {}, durations } = reading.outline;
    this.typeRows = typeRowsOf(reading, rows);
    const dimensions = dimensionsOf(this.typeRows.map(({ row }) => row));
    const listed = rows.products.map(({ row }) => String(row.name));
    this.known = {
      dimensions,
      products: [...products, ...listed],
      depots: rows.depots.map(({ row }) => String(row.id)),
      locations,
    };
    const isTimed = hasSpeed(reading.outline, rows) || durations !== undefined;
    this.checkTypes(isTimed);
    this.checkProducts(products);
    const types = this.typeRows.map(({ row }) => vehicleTypeOf(row, this.known));
    const { hours, horizon } = this.workingHours(types);
    [this.hours, this.horizon, this.types] = [isTimed ? hours : undefined, horizon, types];
    // A single type is the fleet itself, which every router takes. Its depot goes to the items.
    const { depot: _, ...only } = types[0];
    this.fleet = {
      ...(types.length === 1 ? only : makeFleet({ types, speed: keys.speed })),
      ...(dimensions.length > 0 && { dimensions }),
      ...(keys.deliveries_first && rows.sites.some(({ row }) => row.return_mean) && { backhauls: "last" as const }),
    };
  }

  private fault(place: string, what: string): undefined {
    this.reading.findings.faults.push(`${place}: ${what}`);
  }

  private checkTypes(isTimed: boolean): void {
    const { typeRows, rows } = this;
    const { fleet = {}, durations } = this.reading.outline;
    typeRows.forEach(({ row, place, faulty }, k) => {
      if (faulty) return;
      for (const fault of typeFaults(row, this.known)) this.fault(place, fault);
      if (!isTimed) for (const key of givenAmong(TIMED_KEYS.fleet, row)) this.fault(place, `${key} ${UNTIMED}`);
      if (rows.types.length === 0) return;
      if (row.name === undefined) this.fault(place, "name is missing. Give every type one.");
      else if (typeRows.findIndex((other) => String(other.row.name) === String(row.name)) < k)
        this.fault(place, `the name "${row.name}" is a duplicate. Give each type its own.`);
      if (isTimed && durations === undefined && row.speed === undefined)
        this.fault(place, "speed is missing, though another type has one. Give it here, or as fleet.speed.");
      if (durations !== undefined && row.speed !== undefined && fleet.speed === undefined)
        this.fault(
          place,
          "its speed scales the durations, which hold for fleet.speed. Give fleet.speed too, or remove this one.",
        );
    });
    if (typeRows.every(({ row }) => row.vehicles === 0))
      this.fault(typeRows[0].place, "every type has 0 vehicles. Give one of them some.");
  }

  private checkProducts(taken: string[]): void {
    const { products } = this.rows;
    for (const placed of products) {
      const { row, place, faulty } = placed;
      // Sites that name no product take the only one that is listed.
      const name = products.length === 1 && taken.join() === "" ? "" : String(row.name);
      if (row.name === undefined && !faulty) this.fault(place, "name is missing. Give every product one.");
      else if (this.productRows.has(name)) this.fault(place, `the product "${name}" is listed twice. Keep one.`);
      this.productRows.set(name, placed);
    }
  }

  /** Also gives each type its own hours, where they differ from the whole fleet's. */
  private workingHours(types: VehicleType[]): { hours: Hours; horizon: Horizon } {
    const { opening_hours: [opens, closes] = [0, HOURS_A_DAY] } = this.reading.outline;
    let lastClose = HOURS_A_DAY;
    for (const { row } of this.rows.sites) {
      const windows = dailyWindows(row);
      if (typeof windows !== "string") for (const [, until] of windows) lastClose = Math.max(lastClose, until);
    }
    // Without a stated end, vehicles stay out for the windows of the night, but no longer than a day.
    const staysOut = ({ end }: TypeRow): boolean => end === undefined && lastClose > HOURS_A_DAY;
    const spans = this.typeRows.map(({ row }) => {
      const { start = opens, end = staysOut(row) ? 2 * HOURS_A_DAY : HOURS_A_DAY } = row;
      const until = end <= start ? end + HOURS_A_DAY : end;
      return { start, end: until, lastVisit: staysOut(row) ? lastClose : until };
    });
    const start = Math.min(...spans.map((span) => span.start));
    const end = Math.max(...spans.map((span) => span.end));
    types.forEach((type, k) => {
      if (spans[k].start > start) type.earliest = spans[k].start;
      if (spans[k].end < end) type.latest = spans[k].end;
      if (staysOut(this.typeRows[k].row)) type.shift = Math.min(type.shift, HOURS_A_DAY);
    });
    const lastVisit = Math.max(...spans.map((span) => span.lastVisit));
    return { hours: { opens, closes, start, end }, horizon: { start, end: lastVisit, isImplied: lastVisit < end } };
  }

  /** A table of durations holds for `fleet.speed`. With several types the engine scales it; a single type's is scaled here. */
  scaled(durations: Distances | undefined): Distances | undefined {
    const factor = (this.reading.outline.fleet?.speed ?? this.fleet.speed) / this.fleet.speed;
    return durations?.kind === "matrix" && factor !== 1
      ? { ...durations, values: durations.values.map((hours) => hours * factor) }
      : durations;
  }

  /** When a site may be visited, and for how long. */
  timesOf({ row, place }: Placed<SiteRow>): Times {
    const { horizon, hours } = this;
    const daily = dailyWindows(row);
    const isPlain =
      horizon.end <= HOURS_A_DAY && row.windows === undefined && (row.earliest ?? 0) <= (row.latest ?? Infinity);
    const plain = { earliest: row.earliest ?? 0, latest: row.latest ?? Infinity };
    const shut = `no window is open while vehicles work, from ${brief(horizon.start)} to ${brief(horizon.end)}. Widen one. For night work, give a fleet.end before fleet.start.`;
    const windows =
      typeof daily === "string"
        ? this.fault(place, daily)
        : isPlain
          ? plain
          : (unrolled(daily, horizon) ?? this.fault(place, shut));
    const given = row.release ?? this.productRows.get(String(row.product ?? ""))?.row.release;
    // Of today's and tomorrow's, the one nearer the start: in a night shift, the small hours are tomorrow's.
    const release =
      given && horizon.start - given > HOURS_A_DAY / 2 && given + HOURS_A_DAY < horizon.end
        ? given + HOURS_A_DAY
        : given;
    if (release && !hours && !row.release) this.fault(place, `its product's release ${UNTIMED}`);
    return {
      ...(windows ?? plain),
      ...(row.service_per_unit ? { servicePerUnit: row.service_per_unit } : {}),
      ...(release && release > horizon.start ? { release } : {}),
    };
  }

  /** Names may hold spaces, so an entry is split at them only if it is no type's name. */
  private admitted({ row, place }: Placed<SiteRow>): string[] | undefined {
    const names = this.types.flatMap(({ name }) => name ?? []);
    const given = row.vehicle_types
      ?.map(String)
      .flatMap((entry) => (names.includes(entry) ? entry : entry.split(/\s+/)));
    const unknown = given?.filter((name) => !names.includes(name)) ?? [];
    for (const name of unknown)
      this.fault(
        place,
        `there is no vehicle type "${name}". ${names.length > 0 ? suggest(name, names) : "List the types under fleet.types."}`,
      );
    return unknown.length > 0 ? undefined : given;
  }

  /** A product needs a size only in the dimensions that limit the types which may bring it. */
  private checkSize({ row, place }: Placed<SiteRow>, able: number[]): void {
    const product = this.productRows.get(String(row.product ?? ""));
    const missing = this.known.dimensions.filter(
      (name, d) =>
        product?.row[name] === undefined && able.some((k) => (this.types[k].capacities?.[d] ?? Infinity) < Infinity),
    );
    if (missing.length === 0 || product?.faulty) return;
    const example = `{ name: ${row.product ?? "goods"}, ${missing.map((name) => `${name}: …`).join(", ")} }`;
    if (product)
      this.fault(
        product.place,
        `"${product.row.name}" has no ${missing.join(" or ")}, which a vehicle's capacity limits. Give what one unit takes up, or 0.`,
      );
    else this.fault(place, `nothing says what a unit of its product takes up. Add ${example} to products.`);
  }

  private sizeOf({ row }: Placed<SiteRow>): number[] | undefined {
    const sizes = this.productRows.get(String(row.product ?? ""))?.row;
    return sizes && this.known.dimensions.length > 0
      ? this.known.dimensions.map((name) => Number(sizes[name] ?? 0))
      : undefined;
  }

  /** The types that may serve a site from these depots, and those of the depots that have one. */
  accessOf(placed: Placed<SiteRow>, depots: number[], isCounted: boolean): { access: Access; depots: number[] } {
    const { row, place } = placed;
    const { types, typeRows } = this;
    const admitted = this.admitted(placed);
    const size = this.sizeOf(placed);
    const product = String(row.product ?? this.productRows.get("")?.row.name ?? "");
    const reasons = types.map((type, k) => {
      const held = unitsHeld(type, { size });
      if (admitted && !admitted.includes(type.name ?? "")) return "is not among the site's vehicle_types";
      if (type.vehicles === 0) return "has 0 vehicles";
      if (typeRows[k].row.products?.map(String).includes(product) === false)
        return `does not have "${product}" among its products`;
      if (held === 0 || (size && isCounted && held < 1)) return `has no room for one unit of "${product}"`;
      if (type.compartments && row.return_mean) return "has compartments, which take no returns";
      return (
        type.depot !== undefined &&
        depots.length > 0 &&
        !depots.includes(type.depot) &&
        "is based at a depot that may not serve it"
      );
    });
    const able = [...types.keys()].filter((k) => !reasons[k]);
    this.checkSize(placed, able);
    if (able.length === 0 && !typeRows.some(({ faulty }) => faulty)) {
      const why = types.map(({ name }, k) => `${name ?? "the fleet"} ${reasons[k]}`).join("; ");
      this.fault(place, `no vehicle may serve site ${row.id}: ${why}. Change one of these, or add a type.`);
    }
    return {
      access: { ...(size && { size }), ...(able.length < types.length && { types: able }) },
      depots: depots.filter((depot) => able.some((k) => (types[k].depot ?? depot) === depot)),
    };
  }
}
