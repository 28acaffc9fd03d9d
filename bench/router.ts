// The search's gaps to the best known costs, each run in a fresh process. The whole of it takes about an hour.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import yargs from "yargs";
import { average } from "../src/model/amounts.ts";
import { fixed } from "../src/report/format.ts";
import type { Outcome, Run } from "./router/once.ts";
import { type Case, FAMILIES, type InstanceSet, SETS, statedCost } from "./router/sets.ts";

const list = (text: string): string[] => text.split(",").flatMap((name) => (name === "rich" ? FAMILIES : name));

const flags = yargs(process.argv.slice(2))
  .usage("node dist/bench/router.js FOLDER [HGS]\n\nFOLDER holds cvrplib/x, cvrplib/augerat, solomon and rich.")
  .options({
    sets: {
      type: "string",
      default: Object.keys(SETS).join(","),
      coerce: list,
      describe: 'The sets to run; "rich" is seven',
    },
    seconds: { type: "string", coerce: list, describe: "Time limits, in place of each set's own" },
    seeds: { type: "string", default: "1", coerce: list, describe: "One run for each" },
    cpu: { type: "boolean", default: false, describe: "Limit CPU time, as HGS-CVRP does; for a busy machine" },
    pyvrp: { type: "string", describe: "A Python that can import PyVRP, to race it on the rich sets" },
    each: { type: "boolean", default: false, describe: "Print every run" },
  })
  .demandCommand(1, 2, "Name the folder of instances.")
  .check(({ sets }) => sets.every((name) => name in SETS) || `The sets are ${Object.keys(SETS).join(", ")}.`)
  .example("node dist/bench/router.js instances ./hgs --sets x-even --seconds 1 --seeds 1,2,3", "")
  .version(false)
  .strictOptions()
  .parseSync();

const [folder, hgs] = flags._.map(String);
const scratch = mkdtempSync(join(tmpdir(), "milkrun-bench-"));

function runOwn(run: Run): Outcome {
  const words = [join(import.meta.dirname, "router/once.js"), JSON.stringify(run)];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
}

/** The distance that HGS-CVRP reports; `Infinity` if it found no feasible solution. */
function runHgs({ file, seconds, seed }: Run): number {
  const out = join(scratch, "hgs.sol");
  rmSync(out, { force: true });
  execFileSync(hgs, [file, out, "-t", String(seconds), "-seed", String(seed), "-log", "0"], { stdio: "ignore" });
  return statedCost(out) ?? Infinity;
}

/** The cost of PyVRP's answer on the scale of ours; `Infinity` if it found no feasible solution. */
function runPyvrp(python: string, { file, seconds, seed }: Run, { rounding = "none", costScale }: Outcome): number {
  const script = join(import.meta.dirname, "../../bench/router/run_pyvrp.py");
  const output = execFileSync(python, [script, file, rounding, String(seconds), String(seed)], { encoding: "utf8" });
  return costScale * (JSON.parse(output) ?? Infinity);
}

/** `NaN` where there is no rival to run. */
function runRival(rival: InstanceSet["rival"], run: Run, own: Outcome): number {
  if (rival === "savings") return runOwn({ ...run, router: rival }).distance;
  if (rival === "pyvrp") return flags.pyvrp ? runPyvrp(flags.pyvrp, run, own) : NaN;
  return rival && hgs ? runHgs(run) : NaN;
}

function runCase({ name, file, changes, warmUp, reference }: Case, { rival }: InstanceSet, seconds: number) {
  const runs = flags.seeds.map((seed) => {
    const run: Run = { file, changes, warmUp, router: "search", seconds, seed: Number(seed), cpu: flags.cpu };
    const own = runOwn(run);
    const ours = rival === "pyvrp" ? own.cost : own.distance;
    const theirs = runRival(rival, run, own);
    const beside = Number.isNaN(theirs) ? "" : `; ${rival} ${theirs}`;
    if (flags.each || file === "li-2010")
      console.log(`${name}, ${seconds} s, seed ${seed}: ${fixed(ours, 2)}, ${own.vehicles} vehicles${beside}`);
    return { ...own, ours, theirs };
  });
  const least = reference ?? Math.min(...runs.flatMap(({ ours, theirs }) => [ours, theirs || Infinity]));
  return runs.map((run) => ({ ...run, gap: run.ours / least - 1, theirGap: run.theirs / least - 1 }));
}

function runSet(name: string, seconds: number): Record<string, string | number> {
  const set = SETS[name];
  const cases = set.cases(folder, scratch);
  const runs = cases.flatMap((one) => runCase(one, set, seconds));
  const percent = (gaps: number[]): string => `${fixed(100 * average(gaps), 3)}%`;
  const theirGaps = runs.map((run) => run.theirGap);
  return {
    set: name,
    "limit, s": seconds,
    runs: runs.length,
    "gap to": cases.some((one) => one.reference === undefined) ? "least found" : "published",
    search: percent(runs.map((run) => run.gap)),
    beside: theirGaps.some(Number.isNaN) ? "" : `${percent(theirGaps.filter(Number.isFinite))} ${set.rival}`,
    "rival unanswered": theirGaps.filter((gap) => gap === Infinity).length,
    infeasible: runs.filter((run) => !run.feasible).length,
    "longest, s": fixed(Math.max(...runs.map((run) => run.seconds)), 3),
    "most MB": Math.round(Math.max(...runs.map((run) => run.megabytes))),
  };
}

try {
  const limits = (name: string): number[] => flags.seconds?.map(Number) ?? SETS[name].seconds;
  console.table(flags.sets.flatMap((name) => limits(name).map((seconds) => runSet(name, seconds))));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
