// Checks the logs of a run with a real fleet against its scenario's file, with none of the product's code.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { groupedBy, rowsOf, total } from "../scenarios.ts";
import { atMost, near } from "./audit.ts";

const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const groups = (rows, ...keys) => [...groupedBy(rows, (row) => keys.map((key) => row[key]).join()).values()];
const distinct = (rows, key) => new Set(rows.map((row) => row[key])).size;

function isInWindow(windows, hour) {
  return windows.split(" ").some((window) => {
    const [from, to] = window.split("-").map(Number);
    return (hour - from + 24 + 1e-6) % 24 <= ((to - from + 24) % 24) + 2e-6;
  });
}

class FleetAudit {
  constructor(spec, folder) {
    this.spec = spec;
    const read = (file) =>
      (existsSync(join(folder, file)) ? rowsOf(folder, file) : []).map((row) => ({
        product: "a",
        depot: "d0",
        ...row,
      }));
    [this.days, this.sites, this.routes, this.compartments] = ["days", "sites", "routes", "compartments"].map((name) =>
      read(`${name}.csv`),
    );
    this.ids = [...new Set([...spec.depots, ...spec.sites].map(({ id }) => id))];
    this.types = spec.fleet.types.map((type) => ({ ...spec.fleet, ...type }));
    this.vehicleDays = groups(this.routes, "day", "vehicle").map((rows) => this.vehicleDay(rows));
  }

  termsOf({ site, product }) {
    return this.spec.sites.find((row) => row.id === site && row.product === product);
  }

  distance(from, to) {
    const { distances, depots, sites } = this.spec;
    const [a, b] = [from, to].map((id) => [...depots, ...sites].find((place) => place.id === id));
    const length = distances
      ? distances[this.ids.indexOf(from)][this.ids.indexOf(to)]
      : Math.hypot(a.x - b.x, a.y - b.y);
    expect(length, `a road from ${from} to ${to}`).not.toBeNull();
    return length;
  }

  load(type, stops) {
    const limits = typeof type.capacity === "number" ? { units: type.capacity } : type.capacity;
    for (const [dimension, limit] of Object.entries(limits)) {
      const size = (row) =>
        dimension === "units" ? 1 : this.spec.products.find(({ name }) => name === row.product)[dimension];
      for (let leg = 0; leg <= stops.length; leg++) {
        const aboard = stops.map((row, k) => ({ load: size(row) * (k < leg ? (row.picked_up ?? 0) : row.delivered) }));
        atMost(total(aboard, "load"), limit, dimension);
      }
    }
    const firstPickup = stops.findIndex((row) => row.picked_up > 0);
    if (type.deliveries_first && firstPickup >= 0)
      near(total(stops.slice(firstPickup + 1), "delivered"), 0, "delivered after a pickup");
    const held = this.compartments.filter((row) =>
      ["day", "vehicle", "trip"].every((key) => row[key] === stops[0][key]),
    );
    if (!type.compartments) return expect(held).toEqual([]);
    for (const rows of groups(held, "compartment")) {
      atMost(total(rows, "quantity"), type.compartments[rows[0].compartment - 1], "a compartment");
      expect([distinct(rows, "product"), type.unmetered ? distinct(rows, "site") : 1]).toEqual([1, 1]);
    }
    for (const rows of groups([...stops, ...held], "site", "product"))
      near(total(rows, "quantity"), total(rows, "delivered"), "loaded");
  }

