import { randomGamma, randomLogNormal, randomNormal } from "d3-random";
import { type Distribution, rootOf } from "./distribution.ts";
import { erfc, upperGamma } from "./special.ts";

function normalTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

function normalLoss(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) - z * normalTail(z);
}

/** Completes a distribution whose `tail` and `loss` are given for levels from 0 up. */
function continuous(mean: number, sd: number, given: Pick<Distribution, "tail" | "loss" | "sampler">): Distribution {
  return {
    mean,
    variance: sd * sd,
    whole: false,
    tail: (level) => (level < 0 ? 1 : level === Infinity ? 0 : given.tail(level)),
    loss: (level) => (level <= 0 ? mean - level : level === Infinity ? 0 : Math.max(0, given.loss(level))),
    sampler: given.sampler,
  };
}

/**
 * A normal draw, read as 0 where it is negative. Cutting alone would raise the mean and lower the spread, so the
 * underlying normal is moved and widened until the result has the stated mean and deviation.
 */
export function normal(mean: number, sd: number): Distribution {
  // `cut` is where zero lies on the standard scale; the squared coefficient of variation rises with it.
  const squaredCv = (cut: number): number => (normalTail(cut) - cut * normalLoss(cut)) / normalLoss(cut) ** 2 - 1;
  const cut = sd < mean / 8 ? -mean / sd : rootOf((z) => squaredCv(z) - (sd / mean) ** 2, -9, 7);
  const scale = mean / normalLoss(cut);
  return continuous(mean, sd, {
    tail: (level) => normalTail(cut + level / scale),
    loss: (level) => scale * normalLoss(cut + level / scale),
    sampler(random) {
      const draw = randomNormal.source(random)(-cut * scale, scale);
      return () => Math.max(0, draw());
    },
  });
}

export function logNormal(mean: number, sd: number): Distribution {
  const sigma = Math.sqrt(Math.log1p((sd / mean) ** 2));
  const mu = Math.log(mean) - (sigma * sigma) / 2;
  const z = (level: number): number => (Math.log(level) - mu) / sigma;
  return continuous(mean, sd, {
    tail: (level) => normalTail(z(level)),
    loss: (level) => mean * normalTail(z(level) - sigma) - level * normalTail(z(level)),
    sampler: (random) => randomLogNormal.source(random)(mu, sigma),
  });
}

export function gamma(mean: number, sd: number): Distribution {
  const shape = (mean / sd) ** 2;
  const scale = mean / shape;
  const tail = (level: number, ofShape = shape): number => upperGamma(ofShape, level / scale);
  return continuous(mean, sd, {
    tail: (level) => tail(level),
    loss: (level) => mean * tail(level, shape + 1) - level * tail(level),
    sampler: (random) => randomGamma.source(random)(shape, scale),
  });
}

/** Between mean ± √3 sd; the lower end must not be below 0. */
export function uniform(mean: number, sd: number): Distribution {
  const low = Math.max(0, mean - Math.sqrt(3) * sd);
  const width = 2 * (mean - low);
  const above = (level: number): number => Math.min(width, Math.max(0, low + width - level));
  return continuous(mean, sd, {
    tail: (level) => above(level) / width,
    loss: (level) => above(level) ** 2 / (2 * width) + Math.max(0, low - level),
    sampler: (random) => () => low + width * random(),
  });
}
