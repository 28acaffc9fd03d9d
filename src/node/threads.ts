import type { Piscina } from "piscina";
import type { Job, Outcome, Runner, Task } from "../study/executor.ts";
import { attempt, failure } from "../study/executor.ts";
import type { PluginFile } from "../study/host.ts";
import { host } from "./host.ts";
import { builtModule } from "./package.ts";

/** Small jobs stay in process until they have taken this long in all. Starting a pool takes about half of it. */
const PATIENCE_MILLISECONDS = 1000;

/** Runs jobs on a pool of threads, which starts with the first of them. */
export class Threads implements Runner {
  private pool: Promise<Piscina> | undefined;

  /** With `allowed`, the threads run no plug-in but those. */
  constructor(
    readonly slots: number,
    private readonly allowed?: readonly PluginFile[],
  ) {}

  async run<Input, Output>({ name }: Pick<Task<Input, Output>, "name">, job: Job<Input>): Promise<Outcome<Output>> {
    this.pool ??= this.start();
    const pool = await this.pool;
    try {
      return await pool.run({ task: name, job });
    } catch (error) {
      return failure(job, error);
    }
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import("piscina");
    const pool = new Piscina({
      filename: builtModule("src/node/thread"),
      minThreads: 1,
      maxThreads: this.slots,
      idleTimeout: Infinity,
      workerData: { allowed: this.allowed },
      // The flags of the calling process, such as --input-type, may not suit a thread.
      execArgv: [],
      atomics: "disabled",
    });
    // A thread that dies between jobs is replaced; one that dies in a job fails that job.
    return pool.on("error", () => {});
  }
}

/** Threads, except for what is not worth their start: a lone job, or small jobs while they do prove small. */
export function threadsWhereWorthwhile(slots: number): Runner {
  const threads = new Threads(slots);
  let spent = 0;
  let turn: Promise<unknown> = Promise.resolve();
  return {
    slots,
    async run<Input, Output>(task: Task<Input, Output>, job: Job<Input>, others: number): Promise<Outcome<Output>> {
      const here = turn.then(async () => {
        if (others > 0 && (!job.small || spent > PATIENCE_MILLISECONDS)) return undefined;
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
