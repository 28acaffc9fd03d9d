import { existsSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { extname, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { broadcast, type Team } from "../model/team.ts";
import { host } from "../node/host.ts";
import { inTeam, now, teamFor } from "../node/team/index.ts";
import { evaluateSchedule } from "../planning/evaluate.ts";
import type { PlanningProblem } from "../planning/problem.ts";
import { planningRefusal } from "../planning/refusal.ts";
import { type PlanningOptions, planHorizon } from "../planning/search/index.ts";
import { formatDimacsSolution, misstatedCosts, readDimacsSolution } from "../scenario/dimacs/solution.ts";
import { causes } from "../study/solve/causes.ts";
import { type HorizonChanges, type NamedHorizon, readHorizon, type SolveInput } from "../study/solve/input.ts";
import { type SolveResult, solveResult } from "../study/solve/result.ts";

export type { SolveInput, SolveResult };

/** How far `solve` has come. */
export interface SolveProgress {
  /** The share of the budget that is spent. */
  spent: number;
  seconds: number;
  /** Of the best feasible plan so far; undefined while there is none. */
  cost: number | undefined;
}

/** The budget of `solve`, where its answer goes, and changes to a scenario. */
export interface SolveRequest extends HorizonChanges {
  seed?: number;
  /** Without a time limit, the answer is a function of the input, the seed and this. */
  iterations?: number;
  /** Seconds, from the reading of the input to the checked answer. */
  timeLimit?: number;
  /** How many search together; 1 by default. Each makes all of `iterations`, and the answer depends on their number. */
  threads?: number;
  /** A file for the answer to a DIMACS instance, in the challenge's format. It is written if the answer is feasible. */
  out?: string;
  /** Called up to ten times a second. */
  onProgress?: (progress: SolveProgress) => void;
}

/** The default budget, for up to `days` days. An iteration takes longer with more of them, so then there are fewer. */
const ITERATIONS = { perStop: 1500, least: 10_000, most: 150_000, days: 6 };
/** Kept back from a time limit, to mend, check and price the answer. */
const CHECKING_SECONDS_A_VISIT = 2e-5;
const SECONDS_BETWEEN_PROGRESS = 0.1;

/** Plans several days at once. An answer that is not feasible is returned too, and says what it breaks. */
export async function solve(input: SolveInput, request: SolveRequest = {}): Promise<SolveResult> {
  checkRequest(request);
  const started = now();
  const { size, notes } = teamFor(request);
  if (size > 1 && typeof input === "string" && isStream(input))
    throw new InputError(`${input}: each thread reads the input, which this gives only once. Save it as a file.`);
  const result = await inTeam(size, "src/api/solve", (team) => lead({ input, request, started }, team));
  return { ...result, notes: [...result.notes, ...notes] };
}

interface Brief {
  input: SolveInput;
  request: SolveRequest;
  started: number;
}

/** A problem may hold functions, which cannot be sent, so each thread reads its own. */
export async function help(team: Team): Promise<void> {
  const { input, request, started } = broadcast<Brief>(team, undefined as never);
  const { problem, seed } = await readHorizon(host, input, request);
  planHorizon(problem, { seed: request.seed ?? seed, team, ...budgetOf(problem, request, secondsSince(started)) });
}

function secondsSince(started: number): () => number {
  return () => (now() - started) / 1000;
}

function isStream(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory();
}

async function lead({ input, request, started }: Brief, team: Team): Promise<SolveResult> {
  const elapsed = secondsSince(started);
  const named = await readHorizon(host, input, request);
  const { problem } = named;
  const { out, seed, iterations, timeLimit, days, set } = request;
  if (out !== undefined) checkOut(out, input, named);
  const reason = planningRefusal(problem);
  if (reason) throw new InputError(`${named.name}: ${reason}`);
  broadcast<Brief>(team, { input, request: { seed, iterations, timeLimit, days, set }, started });
  const schedule = planHorizon(problem, {
    seed: seed ?? named.seed,
    team,
    ...budgetOf(problem, request, elapsed),
    onProgress: progressTo(request.onProgress, named, elapsed),
  });
  const evaluation = evaluateSchedule(problem, schedule);
  const result = solveResult(named, schedule, evaluation);
  if (!result.feasible) result.notes.push(...causes(problem));
  if (out !== undefined && result.feasible) {
    const { writeAtomically } = await import("../node/folder.ts");
    const run = { processor: cpus()[0]?.model.trim() || "unknown", seconds: elapsed() };
    writeAtomically(out, formatDimacsSolution(problem, schedule, evaluation, run));
  } else if (out !== undefined) result.notes.push(`${out} is not written: the answer is not feasible.`);
  return result;
}

/** Checks and prices a solution of a DIMACS instance. `misstated` has a line for each cost that the file gets wrong. */
export async function checkSchedule(
  instance: string,
  solutionFile: string,
): Promise<SolveResult & { misstated: string[] }> {
  const named = await readHorizon(host, instance, {});
  refuseOtherFormats(named, "checked");
  const solution = await readDimacsSolution(host.open(solutionFile), named.problem);
  const evaluation = evaluateSchedule(named.problem, solution.schedule);
  const misstated = evaluation.feasible ? misstatedCosts(solutionFile, solution, evaluation) : [];
  return { ...solveResult(named, solution.schedule, evaluation), misstated };
}

function budgetOf({ needs, days }: PlanningProblem, request: SolveRequest, elapsed: () => number): PlanningOptions {
  const { iterations, timeLimit } = request;
  if (timeLimit !== undefined) {
    const seconds = Math.max(timeLimit / 2, timeLimit - CHECKING_SECONDS_A_VISIT * needs.length * days);
    return { iterations, time: { seconds, elapsed } };
  }
  const usual = Math.min(ITERATIONS.most, Math.max(ITERATIONS.least, ITERATIONS.perStop * needs.length));
  return { iterations: iterations ?? Math.ceil(usual * Math.min(1, ITERATIONS.days / days)) };
}

function progressTo(
  onProgress: SolveRequest["onProgress"],
  { stockoutCost }: NamedHorizon,
  elapsed: () => number,
): PlanningOptions["onProgress"] {
  if (!onProgress) return undefined;
  let last = -Infinity;
  return ({ spent, cost }) => {
    const seconds = elapsed();
    if (seconds - last < SECONDS_BETWEEN_PROGRESS) return;
    last = seconds;
    onProgress({ spent, seconds, cost: cost === undefined ? undefined : cost + stockoutCost });
  };
}

function checkRequest(request: SolveRequest): void {
  const faults: string[] = [];
  const check = (name: keyof SolveRequest, wanted: string, holds: (value: number) => boolean): void => {
    const value = request[name];
    if (value === undefined || (typeof value === "number" && holds(value))) return;
    faults.push(`${name} is ${typeof value === "string" ? `"${value}"` : value}. Give ${wanted}.`);
  };
  for (const name of ["iterations", "days"] as const)
    check(name, "a whole number, 1 or more", (value) => Number.isInteger(value) && value >= 1);
  check("seed", "a whole number, 0 or more", (value) => Number.isInteger(value) && value >= 0);
  check("timeLimit", "a number above 0", (value) => value > 0 && value < Infinity);
  if (faults.length > 0) throw new InputError(faults);
}

/** Before the search, so that a slip neither loses its answer nor replaces an instance. */
function checkOut(out: string, input: SolveInput, named: NamedHorizon): void {
  refuseOtherFormats(named, "written");
  const example = `such as out_${named.name}.txt, which the challenge's verifier looks for`;
  if (out.trim() === "" || host.kindOf(out) === "folder")
    throw new InputError(`"${out}" is not a file. Name one for the solution, ${example}.`);
  if (resolve(out) === resolve(String(input)) || extname(out).toLowerCase() === ".dat")
    throw new InputError(`${out}: this is the name of an instance. Give the solution another, ${example}.`);
}

function refuseOtherFormats({ name, kind }: NamedHorizon, done: string): void {
  if (kind === "dimacs") return;
  throw new InputError(
    `${name}: a solution file is ${done} only for a DIMACS instance. For this plan, save what --json prints.`,
  );
}
