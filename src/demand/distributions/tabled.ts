import { average, sum } from "../../model/amounts.ts";
import { type Distribution, rootOf } from "./distribution.ts";

/** The distribution that gives each of these ascending values a chance in proportion to its weight. */
export function tabled(values: readonly number[], weights: readonly number[]): Distribution {
  const count = values.length;
  const total = sum(weights);
  const points = Float64Array.from(values);
  // Entry k covers the values from k up. Summing from the top keeps small tails accurate.
  const chanceFrom = new Float64Array(count + 1);
  const amountFrom = new Float64Array(count + 1);
  for (let k = count - 1; k >= 0; k--) {
    chanceFrom[k] = chanceFrom[k + 1] + weights[k] / total;
    amountFrom[k] = amountFrom[k + 1] + (weights[k] / total) * values[k];
  }
  const mean = count === 1 ? values[0] : amountFrom[0];
  const guide = guideTable(chanceFrom);
  const slots = guide.length;
  return {
    mean,
    variance: sum(values.map((value, k) => (weights[k] / total) * (value - mean) ** 2)),
    whole: values.every(Number.isInteger),
    tail: (level) => chanceFrom[firstAbove(points, level)],
    loss(level) {
      const k = firstAbove(points, level);
      return Math.max(0, amountFrom[k] - level * chanceFrom[k]);
    },
    sampler: (random) => () => {
      const draw = random();
      let k = guide[(draw * slots) | 0];
      while (chanceFrom[k + 1] >= 1 - draw && k < count - 1) k++;
      return points[k];
    },
  };
}

/** For each slice of [0, 1), the first value a draw in it can give: inversion in about one step (Chen and Asau, 1974). */
function guideTable(chanceFrom: Float64Array): Int32Array {
  const last = chanceFrom.length - 2;
  const guide = new Int32Array(4 * (last + 1));
  for (let slot = 0, k = 0; slot < guide.length; slot++) {
    while (k < last && chanceFrom[k + 1] >= 1 - slot / guide.length) k++;
    guide[slot] = k;
  }
  return guide;
}

function firstAbove(ascending: Float64Array, level: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] > level) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function constant(value: number): Distribution {
  return tabled([value], [1]);
}

/** Each observation is equally likely. */
export function empirical(observed: readonly number[]): Distribution {
  const ascending = observed.toSorted((a, b) => a - b);
  return tabled(ascending, new Array(ascending.length).fill(1));
}

export function varianceOf(observed: readonly number[]): number {
  const mean = average(observed);
  return average(observed.map((value) => (value - mean) ** 2));
}

/**
 * The observations moved to or from their mean until their variance is `times` what it was, with the mean kept and
 * none below 0. Undefined if values that are never negative cannot spread so far.
 */
export function stretched(observed: readonly number[], times: number): number[] | undefined {
  const mean = average(observed);
  const target = times * varianceOf(observed);
  if (times === 1 || target === 0) return observed.map((value) => (times === 1 ? value : mean));
  const spread = (by: number): number[] => {
    const cut = observed.map((value) => Math.max(0, mean + by * (value - mean)));
    const restore = mean / average(cut);
    return cut.map((value) => value * restore);
  };
  const result = spread(rootOf((by) => varianceOf(spread(by)) - target, 0, 1000 * Math.sqrt(times)));
  return varianceOf(result) < 0.999 * target ? undefined : result;
}
