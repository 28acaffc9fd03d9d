import { brief, exceeds, sum } from "../model/amounts.ts";
import { routingCost, timeCost, vehicleTypes } from "../model/fleet.ts";
import { expectedLength } from "./expected-length.ts";
import type { RoutingProblem, Solution, Trip } from "./problem.ts";
import { workingTime } from "./schedule.ts";
import {
  type Constraint,
  measureVehicle,
  named,
  stopsOf,
  type TripFigures,
  type Violation,
  vehicleViolations,
} from "./vehicle.ts";

export { peakLoad } from "./load.ts";
export { type Constraint, type TripFigures, tripLength, type Violation, vehicleViolations } from "./vehicle.ts";

/** The evaluator's verdict on a solution: what it breaks, what it costs, and its timetable. */
export interface Evaluation {
  feasible: boolean;
  violations: Violation[];
  /** Vehicles, trips, working time and expected distance at the fleet's rates, plus `forgone`. */
  cost: number;
  /** With every stop present. */
  distance: number;
  expectedDistance: number;
  /** The prizes of the optional stops left out. */
  forgone: number;
  /** The optional stops left out. */
  skipped: number[];
  vehicles: number;
  /** Working time, summed over the vehicles. */
  duration: number;
  /** One for each trip of the solution, in its order. */
  trips: TripFigures[];
}

/** Checks and prices a solution from the problem's data alone. No router's own arithmetic is trusted. */
export function evaluate(problem: RoutingProblem, { trips }: Solution): Evaluation {
  const types = vehicleTypes(problem.fleet);
  const used = types.map(() => ({ distance: 0, trips: 0, vehicles: 0 }));
  const violations: Violation[] = [];
  const figures: TripFigures[] = new Array(trips.length);
  const rosters = tripsByVehicle(trips);
  let distance = 0;
  let duration = 0;
  let wages = 0;
  for (const roster of rosters) {
    const own = roster.map((index) => trips[index]);
    const measured = measureVehicle(problem, own);
    violations.push(...vehicleViolations(problem, own, measured));
    duration += workingTime(measured);
    const use = used[own[0].type ?? 0];
    wages += timeCost(types[own[0].type ?? 0], workingTime(measured));
    use.vehicles++;
    use.trips += own.length;
    roster.forEach((index, k) => {
      figures[index] = measured[k];
      distance += measured[k].distance;
      const uncertain = own[k].visits.some((visit) => problem.stops[visit.stop].presence < 1);
      const length = uncertain ? expectedLength(problem, own[k], k === own.length - 1) : measured[k].distance;
      use.distance += length;
      if (length < Infinity || measured[k].distance === Infinity) return;
      const stops = stopsOf([own[k]]);
      violations.push({
        constraint: "road",
        stops,
        message: `There is no road past an absent one of ${named(problem, stops)}.`,
      });
    });
  }
  checkFleet(problem, trips, rosters, violations);
  const skipped = checkService(problem, trips, rosters.length, violations);
  const forgone = skipped.reduce((total, stop) => total + problem.stops[stop].prize, 0);
  let driving = 0;
  let expectedDistance = 0;
  used.forEach((use, k) => {
    driving += routingCost(types[k], use.distance, use.trips, use.vehicles);
    expectedDistance += use.distance;
  });
  return {
    feasible: violations.length === 0,
    violations,
    cost: driving + wages + forgone,
    distance,
    expectedDistance,
    forgone,
    skipped,
    vehicles: rosters.length,
    duration,
    trips: figures,
  };
}

/** The indexes of each vehicle's trips. */
export function tripsByVehicle(trips: readonly Trip[]): number[][] {
  const rosters = new Map<number, number[]>();
  trips.forEach(({ vehicle }, index) => {
    const roster = rosters.get(vehicle);
    if (roster) roster.push(index);
    else rosters.set(vehicle, [index]);
  });
  return [...rosters.values()];
}

/** The most vehicles that the limits of the fleet, its types and its depots allow. */
export function fleetSize({
  fleet,
  depots,
}: Pick<RoutingProblem, "fleet"> & { depots: { vehicles: number }[] }): number {
  const total = (owners: readonly { vehicles: number }[]): number => sum(owners.map((owner) => owner.vehicles));
  return Math.min(fleet.vehicles, total(vehicleTypes(fleet)), total(depots));
}

function checkFleet(problem: RoutingProblem, trips: readonly Trip[], rosters: number[][], found: Violation[]): void {
  const check = (used: number[][], limit: number, owner: string): void => {
    if (used.length <= limit) return;
    const stops = stopsOf(used.slice(limit).flatMap((roster) => roster.map((index) => trips[index])));
    const message = `${used.length} vehicles are used where ${owner} has ${limit}: there is none for ${named(problem, stops)}.`;
    found.push({ constraint: "fleet", stops, message });
  };
  const whose = (key: "type" | "depot", index: number): number[][] =>
    rosters.filter((roster) => (trips[roster[0]][key] ?? 0) === index);
  check(rosters, problem.fleet.vehicles, "the fleet");
  problem.fleet.types?.forEach(({ name, vehicles }, k) => {
    check(whose("type", k), vehicles, `type ${name ?? k + 1}`);
  });
  problem.depots.forEach(({ id, vehicles }, k) => {
    if (vehicles < rosters.length) check(whose("depot", k), vehicles, `depot ${id}`);
  });
}

/** Reports the stops that do not get their quantities, and returns the optional ones that are left out. */
function checkService(problem: RoutingProblem, trips: readonly Trip[], vehicles: number, found: Violation[]): number[] {
  const served = problem.stops.map(() => ({ visits: 0, delivered: 0, pickedUp: 0, negative: false }));
  for (const trip of trips) {
    for (const { stop, delivered, pickedUp } of trip.visits) {
      const tally = served[stop];
      tally.visits++;
      tally.delivered += delivered;
      tally.pickedUp += pickedUp;
      if (!(delivered >= 0 && pickedUp >= 0)) tally.negative = true;
    }
  }
  const skipped: number[] = [];
  const reason = (): string =>
    vehicles + 1 > fleetSize(problem) ? `, and the fleet of ${fleetSize(problem)} has no vehicle to spare` : "";
  problem.stops.forEach(({ id, delivery, pickup, prize }, stop) => {
    const { visits, delivered, pickedUp, negative } = served[stop];
    const report = (constraint: Constraint, fault: string): void => {
      found.push({ constraint, stops: [stop], message: `Stop ${id} ${fault}.` });
    };
    if (visits === 0 && prize < Infinity) skipped.push(stop);
    else if (visits === 0) report("service", `is not visited${reason()}`);
    else if (visits > 1 && !problem.split) report("split", `is visited ${visits} times, and splitting is not allowed`);
    else if (negative) report("service", "has a visit whose quantity is negative or not a number");
    else if (differs(delivered, delivery)) report("service", `receives ${brief(delivered)} of ${brief(delivery)}`);
    else if (differs(pickedUp, pickup)) report("service", `hands over ${brief(pickedUp)} of ${brief(pickup)}`);
  });
  return skipped;
}

function differs(a: number, b: number): boolean {
  return exceeds(a, b) || exceeds(b, a);
}
