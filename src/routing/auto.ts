import { exceeds } from "../model/amounts.ts";
import { exactRouter, optimalSolution } from "./exact.ts";
import type { RoutingProblem, Solution } from "./problem.ts";
import { type Router, richFeaturesOf, type SolveOptions } from "./router.ts";
import { searchRouter } from "./search/index.ts";

const EXACT_UP_TO = 10;

/** The default router: exact on small, plain problems, and the search on any other. */
export const autoRouter: Router = {
  name: "auto",
  description: `Exact up to ${EXACT_UP_TO} stops where it can be, else search`,
  features: searchRouter.features,
  solve(problem: RoutingProblem, options?: SolveOptions): Solution {
    return suitsExact(problem) ? optimalSolution(problem) : searchRouter.solve(problem, options);
  },
};

/** Written out, since `featuresOf` costs more than a remembered exact answer does. */
function suitsExact(problem: RoutingProblem): boolean {
  const { depots, stops, fleet, split } = problem;
  if (stops.length > EXACT_UP_TO || depots.length > 1) return false;
  if (richFeaturesOf(problem).some((feature) => !exactRouter.features.includes(feature))) return false;
  if (fleet.shift < Infinity || fleet.range < Infinity || depots[0].latest < Infinity) return false;
  let load = 0;
  for (const { delivery, pickup, earliest, latest, presence, depots: allowed } of stops) {
    if (pickup > 0 || earliest > 0 || latest < Infinity || presence < 1 || allowed?.length === 0) return false;
    load += delivery;
  }
  // The exact router never splits, and splitting may pay as soon as there are two trips.
  return !(split && exceeds(load, fleet.capacity));
}
