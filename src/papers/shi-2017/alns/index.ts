import { exceeds } from "../../../model/amounts.ts";
import { InputError } from "../../../model/errors.ts";
import { below, stream } from "../../../model/random.ts";
import { evaluate } from "../../../routing/evaluate.ts";
import type { RoutingProblem, Solution } from "../../../routing/problem.ts";
import { type Feature, featuresOf, type Router, refusal, type SolveOptions } from "../../../routing/router.ts";
import { greedyInsertion, initialPlan, regretInsertion, splitInsertion } from "./insertion.ts";
import { Instance, type Plan, Route } from "./plan.ts";
import { expectedWorstRemoval, randomRemoval, similarityRemoval, without, worstRemoval } from "./removal.ts";
import { Roulette } from "./roulette.ts";

const REMOVALS = {
  "random removal": randomRemoval,
  "similarity removal": similarityRemoval,
  "worst removal": worstRemoval,
  "expected worst removal": expectedWorstRemoval,
};
const INSERTIONS = {
  "greedy insertion": greedyInsertion,
  "regret insertion": regretInsertion,
  "split insertion": splitInsertion,
};

export type AlnsOperator = keyof typeof REMOVALS | keyof typeof INSERTIONS;
const REMOVAL_NAMES = Object.keys(REMOVALS) as (keyof typeof REMOVALS)[];
const INSERTION_NAMES = Object.keys(INSERTIONS) as (keyof typeof INSERTIONS)[];
export const ALNS_OPERATORS: readonly AlnsOperator[] = [...REMOVAL_NAMES, ...INSERTION_NAMES];

/** The settings of sections 2.4 and 2.5 of Shi and Zhang (2017). */
export const PUBLISHED_ITERATIONS = 50_000;
const MOST_WITHOUT_RECORD = 800;
/** Record-to-record travel accepts a plan within this share of the record. */
const DEVIATION = 0.01;
const SCORES = { record: 30, better: 10, accepted: 6 };
/** Iterations between updates of the weights. The paper gives no value. */
const SEGMENT = 100;
/** Fewer than published, since a simulated year solves 365 times. */
const DEFAULT_ITERATIONS = 1000;
/** The search does not look at these, which does no harm for as long as its plan keeps to them. */
const LIMITS: readonly Feature[] = ["fleet", "multiTrip", "shift", "range", "windows"];

/** What one run of `runAlns` found. */
export interface AlnsRun {
  /** The a priori routes of the best plan. */
  solution: Solution;
  /** The expected cost. */
  cost: number;
  /** Those made before the run ended. */
  iterations: number;
  /** Each operator's weight at the end of the run. Split insertion is absent where the problem allows no splitting. */
  weights: Partial<Record<AlnsOperator, number>>;
}

/** Shi and Zhang (2017). docs/background/paper-routers.md lists the choices made where the paper is silent. */
export const alnsRouter: Router = {
  name: "alns",
  description: "Shi and Zhang's adaptive large neighbourhood search, for least expected cost",
  features: ["capacity", "oversize", "presence"],
  maxStops: 1000,
  solve(problem: RoutingProblem, options: SolveOptions = {}): Solution {
    const { time, iterations } = options;
    let best = search(problem, options);
    // A time limit alone is spent as the paper spends it: on further runs, of which the best is kept.
    for (let run = 1; time && iterations === undefined && best.iterations > 0 && time.elapsed() < time.seconds; run++) {
      const next = search(problem, options, run);
      if (next.cost < best.cost) best = next;
    }
    return best.solution;
  },
};

/**
 * One run of the adaptive large neighbourhood search of Shi and Zhang (2017), for a priori routes of least expected cost.
 * It ends at its budget, or after 800 iterations without a record. Each `run` number has its own random stream.
 * An `InputError` names the features that the router `alns` does not handle, unless they are limits that the plan keeps.
 */
export function runAlns(problem: RoutingProblem, options: SolveOptions = {}, run = 0): AlnsRun {
  const found = search(problem, options, run);
  const lacking = featuresOf(problem).filter((feature) => !alnsRouter.features.includes(feature));
  const isSlack = (feature: Feature): boolean => LIMITS.includes(feature) && evaluate(problem, found.solution).feasible;
  if (lacking.every(isSlack)) return found;
  throw new InputError(refusal(alnsRouter, lacking, 0) as string);
}

export function search(problem: RoutingProblem, options: SolveOptions, run = 0, deviation = DEVIATION): AlnsRun {
  const { seed = 1, iterations, time } = options;
  const instance = new Instance(problem);
  const random = stream(seed, "alns", run);
  const removals = new Roulette(REMOVAL_NAMES);
  const insertions = new Roulette(INSERTION_NAMES.filter((name) => problem.split || name !== "split insertion"));
  const stops = problem.stops.length;
  const [fewest, most] = [Math.ceil(stops / 10), Math.ceil(stops / 5)];
  const limit = stops < 2 ? 0 : (iterations ?? (time ? PUBLISHED_ITERATIONS : DEFAULT_ITERATIONS));
  const direct = instance.network.direct.map(({ visits }) => new Route(instance, visits));
  const directCost = costOf(direct);
  const priced = (plan: Plan): { plan: Plan; cost: number } => ({ plan, cost: directCost + costOf(plan) });

  let current = priced(initialPlan(instance));
  let record = current;
  let done = 0;
  for (let idle = 0; done < limit && idle < MOST_WITHOUT_RECORD && !(time && time.elapsed() >= time.seconds); ) {
    const count = fewest + below(random, most - fewest + 1);
    const removed = REMOVALS[removals.draw(random)](instance, current.plan, count, random);
    const plan = without(instance, current.plan, removed);
    INSERTIONS[insertions.draw(random)](instance, plan, removed);
    const next = priced(plan);
    idle++;
    if (next.cost < (1 + deviation) * record.cost) {
      const score = scoreOf(next.cost, current.cost, record.cost);
      removals.reward(score);
      insertions.reward(score);
      current = next;
      if (score === SCORES.record) [record, idle] = [next, 0];
    }
    if (++done % SEGMENT === 0) for (const roulette of [removals, insertions]) roulette.endSegment();
  }
  return {
    solution: { trips: [...direct, ...record.plan].map(({ visits }, vehicle) => ({ vehicle, depot: 0, visits })) },
    cost: record.cost,
    iterations: done,
    weights: { ...removals.weightsByName(), ...insertions.weightsByName() },
  };
}

function costOf(plan: Plan): number {
  let total = 0;
  for (const route of plan) total += route.cost;
  return total;
}

/** For an accepted plan. One that costs what the current one does, most often the same plan, earns nothing. */
function scoreOf(cost: number, current: number, record: number): number {
  if (exceeds(record, cost)) return SCORES.record;
  if (exceeds(current, cost)) return SCORES.better;
  return exceeds(cost, current) ? SCORES.accepted : 0;
}
