import { isCounted } from "../demand/demand.ts";
import { fleetFeaturesOf } from "../engine/features.ts";
import { calendarFrom, HOURS_A_DAY, WEEKDAYS } from "../model/calendar.ts";
import { between } from "../model/distances.ts";
import { suggest } from "../model/errors.ts";
import { routingCost } from "../model/fleet.ts";
import type { CrossDocking, Hours, Item, Location, Scenario, Site } from "../model/scenario.ts";
import { FEATURES } from "../routing/router.ts";
import { demandOfRow, distributionOfRow, returnsOfRow } from "./demands.ts";
import type { Placed, Reading } from "./findings.ts";
import { FleetBuilder } from "./fleet/build.ts";
import { withReach } from "./fleet/reach.ts";
import type { Geography } from "./geography.ts";
import type { Rows } from "./rows.ts";
import type { Outline, SiteRow, SupplierRow } from "./schema.ts";
import { goodsOf } from "./supply/goods.ts";
import { givenAmong, TIMED_KEYS, UNTIMED } from "./timed.ts";

function productOf(row: SiteRow | SupplierRow): string {
  return String(row.product ?? "");
}

/** Puts checked rows together, and finds the faults that lie between fields. */
export class ScenarioBuilder {
  private readonly outline: Outline;
  private readonly vehicles: FleetBuilder;
  private readonly products: string[];

  constructor(
    private readonly reading: Reading,
    /** With the scenario's defaults filled in. */
    private readonly rows: Rows,
    private readonly geography: Geography | undefined,
  ) {
    this.outline = reading.outline;
    this.products = [...new Set([...rows.sites, ...rows.suppliers].map(({ row }) => productOf(row)))];
    this.vehicles = new FleetBuilder(reading, rows, this.products, geography?.locations);
  }

  /** Throws all faults found so far, but for those of sites out of reach. */
  build(): Scenario {
    const { outline, rows, products } = this;
    const { fleet, hours } = this.vehicles;
    this.checkHours();
    const sites = new Map<string, Site>();
    const items = rows.sites.flatMap((placed) => this.item(placed, sites) ?? []);
    const crossDocking = this.crossDocking(hours);
    this.reading.findings.throwIfAny();
    const { geographic, distances, durations } = this.geography as Geography;
    const traces = items.filter(({ demand }) => demand.distribution === "trace");
    const scenario: Scenario = {
      name: String(outline.name ?? this.reading.source.name),
      days:
        outline.days ??
        traces.reduce((least, { demand }) => Math.min(least, demand.values.length), traces.length ? Infinity : 365),
      warmup: outline.warmup ?? 0,
      seed: outline.seed ?? 1,
      calendar: calendarFrom(outline.start),
      shortage: outline.shortage ?? "lost",
      ...(outline.network_fill_rate ? { networkFillRate: outline.network_fill_rate } : {}),
      products,
      depots: rows.depots.map(({ row }) => ({ ...this.locate(row), vehicles: row.vehicles ?? Infinity })),
      sites: [...sites.values()],
      items,
      geographic,
      distances,
      durations: this.vehicles.scaled(durations),
      fleet,
      split: outline.fleet?.split ?? false,
      hours,
      crossDocking,
      router: outline.router ?? "auto",
      routerIterations: outline.router_iterations,
      ...(outline.currency && { currency: outline.currency }),
    };
    this.checkDocks(scenario);
    return withReach(this.reading, rows, scenario);
  }

  private fault(place: string, what: string): undefined {
    this.reading.findings.faults.push(`${place}: ${what}`);
  }

  /** Where the geography is faulty the place is a stand-in, which serves to find the other faults. */
  private locate({ id }: { id?: string | number }): Location {
    return this.geography?.locations.get(String(id)) ?? { id: String(id), place: 0, point: undefined };
  }

  private needsSpeed(place: string, given: string[]): void {
    for (const field of this.vehicles.hours ? [] : given) this.fault(place, `${field} ${UNTIMED}`);
  }

