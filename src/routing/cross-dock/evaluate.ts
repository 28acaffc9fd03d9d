import { brief, exceeds, sum } from "../../model/amounts.ts";
import { type Constraint, type Evaluation, evaluate, type TripFigures } from "../evaluate.ts";
import type { RoutingProblem, Solution } from "../problem.ts";
import { delayed } from "../schedule.ts";
import { type CrossDockProblem, type CrossDockSolution, stagesOf } from "./problem.ts";

export interface CrossDockViolation {
  constraint: Constraint | "supply" | "timeLimit";
  stage: keyof CrossDockSolution;
  /** The stops concerned, as indexes into the stage's. */
  stops: number[];
  message: string;
}

/** A dock's day, from time 0, when its longest pickup trip starts. */
export interface DockTimes {
  /** When its pickup trucks return, all together. */
  collected: number;
  /** When its deliveries may start. */
  sorted: number;
  /** When its last vehicle is back. */
  finished: number;
}

/** The evaluator's verdict on a day through cross-docks. */
export interface CrossDockEvaluation {
  feasible: boolean;
  violations: CrossDockViolation[];
  cost: number;
  distance: number;
  /** Each stage on its own. Its `trips` are the timetable: one for each trip of the solution, from time 0 of the day. */
  pickups: Evaluation;
  deliveries: Evaluation;
  docks: DockTimes[];
}

export interface ProductBalance {
  product: string;
  supply: number;
  demand: number;
  /** The demand that the supply does not cover; 0 where it is covered. */
  shortfall: number;
}

/** Supply against demand for each product. With any shortfall, no solution is feasible. */
export function imbalance(problem: CrossDockProblem): ProductBalance[] {
  const stores = problem.deliveries.stops;
  return problem.products.map((product, index) => {
    const supply = sum(problem.pickups.stops.map((stop, k) => (problem.pickupProducts[k] === index ? stop.pickup : 0)));
    const demand = sum(stores.map((stop, k) => (problem.deliveryProducts[k] === index ? stop.delivery : 0)));
    return { product, supply, demand, shortfall: exceeds(demand, supply) ? demand - supply : 0 };
  });
}

/** Checks, prices and times a day from the problem's data alone. No solver's own arithmetic is trusted. */
export function evaluateCrossDock(problem: CrossDockProblem, solution: CrossDockSolution): CrossDockEvaluation {
  const stages = stagesOf(problem);
  const pickups = evaluate(stages.pickups, solution.pickups);
  const deliveries = evaluate({ ...stages.deliveries, split: true }, solution.deliveries);
  const docks = setTimetable(problem, solution, pickups, deliveries);
  const violations: CrossDockViolation[] = [
    ...pickups.violations.map((fault) => ({
      ...fault,
      stage: "pickups" as const,
      message: `Pickups: ${fault.message}`,
    })),
    ...deliveries.violations.map((fault) => ({ ...fault, stage: "deliveries" as const })),
    ...splitViolations(problem.deliveries, solution.deliveries),
    ...supplyViolations(problem, solution),
    ...timeViolations(problem, solution, docks, deliveries.trips),
  ];
  return {
    feasible: violations.length === 0,
    violations,
    cost: pickups.cost + deliveries.cost,
    distance: pickups.distance + deliveries.distance,
    pickups,
    deliveries,
    docks,
  };
}

/** Moves each stage's times, which start at 0 for every vehicle, to their place in the day. */
function setTimetable(
  problem: CrossDockProblem,
  solution: CrossDockSolution,
  pickups: Evaluation,
  deliveries: Evaluation,
): DockTimes[] {
  const docks = problem.deliveries.depots.map(() => ({ collected: 0, sorted: 0, finished: 0 }));
  solution.pickups.trips.forEach(({ depot }, trip) => {
    const { start, end } = pickups.trips[trip];
    docks[depot].collected = Math.max(docks[depot].collected, end - start);
  });
  for (const dock of docks) {
    dock.sorted = dock.collected + problem.sortingTime;
    dock.finished = dock.collected;
  }
  pickups.trips = pickups.trips.map((figures, trip) => {
    const { collected } = docks[solution.pickups.trips[trip].depot];
    // The return is set, not added up, so that rounding cannot put it after the start of sorting.
    return { ...delayed(figures, collected - figures.end), end: collected };
  });
  deliveries.trips = deliveries.trips.map((figures, trip) => {
    const dock = docks[solution.deliveries.trips[trip].depot];
    const moved = delayed(figures, dock.sorted);
    dock.finished = Math.max(dock.finished, moved.end);
    return moved;
  });
  return docks;
}

function splitViolations({ split, stops, depots }: RoutingProblem, { trips }: Solution): CrossDockViolation[] {
  if (split) return [];
  const found: CrossDockViolation[] = [];
  const visits = new Int32Array(stops.length * depots.length);
  for (const { depot, visits: calls } of trips) {
    for (const { stop } of calls) {
      if (++visits[stop * depots.length + depot] !== 2) continue;
      const message = `Stop ${stops[stop].id} is visited more than once from dock ${depots[depot].id}, and splitting is not allowed.`;
      found.push({ constraint: "split", stage: "deliveries", stops: [stop], message });
    }
  }
  return found;
}

function supplyViolations(problem: CrossDockProblem, solution: CrossDockSolution): CrossDockViolation[] {
  const { products, pickupProducts, deliveryProducts } = problem;
  const books = problem.deliveries.depots.map(() =>
    products.map(() => ({ arrived: 0, sent: 0, stops: new Set<number>() })),
  );
  for (const { depot, visits } of solution.pickups.trips) {
    for (const { stop, pickedUp } of visits) books[depot][pickupProducts[stop]].arrived += pickedUp;
  }
  for (const { depot, visits } of solution.deliveries.trips) {
    for (const { stop, delivered } of visits) {
      const book = books[depot][deliveryProducts[stop]];
      book.sent += delivered;
      book.stops.add(stop);
    }
  }
  return books.flatMap((ofDock, dock) =>
    ofDock.flatMap(({ arrived, sent, stops }, product): CrossDockViolation[] => {
      if (!exceeds(sent, arrived)) return [];
      const { id } = problem.deliveries.depots[dock];
      const message = `Dock ${id} sends out ${brief(sent)} of product "${products[product]}", where ${brief(arrived)} has arrived.`;
      return [{ constraint: "supply", stage: "deliveries", stops: [...stops], message }];
    }),
  );
}

function timeViolations(
  { deliveries, timeLimit }: CrossDockProblem,
  solution: CrossDockSolution,
  docks: readonly DockTimes[],
  times: readonly TripFigures[],
): CrossDockViolation[] {
  return docks.flatMap(({ collected, finished }, dock): CrossDockViolation[] => {
    if (!exceeds(finished, timeLimit)) return [];
    const stage = exceeds(collected, timeLimit) ? "pickups" : "deliveries";
    const late = solution[stage].trips.filter(
      ({ depot }, trip) => depot === dock && (stage === "pickups" || exceeds(times[trip].end, timeLimit)),
    );
    const stops = late.flatMap(({ visits }) => visits.map((visit) => visit.stop));
    const message = `Dock ${deliveries.depots[dock].id} has its pickups in at ${brief(collected)} and finishes at ${brief(finished)}, over the time limit of ${brief(timeLimit)}.`;
    return [{ constraint: "timeLimit", stage, stops, message }];
  });
}
