// Backtests on real and made-up histories: whether promises hold, and what forecasts are worth.
//   node dist/bench/backtest.js [--policy P]... [--kinds] [--split SHARE]... [--every N] [--costs NAME]... [--days N]
//     [--replications N] [--router R] [FILE]...
// A file has a column for each site, and perhaps one of products. Positions and costs are made up.
// --split is the share of the days that is fitted, and --every takes each N-th site alone.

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
import { dateAfter } from "../src/scenario/dynamics/dates.ts";
import type { ScenarioSpec } from "../src/scenario/read.ts";
import { type History, readHistory } from "../src/scenario/table/index.ts";
import { KINDS, madeUpSales, salesText } from "./backtest/histories.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    policy: { type: "string", multiple: true, default: ["s-S"] },
    kinds: { type: "boolean" },
    split: { type: "string", multiple: true, default: ["0.5"] },
    every: { type: "string", default: "1" },
    costs: { type: "string", multiple: true, default: ["usual"] },
    days: { type: "string" },
    seed: { type: "string", default: "1" },
    replications: { type: "string", default: "10" },
    router: { type: "string", default: "savings" },
    set: { type: "string", default: "{}" },
  },
});

/**
 * `cover` is the days of demand that a site holds. `holding` is the cost of a mean item's day of demand for a night, and
 * `shortage` that of missing it.
 */
const COSTS: Record<string, { cover: number; holding: number; shortage: number; leadTime: number }> = {
  usual: { cover: 10, holding: 0.15, shortage: 15, leadTime: 0 },
  "dear-stock": { cover: 10, holding: 1.5, shortage: 30, leadTime: 0 },
  "lead-time": { cover: 20, holding: 0.5, shortage: 30, leadTime: 2 },
};

/** Sites lie at random in a square of side 100 about the depot. A vehicle carries the day's demand of all sites. */
function networkFor({ series: all }: History, fitted: number, costs: string): ScenarioSpec {
  const { cover, holding, shortage, leadTime } = COSTS[costs];
  const ids = [...new Set(all.map(({ site }) => site))];
  const series = all.filter(({ site }) => ids.indexOf(site) % Number(values.every) === 0);
  const means = series.map(({ values: sold }) => average(sold.slice(0, fitted)));
  const sites = series.map(({ site, product }, i) => {
    const random = stream("position", site);
    const capacity = Math.ceil(cover * means[i]);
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
  return {
    sites,
    site_defaults: { holding_cost: holding / average(means), stockout_cost: shortage / average(means) },
    lead_time: leadTime,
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
const cases = texts.flatMap(([name, text]) =>
  values.split.flatMap((share) => values.costs.map((costs) => ({ name, text, share, costs }))),
);
for (const { name, text, share, costs } of cases) {
  const history = join(folder, "sales.csv");
  writeFileSync(history, text);
  const sales = await readHistory(disk.open(history));
  const fitted = Math.floor(Number(share) * sales.days);
  const { results, forecasts, demand, failures } = await backtest({
    scenario: networkFor(sales, fitted, costs),
    from: dateAfter(sales.start, fitted),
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
      share,
      costs,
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
  "split",
  "costs",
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
