import { join } from "node:path";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import { readScenario } from "../scenario/read.ts";
import { toCsv } from "../scenario/table/csv.ts";
import type { Backtest } from "../study/backtest/format.ts";
import type { Comparison } from "../study/results.ts";
import { RESULTS_FILE, SAMPLES_FILE, type SavedRun, scenarioFileOf } from "../study/saved-run.ts";
import { disk } from "./files.ts";
import { type RunFolder, readJson, readRunRecord } from "./run-folder.ts";

const RESERVED = ["days.csv", "routes.csv", "compartments.csv", "sites.csv", "inbound.csv"];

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

export async function readRun<Reproduction>(folder: string, known: Scenario[] = []): Promise<SavedRun<Reproduction>> {
  const record = readRunRecord(folder);
  const { command } = record;
  const results = readJson<Partial<Comparison> | null>(join(folder, RESULTS_FILE));
  if (command === "reproduce") return { record, command, results: results as Reproduction };
  if (command === "backtest") return { record, command, results: results as unknown as Backtest };
  const scenarios = [...known];
  for (let group = known.length; group < (results?.groups?.length ?? 1); group++) {
    scenarios.push((await readScenario(disk, join(folder, scenarioFileOf(group)))).scenario);
  }
  return {
    record,
    command,
    results,
    scenarios,
    samples: readJson(join(folder, SAMPLES_FILE)),
  } as SavedRun<Reproduction>;
}
