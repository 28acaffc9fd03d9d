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
  /** On the scale of the published solutions, which is `costScale` times that of the file. */
  cost: number;
  costScale: number;
  rounding?: string;
  vehicles: number;
  feasible: boolean;
  seconds: number;
  megabytes: number;
}

const { file, changes = {}, router, seconds, seed, cpu, warmUp }: Run = JSON.parse(process.argv[2]);
/** Asking for the CPU time can take as long as several iterations, so it is asked at most once in 2 ms. */
const reading = { at: -Infinity, seconds: 0 };
function cpuClock(): number {
  if (performance.now() - reading.at > 2) Object.assign(reading, { at: performance.now(), seconds: cpuSeconds() });
  return reading.seconds;
}
const clock = cpu ? cpuClock : (): number => performance.now() / 1000;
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
const { problem, costScale = 1, rounding } = await read(changes);
const solution = routerNamed(router).solve(problem, { seed, time: { seconds, elapsed } });
const taken = elapsed();
const { distance, cost, vehicles, feasible } = evaluate(problem, solution);
const outcome: Outcome = {
  distance,
  cost: cost * costScale,
  costScale,
  rounding,
  vehicles,
  feasible,
  seconds: taken,
  megabytes: process.resourceUsage().maxRSS / 1024,
};
console.log(JSON.stringify(outcome));
