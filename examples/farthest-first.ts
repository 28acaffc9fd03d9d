// A router of your own. Run it with: npx milkrun simulate refill-40 --policy s-S --router ./examples/farthest-first.ts

import {
  between,
  fullVisit,
  overload,
  type Router,
  type RoutingProblem,
  type Solution,
  type Trip,
} from "milkrun/plugin";

export default {
  name: "farthest-first",
  description: "Each trip drives to the farthest stop left, then on to the nearest ones that fit.",
  // A problem that needs more, such as time windows, is refused before this router sees it.
  features: ["capacity"],
  solve(problem: RoutingProblem): Solution {
    const { distances, depots, stops } = problem;
    const from = (place: number, stop: number): number => between(distances, place, stops[stop].place);
    let left = [...stops.keys()].sort((a, b) => from(depots[0].place, b) - from(depots[0].place, a));
    const trips: Trip[] = [];
    while (left.length > 0) {
      const trip: Trip = { vehicle: trips.length, depot: 0, visits: [] };
      const fits = (stop: number): boolean =>
        !overload(problem, { ...trip, visits: [...trip.visits, fullVisit(problem, stop)] });
      for (let next: number | undefined = left[0]; next !== undefined; ) {
        const { place } = stops[next];
        trip.visits.push(fullVisit(problem, next));
        left = left.filter((stop) => stop !== next);
        next = left.filter(fits).sort((a, b) => from(place, a) - from(place, b))[0];
      }
      trips.push(trip);
    }
    return { trips };
  },
} satisfies Router;
