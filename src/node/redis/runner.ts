import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf, RunError } from "../../model/errors.ts";
import type { Job, Outcome, Runner, Task } from "../../study/executor.ts";
import { failure } from "../../study/executor.ts";
import { VERSION } from "../package.ts";
import { connect, decode, type Envelope, encode, QUEUE, serverOf, within } from "./connection.ts";

const POLL_MILLISECONDS = 20;
const ANSWER_MILLISECONDS = 30_000;
/** Workers pass over the jobs of a study that has not been heard from for this long. */
const ALIVE_SECONDS = 20;
/** Jobs carry their scenario, so this, and not only their number, limits how many wait in Redis. */
const MOST_QUEUED_BYTES = 256 * 2 ** 20;
/** A worker whose job has had no lock for this long, with nobody to take it over, has stopped answering. */
const FROZEN_MILLISECONDS = 20_000;
/** A study that has had no result for this long says what it waits for. */
const QUIET_MILLISECONDS = 30_000;
const STATES = ["waiting", "active", "completed", "failed"] as const;
const EVICTED =
  "it has lost a job of this study. It was flushed, or it evicts keys: give it more memory, or set maxmemory-policy to noeviction";
/** What a study that died leaves behind goes after an hour. */
const LEFT_OVER = { age: 3600 };

interface Waiter {
  label: string;
  isQueued: boolean;
  /** How often in a row it was nowhere to be found, and since when it has been active without a lock. */
  missed: number;
  unlockedSince?: number;
  /** Undefined for a job that was passed over. */
  resolve(outcome: Outcome<unknown> | undefined): void;
}

/** Runs jobs on the workers that wait at a Redis server. */
export class RedisRunner implements Runner {
  readonly slots = 1024;
  private readonly study = `${QUEUE}-study-${randomUUID()}`;
  private readonly queue: Queue<Envelope, string | null>;
  private readonly waiting = new Map<string, Waiter>();
  /** Rejects when the connection is lost. */
  private readonly watch: Promise<void>;
  private admitted: Promise<unknown> = Promise.resolve();
  private queuedBytes = 0;
  private sent = 0;
  private lastNews = performance.now();
  /** Since when jobs have waited beside workers that run none. */
  private idleSince: number | undefined;
  private closed = false;

  static async open(url: string, onNotice?: (text: string) => void): Promise<RedisRunner> {
    return new RedisRunner(await connect(url, false), serverOf(url), onNotice);
  }

  private constructor(
    private readonly client: Redis,
    private readonly server: string,
    private readonly onNotice: ((text: string) => void) | undefined,
  ) {
    // Results are fetched by polling, which cannot miss one and notices a dead server, so events are not kept.
    this.queue = new Queue(QUEUE, { connection: client, streams: { events: { maxLen: 10 } } });
    this.queue.on("error", () => {});
    this.watch = this.poll();
    this.watch.catch(() => {});
  }

