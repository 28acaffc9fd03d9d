import { withoutFuture } from "../demand/items.ts";
import { descendingBy, exceeds, sum } from "../model/amounts.ts";
import { RunError } from "../model/errors.ts";
import { routingCost, truckload, typeOf, unitsHeld, vehicleTypes } from "../model/fleet.ts";
import type { Scenario } from "../model/scenario.ts";
import { type Evaluation, evaluate, fleetSize, tripsByVehicle } from "../routing/evaluate.ts";
import { Assignment, fitToFleet, type Urgency } from "../routing/fit.ts";
import { loadFactor, peakLoad } from "../routing/load.ts";
import { fullVisit, type RoutingProblem, type Trip, withQuantities, workingHours } from "../routing/problem.ts";
import type { Router } from "../routing/router.ts";
import { tripLength, vehicleCost, vehicleViolations } from "../routing/vehicle.ts";
import { type DayPlan, idlePlan } from "./day-plan.ts";
import { budgetOf, type DayProblem, deliveriesOn, isConstrained, networkOf, onItems } from "./day-problem.ts";
import { ImpossibleDecision, UNASSIGNED, type Work } from "./decision.ts";
import { disruptsFleet } from "./disruptions.ts";
import { fleetFeaturesOf } from "./features.ts";
import { withCompartmentsFilled } from "./fill.ts";
import type { Loading } from "./loading.ts";
import type { Delivery } from "./policy.ts";
import { urgencyOn } from "./urgency.ts";
import { VehiclePool } from "./vehicle-pool.ts";

/** When work must wait, the most urgent stop is worth this many of the dearest round trips, so that urgency outranks distance. */
const TOP_PRIZE = 50;

/** Finds vehicles and routes for a day's work, decides what waits, and prices the result. */
export class Dispatcher {
  /** The scenario's, with today's vehicles. */
  private network: RoutingProblem;
  /** Whether every trip simply gets a vehicle of its own. */
  private readonly ample: boolean;
  /** Only where the fleet is more than one plain type, or may be disrupted. */
  private readonly pool: VehiclePool | undefined;
  /** Overwritten each day. */
  private readonly amplePlan = idlePlan();

  constructor(
    private readonly scenario: Scenario,
    private readonly router: Router,
  ) {
    this.network = networkOf(scenario);
    this.ample = !isConstrained(scenario) && !scenario.fleet.multiTrip;
    this.pool = fleetFeaturesOf(scenario).length > 0 || disruptsFleet(scenario) ? new VehiclePool(scenario) : undefined;
  }

