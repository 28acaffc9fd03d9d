import { MessageChannel, type MessagePort, SHARE_ENV, Worker } from "node:worker_threads";
import { InputError } from "../../model/errors.ts";
import { ALONE, type Team } from "../../model/team.ts";
import { builtModule } from "../package.ts";
import { teamOf } from "./member.ts";

/** Each pair of members has a channel of its own. */
const MOST_THREADS = 64;
/** A thread takes a good part of this to start. */
const LEAST_SECONDS = 0.5;

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** The size of the team for a search, with a note if it is less than was asked for. */
export function teamFor({ threads = 1, timeLimit = Infinity }: { threads?: number; timeLimit?: number }): {
  size: number;
  notes: string[];
} {
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS))
    throw new InputError(`threads is ${JSON.stringify(threads)}. Give a whole number from 1 to ${MOST_THREADS}.`);
  if (threads === 1 || timeLimit >= LEAST_SECONDS) return { size: threads, notes: [] };
  return { size: 1, notes: [`One thread was used: others need a time limit of ${LEAST_SECONDS} s, to start in.`] };
}

/**
 * Runs `lead` as the first of so many threads, and ends the others when it is done. They call the function `help` of a
 * module, such as "src/api/route", with their team. A helper that fails only leaves.
 */
export async function inTeam<Result>(
  size: number,
  module: string,
  lead: (team: Team) => Promise<Result>,
): Promise<Result> {
  if (size === 1) return lead(ALONE);
  const signals = new Int32Array(new SharedArrayBuffer(4 * (1 + size)));
  const [own, ...others] = Array.from({ length: size }, (_, rank) => ({
    rank,
    signals,
    module,
    ports: new Array<MessagePort | undefined>(size).fill(undefined),
  }));
  for (const one of [own, ...others]) {
    for (const other of others.slice(one.rank)) {
      ({ port1: one.ports[other.rank], port2: other.ports[one.rank] } = new MessageChannel());
    }
  }
  const supervisor = new Worker(new URL(builtModule("src/node/team/supervisor")), {
    workerData: others,
    transferList: others.flatMap(({ ports }) => ports.filter((port) => port !== undefined)),
    env: SHARE_ENV,
    execArgv: [],
  });
  try {
    return await lead(teamOf(own));
  } finally {
    for (const port of own.ports) port?.close();
    await supervisor.terminate();
  }
}
