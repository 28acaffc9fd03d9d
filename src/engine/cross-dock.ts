import { withoutFuture } from "../demand/items.ts";
import { descendingBy, exceeds, sum } from "../model/amounts.ts";
import { roundTripLength } from "../model/distances.ts";
import type { CrossDocking, Scenario } from "../model/scenario.ts";
import { type CrossDockEvaluation, evaluateCrossDock } from "../routing/cross-dock/evaluate.ts";
import type { CrossDockProblem, CrossDockSolution, CrossDockSolver } from "../routing/cross-dock/problem.ts";
import { crossDockSolverFor } from "../routing/cross-dock/solve.ts";
import type { TripFigures } from "../routing/evaluate.ts";
import { makeProblem } from "../routing/problem.ts";
import type { Router } from "../routing/router.ts";
import { delayed, type TripTimes } from "../routing/schedule.ts";
import { type DayPlan, idlePlan } from "./day-plan.ts";
import { budgetOf, type DayProblem, dayProblem, onItems } from "./day-problem.ts";
import { ImpossibleDecision, type Work } from "./decision.ts";
import { renumbered, waitingOf } from "./dispatcher.ts";
import type { Delivery } from "./policy.ts";
import { urgencyOn } from "./urgency.ts";

/** When a day does not fit, this share of the loads at fault is left waiting before it is routed again. */
const SHED = 0.1;

interface Day {
  problem: CrossDockProblem;
  outbound: DayProblem;
  inbound: DayProblem;
}

/** Plans a day through cross-docks: what to collect from whom, both stages' routes, and what waits. */
export class CrossDockDispatcher {
  private readonly solve: CrossDockSolver;
  /** For each item, the suppliers whose goods can reach it, those nearest to a dock first. */
  private readonly sources: number[][];

  constructor(
    private readonly scenario: Scenario,
    private readonly docking: CrossDocking,
    router: Router,
  ) {
    const { items, depots, distances } = scenario;
    const { suppliers } = docking;
    const away = suppliers.map(({ place, depots: docks }) =>
      Math.min(...docks.map((dock) => roundTripLength(distances, depots[dock].place, place))),
    );
    const nearestFirst = [...suppliers.keys()].sort((a, b) => away[a] - away[b]);
    this.solve = crossDockSolverFor(router);
    this.sources = items.map(({ product, depots: allowed }) =>
      nearestFirst.filter(
        (k) => suppliers[k].product === product && suppliers[k].depots.some((dock) => allowed?.includes(dock) ?? true),
      ),
    );
  }

  plan(work: Work, today: number, stock: Float64Array): DayPlan {
    if (work.trips.length > 0) {
      throw new ImpossibleDecision(
        "it gives routes, but routes through cross-docks are the router's. Return deliveries only",
      );
    }
    const urgency = urgencyOn(withoutFuture(this.scenario), today, stock);
    const worth = ({ item, quantity }: Delivery): number =>
      urgency({ stop: item, delivered: quantity, pickedUp: 0 }) / quantity;
    let wanted = descendingBy(work.loads, worth);
    for (let day = this.dayOf(wanted); day.outbound.items.length > 0; day = this.dayOf(wanted)) {
      const solved = this.solve(day.problem, budgetOf(this.scenario));
      const [pickups, deliveries] = [solved.pickups, solved.deliveries].map(({ trips }) => ({
        trips: renumbered(trips),
      }));
      const evaluation = evaluateCrossDock(day.problem, { pickups, deliveries });
      if (evaluation.feasible) return this.planOf(work, day, { pickups, deliveries }, evaluation);
      wanted = withoutLeastUrgent(wanted, day, evaluation);
    }
    return { ...idlePlan(), waiting: waitingOf(work, []) };
  }

  /** The loads, most urgent first, as far as the day's supply goes. Exactly what they need is collected. */
  private dayOf(wanted: readonly Delivery[]): Day {
    const { scenario } = this;
    const { suppliers, pickupFleet, sortingTime, timeLimit } = this.docking;
    const taken = suppliers.map(() => 0);
    const loads = wanted.flatMap(({ item, quantity }) => {
      let lacking = quantity;
      for (const k of this.sources[item]) {
        if (!exceeds(suppliers[k].supply, taken[k])) continue;
        const part = Math.min(lacking, suppliers[k].supply - taken[k]);
        taken[k] += part;
        lacking -= part;
      }
      return lacking < quantity ? [{ item, quantity: quantity - lacking }] : [];
    });
    loads.sort((a, b) => a.item - b.item);
    const outbound = dayProblem(scenario, loads);
    const visited = [...suppliers.keys()].filter((k) => taken[k] > 0);
    const pickups = makeProblem({
      distances: scenario.distances,
      durations: scenario.durations,
      depots: scenario.depots.map(({ id, place }) => ({ id, place })),
      stops: visited.map((k) => ({ ...suppliers[k], pickup: taken[k] })),
      fleet: pickupFleet,
      split: true,
    });
    const problem: CrossDockProblem = {
      pickups,
      deliveries: outbound.problem,
      pickupProducts: visited.map((k) => suppliers[k].product),
      deliveryProducts: outbound.items.map((item) => scenario.items[item].product),
      products: scenario.products,
      sortingTime,
      timeLimit,
    };
    return { problem, outbound, inbound: { problem: pickups, items: visited } };
  }

  private planOf(work: Work, day: Day, solution: CrossDockSolution, evaluation: CrossDockEvaluation): DayPlan {
    const { cost, distance, pickups, deliveries } = evaluation;
    const trips = onItems(day.outbound, solution.deliveries.trips);
    const { hours } = this.scenario;
    const timesOf = (figures: TripFigures[]): TripTimes[] | undefined =>
      hours && figures.map((trip) => delayed(trip, hours.start));
    return {
      trips,
      times: timesOf(deliveries.trips),
      inbound: { trips: onItems(day.inbound, solution.pickups.trips), times: timesOf(pickups.trips) },
      cost,
      distance,
      vehicles: pickups.vehicles + deliveries.vehicles,
      peakLoads: sum([...pickups.trips, ...deliveries.trips].map((trip) => trip.peakLoad)),
      workingTime: pickups.duration + deliveries.duration,
      waiting: waitingOf(work, trips),
    };
  }
}

/** Each violation costs the least urgent of the loads that it concerns: for a supplier, those of its product. */
function withoutLeastUrgent<Load extends Delivery>(
  wanted: Load[],
  { problem, outbound }: Day,
  { violations }: CrossDockEvaluation,
): Load[] {
  const dropped = new Set<Load>();
  for (const { constraint, stage, stops } of violations) {
    const products = new Set(stops.map((stop) => problem.pickupProducts[stop]));
    const ofStops =
      stage === "deliveries"
        ? stops.map((stop) => outbound.items[stop])
        : outbound.items.filter((_, stop) => products.has(problem.deliveryProducts[stop]));
    const items = new Set(constraint === "fleet" || ofStops.length === 0 ? outbound.items : ofStops);
    const concerned = wanted.filter(({ item }) => items.has(item));
    for (const load of concerned.slice(-Math.ceil(SHED * concerned.length))) dropped.add(load);
  }
  return wanted.filter((load) => !dropped.has(load));
}
