import type { Trip } from "../routing/problem.ts";
import type { TripTimes } from "../routing/schedule.ts";

/** Trips with their times, in hours of the day; no times where vehicles take none. */
export interface Timetable {
  trips: Trip[];
  times: TripTimes[] | undefined;
}

/** What the vehicles do on one day, checked and priced. The stops of `trips` are the scenario's items. */
export interface DayPlan extends Timetable {
  /** The trips that fill the cross-docks, whose stops are the scenario's suppliers. */
  inbound: Timetable | undefined;
  cost: number;
  distance: number;
  vehicles: number;
  /** The fullest leg of each trip, summed, and the same sum of capacities. Where vehicles differ, each trip's is 1. */
  peakLoads: number;
  capacities?: number;
  /** The vehicles' working time and, where they differ, the sum of their shifts. */
  workingTime: number;
  shifts?: number;
  waiting: number;
  /** The part of `waiting` that no depot had in stock, and the units asked for that made no whole lot. */
  rationed?: number;
  roundedOff?: number;
}

export function idlePlan(): DayPlan {
  const figures = { cost: 0, distance: 0, vehicles: 0, peakLoads: 0, workingTime: 0, waiting: 0 };
  return { trips: [], times: undefined, inbound: undefined, ...figures };
}
