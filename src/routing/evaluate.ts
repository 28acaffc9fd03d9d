import { brief, exceeds, sum } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import { admits, routingCost, typeOf, vehicleTypes } from "../model/fleet.ts";
import { expectedLength } from "./expected-length.ts";
import { overload, peakLoad } from "./load.ts";
import type { RoutingProblem, Solution, Trip } from "./problem.ts";
import { schedule, type TripTimes } from "./schedule.ts";

/** The kinds of constraint that a solution can break. */
export type Constraint =
  "capacity" | "window" | "shift" | "range" | "fleet" | "trips" | "depot" | "service" | "split" | "type";

/** A broken constraint, with a sentence for the user. */
export interface Violation {
  constraint: Constraint;
  /** The stops concerned, as indexes into the problem's. */
  stops: number[];
  message: string;
}

/** A trip's times, its length, and the most units on board on any leg. */
export interface TripFigures extends TripTimes {
  distance: number;
  peakLoad: number;
}

/** The evaluator's verdict on a solution: what it breaks, what it costs, and its timetable. */
export interface Evaluation {
  feasible: boolean;
  violations: Violation[];
  /** Vehicles, trips and expected distance at the fleet's rates, plus `forgone`. */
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

/** The distance from the depot through every visit and back. */
export function tripLength({ distances, depots, stops }: RoutingProblem, { depot, visits }: Trip): number {
  let at = depots[depot].place;
  let length = 0;
  for (let k = 0; k < visits.length; k++) {
    const { place } = stops[visits[k].stop];
    length += between(distances, at, place);
    at = place;
  }
  return length + between(distances, at, depots[depot].place);
}

export { peakLoad };

/** Checks and prices a solution from the problem's data alone. No router's own arithmetic is trusted. */
export function evaluate(problem: RoutingProblem, { trips }: Solution): Evaluation {
  const types = vehicleTypes(problem.fleet);
  const used = types.map(() => ({ distance: 0, trips: 0, vehicles: 0 }));
  const violations: Violation[] = [];
  const figures: TripFigures[] = new Array(trips.length);
  const rosters = tripsByVehicle(trips);
  let distance = 0;
  let duration = 0;
  for (const roster of rosters) {
    const own = roster.map((index) => trips[index]);
    const measured = measureVehicle(problem, own);
    violations.push(...vehicleViolations(problem, own, measured));
    duration += workingTime(measured);
    const use = used[own[0].type ?? 0];
    use.vehicles++;
    use.trips += own.length;
    roster.forEach((index, k) => {
      figures[index] = measured[k];
      distance += measured[k].distance;
      const uncertain = own[k].visits.some((visit) => problem.stops[visit.stop].presence < 1);
      use.distance += uncertain ? expectedLength(problem, own[k]) : measured[k].distance;
    });
  }
  checkFleet(problem, trips, rosters, violations);
  const skipped = checkService(problem, trips, rosters.length, violations);
  const forgone = skipped.reduce((total, stop) => total + problem.stops[stop].prize, 0);
  return {
    feasible: violations.length === 0,
    violations,
    cost: sum(used.map((use, k) => routingCost(types[k], use.distance, use.trips, use.vehicles))) + forgone,
    distance,
    expectedDistance: sum(used.map((use) => use.distance)),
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

function measureVehicle(problem: RoutingProblem, trips: readonly Trip[]): TripFigures[] {
  return schedule(problem, trips).map((times, k) =>
    Object.assign(times, { distance: tripLength(problem, trips[k]), peakLoad: peakLoad(trips[k]) }),
  );
}

function workingTime(times: readonly TripTimes[]): number {
  return times[times.length - 1].end - times[0].start;
}

/** What one vehicle would break by driving these trips in this order. */
export function vehicleViolations(
  problem: RoutingProblem,
  trips: readonly Trip[],
  figures: readonly TripFigures[] = measureVehicle(problem, trips),
): Violation[] {
  const { stops } = problem;
  const type = typeOf(problem.fleet, trips[0].type);
  const depot = problem.depots[trips[0].depot];
  const found: Violation[] = [];
  const report = (constraint: Constraint, on: readonly Trip[], fault: string): void => {
    const concerned = stopsOf(on);
    const message = `Vehicle ${trips[0].vehicle + 1} (${named(problem, concerned)}) ${fault}.`;
    found.push({ constraint, stops: concerned, message });
  };
  let driven = 0;
  trips.forEach((trip, k) => {
    const { arrivals, distance } = figures[k];
    driven += distance;
    const excess = overload(problem, trip);
    if (excess) report("capacity", [trip], `carries ${excess}`);
    trip.visits.forEach(({ stop }, position) => {
      const { id, latest, depots } = stops[stop];
      const fault = (constraint: Constraint, what: string): number =>
        found.push({ constraint, stops: [stop], message: `Stop ${id} ${what}.` });
      if (exceeds(arrivals[position], latest)) {
        fault("window", `is reached at ${brief(arrivals[position])}; its time window ends at ${brief(latest)}`);
      }
      if (depots?.includes(trip.depot) === false)
        fault("depot", `may not be served from depot ${problem.depots[trip.depot].id}`);
      if (!admits(stops[stop], trip.type)) fault("type", `may not be served by type ${type.name ?? trip.type}`);
    });
  });
  const worked = workingTime(figures);
  const { end } = figures[figures.length - 1];
  if (exceeds(worked, type.shift))
    report("shift", trips, `works ${brief(worked)}, over the shift of ${brief(type.shift)}`);
  if (exceeds(end, depot.latest)) {
    report("shift", trips, `is back at ${brief(end)}; depot ${depot.id} closes at ${brief(depot.latest)}`);
  }
  if (exceeds(driven, type.range))
    report("range", trips, `drives ${brief(driven)}, over the range of ${brief(type.range)}`);
  if (trips.length > 1 && !type.multiTrip) report("trips", trips, `makes ${trips.length} trips where one is allowed`);
  if (trips.some((trip) => trip.depot !== trips[0].depot)) report("depot", trips, "starts from more than one depot");
  if (trips.some((trip) => typeOf(problem.fleet, trip.type) !== type)) report("type", trips, "is of several types");
  return found;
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
  for (const [k, type] of problem.fleet.types?.entries() ?? [])
    check(whose("type", k), type.vehicles, `type ${type.name ?? k}`);
  for (const [k, { id, vehicles }] of problem.depots.entries())
    if (vehicles < rosters.length) check(whose("depot", k), vehicles, `depot ${id}`);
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
  const fleet = Math.min(problem.fleet.vehicles, sum(problem.depots.map((depot) => depot.vehicles)));
  const reason = vehicles + 1 > fleet ? `, and the fleet of ${fleet} has no vehicle to spare` : "";
  problem.stops.forEach(({ id, delivery, pickup, prize }, stop) => {
    const { visits, delivered, pickedUp, negative } = served[stop];
    const report = (constraint: Constraint, fault: string): void => {
      found.push({ constraint, stops: [stop], message: `Stop ${id} ${fault}.` });
    };
    if (visits === 0 && prize < Infinity) skipped.push(stop);
    else if (visits === 0) report("service", `is not visited${reason}`);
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

function stopsOf(trips: readonly Trip[]): number[] {
  return trips.flatMap((trip) => trip.visits.map((visit) => visit.stop));
}

const MOST_NAMED = 20;

function named(problem: RoutingProblem, stops: readonly number[]): string {
  const ids = stops.slice(0, MOST_NAMED).map((stop) => problem.stops[stop].id);
  const rest = stops.length > MOST_NAMED ? ` and ${stops.length - MOST_NAMED} more` : "";
  return `${stops.length === 1 ? "stop" : "stops"} ${ids.join(", ")}${rest}`;
}
