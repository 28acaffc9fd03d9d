import { InputError } from "../../model/errors.ts";
import { Thread } from "../../node/thread.ts";
import type { Progress } from "../../study/executor.ts";
import type { Fault } from "../messages.ts";
import type { Work } from "./work.ts";

/** Bad input, with each fault in parts where it is in a table. */
export class FaultError extends InputError {
  constructor(readonly details: Fault[]) {
    super(details.map(({ text }) => text));
  }
}

/** A thread that does the app's work in turn, and reads only inside its folder. The server itself stays free to answer. */
export class Worker {
  private thread: Thread | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly root: string) {}

  run<Name extends keyof Work>(
    name: Name,
    request: Parameters<Work[Name]>[0],
    onProgress?: (progress: Progress) => void,
  ): Promise<Awaited<ReturnType<Work[Name]>>> {
    const answer = this.turn.then(async () => {
      if (!this.thread?.isAlive) this.thread = new Thread("src/app/server/work", { root: this.root });
      const { value, faults } = await this.thread.ask<{ value: never; faults?: Fault[] }, Progress>(
        { name, request },
        onProgress,
      );
      if (faults) throw new FaultError(faults);
      return value;
    });
    this.turn = answer.catch(() => {});
    return answer;
  }

  async stop(): Promise<void> {
    await this.thread?.stop();
  }
}
