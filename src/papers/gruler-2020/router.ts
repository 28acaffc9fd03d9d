import { tabulated } from "../../model/distances.ts";
import type { Scenario } from "../../model/scenario.ts";
import { fullVisit } from "../../routing/problem.ts";
import type { Router } from "../../routing/router.ts";
import { savingsRouter } from "../../routing/savings.ts";
import { SavingsPlanner } from "../../routing/savings-planner.ts";

/** The savings router's answers for the days of one scenario without pickups or splits, its savings sorted once. */
export function presortedSavings({ distances, depots, fleet }: Scenario): Router {
  const places = Array.from({ length: distances.size }, (_, place) => place);
  const planner = new SavingsPlanner({ distances: tabulated(distances), depot: depots[0].place, places, fleet });
  const loads = new Float64Array(places.length);
  const stopAt = new Int32Array(places.length);
  return {
    ...savingsRouter,
    solve(problem) {
      loads.fill(0);
      for (const [stop, { place, delivery }] of problem.stops.entries()) {
        // More than a vehicle holds has become several stops at one place.
        if (loads[place] > 0) return savingsRouter.solve(problem);
        loads[place] = delivery;
        stopAt[place] = stop;
      }
      planner.plan(loads);
      const trips = planner.orders().map((order, vehicle) => ({
        vehicle,
        depot: 0,
        visits: order.map((place) => fullVisit(problem, stopAt[place])),
      }));
      return { trips };
    },
  };
}