  /** One vehicle's rows of one day: checks them, and gives its hours and its cost. */
  vehicleDay(rows) {
    const [{ day, vehicle, depot, vehicle_type: name }] = rows;
    const type = this.types.find((each) => each.name === name);
    const trips = groups(rows, "trip");
    expect([distinct(rows, "vehicle_type"), distinct(rows, "depot"), type.depot ?? depot]).toEqual([1, 1, depot]);
    expect(type.working_days ?? WEEK).toContain(WEEK[(day - 1) % 7]);
    atMost(trips.length, type.multi_trip ? Infinity : 1, "trips");
    let length = 0;
    const breaksAfter = (driven) =>
      type.break ? Math.max(0, Math.ceil(driven / type.speed / type.break.after - 1e-9) - 1) * type.break.hours : 0;
    const drive = (from, to) => {
      const [leg, before] = [this.distance(from, to), breaksAfter(length)];
      length += leg;
      return leg / type.speed + breaksAfter(length) - before;
    };
    let start = Infinity;
    let free = -Infinity;
    for (const stops of trips) {
      this.load(type, stops);
      stops.forEach((row, k) => {
        const terms = this.termsOf(row);
        const setOff =
          row.hour - drive(k === 0 ? depot : stops[k - 1].site, row.site) - (k === 0 ? type.loading_time : 0);
        start = Math.min(start, setOff);
        atMost(free, setOff, `the time to reach ${row.site} on day ${day}`);
        if (k === 0) for (const each of stops) atMost(this.termsOf(each).release ?? 0, setOff, "release");
        expect(!terms.windows || isInWindow(terms.windows, row.hour), `${row.hour} in ${terms.windows}`).toBe(true);
        expect(terms.vehicle_types?.split(" ") ?? [name]).toContain(name);
        expect(type.products ?? [row.product]).toContain(row.product);
        free = row.hour + terms.service_time + (terms.service_per_unit ?? 0) * (row.delivered + (row.picked_up ?? 0));
      });
      const end = stops === trips.at(-1) ? (type.ends_at ?? depot) : depot;
      if (end !== "open") free += drive(stops.at(-1).site, end);
    }
    const hours = free - start;
    atMost(type.start, start, "the start of work");
    atMost(free, (type.end ?? 48) + (type.end <= type.start ? 24 : 0), "the end of work");
    atMost(hours, type.shift ?? 24, "shift");
    atMost(length, type.range ?? Infinity, "range");
    const wages =
      (type.cost_per_hour ?? 0) * hours +
      (type.overtime ? type.overtime.cost_per_hour * Math.max(0, hours - type.overtime.after) : 0);
    const cost = type.fixed_cost + (type.trip_cost ?? 0) * trips.length + type.cost_per_distance * length + wages;
    return { day, vehicle, name, depot, length, cost, from: 24 * day + start, to: 24 * day + free };
  }

  /** No vehicle is in two places, and no more are out at once, or in a day, than there are. */
  vehicles() {
    const { vehicleDays, spec } = this;
    for (const own of groups(vehicleDays, "vehicle")) {
      expect(distinct(own, "name")).toBe(1);
      for (let k = 1; k < own.length; k++)
        atMost(own[k - 1].to, own[k].from, `vehicle ${own[k].vehicle} on day ${own[k].day}`);
    }
    for (const type of this.types) {
      atMost(
        distinct(
          vehicleDays.filter(({ name }) => name === type.name),
          "vehicle",
        ),
        type.vehicles ?? Infinity,
        `vehicles of ${type.name}`,
      );
    }
    for (const { day, depot, from } of vehicleDays) {
      const own = vehicleDays.filter((other) => other.depot === depot);
      const limit = spec.depots.find(({ id }) => id === depot).vehicles ?? Infinity;
      atMost(own.filter((other) => other.day === day).length, limit, "a depot's vehicles in a day");
      atMost(
        own.filter((other) => other.from <= from && other.to > from + 1e-6).length,
        limit,
        "a depot's vehicles at once",
      );
    }
  }

  /** Stock comes on the day that it arrives; an order counts for the day whose trip brings it. */
  stock() {
    const dayOf = (row) => row.day + (row.hour > 24 + 1e-7 && this.termsOf(row).kind === "stocked" ? 1 : 0);
    for (const rows of groups(this.sites, "site", "product")) {
      const terms = this.termsOf(rows[0]);
      const visits = this.routes.filter((row) => this.termsOf(row) === terms);
      rows.forEach((row, k) => {
        const lost = this.spec.shortage === "backlog" ? 0 : row.short;
        near(row.opening, rows[k - 1]?.closing ?? 0, "opening stock");
        near(row.closing, row.opening + row.delivered - row.demand + lost, "closing stock");
        near(
          row.delivered,
          total(
            visits.filter((visit) => dayOf(visit) === row.day),
            "delivered",
          ),
          `delivered to ${row.site} on day ${row.day}`,
        );
        atMost(
          row.opening + row.delivered,
          terms.kind === "ordering" ? row.demand : terms.capacity,
          "a site's capacity",
        );
      });
    }
  }

  costs() {
    const standing = total(
      this.types.map((type) => ({ cost: type.standing_cost ? type.standing_cost * type.vehicles : 0 })),
      "cost",
    );
    for (const { day, routing, distance, vehicles, load_factor: loadFactor } of this.days) {
      const own = this.vehicleDays.filter((each) => each.day === day);
      near(routing, standing + total(own, "cost"), `routing on day ${day}`);
      near(distance, total(own, "length"), "distance");
      near(vehicles, own.length, "vehicles");
      atMost(loadFactor ?? 0, 1, "load factor");
    }
  }
}

export function auditFleet(spec, folder, { cost }) {
  const run = new FleetAudit(spec, folder);
  run.vehicles();
  run.stock();
  run.costs();
  near(cost.routing, total(run.days, "routing") / spec.days, "mean routing");
  return run;
}
