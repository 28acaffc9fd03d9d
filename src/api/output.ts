import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { fingerprint } from "../node/fingerprint.ts";
import { inputsChanged, Journal } from "../node/journal.ts";
import { VERSION } from "../node/package.ts";
import { earlierRun, RunFolder, readJson } from "../node/run-folder.ts";
import { runnerFor, type Workforce } from "../node/runners.ts";
import type { Executor, Runner } from "../study/executor.ts";
import { executorOn, type Progress } from "../study/executor.ts";
import type { Cancellable, Host } from "../study/host.ts";
import { JOURNAL_FILE, RESULTS_FILE, type RunRecord } from "../study/saved-run.ts";
import type { Entry, StudyGroup } from "../study/study.ts";

export interface Output {
  /** A folder for the results, the logs and report.html. */
  out?: string;
  /** Write into a folder that holds other work. */
  force?: boolean;
}

export interface StudyOutput extends Output, Workforce, Cancellable {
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

/**
 * A command's run: the executor of its jobs and, with `out`, its folder and journal. What was in the folder is replaced
 * only by `finish`. Whoever opens a run must `close` it.
 */
export class Run<Results extends object> {
  folder: RunFolder | undefined;
  /** The results in `out`, if `resume` found the very same run finished there. */
  finished: Results | undefined;
  private runner: Runner | undefined;
  private journal: Journal | undefined;
  private readonly record: ReturnType<typeof recordOf>;

  constructor(
    private readonly request: StudyOutput,
    inputs: Inputs,
  ) {
    const { out, force = false, resume = false } = request;
    this.record = recordOf(inputs);
    const isUnfinished = out !== undefined && inputs.command !== "simulate" && existsSync(join(out, JOURNAL_FILE));
    if (out === undefined && resume) throw new InputError("--resume needs the run's folder. Give --out too.");
    if (out === undefined) return;
    if (isUnfinished && !resume && !force) {
      throw new InputError(
        `${out}: this folder holds an unfinished run. Go on with --resume, or start again with --force.`,
      );
    }
    const earlier = resume && !isUnfinished ? earlierRun(out) : undefined;
    if (earlier && earlier.fingerprint !== this.record.fingerprint) throw inputsChanged(out, "");
    if (earlier) this.finished = readJson(join(out, RESULTS_FILE));
    else this.folder = new RunFolder(out, this.record, force || isUnfinished, inputs.files);
  }

  /** Runs jobs where the request says, and journals them if the run has a folder. */
  async executor(host: Host, hasObjects = false): Promise<Executor> {
    const { resume = false, onProgress, signal } = this.request;
    this.runner = await runnerFor(host, this.request, hasObjects);
    this.journal = this.folder && new Journal(join(this.folder.path, JOURNAL_FILE), this.record.fingerprint, resume);
    return executorOn(this.runner, { journal: this.journal, onProgress, signal });
  }

  /** Puts the folder's files in place, with the results and the report. */
  async finish(results: Results & { failures?: string[] }, scenarios?: Scenario[]): Promise<Results> {
    const { folder, request } = this;
    if (request.out === undefined || folder?.isWithdrawn) return results;
    folder?.addJson(RESULTS_FILE, results, 2);
    folder?.finish(["report.html"]);
    await (await import("./report.ts")).writeReport(request.out, scenarios);
    // With the journal kept, --resume tries the failed cells again.
    if (!results.failures?.length) this.journal?.remove();
    return results;
  }

  async close(): Promise<void> {
    this.folder?.abandon();
    this.journal?.close();
    if (this.journal?.isEmpty) this.journal.remove();
    await this.runner?.close();
  }
}
