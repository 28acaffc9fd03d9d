// A structural time series model (Harvey, 1989): a regression whose errors are a random walk, spells and noise.

import { dot } from "./regression.ts";

/** The variances of a step: of the level's walk, of the spell in the long run, and of the noise at weight 1. */
export interface Disturbances {
  walk: number;
  spell: number;
  /** The share of a spell that is left a step later. */
  persistence: number;
  noise: number;
}

/** One step: its terms followed by its value, and its weight, which is 0 where the value is unknown. */
export interface Observation {
  row: readonly number[];
  weight: number;
}

/** What the Kalman filter makes of each term and of the values, which all share its gains (de Jong, 1991). */
export interface Filtered {
  /** The lower triangle of the products of their one-step errors, each over its variance. */
  products: Float64Array[];
  logDeterminant: number;
  /** Each one's level at the end, and the variance of that estimate. */
  level: Float64Array;
  levelVariance: number;
}

export function filtered(series: readonly Observation[], { walk, spell, persistence, noise }: Disturbances): Filtered {
  const size = series[0].row.length;
  const [level, spells, errors] = [0, 1, 2].map(() => new Float64Array(size));
  const products = Array.from({ length: size }, (_, j) => new Float64Array(j + 1));
  let [ofLevel, ofBoth, ofSpell, logDeterminant] = [0, 0, spell, 0];
  for (const { row, weight } of series) {
    ofLevel += walk;
    ofBoth *= persistence;
    ofSpell = spell + persistence ** 2 * (ofSpell - spell);
    for (let j = 0; j < size; j++) spells[j] *= persistence;
    if (weight === 0) continue;
    const variance = ofLevel + 2 * ofBoth + ofSpell + noise / weight;
    const [toLevel, toSpell] = [(ofLevel + ofBoth) / variance, (ofSpell + ofBoth) / variance];
    for (let j = 0; j < size; j++) {
      errors[j] = row[j] - level[j] - spells[j];
      level[j] += toLevel * errors[j];
      spells[j] += toSpell * errors[j];
      const [own, scaled] = [products[j], errors[j] / variance];
      for (let k = 0; k <= j; k++) own[k] += scaled * errors[k];
    }
    ofLevel -= variance * toLevel ** 2;
    ofBoth -= variance * toLevel * toSpell;
    ofSpell -= variance * toSpell ** 2;
    logDeterminant += Math.log(variance);
  }
  return { products, logDeterminant, level, levelVariance: ofLevel };
}

/** The coefficients given the values, where each was normal about 0 with a deviation of `prior` before them. */
export class Posterior {
  /**
   * The logarithm of the marginal likelihood, less a constant. That is the sum of the log scores of each step's forecast
   * from the steps before it (Dawid, 1984), so no step is judged by a fit that has seen it.
   */
  readonly score: number;
  /** Cholesky's factor, for the coefficients in units of their priors. Row by row; the last belongs to the values. */
  private readonly factor: Float64Array;
  private readonly used: number[];

  constructor(
    private readonly filter: Filtered,
    private readonly prior: readonly number[],
  ) {
    const used = [...prior.keys()].filter((term) => prior[term] > 0);
    const last = used.length;
    const size = last + 1;
    const factor = new Float64Array(size * size);
    let score = -filter.logDeterminant / 2;
    for (let j = 0; j <= last; j++) {
      const [row, scale] = [j * size, j < last ? prior[used[j]] : 1];
      const products = filter.products[j < last ? used[j] : prior.length];
      for (let k = 0; k <= j; k++) {
        const above = k * size;
        let rest = k < last ? scale * prior[used[k]] * products[used[k]] : products[prior.length];
        for (let m = 0; m < k; m++) rest -= factor[row + m] * factor[above + m];
        if (k < j) factor[row + k] = rest / factor[above + k];
        else if (j === last) score -= rest / 2;
        else {
          factor[row + j] = Math.sqrt(1 + Math.max(0, rest));
          score -= Math.log(factor[row + j]);
        }
      }
    }
    [this.score, this.factor, this.used] = [score, factor, used];
  }

  coefficients(): number[] {
    const { used, prior } = this;
    const scaled = used.map((_, j) => this.at(used.length, j));
    const all = prior.map(() => 0);
    for (let j = used.length - 1; j >= 0; j--) {
      for (let k = j + 1; k < used.length; k++) scaled[j] -= this.at(k, j) * scaled[k];
      scaled[j] /= this.at(j, j);
      all[used[j]] = scaled[j] * prior[used[j]];
    }
    return all;
  }

  /** Of the level at the end plus these terms times their coefficients. */
  estimate(terms: readonly number[]): { mean: number; variance: number } {
    const { used, prior, filter } = this;
    const weights = used.map((term) => prior[term] * (terms[term] - filter.level[term]));
    let mean = filter.level[prior.length];
    for (let j = 0; j < used.length; j++) {
      for (let k = 0; k < j; k++) weights[j] -= this.at(j, k) * weights[k];
      weights[j] /= this.at(j, j);
      mean += weights[j] * this.at(used.length, j);
    }
    return { mean, variance: filter.levelVariance + dot(weights, weights) };
  }

  private at(row: number, column: number): number {
    return this.factor[row * (this.used.length + 1) + column];
  }
}
