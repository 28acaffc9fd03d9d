// The thread that starts a team's helpers. It stays idle, so that it can tell the others when one ends, for any reason.

import { SHARE_ENV, Worker, workerData } from "node:worker_threads";
import { type Membership, markLeft } from "./member.ts";

for (const membership of workerData as Membership[]) {
  const helper = new Worker(new URL("helper.js", import.meta.url), {
    workerData: membership,
    transferList: membership.ports.filter((port) => port !== undefined),
    env: SHARE_ENV,
  });
  helper.on("error", (error) => process.env.MILKRUN_DEBUG && console.error(error));
  helper.on("exit", () => markLeft(membership.signals, membership.rank));
}
