// One thread's side of a team. It waits for the others without returning to its event loop, in the midst of a search.

import { availableParallelism } from "node:os";
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Team } from "../../model/team.ts";

export interface Membership {
  rank: number;
  /** To each other member, by rank. */
  ports: (MessagePort | undefined)[];
  /** Shared. The first counts all that has happened, and each of the others is 1 once its member has left. */
  signals: Int32Array;
}

/** A thread spins so long before it sleeps. One that is woken often ends up on the core of the thread that wakes it. */
const SPIN_MILLISECONDS = 100;

function wakeAll(signals: Int32Array): void {
  Atomics.add(signals, 0, 1);
  Atomics.notify(signals, 0);
}

export function markLeft(signals: Int32Array, rank: number): void {
  Atomics.store(signals, 1 + rank, 1);
  wakeAll(signals);
}

export function teamOf({ rank, ports, signals }: Membership): Team {
  const hasLeft = (member: number): boolean => Atomics.load(signals, 1 + member) === 1;
  const patience = ports.length <= availableParallelism() ? SPIN_MILLISECONDS : 0;
  function receive(port: MessagePort, member: number): unknown {
    for (;;) {
      const [seen, isGone] = [Atomics.load(signals, 0), hasLeft(member)];
      const received = receiveMessageOnPort(port);
      if (received || isGone) return received?.message;
      const until = performance.now() + patience;
      while (Atomics.load(signals, 0) === seen && performance.now() < until);
      Atomics.wait(signals, 0, seen);
    }
  }
  return {
    size: ports.length,
    rank,
    allGather<Value>(own: Value): (Value | undefined)[] {
      for (const [member, port] of ports.entries()) if (!hasLeft(member)) port?.postMessage(own);
      wakeAll(signals);
      return ports.map((port, member) => (port ? (receive(port, member) as Value | undefined) : own));
    },
  };
}
