import {
  budgetOf,
  type Context,
  featuresNeeded,
  type OptionSpec,
  oncePer,
  type Router,
  type RoutingProblem,
  refusal,
  type Scenario,
  type SolveOptions,
  savingsRouter,
} from "../../src/plugin.ts";

const ROUTER_ITERATIONS = 50;
/** From so many stops on, the built-in search polishes given trips with so many iterations for each. */
const POLISH = { from: 30, iterations: 6 };

export const EFFORT: OptionSpec = {
  type: "number",
  least: 0.05,
  most: 100,
  default: 1,
  describe: "multiplies the work of training",
};

/** A router that builds routes by a rule is quick, and may be far from the best; so plans are priced by its own routes. */
export function isRuleOfThumb({ name }: Router): boolean {
  return name === "savings" || name === "nearest-neighbour";
}

/** Whether two runs can meet different demand. */
export const isRandom = oncePer(
  ({ items, dynamics, disruptions }: Scenario): boolean =>
    dynamics !== undefined ||
    Boolean(disruptions?.length) ||
    items.some(({ demand, returns, presence }) => demand.sd > 0 || presence < 1 || Boolean(returns?.sd)),
);

/** Stands in for a router that searches, in the many trials that tune a policy. */
export function quickRouter({ scenario, router }: Pick<Context, "scenario" | "router">): Router {
  const unable = refusal(savingsRouter, featuresNeeded(scenario), scenario.items.length);
  return isRuleOfThumb(router) || unable ? briefRouter(router) : savingsRouter;
}

/** For trips that a search has made already, of which a large day needs only a part of the usual budget. */
export function polishingBudget(scenario: Scenario, { name }: Router, { stops }: RoutingProblem): SolveOptions {
  const usual = budgetOf(scenario);
  if (usual.iterations !== undefined || stops.length < POLISH.from || !["auto", "search"].includes(name)) return usual;
  return { ...usual, iterations: POLISH.iterations * stops.length };
}

/** The router with a small budget. */
export function briefRouter(router: Router): Router {
  if (isRuleOfThumb(router)) return router;
  return {
    ...router,
    solve: (problem, options) => router.solve(problem, { ...options, iterations: ROUTER_ITERATIONS }),
  };
}
