import { brief, exceeds } from "../model/amounts.ts";
import type { Rounding } from "../model/distances.ts";
import { InputError } from "../model/errors.ts";
import { truckload } from "../model/fleet.ts";
import { broadcast, type Team } from "../model/team.ts";
import { host } from "../node/host.ts";
import { inTeam, now, teamFor } from "../node/team/index.ts";
import { autoRouter } from "../routing/auto.ts";
import { evaluate } from "../routing/evaluate.ts";
import type { RoutingProblem } from "../routing/problem.ts";
import { featuresOf, type Router, refusal, type SolveOptions } from "../routing/router.ts";
import { searchRouter } from "../routing/search/index.ts";
import { asListed, formatSolution, readSolution, type SolutionFile } from "../scenario/instance/sol.ts";
import { sourceOf } from "../study/host.ts";
import { type NamedProblem, type ProblemChanges, type RouteInput, readerOf } from "../study/route/input.ts";
import { type RouteResult, resultOf } from "../study/route/result.ts";

export type { RoutedStop, RoutedTrip } from "../study/route/result.ts";
export type { ProblemChanges, RouteInput, RouteResult };

/** The router of `route`, its budget, and changes to the problem. */
export interface RouteOptions extends ProblemChanges {
  /** A built-in name or the path of your own; by default the scenario's router, else "auto". */
  router?: string;
  seed?: number;
  /** Without a time limit, the answer is a function of the input, the seed and this. */
  iterations?: number;
  /** Seconds, from the reading of the input to the checked answer. */
  timeLimit?: number;
  /** How many search together; 1 by default. Each makes all of `iterations`, and the answer depends on their number. */
  threads?: number;
  /** A .sol file for the answer, written if that is feasible. */
  out?: string;
}

export const ROUNDINGS: readonly Rounding[] = ["none", "nearest", "up", "down", "tenths"];

/** The default budget of `search`. Its own suits one day among the thousands of a simulation, and is too small here. */
const ITERATIONS = { perStop: 3000, least: 20_000, most: 1_000_000 };
/** Kept back from a time limit, to check and price the answer. */
const CHECKING_SECONDS_A_STOP = 2e-5;
const MOST_NAMED = 20;

/** Solves one routing problem. An answer that is not feasible is returned too, and says what it breaks. */
export async function route(input: RouteInput, options: RouteOptions = {}): Promise<RouteResult> {
  checkOptions(options);
  const { size, notes } = teamFor(options);
  const result = await inTeam(size, "src/api/route", (team) => lead(input, options, team));
  return { ...result, notes: [...result.notes, ...notes] };
}

/** What the other threads need of the first. */
interface Brief {
  problem: RoutingProblem;
  router: string;
  seed: number;
  limits: Pick<RouteOptions, "iterations" | "timeLimit">;
  started: number;
}

export function help(team: Team): void {
  const { problem, router: name, seed, limits, started } = broadcast<Brief>(team, undefined as never);
  const router = name === autoRouter.name ? autoRouter : searchRouter;
  router.solve(problem, { seed, team, ...budgetOf(router, problem, limits, started) });
}

async function lead(input: RouteInput, options: RouteOptions, team: Team): Promise<RouteResult> {
  const read = await readerOf(host, input);
  const started = now();
  const named = await read(options);
  const { problem } = named;
  const router = await host.routerAt(sourceOf(host, options.router ?? named.router ?? "auto"));
  refuseOversize(named);
  const reason = refusal(router, featuresOf(problem), problem.stops.length);
  if (reason) throw new InputError(reason);
  if (team.size > 1 && ![autoRouter, searchRouter].includes(router))
    throw new InputError(`Router "${router.name}" works on one thread. Drop --threads, or use the router "search".`);
  const { seed = named.seed ?? 1, iterations, timeLimit } = options;
  broadcast<Brief>(team, { problem, router: router.name, seed, limits: { iterations, timeLimit }, started });
  const budget = { seed, ...(team.size > 1 && { team }), ...budgetOf(router, problem, options, started) };
  const solution = asListed(router.solve(problem, budget), named.vehicles);
  const result = resultOf(named, solution);
  if (options.out !== undefined && result.feasible) {
    const { writeAtomically } = await import("../node/folder.ts");
    writeAtomically(options.out, formatSolution(problem, solution, result.cost, named.vehicles));
  } else if (options.out !== undefined) result.notes.push(`${options.out} is not written: the answer is not feasible.`);
  return result;
}

