import type { GridDemand } from "./grid.ts";
import type { BoundModel } from "./model.ts";

/**
 * An item's day from its delivery on. Units are charged as they are sold, which comes to the same in the long run and
 * keeps the values bounded.
 */
export class SellingDay {
  /** The price of a unit. */
  unit = 0;
  /** Whether to allow for what the grid leaves out, so that the result is a bound. */
  proving = false;
  private readonly kinks: Float64Array;
  private readonly roots: Float64Array;

  constructor(private readonly model: BoundModel) {
    this.kinks = new Float64Array(model.count);
    this.roots = new Float64Array(model.count);
  }

  /** From the value of each closing level, the expected cost from here on of each level after the delivery. */
  expect(demand: GridDemand, values: Float64Array, expected: Float64Array): void {
    const { mean, first, chances, surplus, shortage, stockout } = demand;
    const { holdingCost, stockoutCost, count, openTop } = this.model;
    const perShort = this.netShortageCost();
    const lowest = values[0];
    const certain = lowest + this.unit * mean;
    for (let k = 0; k < count; k++) {
      let total = certain + holdingCost * surplus[k] + perShort * shortage[k];
      const from = k - first;
      const end = Math.min(from, chances.length);
      for (let d = 0; d < end; d++) total += chances[d] * (values[from - d] - lowest);
      expected[k] = total;
    }
    for (let k = 0; k < stockout.length; k++) expected[k] += stockoutCost * stockout[k];
    if (this.proving && demand.lowerBends.length > 0) {
      this.findKinks(values);
      if (demand.curvatures.length > 0) this.lowerUnderParabolas(demand, expected);
      else this.lowerUnderTangents(demand, expected);
    }
    if (this.proving && openTop) this.coverOpenTop(demand, values, expected);
  }

  /** The units that must be delivered for a day that starts at this level. */
  sold({ mean, shortage }: GridDemand, level: number): number {
    return this.model.rule === "backlog" ? mean : mean - shortage[level];
  }

  /** The cost of a unit short, less the unit price where the unit is then never delivered. */
  private netShortageCost(): number {
    const { rule, stockoutCost } = this.model;
    return (rule === "emergency" ? 0 : stockoutCost) - (rule === "backlog" ? 0 : this.unit);
  }

  /** The upward kinks of the cost as a function of the closing stock. Only they take it under a chord. */
  private findKinks(values: Float64Array): void {
    const { kinks } = this;
    const { holdingCost, count, zero, step } = this.model;
    for (let k = 0; k < count - 1; k++) {
      const own = k === zero ? (holdingCost + this.netShortageCost()) * step : 0;
      kinks[k] = Math.max(0, own + values[k + 1] - 2 * values[k] + values[Math.max(0, k - 1)]);
    }
  }

  /**
   * For smooth demand, this loses about a quarter of what the tangents do. A step whose ends are lowered by a² and b² has
   * its chord under the parabola c t (1 - t) if a + b is at least the root of c.
   */
  private lowerUnderParabolas({ first, curvatures }: GridDemand, expected: Float64Array): void {
    const { kinks, roots } = this;
    const top = this.model.count - 1;
    for (let k = first; k < top; k++) {
      const from = k - first;
      const terms = Math.min(from + 1, curvatures.length);
      let curvature = 0;
      for (let d = 0; d < terms; d++) curvature += curvatures[d] * kinks[from - d];
      roots[k] = Math.sqrt(curvature);
    }
    if (first >= top) return;
    let above = roots[top - 1] / 2;
    expected[top] -= above * above;
    for (let k = top - 1; k >= first; k--) {
      const even = k > first ? Math.sqrt(roots[k] * roots[k - 1]) / 2 : 0;
      above = Math.max(even, roots[k] - above);
      expected[k] -= above * above;
    }
  }

  /**
   * Lowers the levels until their chords lie under the true cost of every stock between them. The dearer end of a step
   * moves first: a dip under the cheaper one would draw the stock to it, and deepen from day to day.
   */
  private lowerUnderTangents({ first, lowerBends, upperBends }: GridDemand, expected: Float64Array): void {
    const { kinks } = this;
    const top = this.model.count - 1;
    for (let k = first, start = expected[Math.min(first, top)]; k < top; k++) {
      const from = k - first;
      const terms = Math.min(from + 1, lowerBends.length);
      let lower = 0;
      let upper = 0;
      for (let d = 0; d < terms; d++) {
        lower += lowerBends[d] * kinks[from - d];
        upper += upperBends[d] * kinks[from - d];
      }
      const end = expected[k + 1];
      if (lower > 0) {
        // The cost lies above two lines, one from each end of the step, which meet at this height.
        const corner = start + ((end - start - lower) * upper) / (lower + upper);
        if (start >= corner) expected[k] = Math.min(expected[k], Math.max(corner, start - upper));
        if (end >= corner) expected[k + 1] = Math.max(corner, end - lower);
      }
      start = end;
    }
  }

  /** The top level stands for any stock above it too, which is held as dearly at least, and closes no lower. */
  private coverOpenTop(demand: GridDemand, values: Float64Array, expected: Float64Array): void {
    const { mean, first, chances, surplus, shortage } = demand;
    const { holdingCost, count } = this.model;
    const top = count - 1;
    let total = this.unit * mean + holdingCost * surplus[top] + Math.min(0, this.netShortageCost()) * shortage[top];
    let cheapest = Infinity;
    let left = 1;
    for (let k = top; k >= 0; k--) {
      cheapest = Math.min(cheapest, values[k]);
      const d = top - k - first;
      const chance = k === 0 ? left : d >= 0 && d < chances.length ? chances[d] : 0;
      total += chance * cheapest;
      left -= chance;
    }
    expected[top] = Math.min(expected[top], total);
  }
}

/** Adds to `closing` where the day's demand takes a stock that is spread over the levels as `opening`. */
export function chancesAfter({ first, chances }: GridDemand, opening: Float64Array, closing: Float64Array): void {
  for (let k = 0; k < opening.length; k++) {
    const share = opening[k];
    if (share < 1e-15) continue;
    const from = k - first;
    const end = Math.min(from, chances.length);
    let left = 1;
    for (let d = 0; d < end; d++) {
      closing[from - d] += share * chances[d];
      left -= chances[d];
    }
    closing[0] += share * left;
  }
}
