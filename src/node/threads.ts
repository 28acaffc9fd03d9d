import { attempt, failure, type Job, type Outcome, type Runner, type Task } from "../study/executor.ts";
import type { Host, PluginFile } from "../study/host.ts";
import { Thread } from "./thread.ts";
import type { Watchdog } from "./watchdog.ts";

/** Small jobs stay in process until they have taken this long in all. Starting a pool takes about half of it. */
const PATIENCE_MILLISECONDS = 1000;

export interface JobRequest {
  task: string;
  job: Job<unknown>;
  /** Whether the thread is to give signs of life between days. */
  isWatched: boolean;
}

/** Runs jobs on threads, which start as they are needed. Its caller gives it no more jobs at a time than it has slots. */
export class Threads implements Runner {
  private readonly all = new Set<Thread>();
  private readonly idle: Thread[] = [];

  /** With `allowed`, the threads run no plug-in but those. */
  constructor(
    readonly slots: number,
    private readonly allowed?: readonly PluginFile[],
  ) {}

  run<Input, Output>({ name }: Task<Input, Output>, job: Job<Input>): Promise<Outcome<Output>> {
    return this.runNamed(name, job);
  }

  /** A thread that dies or hangs fails its job, and is replaced. */
  async runNamed<Output>(task: string, job: Job<unknown>, watchdog?: Watchdog): Promise<Outcome<Output>> {
    let thread = this.idle.pop();
    if (!thread?.isAlive) thread = new Thread("src/node/job-thread", { allowed: this.allowed });
    this.all.add(thread);
    watchdog?.start((reason) => thread.stop(reason));
    try {
      return await thread.ask({ task, job, isWatched: !!watchdog } satisfies JobRequest, () => watchdog?.beat());
    } catch (error) {
      return failure(job, error);
    } finally {
      watchdog?.end();
      if (thread.isAlive) this.idle.push(thread);
      else this.all.delete(thread);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.all].map((thread) => thread.stop()));
  }
}

/**
 * Threads, except for jobs that cannot leave this one. If it `mayBlock`, it also keeps what is not worth their start: a
 * lone job, or small jobs while they do prove small.
 */
export function threadsWhereWorthwhile(host: Host, slots: number, mayBlock: boolean): Runner {
  const threads = new Threads(slots);
  let spent = 0;
  let turn: Promise<unknown> = Promise.resolve();
  return {
    slots,
    async run<Input, Output>(task: Task<Input, Output>, job: Job<Input>, others: number): Promise<Outcome<Output>> {
      const here = turn.then(async () => {
        const isSlight = others === 0 || (job.small && spent <= PATIENCE_MILLISECONDS);
        if (!job.local && !(mayBlock && isSlight)) return undefined;
        const start = performance.now();
        const outcome = await attempt(host, task, job);
        spent += performance.now() - start;
        return outcome;
      });
      turn = here;
      return (await here) ?? threads.run(task, job);
    },
    close: () => threads.close(),
  };
}