/** Checks and prices the routes of a .sol file. `statedCost` is the file's own figure, if it has one. */
export async function checkRoutes(
  input: RouteInput,
  solutionFile: string,
  changes: ProblemChanges = {},
): Promise<RouteResult & { statedCost?: number }> {
  checkOptions(changes);
  const read = await readerOf(host, input);
  const named = await read(changes);
  const file = await readSolution(host.open(solutionFile), named.problem, named.vehicles);
  const result = resultOf(named, file.solution);
  if (!file.stated) return result;
  const scale = statedScale(named, file);
  if (scale !== undefined && scale !== 1) {
    result.notes.push(
      `The stated cost of ${file.stated.cost} agrees: this family's solutions state ${scale} times the cost.`,
    );
  } else if (scale === undefined) {
    let hint = "";
    for (const rounding of named.rounding ? ROUNDINGS : []) {
      if (hint === "" && statedScale(await read({ ...changes, rounding }), file))
        hint = ` They do with --rounding ${rounding}.`;
    }
    const stated = `${solutionFile} states a cost of ${file.stated.cost}`;
    result.notes.push(`${stated}, and its routes do not come to that, but to ${brief(result.cost)}.${hint}`);
  }
  return { ...result, statedCost: file.stated.cost };
}

/** What the routes' cost is multiplied by to give the stated one: 1, or the family's scale. Undefined if neither does. */
function statedScale({ problem, costScale = 1 }: NamedProblem, { solution, stated }: SolutionFile): number | undefined {
  const { cost } = evaluate(problem, solution);
  // A solver that works in thousandths rounds each leg, so that the sum is off by about the root of their number.
  const roundings = (scale: number): number => (scale >= 1000 ? 2 * Math.sqrt(problem.stops.length) : 1);
  return [1, costScale].find(
    (scale) => !stated || !exceeds(Math.abs(scale * cost - stated.cost), stated.tolerance * roundings(scale)),
  );
}

function budgetOf(router: Router, { stops }: RoutingProblem, options: RouteOptions, started: number): SolveOptions {
  const { iterations, timeLimit } = options;
  if (timeLimit !== undefined) {
    const seconds = Math.max(timeLimit / 2, timeLimit - CHECKING_SECONDS_A_STOP * stops.length);
    return { iterations, time: { seconds, elapsed: () => (now() - started) / 1000 } };
  }
  if (iterations !== undefined || !["auto", "search"].includes(router.name)) return { iterations };
  return { iterations: Math.min(ITERATIONS.most, Math.max(ITERATIONS.least, ITERATIONS.perStop * stops.length)) };
}

function checkOptions(options: RouteOptions): void {
  const faults: string[] = [];
  const check = (names: (keyof RouteOptions)[], wanted: string, holds: (value: number) => boolean): void => {
    for (const name of names) {
      const value = options[name];
      if (value === undefined || (typeof value === "number" && holds(value))) continue;
      faults.push(`${name} is ${typeof value === "string" ? `"${value}"` : value}. Give ${wanted}.`);
    }
  };
  check(["iterations", "vehicles"], "a whole number, 1 or more", (value) => Number.isInteger(value) && value >= 1);
  check(["seed"], "a whole number, 0 or more", (value) => Number.isInteger(value) && value >= 0);
  check(["timeLimit", "capacity", "shift"], "a number above 0", (value) => value > 0 && value < Infinity);
  check(["fixedCost"], "a number, 0 or more", (value) => value >= 0 && value < Infinity);
  const { rounding, out } = options;
  if (rounding !== undefined && !ROUNDINGS.includes(rounding))
    faults.push(`There is no rounding "${rounding}". Use one of: ${ROUNDINGS.join(", ")}.`);
  // A slip must not replace the instance.
  if (out !== undefined && !/\.sol$/i.test(out)) faults.push(`${out}: give the solution a name that ends in .sol.`);
  if (faults.length > 0) throw new InputError(faults);
}

/** No search can mend a stop that no vehicle holds. */
function refuseOversize({ name, problem: { stops, fleet, split } }: NamedProblem): void {
  if (split) return;
  const faults = stops.flatMap(({ id, delivery, pickup, prize, ...cargo }) => {
    const load = Math.max(delivery, pickup);
    const capacity = truckload(fleet, cargo);
    if (prize < Infinity || !exceeds(load, capacity)) return [];
    return `${name}: stop ${id} has a load of ${brief(load)}, over the capacity of ${brief(capacity)}.`;
  });
  if (faults.length === 0) return;
  const rest = faults.length > MOST_NAMED ? `So do ${faults.length - MOST_NAMED} more. ` : "";
  throw new InputError([...faults.slice(0, MOST_NAMED), `${rest}Raise the capacity, or share loads with --split.`]);
}
