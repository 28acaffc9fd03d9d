import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../model/errors.ts";
import { fingerprint } from "../node/fingerprint.ts";
import { inputsChanged, Journal } from "../node/journal.ts";
import { VERSION } from "../node/package.ts";
import { earlierRun, RunFolder, readJson } from "../node/run-folder.ts";
import { runnerFor, type Workforce } from "../node/runners.ts";
import type { Executor } from "../study/executor.ts";
import { executorOn, type Progress } from "../study/executor.ts";
import { JOURNAL_FILE, RESULTS_FILE, type RunRecord } from "../study/saved-run.ts";
import type { Entry, StudyGroup } from "../study/study.ts";

export interface Output {
  /** A folder for the results, the logs and report.html. */
  out?: string;
  /** Write into a folder that holds other work. */
  force?: boolean;
}

export interface StudyOutput extends Output, Workforce {
  /** Go on with the unfinished run in `out`. */
  resume?: boolean;
  onProgress?: (progress: Progress) => void;
}

export type Inputs = Pick<RunRecord, "command" | "seed" | "settings"> & {
  scenarios?: string[];
  /** The files that were read, which no output may replace. */
  files?: string[];
};

function recordOf({ command, seed, settings, scenarios }: Inputs): Omit<RunRecord, "format" | "milkrun" | "files"> {
  return { command, fingerprint: fingerprint([VERSION, command, seed, settings, scenarios]), seed, settings };
}

/** An entry's policy as a run's record keeps it. */
export function policyRecord({ label, cell: { policy, options } }: Entry): Record<string, unknown> {
  const file = "plugin" in policy ? { file: basename(policy.plugin.path), sha256: policy.plugin.hash } : undefined;
  return { label, ...file, ...("object" in policy && { sha256: policy.code }), options };
}

/** The plug-in routers of a study, if it has any, as a run's record keeps them. */
export function routerRecords(groups: readonly StudyGroup[]): Record<string, unknown>[] | undefined {
  const files = groups.flatMap(({ entries: [{ cell }] }) => ("plugin" in cell.router ? cell.router.plugin : []));
  return files.length > 0 ? files.map(({ path, hash }) => ({ file: basename(path), sha256: hash })) : undefined;
}

async function writeReport(folder: string): Promise<void> {
  await (await import("./report.ts")).report(folder);
}

/** Runs `act` with a run folder, which replaces what was there only if `act` succeeds. */
export async function inFolder<Results>(
  path: string,
  force: boolean,
  inputs: Inputs,
  act: (folder: RunFolder) => Promise<Results>,
): Promise<Results> {
  const folder = new RunFolder(path, recordOf(inputs), force, inputs.files);
  try {
    const results = await act(folder);
    if (folder.isWithdrawn) return results;
    folder.addJson(RESULTS_FILE, results, 2);
    folder.finish(["report.html"]);
    await writeReport(path);
    return results;
  } finally {
    folder.abandon();
  }
}

/** Runs a study's jobs where the request says, journalled if it has a folder. */
export async function conduct<Results extends { failures: string[] }>(
  request: StudyOutput,
  inputs: Inputs,
  act: (executor: Executor, folder: RunFolder | undefined) => Promise<Results>,
): Promise<Results> {
  const { out, force = false, resume = false, onProgress } = request;
  if (out === undefined && resume) throw new InputError("--resume needs the run's folder. Give --out too.");
  const { fingerprint: run } = recordOf(inputs);
  const unfinished = out !== undefined && existsSync(join(out, JOURNAL_FILE));
  if (unfinished && !resume && !force) {
    throw new InputError(
      `${out}: this folder holds an unfinished run. Go on with --resume, or start again with --force.`,
    );
  }
  const earlier = out !== undefined && resume && !unfinished ? earlierRun(out) : undefined;
  if (earlier && earlier.fingerprint !== run) throw inputsChanged(out as string, "");
  if (earlier) {
    await writeReport(out as string);
    return readJson(join(out as string, RESULTS_FILE));
  }
  const runner = await runnerFor(request);
  let journal: Journal | undefined;
  try {
    if (out === undefined) return await act(executorOn(runner, { onProgress }), undefined);
    const results = await inFolder(out, force || unfinished, inputs, (folder) => {
      journal = new Journal(join(out, JOURNAL_FILE), run, resume);
      return act(executorOn(runner, { journal, onProgress }), folder);
    });
    // With the journal kept, --resume tries the failed cells again.
    if (results.failures.length === 0) journal?.remove();
    return results;
  } catch (error) {
    if (journal?.isEmpty) journal.remove();
    throw error;
  } finally {
    journal?.close();
    await runner.close();
  }
}
