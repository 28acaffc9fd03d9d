import type { Legs } from "../transport/legs.ts";
import { shortestPaths } from "../transport/paths.ts";

/**
 * A set of stops, which trips must enter as often as any of them is visited: a subtour elimination constraint. A leg that
 * enters it pays the constraint's dual price, and the visit prices of `payers`, which are sets within it, hold these
 * shares of that price.
 */
export interface CutSet {
  stops: Int32Array;
  payers: Int32Array;
  shares: Float64Array;
  dual: number;
}

/** What the legs into or out of one place pay for the cuts that they enter, so that no table of all the legs is needed. */
export class CutDuals {
  /** For each place, the cuts around it, smallest first, and the sum of their duals. */
  readonly around: CutSet[][];
  readonly total: Float64Array;
  /** After `focusOn`, the duals of the cuts that each place shares with the place in focus. */
  readonly shared: Float64Array;

  constructor(stops: number, cuts: readonly CutSet[]) {
    this.around = Array.from({ length: stops + 1 }, (): CutSet[] => []);
    this.total = new Float64Array(stops + 1);
    this.shared = new Float64Array(stops + 1);
    for (const cut of cuts.filter(({ dual }) => dual > 0).sort((a, b) => a.stops.length - b.stops.length)) {
      for (const stop of cut.stops) {
        this.around[stop].push(cut);
        this.total[stop] += cut.dual;
      }
    }
  }

  /** A leg between this place and another then pays the `total` of its end, less `shared` of the other. */
  focusOn(place: number): void {
    const { shared } = this;
    shared.fill(0);
    for (const { stops, dual } of this.around[place]) for (let k = 0; k < stops.length; k++) shared[stops[k]] += dual;
  }

  /** Lowers what a leg pays by up to this amount, the smallest cuts first. */
  lower(from: number, to: number, amount: number): void {
    for (const cut of this.around[to]) {
      if (amount <= 0) break;
      if (this.around[from].includes(cut)) continue;
      const less = Math.min(amount, cut.dual);
      cut.dual -= less;
      amount -= less;
      for (const stop of cut.stops) this.total[stop] -= less;
    }
  }
}

/**
 * Makes any dual prices of cuts feasible, by lowering them until no round trip has a negative reduced cost. Returns the
 * visit price of each of so many sets, and the least reduced cost of a trip through each stop.
 * `guess` is a potential for each place, such
 * that a leg's cost less its duals is nearly always at least the rise in potential; a poor one only weakens the result.
 */
export function makeFeasible(
  legs: Legs,
  given: readonly CutSet[],
  guess: Float64Array,
  sets: number,
): { visit: Float64Array; load: Float64Array } {
  const { stops } = legs;
  // Huge figures, from a search that ran away, would drown the costs in rounding error.
  const clamped = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value || 0));
  const roundTrip = (stop: number): number => legs.cost(stops, stop) + legs.cost(stop, stops);
  const cuts = given.map((cut) => ({ ...cut, dual: clamped(cut.dual, 0, roundTrip(cut.stops[0])) }));
  const potential = guess.map((value, k) =>
    k < stops ? clamped(value, -legs.cost(k, stops), legs.cost(stops, k)) : 0,
  );
  const table = new CutDuals(stops, cuts);
  const { total, shared } = table;
  shortestPaths(potential, legs.cost);
  const slack = (from: number, to: number, inside: number): number =>
    legs.cost(from, to) - (total[to] - inside) - (potential[to] - potential[from]);
  for (let to = 0; to < stops; to++) {
    table.focusOn(to);
    for (let from = 0; from <= stops; from++) {
      const left = from === to ? 0 : slack(from, to, shared[from]);
      if (left >= 0) continue;
      table.lower(from, to, -left);
      table.focusOn(to);
    }
  }
  // The potentials cancel on a round trip, and they make every leg's slack 0 or more, as Dijkstra's method needs.
  const fromDepot = (): Float64Array => new Float64Array(stops + 1).fill(Infinity, 0, stops);
  const [out, back] = [fromDepot(), fromDepot()];
  const focus = (place: number): void => table.focusOn(place);
  shortestPaths(out, (from, to) => slack(from, to, shared[to]), focus);
  shortestPaths(back, (to, from) => slack(from, to, shared[from]), focus);
  const visit = new Float64Array(sets);
  for (const cut of cuts) for (let k = 0; k < cut.payers.length; k++) visit[cut.payers[k]] += cut.dual * cut.shares[k];
  return { visit, load: out.slice(0, stops).map((_, stop) => Math.max(0, out[stop] + back[stop])) };
}
