import { withoutFuture } from "../demand/items.ts";
import { exceeds, sum } from "../model/amounts.ts";
import { RunError } from "../model/errors.ts";
import { routingCost } from "../model/fleet.ts";
import type { Scenario } from "../model/scenario.ts";
import { type Evaluation, evaluate, peakLoad, tripLength, tripsByVehicle } from "../routing/evaluate.ts";
import { fitToFleet, type Urgency } from "../routing/fit.ts";
import { fullVisit, type RoutingProblem, type Trip } from "../routing/problem.ts";
import type { Router } from "../routing/router.ts";
import { type DayPlan, idlePlan } from "./day-plan.ts";
import { budgetOf, type DayProblem, dayProblem, isConstrained, networkOf, onItems } from "./day-problem.ts";
import { ImpossibleDecision, UNASSIGNED, type Work } from "./decision.ts";
import { urgencyOn } from "./urgency.ts";

/** When work must wait, the most urgent stop is worth this many of the dearest round trips, so that urgency outranks distance. */
const TOP_PRIZE = 50;

/** Finds vehicles and routes for a day's work, decides what waits, and prices the result. */
export class Dispatcher {
  private readonly network: RoutingProblem;
  /** Whether every trip simply gets a vehicle of its own. */
  private readonly ample: boolean;
  /** Overwritten each day. */
  private readonly amplePlan = idlePlan();

  constructor(
    private readonly scenario: Scenario,
    private readonly router: Router,
  ) {
    this.network = networkOf(scenario);
    this.ample = !isConstrained(scenario) && !scenario.fleet.multiTrip;
  }

  plan(work: Work, day: number, stock: Float64Array): DayPlan {
    if (this.ample && work.loads.length === 0 && work.trips.every(isUnassigned)) return this.priceAmple(work.trips);
    const urgency = urgencyOn(withoutFuture(this.scenario), day, stock);
    let trips = work.trips.length > 0 ? this.assign(work.trips, urgency) : [];
    if (work.loads.length > 0) trips = this.route(dayProblem(this.scenario, work.loads), trips, urgency);
    if (this.ample && work.trips.length === 0) return this.priceAmple(trips, waitingOf(work, trips));
    const evaluation = this.checked(trips, (fault) => new RunError(`The day's routes are infeasible. ${fault}`));
    const { cost, distance, vehicles, duration } = evaluation;
    return {
      trips,
      times: this.scenario.hours ? evaluation.trips : undefined,
      inbound: undefined,
      cost,
      distance,
      vehicles,
      peakLoads: sum(evaluation.trips.map((trip) => trip.peakLoad)),
      workingTime: duration,
      waiting: waitingOf(work, trips),
    };
  }

  /** Loads have been checked by now, and with ample vehicles nothing else can be wrong. */
  private priceAmple(trips: Trip[], waiting = 0): DayPlan {
    const plan = this.amplePlan;
    let distance = 0;
    let peakLoads = 0;
    for (let k = 0; k < trips.length; k++) {
      trips[k].vehicle = k;
      distance += tripLength(this.network, trips[k]);
      peakLoads += peakLoad(trips[k]);
    }
    plan.trips = trips;
    plan.cost = routingCost(this.network.fleet, distance, trips.length);
    plan.distance = distance;
    plan.vehicles = trips.length;
    plan.peakLoads = peakLoads;
    plan.waiting = waiting;
    return plan;
  }

  /** The evaluator's verdict on trips whose stops are items. Quantities are the trips' own, so each visit is a stop. */
  private checked(trips: Trip[], error: (fault: string) => Error): Evaluation {
    const stops: RoutingProblem["stops"] = [];
    const numbered = trips.map((trip) => ({
      ...trip,
      visits: trip.visits.map(({ stop, delivered, pickedUp }) => {
        stops.push({ ...this.network.stops[stop], delivery: delivered, pickup: pickedUp });
        return { stop: stops.length - 1, delivered, pickedUp };
      }),
    }));
    const evaluation = evaluate({ ...this.network, stops }, { trips: numbered });
    if (!evaluation.feasible) throw error(evaluation.violations[0].message);
    return evaluation;
  }

  private assign(trips: Trip[], urgency: Urgency): Trip[] {
    const settled = trips.filter((trip) => !isUnassigned(trip));
    if (settled.length > 0) this.checked(settled, (fault) => new ImpossibleDecision(fault.replace(/\.$/, "")));
    return fitToFleet(this.network, settled, trips.filter(isUnassigned), urgency);
  }

  /** The settled trips, and the router's for as many of the day's stops as the fleet can make. */
  private route(day: DayProblem, settled: Trip[], urgency: Urgency): Trip[] {
    const solve = (problem: RoutingProblem): { trips: Trip[]; feasible: boolean } => {
      const solution = this.router.solve(problem, budgetOf(this.scenario));
      const { feasible, violations } = evaluate(problem, solution);
      if (!feasible && !isConstrained(this.scenario)) {
        throw new RunError(`Router "${this.router.name}" gave an infeasible answer. ${violations[0].message}`);
      }
      return { trips: onItems(day, solution.trips), feasible };
    };
    let { trips, feasible } = solve(day.problem);
    if (!feasible && this.router.features.includes("prizes"))
      ({ trips, feasible } = solve(this.withPrizes(day, urgency)));
    return feasible && settled.length === 0 ? renumbered(trips) : fitToFleet(this.network, settled, trips, urgency);
  }

  /** Every stop becomes optional, at a prize that pays for a trip of its own and grows with its urgency. */
  private withPrizes({ problem, items }: DayProblem, urgency: Urgency): RoutingProblem {
    const urgencies = items.map((item, stop) => urgency({ ...fullVisit(problem, stop), stop: item }));
    const dearest = items.reduce((most, item) => Math.max(most, this.scenario.items[item].roundTripCost), 0) || 1;
    const mostUrgent = urgencies.reduce((most, value) => Math.max(most, value), 0) || 1;
    const prize = (stop: number): number => dearest * (1.5 + (TOP_PRIZE * urgencies[stop]) / mostUrgent);
    return { ...problem, stops: problem.stops.map((stop, k) => ({ ...stop, prize: prize(k) })) };
  }
}

function isUnassigned(trip: Trip): boolean {
  return trip.vehicle === UNASSIGNED;
}

/** The trips vehicle by vehicle, with the vehicles numbered from 0 up. */
export function renumbered(trips: Trip[]): Trip[] {
  return tripsByVehicle(trips).flatMap((roster, vehicle) => roster.map((index) => ({ ...trips[index], vehicle })));
}

export function waitingOf(work: Work, made: Trip[]): number {
  const moved = (trips: Trip[]): number =>
    sum(trips.flatMap(({ visits }) => visits.map(({ delivered, pickedUp }) => delivered + pickedUp)));
  const wanted = work.loads.reduce((units, { quantity, pickup }) => units + quantity + pickup, moved(work.trips));
  const done = moved(made);
  return exceeds(wanted, done, 0) ? wanted - done : 0;
}
