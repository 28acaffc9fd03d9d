import { autoRouter, budgetOf, type Context, makeProblem, type Scenario, type Trip } from "../../src/plugin.ts";

export type Routing = Pick<Context, "scenario" | "router">;

/**
 * One tour of the items from a depot, whatever the loads and times, as a trip whose stops are items. A router that
 * would rather make several trips is replaced by one that can be held to a single vehicle.
 */
export function tourOf({ scenario, router }: Routing, items: readonly number[], depot: number): Trip {
  const given = {
    distances: scenario.distances,
    depots: [{ place: scenario.depots[depot].place }],
    stops: items.map((item) => ({ place: scenario.items[item].place })),
  };
  let { trips } = router.solve(makeProblem(given), budgetOf(scenario));
  if (trips.length > 1)
    ({ trips } = autoRouter.solve(makeProblem({ ...given, fleet: { vehicles: 1 } }), budgetOf(scenario)));
  const visits = trips
    .flatMap((trip) => trip.visits)
    .map(({ stop }) => ({ stop: items[stop], delivered: 0, pickedUp: 0 }));
  return { vehicle: 0, depot, visits };
}

/** The items, grouped by the depot nearest to them; a depot with none is left out. */
export function byDepot({ items, depots }: Scenario, among: readonly number[]): { depot: number; items: number[] }[] {
  return depots
    .map((_, depot) => ({ depot, items: among.filter((item) => items[item].nearestDepot === depot) }))
    .filter((group) => group.items.length > 0);
}
