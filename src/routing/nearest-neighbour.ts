import { exceeds } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import type { RoutingProblem, Solution, Trip, Visit } from "./problem.ts";
import { type Router, refuseRichFeatures } from "./router.ts";
import { sendFullLoads } from "./truckloads.ts";

export const nearestNeighbourRouter: Router = {
  name: "nearest-neighbour",
  description: "Drives to the nearest stop that still fits, and home when none does",
  features: ["capacity", "pickups", "oversize"],
  solve(problem: RoutingProblem): Solution {
    refuseRichFeatures(nearestNeighbourRouter, problem);
    const trips: Trip[] = [];
    const waiting: (Visit | undefined)[] = problem.stops.map((_, stop) => sendFullLoads(problem, stop, trips));
    for (let left = waiting.length; left > 0; ) {
      const visits = nextTrip(problem, waiting);
      trips.push({ vehicle: trips.length, depot: 0, visits });
      left -= visits.length;
    }
    return { trips };
  },
};

/** Takes one trip's visits out of `waiting`. The first need not fit, so that the evaluator can name a stop too large. */
function nextTrip({ distances, depots, stops, fleet }: RoutingProblem, waiting: (Visit | undefined)[]): Visit[] {
  const visits: Visit[] = [];
  let at = depots[0].place;
  let peak = 0;
  let collected = 0;
  for (;;) {
    let nearest: Visit | undefined;
    let shortest = Infinity;
    for (const visit of waiting) {
      if (!visit) continue;
      const distance = between(distances, at, stops[visit.stop].place);
      if (nearest && distance >= shortest) continue;
      const load = Math.max(peak + visit.delivered, collected + visit.pickedUp);
      if (visits.length > 0 && exceeds(load, fleet.capacity)) continue;
      nearest = visit;
      shortest = distance;
    }
    if (!nearest) return visits;
    visits.push(nearest);
    waiting[nearest.stop] = undefined;
    at = stops[nearest.stop].place;
    collected += nearest.pickedUp;
    peak = Math.max(peak + nearest.delivered, collected);
  }
}
