import { exceeds } from "../model/amounts.ts";
import { typeOf } from "../model/fleet.ts";
import { type RoutingProblem, type Trip, travelTime } from "./problem.ts";

/** The timetable of one trip. */
export interface TripTimes {
  /** When loading begins. */
  start: number;
  departure: number;
  /** When service begins at each visit. */
  arrivals: number[];
  /** When the vehicle is back. */
  end: number;
}

/**
 * The times of one vehicle's trips. The vehicle finishes as early as it can, and starts as late as that and the time
 * windows allow, which gives the shortest working time (Savelsbergh, 1992).
 */
export function schedule(problem: RoutingProblem, trips: readonly Trip[]): TripTimes[] {
  const { earliest } = problem.depots[trips[0].depot];
  const early = drive(problem, trips, earliest);
  return early.slack > 0 ? drive(problem, trips, earliest + early.slack).times : early.times;
}

function drive(problem: RoutingProblem, trips: readonly Trip[], from: number): { times: TripTimes[]; slack: number } {
  let now = from;
  let waited = 0;
  let slack = Infinity;
  const times = trips.map(({ depot, type, visits }) => {
    const home = problem.depots[depot].place;
    const start = now;
    now += typeOf(problem.fleet, type).loadingTime;
    const departure = now;
    let at = home;
    const arrivals = visits.map((visit) => {
      const { place, earliest, latest, service } = problem.stops[visit.stop];
      const reached = now + travelTime(problem, at, place, type);
      const begins = Math.max(reached, earliest);
      slack = exceeds(begins, latest) ? 0 : Math.min(slack, waited + latest - reached);
      waited += begins - reached;
      now = begins + service;
      at = place;
      return begins;
    });
    now += travelTime(problem, at, home, type);
    return { start, departure, arrivals, end: now };
  });
  return { times, slack: Math.min(slack, waited) };
}

/** The same times, later by `delay`. */
export function delayed<Times extends TripTimes>(times: Times, delay: number): Times {
  const [start, departure, end] = [times.start + delay, times.departure + delay, times.end + delay];
  return { ...times, start, departure, arrivals: times.arrivals.map((arrival) => arrival + delay), end };
}
