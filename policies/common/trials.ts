import {
  type Context,
  featuresNeeded,
  type OptionSpec,
  oncePer,
  type Router,
  refusal,
  type Scenario,
  savingsRouter,
} from "../../src/plugin.ts";

const ROUTER_ITERATIONS = 50;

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

/** The router with a small budget. */
export function briefRouter(router: Router): Router {
  if (isRuleOfThumb(router)) return router;
  return {
    ...router,
    solve: (problem, options) => router.solve(problem, { ...options, iterations: ROUTER_ITERATIONS }),
  };
}
