// Ways between a depot and a site that lead past other places, for tables in which the direct road is missing or too long.

import { between, type Distances, tabulated } from "../../model/distances.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { Measure } from "./table.ts";

/** Dijkstra's algorithm on a full table: for each place, the one before it on a shortest path from `root`, or -1. */
function shortestPaths(size: number, root: number, length: (from: number, to: number) => number): Int32Array {
  const best = new Float64Array(size).fill(Infinity);
  const before = new Int32Array(size).fill(-1);
  const done = new Uint8Array(size);
  best[root] = 0;
  for (let at = root; at >= 0; ) {
    done[at] = 1;
    let next = -1;
    for (let to = 0; to < size; to++) {
      if (done[to]) continue;
      const through = best[at] + length(at, to);
      if (through < best[to]) [best[to], before[to]] = [through, at];
      if (best[to] < (next < 0 ? Infinity : best[next])) next = to;
    }
    at = next;
  }
  return before;
}

function pathTo(before: Int32Array, place: number): number[] {
  const path = [place];
  while (before[path[0]] >= 0) path.unshift(before[path[0]]);
  return path;
}

type Matrix = Distances & { kind: "matrix" };

/**
 * `current` with the legs between the depots and these items replaced by the paths that are shortest, in `measure`, on
 * the roads of `direct`. The notes are by place. Undefined if no path differs from the direct road.
 */
export function withDetours(
  direct: Scenario,
  current: Scenario,
  items: Item[],
  measure: Measure,
): { scenario: Scenario; notes: Map<number, string> } | undefined {
  const table = direct[measure];
  if (table?.kind !== "matrix") return undefined;
  const originals = [direct.distances, direct.durations ?? direct.distances];
  const length = (from: number, to: number): number =>
    between(originals[0], from, to) + between(originals[1], from, to) < Infinity ? between(table, from, to) : Infinity;
  const copy = (given: Distances): Matrix => ({
    kind: "matrix",
    size: given.size,
    values: (tabulated(given) as Matrix).values.slice(),
  });
  const changed = [current.distances, current.durations].flatMap((given) => (given ? copy(given) : []));
  const passed = new Map<number, Set<number>>();
  for (const { place: home } of direct.depots) {
    const [out, back] = [
      shortestPaths(table.size, home, length),
      shortestPaths(table.size, home, (from, to) => length(to, from)),
    ];
    for (const { place } of items) {
      for (const path of [pathTo(out, place), pathTo(back, place).reverse()].filter((found) => found.length > 1)) {
        changed.forEach(({ values, size }, k) => {
          values[path[0] * size + path[path.length - 1]] = path
            .slice(1)
            .reduce((total, to, leg) => total + between(originals[k], path[leg], to), 0);
        });
        if (path.length > 2) passed.set(place, new Set([...(passed.get(place) ?? []), ...path.slice(1, -1)]));
      }
    }
  }
  if (passed.size === 0) return undefined;
  const ids = [...direct.depots, ...direct.sites, ...(direct.crossDocking?.suppliers ?? [])].map(({ id }) => id);
  const noteOn = (place: number, others: Set<number>): string =>
    `Site ${ids[place]} is out of reach by the direct road, so vehicles drive by way of ${[...others].map((other) => ids[other]).join(", ")}.`;
  return {
    scenario: { ...current, distances: changed[0], durations: changed[1] },
    notes: new Map([...passed].map(([place, others]) => [place, noteOn(place, others)])),
  };
}
