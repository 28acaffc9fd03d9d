import { exceeds, sum } from "../../model/amounts.ts";
import type { Router, SolveOptions } from "../router.ts";
import { chooseDocks, type DockDay } from "./docks.ts";
import type { CrossDockProblem, CrossDockSolver } from "./problem.ts";
import { routeRegion } from "./route-region.ts";
import { type DockPlan, drivingTime, faults, isBetter, planDock, type RouteRegion, type Stage } from "./share-day.ts";
import { joinRegions, type Region } from "./stage.ts";

const STAGES = ["pickups", "deliveries"] as const;
/** Under a limit in seconds, the part of a region's time that each trial of it takes. */
const TRIAL = 0.1;
/** The default budget is small, since a simulated year solves 365 days. */
const ITERATIONS_A_STOP = 4;

/**
 * Solves a day with an ordinary router: chooses the docks, then routes each dock's two stages as problems of their own,
 * again with shorter shifts where they overrun the day. `iterations` is the budget of each such problem.
 */
export function crossDockWith(router: Router): CrossDockSolver {
  return (problem, options = {}) => {
    const days = chooseDocks(problem);
    const stops = sum(days.map((day) => day.pickups.stops.length + day.deliveries.stops.length));
    const route: RouteRegion = (region, limits) =>
      routeRegion(router, region, limits, portion(options, region, (TRIAL * region.stops.length) / stops));
    const plans = days.map((day) => planDock(problem, day, { pickups: Infinity, deliveries: Infinity }, route));
    for (const stage of STAGES) shedVehicles(problem, stage, days, plans, route);
    if (options.time) polish(router, problem, days, plans, options);
    return joinRegions(plans.flatMap((plan) => [plan.pickups, plan.deliveries]));
  };
}

/** A region's budget: its iterations, and a share of the seconds that are left. */
function portion({ seed, iterations, time }: SolveOptions, { stops }: Region, share: number): SolveOptions {
  if (!time) return { seed, iterations: iterations ?? ITERATIONS_A_STOP * stops.length };
  const began = time.elapsed();
  const seconds = Math.max(0, share * (time.seconds - began));
  return { seed, iterations, time: { seconds, elapsed: () => time.elapsed() - began } };
}

/** Spends the seconds that the trials left on the chosen plans, each stage within the time that the other leaves it. */
function polish(
  router: Router,
  problem: CrossDockProblem,
  days: DockDay[],
  plans: DockPlan[],
  options: SolveOptions,
): void {
  let stopsLeft = sum(days.map((day) => day.pickups.stops.length + day.deliveries.stops.length));
  days.forEach((day, dock) => {
    for (const stage of STAGES) {
      const plan = plans[dock];
      const { region, trips, vehicles, span } = plan[stage];
      if (region.stops.length === 0) continue;
      const idle = problem[stage].fleet.vehicles - sum(plans.map((each) => each[stage].vehicles));
      const slack = drivingTime(problem, day) - plan.pickups.span - plan.deliveries.span;
      const limits = { shift: span + Math.max(0, slack), vehicles: vehicles + Math.max(0, idle) };
      const budget = { ...portion(options, region, region.stops.length / stopsLeft), start: { trips } };
      const next = { ...plan, [stage]: routeRegion(router, region, limits, budget) };
      if (next[stage].vehicles <= limits.vehicles && isBetter(problem, next, plan)) plans[dock] = next;
      stopsLeft -= region.stops.length;
    }
  });
}

/** The docks share each fleet. While it is too small, every dock in turn tries to do with one vehicle fewer. */
function shedVehicles(
  problem: CrossDockProblem,
  stage: Stage,
  days: DockDay[],
  plans: DockPlan[],
  route: RouteRegion,
): void {
  const tooMany = (): boolean => sum(plans.map((plan) => plan[stage].vehicles)) > problem[stage].fleet.vehicles;
  const hopeful = days.map((_, dock) => dock);
  for (let dock = hopeful.shift(); dock !== undefined && tooMany(); dock = hopeful.shift()) {
    const plan = plans[dock];
    const fewer = plan[stage].vehicles - 1;
    const { stops, fleet } = days[dock][stage].problem;
    const load = sum(stops.map((stop) => stop.delivery));
    if (fewer < 1 || (!fleet.multiTrip && exceeds(load, fewer * fleet.capacity))) continue;
    const vehicles = { pickups: stage === "pickups" ? fewer : plan.pickups.vehicles, deliveries: Infinity };
    if (stage === "deliveries") vehicles.deliveries = fewer;
    const leaner = planDock(problem, days[dock], vehicles, route);
    const kept = STAGES.every((own) => leaner[own].vehicles <= vehicles[own]);
    if (!kept || faults(problem, leaner) > faults(problem, plan)) continue;
    plans[dock] = leaner;
    hopeful.push(dock);
  }
}

/** A router that solves a whole cross-dock day at once. */
export interface CrossDockRouter extends Router {
  solveCrossDock: CrossDockSolver;
}

/** Any other router is given one dock and stage at a time. */
export function crossDockSolverFor(router: Router | CrossDockRouter): CrossDockSolver {
  return "solveCrossDock" in router ? router.solveCrossDock : crossDockWith(router);
}
