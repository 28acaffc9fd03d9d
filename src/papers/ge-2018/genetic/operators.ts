import { randomNormal } from "d3-random";
import { below, type Random } from "../../../model/random.ts";
import type { Chromosome } from "./segment.ts";

/** A segment's positions: from `from` up to, and without, `to`. Its genes are the numbers from 1 to its length. */
interface Stretch {
  from: number;
  to: number;
}

/** Section 3.4: draws ranks, 0 the best, as |e| / 3 of the way down the population, e standard normal within ±3. */
export function rankSelector(random: Random, population: number): () => number {
  const normal = randomNormal.source(random)();
  return () => {
    for (;;) {
      const fraction = Math.abs(normal()) / 3;
      if (fraction <= 1) return Math.floor(fraction * (population - 1));
    }
  };
}

/**
 * Section 3.5: one trip of `keeper`, drawn at random, goes to the front whole. The other stops follow in the order of
 * `donor`, with no trip ends, so that decoding fills each truck in turn. `taken` is all zero before and after.
 */
export function cross(
  random: Random,
  { from, to }: Stretch,
  keeper: Chromosome,
  donor: Chromosome,
  child: Chromosome,
  taken: Uint8Array,
): void {
  let trips = 0;
  for (let position = from; position < to; position++) trips += keeper.ends[position];
  if (trips === 0) return;
  let read = from;
  for (let skip = below(random, trips); skip > 0; read++) skip -= keeper.ends[read];
  let write = from;
  do {
    taken[keeper.genes[read]] = 1;
    child.genes[write] = keeper.genes[read];
    child.ends[write++] = keeper.ends[read];
  } while (keeper.ends[read++] === 0);
  for (let position = from; position < to; position++) {
    const gene = donor.genes[position];
    if (taken[gene] === 0) {
      child.genes[write] = gene;
      child.ends[write++] = 0;
    }
    taken[gene] = 0;
  }
}

/** Section 3.6: two stops of one segment change places, and the trip ends stay. */
export function mutate(random: Random, segments: readonly Stretch[], { genes }: Chromosome): void {
  const first = below(random, genes.length);
  let index = 0;
  while (segments[index].to <= first) index++;
  const { from, to } = segments[index];
  if (to - from < 2) return;
  const second = from + ((first - from + 1 + below(random, to - from - 1)) % (to - from));
  const held = genes[first];
  genes[first] = genes[second];
  genes[second] = held;
}
