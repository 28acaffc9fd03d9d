import type { Timetable } from "../engine/day-plan.ts";
import { networkOf } from "../engine/day-problem.ts";
import { type DepotDay, hasDepotStock } from "../engine/depots.ts";
import type { ClosedDay } from "../engine/simulation.ts";
import { sum } from "../model/amounts.ts";
import { typeNames, vehicleTypes } from "../model/fleet.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { tripsByVehicle } from "../routing/evaluate.ts";
import { loadingPlan } from "../routing/load.ts";
import { csvLines } from "../scenario/table/csv.ts";

type Row = Sheet["rows"][number];

/** Takes the next piece of a file. */
export type Append = (file: string, text: string) => void;

/** Rows are handed on in batches of about this many, so that memory does not grow with the run. */
const BATCH = 2000;

class Log {
  private rows: Row[] = [];
  /** The positions of the columns that the scenario uses. */
  private readonly used: number[];

  constructor(
    private readonly file: string,
    columns: Record<string, boolean>,
    private readonly append: Append,
  ) {
    this.used = Object.values(columns).flatMap((isUsed, position) => (isUsed ? [position] : []));
    this.add(Object.keys(columns));
  }

  add(row: Row): void {
    if (this.rows.push(this.used.map((position) => row[position])) >= BATCH) this.flush();
  }

  flush(): void {
    this.append(this.file, csvLines(this.rows));
    this.rows = [];
  }
}

function always(...names: string[]): Record<string, boolean> {
  return Object.fromEntries(names.map((name) => [name, true]));
}

/** Writes days.csv and routes.csv, inbound.csv, compartments.csv and depots.csv where the scenario has such, and sites.csv in detail. */
export class DailyLogs {
  private readonly days: Log;
  private readonly routes: Log;
  private readonly inbound: Log | undefined;
  private readonly compartments: Log | undefined;
  private readonly depots: Log | undefined;
  private readonly sites: Log | undefined;

  constructor(
    private readonly scenario: Scenario,
    append: Append,
    detail: boolean,
  ) {
    const { fleet } = scenario;
    const product = scenario.products.length > 1;
    const returns = scenario.items.some((item) => item.returns);
    const ofTrips = {
      product,
      depot: scenario.depots.length > 1,
      hour: scenario.hours !== undefined,
      vehicle_type: Boolean(fleet.types ?? fleet.name),
    };
    const stop = always("day", "vehicle", "trip", "stop", "site");
    const costs = always("day", "holding", "stockout", "routing", "total");
    const flows = always("demand", "short", "fill_rate", "stockouts", "delivered", "collected", "waiting");
    const driving = always("distance", "trips", "vehicles", "load_factor", "units_per_distance");
    const spoils = scenario.items.some((item) => item.shelfLife);
    const supply = {
      waste: spoils,
      wasted: spoils,
      rationed: hasDepotStock(scenario),
      disruptions: Boolean(scenario.disruptions),
    };
    this.days = new Log("days.csv", { ...costs, ...flows, ...driving, ...supply }, append);
    this.routes = new Log("routes.csv", { ...stop, delivered: true, picked_up: returns, ...ofTrips }, append);
    if (scenario.crossDocking) {
      this.inbound = new Log("inbound.csv", { ...stop, delivered: false, picked_up: true, ...ofTrips }, append);
    }
    if (vehicleTypes(fleet).some((type) => type.compartments)) {
      const columns = always("day", "vehicle", "trip", "compartment", "product", "site", "quantity");
      this.compartments = new Log("compartments.csv", columns, append);
    }
    if (supply.rationed) {
      const ofDepots = always(
        "day",
        "depot",
        "opening",
        "received",
        "shipped",
        "closing",
        "turned_away",
        "ordered",
        "on_order",
      );
      this.depots = new Log("depots.csv", { ...ofDepots, product }, append);
    }
    const ofSites = always("day", "site", "opening", "delivered", "demand", "short", "closing");
    if (detail) this.sites = new Log("sites.csv", { ...ofSites, product, picked_up: returns, wasted: spoils }, append);
  }

  onDay({ record, plan, items, supply }: ClosedDay): void {
    const { scenario } = this;
    const { day, demand, short, delivered, distance, trips } = record;
    const ratio = (part: number, whole: number): number | string => (whole > 0 && whole < Infinity ? part / whole : "");
    this.days.add([
      ...[day, record.holding, record.stockout, record.routing, record.total],
      ...[demand, short, ratio(demand - short, demand), record.stockouts, delivered, record.collected, record.waiting],
      ...[
        distance,
        trips,
        record.vehicles,
        ratio(plan.peakLoads, plan.capacities ?? trips * scenario.fleet.capacity),
        ratio(delivered, distance),
      ],
      ...[
        record.waste,
        record.wasted,
        plan.rationed ?? 0,
        supply?.disruptions.map(({ name }) => name).join("; ") ?? "",
      ],
    ]);
    for (const held of supply?.depots?.all ?? []) this.depots?.add(this.depotRow(day, held));
    this.logTrips(this.routes, day, plan, (stop) => this.labelsOf(scenario.items[stop]));
    if (this.inbound && plan.inbound && scenario.crossDocking) {
      const { suppliers } = scenario.crossDocking;
      this.logTrips(this.inbound, day, plan.inbound, (stop) => [
        suppliers[stop].id,
        scenario.products[suppliers[stop].product],
      ]);
    }
    if (this.compartments) this.logLoading(this.compartments, day, plan);
    if (!this.sites) return;
    for (const [i, item] of scenario.items.entries()) {
      const [site, product] = this.labelsOf(item);
      const flows = [items.opening[i], items.delivered[i], items.demand[i], items.short[i], items.level[i]];
      this.sites.add([day, site, ...flows, product, items.collected[i], supply?.wasted[i] ?? 0]);
    }
  }

  close(): void {
    for (const log of [this.days, this.routes, this.inbound, this.compartments, this.depots, this.sites]) log?.flush();
  }

  private depotRow(day: number, held: DepotDay): Row {
    const { depots, products } = this.scenario;
    const { opening, received, shipped, stock, turnedAway, ordered, arriving } = held;
    return [
      day,
      depots[held.depot].id,
      opening,
      received,
      shipped,
      stock,
      turnedAway,
      ordered,
      sum(arriving),
      products[held.product],
    ];
  }

  private labelsOf({ site, product }: Item): string[] {
    return [this.scenario.sites[site].id, this.scenario.products[product]];
  }

  private logLoading(log: Log, day: number, { trips }: Timetable): void {
    const { scenario } = this;
    for (const roster of tripsByVehicle(trips)) {
      roster.forEach((index, turn) => {
        for (const { compartment, stop, quantity } of loadingPlan(networkOf(scenario), trips[index])) {
          const [site, product] = this.labelsOf(scenario.items[stop]);
          log.add([day, trips[index].vehicle + 1, turn + 1, compartment + 1, product, site, quantity]);
        }
      });
    }
  }

  private logTrips(log: Log, day: number, { trips, times }: Timetable, labels: (stop: number) => string[]): void {
    const types = typeNames(this.scenario.fleet);
    for (const roster of tripsByVehicle(trips)) {
      roster.forEach((index, turn) => {
        const { vehicle, depot, type = 0, visits } = trips[index];
        visits.forEach(({ stop, delivered, pickedUp }, k) => {
          const [site, product] = labels(stop);
          const further = [pickedUp, product, this.scenario.depots[depot].id, times?.[index].arrivals[k] ?? ""];
          log.add([day, vehicle + 1, turn + 1, k + 1, site, delivered, ...further, types[type]]);
        });
      });
    }
  }
}
