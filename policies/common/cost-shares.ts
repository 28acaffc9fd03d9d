import { between, type OptionSpec, routingCost, type Scenario, type Trip } from "../../src/plugin.ts";

/** The two ways of charging a tour to its stops in appendix II of Zhao et al. (2014). */
export type Allocation = "task" | "equal";

export const ALLOCATION: OptionSpec = {
  type: "choice",
  choices: ["task", "equal"],
  default: "task",
  describe: "a site pays for the arc into it and a share of the way home (task), or an equal share of the tour",
};

/** What each item is charged for these trips, whose stops are items. Fixed costs are shared like the way home. */
export function costShares(scenario: Scenario, trips: readonly Trip[], allocation: Allocation): Float64Array {
  const { items, depots, distances, fleet } = scenario;
  const shares = new Float64Array(items.length);
  for (const { depot, visits } of trips) {
    let at = depots[depot].place;
    let common = routingCost(fleet, 0);
    for (const { stop } of visits) {
      const arc = routingCost(fleet, between(distances, at, items[stop].place), 0);
      if (allocation === "task") shares[stop] += arc;
      else common += arc;
      at = items[stop].place;
    }
    common += routingCost(fleet, between(distances, at, depots[depot].place), 0);
    for (const { stop } of visits) shares[stop] += common / visits.length;
  }
  return shares;
}
