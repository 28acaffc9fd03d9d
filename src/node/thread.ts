// A thread that answers one request at a time. A pool library would keep it alive while it works, and so could not
// notice a plug-in that waits for a promise which nothing will settle.

import { Console } from "node:console";
import { parentPort, SHARE_ENV, Worker } from "node:worker_threads";
import { InputError, messageOf, RunError } from "../model/errors.ts";
import { TableError, type TableFault } from "../scenario/table/faults.ts";
import { builtModule } from "./package.ts";

type Message =
  { event: unknown } | { value: unknown } | { error: unknown; name: string; faults?: string[]; details?: TableFault[] };

/** An error loses its class between threads. */
function revived({ error, name, faults, details }: Extract<Message, { error: unknown }>): unknown {
  if (faults) return details ? new TableError(details, faults) : new InputError(faults);
  return name === "RunError" ? new RunError(messageOf(error)) : error;
}

export class Thread {
  isAlive = true;
  private readonly worker: Worker;
  private waiting:
    | { resolve(value: never): void; reject(error: unknown): void; onEvent?(event: never): void }
    | undefined;

  /** `module` calls `answerWith`. An idle thread keeps no process alive. */
  constructor(module: string, workerData?: unknown) {
    // The flags of the calling process, such as --input-type, may not suit a thread.
    this.worker = new Worker(new URL(builtModule(module)), { workerData, env: SHARE_ENV, execArgv: [] });
    this.worker.on("message", (message: Message) => this.receive(message));
    this.worker.on("error", (error) => this.stop(new RunError(messageOf(error), { cause: error })));
    this.worker.on("exit", (code) => this.stop(new RunError(`its thread ended early, with exit code ${code}.`)));
    this.worker.unref();
  }

  ask<Answer, Event = never>(request: unknown, onEvent?: (event: Event) => void): Promise<Answer> {
    this.worker.postMessage(request);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject, onEvent };
    });
  }

  /** Ends the thread. Once it can write no more, the request in hand fails for this reason. */
  async stop(reason?: unknown): Promise<void> {
    const { waiting } = this;
    this.waiting = undefined;
    this.isAlive = false;
    await this.worker.terminate();
    waiting?.reject(reason ?? new RunError("its thread was stopped."));
  }

  private receive(message: Message): void {
    const { waiting } = this;
    if ("event" in message) {
      try {
        waiting?.onEvent?.(message.event as never);
      } catch (error) {
        this.stop(error);
      }
      return;
    }
    if (!waiting) return;
    this.waiting = undefined;
    this.worker.unref();
    if ("value" in message) waiting.resolve(message.value as never);
    else waiting.reject(revived(message));
  }
}

/** The thread's own side. `tell` sends an event while the answer is worked out. */
export function answerWith<Request>(
  answer: (request: Request, tell: (event: unknown) => void) => Promise<unknown>,
): void {
  const port = parentPort as NonNullable<typeof parentPort>;
  // What a plug-in prints must not mix with the results on standard output.
  globalThis.console = new Console(process.stderr);
  const reply = async (request: Request): Promise<Message> => {
    try {
      return { value: await answer(request, (event) => port.postMessage({ event })) };
    } catch (error) {
      const plain = Object.assign(new Error(messageOf(error)), { stack: (error as Error)?.stack });
      return {
        error: plain,
        name: (error as Error)?.name,
        faults: error instanceof InputError ? error.faults : undefined,
        details: error instanceof TableError ? error.details : undefined,
      };
    }
  };
  port.on("message", async (request: Request) => {
    port.unref();
    const message = await reply(request);
    port.ref();
    if (process.stderr.writableLength > 0) await new Promise((printed) => process.stderr.write("", printed));
    port.postMessage(message);
  });
}
