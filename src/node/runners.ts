import { availableParallelism } from "node:os";
import { InputError } from "../model/errors.ts";
import type { Runner } from "../study/executor.ts";
import { thisThread } from "../study/executor.ts";
import type { Host } from "../study/host.ts";
import { IS_BUILT } from "./package.ts";
import { Threads, threadsWhereWorthwhile } from "./threads.ts";

/** Where a study's jobs run. The results are the same wherever that is. */
export interface Workforce {
  /** Threads; by default one for each core, with small studies staying in process. */
  workers?: number;
  /** The URL of a Redis server at which `milkrun worker` processes wait. */
  redis?: string;
  /** Told why a study is waiting. */
  onNotice?: (text: string) => void;
}

export const MOST_WORKERS = 1024;

export function slotsFor(workers: number | undefined): number {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS)) {
    throw new InputError(`workers is ${workers}. Give a whole number from 1 to ${MOST_WORKERS}.`);
  }
  return workers ?? availableParallelism();
}

/** `hasObjects` says that a policy is an object, so that the study is run from the library's caller's own thread. */
export async function runnerFor(
  host: Host,
  { workers, redis, onNotice }: Workforce,
  hasObjects = false,
): Promise<Runner> {
  if (redis !== undefined) return (await import("./redis/runner.ts")).RedisRunner.open(redis, onNotice);
  const slots = slotsFor(workers);
  if (hasObjects) return IS_BUILT ? threadsWhereWorthwhile(host, slots, false) : thisThread(host);
  if (slots === 1) return thisThread(host);
  return workers === undefined ? threadsWhereWorthwhile(host, slots, true) : new Threads(workers);
}
