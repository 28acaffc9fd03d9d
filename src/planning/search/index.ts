import { RunError } from "../../model/errors.ts";
import { truckload, vehicleTypes } from "../../model/fleet.ts";
import { ALONE, seedIn } from "../../model/team.ts";
import type { RoutingProblem } from "../../routing/problem.ts";
import type { SolveOptions } from "../../routing/router.ts";
import { Budget } from "../../routing/search/budget.ts";
import { data } from "../../routing/search/data.ts";
import { restartMoves } from "../../routing/search/local-search.ts";
import { Workspace, type WorkspaceOptions } from "../../routing/search/workspace.ts";
import { isStock, type PlanningProblem, rests, type Schedule } from "../problem.ts";
import { planningRefusal } from "../refusal.ts";
import { routeFixedDays } from "./fixed-days.ts";
import { Horizon } from "./horizon.ts";
import { race } from "./race.ts";
import { foldSupplyHolding } from "./supply.ts";

/** How far a search over several days has come. */
export interface PlanningProgress {
  /** The share of the budget that is spent. */
  spent: number;
  /** Of the best feasible schedule so far; undefined while there is none. */
  cost: number | undefined;
}

/** The budget of a search over several days, and where it starts. */
export interface PlanningOptions extends Omit<SolveOptions, "start"> {
  /** A schedule to go on from. It may be partial or stale: its trips are kept where they can be, and its quantities chosen anew. */
  start?: Schedule;
  /** Called every few milliseconds. */
  onProgress?: (progress: PlanningProgress) => void;
}

/** Without a budget, the search makes this many iterations for each stop. */
const ITERATIONS_A_STOP = 100;

/**
 * Chooses visit days, quantities and trips together, for the least cost over a horizon. If the fleet cannot meet every
 * need, the schedule keeps within the vehicles' limits and leaves as little unmet as the search can.
 */
export function planHorizon(problem: PlanningProblem, options: PlanningOptions = {}): Schedule {
  const reason = planningRefusal(problem);
  if (reason) throw new RunError(reason);
  const { needs, days } = problem;
  const { team = ALONE } = options;
  const iterations = options.iterations ?? (options.time ? undefined : ITERATIONS_A_STOP * needs.length);
  const routed = routeFixedDays(problem, { ...options, iterations }, (spent) =>
    options.onProgress?.({ spent, cost: undefined }),
  );
  if (routed) return routed;
  const workspace = new Workspace(kernelProblem(problem), {
    seed: seedIn(team, options.seed),
    days,
    rests: restsOf(problem),
  });
  try {
    data.quantitiesVary = true;
    const budget = new Budget({ iterations, time: options.time }, workspace);
    const folded = foldSupplyHolding(problem);
    const onRound = (cost: number): void => {
      options.onProgress?.({
        spent: Math.min(1, budget.spent()),
        cost: cost < Infinity ? cost + folded.constant : undefined,
      });
      workspace.enter();
    };
    restartMoves();
    return race(new Horizon(folded.problem), budget, options.start, onRound, team).schedule();
  } finally {
    workspace.close();
  }
}

function restsOf(problem: PlanningProblem): WorkspaceOptions["rests"] {
  const types = vehicleTypes(problem.network.fleet);
  return types.some(({ workingDays }) => workingDays) ? (type, day) => rests(problem, types[type], day) : undefined;
}

/** The network with the most that each stop takes or hands over at a visit, by which the kernel sorts and prepares. */
function kernelProblem({ network, needs }: PlanningProblem): RoutingProblem {
  const stops = network.stops.map((stop, k) => {
    const need = needs[k];
    if (isStock(need)) {
      const total = need.demand.reduce((sum, amount) => sum + amount, 0);
      const lowest = Math.min(need.initial, Math.max(need.minimum, need.initial - total));
      const most = Math.min(need.capacity - lowest, truckload(network.fleet, stop));
      return { ...stop, delivery: Math.max(0, most < Infinity ? most : total), pickup: 0 };
    }
    const largest = (amounts: readonly number[] = []): number =>
      amounts.reduce((most, amount) => Math.max(most, amount), 0);
    const delivery = largest(need.patterns.map(({ loads }) => largest(loads)));
    return { ...stop, delivery, pickup: largest(need.patterns.map(({ pickups }) => largest(pickups))) };
  });
  return { ...network, stops, split: false };
}
