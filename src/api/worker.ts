import type { RunningWorker, WorkerRequest } from "../node/redis/worker.ts";

/** Runs the jobs of any study at a Redis server, until it is closed. */
export async function worker(request: WorkerRequest): Promise<RunningWorker> {
  return (await import("../node/redis/worker.ts")).startWorker(request);
}
