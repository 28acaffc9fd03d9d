import { between, type Scenario } from "../../src/plugin.ts";
import { LEVELS } from "../refill/matrix.ts";
import type { Moves } from "./moves.ts";
import type { Samples } from "./samples.ts";

/** Guesses at what a visit adds to the routes, as shares of the site's round trip. */
const VISIT_SHARES = [0.03, 0.1, 0.2, 0.4];
/** The runs in which a row's visits are counted. */
const COUNTED_RUNS = 10;

/** For each item, the nearest of so many centres, each picked as far as can be from those before it. */
function zonesOf({ items, distances }: Scenario, count: number): Int32Array {
  const zones = new Int32Array(items.length);
  const gaps = new Float64Array(items.length).fill(Infinity);
  for (let zone = 0, centre = 0; zone < count; zone++) {
    const from = items[centre].place;
    for (const [item, { place }] of items.entries()) {
      const gap = between(distances, from, place);
      if (gap < gaps[item]) [gaps[item], zones[item]] = [gap, zone];
    }
    centre = gaps.indexOf(gaps.reduce((most, gap) => Math.max(most, gap)));
  }
  return zones;
}

/** For each guess at the cost of a visit, the matrix in which every site takes the pattern that suits it best. */
function ownPatterns(samples: Samples, moves: Moves, counts: number[], firsts?: Int32Array): Float64Array[] {
  const { items } = samples.scenario;
  const { periods } = moves;
  const matrices = VISIT_SHARES.map(() => new Float64Array(items.length * periods));
  const runs = Math.min(COUNTED_RUNS, samples.runs);
  const sent = new Float64Array(runs * periods);
  for (const item of moves.stocked) {
    const least = VISIT_SHARES.map(() => Infinity);
    for (const visits of counts) {
      for (const level of LEVELS) {
        const row = moves.rowOf(item, { visits, first: firsts?.[item] ?? 0, level });
        const stockCost = samples.stockCost(item, row, sent);
        const made = sent.reduce((count, quantity) => count + Math.sign(quantity), 0) / runs;
        for (const [k, share] of VISIT_SHARES.entries()) {
          const cost = stockCost + share * items[item].roundTripCost * made;
          if (cost >= least[k]) continue;
          least[k] = cost;
          matrices[k].set(row, item * periods);
        }
      }
    }
  }
  return matrices;
}

/**
 * Starting points that no descent from a uniform level reaches: one site gains little by leaving a daily tour, though
 * all gain by leaving it together. Sites start their patterns on one day, or zone by zone to spread the fleet's work.
 */
export function constructed(samples: Samples, moves: Moves): Float64Array[] {
  const { periods } = moves;
  const counts = [...new Set(Array.from({ length: periods }, (_, gap) => Math.round(periods / (gap + 1))))];
  const together = ownPatterns(samples, moves, counts);
  if (!samples.horizon.steady) return together;
  return [...together, ...ownPatterns(samples, moves, counts, zonesOf(samples.scenario, periods))];
}
