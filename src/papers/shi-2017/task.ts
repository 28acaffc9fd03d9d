import { average } from "../../model/amounts.ts";
import { RunError } from "../../model/errors.ts";
import { evaluate } from "../../routing/evaluate.ts";
import type { RoutingProblem, Solution } from "../../routing/problem.ts";
import { searchRouter } from "../../routing/search/index.ts";
import type { Task } from "../../study/executor.ts";
import { type AlnsOperator, type AlnsRun, PUBLISHED_ITERATIONS, runAlns } from "./alns/index.ts";

export interface ShiJob {
  problem: RoutingProblem;
  seed: number;
  /** Of the ALNS. */
  runs: number;
  /** Of the one run of the search. */
  iterations: number;
}

export interface ShiFigures {
  cost: number;
  vehicles: number;
  /** A split customer counts once for each vehicle that calls. */
  visits: number;
}

export interface ShiVariant {
  /** The best run of the ALNS. */
  best: ShiFigures;
  /** The cost and the final weights of the ALNS, averaged over its runs. */
  mean: number;
  weights: AlnsRun["weights"];
  search: ShiFigures;
}

export type ShiResult = Record<"split" | "unsplit", ShiVariant>;

export default {
  name: "shi-case",
  run: (job: ShiJob): ShiResult => ({ split: variant(job, true), unsplit: variant(job, false) }),
} satisfies Task<ShiJob, ShiResult>;

function variant({ problem: given, seed, runs: count, iterations }: ShiJob, split: boolean): ShiVariant {
  const problem = { ...given, split };
  const options = { seed, iterations: PUBLISHED_ITERATIONS };
  const runs = Array.from({ length: count }, (_, run) => runAlns(problem, options, run));
  const figures = runs.map(({ solution }) => checked(problem, solution));
  const meanWeight = (name: string): number => average(runs.map(({ weights }) => weights[name as AlnsOperator] ?? 0));
  return {
    best: figures.reduce((a, b) => (b.cost < a.cost ? b : a)),
    mean: average(figures.map(({ cost }) => cost)),
    weights: Object.fromEntries(Object.keys(runs[0].weights).map((name) => [name, meanWeight(name)])),
    search: checked(problem, searchRouter.solve(problem, { seed, iterations })),
  };
}

function checked(problem: RoutingProblem, solution: Solution): ShiFigures {
  const { cost, vehicles, violations } = evaluate(problem, solution);
  if (violations.length > 0) throw new RunError(violations[0].message);
  return { cost, vehicles, visits: solution.trips.flatMap((trip) => trip.visits).length };
}
