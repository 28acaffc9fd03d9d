import { InputError, messageOf } from "../model/errors.ts";
import type { Executor, Job, Outcome, Runner, Task } from "./executor.ts";
import { executorOn } from "./queue.ts";

export function failure({ label }: Pick<Job<unknown>, "label">, error: unknown): Outcome<never> {
  return { ok: false, error: `${label}: ${messageOf(error)}`, badInput: error instanceof InputError };
}

export async function attempt<Input, Output>(task: Task<Input, Output>, job: Job<Input>): Promise<Outcome<Output>> {
  try {
    return { ok: true, value: await task.run(job.input) };
  } catch (error) {
    return failure(job, error);
  }
}

export const thisThread: Runner = { slots: 1, run: attempt, close: async (): Promise<void> => {} };

/** Runs the jobs one after another in the calling thread. */
export const inProcess: Executor = executorOn(thisThread);
