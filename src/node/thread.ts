// What each thread of a pool runs.

import { Console } from "node:console";
import { workerData } from "node:worker_threads";
import { InputError } from "../model/errors.ts";
import type { Job, Outcome, Task } from "../study/executor.ts";
import { attempt, failure } from "../study/in-process.ts";
import type { PluginFile } from "./plugin-file.ts";

/** Each is loaded with its first job. */
const TASKS: Record<string, () => Promise<{ default: Task<never, unknown> }>> = {
  train: () => import("../study/tasks/train.ts"),
  replicate: () => import("../study/tasks/replicate.ts"),
  bound: () => import("../study/tasks/bound.ts"),
  "ge-instance": () => import("../papers/ge-2018/task.ts"),
  "gruler-cell": () => import("../papers/gruler-2020/task.ts"),
  "li-route": () => import("../papers/li-2010/task.ts"),
  "shi-case": () => import("../papers/shi-2017/task.ts"),
};

// What a plug-in prints must not mix with the results on standard output.
globalThis.console = new Console(process.stderr);

const allowed: PluginFile[] | undefined = workerData?.allowed;
if (allowed) await (await import("../study/policies.ts")).allowOnlyPlugins(allowed);

export default async function run({ task, job }: { task: string; job: Job<unknown> }): Promise<Outcome<unknown>> {
  if (!Object.hasOwn(TASKS, task)) return failure(job, new InputError(`there is no task "${task}".`));
  return attempt((await TASKS[task]()).default, job as Job<never>);
}
