import { randomGamma, randomPoisson } from "d3-random";
import type { Random } from "../../model/random.ts";
import type { Distribution } from "./distribution.ts";
import { tabled } from "./tabled.ts";

/** Above this spread a table of chances is large, so draws come from an exact method that needs none. */
const MOST_TABLED_SD = 12;
const NEGLIGIBLE = 1e-18;

/**
 * Whole numbers with this mean and variance: Poisson where the two are equal, negative binomial where the variance is
 * larger, and binomial where it is smaller.
 */
export function counts(mean: number, variance: number): Distribution {
  const dispersion = variance / mean;
  if (dispersion < 1 - 1e-9) return underdispersed(mean, variance);
  const poisson = dispersion < 1 + 1e-9;
  const size = mean / (dispersion - 1);
  const build = (): Distribution => {
    const ratio = (k: number): number => (poisson ? mean / (k + 1) : ((k + size) / (k + 1)) * (1 - 1 / dispersion));
    const { first, weights } = aroundMode(Math.max(0, Math.floor(mean - dispersion + 1)), ratio);
    return fromWeights(first, weights);
  };
  if (variance <= MOST_TABLED_SD ** 2 && dispersion <= MOST_TABLED_SD) return build();
  let table: Distribution | undefined;
  const built = (): Distribution => {
    table ??= build();
    return table;
  };
  const sampler = (random: Random): (() => number) => {
    const poissonOf = randomPoisson.source(random);
    if (poisson) return poissonOf(mean);
    const rate = randomGamma.source(random)(size, dispersion - 1);
    return () => poissonOf(rate())();
  };
  return {
    mean,
    variance,
    whole: true,
    tail: (level) => built().tail(level),
    loss: (level) => built().loss(level),
    sampler,
  };
}

/** A binomial plus one trial with a chance of its own, which fits both moments although trials come in whole numbers. */
function underdispersed(mean: number, variance: number): Distribution {
  const fraction = mean - Math.floor(mean);
  // Whole numbers cannot vary less than the two on either side of the mean.
  if (variance <= fraction * (1 - fraction) + 1e-9) return fromWeights(Math.floor(mean), [1 - fraction, fraction]);
  const squares = mean - variance;
  const trials = Math.floor((mean * mean) / squares);
  const chance = (mean + Math.sqrt(Math.max(0, (squares * (trials + 1) - mean * mean) / trials))) / (trials + 1);
  const extra = Math.max(0, mean - trials * chance);
  const ratio = (k: number): number => (((trials - k) / (k + 1)) * chance) / (1 - chance);
  const { first, weights } = aroundMode(Math.min(trials, Math.floor((trials + 1) * chance)), ratio);
  const mixed = [...weights, 0].map((weight, k) => weight * (1 - extra) + (k > 0 ? weights[k - 1] * extra : 0));
  return fromWeights(first, mixed);
}

/** Weights by the ratio P(k + 1) / P(k), outwards from the mode so that a large mean cannot underflow. */
function aroundMode(mode: number, ratio: (k: number) => number): { first: number; weights: number[] } {
  const weights = [1];
  for (let k = mode - 1, weight = 1; k >= 0 && weight > NEGLIGIBLE; k--) {
    weight /= ratio(k);
    weights.push(weight);
  }
  const first = mode - weights.length + 1;
  weights.reverse();
  for (let k = mode, weight = ratio(k); weight > NEGLIGIBLE; weight *= ratio(++k)) weights.push(weight);
  return { first, weights };
}

function fromWeights(first: number, weights: number[]): Distribution {
  return tabled(
    weights.map((_, k) => first + k),
    weights,
  );
}
