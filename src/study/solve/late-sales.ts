// Where vehicles take time, a site sells from the morning on, and may run dry before its delivery comes.

import { exceeds, sum } from "../../model/amounts.ts";
import { HOURS_A_DAY } from "../../model/calendar.ts";
import type { Hours, Item, Scenario } from "../../model/scenario.ts";
import type { ScheduleEvaluation } from "../../planning/evaluate.ts";
import { isStock, type PlanningProblem, type Schedule, type Stock } from "../../planning/problem.ts";
import type { Visit } from "../../routing/problem.ts";

/** The share of a day's demand that has arisen by an hour. */
function shareBy({ opens, closes }: Hours, hour: number): number {
  return Math.max(0, Math.min(1, (hour - opens) / (closes - opens)));
}

/**
 * The stock with a cost that also charges for what it would fail to sell if each delivery came at the last hour allowed.
 * The search does not know the hours of its visits, so this has it keep a reserve wherever that pays.
 */
export function withReserve({ hours, shortage }: Scenario, item: Item, stock: Stock): Stock {
  const share = hours ? shareBy(hours, Math.min(hours.end, item.latest)) : 0;
  // A backlog is charged only at the close of the day, and an overnight delivery is not counted on for its own day.
  if (share === 0 || shortage === "backlog" || stock.overnight) return stock;
  const { demand, holdingCost } = stock;
  const cost: Stock["cost"] = (from, to) => {
    let used = 0;
    const usedByDay = demand.slice(Math.max(0, from), to).map((amount) => {
      used += amount;
      return used;
    });
    const holding = (level: number): number => holdingCost * (level * usedByDay.length - sum(usedByDay));
    const reserve = share * (demand[to] ?? 0);
    const low = -(used || stock.initial || 1);
    if (reserve === 0) return { levels: [low, 0], costs: [holding(low), holding(0)] };
    const lost = shortage === "emergency" ? item.roundTripCost : item.stockoutCost * reserve;
    const levels = [used, used + reserve, used + 2 * reserve];
    return { levels, costs: levels.map((level, k) => holding(level) + (k === 0 ? lost : 0)) };
  };
  return { ...stock, cost };
}

/** A plan as it turns out, given the hours at which its vehicles arrive. */
export interface TimedPlan {
  /** Without the demand that is lost, and with each delivery smaller by what was lost before it. */
  problem: PlanningProblem;
  schedule: Schedule;
  holding: number;
  /** The units that are lost, and their cost. */
  unsold: number;
  stockout: number;
}

/** `itemOf` has the item of each stop. */
export function timedPlan(
  { hours, shortage }: Scenario & { hours: Hours },
  itemOf: readonly Item[],
  problem: PlanningProblem,
  planned: Schedule,
  evaluation: ScheduleEvaluation,
): TimedPlan {
  const schedule = structuredClone(planned);
  const arrivals = problem.needs.map((): { day: number; hour: number; visit: Visit }[] => []);
  schedule.days.forEach(({ trips }, day) => {
    trips.forEach(({ visits }, trip) => {
      visits.forEach((visit, k) => {
        const hour = evaluation.days[day].trips[trip].arrivals[k];
        const nights = hour > HOURS_A_DAY ? 1 : 0;
        arrivals[visit.stop].push({ day: day + nights, hour: hour - nights * HOURS_A_DAY, visit });
      });
    });
  });
  const totals = { holding: 0, unsold: 0, stockout: 0 };
  const needs = problem.needs.map((need, stop) => {
    if (!isStock(need)) return need;
    const { stockoutCost, roundTripCost } = itemOf[stop];
    let level = need.initial;
    const demand = need.demand.map((due, day) => {
      let met = due;
      for (const { hour, visit } of arrivals[stop].filter((arrival) => arrival.day === day)) {
        const before = due * shareBy(hours, hour);
        const isDry = shortage !== "backlog" && exceeds(before, level, due);
        const unsold = isDry ? Math.min(before - level, visit.delivered) : 0;
        if (isDry) totals.stockout += shortage === "emergency" ? roundTripCost : stockoutCost * unsold;
        totals.unsold += unsold;
        met -= unsold;
        level += visit.delivered;
        visit.delivered -= unsold;
      }
      level -= due;
      totals.holding += need.holdingCost * Math.max(0, level);
      return met;
    });
    return { ...need, demand };
  });
  return { problem: { ...problem, needs }, schedule, ...totals };
}
