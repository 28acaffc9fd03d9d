import { sum } from "../../model/amounts.ts";
import type { ScheduleConstraint, ScheduleEvaluation } from "../../planning/evaluate.ts";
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
  /** `stockout` is for the demand of a scenario that no plan can meet. */
  costs: { routing: number; holding: number; depotHolding: number; stockout: number };
  distance: number;
  days: SolvedDay[];
  /** `day` counts from 1. */
  violations: { constraint: ScheduleConstraint; day?: number; sites: string[]; message: string }[];
  notes: string[];
}

export function solveResult(named: NamedHorizon, schedule: Schedule, evaluation: ScheduleEvaluation): SolveResult {
  const { name, problem, labels, stockoutCost, notes } = named;
  const { feasible, cost, routing, holding, supplyHolding, violations } = evaluation;
  const labelled = { problem: problem.network, labels };
  return {
    version: 1,
    name,
    feasible,
    cost: cost + stockoutCost,
    costs: { routing, holding, depotHolding: supplyHolding, stockout: stockoutCost },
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
    notes: [...notes],
  };
}
