import type { Context, Policy } from "../engine/policy.ts";
import { InputError, messageOf, RunError, suggest } from "../model/errors.ts";
import { oncePer } from "../model/memo.ts";
import type { RoutingProblem, Solution } from "../routing/problem.ts";
import { FEATURES, type Router, type SolveOptions } from "../routing/router.ts";

function frozen<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}

const frozenCopy = oncePer((data: object): object => frozen(structuredClone(data)));

function sealedContext<Given extends Context>(context: Given): Given {
  return { ...context, scenario: frozenCopy(context.scenario), options: frozenCopy(context.options) };
}

/**
 * A user's policy, given frozen copies of the scenario and its options. Sorting `scenario.items` in place, say, would
 * otherwise change what the engine charges, to this policy and to those it is compared with.
 */
export function sealed(policy: Policy, name: string): Policy {
  return {
    name,
    description: policy.description,
    options: policy.options,
    refuses: (context) => policy.refuses?.(sealedContext(context)),
    train: (context) => policy.train?.(sealedContext(context)),
    create: (context) => policy.create(sealedContext(context)),
    sheets: (context) => policy.sheets?.(sealedContext(context)) ?? {},
    notes: (context) => policy.notes?.(sealedContext(context)) ?? [],
  };
}

/** A user's router, given a copy of each problem. Its answer is checked for its form here, and then by the evaluator. */
export function sealedRouter(router: Router, name: string): Router {
  const { description = "", features, maxStops } = router;
  const known = Object.keys(FEATURES);
  if (!Array.isArray(features))
    throw new InputError(`Router "${name}" lists no features. Say what it honours, such as features: ["capacity"].`);
  const unknown = features.find((feature) => !known.includes(feature));
  if (unknown) throw new InputError(`Router "${name}": there is no feature "${unknown}". ${suggest(unknown, known)}`);
  const solve = (problem: RoutingProblem, options: SolveOptions = {}): Solution => {
    // The tables can be large, and are the same from day to day.
    const { distances, durations, ...rest } = problem;
    const tables = { distances: frozenCopy(distances), durations: durations && frozenCopy(durations) };
    try {
      return wellFormed(problem, router.solve({ ...structuredClone(rest), ...tables } as RoutingProblem, options));
    } catch (error) {
      throw new RunError(`Router "${name}" failed: ${messageOf(error)}`, { cause: error });
    }
  };
  return { name, description, features, maxStops, solve };
}

function wellFormed({ stops, depots }: RoutingProblem, solution: Solution): Solution {
  if (!Array.isArray(solution?.trips)) throw new Error("solve must return { trips: [...] }, and not a promise.");
  const isIndex = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  solution.trips.forEach((trip, k) => {
    if (!isIndex(trip?.vehicle, Infinity) || !isIndex(trip.depot, depots.length) || !Array.isArray(trip.visits))
      throw new Error(`trip ${k} needs a vehicle and a depot, each numbered from 0, and a list of visits.`);
    if (!trip.visits.every((visit) => isIndex(visit?.stop, stops.length) && visit.delivered + visit.pickedUp >= 0))
      throw new Error(`trip ${k} has a faulty visit. Make each with fullVisit(problem, index of the stop).`);
  });
  return { trips: structuredClone(solution.trips.filter(({ visits }) => visits.length > 0)) };
}
