import { basename, join } from "node:path";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { loadScenario } from "../scenario/read.ts";
import { toCsv } from "../scenario/table/csv.ts";
import type { Comparison, Result, Simulation } from "../study/results.ts";
import type { Sample } from "../study/sample.ts";
import { type RunFolder, type RunRecord, readJson, readRunRecord } from "./run-folder.ts";

export const RESULTS_FILE = "results.json";
export const SAMPLES_FILE = "samples.json";

/** What a run folder holds. `samples` go with the results, and `scenarios` with the groups, in order. */
export type SavedRun<Reproduction = unknown> = { record: RunRecord } & (
  | { command: "simulate"; results: Simulation; scenarios: Scenario[]; samples: Sample[] }
  | { command: "compare"; results: Comparison; scenarios: Scenario[]; samples: Sample[] }
  | { command: "reproduce"; results: Reproduction }
);

/** The resolved scenario of a group of results. */
export function scenarioFileOf(group: number): string {
  return group === 0 ? "scenario.json" : `scenario-${group + 1}.json`;
}

/** The folder of the logs and tables of a comparison's result, given its index. */
export function folderOf({ label }: Pick<Result, "label">, index: number): string {
  const name = basename(label.split(/:(?![\\/])/)[0]).replace(/\.[cm]?[jt]s$/, "");
  return `${index + 1}-${name.replace(/[^\w-]+/g, "_").slice(0, 40)}`;
}

const RESERVED = ["days.csv", "routes.csv", "sites.csv", "inbound.csv"];

/** The tables that a policy has worked out. */
export function addSheets(folder: RunFolder, prefix: string, sheets: Record<string, Sheet>): void {
  for (const [file, sheet] of Object.entries(sheets)) {
    if (!/^\w[\w.-]*\.csv$/.test(file) || RESERVED.includes(file)) {
      throw new InputError(
        `A policy calls one of its tables "${file}". Give it a plain name of its own, such as levels.csv.`,
      );
    }
    folder.append(prefix + file, toCsv(sheet));
  }
}

export async function readRun<Reproduction>(folder: string): Promise<SavedRun<Reproduction>> {
  const record = readRunRecord(folder);
  const { command } = record;
  const results = readJson<Partial<Comparison> | null>(join(folder, RESULTS_FILE));
  if (command === "reproduce") return { record, command, results: results as Reproduction };
  const scenarios: Scenario[] = [];
  for (let group = 0; group < (results?.groups?.length ?? 1); group++) {
    scenarios.push(await loadScenario(join(folder, scenarioFileOf(group))));
  }
  return {
    record,
    command,
    results,
    scenarios,
    samples: readJson(join(folder, SAMPLES_FILE)),
  } as SavedRun<Reproduction>;
}
