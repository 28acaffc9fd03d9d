// The format of a run folder.

import { basename } from "pathe";
import type { Scenario } from "../model/scenario.ts";
import type { Backtest } from "./backtest/format.ts";
import type { Comparison, Result, Simulation } from "./results.ts";
import type { Sample } from "./sample.ts";

export const RUN_FORMAT = 1;
export const RECORD_FILE = "run.json";
export const JOURNAL_FILE = "journal.jsonl";
export const RESULTS_FILE = "results.json";
export const SAMPLES_FILE = "samples.json";

/** run.json. It is written last, so a folder that has it holds a whole run. */
export interface RunRecord {
  format: number;
  /** The package's version. */
  milkrun: string;
  command: "simulate" | "compare" | "backtest" | "reproduce";
  /** Of all the inputs. */
  fingerprint: string;
  seed: number;
  /** What else it takes to repeat the run, besides scenario.json. */
  settings: Record<string, unknown>;
  /** The run's other files. */
  files: string[];
}

/** What a run folder holds. `samples` go with the results, and `scenarios` with the groups, in order. */
export type SavedRun<Reproduction = unknown> = { record: RunRecord } & (
  | { command: "simulate"; results: Simulation; scenarios: Scenario[]; samples: Sample[] }
  | { command: "compare"; results: Comparison; scenarios: Scenario[]; samples: Sample[] }
  | { command: "backtest"; results: Backtest }
  | { command: "reproduce"; results: Reproduction }
);

/** The resolved scenario of a group of results. */
export function scenarioFileOf(group: number): string {
  return group === 0 ? "scenario.json" : `scenario-${group + 1}.json`;
}

/** The folder of the logs and tables of a comparison's result, given its index. */
export function folderOf({ label }: Pick<Result, "label">, index: number): string {
  const name = basename(label.split(/:(?![\\/])/)[0]).replace(/\.([cm]?[jt]s|py)$/, "");
  return `${index + 1}-${name.replace(/[^\w-]+/g, "_").slice(0, 40)}`;
}
