// The planner's gaps to the best known costs of DIMACS inventory routing instances, each run in a fresh process.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import yargs from "yargs";
import { average } from "../src/model/amounts.ts";
import { fixed, signedPercent } from "../src/report/format.ts";
import type { Outcome, Run } from "./planner/once.ts";

const list = (text: string): number[] => text.split(",").map(Number);

const flags = yargs(process.argv.slice(2))
  .usage(
    "node dist/bench/planner.js FOLDER\n\nFOLDER holds the .dat files, and best-known.csv with the columns instance,cost.",
  )
  .options({
    seconds: { type: "string", default: "10", coerce: list, describe: "Time limits" },
    seeds: { type: "string", default: "1", coerce: list, describe: "One run for each" },
    only: { type: "string", default: "", describe: "A regular expression for the names of the instances to run" },
    cpu: { type: "boolean", default: false, describe: "Limit CPU time; for a busy machine" },
    out: {
      type: "string",
      describe: "A folder for the solutions of the last limit and seed, named as the verifier wants",
    },
  })
  .demandCommand(1, 1, "Name the folder of instances.")
  .example("node dist/bench/planner.js instances --only ^L --seconds 10,60", "")
  .version(false)
  .strictOptions()
  .parseSync();

const folder = String(flags._[0]);
const instances = readFileSync(join(folder, "best-known.csv"), "utf8")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((row) => row.split(","))
  .map(([name, cost]) => ({ name, best: Number(cost) }))
  .filter(({ name }) => new RegExp(flags.only).test(name));

function runOnce(name: string, best: number, seconds: number, seed: number): Outcome & { gap: number } {
  const out = flags.out === undefined ? undefined : join(flags.out, `out_${name}.txt`);
  const run: Run = { file: join(folder, `${name}.dat`), seconds, seed, cpu: flags.cpu, out };
  const words = [join(import.meta.dirname, "planner/once.js"), JSON.stringify(run)];
  const outcome: Outcome = JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
  const gap = outcome.feasible ? outcome.cost / best - 1 : Infinity;
  console.log(
    `${name}, ${seconds} s, seed ${seed}: ${fixed(outcome.cost, 2)}, ${outcome.feasible ? signedPercent(gap, 2) : "infeasible"}`,
  );
  return { ...outcome, gap };
}

/** The challenge's small instances have names that begin with S, and its large ones with L. */
function runSet(set: string, seconds: number): Record<string, string | number> {
  const runs = instances
    .filter(({ name }) => name.startsWith(set))
    .flatMap(({ name, best }) => flags.seeds.map((seed) => runOnce(name, best, seconds, seed)));
  const gaps = runs.map(({ gap }) => gap);
  return {
    set,
    "limit, s": seconds,
    runs: runs.length,
    "mean gap": signedPercent(average(gaps), 3),
    "gains as 0": signedPercent(average(gaps.map((gap) => Math.max(0, gap))), 3),
    worst: signedPercent(Math.max(...gaps), 2),
    "at or under": gaps.filter((gap) => gap < 1e-9).length,
    "longest, s": fixed(Math.max(...runs.map((run) => run.seconds)), 2),
  };
}

if (flags.out !== undefined) mkdirSync(flags.out, { recursive: true });
const sets = [...new Set(instances.map(({ name }) => name[0]))];
console.table(flags.seconds.flatMap((seconds) => sets.map((set) => runSet(set, seconds))));
