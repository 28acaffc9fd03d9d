import { withoutFuture } from "../demand/items.ts";
import { InputError, RunError } from "../model/errors.ts";
import { stream } from "../model/random.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { type Feature, featuresOf, type Router, refusal } from "../routing/router.ts";
import { networkOf } from "./day-problem.ts";
import type { Summary } from "./ledger.ts";
import { type Planning, policyFailure } from "./planner.ts";
import type { Context, Options, Policy } from "./policy.ts";
import { type Observer, runSimulation } from "./simulation.ts";

/** A scenario, a policy with its options, and a router: all that a run needs but its random numbers. */
export interface Setup {
  scenario: Scenario;
  policy: Policy;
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

function guarded<Result>(policy: Policy, when: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw asFailure(policy, when, error);
  }
}

function asFailure(policy: Policy, when: string, error: unknown): Error {
  return error instanceof InputError || error instanceof RunError ? error : policyFailure(policy.name, when, error);
}

/** What any day of the scenario may ask of its router. */
export function featuresNeeded(scenario: Scenario): Feature[] {
  // A cross-dock day reaches the router as plain problems of one dock, and what overruns is shed.
  if (scenario.crossDocking) return scenario.fleet.capacity < Infinity ? ["capacity"] : [];
  const features = featuresOf(networkOf(scenario));
  if (scenario.items.some((item) => item.returns)) features.push("pickups");
  if (scenario.split && scenario.fleet.capacity < Infinity) features.push("oversize");
  return features;
}

/** Why the router or the policy cannot serve the scenario; empty if both can. */
export function refusals(setup: Setup): string[] {
  const { scenario, policy, router } = setup;
  const byRouter = refusal(router, featuresNeeded(scenario), scenario.items.length);
  const byPolicy = guarded(policy, "before the run", () => policy.refuses?.(contextOf(setup, "training")));
  return [byRouter, byPolicy && `Policy "${policy.name}" cannot serve this scenario: ${byPolicy}`].filter(
    (reason): reason is string => Boolean(reason),
  );
}

export async function train(setup: Setup): Promise<unknown> {
  try {
    return await setup.policy.train?.(contextOf(setup, "training"));
  } catch (error) {
    throw asFailure(setup.policy, "in training", error);
  }
}

export function sheetsOf(setup: Setup, trained: unknown): Record<string, Sheet> {
  const context = { ...contextOf(setup, "training"), trained };
  return guarded(setup.policy, "to write its tables", () => setup.policy.sheets?.(context) ?? {});
}

export function notesOf(setup: Setup, trained: unknown): string[] {
  const context = { ...contextOf(setup, "training"), trained };
  return guarded(setup.policy, "to write its notes", () => setup.policy.notes?.(context) ?? []);
}

export function planningFor(setup: Setup, trained: unknown, replication: number): Planning {
  const { scenario, policy, router } = setup;
  const decider = guarded(policy, "before day 1", () => policy.create({ ...contextOf(setup, replication), trained }));
  if (typeof decider?.decide !== "function") {
    throw new InputError(`Policy "${policy.name}": create must return an object with a decide function.`);
  }
  return { scenario, router, decider, policyName: policy.name };
}

/** One replication, on evaluation streams. */
export function replicate(setup: Setup, trained: unknown, replication: number, observer?: Observer): Summary {
  const streams = { seed: setup.scenario.seed, replication, use: "evaluation" } as const;
  return runSimulation({ ...planningFor(setup, trained, replication), streams, observer });
}
