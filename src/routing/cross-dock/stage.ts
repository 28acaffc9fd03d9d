import { roundTripLength } from "../../model/distances.ts";
import { makeStop, type RoutingProblem, type Solution, type Trip, travelTime } from "../problem.ts";
import type { CrossDockSolution } from "./problem.ts";

/** What each dock handles of each stop of one stage: a row for each dock. */
export type Shares = Float64Array[];

/** The share of a stop that another dock serves. A share of 0 is a visit with nothing to carry. */
export const UNSERVED = -1;

/** One dock's part in one stage, as a plain delivery problem: collecting fills a truck as delivering empties it. */
export interface Region {
  stage: keyof CrossDockSolution;
  dock: number;
  problem: RoutingProblem;
  /** The stage's index of each stop. */
  stops: number[];
}

export function regionOf(stage: Region["stage"], whole: RoutingProblem, dock: number, shares: Shares): Region {
  const stops = whole.stops.flatMap((_, stop) => (shares[dock][stop] === UNSERVED ? [] : [stop]));
  const own = stops.map((stop) => {
    const { id, place, service } = whole.stops[stop];
    return makeStop({ id, place, service, delivery: shares[dock][stop] });
  });
  return { stage, dock, stops, problem: { ...whole, depots: [whole.depots[dock]], stops: own } };
}

/** The regions' trips as one solution, in which each stage numbers its vehicles from 0. */
export function joinRegions(parts: readonly { region: Region; trips: readonly Trip[] }[]): CrossDockSolution {
  const solution: Record<Region["stage"], Solution> = { pickups: { trips: [] }, deliveries: { trips: [] } };
  const used = { pickups: 0, deliveries: 0 };
  for (const { region, trips } of parts) {
    const { stage, dock, stops } = region;
    const numbers = new Map<number, number>();
    for (const trip of trips) {
      if (!numbers.has(trip.vehicle)) numbers.set(trip.vehicle, used[stage]++);
      const visits = trip.visits.map(({ stop, delivered: quantity }) => ({
        stop: stops[stop],
        delivered: stage === "pickups" ? 0 : quantity,
        pickedUp: stage === "pickups" ? quantity : 0,
      }));
      solution[stage].trips.push({ vehicle: numbers.get(trip.vehicle) as number, depot: dock, visits });
    }
  }
  return solution;
}

/** The docks that may serve a stop. One that none may serve goes to any, for the evaluator to name. */
export function docksOf({ stops, depots }: RoutingProblem, stop: number): readonly number[] {
  const allowed = stops[stop].depots;
  return allowed?.length ? allowed : depots.map((_, dock) => dock);
}

export function roundTrip({ distances, depots, stops }: RoutingProblem, dock: number, stop: number): number {
  return roundTripLength(distances, depots[dock].place, stops[stop].place);
}

/** The time of a trip to this stop alone. */
export function loneTime(stage: RoutingProblem, dock: number, stop: number): number {
  const home = stage.depots[dock].place;
  const { place, service } = stage.stops[stop];
  return stage.fleet.loadingTime + travelTime(stage, home, place) + service + travelTime(stage, place, home);
}
