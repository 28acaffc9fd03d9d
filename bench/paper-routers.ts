// The search against the papers' own routers, in equal CPU time:
//   node dist/bench/paper-routers.js [SOLOMON_FOLDER] [both | genetic | alns] [SEED]
// Each paper's router runs with its published settings, and the search then gets the CPU time that it took.

import { average, exceeds } from "../src/model/amounts.ts";
import { host } from "../src/node/host.ts";
import { PUBLISHED_GENERATIONS } from "../src/papers/ge-2018/genetic/evolve.ts";
import { geneticCrossDock } from "../src/papers/ge-2018/genetic/index.ts";
import { GE_SIZES, geProblem } from "../src/papers/ge-2018/instances.ts";
import { alnsRouter, PUBLISHED_ITERATIONS } from "../src/papers/shi-2017/alns/index.ts";
import { SHI_SIZES, shiCases } from "../src/papers/shi-2017/case.ts";
import { fixed, signedPercent } from "../src/report/format.ts";
import { evaluateCrossDock } from "../src/routing/cross-dock/evaluate.ts";
import { crossDockWith } from "../src/routing/cross-dock/solve.ts";
import { evaluate } from "../src/routing/evaluate.ts";
import type { SolveOptions } from "../src/routing/router.ts";
import { searchRouter } from "../src/routing/search/index.ts";
import { pairedInterval } from "../src/study/statistics.ts";
import { cpuSeconds } from "./studies/common.ts";

type Solve = (options: SolveOptions) => { cost: number; feasible: boolean };

interface Contest {
  iterations: number;
  paper: Solve;
  search: Solve;
}

const [folder, only = "both", seedText = "1"] = process.argv.slice(2);
const seed = Number(seedText);

function timed(
  solve: Solve,
  options: (elapsed: () => number) => SolveOptions,
): ReturnType<Solve> & { seconds: number } {
  const began = cpuSeconds();
  const elapsed = (): number => cpuSeconds() - began;
  const { cost, feasible } = solve(options(elapsed));
  return { cost, feasible, seconds: elapsed() };
}

function play({ iterations, paper, search }: Contest): ReturnType<typeof timed>[] {
  const theirs = timed(paper, () => ({ seed, iterations }));
  return [theirs, timed(search, (elapsed) => ({ seed, time: { seconds: theirs.seconds, elapsed } }))];
}

function report(name: string, contests: Contest[]): Record<string, string | number> {
  // Unmeasured rounds, so that neither side pays for compilation.
  for (const contest of contests.slice(0, 3)) play(contest);
  const results = contests.map(play);
  const [paper, search] = [0, 1].map((side) => results.map((result) => result[side]));
  const costs = (side: typeof paper): number[] => side.map(({ cost }) => cost);
  const ms = (side: typeof paper): string => fixed(1000 * average(side.map(({ seconds }) => seconds)), 0);
  const { mean, low, high } = pairedInterval(costs(search), costs(paper));
  const share = (difference: number): string => signedPercent(difference / average(costs(paper)), 2);
  return {
    against: name,
    "ms, paper / search": `${ms(paper)} / ${ms(search)}`,
    "search's cost": `${share(mean)} (${share(low)} to ${share(high)})`,
    cases: results.length,
    wins: results.filter(([a, b]) => exceeds(a.cost, b.cost)).length,
    losses: results.filter(([a, b]) => exceeds(b.cost, a.cost)).length,
    infeasible: [paper, search].map((side) => side.filter(({ feasible }) => !feasible).length).join(" / "),
  };
}

const rows = (only === "alns" ? [] : GE_SIZES).map(({ suppliers, stores }, size) => {
  const contests = Array.from({ length: 30 }, (_, k): Contest => {
    const problem = geProblem({ size, number: k + 1, seed });
    return {
      iterations: PUBLISHED_GENERATIONS,
      paper: (options) => evaluateCrossDock(problem, geneticCrossDock(problem, options)),
      search: (options) => evaluateCrossDock(problem, crossDockWith(searchRouter)(problem, options)),
    };
  });
  return report(`genetic, ${suppliers + stores} nodes`, contests);
});

for (const customers of folder && only !== "genetic" ? SHI_SIZES : []) {
  const cases = await shiCases(host, folder, seed, [customers]);
  for (const split of [true, false]) {
    const contests = cases.map((given): Contest => {
      const problem = { ...given.problem, split };
      return {
        iterations: PUBLISHED_ITERATIONS,
        paper: (options) => evaluate(problem, alnsRouter.solve(problem, options)),
        search: (options) => evaluate(problem, searchRouter.solve(problem, options)),
      };
    });
    rows.push(report(`alns, ${customers} ${split ? "split" : "unsplit"}`, contests));
  }
}
console.table(rows);
if (!folder) console.log("Name the folder of Solomon's instances to compare with alns as well.");
