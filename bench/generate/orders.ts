// Writes the tables of scenarios/city-orders and scenarios/cross-dock. Run: node dist/bench/generate/orders.js
import { randomNormal } from "d3-random";
import { sum } from "../../src/model/amounts.ts";
import { below, type Random, shuffle, stream } from "../../src/model/random.ts";
import type { Sheet } from "../../src/model/table.ts";
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";

function write(scenario: string, file: string, columns: string, rows: Sheet["rows"]): void {
  writeAtomically(bundled("scenarios", scenario, file), toCsv({ columns: columns.split(" "), rows }));
}

function within(random: Random, least: number, most: number, digits = 1): number {
  return Number((least + (most - least) * random()).toFixed(digits));
}

/** Fifty customers, most of them in five districts; a fifth order every day. */
function cityOrders(random: Random): void {
  const spread = randomNormal.source(random)(0, 5);
  const anywhere = (): number[] => [within(random, 10, 90), within(random, 10, 90)];
  const districts = Array.from({ length: 5 }, anywhere);
  const rows = Array.from({ length: 50 }, (_, k) => {
    const point = k < 35 ? districts[k % 5].map((centre) => Number((centre + spread()).toFixed(1))) : anywhere();
    return [k + 1, ...point, 5 + below(random, 31), random() < 0.2 ? 1 : within(random, 0.2, 0.9, 2)];
  });
  write("city-orders", "sites.csv", "id x y demand_mean presence", rows);
}

/** The counts of Ge and Zou's case: for each product, its suppliers and the stores, of 28, that take it. */
const PRODUCTS = [
  { name: "dry", suppliers: 10, stores: 28 },
  { name: "chilled", suppliers: 5, stores: 23 },
  { name: "frozen", suppliers: 4, stores: 16 },
];

function crossDock(random: Random): void {
  const anywhere = (): number[] => [within(random, 0, 24), within(random, 0, 24)];
  const stores = Array.from({ length: 28 }, (_, k) => ({ id: `store-${k + 1}`, point: anywhere() }));
  const orders: Sheet["rows"] = [];
  const suppliers: Sheet["rows"] = [];
  for (const { name, suppliers: count, stores: taking } of PRODUCTS) {
    const takers = shuffle(random, [...stores]).slice(0, taking);
    const tonnes = takers.map(() => within(random, 0.3, 1.2));
    takers.forEach(({ id, point }, k) => {
      orders.push([id, name, ...point, tonnes[k], Number((0.05 + 0.13 * tonnes[k]).toFixed(2))]);
    });
    const weights = Array.from({ length: count }, () => within(random, 2, 3));
    for (const weight of weights) {
      const supply = Number(((1.25 * sum(tonnes) * weight) / sum(weights)).toFixed(1));
      suppliers.push([`supplier-${suppliers.length + 1}`, name, ...anywhere(), supply, within(random, 0.3, 0.5, 2)]);
    }
  }
  orders.sort((a, b) => String(a[0]).localeCompare(String(b[0]), "en", { numeric: true }));
  write("cross-dock", "sites.csv", "id product x y demand_mean service_time", orders);
  write("cross-dock", "suppliers.csv", "id product x y supply service_time", suppliers);
}

cityOrders(stream("city-orders"));
crossDock(stream("cross-dock"));
