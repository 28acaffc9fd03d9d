// One thread's side of a team. It waits for the others without returning to its event loop, in the midst of a search.

import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Team } from "../../model/team.ts";

export interface Membership {
  rank: number;
  /** To each other member, by rank. */
  ports: (MessagePort | undefined)[];
  /** Shared. The first counts all that has happened, and each of the others is 1 once its member has left. */
  signals: Int32Array;
}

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
  function receive(port: MessagePort, member: number): unknown {
    for (;;) {
      const [seen, isGone] = [Atomics.load(signals, 0), hasLeft(member)];
      const received = receiveMessageOnPort(port);
      if (received || isGone) return received?.message;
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
