import type { Fleet, VehicleType } from "../model/fleet.ts";
import type { RoutingProblem, Trip } from "../routing/problem.ts";

/** A convex, piecewise linear cost, by its points in ascending order of level. The end pieces go on without limit. */
export interface Curve {
  levels: readonly number[];
  costs: readonly number[];
}

/** The stock of one stop. Each day it takes its delivery, if any, and then loses its demand. */
export interface Stock {
  initial: number;
  /** The most just after a delivery. */
  capacity: number;
  /** The least at the close of a day; `-Infinity` where `cost` prices a shortage instead. */
  minimum: number;
  /** By day. */
  demand: readonly number[];
  /** For a unit of closing stock. */
  holdingCost: number;
  /** By day: whether it may be visited. Every day if undefined. */
  open?: readonly boolean[];
  /** Whether a delivery arrives only after its day has closed. It must still fit the room that there was in the morning. */
  overnight?: boolean;
  /**
   * In place of `holdingCost`: the cost of the days from one visit up to the next, by the level just after the first.
   * `from` is -1 before the first visit, where the level is `initial`, and `to` is the number of days after the last.
   */
  cost?: (from: number, to: number) => Curve;
}

/** One way to serve a stop: its visit days, in ascending order, with the quantities of each. */
export interface Pattern {
  days: readonly number[];
  loads: readonly number[];
  pickups?: readonly number[];
  /** Paid if it is chosen, on top of the routing. */
  cost: number;
}

/** A stop that is served by exactly one of its patterns. With none, it is never visited. */
export interface Patterns {
  patterns: readonly Pattern[];
}

/** The stock that all deliveries are drawn from. A day's production may be delivered on that same day. */
export interface Supply {
  initial: number;
  /** A day. */
  production: number;
  /** For a unit of closing stock. */
  holdingCost: number;
}

/** An inventory routing problem: on which days to visit each stop, how much to bring, and on which trips. */
export interface PlanningProblem {
  /** The stops, depots and fleet, whose rules hold on each day. The stops' own quantities are not read. */
  network: RoutingProblem;
  /** They count from 0. A stop has at most one visit a day. */
  days: number;
  /** The weekday of day 0, for vehicle types with `workingDays`. 0, the default, is Monday. */
  weekday?: number;
  /** One for each stop. */
  needs: readonly (Stock | Patterns)[];
  /** Without limit or cost if undefined. */
  supply?: Supply;
}

/** The trips of each day. It is the planner's best effort, which the evaluator may still find infeasible. */
export interface Schedule {
  days: { trips: Trip[] }[];
}

export function isStock(need: Stock | Patterns): need is Stock {
  return !("patterns" in need);
}

/** Whether a type of vehicle has a day of the horizon off. */
export function rests({ weekday = 0 }: PlanningProblem, { workingDays }: VehicleType, day: number): boolean {
  return workingDays?.[(weekday + day) % 7] === false;
}

/** The fleet with no vehicles of the types that have this day off. */
export function fleetOn(problem: PlanningProblem, day: number): Fleet {
  const { fleet } = problem.network;
  const onDuty = <Type extends VehicleType>(type: Type): Type =>
    rests(problem, type, day) ? { ...type, vehicles: 0 } : type;
  return fleet.types ? { ...fleet, types: fleet.types.map(onDuty) } : onDuty(fleet);
}

/** A curve's cost at a level. */
export function costAt({ levels, costs }: Curve, level: number): number {
  if (levels.length === 1) return costs[0];
  let k = 1;
  while (k < levels.length - 1 && levels[k] < level) k++;
  return costs[k - 1] + ((costs[k] - costs[k - 1]) * (level - levels[k - 1])) / (levels[k] - levels[k - 1]);
}
