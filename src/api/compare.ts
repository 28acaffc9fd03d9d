import { gunzipSync } from "node:zlib";
import { InputError } from "../model/errors.ts";
import { courteousHost } from "../node/host.ts";
import type { RunFolder } from "../node/run-folder.ts";
import { addSheets } from "../node/saved-run.ts";
import { replicationsSheet, resultsSheet } from "../report/sheets.ts";
import { toCsv } from "../scenario/table/csv.ts";
import { type CompareSettings, checkSettings, type Outcomes, runStudy } from "../study/compare.ts";
import type { Comparison } from "../study/results.ts";
import { folderOf, SAMPLES_FILE, scenarioFileOf } from "../study/saved-run.ts";
import { planStudy, type Study, type StudyRequest } from "../study/study.ts";
import { targetSheets } from "../study/targets.ts";
import { type Inputs, policyRecord, Run, routerRecords, type StudyOutput } from "./output.ts";

/** What `compare` runs, how often, and where. */
export interface CompareRequest extends StudyRequest, CompareSettings, StudyOutput {
  /** Also log every item on every day of each first replication. */
  detail?: boolean;
}

/** Runs every policy under every setting on common random numbers. A cell that fails is listed in `failures`. */
export async function compare(request: CompareRequest): Promise<Comparison> {
  const { replications, precision, maxReplications, bound = true, detail = false, vary, out } = request;
  const settings = { replications, precision, maxReplications, bound, ...(request.race && { race: true }) };
  checkSettings(settings);
  if (detail && out === undefined) throw new InputError("--detail adds logs to a run's folder. Give --out too.");
  const host = courteousHost(request.signal);
  const study = await planStudy(host, request);
  const { groups } = study;
  const local = groups[0].entries.find(({ cell }) => "object" in cell.policy);
  if (local && (request.redis !== undefined || request.resume)) {
    throw new InputError(
      `Policy "${local.label}" is an object, which neither a worker nor a journal can know. Give it as a file.`,
    );
  }
  const inputs: Inputs = {
    command: "compare",
    seed: groups[0].scenario.seed,
    settings: {
      policies: groups[0].entries.map(policyRecord),
      routers: routerRecords(groups),
      vary,
      ...settings,
      detail,
    },
    scenarios: groups.map(({ packed }) => packed.fingerprint),
    files: study.files,
  };
  const run = new Run<Comparison>(request, inputs);
  try {
    if (run.finished) return await run.finish(run.finished);
    const { comparison, outcomes } = await runStudy(
      study,
      settings,
      await run.executor(host, local !== undefined),
      run.folder && { detail },
    );
    if (run.folder) save(run.folder, study, comparison, outcomes);
    return await run.finish(comparison);
  } finally {
    await run.close();
    await host.close?.();
  }
}

function save(folder: RunFolder, { groups }: Study, comparison: Comparison, outcomes: Outcomes[]): void {
  if (outcomes.length === 0) folder.yieldToEarlier();
  for (const [group, { packed }] of groups.entries()) folder.addJson(scenarioFileOf(group), packed.spec);
  folder.append("results.csv", toCsv(resultsSheet(comparison)));
  folder.append("replications.csv", toCsv(replicationsSheet(outcomes)));
  folder.addJson(
    SAMPLES_FILE,
    outcomes.map(({ recorded }) => recorded?.sample),
  );
  outcomes.forEach(({ entry, group, training, observations, recorded }, index) => {
    const prefix = `${folderOf(entry, index)}/`;
    addSheets(folder, prefix, { ...targetSheets(group.scenario, observations), ...training?.sheets });
    for (const [file, pieces] of Object.entries(recorded?.logs ?? {})) {
      for (const piece of pieces) folder.append(prefix + file, gunzipSync(piece));
    }
  });
}
