import type { Solution } from "../../routing/problem.ts";
import { searchRouter } from "../../routing/search/index.ts";
import type { Task } from "../../study/executor.ts";
import type { Host } from "../../study/host.ts";
import { liProblems, type Trips } from "./case.ts";
import { tabuRouter } from "./tabu/index.ts";

export interface LiRun {
  router: "tabu" | "search";
  trips: Trips;
  seed: number;
  iterations: number;
}

export default {
  name: "li-route",
  async run({ router, trips, seed, iterations }: LiRun, host: Host): Promise<Solution> {
    return (router === "tabu" ? tabuRouter : searchRouter).solve((await liProblems(host))[trips], { seed, iterations });
  },
} satisfies Task<LiRun, Solution>;
