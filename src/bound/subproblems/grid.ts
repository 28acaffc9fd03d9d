import type { Distribution } from "../../demand/distributions/distribution.ts";

/** Stock levels in equal steps. Level `zero` is an empty site, and those below it are backlogs. */
export interface Levels {
  step: number;
  count: number;
  zero: number;
}

/** One day's demand, as seen from the levels of a grid. */
export interface GridDemand {
  mean: number;
  /**
   * The chance of `first` steps, of one more, and so on. Each value is shared between the points on either side of it,
   * so the expectation of a function that is linear between the points is exact.
   */
  first: number;
  chances: Float64Array;
  /**
   * For the step from each of those points, the angles between the expected shortage and its chord, at the lower and
   * the upper end, as differences of slope. Both are empty if it is linear on every step.
   */
  lowerBends: Float64Array;
  upperBends: Float64Array;
  /** For each level, the expected units left over and short. */
  surplus: Float64Array;
  shortage: Float64Array;
  /** For each level, the chance of a stockout, lowered so that no chord lies above the true chance. Empty unless asked for. */
  stockout: Float64Array;
}

/** Chances under this are rounding error, which the bound's last margin covers. */
const NEGLIGIBLE = 1e-12;
/** The engine forgives a shortage of a billionth. */
const DUST = 2e-9;
/** The parts of a step at which the chance of a stockout is checked against its chord. */
const PARTS = 12;
const SLIVER = 1e-6;

export function gridDemand(demand: Distribution, levels: Levels, withStockouts: boolean): GridDemand {
  const { step, count, zero } = levels;
  const losses = new Float64Array(count + 1);
  const chances: number[] = [];
  const bends: [lower: number, upper: number][] = [];
  let first = 0;
  losses[0] = demand.mean;
  for (let k = 0, before = 1, tail = demand.tail(0); k < count && before > NEGLIGIBLE; k++) {
    losses[k + 1] = demand.loss((k + 1) * step);
    const mean = Math.min(before, Math.max(0, (losses[k] - losses[k + 1]) / step));
    const next = demand.tail((k + 1) * step);
    if (chances.length === 0 && mean > 1 - NEGLIGIBLE) first = k + 1;
    else {
      chances.push(before - mean);
      // A convex function that follows its chord from one end follows it all the way.
      bends.push(Math.min(tail - mean, mean - next) > 10 * NEGLIGIBLE ? [tail - mean, mean - next] : [0, 0]);
      before = mean;
    }
    tail = next;
  }
  const shortage = new Float64Array(count);
  const surplus = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const level = (k - zero) * step;
    shortage[k] = k < zero ? demand.mean - level : losses[k - zero];
    surplus[k] = Math.max(0, level - demand.mean + shortage[k]);
  }
  const stockout = withStockouts ? stockoutChances(demand, levels) : new Float64Array(0);
  const { mean } = demand;
  const bent = bends.some(([lower]) => lower > 0) ? bends : [];
  return {
    mean,
    first,
    chances: Float64Array.from(chances),
    lowerBends: Float64Array.from(bent, ([lower]) => lower),
    upperBends: Float64Array.from(bent, ([, upper]) => upper),
    surplus,
    shortage,
    stockout,
  };
}

function stockoutChances(demand: Distribution, { step, count }: Levels): Float64Array {
  const tailAt = (steps: number): number => demand.tail(steps * step * (1 + DUST) + DUST);
  const tails = Float64Array.from({ length: count }, (_, k) => tailAt(k));
  const lowered = tails.slice();
  for (let k = 0; k + 1 < count; k++) {
    const fall = tails[k] - tails[k + 1];
    if (fall <= NEGLIGIBLE) continue;
    // The tail falls, so within a part it is no lower than at the part's end, and the chord no higher than at its start.
    const last = tailAt(k + 1 - SLIVER);
    let excess = 0;
    for (let part = 0; part < PARTS; part++) {
      const end = part + 1 < PARTS ? tailAt(k + (part + 1) / PARTS) : last;
      excess = Math.max(excess, tails[k] - (fall * part) / PARTS - end);
    }
    // Where the tail drops at one value, the drop is brought forward to the level below, which costs less accuracy.
    const smooth = excess <= (2 * fall) / PARTS;
    lowered[k] = Math.min(lowered[k], (smooth ? tails[k] - excess : last) - SLIVER * fall);
    lowered[k + 1] -= (smooth ? excess : 0) + SLIVER * fall;
  }
  return lowered;
}
