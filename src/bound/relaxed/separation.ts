import type { Relaxation } from "../lagrangian.ts";
import type { Legs } from "../transport/legs.ts";

export type PricedSets = Pick<Relaxation, "sets" | "setAround">;

/** A leg that a relaxed plan drives so many times a day. */
export interface Flow {
  from: number;
  to: number;
  flow: number;
}

/** A cluster is kept when it has grown by this factor, or lies this much further from the rest than its parts did. */
const [GROWTH, ISOLATION] = [1.5, 1.25];

/** Disjoint sets of stops, each named by one of its stops. */
class Clusters {
  readonly of: Int32Array;
  readonly members: number[][];

  constructor(stops: number) {
    this.of = Int32Array.from({ length: stops }, (_, stop) => stop);
    this.members = Array.from(this.of, (stop) => [stop]);
  }

  /** The clusters of two stops, the larger first. */
  pair(a: number, b: number): [number, number] {
    const { of, members } = this;
    return members[of[a]].length >= members[of[b]].length ? [of[a], of[b]] : [of[b], of[a]];
  }

  absorb(large: number, small: number): void {
    for (const stop of this.members[small]) {
      this.of[stop] = large;
      this.members[large].push(stop);
    }
    this.members[small] = [];
  }
}

/** Each stop alone, all together, and the single-linkage clusters between, thinned so that a stop lies in few. */
export function clusterCuts(legs: Legs): number[][] {
  const clusters = new Clusters(legs.stops);
  const cuts = clusters.members.map((members) => [...members]);
  const keptAt = new Float64Array(legs.stops).fill(1);
  const formedAt = new Float64Array(legs.stops);
  for (const { a, b, gap } of spanningTree(legs).sort((x, y) => x.gap - y.gap)) {
    const [large, small] = clusters.pair(a, b);
    for (const part of [large, small]) {
      const size = clusters.members[part].length;
      if (size === 1 || gap === formedAt[part]) continue;
      if (size < GROWTH * keptAt[part] && gap < ISOLATION * formedAt[part]) continue;
      cuts.push([...clusters.members[part]]);
      keptAt[part] = size;
    }
    clusters.absorb(large, small);
    formedAt[large] = gap;
  }
  return legs.stops > 1 ? [...cuts, [...clusters.of.keys()]] : cuts;
}

/** Prim's method, on the cost there and back. */
function spanningTree({ stops, cost }: Legs): { a: number; b: number; gap: number }[] {
  const gaps = new Float64Array(stops).fill(Infinity);
  const links = new Int32Array(stops);
  const joined = new Uint8Array(stops);
  const tree = [];
  for (let last = 0; tree.length < stops - 1; ) {
    joined[last] = 1;
    let nearest = -1;
    for (let other = 0; other < stops; other++) {
      if (joined[other]) continue;
      const gap = cost(last, other) + cost(other, last);
      if (gap < gaps[other]) {
        gaps[other] = gap;
        links[other] = last;
      }
      if (nearest < 0 || gaps[other] < gaps[nearest]) nearest = other;
    }
    tree.push({ a: nearest, b: links[nearest], gap: gaps[nearest] });
    last = nearest;
  }
  return tree;
}

/**
 * Sets that the flows enter less often than one of their stops is visited, so that a price on them would raise the bound.
 * They are sought among the clusters that form as stops are joined along the heaviest flows first.
 */
export function violatedCuts(
  flows: readonly Flow[],
  visits: Float64Array,
  stops: number,
  priced: PricedSets,
): number[][] {
  const clusters = new Clusters(stops);
  const touching = Array.from({ length: stops }, (): Flow[] => []);
  const entering = new Float64Array(stops + 1);
  const needed = visits.slice();
  const keptAt = new Float64Array(stops).fill(1);
  const inner = flows.filter(({ from, to }) => from < stops && to < stops);
  for (const { to, flow } of flows) entering[to] += flow;
  for (const leg of inner) for (const stop of [leg.from, leg.to]) touching[stop].push(leg);
  const cuts: number[][] = [];
  for (const { from, to } of inner.sort((x, y) => y.flow - x.flow)) {
    const [large, small] = clusters.pair(from, to);
    if (large === small) continue;
    entering[large] += entering[small];
    for (const stop of clusters.members[small]) {
      for (const leg of touching[stop])
        if (clusters.of[leg.from + leg.to - stop] === large) entering[large] -= leg.flow;
    }
    const joining = clusters.members[small];
    clusters.absorb(large, small);
    const inside = (stop: number): boolean => clusters.of[stop] === large;
    for (const stop of joining) needed[large] = Math.max(needed[large], visits[priced.setAround(stop, inside)]);
    const size = clusters.members[large].length;
    const shortfall = 1 - entering[large] / needed[large];
    if (shortfall > 0.1 && size >= (shortfall > 0.9 ? 1.02 : 1.2) * keptAt[large]) {
      cuts.push([...clusters.members[large]]);
      keptAt[large] = size;
    }
  }
  return cuts;
}
