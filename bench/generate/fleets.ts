// Writes the sites of scenarios/tanker-fleet and scenarios/grocery-nights. Run: node dist/bench/generate/fleets.js
import { below, type Random, stream } from "../../src/model/random.ts";
import type { Sheet } from "../../src/model/table.ts";
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";

function write(scenario: string, file: string, columns: string, rows: Sheet["rows"]): void {
  writeAtomically(bundled("scenarios", scenario, file), toCsv({ columns: columns.split(" "), rows }));
}

function within(random: Random, least: number, most: number, digits = 0): number {
  return Number((least + (most - least) * random()).toFixed(digits));
}

/** Each grade's share of a station's litres. */
const GRADES = { diesel: 0.5, regular: 0.4, premium: 0.1 };

/** Twenty stations. One in four is a village's, with small tanks and a yard that only the rigid can enter. */
function tankerFleet(random: Random): void {
  const rows = Array.from({ length: 20 }, (_, k) => {
    const isVillage = k % 4 === 3;
    const point = [within(random, -60, 60), within(random, -60, 60)];
    const litres = isVillage ? within(random, 1500, 3000) : within(random, 4000, 10_000);
    return Object.entries(GRADES).map(([grade, share]) => {
      const mean = 10 * Math.round((litres * share) / 10);
      const tank = 5000 * Math.ceil((mean * within(random, 6, 9)) / 5000);
      const stock = (least: number): number => 100 * Math.round((tank * within(random, least, 0.9, 2)) / 100);
      return {
        site: [`S${k + 1}`, grade],
        rest: [...point, mean, tank, stock(0.25), isVillage ? "rigid" : ""],
        today: stock(0.05),
      };
    });
  }).flat();
  const columns = "id product x y demand_mean capacity initial_stock vehicle_types";
  write(
    "tanker-fleet",
    "sites.csv",
    columns,
    rows.map(({ site, rest }) => [...site, ...rest]),
  );
  write(
    "tanker-fleet",
    "stock.csv",
    "site product stock",
    rows.map(({ site, today }) => [...site, today]),
  );
}

/** The mean cases a day of a large store, and the days of them that it can hold. */
const RANGES = { ambient: { cases: 220, days: 5 }, drinks: { cases: 90, days: 5 }, chilled: { cases: 120, days: 3.5 } };

/** Eighteen stores. Those in town are small, and must be quiet from 23:00 to 04:00. */
function groceryNights(random: Random): void {
  const rows = Array.from({ length: 18 }, (_, k) => {
    const inTown = k % 3 === 2;
    const radius = inTown ? 12 : 55;
    const point = [20 + within(random, -radius, radius), within(random, -radius, radius)];
    const size = inTown ? within(random, 0.25, 0.45, 2) : within(random, 0.7, 1.4, 2);
    const windows = inTown ? "20-23 4-6:30" : ["22-5", "21-3", "23-6"][below(random, 3)];
    return Object.entries(RANGES).map(([product, { cases, days }]) => {
      const mean = Math.round(size * cases);
      const capacity = 10 * Math.round((mean * days) / 10);
      return [
        `store-${k + 1}`,
        product,
        ...point,
        mean,
        capacity,
        Math.round(capacity * within(random, 0.6, 0.9, 2)),
        windows,
        inTown ? "rigid van" : "",
      ];
    });
  }).flat();
  write("grocery-nights", "sites.csv", "id product x y demand_mean capacity initial_stock windows vehicle_types", rows);
}

tankerFleet(stream("tanker-fleet"));
groceryNights(stream("grocery-nights"));
