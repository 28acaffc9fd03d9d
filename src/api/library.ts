// The library's functions. Each runs its namesake on a thread, and those that write a folder hold its lock meanwhile.

import type { Bound } from "../bound/lower-bound.ts";
import { inBackground, inPlace } from "../node/background.ts";
import { asOnlyWriter } from "../node/lock.ts";
import type { Reproduction } from "../report/document.ts";
import type { Backtest } from "../study/backtest/format.ts";
import { type Cancellable, isPluginPath } from "../study/host.ts";
import { isObjectPolicy, type PolicyReference } from "../study/policies.ts";
import type { Comparison, Simulation } from "../study/results.ts";
import type { ScenarioRequest } from "../study/study.ts";
import type { BacktestRequest } from "./backtest.ts";
import type { CompareRequest } from "./compare.ts";
import type { InitOptions, InitResult } from "./init.ts";
import type { Plan, PlanRequest } from "./plan.ts";
import type { ReproduceRequest } from "./reproduce.ts";
import type { ProblemChanges, RouteInput, RouteOptions, RouteResult } from "./route.ts";
import type { SimulateRequest } from "./simulate.ts";
import type { SolveInput, SolveRequest, SolveResult } from "./solve.ts";
import type { ValidateRequest, Validation } from "./validate.ts";

/** A search this short is over before a thread has started. */
const BRIEFEST_SECONDS = 0.1;

/** A policy that is an object cannot leave the caller's thread. */
function withPolicies<Result>(
  name: string,
  request: Cancellable & { out?: string },
  policies: readonly (PolicyReference | undefined)[] | undefined,
): Promise<Result> {
  const run = Array.isArray(policies) && policies.some(isObjectPolicy) ? inPlace : inBackground;
  return asOnlyWriter(request.out, () => {
    request.signal?.throwIfAborted();
    return run<Result>(name, name, [request]);
  });
}

/** One run of one policy: the first replication of a comparison with the same seed. */
export function simulate(request: SimulateRequest): Promise<Simulation> {
  return withPolicies("simulate", request, [request.policy]);
}

/** Runs every policy under every setting on common random numbers. A cell that fails is listed in `failures`. */
export function compare(request: CompareRequest): Promise<Comparison> {
  return withPolicies("compare", request, request.policies);
}

/** Fits and trains on the history before a date, and replays what came after. A policy that fails is listed in `failures`. */
export function backtest(request: BacktestRequest): Promise<Backtest> {
  return withPolicies("backtest", request, request.policies);
}

/** Today's deliveries and routes: the decision that the simulator would make on a morning with this stock. */
export function plan(request: PlanRequest): Promise<Plan> {
  return withPolicies("plan", request, [request.policy]);
}

/** Checks a scenario without running it. An `InputError` names every fault. */
export function validate(request: ValidateRequest): Promise<Validation> {
  return withPolicies("validate", request, request.policies);
}

/** Reproduces a paper's tables, with the published figures beside ours. */
export function reproduce(request: ReproduceRequest): Promise<Reproduction> {
  return withPolicies("reproduce", request, []);
}

/** A long-run daily cost that no policy can beat, or why there is none. */
export function bound(request: Pick<ScenarioRequest, "scenario" | "set" | "signal">): Promise<Bound> {
  return inBackground("bound", "bound", [request]);
}

/** Solves one routing problem. An answer that is not feasible is returned too, and says what it breaks. */
export function route(input: RouteInput, options: RouteOptions & Cancellable = {}): Promise<RouteResult> {
  const isBrief =
    (options.timeLimit ?? Infinity) <= BRIEFEST_SECONDS &&
    !options.signal?.aborted &&
    !isPluginPath(options.router ?? "");
  return (isBrief ? inPlace : inBackground)("route", "route", [input, options]);
}

/** Checks and prices the routes of a .sol file. `statedCost` is the file's own figure, if it has one. */
export function checkRoutes(
  input: RouteInput,
  solutionFile: string,
  changes: ProblemChanges & Cancellable = {},
): Promise<RouteResult & { statedCost?: number }> {
  return inBackground("route", "checkRoutes", [input, solutionFile, changes]);
}

/** Plans several days at once. An answer that is not feasible is returned too, and says what it breaks. */
export function solve(input: SolveInput, request: SolveRequest & Cancellable = {}): Promise<SolveResult> {
  return inBackground("solve", "solve", [input, request]);
}

/** Checks and prices a solution of a DIMACS instance. `misstated` has a line for each cost that the file gets wrong. */
export function checkSchedule(
  instance: string,
  solutionFile: string,
  options: Cancellable = {},
): Promise<SolveResult & { misstated: string[] }> {
  return inBackground("solve", "checkSchedule", [instance, solutionFile, options]);
}

/** Writes a runnable scenario and a policy to edit. Nothing is written unless all of it loads. */
export function initScenario(folder: string, options: InitOptions & Cancellable = {}): Promise<InitResult> {
  return asOnlyWriter(folder, () => inBackground("init", "initScenario", [folder, options]));
}

/** Writes report.html into the folder of a saved run, from that folder alone, and returns its path. */
export function report(folder: string, options: Cancellable = {}): Promise<string> {
  return inBackground("report", "report", [folder, options]);
}
