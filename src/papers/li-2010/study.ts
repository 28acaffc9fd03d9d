import { average, sum } from "../../model/amounts.ts";
import { evaluate, tripsByVehicle } from "../../routing/evaluate.ts";
import type { RoutingProblem, Solution } from "../../routing/problem.ts";
import type { Files } from "../../scenario/files.ts";
import { readSolution } from "../../scenario/instance/sol.ts";
import { readText } from "../../scenario/table/text.ts";
import type { Executor } from "../../study/executor.ts";
import { publishedFile } from "../common/files.ts";
import { failuresOf } from "../common/results.ts";
import { CASES, liProblems, type Trips } from "./case.ts";
import { packTrips } from "./tabu/index.ts";
import routeTask, { type LiRun } from "./task.ts";

/** A row of Table 4 or 5. */
export interface Totals {
  vehicles: number;
  distance: number;
  /** The mean over trips of the peak load, as a share of the capacity. */
  loadFactor: number;
  /** The mean share of the shift that a vehicle works. */
  utilisation: number;
}

/** Table 2 or 3: the peak load and the hours of each trip, and the hours of each vehicle. */
export interface Figures extends Totals {
  loads: number[];
  hours: number[];
  vehicleHours: number[];
}

export interface Plan extends Figures {
  feasible: boolean;
  solution: Solution;
}

export interface Plans extends Partial<Record<Trips, Plan>> {
  /** The single trips, packed into shifts. */
  twoPhase?: Plan;
}

export type LiBudgets = Record<LiRun["router"], { runs: number; iterations: number }>;

export interface LiStudy {
  problem: RoutingProblem;
  published: Record<Trips, Figures> & { twoPhase: Totals };
  /** The paper's own routes, as the evaluator finds them. */
  printed: Required<Plans>;
  /** Of each router's runs. */
  best: Record<LiRun["router"], Plans>;
  runs: (LiRun & { plan: Plan })[];
  failures: string[];
}

/** Li, Da and He (2010), Section 3. Run k of each kind has the seed `seed` + k. */
export async function liStudy(files: Files, executor: Executor, seed: number, budgets: LiBudgets): Promise<LiStudy> {
  const problems = await liProblems(files);
  const planOf = (trips: Trips, solution: Solution): Plan =>
    measure(problems[trips], solution, problems.multi.fleet.shift);
  const ample = { ...problems.multi, fleet: { ...problems.multi.fleet, vehicles: Infinity } };
  const packed = ({ solution }: Plan): Plan => measure(ample, packTrips(ample, solution), ample.fleet.shift);
  const [single, multi] = await Promise.all(
    CASES.map(async (trips) => {
      const { solution } = await readSolution(publishedFile(files, "li-2010", `${trips}-trip.sol`), problems[trips]);
      return planOf(trips, solution);
    }),
  );
  const jobs = runsOf(seed, budgets).map((input) => ({
    label: `${input.router}, ${input.trips}-trip, seed ${input.seed}`,
    input,
  }));
  const outcomes = await executor.map(routeTask, jobs);
  const runs = outcomes.flatMap((outcome, k) =>
    outcome.ok ? { ...jobs[k].input, plan: planOf(jobs[k].input.trips, outcome.value) } : [],
  );
  const bestOf = (router: LiRun["router"]): Plans => {
    const [one, several] = CASES.map((trips) => bestPlan(runs.filter((r) => r.router === router && r.trips === trips)));
    return { single: one, multi: several, twoPhase: one && packed(one) };
  };
  return {
    problem: problems.multi,
    published: JSON.parse(await readText(publishedFile(files, "li-2010", "published.json"))),
    printed: { single, multi, twoPhase: packed(single) },
    best: { tabu: bestOf("tabu"), search: bestOf("search") },
    runs,
    failures: failuresOf(outcomes),
  };
}

function runsOf(seed: number, budgets: LiBudgets): LiRun[] {
  return (["search", "tabu"] as const).flatMap((router) => {
    const { runs, iterations } = budgets[router];
    return CASES.flatMap((trips) =>
      Array.from({ length: runs }, (_, run) => ({ router, trips, seed: seed + run, iterations })),
    );
  });
}

/** The best that is feasible: fewest vehicles first where they repeat trips, then least distance. */
function bestPlan(runs: LiStudy["runs"]): Plan | undefined {
  return runs
    .filter(({ plan }) => plan.feasible)
    .sort((a, b) => (a.trips === "multi" && a.plan.vehicles - b.plan.vehicles) || a.plan.distance - b.plan.distance)[0]
    ?.plan;
}

function measure(problem: RoutingProblem, solution: Solution, shift: number): Plan {
  const { feasible, vehicles, distance, trips } = evaluate(problem, solution);
  const loads = trips.map(({ peakLoad }) => peakLoad);
  const hours = trips.map(({ start, end }) => end - start);
  const vehicleHours = tripsByVehicle(solution.trips).map((roster) => sum(roster.map((trip) => hours[trip])));
  return {
    feasible,
    solution,
    vehicles,
    distance,
    loadFactor: average(loads) / problem.fleet.capacity,
    utilisation: average(vehicleHours) / shift,
    loads,
    hours,
    vehicleHours,
  };
}
