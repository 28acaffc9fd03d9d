import { exceeds } from "../../../model/amounts.ts";
import { DEPOT, type Network } from "../../common/network.ts";
import type { Tour } from "../../common/tour.ts";
import type { Neighbourhood, TabuSearch } from "./search.ts";

/*
 * A move between two trips makes each anew as a splice: a head up to position `end`, then one stop `via` (or none,
 * given as DEPOT), then a tail from position `start`.
 */

function link(matrix: Float64Array, size: number, from: number, via: number, to: number): number {
  return via === DEPOT ? matrix[from * size + to] : matrix[from * size + via] + matrix[via * size + to];
}

function spliceLength(
  { distance, size }: Network,
  head: Tour,
  end: number,
  via: number,
  tail: Tour,
  start: number,
): number {
  return (
    head.driven[end] + link(distance, size, head.nodes[end], via, tail.nodes[start]) + tail.length - tail.driven[start]
  );
}

function spliceTime({ time, size }: Network, head: Tour, end: number, via: number, tail: Tour, start: number): number {
  if (end === 0 && via === DEPOT && start > tail.count) return 0;
  return (
    head.worked[end] + link(time, size, head.nodes[end], via, tail.nodes[start]) + tail.duration - tail.worked[start]
  );
}

function spliceFits(network: Network, head: Tour, end: number, via: number, tail: Tour, start: number): boolean {
  const collected = head.collected[end] + network.pickup[via];
  const peak = Math.max(head.headPeak[end] + network.delivery[via], collected);
  return !exceeds(Math.max(peak + tail.owed(start), collected + tail.tailPeak[start]), network.capacity);
}

function spliceIsTabu(search: TabuSearch, from: number, via: number, to: number): boolean {
  return via === DEPOT ? search.isTabu(from, to) : search.isTabu(from, via) || search.isTabu(via, to);
}

function splice(head: Tour, end: number, via: number, tail: Tour, start: number): number[] {
  return [...head.stops(1, end), ...(via === DEPOT ? [] : [via]), ...tail.stops(start)];
}

/** The stop at position `i` of the first trip replaces whatever lies between `end` and `start` in the second. */
function tryTransfer(search: TabuSearch, first: number, second: number, i: number, end: number, start: number): void {
  const { network, tours } = search;
  const a = tours[first];
  const b = tours[second];
  const sent = a.nodes[i];
  const received = start - end === 1 ? DEPOT : b.nodes[end + 1];
  const length = spliceLength(network, a, i - 1, received, a, i + 1) + spliceLength(network, b, end, sent, b, start);
  const added = length - a.length - b.length;
  if (added >= search.cutoff) return;
  if (!spliceFits(network, b, end, sent, b, start) || !spliceFits(network, a, i - 1, received, a, i + 1)) return;
  const tabu =
    spliceIsTabu(search, a.nodes[i - 1], received, a.nodes[i + 1]) ||
    spliceIsTabu(search, b.nodes[end], sent, b.nodes[start]);
  const firstTime = spliceTime(network, a, i - 1, received, a, i + 1);
  if (!search.prefers(first, second, added, firstTime, spliceTime(network, b, end, sent, b, start), tabu)) return;
  search.move = { first, second, stops: [splice(a, i - 1, received, a, i + 1), splice(b, end, sent, b, start)] };
}

/** 1-0: a stop moves to another trip. */
const relocate: Neighbourhood = (search, first, second) => {
  if (first === second) return;
  for (let i = 1; i <= search.tours[first].count; i++) {
    for (let j = 0; j <= search.tours[second].count; j++) tryTransfer(search, first, second, i, j, j + 1);
  }
};

/** 1-1: two stops of different trips change places. */
const swap: Neighbourhood = (search, first, second) => {
  if (first >= second || search.tours[first].count + search.tours[second].count === 2) return;
  for (let i = 1; i <= search.tours[first].count; i++) {
    for (let j = 1; j <= search.tours[second].count; j++) tryTransfer(search, first, second, i, j - 1, j + 1);
  }
};

/** 2-opt*: two trips exchange their tails. */
const exchangeTails: Neighbourhood = (search, first, second) => {
  if (first >= second) return;
  const { network, tours } = search;
  const a = tours[first];
  const b = tours[second];
  for (let i = 0; i <= a.count; i++) {
    for (let j = 0; j <= b.count; j++) {
      if (i + j === 0 || i + j === a.count + b.count) continue;
      const length = spliceLength(network, a, i, DEPOT, b, j + 1) + spliceLength(network, b, j, DEPOT, a, i + 1);
      const added = length - a.length - b.length;
      if (added >= search.cutoff) continue;
      if (!spliceFits(network, a, i, DEPOT, b, j + 1) || !spliceFits(network, b, j, DEPOT, a, i + 1)) continue;
      const tabu = search.isTabu(a.nodes[i], b.nodes[j + 1]) || search.isTabu(b.nodes[j], a.nodes[i + 1]);
      const firstTime = spliceTime(network, a, i, DEPOT, b, j + 1);
      if (!search.prefers(first, second, added, firstTime, spliceTime(network, b, j, DEPOT, a, i + 1), tabu)) continue;
      search.move = { first, second, stops: [splice(a, i, DEPOT, b, j + 1), splice(b, j, DEPOT, a, i + 1)] };
    }
  }
};

/** Part of one trip is driven backwards. */
const reverse: Neighbourhood = (search, first, second) => {
  if (first !== second) return;
  const { size, distance, time, delivery, pickup, capacity } = search.network;
  const tour = search.tours[first];
  const { nodes, driven, worked } = tour;
  for (let i = 1; i < tour.count; i++) {
    // Of the part from j back to i, as j moves on.
    let length = 0;
    let duration = 0;
    let peak = Math.max(delivery[nodes[i]], pickup[nodes[i]]);
    for (let j = i + 1; j <= tour.count; j++) {
      length += distance[nodes[j] * size + nodes[j - 1]];
      duration += time[nodes[j] * size + nodes[j - 1]];
      peak = Math.max(tour.delivered[j] - tour.delivered[i - 1], pickup[nodes[j]] + peak);
      const enter = nodes[i - 1] * size + nodes[j];
      const leave = nodes[i] * size + nodes[j + 1];
      const added = distance[enter] + length + distance[leave] - (driven[j + 1] - driven[i - 1]);
      if (added >= search.cutoff || exceeds(tour.collected[i - 1] + peak + tour.owed(j + 1), capacity)) continue;
      const taken = tour.duration + time[enter] + duration + time[leave] - (worked[j + 1] - worked[i - 1]);
      const tabu = search.isTabu(nodes[i - 1], nodes[j]) || search.isTabu(nodes[i], nodes[j + 1]);
      if (!search.prefers(first, first, added, taken, taken, tabu)) continue;
      const stops = [...tour.stops(1, i - 1), ...tour.stops(i, j).reverse(), ...tour.stops(j + 1)];
      search.move = { first, second, stops: [stops, stops] };
    }
  }
};

/** One iteration, in the order of the paper's step 2.1. */
export const NEIGHBOURHOODS: readonly Neighbourhood[] = [exchangeTails, reverse, relocate, reverse, swap, reverse];
