// Writes the tables of scenarios/fresh-goods. Run: node dist/bench/generate/fresh-goods.js

import { below, stream } from "../../src/model/random.ts";
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";

const SHOPS = 16;
/** Each product's sales a day in a shop of the middle size, and its terms. */
const PRODUCTS = {
  bread: { sales: 22, life: 2, caseSize: 6, waste: 0.9, stockout: 2.2 },
  salad: { sales: 9, life: 4, caseSize: 8, waste: 1.4, stockout: 3 },
  milk: { sales: 30, life: 8, caseSize: 12, waste: 0.7, stockout: 1.8 },
};

const random = stream("fresh-goods");
const items = Array.from({ length: SHOPS }, (_, k) => {
  const [x, y, size] = [below(random, 31) - 15, below(random, 31) - 15, 0.4 + 1.2 * random()];
  return Object.entries(PRODUCTS).map(([product, { sales, life, caseSize, waste, stockout }]) => {
    const mean = Math.round(sales * size * (0.8 + 0.4 * random()));
    const sd = Number(Math.sqrt(1.5 * mean).toFixed(1));
    const capacity = caseSize * Math.ceil((mean * Math.min(life + 1.5, 6)) / caseSize);
    const [newer, older] = [below(random, 2 * mean), life > 2 ? below(random, mean / 2) : 0];
    return {
      site: [`S${k + 1}`, product, x, y, mean, sd, capacity, mean, life, caseSize, waste, stockout],
      today: [`S${k + 1}`, product, newer + older, newer, older],
    };
  });
}).flat();

const write = (file: string, columns: string, rows: (string | number)[][]): void =>
  writeAtomically(bundled("scenarios", "fresh-goods", file), toCsv({ columns: columns.split(" "), rows }));
write(
  "sites.csv",
  "id product x y demand_mean demand_sd capacity initial_stock shelf_life case_size waste_cost stockout_cost",
  items.map(({ site }) => site),
);
write(
  "stock.csv",
  "site product stock age_1 age_2",
  items.map(({ today }) => today),
);
