// What each thread of a pool runs.

import { Console } from "node:console";
import { workerData } from "node:worker_threads";
import { InputError } from "../model/errors.ts";
import type { Job, Outcome, Task } from "../study/executor.ts";
import { attempt, failure } from "../study/executor.ts";
import type { PluginFile } from "../study/host.ts";
import { boundTask, replicateTask, trainTask } from "../study/tasks.ts";
import { allowOnlyPlugins, host } from "./host.ts";

/** A paper's task is loaded with its first job. */
const TASKS: Record<string, () => Promise<Task<never, unknown>>> = {
  train: async () => trainTask,
  replicate: async () => replicateTask,
  bound: async () => boundTask,
  "ge-instance": async () => (await import("../papers/ge-2018/task.ts")).default,
  "gruler-cell": async () => (await import("../papers/gruler-2020/task.ts")).default,
  "li-route": async () => (await import("../papers/li-2010/task.ts")).default,
  "shi-case": async () => (await import("../papers/shi-2017/task.ts")).default,
};

// What a plug-in prints must not mix with the results on standard output.
globalThis.console = new Console(process.stderr);

const allowed: PluginFile[] | undefined = workerData?.allowed;
if (allowed) await allowOnlyPlugins(allowed);

export default async function run({ task, job }: { task: string; job: Job<unknown> }): Promise<Outcome<unknown>> {
  if (!Object.hasOwn(TASKS, task)) return failure(job, new InputError(`there is no task "${task}".`));
  return attempt(host, await TASKS[task](), job as Job<never>);
}
