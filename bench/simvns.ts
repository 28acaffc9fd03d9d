// SimVNS's fast evaluator against the engine, and what its budget buys.
// Run: node dist/bench/simvns.js [FILE.vrp], for a cell of Gruler et al. (2020) or else five days of refill-40.

import { LEVELS, refillDecider, uniformMatrix } from "../policies/refill/matrix.ts";
import { FastEvaluator } from "../policies/simvns/evaluator.ts";
import { horizonOf } from "../policies/simvns/horizon.ts";
import { Samples } from "../policies/simvns/samples.ts";
import { usualIterations } from "../policies/simvns/train.ts";
import { loadPolicy, loadScenario } from "../src/api/load.ts";
import { replicate, train } from "../src/engine/setup.ts";
import { runSimulation } from "../src/engine/simulation.ts";
import { average } from "../src/model/amounts.ts";
import { below, stream } from "../src/model/random.ts";
import { host } from "../src/node/host.ts";
import { grulerScenario } from "../src/papers/gruler-2020/scenario.ts";
import { table } from "../src/report/document.ts";
import { fixed, percent } from "../src/report/format.ts";
import { tableText } from "../src/report/text.ts";
import { savingsRouter as router } from "../src/routing/savings.ts";
import { cpuSeconds } from "./studies/common.ts";

const PERIODS = 5;
const RUNS = 30;
const FRESH_RUNS = 100;

const file = process.argv[2];
const scenario = await (file
  ? grulerScenario(host, { file, variance: 0.5, periods: PERIODS })
  : loadScenario("refill-40", { days: PERIODS }));

/** CPU seconds to price a matrix that differs from level 0.75 in one cell. */
function secondsEach(count: number, price: (levels: Float64Array) => void): number {
  const random = stream("bench");
  const began = cpuSeconds();
  for (let k = 0; k < count; k++) {
    const { levels } = uniformMatrix(scenario, 0.75, PERIODS);
    levels[below(random, levels.length)] = LEVELS[below(random, LEVELS.length)];
    price(levels);
  }
  return (cpuSeconds() - began) / count;
}

async function measured(reference: string): Promise<{ seconds: number; cost: number }> {
  const { policy, options } = await loadPolicy(reference);
  const setup = { scenario, policy, options, router };
  const began = cpuSeconds();
  const trained = await train(setup);
  const seconds = cpuSeconds() - began;
  return {
    seconds,
    cost: average(Array.from({ length: FRESH_RUNS }, (_, k) => replicate(setup, trained, k).cost.total)),
  };
}

const uniformCosts: number[] = [];
for (const level of LEVELS) uniformCosts.push((await measured(`refill:level=${level}`)).cost);
const rows: string[][] = [];
for (const share of [0, 0.1, 1]) {
  const iterations = Math.round(share * usualIterations(scenario));
  const { seconds, cost } = await measured(`simvns:iterations=${iterations}`);
  rows.push([fixed(iterations, 0), fixed(seconds / PERIODS, 2), percent(1 - cost / Math.min(...uniformCosts))]);
}
console.log(tableText(table(["iterations a period", "CPU s a period", "under the best uniform level"], rows)));

const fast = new FastEvaluator(new Samples(scenario, horizonOf(scenario), 0, RUNS), RUNS);
const byFast = secondsEach(500, (levels) => fast.load(levels));
const byEngine = secondsEach(10, (levels) => {
  const decider = refillDecider(scenario, { periods: PERIODS, levels });
  for (let replication = 0; replication < RUNS; replication++) {
    const streams = { seed: scenario.seed, replication, use: "training" } as const;
    runSimulation({ scenario, router, decider, policyName: "refill", streams });
  }
});
console.log(
  `\nOne changed cell over ${RUNS} runs: ${fixed(1000 * byEngine)} ms by the engine, ${fixed(1000 * byFast, 2)} ms by ` +
    `the fast evaluator, which is ${fixed(byEngine / byFast, 0)} times as fast.`,
);
