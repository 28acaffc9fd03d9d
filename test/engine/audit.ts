// Checks a run's logs against its scenario, with none of the product's code.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { groupedBy, rowsOf, total } from "../scenarios.ts";

const SLACK = 1e-6;

export function near(actual, expected, what) {
  if (!(Math.abs(actual - expected) <= SLACK * (1 + Math.abs(expected))))
    expect.fail(`${what}: ${actual}, not ${expected}`);
}

export function atMost(actual, limit, what) {
  if (!(actual <= limit + SLACK)) expect.fail(`${what}: ${actual}, over ${limit}`);
}

class Audit {
  constructor(spec, folder) {
    this.spec = spec;
    [this.days, this.sites, this.routes] = ["days.csv", "sites.csv", "routes.csv"].map((file) => rowsOf(folder, file));
    this.inbound = existsSync(join(folder, "inbound.csv")) ? rowsOf(folder, "inbound.csv") : [];
    this.places = [...spec.depots, ...spec.sites, ...(spec.suppliers ?? [])];
  }

  termsOf({ site, product = "a" }) {
    return this.places.find((place) => place.id === site && place.product === product);
  }

  depotOf(row) {
    return this.spec.depots.find(({ id }) => id === (row.depot ?? "d0"));
  }

  stock() {
    const { spec } = this;
    const keyOf = ({ day, site, product }) => [day, site, product].join();
    const stops = groupedBy(this.routes, keyOf);
    const closing = new Map(this.sites.map((row) => [keyOf(row), row.closing]));
    for (const row of this.sites) {
      const terms = this.termsOf(row);
      const lost = spec.shortage === "backlog" ? 0 : row.short;
      near(row.closing, row.opening + row.delivered - row.demand + lost, `stock of ${keyOf(row)}`);
      near(row.opening, closing.get(keyOf({ ...row, day: row.day - 1 })) ?? 0, `opening of ${keyOf(row)}`);
      near(total(stops.get(keyOf(row)) ?? [], "delivered"), row.delivered, `delivered to ${keyOf(row)}`);
      near(total(stops.get(keyOf(row)) ?? [], "picked_up"), row.picked_up ?? 0, `collected from ${keyOf(row)}`);
      atMost(
        row.opening + row.delivered,
        terms.kind === "ordering" ? row.demand : terms.capacity,
        `level of ${keyOf(row)}`,
      );
      if (terms.delivery_days && ![1, 3, 5].includes(row.day % 7)) near(row.delivered, 0, "delivered on a closed day");
    }
  }

  /** The trip's length, and when its loading begins at the latest and it is back. */
  trip(stops) {
    const { fleet } = this.spec;
    const path = [this.depotOf(stops[0]), ...stops.map((row) => this.termsOf(row)), this.depotOf(stops[0])];
    const legs = path.slice(1).map((place, k) => Math.hypot(place.x - path[k].x, place.y - path[k].y));
    let load = total(stops, "delivered");
    atMost(load, fleet.capacity, "load at the depot");
    let free = -Infinity;
    stops.forEach((row, k) => {
      load += (row.picked_up ?? 0) - (row.delivered ?? 0);
      atMost(load, fleet.capacity, "load on a leg");
      if (!fleet.speed) return;
      const { earliest = 0, latest = 24, service_time: service = 0 } = path[k + 1];
      atMost(Math.max(earliest, free + legs[k] / fleet.speed), row.hour, "arrival");
      atMost(row.hour, latest, "window");
      free = row.hour + service;
    });
    const start = stops[0].hour - legs[0] / fleet.speed - fleet.loading_time;
    return { length: legs.reduce((a, b) => a + b), start, end: free + legs.at(-1) / fleet.speed, depot: path[0].id };
  }