  async run<Input, Output>(task: Task<Input, Output>, job: Job<Input>): Promise<Outcome<Output>> {
    try {
      let outcome: Outcome<unknown> | undefined;
      while (!outcome && !this.closed) outcome = await this.send(task.name, job);
      return (outcome ?? failure(job, "the study has ended")) as Outcome<Output>;
    } catch (error) {
      throw new RunError(
        `Redis at ${this.server} failed: ${messageOf(error).replace(/\.$/, "")}. Once it is back, a run with --out goes on with --resume.`,
      );
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await within(1000, this.client.del(this.study)).catch(() => {});
    await within(1000, this.queue.close()).catch(() => {});
    this.client.disconnect();
  }

  private async send(task: string, job: Job<unknown>): Promise<Outcome<unknown> | undefined> {
    const jobId = `${this.study}-${this.sent++}`;
    const outcome = new Promise<Outcome<unknown> | undefined>((resolve) =>
      this.waiting.set(jobId, { label: job.label, isQueued: false, missed: 0, resolve }),
    );
    const bytes = this.admitted.then(() => this.enqueue(task, jobId, job));
    this.admitted = bytes;
    try {
      return await Promise.race([bytes.then(() => outcome), this.watch as Promise<undefined>]);
    } finally {
      bytes.then(
        (size) => {
          this.queuedBytes -= size;
        },
        () => {},
      );
    }
  }

  private async enqueue(task: string, jobId: string, job: Job<unknown>): Promise<number> {
    while (this.queuedBytes > MOST_QUEUED_BYTES && !this.closed) await sleep(POLL_MILLISECONDS);
    const envelope = { version: VERSION, study: this.study, payload: encode(job) };
    this.queuedBytes += envelope.payload.length;
    await this.queue.add(task, envelope, { jobId, removeOnComplete: LEFT_OVER, removeOnFail: LEFT_OVER });
    const waiter = this.waiting.get(jobId);
    if (waiter) waiter.isQueued = true;
    return envelope.payload.length;
  }

  private async poll(): Promise<void> {
    let hadWorkers = true;
    for (let round = 0; !this.closed; round++) {
      await within(ANSWER_MILLISECONDS, this.collect());
      if (round % 100 === 99) {
        // Some hosted servers do not list their clients.
        const workers = await within(
          ANSWER_MILLISECONDS,
          this.queue.getWorkersCount().catch(() => undefined),
        );
        const hasWorkers = workers !== 0;
        if (hadWorkers && !hasWorkers)
          this.onNotice?.(`No worker is at ${this.server}. Waiting for one: milkrun worker --redis URL`);
        hadWorkers = hasWorkers;
        await within(ANSWER_MILLISECONDS, this.checkJobs(workers));
      }
      await sleep(POLL_MILLISECONDS);
    }
  }

  /** Throws if a job can never come back: Redis has lost it, or the workers are frozen. */
  private async checkJobs(workers: number | undefined): Promise<void> {
    const hasWorkers = workers !== 0;
    const queued = [...this.waiting].filter(([, { isQueued }]) => isQueued);
    if (queued.length === 0) return;
    const listed = new Set(await this.queue.getRanges([...STATES], 0, -1));
    const active = new Set(await this.queue.getRanges(["active"], 0, -1));
    const now = performance.now();
    this.idleSince = workers && active.size === 0 ? (this.idleSince ?? now) : undefined;
    if (now - (this.idleSince ?? now) > FROZEN_MILLISECONDS)
      throw new Error("every worker is stuck: they are connected, but none takes a job. Restart them");
    await Promise.all(
      queued.map(async ([id, waiter]) => {
        const key = this.queue.toKey(id);
        waiter.missed = listed.has(id) && (await this.client.exists(key)) ? 0 : waiter.missed + 1;
        if (waiter.missed > 1) throw new Error(EVICTED);
        const isUnlocked = hasWorkers && active.has(id) && !(await this.client.exists(`${key}:lock`));
        waiter.unlockedSince = isUnlocked ? (waiter.unlockedSince ?? now) : undefined;
        if (now - (waiter.unlockedSince ?? now) > FROZEN_MILLISECONDS)
          throw new Error(`the worker that has "${waiter.label}" is stuck, and no other takes over. Restart it`);
      }),
    );
    if (!hasWorkers || now - this.lastNews < QUIET_MILLISECONDS) return;
    this.lastNews = now + 9 * QUIET_MILLISECONDS;
    const [, { label }] = queued.find(([id]) => active.has(id)) ?? queued[0];
    this.onNotice?.(`Still waiting for "${label}". A worker stops a job that is stuck after its --job-timeout.`);
  }

  private async collect(): Promise<void> {
    await this.client.set(this.study, 1, "EX", ALIVE_SECONDS);
    for (const id of await this.queue.getRanges(["completed", "failed"], 0, -1)) {
      const waiter = this.waiting.get(id);
      if (!waiter) continue;
      const job = await this.queue.getJob(id);
      if (!job?.data?.study) throw new Error(EVICTED);
      await job.remove();
      this.lastNews = performance.now();
      this.idleSince = undefined;
      this.waiting.delete(id);
      if (job.returnvalue) waiter.resolve(decode(job.returnvalue));
      else waiter.resolve(job.failedReason ? failure(waiter, job.failedReason) : undefined);
    }
  }
}
