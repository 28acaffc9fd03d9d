// One run in a process of its own, as `milkrun route` makes it, but on either clock. Takes a Run as JSON.

import { compileFor } from "../../src/cli/compiler.ts";
import { host } from "../../src/node/host.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { type ProblemChanges, readerOf } from "../../src/study/route/input.ts";
import { cpuSeconds } from "../studies/common.ts";

export interface Run {
  file: string;
  changes?: ProblemChanges;
  router: string;
  seconds: number;
  seed: number;
  /** Whether the limit is on CPU time, that of the compiler's threads included. */
  cpu: boolean;
  /** A file that is solved first, untimed, so that the search is compiled as it is on all but the first days of a year. */
  warmUp?: string;
}

export interface Outcome {
  distance: number;
  vehicles: number;
  feasible: boolean;
  seconds: number;
  megabytes: number;
}

const { file, changes = {}, router, seconds, seed, cpu, warmUp }: Run = JSON.parse(process.argv[2]);
const clock = cpu ? cpuSeconds : (): number => performance.now() / 1000;
function startClock(): () => number {
  const began = clock();
  return () => clock() - began;
}

if (warmUp) {
  const { problem } = await (await readerOf(host, warmUp))({});
  for (let k = 0; k < 3; k++) routerNamed(router).solve(problem, { time: { seconds: 0.2, elapsed: startClock() } });
} else compileFor(seconds);
const read = await readerOf(host, file);
const elapsed = startClock();
const { problem } = await read(changes);
const solution = routerNamed(router).solve(problem, { seed, time: { seconds, elapsed } });
const taken = elapsed();
const { distance, vehicles, feasible } = evaluate(problem, solution);
const outcome: Outcome = {
  distance,
  vehicles,
  feasible,
  seconds: taken,
  megabytes: process.resourceUsage().maxRSS / 1024,
};
console.log(JSON.stringify(outcome));
