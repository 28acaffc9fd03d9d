// A child process whose lines can be waited for without returning to the event loop, since a policy has to decide at
// once. A thread of its own does the reading, and wakes this one through shared memory.

import { MessageChannel, type MessagePort, receiveMessageOnPort, SHARE_ENV, Worker } from "node:worker_threads";
import { builtModule } from "../package.ts";

export type Received = { pid: number } | { line: string } | { ended: string };

export interface RelayData {
  command: string[];
  port: MessagePort;
  /** Counts the messages that have been posted. */
  posted: Int32Array;
}

export class Channel {
  private readonly relay: Worker;
  private readonly port: MessagePort;
  private readonly posted = new Int32Array(new SharedArrayBuffer(4));
  private pid: number | undefined;

  constructor(command: string[]) {
    const { port1, port2 } = new MessageChannel();
    const workerData: RelayData = { command, port: port2, posted: this.posted };
    const script = new URL(builtModule("src/node/program/relay"));
    this.port = port1;
    this.relay = new Worker(script, { workerData, transferList: [port2], env: SHARE_ENV, execArgv: [] });
    this.relay.unref();
  }

  send(line: string): void {
    this.port.postMessage(line);
  }

  /** The next line, or how the process ended; undefined if neither comes in time. */
  receive(seconds: number): Exclude<Received, { pid: number }> | undefined {
    for (;;) {
      const seen = Atomics.load(this.posted, 0);
      const received: Received | undefined = receiveMessageOnPort(this.port)?.message;
      if (received && "pid" in received) this.pid = received.pid;
      else if (received) return received;
      else if (Atomics.wait(this.posted, 0, seen, 1000 * seconds) === "timed-out") return undefined;
    }
  }

  signal(name: NodeJS.Signals): void {
    kill(this.pid, name);
  }

  /** Ends the process, with any that it has started. */
  close(): void {
    killGroup(this.pid);
    this.port.close();
  }
}

function kill(pid: number | undefined, name: NodeJS.Signals): void {
  try {
    if (pid) process.kill(pid, name);
  } catch {
    // It has ended already, or this system has no such signal.
  }
}

export function killGroup(pid: number | undefined): void {
  kill(pid && process.platform !== "win32" ? -pid : pid, "SIGKILL");
}
