import type { Summary } from "../engine/ledger.ts";
import type { Options } from "../engine/policy.ts";
import { replicate, type Setup } from "../engine/setup.ts";
import type { Scenario } from "../model/scenario.ts";
import { routerNamed } from "../papers/routers.ts";
import { loadScenario, type ScenarioSpec } from "../scenario/read.ts";
import { type Append, DailyLogs } from "./logs.ts";
import { type PolicySource, policyAt } from "./policies.ts";
import { type Sample, Sampler } from "./sample.ts";

/** A scenario that needs no file, with a fingerprint by which a thread knows it again. */
export interface PackedScenario {
  spec: ScenarioSpec;
  fingerprint: string;
}

/** A scenario under a policy, as plain data that another thread or machine can run. */
export interface Cell {
  scenario: PackedScenario;
  policy: PolicySource;
  options: Options;
}

/** The last scenario unpacked. Jobs come scenario by scenario, and what is worked out for one stays with its object. */
let last: { fingerprint: string; scenario: Promise<Scenario> } | undefined;

export function unpack({ spec, fingerprint }: PackedScenario): Promise<Scenario> {
  if (last?.fingerprint !== fingerprint) last = { fingerprint, scenario: loadScenario(spec) };
  return last.scenario;
}

export async function setupOf(cell: Cell): Promise<Setup> {
  const scenario = await unpack(cell.scenario);
  return { scenario, policy: await policyAt(cell.policy), options: cell.options, router: routerNamed(scenario.router) };
}

export interface Recording {
  detail: boolean;
  /** How many runs of the study are recorded. */
  samples: number;
}

/** The first replication, with its daily logs and its sample for the report. */
export function recordedRun(
  setup: Setup,
  trained: unknown,
  { detail, samples }: Recording,
  append: Append,
): { summary: Summary; sample: Sample } {
  const logs = new DailyLogs(setup.scenario, append, detail);
  const sampler = new Sampler(setup.scenario, samples);
  const summary = replicate(setup, trained, 0, {
    onDay(day) {
      logs.onDay(day);
      sampler.onDay(day);
    },
  });
  logs.close();
  return { summary, sample: sampler.finish(summary.items) };
}
