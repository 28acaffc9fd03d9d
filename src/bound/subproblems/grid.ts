import type { Distribution } from "../../demand/distributions/distribution.ts";
import { sum } from "../../model/amounts.ts";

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
  /**
   * For the same steps, a number c such that the expected shortage lies under its chord by at most c t (1 - t) steps, a
   * share t of the way along. Empty unless asked for, and where the angles say more.
   */
  curvatures: Float64Array;
  /** For each level, the expected units left over and short. */
  surplus: Float64Array;
  shortage: Float64Array;
  /** For each level, the chance of a stockout, lowered so that no chord lies above the true chance. Empty unless asked for. */
  stockout: Float64Array;
}

/** Chances under this are rounding error, which the bound's last margin covers. */
const NEGLIGIBLE = 1e-12;
/** The engine forgives a shortage of a billionth of the delivery and the demand. */
const DUST = 2e-9;
/** The parts of a step at which the chance of a stockout is checked against its chord. */
const PARTS = 12;
const SLIVER = 1e-6;

export function gridDemand(
  demand: Distribution,
  levels: Levels,
  wanted: { stockouts: boolean; curvatures: boolean },
): GridDemand {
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
  const stockout = wanted.stockouts ? stockoutChances(demand, levels) : new Float64Array(0);
  const { mean } = demand;
  const bent = bends.some(([lower]) => lower > 0) ? bends : [];
  const curvatures = wanted.curvatures ? bent.map((_, d) => curvatureOf(demand, (first + d) * step, step)) : [];
  // The angles alone put the corner of two tangents this far under the chord, and the parabola a quarter of its c.
  const corners = sum(bent.map(([lower, upper]) => (lower * upper) / (lower + upper) || 0));
  return {
    mean,
    first,
    curvatures: Float64Array.from(sum(curvatures) / 4 < corners ? curvatures : []),
    chances: Float64Array.from(chances),
    lowerBends: Float64Array.from(bent, ([lower]) => lower),
    upperBends: Float64Array.from(bent, ([, upper]) => upper),
    surplus,
    shortage,
    stockout,
  };
}

/**
 * The gap between the expected shortage and its chord is concave, so within each part of the step it lies under the
 * tangents at the part's ends. A line over t (1 - t) is greatest at an end, so only their corners need checking.
 */
function curvatureOf(demand: Distribution, from: number, step: number): number {
  const start = demand.loss(from) / step;
  const fall = start - demand.loss(from + step) / step;
  const tangents = Array.from({ length: PARTS + 1 }, (_, part) => {
    const t = part / PARTS;
    const slope = demand.tail(from + (part === PARTS ? 1 - DUST : t) * step) - fall;
    return { slope, height: start - fall * t - demand.loss(from + t * step) / step - slope * t };
  });
  let most = Math.max(tangents[0].slope, -tangents[PARTS].slope);
  for (let part = 0; part < PARTS; part++) {
    const [left, right] = [tangents[part], tangents[part + 1]];
    const corner = (right.height - left.height) / (left.slope - right.slope);
    const t = Math.min(1 - SLIVER, (part + 1) / PARTS, Math.max(SLIVER, part / PARTS, corner || 0));
    const gap = Math.max(left.height + left.slope * t, right.height + right.slope * t);
    most = Math.max(most, gap / (t * (1 - t)));
  }
  return most;
}

function stockoutChances(demand: Distribution, { step, count }: Levels): Float64Array {
  const tailAt = (steps: number): number => demand.tail(steps * step * (1 + DUST));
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
