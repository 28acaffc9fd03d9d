import type { AsyncPolicy, Context } from "../engine/policy.ts";
import { InputError, messageOf, RunError, suggest } from "../model/errors.ts";
import { vehicleTypes } from "../model/fleet.ts";
import { oncePer } from "../model/memo.ts";
import type { RoutingProblem, Solution } from "../routing/problem.ts";
import { FEATURES, type Router, type SolveOptions } from "../routing/router.ts";
import type { Host } from "./host.ts";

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
export function sealed(host: Host, policy: AsyncPolicy, name: string): AsyncPolicy {
  const watched = <Value>(result: Value): Value =>
    result instanceof Promise && host.unlessAbandoned ? (host.unlessAbandoned(result) as Value) : result;
  return {
    name,
    description: policy.description,
    options: policy.options,
    refuses: (context) => watched(policy.refuses?.(sealedContext(context))),
    train: (context) => watched(policy.train?.(sealedContext(context))),
    retrain: policy.retrain && ((context) => watched(policy.retrain?.(sealedContext(context)))),
    create: (context) => watched(policy.create(sealedContext(context))),
    sheets: (context) => watched(policy.sheets?.(sealedContext(context))) ?? {},
    notes: (context) => watched(policy.notes?.(sealedContext(context))) ?? [],
  };
}

function isPlainData(value: unknown): value is object {
  return (
    Array.isArray(value) ||
    (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype)
  );
}

function copyOf<Value>(value: Value, copies: Map<unknown, unknown>): Value {
  if (copies.has(value)) return copies.get(value) as Value;
  if (ArrayBuffer.isView(value) && "slice" in value) return (value as unknown as Float64Array).slice() as Value;
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, copyOf(inner, copies)])) as Value;
  if (value instanceof Set) return new Set(value) as Value;
  return isPlainData(value) ? withCopiedFields(value, Array.isArray(value) ? [] : {}, copies) : value;
}

function withCopiedFields<Value extends object>(value: Value, copy: object, copies: Map<unknown, unknown>): Value {
  copies.set(value, copy);
  return Object.assign(
    copy,
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner, copies)])),
  ) as Value;
}

/** A copy of a policy given as an object, so that what it keeps on `this` in one call is gone in the next. */
export function detached(policy: AsyncPolicy): AsyncPolicy {
  // Private fields cannot be copied, and methods that read them fail on any other object.
  for (let kind = policy.constructor; kind; kind = Object.getPrototypeOf(kind)) {
    if (typeof kind === "function" && /\.#\w/.test(String(kind))) return policy;
  }
  return withCopiedFields(policy, Object.create(Object.getPrototypeOf(policy)), new Map());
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

function wellFormed({ stops, depots, fleet }: RoutingProblem, solution: Solution): Solution {
  if (!Array.isArray(solution?.trips)) throw new Error("solve must return { trips: [...] }, and not a promise.");
  const isIndex = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  solution.trips.forEach((trip, k) => {
    if (!isIndex(trip?.vehicle, Infinity) || !isIndex(trip.depot, depots.length) || !Array.isArray(trip.visits))
      throw new Error(`trip ${k} needs a vehicle and a depot, each numbered from 0, and a list of visits.`);
    if (trip.type !== undefined && !isIndex(trip.type, vehicleTypes(fleet).length))
      throw new Error(`trip ${k} has a type that the fleet lacks. Give an index into vehicleTypes(problem.fleet).`);
    if (!trip.visits.every((visit) => isIndex(visit?.stop, stops.length) && visit.delivered + visit.pickedUp >= 0))
      throw new Error(`trip ${k} has a faulty visit. Make each with fullVisit(problem, index of the stop).`);
  });
  return { trips: structuredClone(solution.trips.filter(({ visits }) => visits.length > 0)) };
}
