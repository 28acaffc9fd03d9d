// Threads, large scenarios, and growth with the size of a study.
// Run: node dist/bench/studies.js [start] [threads] [second-core] [growth] [sites] [race]
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sum } from "../src/model/amounts.ts";
import { bundled } from "../src/node/package.ts";
import { fixed, percent } from "../src/report/format.ts";
import type { Comparison } from "../src/study/results.ts";
import { spreadSites } from "./studies/common.ts";
import { measured, sideBySide, type Usage } from "./studies/measured.ts";

const folder = mkdtempSync(join(tmpdir(), "milkrun-bench-"));

function scenarioOf(sites: number): string {
  const file = join(folder, `${sites}.json`);
  writeFileSync(file, JSON.stringify(spreadSites(sites)));
  return file;
}

function shown({ seconds, megabytes }: Usage): string {
  return `${fixed(seconds)} s, ${fixed(megabytes, 0)} MB`;
}

function start(): void {
  const words = JSON.parse(readFileSync(bundled("package.json"), "utf8"))
    .scripts.start.split(" ")
    .slice(2);
  console.log(`The study of npm start: ${shown(measured(words))}`);
}

/**
 * The study is sized by a trial, so that one thread takes about a minute on this machine. Two processes that share
 * nothing, with half of it each, show how much the machine's second core has to give.
 */
async function threads(): Promise<void> {
  const study = (replications: number, workers: number): string[] =>
    `compare zhao-2014 --policy zhao-1 --policy zhao-2 --replications ${replications} --workers ${workers}`.split(" ");
  const [few, more] = [measured(study(500, 1)), measured(study(3000, 1))];
  const half = Math.round((30 * 2500) / (more.seconds - few.seconds));
  for (let round = 0; round < 3; round++) {
    const [two, one] = [measured(study(2 * half, 2)), measured(study(2 * half, 1))];
    const apart = await sideBySide(study(half, 1));
    if (one.output !== two.output) throw new Error("One thread and two gave different results.");
    console.log(
      `${2 * half} replications of two policies: one thread ${shown(one)}; two ${shown(two)}; ` +
        `${fixed(one.seconds / two.seconds, 2)} times as fast (two processes: ${fixed(one.seconds / apart, 2)})`,
    );
  }
}

function growth(): void {
  const file = scenarioOf(200);
  const common = [file, "--policy", "s-S", "--router", "savings", "--out", join(folder, "run"), "--force"];
  const runs: [string, number[], (size: number) => string[]][] = [
    ["days, with every log", [365, 3650, 36_500], (days) => ["simulate", ...common, "--detail", "--days", `${days}`]],
    [
      "replications",
      [30, 300],
      (count) => ["compare", ...common, "--no-bound", "--workers", "1", "--replications", `${count}`],
    ],
  ];
  for (const [what, sizes, words] of runs) {
    console.log(`200 sites, ${what}: ${sizes.map((size) => `${size} in ${shown(measured(words(size)))}`).join("; ")}`);
  }
}

function sites(): void {
  for (const count of [10_000, 100_000]) {
    const words = ["simulate", scenarioOf(count), "--policy", "s-S", "--days", "30", "--workers", "1"];
    const usage = measured([...words, "--out", join(folder, `${count}`)]);
    console.log(`30 days of ${fixed(count, 0)} sites, with logs and the report: ${shown(usage)}`);
  }
}

function secondCore(): void {
  for (const policy of ["s-S", "lookahead"]) {
    const words = ["simulate", scenarioOf(1000), "--policy", policy, "--json", "--workers"];
    const [one, two] = [measured([...words, "1"]), measured([...words, "2"])];
    if (one.output !== two.output) throw new Error("One thread and two gave different results.");
    const gain = fixed(one.seconds / two.seconds, 2);
    console.log(
      `A year of 1,000 sites under ${policy}: ${shown(one)}; on two threads ${shown(two)}, ${gain} times as fast`,
    );
  }
}

const STOCKED = ["s-S", "s-S:share=0.25", "can-order:effort=0.1", "periodic:effort=0.1"];
const RACES = {
  "zhao-2014": ["direct", "fixed-route", "mdp", "s-S", "zhao-1", "zhao-2"],
  "refill-40": STOCKED,
  "fuel-stations": STOCKED,
  "tanker-fleet": STOCKED,
  "grocery-nights": STOCKED,
  "fresh-goods": STOCKED,
};

/** Without a race, each policy has 30 replications. */
function race(): void {
  for (const [scenario, policies] of Object.entries(RACES)) {
    const words = ["compare", scenario, "--race", "--no-bound", "--json", "--days", "91"];
    const { results }: Comparison = JSON.parse(
      measured([...words, ...policies.map((name) => `--policy=${name}`)]).output,
    );
    const counts = results.map(({ replications }) => replications);
    console.log(`${scenario}: ${counts.join(", ")} replications, ${percent(sum(counts) / (30 * counts.length), 0)}`);
  }
}

const PARTS: Record<string, () => void | Promise<void>> = {
  start,
  threads,
  "second-core": secondCore,
  growth,
  sites,
  race,
};
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
    if (Object.hasOwn(PARTS, name)) await PARTS[name]();
    else console.error(`There is no part "${name}". Use: ${Object.keys(PARTS).join(", ")}.`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
