// Writes the table of scenarios/refill-40. Run: node dist/bench/generate/refill-40.js

import { below, stream } from "../../src/model/random.ts";
import { writeAtomically } from "../../src/node/folder.ts";
import { bundled } from "../../src/node/package.ts";
import { toCsv } from "../../src/scenario/table/csv.ts";

const SITES = 40;
const SIDE = 100;

const random = stream("refill-40");
const rows = Array.from({ length: SITES }, (_, site) => {
  const mean = 4 + below(random, 22);
  const capacity = mean * (2 + below(random, 4));
  const [x, y] = [below(random, SIDE + 1), below(random, SIDE + 1)];
  return [site + 1, x, y, mean, Number(Math.sqrt(mean).toFixed(2)), capacity, Math.round(capacity * random())];
});
const columns = ["id", "x", "y", "demand_mean", "demand_sd", "capacity", "initial_stock"];
writeAtomically(bundled("scenarios", "refill-40", "sites.csv"), toCsv({ columns, rows }));
