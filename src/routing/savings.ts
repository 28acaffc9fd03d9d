import type { RoutingProblem, Solution, Trip } from "./problem.ts";
import { type Router, refuseRichFeatures } from "./router.ts";
import { SavingsPlanner } from "./savings-planner.ts";
import { sendFullLoads } from "./truckloads.ts";

/** Parallel savings (Clarke and Wright, 1964): quick, for one depot and identical vehicles with no limit but capacity. */
export const savingsRouter: Router = {
  name: "savings",
  description: "Clarke and Wright's parallel savings",
  features: ["capacity", "pickups", "oversize"],
  solve(problem: RoutingProblem): Solution {
    refuseRichFeatures(savingsRouter, problem);
    return savingsSolution(problem);
  },
};

/** With `neighbours`, each stop is paired with only that many near ones at first. */
export function savingsSolution(problem: RoutingProblem, neighbours?: number): Solution {
  const { distances, depots, stops, fleet, split } = problem;
  const byPlace = stops.map((_, stop) => stop).sort((a, b) => stops[a].place - stops[b].place);
  const places = byPlace.map((stop) => stops[stop].place);
  const planner = new SavingsPlanner({ distances, depot: depots[0].place, places, fleet, split, neighbours });
  const deliveries = Float64Array.from(byPlace, (stop) => stops[stop].delivery);
  const pickups = Float64Array.from(byPlace, (stop) => stops[stop].pickup);
  planner.plan(deliveries, pickups, true);
  const trips: Trip[] = [];
  const visits = byPlace.map((stop) => sendFullLoads(problem, stop, trips));
  for (const order of planner.orders()) {
    trips.push({ vehicle: trips.length, depot: 0, visits: order.map((index) => visits[index]) });
  }
  return { trips };
}
