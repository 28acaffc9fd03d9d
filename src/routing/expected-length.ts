import { between } from "../model/distances.ts";
import { endOf, type RoutingProblem, type Trip } from "./problem.ts";

/**
 * The mean length of a trip whose absent stops are skipped, exactly and in O(n²): the arc from i to a later j is
 * driven when both are present and every stop between them is absent. It equals equation 11 of Shi and Zhang (2017).
 * The formula is that of the probabilistic travelling salesman problem (Jaillet, 1988).
 */
export function expectedLength(problem: RoutingProblem, trip: Trip, isLast = true): number {
  const { distances, depots, stops } = problem;
  const { depot, visits } = trip;
  const end = endOf(problem, trip, isLast);
  const home = depots[depot].place;
  let total = 0;
  for (let i = -1; i < visits.length; i++) {
    const from = i < 0 ? home : stops[visits[i].stop].place;
    let chance = i < 0 ? 1 : stops[visits[i].stop].presence;
    for (let j = i + 1; j < visits.length && chance > 0; j++) {
      const { place, presence } = stops[visits[j].stop];
      total += chance * presence * between(distances, from, place);
      chance *= 1 - presence;
    }
    if (chance > 0 && end !== undefined && (i >= 0 || end !== home)) total += chance * between(distances, from, end);
  }
  return total;
}
