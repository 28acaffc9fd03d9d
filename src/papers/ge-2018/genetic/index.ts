import { InputError } from "../../../model/errors.ts";
import { chooseDocks } from "../../../routing/cross-dock/docks.ts";
import type { CrossDockProblem, CrossDockSolver } from "../../../routing/cross-dock/problem.ts";
import type { CrossDockRouter } from "../../../routing/cross-dock/solve.ts";
import { joinRegions } from "../../../routing/cross-dock/stage.ts";
import type { RoutingProblem, Solution } from "../../../routing/problem.ts";
import { featuresOf, refusal, type SolveOptions } from "../../../routing/router.ts";
import { excess } from "../../common/network.ts";
import { evolve } from "./evolve.ts";
import { type Chromosome, Segment } from "./segment.ts";

/** Ge and Zou (2018), on a single stage. docs/background/paper-routers.md lists the choices made where the paper is silent. */
export const geneticRouter: CrossDockRouter = {
  name: "genetic",
  description: "Ge and Zou's genetic algorithm",
  features: ["capacity", "pickups", "shift", "fleet", "oversize"],
  maxStops: 1000,
  solve(problem: RoutingProblem, options: SolveOptions = {}): Solution {
    const segment = new Segment(problem, 0);
    const assess = (chromosome: Chromosome): void => {
      segment.decode(chromosome, Infinity);
      chromosome.cost = segment.cost;
      chromosome.violation = violationOf(segment);
    };
    return { trips: segment.trips(evolve([segment], assess, options)) };
  },
  solveCrossDock: (problem, options) => geneticCrossDock(problem, options),
};

/**
 * Solves a cross-dock day with the genetic algorithm of Ge and Zou (2018). One chromosome holds the pickups and then the
 * deliveries of each dock, and an iteration is a generation. The answer is a best effort: `evaluateCrossDock` checks it.
 */
export const geneticCrossDock: CrossDockSolver = (problem, options = {}) => {
  const regions = chooseDocks(problem).flatMap((day) => [day.pickups, day.deliveries]);
  // As with any router behind cross-docks, a truck makes one trip, and the evaluator names a trip that is out of range.
  const asked = regions
    .flatMap((region) => featuresOf(region.problem))
    .filter((feature) => feature !== "range" && feature !== "multiTrip");
  const reason = refusal(geneticRouter, [...new Set(asked)], 0);
  if (reason) throw new InputError(reason);
  const segments: Segment[] = [];
  for (const region of regions) segments.push(new Segment(region.problem, segments.at(-1)?.to ?? 0));
  const best = evolve(segments, (chromosome) => assessDay(problem, segments, chromosome), options);
  return joinRegions(regions.map((region, k) => ({ region, trips: segments[k].trips(best) })));
};

/** Pickups may take all of the day that deliveries could do without; deliveries get what the pickups leave. */
function assessDay(problem: CrossDockProblem, segments: readonly Segment[], chromosome: Chromosome): void {
  let cost = 0;
  let violation = 0;
  let collecting = 0;
  let delivering = 0;
  for (let k = 0; k < segments.length; k += 2) {
    const pickups = segments[k];
    const deliveries = segments[k + 1];
    const driving = problem.timeLimit - (deliveries.to > deliveries.from ? problem.sortingTime : 0);
    pickups.decode(chromosome, driving - deliveries.leastSpan);
    deliveries.decode(chromosome, driving - pickups.span);
    cost += pickups.cost + deliveries.cost;
    violation += violationOf(pickups) + violationOf(deliveries) + excess(pickups.span + deliveries.span, driving);
    collecting += pickups.vehicles;
    delivering += deliveries.vehicles;
  }
  chromosome.cost = cost;
  chromosome.violation =
    violation +
    excess(collecting, problem.pickups.fleet.vehicles) +
    excess(delivering, problem.deliveries.fleet.vehicles);
}

function violationOf({ vehicles, span, network }: Segment): number {
  return excess(vehicles, network.vehicles) + excess(span, network.shift);
}
