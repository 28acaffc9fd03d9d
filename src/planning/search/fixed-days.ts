import { evaluate } from "../../routing/evaluate.ts";
import type { RoutingProblem, Trip } from "../../routing/problem.ts";
import type { SolveOptions } from "../../routing/router.ts";
import { searchRouter } from "../../routing/search/index.ts";
import { fleetOn, isStock, type PlanningProblem, type Schedule } from "../problem.ts";

/** What is left of a time limit for the search over all days, should the router find a day infeasible. */
const SHARE_OF_TIME = 0.9;

/**
 * Where no stop has a choice of days or quantities, each day is a routing problem of its own, which the router solves
 * best. Days that are alike share their trips. Returns undefined for any other problem, or if a day comes out infeasible.
 */
export function routeFixedDays(
  problem: PlanningProblem,
  { seed, iterations, time, team }: Omit<SolveOptions, "start">,
  onDay: (spent: number) => void,
): Schedule | undefined {
  if (problem.needs.some((need) => isStock(need) || need.patterns.length > 1)) return undefined;
  const days = Array.from({ length: problem.days }, (_, day) => visitsOn(problem, day));
  const kinds = new Set(days.map(({ key }) => key)).size;
  const known = new Map<string, Trip[]>();
  for (const { key, routing, stops } of days) {
    if (known.has(key)) continue;
    const spent = (known.size + 1) / kinds;
    const solution = searchRouter.solve(routing, {
      seed,
      team,
      iterations: iterations && Math.ceil(iterations / kinds),
      time: time && { ...time, seconds: SHARE_OF_TIME * spent * time.seconds },
    });
    if (!evaluate(routing, solution).feasible) return undefined;
    const onNetwork = (trip: Trip): Trip => ({
      ...trip,
      visits: trip.visits.map((visit) => ({ ...visit, stop: stops[visit.stop] })),
    });
    known.set(key, solution.trips.map(onNetwork));
    onDay(spent);
  }
  return { days: days.map(({ key }) => ({ trips: structuredClone(known.get(key) ?? []) })) };
}

/** A day's routing problem, the network's index of each of its stops, and a key that like days share. */
function visitsOn(problem: PlanningProblem, day: number): { key: string; routing: RoutingProblem; stops: number[] } {
  const { network, needs } = problem;
  const visits = needs.flatMap((need, stop) => {
    const [pattern] = isStock(need) ? [] : need.patterns;
    const k = pattern?.days.indexOf(day) ?? -1;
    return k < 0 ? [] : [{ stop, delivery: pattern.loads[k], pickup: pattern.pickups?.[k] ?? 0 }];
  });
  const fleet = fleetOn(problem, day);
  const stops = visits.map(({ stop, delivery, pickup }) => ({ ...network.stops[stop], delivery, pickup }));
  return {
    key: JSON.stringify([visits, fleet]),
    routing: { ...network, stops, fleet, split: false },
    stops: visits.map(({ stop }) => stop),
  };
}