  plan(work: Work, day: number, stock: Float64Array, loading?: Loading): DayPlan {
    if (this.ample && work.loads.length === 0 && work.trips.every(isUnassigned)) return this.priceAmple(work.trips);
    const { pool } = this;
    if (loading) this.network = loading.network;
    if (pool) this.network = pool.open(day, loading?.network);
    const urgency = urgencyOn(withoutFuture(this.scenario), day, stock);
    let trips = work.trips.length > 0 ? this.assign(work.trips, day, urgency) : [];
    if (work.loads.length > 0) trips = this.route(work.loads, trips, urgency);
    if (this.network.fleet.types) trips = this.withPartLoads(work, trips, urgency);
    if (loading) trips = this.asLoaded(trips, loading, urgency);
    const waiting = waitingOf(work, trips);
    if (this.ample && work.trips.length === 0) return this.priceAmple(trips, waiting);
    if (work.extra?.size) trips = withCompartmentsFilled(this.network, trips, work.extra);
    const evaluation = checked(
      this.network,
      trips,
      (fault) => new RunError(`The day's routes are infeasible. ${fault}`),
    );
    const { cost, distance, vehicles, duration } = evaluation;
    const plan = {
      trips: pool ? pool.close(trips, evaluation.trips) : trips,
      times: this.scenario.hours ? evaluation.trips : undefined,
      inbound: undefined,
      cost,
      distance,
      vehicles,
      peakLoads: sum(evaluation.trips.map((trip) => trip.peakLoad)),
      workingTime: duration,
      waiting,
    };
    return pool ? { ...plan, ...utilisation(this.scenario, plan.trips) } : plan;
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

  private fit(settled: readonly Trip[], trips: readonly Trip[], urgency: Urgency): Trip[] {
    const { pool } = this;
    return fitToFleet(this.network, settled, trips, urgency, pool && ((trip) => pool.basesOf(trip)));
  }

  /** A trip that has lost a stop may no longer be feasible, where the way past that stop was the only one or the quicker. */
  private asLoaded(routed: Trip[], loading: Loading, urgency: Urgency): Trip[] {
    const released = (trip: Trip): Trip => this.pool?.released(trip) ?? trip;
    const stopsOf = (trips: Trip[]): number => sum(trips.map(({ visits }) => visits.length));
    const loaded = loading.loaded(routed, (trip) => released(trip).depot);
    return stopsOf(loaded) < stopsOf(routed) ? this.fit([], loaded.map(released), urgency) : loaded;
  }

  /** The policy's own trips, with vehicles. Those that name theirs must be feasible as they stand. */
  private assign(trips: Trip[], day: number, urgency: Urgency): Trip[] {
    const { pool } = this;
    const [named, others] = [trips.filter((trip) => !isUnassigned(trip)), trips.filter(isUnassigned)];
    const refusal = (fault: string): Error => new ImpossibleDecision(fault.replace(/\.$/, ""));
    if (!pool) {
      if (named.length > 0) checked(this.network, named, refusal);
      return this.fit(named, others, urgency);
    }
    // A policy cannot know which vehicles are still out, so its numbers only say which trips go together.
    const working = pool.workingOn(day);
    const isTyped = (trip: Trip): boolean => trip.type !== undefined || !working.fleet.types;
    checked(working, named.filter(isTyped), refusal);
    const assignment = new Assignment(this.network, [], (trip) => pool.basesOf(trip));
    const rosters = tripsByVehicle(named).map((roster) => roster.map((index) => named[index]));
    for (const roster of descendingBy(rosters, (own) => +isTyped(own[0]))) {
      if (assignment.placeTogether(roster)) continue;
      const faults = vehicleTypes(working.fleet).map((_, type) =>
        vehicleViolations(
          working,
          roster.map((trip) => ({ ...trip, type })),
        ),
      );
      if (faults.every((found) => found.length > 0))
        throw refusal(descendingBy(faults, (found) => -found.length)[0][0].message);
      others.push(...roster);
    }
    return this.fit(assignment.trips(), others, urgency);
  }

  /** Where the vehicles that could take a whole delivery are busy, the largest idle one brings what it holds. */
  private withPartLoads(work: Work, trips: Trip[], urgency: Urgency): Trip[] {
    const { network, scenario } = this;
    const served = new Set(trips.flatMap(({ visits }) => visits.map(({ stop }) => stop)));
    const asked = work.loads.map(({ item, quantity, pickup }) => ({
      stop: item,
      delivered: quantity,
      pickedUp: pickup,
    }));
    const unserved = [...asked, ...work.trips.flatMap(({ visits }) => visits)].filter(({ stop }) => !served.has(stop));
    if (unserved.length === 0) return trips;
    const assignment = new Assignment(network, trips);
    for (const { stop, delivered, pickedUp } of descendingBy(unserved, urgency)) {
      const sizes = vehicleTypes(network.fleet).map((type) => unitsHeld(type, scenario.items[stop]));
      const smaller = [...sizes.keys()].filter((type) => sizes[type] < Math.max(delivered, pickedUp));
      for (const type of descendingBy(smaller, (k) => sizes[k])) {
        const visits = [
          { stop, delivered: Math.min(delivered, sizes[type]), pickedUp: Math.min(pickedUp, sizes[type]) },
        ];
        if (served.has(stop)) break;
        if (network.depots.some((_, depot) => assignment.place({ vehicle: UNASSIGNED, depot, type, visits })))
          served.add(stop);
      }
    }
    return assignment.trips();
  }

  /** The settled trips, and the router's for as many of the loads as the fleet can take. */
  private route(loads: Work["loads"], settled: Trip[], urgency: Urgency): Trip[] {
    const { network, pool } = this;
    const hasVehicle = ({ item }: Delivery): boolean =>
      fleetSize(network) > 0 && truckload(network.fleet, network.stops[item]) > 0;
    const day = deliveriesOn(network, pool ? loads.filter(hasVehicle) : loads);
    if (day.items.length === 0) return settled;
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
    if (feasible && settled.length === 0) return renumbered(trips);
    return this.fit(settled, pool ? trips.map((trip) => pool.released(trip)) : trips, urgency);
  }

  /** Every stop becomes optional, at a prize that pays for a trip of its own and grows with its urgency. */
  private withPrizes({ problem, items }: DayProblem, urgency: Urgency): RoutingProblem {
    const urgencies = items.map((item, stop) => urgency({ ...fullVisit(problem, stop), stop: item }));
    const dearest = items.reduce((most, item) => Math.max(most, this.dearestTrip(item)), 0) || 1;
    const mostUrgent = urgencies.reduce((most, value) => Math.max(most, value), 0) || 1;
    const prize = (stop: number): number => dearest * (1.5 + (TOP_PRIZE * urgencies[stop]) / mostUrgent);
    return { ...problem, stops: problem.stops.map((stop, k) => ({ ...stop, prize: prize(k) })) };
  }

  /** The cost of a trip to the item alone, on the dearest type. */
  private dearestTrip(item: number): number {
    const { nearestDepot: depot, roundTripCost } = this.scenario.items[item];
    const visits = [{ stop: item, delivered: 0, pickedUp: 0 }];
    const costs = this.network.fleet.types?.map((_, type) =>
      vehicleCost(this.network, [{ vehicle: 0, depot, type, visits }]),
    );
    return Math.max(roundTripCost, ...(costs ?? []).filter(Number.isFinite));
  }
}

/** The evaluator's verdict on trips whose stops are items. Quantities are the trips' own, so each visit is a stop. */
function checked(network: RoutingProblem, trips: Trip[], error: (fault: string) => Error): Evaluation {
  const stops: RoutingProblem["stops"] = [];
  const numbered = trips.map((trip) => ({
    ...trip,
    visits: trip.visits.map(({ stop, delivered, pickedUp }) => {
      stops.push(withQuantities(network.stops[stop], delivered, pickedUp));
      return { stop: stops.length - 1, delivered, pickedUp };
    }),
  }));
  const evaluation = evaluate({ ...network, stops }, { trips: numbered });
  if (!evaluation.feasible) throw error(evaluation.violations[0].message);
  return evaluation;
}

/** Where vehicles differ, each trip is measured against its own. One that has no limit on its load is left out. */
function utilisation(scenario: Scenario, trips: Trip[]): Pick<DayPlan, "peakLoads" | "capacities" | "shifts"> {
  const network = networkOf(scenario);
  const limited = trips.filter(
    (trip) => unitsHeld(typeOf(network.fleet, trip.type), network.stops[trip.visits[0].stop]) < Infinity,
  );
  const shiftOf = (trip: Trip): number => {
    const [opens, closes] = workingHours(network, trip);
    return Math.min(typeOf(network.fleet, trip.type).shift, closes - opens);
  };
  return {
    peakLoads: sum(limited.map((trip) => loadFactor(network, trip))),
    capacities: limited.length,
    shifts: sum(tripsByVehicle(trips).map(([first]) => shiftOf(trips[first]))),
  };
}

function isUnassigned(trip: Trip): boolean {
  return trip.vehicle === UNASSIGNED;
}

/** The trips vehicle by vehicle, with the vehicles numbered from 0 up. */
export function renumbered(trips: Trip[]): Trip[] {
  if (trips.every(({ vehicle }, k) => vehicle === k)) return trips;
  return tripsByVehicle(trips).flatMap((roster, vehicle) => roster.map((index) => ({ ...trips[index], vehicle })));
}

export function waitingOf(work: Work, made: Trip[]): number {
  const moved = (trips: Trip[]): number => {
    let units = 0;
    for (const trip of trips) for (const { delivered, pickedUp } of trip.visits) units += delivered + pickedUp;
    return units;
  };
  const wanted = work.loads.reduce((units, { quantity, pickup }) => units + quantity + pickup, moved(work.trips));
  const done = moved(made);
  return exceeds(wanted, done, 0) ? wanted - done : 0;
}
