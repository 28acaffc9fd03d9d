import { withoutFuture } from "../demand/items.ts";
import type { Streams } from "../demand/source.ts";
import { InputError, messageOf, RunError } from "../model/errors.ts";
import { stream } from "../model/random.ts";
import { hasTargets, type Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import type { Team } from "../model/team.ts";
import { type Feature, featuresOf, type Router, refusal } from "../routing/router.ts";
import { savingsRouter } from "../routing/savings.ts";
import { isConstrained, networkOf } from "./day-problem.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { Summary } from "./ledger.ts";
import { type Planning, policyFailure } from "./planner.ts";
import type { AsyncPolicy, Context, Decider, Options } from "./policy.ts";
import { type Observer, runSimulation, Simulation } from "./simulation.ts";
import { tuningNotes, tuningSheets } from "./targets/describe.ts";
import { atPrices } from "./targets/prices.ts";
import { type Tunable, type Tuned, tuned } from "./targets/tuning.ts";

/** A scenario, a policy with its options, and a router: all that a run needs but its random numbers. */
export interface Setup {
  scenario: Scenario;
  policy: AsyncPolicy;
  options: Options;
  router: Router;
  /** Stands in for `router` where the engine routes the days of a replication. */
  dayRouter?: Router;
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

/** Tuning's streams lie far beyond those that a policy's own trials use. */
const FIRST_TUNING_STREAM = 1e9;

function tunable(setup: Setup, team?: Team): Tunable {
  const { policy } = setup;
  const scenario = withoutFuture(setup.scenario);
  const contextAt = (priced: Scenario, key = "training"): Context => contextOf({ ...setup, scenario: priced }, key);
  // Where all work is done on its day and takes no time, routes make no difference to service.
  const needsRoutes =
    isConstrained(scenario) || refusal(savingsRouter, featuresNeeded(scenario), scenario.items.length);
  const router = needsRoutes ? setup.router : savingsRouter;
  return {
    train: (priced) => guarded(policy, "in training", () => policy.train?.({ ...contextAt(priced), team })),
    retrain:
      policy.retrain &&
      ((priced, trained) =>
        guarded(policy, "in training", () =>
          policy.retrain?.({ ...contextAt(priced), trained: plain(trained, policy) }),
        )),
    async run(priced, trained, replication) {
      const context = { ...contextAt(priced, `tuning ${replication}`), trained: plain(trained, policy) };
      const planning = planningWith(
        setup,
        context,
        await guarded(policy, "before day 1", () => policy.create(context)),
      );
      const streams = { seed: scenario.seed, replication: FIRST_TUNING_STREAM + replication, use: "training" } as const;
      return runSimulation({ ...planning, scenario, priced, router, streams });
    },
  };
}

/** A copy, so that a policy behaves in this thread as it would in another. */
export function plain(trained: unknown, { name }: AsyncPolicy): unknown {
  try {
    return structuredClone(trained);
  } catch (error) {
    throw new InputError(`Policy "${name}": ${messageOf(error)} Let train return plain data, without functions.`);
  }
}

/** What the functions below take as `trained`. Where there are service targets, the policy is also tuned to them. */
export function train(setup: Setup, team?: Team): Promise<unknown> {
  const { scenario, policy } = setup;
  if (hasTargets(scenario)) return tuned(withoutFuture(scenario), tunable(setup, team));
  return guarded(policy, "in training", () => policy.train?.({ ...contextOf(setup, "training"), team }));
}

function tuningOf({ scenario }: Setup, trained: unknown): Tuned | undefined {
  return hasTargets(scenario) ? (trained as Tuned) : undefined;
}

/** The context of the hooks that follow training. Its scenario has the stockout costs that tuning found. */
function trainedContext(setup: Setup, trained: unknown, randomKey: string | number): Context & { trained: unknown } {
  const tuning = tuningOf(setup, trained);
  if (!tuning) return { ...contextOf(setup, randomKey), trained };
  const scenario = atPrices(withoutFuture(setup.scenario), tuning.prices);
  return { ...contextOf({ ...setup, scenario }, randomKey), trained: tuning.trained };
}

export async function sheetsOf(setup: Setup, trained: unknown): Promise<Record<string, Sheet>> {
  const [context, tuning] = [trainedContext(setup, trained, "training"), tuningOf(setup, trained)];
  const sheets = await guarded(setup.policy, "to write its tables", () => setup.policy.sheets?.(context));
  return { ...(tuning && tuningSheets(withoutFuture(setup.scenario), tuning)), ...sheets };
}

export async function notesOf(setup: Setup, trained: unknown): Promise<string[]> {
  const [context, tuning] = [trainedContext(setup, trained, "training"), tuningOf(setup, trained)];
  const notes = await guarded(setup.policy, "to write its notes", () => setup.policy.notes?.(context));
  return [tuning ? tuningNotes(withoutFuture(setup.scenario), tuning) : [], notes ?? []].flat().map(String);
}

function planningWith(setup: Setup, context: Context, decider: Decider | Promise<Decider>): Planning {
  const { scenario, policy, dayRouter: router = setup.router } = setup;
  if (typeof (decider as Decider)?.decide !== "function") {
    throw new InputError(`Policy "${policy.name}": create must return an object with a decide function.`);
  }
  const priced = hasTargets(scenario) ? context.scenario : undefined;
  return { scenario, priced, router, decider: decider as Decider, policyName: policy.name };
}

export async function planningFor(setup: Setup, trained: unknown, replication: number): Promise<Planning> {
  const context = trainedContext(setup, trained, replication);
  return planningWith(setup, context, await guarded(setup.policy, "before day 1", () => setup.policy.create(context)));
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
  const context = trainedContext(setup, trained, replication);
  const planning = planningWith(setup, context, setup.policy.create(context));
  return runSimulation({ ...planning, streams: evaluationStreams(setup, replication), observer });
}
