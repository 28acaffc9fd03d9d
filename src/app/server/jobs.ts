import { existsSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, messageOf } from "../../model/errors.ts";
import { asOnlyWriter } from "../../node/lock.ts";
import { asFlags, overlaid, shellWord } from "../../scenario/table/settings.ts";
import type { Progress } from "../../study/executor.ts";
import type { PolicyReference } from "../../study/policies.ts";
import { parseAssignment } from "../../study/sweep.ts";
import { type Job, type JobRequest, TODAY } from "../messages.ts";
import { FaultError, Worker } from "./worker.ts";
import type { Workspace } from "./workspace.ts";

type Task = (worker: Worker, onProgress: (progress: Progress) => void) => Promise<unknown>;

/** Runs studies one after another. They belong to the server, so they go on when the page is closed. */
export class Jobs {
  private readonly jobs: (Job & { started?: number })[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  private worker: Worker | undefined;

  constructor(private readonly workspace: Workspace) {}

  list(): Job[] {
    return this.jobs.map(({ started, ...job }) =>
      job.state === "running" && started ? { ...job, seconds: (performance.now() - started) / 1000 } : job,
    );
  }

  start(request: JobRequest): Job {
    const { workspace, jobs } = this;
    const { kind, scenario } = request;
    if (!["compare", "backtest", "plan"].includes(kind)) throw new InputError(`There is no job "${kind}".`);
    const name = `${basename(dirname(workspace.pathOf(scenario)))}-${kind}`;
    const out = workspace.freshPath(
      "runs",
      name,
      "",
      jobs.map((job) => workspace.pathOf(job.out)),
    );
    const { task, flags } = this.taskOf(request, out);
    const command = `npx milkrun ${kind} ${shellWord(scenario)} ${[...flags, `--out ${shellWord(workspace.nameOf(out))}`].filter(Boolean).join(" ")}`;
    const job: Job = {
      id: jobs.length,
      kind,
      scenario,
      out: workspace.nameOf(out),
      command,
      state: "waiting",
      seconds: 0,
    };
    jobs.push(job);
    this.turn = this.turn.then(() => this.run(job, out, task));
    return job;
  }

  async cancel(id: number): Promise<void> {
    const job = this.jobs[id];
    if (job?.state !== "running" && job?.state !== "waiting") return;
    const wasRunning = job.state === "running";
    job.state = "cancelled";
    if (wasRunning) await this.worker?.stop();
  }

  async close(): Promise<void> {
    await Promise.all(this.jobs.map(({ id }) => this.cancel(id)));
    await this.turn;
  }

  private policyOf(name: string, schedule: string | undefined): { reference: PolicyReference; flag: string } {
    // A name alone, so that the page can point no option at a file.
    if (name !== TODAY && !/^[\w-]+$/.test(name))
      throw new InputError(`"${name}" is no built-in policy. Choose one from the list.`);
    if (name !== TODAY) return { reference: name, flag: `--policy ${name}` };
    const reference = { policy: "periodic", options: { schedule: this.workspace.pathOf(schedule) }, label: TODAY };
    return { reference, flag: `--policy ${shellWord(`periodic:schedule=${schedule}`)}` };
  }

  private taskOf(request: JobRequest, out: string): { task: Task; flags: string[] } {
    const scenario = this.workspace.pathOf(request.scenario);
    if (request.kind === "plan") {
      const { stock, recent, date } = request;
      const { reference: policy, flag } = this.policyOf(request.policy, request.schedule);
      const files = {
        stock: this.workspace.pathOf(stock?.path),
        history: recent && this.workspace.pathOf(recent.path),
      };
      const tables = overlaid(stock.tables, recent?.tables);
      const given = { scenario, ...files, tables, policy, date, out };
      const flags = [
        `--stock ${shellWord(stock.path)}`,
        recent ? `--history ${shellWord(recent.path)}` : "",
        asFlags(tables),
        flag,
        date ? `--date ${shellWord(date)}` : "",
      ];
      return { task: (worker) => worker.run("plan", given), flags };
    }
    const { kind, varied, replications } = request;
    if (!Array.isArray(request.policies)) throw new InputError("No policy is given. Choose one or more.");
    const policies = request.policies.map((name) => this.policyOf(name, request.schedule));
    const sweep = kind === "compare" && varied?.key ? `${varied.key}=${varied.values}` : undefined;
    const vary = sweep ? Object.fromEntries([parseAssignment("vary", sweep)]) : undefined;
    const given = { scenario, policies: policies.map(({ reference }) => reference), vary, replications, out };
    const flags = [
      ...policies.map(({ flag }) => flag),
      sweep ? `--vary ${shellWord(sweep)}` : "",
      replications ? `--replications ${replications}` : "",
    ];
    return { task: (worker, onProgress) => worker.run(kind, given, onProgress), flags };
  }

  private async run(job: Job & { started?: number }, out: string, task: Task): Promise<void> {
    if (job.state !== "waiting") return;
    const { workspace } = this;
    const worker = new Worker(workspace.root);
    const started = performance.now();
    let stageStarted = started;
    const onProgress = (progress: Progress): void => {
      if (progress.done === 0) stageStarted = performance.now();
      const pace = (performance.now() - stageStarted) / 1000 / progress.done;
      Object.assign(job, {
        progress,
        secondsLeft: progress.done > 0 ? pace * (progress.total - progress.done) : undefined,
      });
    };
    Object.assign(job, { state: "running", started });
    this.worker = worker;
    try {
      // A cancel may come while the lock is being taken, before there is a thread to stop.
      await asOnlyWriter(out, async () => job.state === "running" && task(worker, onProgress));
      if (existsSync(out))
        workspace.note({
          runs: { ...workspace.notes.runs, [job.out]: { scenario: job.scenario, command: job.command } },
        });
      if (existsSync(out)) job.state = "done";
    } catch (error) {
      // The folder is this job's own, and holds no more than its journal.
      if (job.state !== ("running" as Job["state"])) rmSync(out, { recursive: true, force: true });
      else
        Object.assign(job, {
          state: "failed",
          faults: error instanceof FaultError ? error.details : [{ text: messageOf(error) }],
        });
    } finally {
      job.seconds = (performance.now() - started) / 1000;
      await worker.stop();
    }
  }
}
