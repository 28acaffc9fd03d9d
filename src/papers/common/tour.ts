import { exceeds } from "../../model/amounts.ts";
import { DEPOT, type Network } from "./network.ts";

/** One trip, with running totals by position that price and check any cut of it in constant time. Never changed. */
export class Tour {
  /** With the depot at both ends. */
  readonly nodes: number[];
  /** The number of stops, which stand at positions 1 to `count`. */
  readonly count: number;
  readonly length: number;
  readonly duration: number;
  /** From the start up to and including a position. */
  readonly driven: number[] = [0];
  readonly worked: number[] = [0];
  readonly delivered: number[] = [0];
  readonly collected: number[] = [0];
  /** The most on board if the stops up to a position, or from it on, were a trip of their own. */
  readonly headPeak: number[] = [0];
  readonly tailPeak: number[];

  constructor({ size, distance, time, delivery, pickup }: Network, stops: readonly number[]) {
    const nodes = [DEPOT, ...stops, DEPOT];
    const last = nodes.length - 1;
    for (let at = 1; at <= last; at++) {
      const node = nodes[at];
      const arc = nodes[at - 1] * size + node;
      this.driven.push(this.driven[at - 1] + distance[arc]);
      this.worked.push(this.worked[at - 1] + time[arc]);
      this.delivered.push(this.delivered[at - 1] + delivery[node]);
      this.collected.push(this.collected[at - 1] + pickup[node]);
      this.headPeak.push(Math.max(this.headPeak[at - 1] + delivery[node], this.collected[at]));
    }
    this.tailPeak = nodes.map(() => 0);
    for (let at = last - 1; at >= 1; at--) {
      const outbound = this.delivered[last] - this.delivered[at - 1];
      this.tailPeak[at] = Math.max(outbound, pickup[nodes[at]] + this.tailPeak[at + 1]);
    }
    this.nodes = nodes;
    this.count = stops.length;
    this.length = this.driven[last];
    this.duration = this.worked[last];
  }

  /** The stops from one position up to and including another. */
  stops(first = 1, last = this.count): number[] {
    return this.nodes.slice(first, last + 1);
  }

  /** The deliveries of the stops from a position on. */
  owed(first: number): number {
    return this.delivered[this.count] - this.delivered[first - 1];
  }
}

/** Cuts a sequence of stops into trips, starting a new one at each stop that would break the capacity or `shift`. */
export function cutIntoTrips(network: Network, order: readonly number[], shift: number): number[][] {
  const { size, time, delivery, pickup, capacity } = network;
  const trips: number[][] = [];
  let [at, peak, collected, worked] = [DEPOT, 0, 0, 0];
  for (const node of order) {
    const load = Math.max(peak + delivery[node], collected + pickup[node]);
    if (
      at === DEPOT ||
      exceeds(load, capacity) ||
      exceeds(worked + time[at * size + node] + time[node * size], shift)
    ) {
      trips.push([]);
      [at, peak, collected, worked] = [DEPOT, 0, 0, 0];
    }
    trips[trips.length - 1].push(node);
    collected += pickup[node];
    peak = Math.max(peak + delivery[node], collected);
    worked += time[at * size + node];
    at = node;
  }
  return trips;
}
