// The three kinds of job in a comparison: train a policy, replicate it, and bound the scenario.

import { gzipSync, strToU8 } from "fflate";
import type { Summary } from "../engine/ledger.ts";
import { notesOf, plain, type Setup, sheetsOf, startReplication, train } from "../engine/setup.ts";
import type { Observer } from "../engine/simulation.ts";
import { oncePer } from "../model/memo.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { readScenario } from "../scenario/read.ts";
import type { Task } from "./executor.ts";
import type { Host } from "./host.ts";
import { type Append, DailyLogs } from "./logs.ts";
import { policyAt } from "./policies.ts";
import type { Group } from "./results.ts";
import { type Sample, Sampler } from "./sample.ts";
import type { Cell, PackedScenario } from "./study.ts";

/** A host's last scenario. Jobs come scenario by scenario, and what is worked out for one stays with its object. */
const lastOf = oncePer((_: Host): { fingerprint?: string; scenario?: Promise<Scenario> } => ({}));

function unpack(host: Host, { spec, fingerprint }: PackedScenario): Promise<Scenario> {
  const last = lastOf(host);
  if (!last.scenario || last.fingerprint !== fingerprint) {
    last.fingerprint = fingerprint;
    last.scenario = readScenario(host, spec).then(({ scenario }) => scenario);
  }
  return last.scenario;
}

export async function setupOf(host: Host, cell: Cell, scenario?: Scenario): Promise<Setup> {
  const [policy, router] = [await policyAt(host, cell.policy), await host.routerAt(cell.router)];
  return { scenario: scenario ?? (await unpack(host, cell.scenario)), policy, options: cell.options, router };
}

export interface Training {
  trained: unknown;
  sheets: Record<string, Sheet>;
  notes: string[];
}

export const trainTask: Task<Cell, Training> = {
  name: "train",
  async run(cell: Cell, host: Host): Promise<Training> {
    const setup = await setupOf(host, cell);
    const trained = await train(setup);
    return {
      trained: plain(trained, setup.policy),
      sheets: await sheetsOf(setup, trained),
      notes: await notesOf(setup, trained),
    };
  },
};

/** Item-days between the host's pauses: few enough for a cancel to be prompt, and many enough to cost nothing. */
const STRIDE = 100;

export async function replicateOn(
  host: Host,
  setup: Setup,
  trained: unknown,
  replication: number,
  observer?: Observer,
): Promise<Summary> {
  const simulation = await startReplication(setup, trained, replication, observer);
  const days = Math.ceil(STRIDE / setup.scenario.items.length);
  do {
    const paused = host.pause?.();
    if (paused) await paused;
  } while (simulation.advance(days));
  return simulation.summary();
}

export interface Recording {
  detail: boolean;
  /** How many runs of the study are recorded. */
  samples: number;
}

/** The first replication, with its daily logs and its sample for the report. */
export async function recordedRun(
  host: Host,
  setup: Setup,
  trained: unknown,
  { detail, samples }: Recording,
  append: Append,
): Promise<{ summary: Summary; sample: Sample }> {
  const logs = new DailyLogs(setup.scenario, append, detail);
  const sampler = new Sampler(setup.scenario, samples);
  const summary = await replicateOn(host, setup, trained, 0, {
    onDay(day) {
      logs.onDay(day);
      sampler.onDay(day);
    },
  });
  logs.close();
  return { summary, sample: sampler.finish(summary) };
}

export interface Batch {
  cell: Cell;
  trained: unknown;
  /** Replications from `first` up to, and without, `end`. */
  first: number;
  end: number;
  /** If given, replication 0 is recorded. */
  recording: Recording | undefined;
}

/** Only the first replications keep their totals for each item, so that memory does not grow with a study. */
const ITEMISED = 30;
/** Sites' targets are judged by those totals, so more are kept for them: this many over all items. */
const ITEMISED_FOR_TARGETS = 1e6;

function itemisedRuns({ items }: Scenario): number {
  const isJudged = items.some(({ fillRate }) => fillRate !== undefined);
  return isJudged ? Math.max(ITEMISED, ITEMISED_FOR_TARGETS / items.length) : ITEMISED;
}

export type Observation = Pick<Summary, "cost" | "measures"> & Partial<Pick<Summary, "items">>;

export function totalsOf({ observations }: { observations: readonly Observation[] }): number[] {
  return observations.map(({ cost }) => cost.total);
}

export interface Recorded {
  sample: Sample;
  /** The pieces of each file, compressed. */
  logs: Record<string, Uint8Array[]>;
}

export interface BatchResult {
  observations: Observation[];
  recorded: Recorded | undefined;
}

export const replicateTask: Task<Batch, BatchResult> = {
  name: "replicate",
  async run({ cell, trained, first, end, recording }: Batch, host: Host): Promise<BatchResult> {
    const setup = await setupOf(host, cell);
    const result: BatchResult = { observations: [], recorded: undefined };
    const run = async (replication: number): Promise<Summary> => {
      // A policy may write to what it was trained to; the next replication must not see that.
      const own = structuredClone(trained);
      if (replication > 0 || !recording) return replicateOn(host, setup, own, replication);
      const logs: Recorded["logs"] = {};
      const { summary, sample } = await recordedRun(host, setup, own, recording, (file, text) => {
        logs[file] ??= [];
        logs[file].push(gzipSync(strToU8(text), { level: 1, mtime: 0 }));
      });
      result.recorded = { sample, logs };
      return summary;
    };
    const itemised = itemisedRuns(setup.scenario);
    for (let replication = first; replication < end; replication++) {
      const { cost, measures, items } = await run(replication);
      result.observations.push(replication < itemised ? { cost, measures, items } : { cost, measures });
    }
    return result;
  },
};

type Found = Omit<Group, "vary">;

export const boundTask: Task<PackedScenario, Found> = {
  name: "bound",
  async run(scenario: PackedScenario, host: Host): Promise<Found> {
    const { lowerBound } = await import("../bound/lower-bound.ts");
    const found = await lowerBound(await unpack(host, scenario), { effort: "quick" });
    return found.bound === null
      ? { bound: null, whyNoBound: found.reason }
      : { bound: found.bound, ...(found.note && { boundNote: found.note }) };
  },
};
