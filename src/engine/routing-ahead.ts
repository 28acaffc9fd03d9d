// Routing a run's days on two threads. Where vehicles are ample and take no time, routes have no bearing on stock. So a
// second thread can run the same days without routing them, and route every other one while the first routes those between.

import { truckload } from "../model/fleet.ts";
import type { Team } from "../model/team.ts";
import type { RoutingProblem, Solution, Trip } from "../routing/problem.ts";
import type { Router, SolveOptions } from "../routing/router.ts";
import { fullLoads, remainder } from "../routing/truckloads.ts";

interface Routed {
  /** All in which the problems of one run differ. */
  key: string;
  solution: Solution;
}

function keyOf({ stops }: RoutingProblem): string {
  return JSON.stringify(stops.map(({ id, place, delivery, pickup }) => [id, place, delivery, pickup]));
}

/** Gives the router's own answers, half of which come from the other thread. It takes one only for the very same problem. */
export function leadingRouter(router: Router, team: Team): Router {
  let next: Routed | undefined;
  let isHelped = true;
  function solve(problem: RoutingProblem, options?: SolveOptions): Solution {
    const ready = next;
    next = undefined;
    if (ready && ready.key === keyOf(problem)) return ready.solution;
    if (ready) isHelped = false;
    const solution = router.solve(problem, options);
    if (isHelped) next = team.allGather<Routed | undefined>(undefined)[1];
    return solution;
  }
  return { ...router, solve };
}

/** The other thread's side. `calls` counts the problems that it has met. */
export function helpingRouter(router: Router, team: Team): Router & { calls: number } {
  const helping = {
    ...router,
    calls: 0,
    solve(problem: RoutingProblem, options?: SolveOptions): Solution {
      if (helping.calls++ % 2 === 0) return { trips: directTrips(problem) };
      const solution = router.solve(problem, options);
      team.allGather<Routed>({ key: keyOf(problem), solution });
      return solution;
    },
  };
  return helping;
}

function directTrips({ stops, fleet }: RoutingProblem): Trip[] {
  const trips: Trip[] = [];
  for (const [stop, own] of stops.entries()) {
    const capacity = truckload(fleet, own);
    for (let load = fullLoads(Math.max(own.delivery, own.pickup), capacity); load >= 0; load--) {
      const part = (quantity: number): number => Math.min(capacity, remainder(quantity, load, capacity));
      const visits = [{ stop, delivered: part(own.delivery), pickedUp: part(own.pickup) }];
      trips.push({ vehicle: trips.length, depot: own.depots?.[0] ?? 0, visits });
    }
  }
  return trips;
}
