import { brief, exceeds, sum } from "../model/amounts.ts";
import { type Constraint, type Evaluation, evaluate } from "../routing/evaluate.ts";
import type { RoutingProblem, Trip } from "../routing/problem.ts";
import { costAt, fleetOn, isStock, type Pattern, type PlanningProblem, type Schedule, type Stock } from "./problem.ts";

/** A rule of one day's routes, or one of the rules that join the days. */
export type ScheduleConstraint = Constraint | "shortage" | "overflow" | "closed" | "pattern" | "supply";

/** A rule that a schedule breaks. */
export interface ScheduleViolation {
  constraint: ScheduleConstraint;
  /** From 0; undefined for a fault of the whole horizon. The message counts days from 1. */
  day: number | undefined;
  /** The stops concerned, as indexes into the network's. */
  stops: number[];
  message: string;
}

/** What a schedule costs and breaks. */
export interface ScheduleEvaluation {
  feasible: boolean;
  violations: ScheduleViolation[];
  /** The sum of the next three. */
  cost: number;
  routing: number;
  /** At the stops: their holding costs, their own cost functions and their patterns' costs. */
  holding: number;
  supplyHolding: number;
  /** The evaluation of each day's routes. */
  days: Evaluation[];
  /** By stop and day. Empty for a stop with patterns. */
  closing: number[][];
  /** By stop: the index of the pattern that it follows, or -1. */
  choice: number[];
}

/** What a stop gets on one day. */
interface Service {
  visited: boolean;
  delivered: number;
  pickedUp: number;
}

type Report = (constraint: ScheduleConstraint, day: number | undefined, fault: string) => void;

/** Checks and prices a schedule from the problem's data alone. None of the search's arithmetic is trusted. */
export function evaluateSchedule(problem: PlanningProblem, schedule: Schedule): ScheduleEvaluation {
  const { network, needs } = problem;
  const violations: ScheduleViolation[] = [];
  const add = (constraint: ScheduleConstraint, day: number | undefined, stops: number[], text: string): void => {
    violations.push({ constraint, day, stops, message: day === undefined ? text : `Day ${day + 1}: ${text}` });
  };
  const trips = Array.from({ length: problem.days }, (_, day) => schedule.days[day]?.trips ?? []);
  const services = trips.map((own) => servicesOf(network, own));
  const days = trips.map((own, day) => evaluate(dayProblem(problem, day, services[day]), { trips: own }));
  days.forEach((evaluation, day) => {
    for (const { constraint, stops, message } of evaluation.violations) add(constraint, day, stops, message);
  });
  const closing = needs.map((): number[] => []);
  const choice = needs.map(() => -1);
  let holding = 0;
  needs.forEach((need, stop) => {
    const own = services.map((day) => day[stop]);
    const report: Report = (constraint, day, fault) => {
      add(constraint, day, [stop], `Stop ${network.stops[stop].id} ${fault}.`);
    };
    if (isStock(need)) {
      closing[stop] = closingStock(need, own, report);
      holding += stockCost(need, own, closing[stop]);
    } else {
      choice[stop] = cheapestMatch(need.patterns, own, report);
      holding += need.patterns[choice[stop]]?.cost ?? 0;
    }
  });
  const supplyHolding = supplyCost(problem, services, (constraint, day, fault) => add(constraint, day, [], fault));
  const routing = sum(days.map(({ cost }) => cost));
  const cost = routing + holding + supplyHolding;
  violations.sort((a, b) => (a.day ?? problem.days) - (b.day ?? problem.days));
  const feasible = violations.length === 0;
  return { feasible, violations, cost, routing, holding, supplyHolding, days, closing, choice };
}

function servicesOf({ stops }: RoutingProblem, trips: readonly Trip[]): Service[] {
  const services = stops.map(() => ({ visited: false, delivered: 0, pickedUp: 0 }));
  for (const { stop, delivered, pickedUp } of trips.flatMap(({ visits }) => visits)) {
    services[stop].visited = true;
    services[stop].delivered += delivered;
    services[stop].pickedUp += pickedUp;
  }
  return services;
}

/** The routing problem of one day's quantities and vehicles, in which any stop may be left out at no cost. */
function dayProblem(problem: PlanningProblem, day: number, services: readonly Service[]): RoutingProblem {
  const { network } = problem;
  const stops = network.stops.map((stop, k) => ({
    ...stop,
    delivery: services[k].delivered,
    pickup: services[k].pickedUp,
    prize: 0,
  }));
  return { ...network, stops, fleet: fleetOn(problem, day), split: false };
}

/** A shortage is reported on its first day only, since the days after it follow from it. */
function closingStock(stock: Stock, services: readonly Service[], report: Report): number[] {
  // Sums are compared, not their difference, so that the tolerance grows with the quantities.
  let received = stock.initial;
  let used = 0;
  let wasShort = false;
  return services.map(({ visited, delivered, pickedUp }, day) => {
    received += delivered;
    if (visited && stock.open?.[day] === false) report("closed", day, "takes no deliveries on this day");
    if (pickedUp > 0) report("service", day, `hands over ${brief(pickedUp)}, but has no returns`);
    if (visited && exceeds(received, used + stock.capacity)) {
      const level = brief(received - used);
      report("overflow", day, `holds ${level} after its delivery, over its capacity of ${brief(stock.capacity)}`);
    }
    used += stock.demand[day];
    const arrived = stock.overnight ? received - delivered : received;
    const isShort = stock.minimum > -Infinity && exceeds(used + stock.minimum, arrived);
    if (isShort && !wasShort)
      report("shortage", day, `closes with ${brief(arrived - used)}, under its minimum of ${brief(stock.minimum)}`);
    wasShort = isShort;
    return arrived - used;
  });
}

function stockCost(stock: Stock, services: Service[], closing: number[]): number {
  const { cost, holdingCost, initial, demand, overnight } = stock;
  if (!cost) return holdingCost * sum(closing.map((level) => Math.max(0, level)));
  const visits = [-1, ...services.flatMap(({ visited }, day) => (visited ? [day] : []))];
  return sum(
    visits.map((from, k) =>
      costAt(
        cost(from, visits[k + 1] ?? services.length),
        from < 0 ? initial : closing[from] + demand[from] + (overnight ? services[from].delivered : 0),
      ),
    ),
  );
}

function cheapestMatch(patterns: readonly Pattern[], services: readonly Service[], report: Report): number {
  const visits = services.filter(({ visited }) => visited).length;
  const same = (a: number, b: number): boolean => !exceeds(a, b) && !exceeds(b, a);
  const matches = ({ days, loads, pickups }: Pattern): boolean =>
    days.length === visits &&
    days.every((day, k) => {
      const { visited, delivered, pickedUp } = services[day];
      return visited && same(delivered, loads[k]) && same(pickedUp, pickups?.[k] ?? 0);
    });
  let best = -1;
  patterns.forEach((pattern, k) => {
    if (matches(pattern) && (best < 0 || pattern.cost < patterns[best].cost)) best = k;
  });
  if (best < 0 && patterns.length + visits > 0) report("pattern", undefined, "does not get the visits that it needs");
  return best;
}

function supplyCost({ supply }: PlanningProblem, services: readonly Service[][], report: Report): number {
  if (!supply) return 0;
  let made = supply.initial;
  let sent = 0;
  let cost = 0;
  services.forEach((own, day) => {
    made += supply.production;
    sent += sum(own.map(({ delivered }) => delivered));
    if (exceeds(sent, made)) report("supply", day, `The depot closes with ${brief(made - sent)}, under 0.`);
    cost += supply.holdingCost * Math.max(0, made - sent);
  });
  return cost;
}
