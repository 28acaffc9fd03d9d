import { withoutFuture } from "../demand/items.ts";
import type { Streams } from "../demand/source.ts";
import { InputError, RunError } from "../model/errors.ts";
import { stream } from "../model/random.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { type Feature, featuresOf, type Router, refusal } from "../routing/router.ts";
import { networkOf } from "./day-problem.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { Summary } from "./ledger.ts";
import { type Planning, policyFailure } from "./planner.ts";
import type { AsyncPolicy, Context, Decider, Options } from "./policy.ts";
import { type Observer, runSimulation, Simulation } from "./simulation.ts";

/** A scenario, a policy with its options, and a router: all that a run needs but its random numbers. */
export interface Setup {
  scenario: Scenario;
  policy: AsyncPolicy;
  options: Options;
  router: Router;
}

function contextOf({ scenario: real, policy, options, router }: Setup, randomKey: string | number): Context {
  const scenario = withoutFuture(real);
  const { seed } = scenario;
  return {
    scenario,
    options,
    router,
    random: (purpose) => stream("policy", seed, randomKey, purpose),
    trial(decider, { replication, days, warmup, router: other }) {
      const streams = { seed, replication, use: "training" } as const;
      return runSimulation({
        scenario,
        router: other ?? router,
        decider,
        policyName: policy.name,
        streams,
        days,
        warmup,
      });
    },
  };
}

async function guarded<Result>(policy: AsyncPolicy, when: string, act: () => Result): Promise<Awaited<Result>> {
  try {
    return await act();
  } catch (error) {
    throw asFailure(policy, when, error);
  }
}

function asFailure(policy: AsyncPolicy, when: string, error: unknown): Error {
  return error instanceof InputError || error instanceof RunError ? error : policyFailure(policy.name, when, error);
}

/** What any day of the scenario may ask of its router. */
export function featuresNeeded(scenario: Scenario): Feature[] {
  // A cross-dock day reaches the router as plain problems of one dock, and what overruns is shed.
  if (scenario.crossDocking) return scenario.fleet.capacity < Infinity ? ["capacity"] : [];
  const features = featuresOf(networkOf(scenario));
  if (scenario.items.some((item) => item.returns)) features.push("pickups");
  if (scenario.split && scenario.fleet.capacity < Infinity) features.push("oversize");
  // A vehicle that is back late from last night reaches the router as a type.
  if (fleetFeaturesOf(scenario).includes("nights") && !features.includes("types")) features.push("types");
  return features;
}

/** Why the router or the policy cannot serve the scenario; empty if both can. */
export async function refusals(setup: Setup): Promise<string[]> {
  const { scenario, policy, router } = setup;
  const byRouter = refusal(router, featuresNeeded(scenario), scenario.items.length);
  const byPolicy = await guarded(policy, "before the run", () => policy.refuses?.(contextOf(setup, "training")));
  return [byRouter, byPolicy && `Policy "${policy.name}" cannot serve this scenario: ${byPolicy}`].filter(
    (reason): reason is string => Boolean(reason),
  );
}

export function train(setup: Setup): Promise<unknown> {
  return guarded(setup.policy, "in training", () => setup.policy.train?.(contextOf(setup, "training")));
}

export async function sheetsOf(setup: Setup, trained: unknown): Promise<Record<string, Sheet>> {
  const context = { ...contextOf(setup, "training"), trained };
  return (await guarded(setup.policy, "to write its tables", () => setup.policy.sheets?.(context))) ?? {};
}

export async function notesOf(setup: Setup, trained: unknown): Promise<string[]> {
  const context = { ...contextOf(setup, "training"), trained };
  const notes = await guarded(setup.policy, "to write its notes", () => setup.policy.notes?.(context));
  return [notes ?? []].flat().map(String);
}

function planningWith({ scenario, policy, router }: Setup, decider: Decider | Promise<Decider>): Planning {
  if (typeof (decider as Decider)?.decide !== "function") {
    throw new InputError(`Policy "${policy.name}": create must return an object with a decide function.`);
  }
  return { scenario, router, decider: decider as Decider, policyName: policy.name };
}

export async function planningFor(setup: Setup, trained: unknown, replication: number): Promise<Planning> {
  const context = { ...contextOf(setup, replication), trained };
  return planningWith(setup, await guarded(setup.policy, "before day 1", () => setup.policy.create(context)));
}

function evaluationStreams({ scenario }: Setup, replication: number): Streams {
  return { seed: scenario.seed, replication, use: "evaluation" };
}

/** One replication on evaluation streams, for the caller to advance day by day. */
export async function startReplication(
  setup: Setup,
  trained: unknown,
  replication: number,
  observer?: Observer,
): Promise<Simulation> {
  const planning = await planningFor(setup, trained, replication);
  return new Simulation({ ...planning, streams: evaluationStreams(setup, replication), observer });
}

/** The same in one go, for a policy whose `create` returns at once. */
export function replicate(setup: Setup, trained: unknown, replication: number, observer?: Observer): Summary {
  const planning = planningWith(setup, setup.policy.create({ ...contextOf(setup, replication), trained }));
  return runSimulation({ ...planning, streams: evaluationStreams(setup, replication), observer });
}
