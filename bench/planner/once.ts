// One run in a process of its own, as `milkrun solve` makes it, but on either clock. Takes a Run as JSON.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { host } from "../../src/node/host.ts";
import { evaluateSchedule } from "../../src/planning/evaluate.ts";
import { planHorizon } from "../../src/planning/search/index.ts";
import { readDimacs } from "../../src/scenario/dimacs/instance.ts";
import { formatDimacsSolution } from "../../src/scenario/dimacs/solution.ts";
import { cpuSeconds } from "../studies/common.ts";

export interface Run {
  file: string;
  seconds: number;
  seed: number;
  /** Whether the limit is on CPU time, that of the compiler's threads included. */
  cpu: boolean;
  /** A file for the solution. */
  out?: string;
}

export interface Outcome {
  cost: number;
  feasible: boolean;
  seconds: number;
}

const { file, seconds, seed, cpu, out }: Run = JSON.parse(process.argv[2]);
const clock = cpu ? cpuSeconds : (): number => performance.now() / 1000;
const began = clock();
const elapsed = (): number => clock() - began;
const problem = await readDimacs(host.open(file));
const schedule = planHorizon(problem, { seed, time: { seconds, elapsed } });
const evaluation = evaluateSchedule(problem, schedule);
const outcome: Outcome = { cost: evaluation.cost, feasible: evaluation.feasible, seconds: elapsed() };
if (out !== undefined) {
  const run = { processor: cpus()[0].model.trim(), seconds: outcome.seconds };
  writeFileSync(out, formatDimacsSolution(problem, schedule, evaluation, run));
}
console.log(JSON.stringify(outcome));
