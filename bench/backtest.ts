// Backtests on real and made-up histories: whether promises hold, and what forecasts are worth.
//   node dist/bench/backtest.js [--policy P]... [--kinds] [--days N] [--replications N] [--router R] [FILE]...
// A file has a column for each site, and perhaps one of products. Positions and costs are made up.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { backtest } from "../src/api/backtest.ts";
import { average } from "../src/model/amounts.ts";
import { stream } from "../src/model/random.ts";
import { disk } from "../src/node/files.ts";
import { table } from "../src/report/document.ts";
import { fixed, percent, signed, signedPercent } from "../src/report/format.ts";
import { tableText } from "../src/report/text.ts";
import type { ScenarioSpec } from "../src/scenario/read.ts";
import { readHistory } from "../src/scenario/table/index.ts";
import { KINDS, madeUpSales, salesText } from "./backtest/histories.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    policy: { type: "string", multiple: true, default: ["s-S"] },
    kinds: { type: "boolean" },
    days: { type: "string" },
    seed: { type: "string", default: "1" },
    replications: { type: "string", default: "10" },
    router: { type: "string", default: "savings" },
    set: { type: "string", default: "{}" },
  },
});

/**
 * Sites lie at random in a square of side 100 about the depot, and hold ten days of the first half's demand. A vehicle
 * carries the day's demand of all sites. A mean item costs 0.15 a day to hold a day's demand, and 100 times that to miss it.
 */
async function networkFor(history: string): Promise<ScenarioSpec> {
  const { series, days } = await readHistory(disk.open(history));
  const means = series.map(({ values: sold }) => average(sold.slice(0, days >> 1)));
  const sites = series.map(({ site, product }, i) => {
    const random = stream("position", site);
    const capacity = Math.ceil(10 * means[i]);
    return {
      id: site,
      product,
      x: 100 * random(),
      y: 100 * random(),
      demand_mean: 1,
      capacity,
      initial_stock: capacity >> 1,
    };
  });
  const holding = 0.15 / average(means);
  return {
    sites,
    site_defaults: { holding_cost: holding, stockout_cost: 100 * holding },
    depot: { id: "depot", x: 50, y: 50 },
    fleet: { capacity: Math.ceil(Math.max(means.length, 40) * average(means)) },
  };
}

const folder = mkdtempSync(join(tmpdir(), "backtest-"));
const texts = [
  ...positionals.map((file) => [basename(file), readFileSync(file, "utf8")]),
  ...(values.kinds ? Object.entries(KINDS) : []).map(([name, recipe]) => [
    name,
    salesText(madeUpSales(recipe, 20, 1092, Number(values.seed))),
  ]),
];
const rows: string[][] = [];
for (const [name, text] of texts) {
  const history = join(folder, "sales.csv");
  writeFileSync(history, text);
  const { results, forecasts, demand, failures } = await backtest({
    scenario: await networkFor(history),
    history,
    policies: values.policy,
    replications: Number(values.replications),
    days: values.days === undefined ? undefined : Number(values.days),
    router: values.router,
    set: JSON.parse(values.set),
    workers: 1,
  });
  console.error(`${name}: done after ${fixed(process.cpuUsage().user / 1e6, 0)} CPU seconds`);
  for (const failure of failures) console.error(failure);
  for (const { policy, promised, realised, intervals } of results) {
    rows.push([
      name,
      policy,
      fixed(promised.cost),
      fixed(realised.cost),
      `${signed(100 * (realised.cost / promised.cost - 1))} ± ${fixed((100 * Number(intervals && intervals.gap.cost.high - intervals.gap.cost.mean)) / promised.cost)}`,
      percent(promised.fillRate, 2),
      percent(realised.fillRate, 2),
      signedPercent(demand.realised / demand.promised - 1),
      forecasts ? signedPercent(forecasts.forecast / forecasts.sameWeekday - 1) : "-",
    ]);
  }
}
rmSync(folder, { recursive: true });
const columns = [
  "history",
  "policy",
  "promised",
  "realised",
  "gap, %",
  "promised fill",
  "realised",
  "demand",
  "pinball",
];
console.log(tableText(table(columns, rows)));
console.log(`${fixed(process.cpuUsage().user / 1e6, 0)} CPU seconds`);
