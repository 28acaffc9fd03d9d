/** The cost of the leg between any two of `stops` stops and the depot, which comes last. None is below 0. */
export interface Legs {
  stops: number;
  cost(from: number, to: number): number;
}

/** A set of stops. A leg that enters it pays its toll, and its stops' visit prices hold these shares of that toll. */
export interface Ring {
  stops: Int32Array;
  shares: Float64Array;
  toll: number;
}

/** The tolls of the legs into or out of one place at a time, so that no table of all the legs is needed. */
export class TollTable {
  /** For each place, the rings around it, smallest first, and the sum of their tolls. */
  readonly around: Ring[][];
  readonly total: Float64Array;
  /** After `focusOn`, the tolls of the rings that each place shares with the place in focus. */
  readonly shared: Float64Array;

  constructor(stops: number, rings: readonly Ring[]) {
    this.around = Array.from({ length: stops + 1 }, (): Ring[] => []);
    this.total = new Float64Array(stops + 1);
    this.shared = new Float64Array(stops + 1);
    for (const ring of rings.filter(({ toll }) => toll > 0).sort((a, b) => a.stops.length - b.stops.length)) {
      for (const stop of ring.stops) {
        this.around[stop].push(ring);
        this.total[stop] += ring.toll;
      }
    }
  }

  /** A leg between this place and another then pays the `total` of its end, less `shared` of the other. */
  focusOn(place: number): void {
    const { shared } = this;
    shared.fill(0);
    for (const { stops, toll } of this.around[place]) for (let k = 0; k < stops.length; k++) shared[stops[k]] += toll;
  }

  /** Lowers the tolls of a leg by up to this amount, the smallest rings first. */
  lower(from: number, to: number, amount: number): void {
    for (const ring of this.around[to]) {
      if (amount <= 0) break;
      if (this.around[from].includes(ring)) continue;
      const cut = Math.min(amount, ring.toll);
      ring.toll -= cut;
      amount -= cut;
      for (const stop of ring.stops) this.total[stop] -= cut;
    }
  }
}

/**
 * Makes any tolls valid, by lowering them until no round trip pays more in tolls than it costs. Returns each stop's
 * visit price, and the least that a trip through it costs over its tolls. `guess` is a potential for each place, such
 * that a leg's cost less its tolls is nearly always at least the rise in potential; a poor one only weakens the result.
 */
export function certify(
  legs: Legs,
  given: readonly Ring[],
  guess: Float64Array,
): { visit: Float64Array; rest: Float64Array } {
  const { stops } = legs;
  // Huge figures, from a search that ran away, would drown the costs in rounding error.
  const clamped = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value || 0));
  const roundTrip = (stop: number): number => legs.cost(stops, stop) + legs.cost(stop, stops);
  const rings = given.map((ring) => ({ ...ring, toll: clamped(ring.toll, 0, roundTrip(ring.stops[0])) }));
  const potential = guess.map((value, k) =>
    k < stops ? clamped(value, -legs.cost(k, stops), legs.cost(stops, k)) : 0,
  );
  const table = new TollTable(stops, rings);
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
  const visit = new Float64Array(stops);
  for (const ring of rings)
    for (let k = 0; k < ring.stops.length; k++) visit[ring.stops[k]] += ring.toll * ring.shares[k];
  return { visit, rest: visit.map((_, stop) => Math.max(0, out[stop] + back[stop])) };
}

/** Lowers each label to the least that any label plus a path from it comes to (Dijkstra, 1959). */
export function shortestPaths(
  labels: Float64Array,
  length: (settled: number, other: number) => number,
  onSettled?: (place: number) => void,
): void {
  const settled = new Uint8Array(labels.length);
  let place = labels.reduce((best, label, k) => (label < labels[best] ? k : best), 0);
  while (place >= 0) {
    settled[place] = 1;
    onSettled?.(place);
    let nearest = -1;
    for (let other = 0; other < labels.length; other++) {
      if (settled[other]) continue;
      const label = labels[place] + length(place, other);
      if (label < labels[other]) labels[other] = label;
      if (nearest < 0 || labels[other] < labels[nearest]) nearest = other;
    }
    place = nearest;
  }
}
