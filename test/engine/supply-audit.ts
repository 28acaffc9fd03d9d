// Plays a run's logs again unit by unit, against its scenario's file and with none of the product's code.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { groupedBy, rowsOf, total } from "../scenarios.ts";
import { atMost, near } from "./audit.ts";

const rowsIn = (folder, name) =>
  (existsSync(join(folder, `${name}.csv`)) ? rowsOf(folder, `${name}.csv`) : []).map((row) => ({
    product: "a",
    depot: "d0",
    ...row,
  }));

/** One site's days with a queue of dated lots. Gives the holding cost and the waste cost of each. */
function auditSite(terms, rows, shortage) {
  const { shelf_life: life = Infinity, dead_stock: deadStock = 0, initial_stock: initial = 0 } = terms;
  let dead = Math.min(deadStock, initial);
  let owed = 0;
  const lots = [{ day: 1, units: initial - dead }];
  const take = (wanted) => {
    for (const lot of lots) {
      const taken = Math.min(lot.units, wanted);
      lot.units -= taken;
      wanted -= taken;
    }
    return wanted;
  };
  return rows.map(({ day, opening, delivered, demand, short, closing, wasted = 0 }) => {
    near(opening, dead + total(lots, "units") - owed);
    const sunk = Math.min(delivered, deadStock - dead);
    dead += sunk;
    lots.push({ day, units: delivered - sunk });
    owed = take(owed + demand - (shortage === "backlog" ? 0 : short));
    if (shortage !== "backlog") near(owed, 0);
    const expired = lots[0].day + life - 1 === day ? lots.filter((lot) => lot.day === lots[0].day) : [];
    near(wasted, total(lots.splice(0, expired.length), "units"));
    near(closing, dead + total(lots, "units") - owed);
    return { day, holding: terms.holding_cost * (closing + owed), waste: (terms.waste_cost ?? 0) * wasted };
  });
}

function auditDepots(spec, { depots, routes }) {
  const rows = [...groupedBy(depots, ({ depot, product }) => `${depot} ${product}`).values()];
  return rows.flatMap((own) => {
    const terms = spec.depots.find(({ id }) => id === own[0].depot);
    let [stock, onOrder] = [terms.initial_stock ?? 0, 0];
    return own.map((row) => {
      const loaded = routes.filter(
        ({ day, depot, product }) => [day, depot, product].join() === [row.day, row.depot, row.product].join(),
      );
      near(row.opening, stock);
      atMost(row.opening + row.received, terms.capacity ?? Infinity);
      atMost(total(loaded, "delivered"), row.shipped);
      if (spec.shortage !== "emergency") near(total(loaded, "delivered"), row.shipped);
      near(row.closing, row.opening + row.received - row.shipped);
      atMost(0, row.closing);
      const fromOrders = onOrder + row.ordered - row.on_order;
      atMost(row.received + row.turned_away, fromOrders + (terms.supply ?? 0));
      atMost(fromOrders, row.received + row.turned_away);
      [stock, onOrder] = [row.closing, row.on_order];
      return { day: row.day, holding: (terms.holding_cost ?? 0) * row.closing };
    });
  });
}

function auditDisruptions(spec, { days, routes }) {
  for (const { day, disruptions } of days) {
    const today = routes.filter((row) => row.day === day);
    const struck = (spec.disruptions ?? []).filter(({ name }) => String(disruptions).split("; ").includes(name));
    for (const rule of spec.disruptions ?? [])
      if (rule.day) expect(struck.includes(rule)).toBe(day >= rule.day && day < rule.day + rule.days);
    for (const { kind, depot, type } of struck) {
      if (kind === "depot") expect(today.filter((row) => row.depot === (depot ?? row.depot))).toEqual([]);
      if (kind !== "vehicle") continue;
      const used = new Set(today.filter((row) => !type || row.vehicle_type === type).map(({ vehicle }) => vehicle));
      expect(used.size).toBeLessThan((spec.fleet.types?.[0] ?? spec.fleet).vehicles);
    }
  }
}

export function auditSupply(spec, folder, summary) {
  const logs = Object.fromEntries(["days", "sites", "routes", "depots"].map((name) => [name, rowsIn(folder, name)]));
  const isOf = (terms) => (row) => row.site === terms.id && row.product === terms.product;
  const costs = spec.sites.flatMap((terms) => {
    if (terms.kind === "ordering") return [];
    for (const { delivered } of logs.routes.filter(isOf(terms))) {
      if (delivered > 0) atMost(terms.min_delivery ?? 0, delivered);
      if (terms.case_size) near(delivered, terms.case_size * Math.round(delivered / terms.case_size));
    }
    return auditSite(terms, logs.sites.filter(isOf(terms)), spec.shortage);
  });
  costs.push(...auditDepots(spec, logs));
  auditDisruptions(spec, logs);
  for (const row of logs.days) {
    const own = costs.filter(({ day }) => day === row.day);
    near(row.holding, total(own, "holding"));
    near(row.waste ?? 0, total(own, "waste"));
    near(row.total, row.holding + row.stockout + row.routing + (row.waste ?? 0));
  }
  near(summary.cost.total * spec.days, total(logs.days, "total"));
  return logs;
}
