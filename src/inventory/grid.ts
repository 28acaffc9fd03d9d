import { distributionOf, factorMix } from "../demand/demand.ts";
import type { Distribution } from "../demand/distributions/distribution.ts";
import { sum } from "../model/amounts.ts";
import type { Item } from "../model/scenario.ts";

/** The chance of each whole number of grid steps, from 0. */
export type Chances = Float64Array;

const LONGEST = 20_000;
const MOST_FACTORS = 14;

/**
 * Shares each value between the grid points on either side of it, which keeps the mean, keeps the expected shortage at
 * every grid point, and adds at most step² / 4 to the variance. Whole numbers on a grid of 1 are unchanged.
 */
export function onGrid(distribution: Distribution, step: number): Chances {
  const chances: number[] = [];
  let loss = distribution.mean;
  let above = 1;
  while (loss > 1e-12 * distribution.mean && chances.length < LONGEST) {
    const next = distribution.loss((chances.length + 1) * step);
    const stillAbove = Math.min(above, Math.max(0, (loss - next) / step));
    chances.push(above - stillAbove);
    above = stillAbove;
    loss = next;
    // A heavy tail would go on for thousands of steps that change no decision.
    if (!distribution.whole && loss < 1e-7 * distribution.mean) break;
  }
  chances.push(above);
  return Float64Array.from(chances);
}

/** The distribution of the sum. */
export function convolve(a: Chances, b: Chances): Chances {
  const result = new Float64Array(a.length + b.length + 6);
  const weight = (i: number): number => (i < a.length && a[i] >= 1e-16 ? a[i] : 0);
  // Four of `a` at a time, which reads and writes the result a quarter as often.
  for (let i = 0; i < a.length; i += 4) {
    const [first, second, third, fourth] = [weight(i), weight(i + 1), weight(i + 2), weight(i + 3)];
    if (first + second + third + fourth === 0) continue;
    for (let j = 0, last = 0, earlier = 0, earliest = 0; j < b.length + 3; j++) {
      const own = j < b.length ? b[j] : 0;
      result[i + j] = result[i + j] + first * own + second * last + third * earlier + fourth * earliest;
      earliest = earlier;
      earlier = last;
      last = own;
    }
  }
  let length = result.length;
  while (length > 1 && result[length - 1] < 1e-16) length--;
  return result.slice(0, length);
}

/** The distribution that follows each part with the probability `share`. The shares must sum to 1. */
export function mixture(parts: readonly { chances: Chances; share: number }[]): Chances {
  const result = new Float64Array(Math.max(...parts.map(({ chances }) => chances.length)));
  for (const { chances, share } of parts) for (let k = 0; k < chances.length; k++) result[k] += share * chances[k];
  return result;
}

/** The demand of a day picked at random: weekdays, seasons and absences are mixed. */
export function dailyChances(item: Item, step: number): Chances {
  const parts = coarse(factorMix(item.demand)).map(({ factor, share }) => ({
    chances: onGrid(distributionOf(item.demand, factor), step),
    share: share * item.presence,
  }));
  return mixture([...parts, { chances: Float64Array.of(1), share: 1 - item.presence }]);
}

/** Weekdays times months give 84 factors; neighbours are merged, at their mean. */
function coarse(mix: { factor: number; share: number }[]): { factor: number; share: number }[] {
  const size = Math.ceil(mix.length / MOST_FACTORS);
  if (size === 1) return mix;
  return Array.from({ length: Math.ceil(mix.length / size) }, (_, k) => {
    const group = mix.slice(k * size, (k + 1) * size);
    const share = sum(group.map((part) => part.share));
    return { factor: sum(group.map((part) => part.factor * part.share)) / share, share };
  });
}

/** The tail and loss functions of a distribution on a grid, at any whole number of steps. */
export class GridLoss {
  readonly mean: number;
  private readonly tails: Float64Array;
  private readonly losses: Float64Array;

  /** With a `mean`, the chances may stop short of the distribution's end. Only the levels that they cover are then right. */
  constructor(chances: Chances, mean?: number) {
    const last = chances.length - 1;
    this.tails = new Float64Array(chances.length);
    this.losses = new Float64Array(chances.length);
    if (mean !== undefined) {
      let [covered, surplus] = [0, 0];
      for (let k = 0; k <= last; k++) {
        covered += chances[k];
        surplus += (last - k) * chances[k];
      }
      this.tails[last] = Math.max(0, 1 - covered);
      this.losses[last] = Math.max(0, mean - last + surplus);
    }
    for (let k = last - 1; k >= 0; k--) {
      this.tails[k] = this.tails[k + 1] + chances[k + 1];
      this.losses[k] = this.losses[k + 1] + this.tails[k];
    }
    this.mean = this.losses[0];
  }

  tail(level: number): number {
    return level < 0 ? 1 : level < this.tails.length ? this.tails[level] : 0;
  }

  loss(level: number): number {
    return level < 0 ? this.mean - level : level < this.losses.length ? this.losses[level] : 0;
  }

  /** The expected stock left over. */
  surplus(level: number): number {
    return level <= 0 ? 0 : level - this.mean + this.loss(level);
  }
}
