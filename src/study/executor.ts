import { InputError, messageOf } from "../model/errors.ts";
import type { Host } from "./host.ts";

/**
 * One kind of independent job, which another thread or machine finds by its name in `node/job-thread.ts`. Input and output
 * are plain data (whatever `structuredClone` copies).
 */
export interface Task<Input, Output> {
  name: string;
  run(input: Input, host: Host): Output | Promise<Output>;
}

export interface Job<Input> {
  /** Names the job in messages, such as "A-n32-k5, variance 0.25, 3 periods". */
  label: string;
  input: Input;
  /** Likely to be over before a thread could start. */
  small?: boolean;
  /** Its input is no plain data, so it cannot leave this thread. */
  local?: boolean;
  /** Jobs of one series run the same code: if one hangs, so would the others. */
  series?: string;
}

/** A job that fails does not stop the others. `error` starts with the job's label. */
export type Outcome<Output> = { ok: true; value: Output } | { ok: false; error: string; badInput: boolean };

export interface Executor {
  /** The outcomes in the order of the jobs, wherever and in whatever order they ran. */
  map<Input, Output>(task: Task<Input, Output>, jobs: readonly Job<Input>[]): Promise<Outcome<Output>[]>;
}

/** Where jobs run. */
export interface Runner {
  /** How many jobs it takes at a time. */
  readonly slots: number;
  /** `others` is how many more jobs the same call of `map` has to run. Rejects only if no job can run any more. */
  run<Input, Output>(task: Task<Input, Output>, job: Job<Input>, others: number): Promise<Outcome<Output>>;
  close(): Promise<void>;
}

export function failure({ label }: Pick<Job<unknown>, "label">, error: unknown): Outcome<never> {
  return { ok: false, error: `${label}: ${messageOf(error)}`, badInput: error instanceof InputError };
}

export async function attempt<Input, Output>(
  host: Host,
  task: Task<Input, Output>,
  job: Job<Input>,
): Promise<Outcome<Output>> {
  try {
    return { ok: true, value: await task.run(job.input, host) };
  } catch (error) {
    return failure(job, error);
  }
}

/** Runs the jobs one after another in the calling thread. */
export function thisThread(host: Host): Runner {
  return { slots: 1, run: (task, job) => attempt(host, task, job), close: async () => {} };
}

/** A job's place in the journal. */
export interface Slot<Output> {
  done: { value: Output } | undefined;
  save(value: Output): void;
}

/** How far one stage of a study has come. */
export interface Progress {
  stage: string;
  done: number;
  total: number;
  /** Of those done, the jobs that the journal had. */
  resumed: number;
}

export interface Watchers {
  /** Keeps the finished jobs of a run, so that it can be resumed. */
  journal?: { slotOf<Input, Output>(task: string, job: Job<Input>): Slot<Output> };
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Keeps a runner's slots full, in the order of the jobs, and passes over the jobs that the journal has. */
export function executorOn(runner: Runner, { journal, onProgress, signal }: Watchers = {}): Executor {
  return {
    async map<Input, Output>(task: Task<Input, Output>, jobs: readonly Job<Input>[]): Promise<Outcome<Output>[]> {
      const slots = jobs.map((job) => journal?.slotOf<Input, Output>(task.name, job));
      const outcomes = slots.map(
        (slot): Outcome<Output> | undefined => slot?.done && { ok: true, value: slot.done.value },
      );
      const open = [...jobs.keys()].filter((k) => !outcomes[k]);
      const resumed = jobs.length - open.length;
      let [next, done] = [0, resumed];
      const report = (): void => onProgress?.({ stage: task.name, done, total: jobs.length, resumed });
      const work = async (): Promise<void> => {
        while (next < open.length) {
          const k = open[next++];
          const outcome = await runner.run(task, jobs[k], open.length - 1);
          if (outcome.ok) slots[k]?.save(outcome.value);
          signal?.throwIfAborted();
          outcomes[k] = outcome;
          done++;
          report();
        }
      };
      report();
      try {
        await Promise.all(Array.from({ length: Math.min(runner.slots, open.length) }, work));
      } finally {
        next = open.length;
      }
      return outcomes as Outcome<Output>[];
    },
  };
}
