import { exceeds } from "../model/amounts.ts";
import { typeOf } from "../model/fleet.ts";
import { endOf, type RoutingProblem, type Stop, serviceTime, type Trip, travelTime, workingHours } from "./problem.ts";

/** The timetable of one trip. */
export interface TripTimes {
  /** When loading begins. */
  start: number;
  departure: number;
  /** When service begins at each visit. */
  arrivals: number[];
  /** When the vehicle is back, or has finished a route that does not return. */
  end: number;
  /** The driver's breaks, if there are any: when each begins, and the index of the visit that follows it. */
  breaks?: { start: number; before: number }[];
}

interface Drive {
  times: TripTimes[];
  /** The time spent waiting, and how much later the vehicle could start and still meet the same windows. */
  waited: number;
  slack: number;
  late: boolean;
}

/** A start later by this share of the time misses a window by more than rounding error. */
const JUST_LATER = 1e-7;

/**
 * The times of one vehicle's trips that give the shortest working time, and of those the earliest. The start is put off
 * by as much of the waiting as the time windows allow (Savelsbergh, 1992). Where stops have several windows, each start
 * that moves one of them on to its next window is tried too.
 */
export function schedule(problem: RoutingProblem, trips: readonly Trip[]): TripTimes[] {
  const hours = workingHours(problem, trips[0]);
  let best: TripTimes[] | undefined;
  for (let from = Math.max(hours[0], releaseOf(problem, trips[0])); ; ) {
    const { times, waited, slack, late } = drive(problem, trips, from);
    if (late) return best ?? times;
    if (best && exceeds(times[times.length - 1].end, hours[1])) return best;
    const delay = Math.min(slack, waited);
    const tightened = delay > 0 ? drive(problem, trips, from + delay).times : times;
    if (!best || exceeds(workingTime(best), workingTime(tightened))) best = tightened;
    if (!(slack < waited) || !trips.some(({ visits }) => visits.some(({ stop }) => problem.stops[stop].windows)))
      return best;
    from += slack + JUST_LATER * (1 + Math.abs(times[times.length - 1].end));
  }
}

/** From the start of a vehicle's first loading to the end of its last trip. */
export function workingTime(times: readonly TripTimes[]): number {
  return times[times.length - 1].end - times[0].start;
}

function releaseOf({ stops }: RoutingProblem, { visits }: Trip): number {
  let release = -Infinity;
  for (let k = 0; k < visits.length; k++) release = Math.max(release, stops[visits[k].stop].release ?? release);
  return release;
}

/** The first of a stop's several windows that has not ended, or else its last. */
function windowAt({ windows }: Stop, time: number): readonly [number, number] | undefined {
  return windows?.find(([, latest], k) => k === windows.length - 1 || !exceeds(time, latest));
}

/** Each trip as early as it can be, from this time on. */
function drive(problem: RoutingProblem, trips: readonly Trip[], from: number): Drive {
  const { loadingTime, break: rest } = typeOf(problem.fleet, trips[0].type);
  const outcome: Drive = { times: [], waited: 0, slack: Infinity, late: false };
  let now = from;
  let sinceBreak = 0;
  for (const trip of trips) {
    const { visits, type } = trip;
    const start = Math.max(now, releaseOf(problem, trip));
    outcome.waited += start - now;
    now = start + loadingTime;
    const times: TripTimes = { start, departure: now, arrivals: [], end: now };
    let at = problem.depots[trip.depot].place;
    for (let k = 0; k <= visits.length; k++) {
      const place =
        k < visits.length
          ? problem.stops[visits[k].stop].place
          : endOf(problem, trip, trip === trips[trips.length - 1]);
      if (place === undefined) break;
      let left = travelTime(problem, at, place, type);
      while (rest && left < Infinity && exceeds(sinceBreak + left, rest.after)) {
        now += rest.after - sinceBreak;
        left -= rest.after - sinceBreak;
        times.breaks = [...(times.breaks ?? []), { start: now, before: k }];
        now += rest.duration;
        sinceBreak = 0;
      }
      sinceBreak += left < Infinity ? left : 0;
      now += left;
      at = place;
      if (k === visits.length) break;
      const stop = problem.stops[visits[k].stop];
      const window = windowAt(stop, now);
      const latest = window ? window[1] : stop.latest;
      const begins = Math.max(now, window ? window[0] : stop.earliest);
      if (begins === Infinity || exceeds(begins, latest)) outcome.late = true;
      outcome.slack = Math.min(outcome.slack, Math.max(0, outcome.waited + latest - now));
      outcome.waited += begins - now;
      times.arrivals.push(begins);
      now = begins + serviceTime(stop, visits[k]);
    }
    times.end = now;
    outcome.times.push(times);
  }
  return outcome;
}

/** The same times, later by `delay`. */
export function delayed<Times extends TripTimes>(times: Times, delay: number): Times {
  const [start, departure, end] = [times.start + delay, times.departure + delay, times.end + delay];
  return { ...times, start, departure, arrivals: times.arrivals.map((arrival) => arrival + delay), end };
}
