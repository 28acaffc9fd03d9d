import type { Random } from "../../model/random.ts";

/** The distribution of a quantity that is never negative. */
export interface Distribution {
  mean: number;
  variance: number;
  /** Whether every value is a whole number. */
  whole: boolean;
  /** P(X > level). */
  tail(level: number): number;
  /** E max(X - level, 0): the expected shortage with this much stock. */
  loss(level: number): number;
  sampler(random: Random): () => number;
}

/** The distribution of `factor` times the quantity, for a factor above 0. */
export function scaled(base: Distribution, factor: number): Distribution {
  if (factor === 1) return base;
  return {
    mean: factor * base.mean,
    variance: factor * factor * base.variance,
    whole: base.whole && Number.isInteger(factor),
    tail: (level) => base.tail(level / factor),
    loss: (level) => factor * base.loss(level / factor),
    sampler(random) {
      const draw = base.sampler(random);
      return () => factor * draw();
    },
  };
}

/** Where an increasing function crosses zero between `low` and `high`, by bisection. */
export function rootOf(increasing: (x: number) => number, low: number, high: number): number {
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (increasing(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