  private checkHours(): void {
    const { opening_hours: [opens, closes] = [0, HOURS_A_DAY], cross_dock: dock } = this.outline;
    const placeOf = (key: string): string => this.reading.source.placeOf([key]);
    this.needsSpeed(placeOf("cross_dock"), givenAmong(TIMED_KEYS.cross_dock, dock));
    this.needsSpeed(placeOf("opening_hours"), givenAmong(["opening_hours"], this.outline));
    if (opens >= closes)
      this.fault(placeOf("opening_hours"), `opening_hours run from ${opens} to ${closes}. Put the earlier hour first.`);
  }

  /** The depots that may call at a row's place: those it names, if they handle its product. */
  private depotsOf({ row, place }: Placed<SiteRow | SupplierRow>): number[] {
    const { depots } = this.rows;
    const ids = depots.map((depot) => String(depot.row.id));
    const named = row.depots?.map(String) ?? ids;
    const unknown = named.filter((id) => !ids.includes(id));
    for (const id of unknown) this.fault(place, `there is no depot "${id}". ${suggest(id, ids)}`);
    const allowed = [...ids.keys()].filter((depot) => {
      const { products, vehicles } = depots[depot].row;
      return named.includes(ids[depot]) && vehicles !== 0 && (products?.map(String).includes(productOf(row)) ?? true);
    });
    if (allowed.length === 0 && unknown.length === 0) {
      this.fault(
        place,
        `no depot with vehicles may carry its product "${productOf(row)}". Add it to a depot's products.`,
      );
    }
    return allowed;
  }

  private siteIndex({ row, place }: Placed<SiteRow>, sites: Map<string, Site>): number {
    const location = this.locate(row);
    // A trace has its absences in it already.
    const presence = distributionOfRow(row, this.outline.demand) === "trace" ? 1 : (row.presence ?? 1);
    const site = sites.get(location.id) ?? { ...location, name: String(row.name ?? location.id), presence };
    sites.set(location.id, site);
    if (site.presence !== presence)
      this.fault(place, `presence is ${presence}, but ${site.presence} in another row of this site. Make them equal.`);
    return location.place - this.rows.depots.length;
  }

  private checkTerms({ row, place }: Placed<SiteRow>, capacity: number): void {
    const { reorder_point: low, order_up_to: high, initial_stock: initial = 0 } = row;
    this.needsSpeed(place, givenAmong(TIMED_KEYS.rows, row));
    if (row.kind === "ordering") return;
    if (initial < 0 && this.outline.shortage !== "backlog")
      this.fault(place, `initial_stock (${initial}) is a backlog. Give 0 or more, or "shortage: backlog".`);
    if (initial > capacity)
      this.fault(place, `initial_stock (${initial}) is over the capacity (${capacity}). Lower it.`);
    if ((low === undefined) !== (high === undefined))
      this.fault(place, "one of reorder_point and order_up_to is given. Give both, or neither.");
    if (low !== undefined && high !== undefined && low >= high)
      this.fault(place, `reorder_point (${low}) is not under order_up_to (${high}). Lower it.`);
  }