  /** The trips of one stage of a day, with their cost. */
  stage(rows, mostVehicles) {
    const { fleet } = this.spec;
    const vehicles = [...groupedBy(rows, (row) => row.vehicle).values()];
    atMost(vehicles.length, mostVehicles, "vehicles");
    const trips = vehicles.flatMap((own) => {
      const driven = [...groupedBy(own, (row) => row.trip).values()].map((stops) => this.trip(stops));
      atMost(driven.length, fleet.multi_trip ? Infinity : 1, "trips of a vehicle");
      expect(new Set(driven.map(({ depot }) => depot)).size).toBe(1);
      if (!fleet.speed) return driven;
      for (let k = 1; k < driven.length; k++) atMost(driven[k - 1].end, driven[k].start, "a vehicle's return");
      atMost(driven.at(-1).end - driven[0].start, fleet.shift, "shift");
      atMost(this.spec.opening_hours[0], driven[0].start, "start of the day");
      return driven;
    });
    const cost =
      fleet.fixed_cost * vehicles.length +
      fleet.trip_cost * trips.length +
      fleet.cost_per_distance * total(trips, "length");
    return { trips, cost };
  }

  docks(inRows, outRows, inbound, outbound) {
    const { fleet, cross_dock: dock, opening_hours: opening } = this.spec;
    const keyOf = ({ depot, product }) => [depot, product].join();
    const arrived = groupedBy(inRows, keyOf);
    for (const [key, rows] of groupedBy(outRows, keyOf))
      near(total(rows, "delivered"), total(arrived.get(key) ?? [], "picked_up"), `goods at ${key}`);
    near(total(outRows, "delivered"), total(inRows, "picked_up"), "goods through the docks");
    for (const rows of groupedBy(inRows, (row) => row.site).values())
      atMost(total(rows, "picked_up"), this.termsOf(rows[0]).supply, "supply");
    for (const trip of fleet.speed ? outbound : []) {
      const ends = inbound.filter(({ depot }) => depot === trip.depot).map(({ end }) => end);
      near(Math.min(...ends), Math.max(...ends), "pickup trucks' returns");
      atMost(ends[0] + dock.sorting_time, trip.start, "sorting");
      atMost(trip.end, opening[0] + dock.time_limit, "time limit");
    }
  }

  costs() {
    const { spec } = this;
    for (const day of this.days) {
      const [sites, outRows, inRows] = [this.sites, this.routes, this.inbound].map((rows) =>
        rows.filter((row) => row.day === day.day),
      );
      const [outbound, inbound] = [this.stage(outRows, spec.fleet.vehicles ?? Infinity), this.stage(inRows, Infinity)];
      if (spec.suppliers) this.docks(inRows, outRows, inbound.trips, outbound.trips);
      near(day.routing, outbound.cost + inbound.cost, `routing on day ${day.day}`);
      const priced = (price) => sites.reduce((cost, row) => cost + price(row, this.termsOf(row)), 0);
      near(
        day.holding,
        priced((row, terms) => terms.holding_cost * Math.max(0, row.closing)),
        "holding",
      );
      if (!spec.sites.some((site) => site.return_mean))
        near(
          day.stockout,
          priced((row, terms) => this.stockoutCost(row, terms)),
          "stockout",
        );
      near(day.total, day.holding + day.stockout + day.routing, "total");
    }
  }

  stockoutCost(row, terms) {
    const { shortage, depots, fleet } = this.spec;
    if (shortage !== "emergency")
      return terms.stockout_cost * (shortage === "lost" ? row.short : Math.max(0, -row.closing));
    const nearest = Math.min(...depots.map(({ x, y }) => Math.hypot(x - terms.x, y - terms.y)));
    return row.short > 0 ? fleet.fixed_cost + fleet.trip_cost + 2 * fleet.cost_per_distance * nearest : 0;
  }
}

export function audit(spec, folder, { cost, measures }) {
  const run = new Audit(spec, folder);
  run.stock();
  run.costs();
  for (const part of Object.keys(cost)) near(cost[part], total(run.days, part) / spec.days, `mean ${part}`);
  near(measures.fillRate, 1 - total(run.sites, "short") / total(run.sites, "demand"), "fill rate");
  near(measures.stockoutDays, run.sites.filter((row) => row.short > 0).length, "stockout days");
  near(measures.vehiclesMost, Math.max(...run.days.map((day) => day.vehicles)), "most vehicles");
  return run;
}
