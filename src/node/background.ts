// Runs a function of the library on a thread, so that its caller's event loop goes on and the work can be cancelled.

import { availableParallelism } from "node:os";
import type { Cancellable } from "../study/host.ts";
import { IS_BUILT, importModule } from "./package.ts";
import { Thread } from "./thread.ts";

/** A call of a function in `src/api`. Its last argument holds the options, whose callbacks stay behind. */
export interface Call {
  module: string;
  name: string;
  args: unknown[];
  callbacks: string[];
  sentAt: number;
}

export interface Answer {
  value: unknown;
  isReusable: boolean;
}

/** A thread is kept this long for the next call, which then finds its code compiled. */
const IDLE_MILLISECONDS = 10_000;
const MOST_THREADS = Math.max(2, availableParallelism());

const idle = new Map<Thread, NodeJS.Timeout>();
const queue: (() => void)[] = [];
let busy = 0;

async function takeTurn(signal: AbortSignal | undefined): Promise<void> {
  while (busy >= MOST_THREADS && !signal?.aborted) {
    await new Promise<void>((wake) => {
      queue.push(wake);
      signal?.addEventListener("abort", () => wake(), { once: true });
    });
  }
  signal?.throwIfAborted();
  busy++;
}

function takeThread(): Thread {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    if (thread.isAlive) return thread;
  }
  return new Thread("src/node/call-thread");
}

function keep(thread: Thread): void {
  const retire = (): void => {
    idle.delete(thread);
    thread.stop();
  };
  idle.set(thread, setTimeout(retire, IDLE_MILLISECONDS).unref());
}

/** The same call in this thread. */
export async function inPlace<Result>(module: string, name: string, args: unknown[]): Promise<Result> {
  const exported = await importModule(`src/api/${module}`);
  return (exported[name] as (...given: unknown[]) => Result)(...args);
}

export async function inBackground<Result>(module: string, name: string, args: unknown[]): Promise<Result> {
  const { signal, ...options } = (args.at(-1) ?? {}) as Cancellable & Record<string, unknown>;
  signal?.throwIfAborted();
  if (!IS_BUILT) return inPlace(module, name, args);
  const callbacks = Object.keys(options).filter((key) => typeof options[key] === "function");
  const data = Object.fromEntries(Object.entries(options).filter(([key]) => !callbacks.includes(key)));
  await takeTurn(signal);
  const thread = takeThread();
  const cancel = (): Promise<void> => thread.stop(signal?.reason);
  signal?.addEventListener("abort", cancel);
  let answer: Answer | undefined;
  try {
    const call: Call = { module, name, args: [...args.slice(0, -1), data], callbacks, sentAt: Date.now() };
    answer = await thread.ask<Answer, [string, unknown]>(call, ([key, given]) =>
      (options[key] as (value: unknown) => void)(given),
    );
    return answer.value as Result;
  } catch (error) {
    // Such as a proxy, or an object with a method: it can be read here, but not sent.
    if ((error as Error)?.name === "DataCloneError") return await inPlace(module, name, args);
    throw error;
  } finally {
    signal?.removeEventListener("abort", cancel);
    if (answer?.isReusable) keep(thread);
    else await thread.stop();
    busy--;
    for (const wake of queue.splice(0)) wake();
  }
}
