import { RunError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { ALONE, seedIn } from "../../model/team.ts";
import type { RoutingProblem, Solution } from "../problem.ts";
import type { Router, SolveOptions } from "../router.ts";
import { Budget, skipsSavings } from "./budget.ts";
import { CompiledCooling } from "./compiled/cooling.ts";
import { geneticSearch } from "./genetic.ts";
import { initialSolution } from "./initial.ts";
import { solutionOf } from "./result.ts";
import { Workspace } from "./workspace.ts";

/** The router for any mix of constraints: ruin and recreate with annealing, within a genetic search if time allows. */
export const searchRouter: Router = {
  name: "search",
  description: "Ruin and recreate with annealing, for any mix of constraints",
  features: [
    "capacity",
    "pickups",
    "windows",
    "shift",
    "range",
    "fleet",
    "multiTrip",
    "oversize",
    "depots",
    "prizes",
    "presence",
    "types",
    "dimensions",
    "compartments",
    "timeCosts",
    "breaks",
    "ends",
    "multipleWindows",
    "unitService",
    "releases",
    "backhauls",
    "missingRoads",
  ],
  solve(problem: RoutingProblem, options: SolveOptions = {}): Solution {
    if (problem.stops.length === 0) return { trips: [] };
    if (problem.stops.length > LIMITS.sites)
      throw new RunError(`The search takes at most ${LIMITS.sites} stops at once.`);
    const { team = ALONE } = options;
    const workspace = new Workspace(problem, { seed: seedIn(team, options.seed) });
    const compiled = CompiledCooling.open();
    try {
      const given = options.start?.trips;
      const first = initialSolution(given ?? (skipsSavings(options, workspace) ? [] : undefined));
      const budget = new Budget(options, workspace, Boolean(compiled));
      return solutionOf(geneticSearch(first, given, { budget, compiled, team }));
    } finally {
      compiled?.close();
      workspace.close();
    }
  },
};
