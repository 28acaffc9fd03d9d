import { below, type Random, shuffle } from "../../../model/random.ts";
import { type Detour, type Instance, type Plan, Route } from "./plan.ts";

/** Section 2.2 of Shi and Zhang (2017). Each picks up to `count` stops to take out of every route that visits them. */
export type Removal = (instance: Instance, plan: Plan, count: number, random: Random) => number[];

export function without(instance: Instance, plan: Plan, stops: readonly number[]): Plan {
  const gone = new Uint8Array(instance.network.size);
  for (const stop of stops) gone[stop] = 1;
  const left: Plan = [];
  for (const route of plan) {
    const kept = route.visits.filter((visit) => gone[visit.stop] === 0);
    if (kept.length === route.visits.length) left.push(route);
    else if (kept.length > 0) left.push(new Route(instance, kept));
  }
  return left;
}

export const randomRemoval: Removal = ({ problem }, _plan, count, random) => {
  const stops = problem.stops.map((_, stop) => stop);
  return shuffle(random, stops).slice(0, count);
};

/** From a random stop on, takes the stop most similar to all those taken: near them, and on their routes. */
export const similarityRemoval: Removal = ({ network: { distance, size } }, plan, count, random) => {
  const similarity = new Float64Array(size);
  const apart = new Uint8Array(size);
  const stops: number[] = [];
  for (let node = 1 + below(random, size - 1); stops.push(node - 1) < count; ) {
    similarity[node] = -1;
    apart.fill(1);
    for (const { nodes } of plan) if (nodes.includes(node)) for (const mate of nodes) apart[mate] = 0;
    const row = node * size;
    let furthest = Number.MIN_VALUE;
    for (let other = 1; other < size; other++) furthest = Math.max(furthest, distance[row + other]);
    let most = -1;
    for (let other = 1; other < size; other++) {
      if (similarity[other] < 0) continue;
      similarity[other] += 1 / (distance[row + other] / furthest + apart[other]);
      if (similarity[other] > most) {
        most = similarity[other];
        node = other;
      }
    }
  }
  return stops;
};

export const worstRemoval: Removal = (instance, plan, count) =>
  worstStops(instance, plan, count, instance.plainDetour, 1);

export const expectedWorstRemoval: Removal = (instance, plan, count) =>
  worstStops(instance, plan, count, instance.expectedDetour, 2);

/** In rounds, the stop of each route whose detour is longest, the longest first. Routes under `least` stops are spared. */
function worstStops(instance: Instance, plan: Plan, count: number, detour: Detour, least: number): number[] {
  const stops: number[] = [];
  for (let left = plan; ; left = without(instance, left, stops)) {
    const worst = left.filter((route) => route.visits.length >= least).map((route) => worstOf(route, detour));
    if (worst.length === 0) return stops;
    for (const { stop } of worst.sort((a, b) => b.saving - a.saving)) {
      if (!stops.includes(stop) && stops.push(stop) === count) return stops;
    }
  }
}

function worstOf({ nodes }: Route, detour: Detour): { stop: number; saving: number } {
  let worst = 1;
  let saving = -Infinity;
  for (let position = 1; position < nodes.length - 1; position++) {
    const saved = detour(nodes, position - 1, position + 1, nodes[position]);
    if (saved > saving) {
      saving = saved;
      worst = position;
    }
  }
  return { stop: nodes[worst] - 1, saving };
}