  private item(placed: Placed<SiteRow>, sites: Map<string, Site>): Item | undefined {
    const { row, place: where, faulty } = placed;
    const { outline, products, geography, vehicles } = this;
    if (faulty) return undefined;
    const demand = demandOfRow(row, outline.demand);
    const returns = returnsOfRow(row, outline.demand);
    if (typeof demand === "string") return this.fault(where, demand);
    if (typeof returns === "string") return this.fault(where, returns);
    const ordering = row.kind === "ordering";
    const capacity = row.capacity ?? (row.capacity_days === undefined ? Infinity : row.capacity_days * demand.mean);
    this.checkTerms(placed, capacity);
    const { id, place } = this.locate(row);
    const site = this.siteIndex(placed, sites);
    const { access, depots } = vehicles.accessOf(placed, this.depotsOf(placed), isCounted(demand));
    // Depots are the first places.
    const roundTrip = (depot: number): number =>
      geography ? between(geography.distances, depot, place) + between(geography.distances, place, depot) : 0;
    const nearestDepot = depots.reduce(
      (best, depot) => (roundTrip(depot) < roundTrip(best) ? depot : best),
      depots[0] ?? 0,
    );
    const deliveryDays = row.delivery_days ?? outline.delivery_days;
    return {
      id: products.length > 1 ? `${id}/${productOf(row)}` : id,
      site,
      place,
      product: products.indexOf(productOf(row)),
      ordering,
      demand,
      returns,
      presence: (sites.get(id) as Site).presence,
      holdingCost: ordering ? 0 : (row.holding_cost ?? 0),
      stockoutCost: row.stockout_cost ?? 0,
      ...(row.fill_rate ? { fillRate: row.fill_rate } : {}),
      capacity: ordering ? 0 : capacity,
      initialStock: ordering ? 0 : (row.initial_stock ?? 0),
      ...goodsOf(row),
      leadTime: ordering ? 0 : (row.lead_time ?? outline.lead_time ?? 0),
      deliveryDays: WEEKDAYS.map((day) => deliveryDays?.includes(day) ?? true),
      service: row.service_time ?? 0,
      ...vehicles.timesOf(placed),
      ...access,
      depots: depots.length < this.rows.depots.length ? depots : undefined,
      nearestDepot,
      roundTripCost: routingCost(vehicles.fleet, roundTrip(nearestDepot)),
      reorderPoint: row.reorder_point,
      orderUpTo: row.order_up_to,
      zone: row.zone === undefined ? undefined : String(row.zone),
    };
  }

  private checkDocks(scenario: Scenario): void {
    if (!scenario.crossDocking) return;
    const names: Record<string, string> = {
      ...FEATURES,
      nights: "trips that pass midnight",
      workingDays: "working_days",
    };
    const used = [
      ...fleetFeaturesOf(scenario).map((feature) => names[feature]),
      ...givenAmong(["standing_cost"], this.outline.fleet),
    ];
    if (used.length === 0) return;
    this.fault(
      this.reading.source.placeOf(["suppliers"]),
      `cross-docks do not handle ${used.join("; ")}. Remove that, or the suppliers.`,
    );
    this.reading.findings.throwIfAny();
  }

  private crossDocking(hours: Hours | undefined): CrossDocking | undefined {
    const { cross_dock: given, suppliers: named } = this.outline;
    if (named === undefined) {
      if (given)
        this.fault(
          this.reading.source.placeOf(["cross_dock"]),
          "cross_dock is given without suppliers. Add them, or remove it.",
        );
      return undefined;
    }
    for (const { row, place } of this.rows.sites) {
      if ((row.earliest ?? row.latest ?? row.windows) !== undefined || row.return_mean) {
        this.fault(place, "a store behind a cross-dock takes no time window and has no returns. Remove them.");
      }
    }
    const suppliers = this.rows.suppliers.map((placed) => {
      const { row, place, faulty } = placed;
      if (row.supply === undefined && !faulty)
        this.fault(place, "supply is missing. Give the most it hands over in a day.");
      this.needsSpeed(place, givenAmong(TIMED_KEYS.rows, row));
      const product = this.products.indexOf(productOf(row));
      return {
        ...this.locate(row),
        product,
        supply: row.supply ?? 0,
        service: row.service_time ?? 0,
        depots: this.depotsOf(placed),
      };
    });
    const { fleet } = this.vehicles;
    return {
      suppliers,
      pickupFleet: {
        ...fleet,
        multiTrip: false,
        tripCost: given?.pickup_trip_cost ?? fleet.tripCost,
        vehicles: given?.pickup_vehicles ?? Infinity,
      },
      sortingTime: given?.sorting_time ?? 0,
      timeLimit: Math.min(given?.time_limit ?? Infinity, hours ? hours.end - hours.start : Infinity),
    };
  }
}
