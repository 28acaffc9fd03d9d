import { availableParallelism } from "node:os";
import { type Job as QueuedJob, Worker } from "bullmq";
import { failure, type Job } from "../../study/executor.ts";
import { isScriptPath } from "../../study/host.ts";
import { createHost } from "../host.ts";
import { VERSION } from "../package.ts";
import { importPlugin, pluginFile } from "../plugin-file.ts";
import { Threads } from "../threads.ts";
import { Watchdog } from "../watchdog.ts";
import { connect, decode, type Envelope, encode, QUEUE, serverOf } from "./connection.ts";

/** Where a worker waits for jobs, and what it may run. */
export interface WorkerRequest {
  redis: string;
  /** Threads; one for each core by default. */
  workers?: number;
  /** The files of the plug-ins that it may run, policies and routers. */
  plugins?: readonly string[];
  /** Seconds that a job may go without progress. By default a minute or more for simulated days, and an hour for training. */
  jobTimeout?: number;
  log?: (line: string) => void;
}

export interface RunningWorker {
  /** Stops at once. Another worker takes over the jobs in hand. */
  close(): Promise<void>;
}

/**
 * A job whose worker has not been heard from for this long goes to another. Jobs run on threads, so a long one does
 * not silence its worker; and a job run twice by mistake gives the same result.
 */
const LOCK_MILLISECONDS = 4000;
/** A job that has outlived this many workers is taken to be what kills them. */
const MOST_STALLS = 5;

/** Runs the jobs of any study at this Redis server, until it is closed. */
export async function startWorker({
  redis,
  workers = availableParallelism(),
  plugins = [],
  jobTimeout,
  log,
}: WorkerRequest): Promise<RunningWorker> {
  const server = serverOf(redis);
  const allowed = plugins.map(pluginFile);
  // A plug-in that does not load is refused now, and not job by job.
  const trying = createHost();
  for (const plugin of allowed) await (isScriptPath(plugin.path) ? importPlugin(plugin) : trying.policyAt({ plugin }));
  await trying.close?.();
  const client = await connect(redis, true);
  const threads = new Threads(workers, allowed);
  /** The series of jobs, with their study, of which one has hung. */
  const stuck = new Set<string>();
  const work = async ({ name, data }: QueuedJob<Envelope>): Promise<string | null> => {
    if (data.version !== VERSION) {
      const refusal = `a worker with milkrun ${VERSION} refuses jobs from version ${data.version}. Install one version everywhere.`;
      log?.(`Refused: ${refusal}`);
      throw new Error(refusal);
    }
    if (!(await client.exists(data.study))) return null;
    const job = decode<Job<unknown>>(data.payload);
    log?.(`Started ${name}: ${job.label}`);
    const series = `${data.study} ${job.series ?? job.label}`;
    if (stuck.has(series)) return encode(failure(job, "it was not run, since a job of the same policy is stuck."));
    const watchdog = new Watchdog(jobTimeout);
    const outcome = await threads.runNamed(name, job, watchdog);
    if (watchdog.hasFired) stuck.add(series);
    if (!outcome.ok) log?.(`Failed: ${outcome.error}`);
    return encode(outcome);
  };
  const worker = new Worker<Envelope, string | null>(QUEUE, work, {
    connection: client,
    concurrency: workers,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: MOST_STALLS,
  });
  let isUp = true;
  client.on("reconnecting", () => {
    if (isUp) log?.(`Lost Redis at ${server}; trying again.`);
    isUp = false;
  });
  client.on("ready", () => {
    isUp = true;
    log?.(`Redis at ${server} is back.`);
  });
  // The lines above tell of a lost connection; a lost lock means that another worker has the job.
  worker.on("error", () => {});
  await worker.waitUntilReady();
  log?.(`milkrun ${VERSION} is waiting for jobs at ${server}, with ${workers} thread${workers === 1 ? "" : "s"}.`);
  return {
    async close(): Promise<void> {
      await worker.close(true);
      client.disconnect();
      await threads.close();
    },
  };
}
