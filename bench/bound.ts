// The gap between the best policy and the lower bound, on the policy benchmark or on the bundled scenarios.
//   node dist/bench/bound.js --records FILE [--seed N] [--only REGEX] [--bounds FILE]
//   node dist/bench/bound.js --bundled [--only REGEX] [--bounds FILE]
// FILE holds the race of bench/lookahead.js with the same seed. With --bounds, bounds are saved and not worked out again.
// The exit code is 1 if any policy costs significantly less than a bound.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { loadScenario } from "../src/api/load.ts";
import { lowerBound } from "../src/bound/lower-bound.ts";
import { average } from "../src/model/amounts.ts";
import type { Scenario } from "../src/model/scenario.ts";
import { percent } from "../src/report/format.ts";
import { halfWidth, interval } from "../src/study/statistics.ts";
import { Entrant } from "./lookahead/entrant.ts";
import { LOOKAHEAD, type Records, scenarioOf } from "./lookahead/race.ts";
import { benchmark, KINDS } from "./lookahead/scenarios.ts";
import { cpuSeconds } from "./studies/common.ts";

/** The policy that is run on each bundled scenario, and the days of each replication. */
const BUNDLED: [scenario: string, policy: string, days: number][] = [
  ["zhao-2014", LOOKAHEAD, 3640],
  ["refill-40", LOOKAHEAD, 182],
  ["fuel-stations", LOOKAHEAD, 56],
  ["tanker-fleet", "s-S", 28],
  ["grocery-nights", "s-S", 28],
  ["city-orders", "on-demand", 182],
  ["cross-dock", "on-demand", 28],
  ["li-2010", "on-demand", 28],
];
const [REPLICATIONS, WARMUP] = [3, 28];
/** A run that ends in the middle of a round may cost this share less than an endless one, even with no noise. */
const CUT_ROUND = 0.005;

interface Bounds {
  quick: number | null;
  full: number | null;
  /** CPU seconds of the full bound. */
  seconds: number;
}

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    only: { type: "string", default: "" },
    records: { type: "string" },
    bounds: { type: "string" },
    bundled: { type: "boolean" },
  },
});
const wanted = new RegExp(values.only);
const known = read<Bounds>(values.bounds);

function read<Entry>(file: string | undefined): Record<string, Entry | undefined> {
  return file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}

function print(...cells: (string | number | undefined)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function median(figures: number[]): number {
  const sorted = figures.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function boundsOf(name: string, scenario: Scenario): Promise<Bounds> {
  if (known[name]) return known[name];
  const quick = (await lowerBound(scenario, { effort: "quick" })).bound;
  const began = cpuSeconds();
  const full = (await lowerBound(scenario)).bound;
  known[name] = { quick, full, seconds: cpuSeconds() - began };
  if (values.bounds) writeFileSync(values.bounds, JSON.stringify(known));
  return known[name];
}

/** Prints the scenario's row, and returns the best policy's gaps. Policies that ran only a heat have no interval. */
async function gapsOf(
  name: string,
  scenario: Scenario,
  records: Records = {},
): Promise<Record<"quick" | "full", number>[]> {
  const { quick, full, seconds } = await boundsOf(name, scenario);
  const finalists = Object.values(records).flatMap(({ costs }) => (costs ? [costs] : []));
  const [best] = finalists.sort((a, b) => average(a) - average(b));
  if (!quick || !full || !best) {
    print(name, "", "", full?.toFixed(1) ?? "none", "", "", "", seconds.toFixed(1));
    return [];
  }
  if (finalists.some((costs) => average(costs) + halfWidth(interval(costs)) < (1 - CUT_ROUND) * full))
    process.exitCode = 1;
  const gaps = { quick: average(best) / quick - 1, full: average(best) / full - 1 };
  const heats = Object.values(records).flatMap(({ heat }) => (heat ? [heat / full - 1] : []));
  const cost = [average(best).toFixed(1), halfWidth(interval(best)).toFixed(1)];
  const closest = heats.length > 0 ? percent(Math.min(...heats)) : "";
  print(name, ...cost, full.toFixed(1), percent(gaps.full), percent(gaps.quick), closest, seconds.toFixed(1));
  return [gaps];
}

print("scenario", "best policy", "±", "bound", "gap", "gap to quick", "least gap in the heat", "bound, s");
if (values.bundled) {
  for (const [name, policy, days] of BUNDLED.filter(([name]) => wanted.test(name))) {
    const given = await loadScenario(name);
    const scenario = { ...given, days, warmup: given.items[0].ordering ? 2 : WARMUP };
    const costs = (await Entrant.must(scenario, policy, "auto")).costs(REPLICATIONS);
    await gapsOf(name, scenario, { [policy]: { costs } });
  }
} else {
  const race = read<Records>(values.records);
  const results = [];
  for (const generated of benchmark(Number(values.seed)).filter(({ name }) => wanted.test(name))) {
    const gaps = await gapsOf(generated.name, await scenarioOf(generated), race[generated.name]);
    results.push(...gaps.map((gap) => ({ kind: generated.kind, ...gap })));
  }
  console.log();
  print("kind", "scenarios", "median gap", "least", "most", "median gap to quick");
  for (const kind of [...KINDS, "all"]) {
    const own = results.filter((result) => kind === "all" || result.kind === kind);
    if (own.length === 0) continue;
    const gaps = own.map(({ full }) => full);
    const figures = [median(gaps), Math.min(...gaps), Math.max(...gaps), median(own.map(({ quick }) => quick))];
    print(kind, own.length, ...figures.map((figure) => percent(figure)));
  }
}
