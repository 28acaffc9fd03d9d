import type { Journal } from "../node/journal.ts";
import type { Executor, Job, Outcome, Runner, Task } from "./executor.ts";

/** How far one stage of a study has come. */
export interface Progress {
  stage: string;
  done: number;
  total: number;
  /** Of those done, the jobs that the journal had. */
  resumed: number;
}

export interface Watchers {
  journal?: Journal;
  onProgress?: (progress: Progress) => void;
}

/** Keeps a runner's slots full, in the order of the jobs, and passes over the jobs that the journal has. */
export function executorOn(runner: Runner, { journal, onProgress }: Watchers = {}): Executor {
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
    close: () => runner.close(),
  };
}
