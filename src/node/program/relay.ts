// The thread of a `Channel`: it starts the process, and passes lines both ways.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { workerData } from "node:worker_threads";
import { killGroup, type Received, type RelayData } from "./channel.ts";

const { command, port, posted }: RelayData = workerData;

function post(received: Received): void {
  port.postMessage(received);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

// In a process group of its own, so that whatever it starts can be ended with it.
const child = spawn(command[0], command.slice(1), {
  stdio: ["pipe", "pipe", "inherit"],
  detached: process.platform !== "win32",
});
if (child.pid) post({ pid: child.pid });
child.on("error", (error: NodeJS.ErrnoException) => post({ ended: `${command[0]} cannot be started (${error.code})` }));
child.on("exit", () => killGroup(child.pid));
child.on("close", (code, signal) =>
  post({ ended: signal ? `it crashed (${signal})` : `it ended with exit code ${code}` }),
);
child.stdin.on("error", () => {});
createInterface({ input: child.stdout }).on("line", (line) => post({ line }));
port.on("message", (line: string) => child.stdin.write(`${line}\n`));
