import { brief, sum } from "../../model/amounts.ts";
import { evaluateSchedule, type ScheduleConstraint, type ScheduleEvaluation } from "../../planning/evaluate.ts";
import type { Schedule } from "../../planning/problem.ts";
import { type RoutedTrip, routedTrips, sitesAt } from "../route/result.ts";
import type { NamedHorizon } from "./input.ts";

/** One day of a plan for several days. */
export interface SolvedDay {
  /** From 1. */
  day: number;
  routes: RoutedTrip[];
}

/** A plan for several days. Every figure is the evaluator's. */
export interface SolveResult {
  version: 1;
  name: string;
  feasible: boolean;
  /** Of all the days: the sum of `costs`. */
  cost: number;
  /** `stockout` is for the demand of a scenario that no plan can meet, or that comes before its delivery. */
  costs: { routing: number; holding: number; depotHolding: number; stockout: number };
  distance: number;
  days: SolvedDay[];
  /** `day` counts from 1. */
  violations: { constraint: ScheduleConstraint; day?: number; sites: string[]; message: string }[];
  notes: string[];
}

export function solveResult(named: NamedHorizon, planned: Schedule, asPlanned: ScheduleEvaluation): SolveResult {
  const { name, problem, labels, stockoutCost, deadStockCost = 0, notes } = named;
  const timed = named.timed?.(planned, asPlanned);
  const { schedule = planned, holding = asPlanned.holding, unsold = 0, stockout = 0 } = timed ?? {};
  const evaluation = timed && unsold > 0 ? evaluateSchedule(timed.problem, schedule) : asPlanned;
  const { feasible, routing, supplyHolding, violations } = evaluation;
  const costs = {
    routing,
    holding: holding + deadStockCost,
    depotHolding: supplyHolding,
    stockout: stockoutCost + stockout,
  };
  const late = `Demand for ${brief(unsold)} units comes before a delivery and finds no stock. The cost includes that.`;
  const labelled = { problem: problem.network, labels };
  return {
    version: 1,
    name,
    feasible,
    cost: sum(Object.values(costs)),
    costs,
    distance: sum(evaluation.days.map(({ distance }) => distance)),
    days: schedule.days.map((solution, day) => ({
      day: day + 1,
      routes: routedTrips(labelled, solution, evaluation.days[day]),
    })),
    violations: violations.map(({ constraint, day, stops, message }) => ({
      constraint,
      day: day === undefined ? undefined : day + 1,
      sites: sitesAt(labelled, stops),
      message,
    })),
    notes: unsold > 0 ? [...notes, late] : [...notes],
  };
}
