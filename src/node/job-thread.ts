// What each thread of a pool runs.

import { workerData } from "node:worker_threads";
import { InputError } from "../model/errors.ts";
import type { Job, Outcome, Task } from "../study/executor.ts";
import { attempt, failure } from "../study/executor.ts";
import { boundTask, replicateTask, trainTask } from "../study/tasks.ts";
import { createHost } from "./host.ts";
import { answerWith } from "./thread.ts";
import type { JobRequest } from "./threads.ts";

/** A paper's task is loaded with its first job. */
const TASKS: Record<string, () => Promise<Task<never, unknown>>> = {
  train: async () => trainTask,
  replicate: async () => replicateTask,
  bound: async () => boundTask,
  backtest: async () => (await import("../study/backtest/task.ts")).backtestTask,
  "ge-instance": async () => (await import("../papers/ge-2018/task.ts")).default,
  "gruler-cell": async () => (await import("../papers/gruler-2020/task.ts")).default,
  "li-route": async () => (await import("../papers/li-2010/task.ts")).default,
  "shi-case": async () => (await import("../papers/shi-2017/task.ts")).default,
};

/** A sign of life is sent at most this often. */
const BEAT_MILLISECONDS = 250;

let beat: (() => void) | undefined;
let lastBeat = -Infinity;

const host = createHost({
  allowed: workerData?.allowed,
  pause(): undefined {
    if (!beat || performance.now() - lastBeat < BEAT_MILLISECONDS) return;
    lastBeat = performance.now();
    beat();
  },
});

answerWith(async ({ task, job, isWatched }: JobRequest, tell): Promise<Outcome<unknown>> => {
  if (!Object.hasOwn(TASKS, task)) return failure(job, new InputError(`there is no task "${task}".`));
  beat = isWatched ? () => tell("beat") : undefined;
  lastBeat = -Infinity;
  return attempt(host, await TASKS[task](), job as Job<never>);
});
