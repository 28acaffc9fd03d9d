import { evaluateCrossDock } from "../../routing/cross-dock/evaluate.ts";
import type { CrossDockSolver } from "../../routing/cross-dock/problem.ts";
import { crossDockWith } from "../../routing/cross-dock/solve.ts";
import { searchRouter } from "../../routing/search/index.ts";
import type { Task } from "../../study/executor.ts";
import { geneticCrossDock } from "./genetic/index.ts";
import { type GeInstance, geProblem } from "./instances.ts";

export interface GeJob extends GeInstance {
  generations: number;
  iterations: number;
}

export interface GeFigures {
  cost: number;
  /** Over both stages. */
  trips: number;
  /** When the last truck is back. */
  minutes: number;
  feasible: boolean;
}

export type GeResult = Record<"genetic" | "search", GeFigures>;

export default {
  name: "ge-instance",
  run(job: GeJob): GeResult {
    const problem = geProblem(job);
    const figures = (solve: CrossDockSolver, iterations: number): GeFigures => {
      const solution = solve(problem, { seed: job.seed, iterations });
      const { cost, docks, feasible } = evaluateCrossDock(problem, solution);
      const trips = solution.pickups.trips.length + solution.deliveries.trips.length;
      return { cost, trips, minutes: docks[0].finished, feasible };
    };
    return {
      genetic: figures(geneticCrossDock, job.generations),
      search: figures(crossDockWith(searchRouter), job.iterations),
    };
  },
} satisfies Task<GeJob, GeResult>;
