export interface Stopping {
  /** The share of the cost within which the upper and lower figures must agree. */
  tolerance: number;
  mostDays: number;
}

/**
 * Relative value iteration, in which `cycleBack` takes the values back through a cycle of so many days. The least and
 * the greatest gain of any cycle enclose the optimal cost a day (Odoni, 1969).
 */
export function relativeValueIteration(
  values: Float64Array,
  days: number,
  { tolerance, mostDays }: Stopping,
  cycleBack: () => void,
): { low: number; high: number } {
  let [low, high] = [-Infinity, Infinity];
  iterateAveraged(values, mostDays / days, (before) => {
    cycleBack();
    let least = Infinity;
    let most = -Infinity;
    for (let k = values.length - 1; k >= 0; k--) {
      least = Math.min(least, values[k] - before[k]);
      most = Math.max(most, values[k] - before[k]);
      values[k] -= values[0];
    }
    low = Math.max(low, least / days);
    high = Math.min(high, most / days);
    return high - low <= tolerance * Math.abs(high);
  });
  return { low, high };
}

/** Finds the long-run chances of the states, which `cycleOn` takes forward through a cycle of so many days. */
export function stationaryDistribution(
  stationary: Float64Array,
  days: number,
  { tolerance, mostDays }: Stopping,
  cycleOn: () => void,
): void {
  iterateAveraged(stationary, mostDays / days, (before) => {
    cycleOn();
    let change = 0;
    for (let k = 0; k < stationary.length; k++) change += Math.abs(stationary[k] - before[k]);
    return change < tolerance;
  });
}

/**
 * Calls `advance`, which changes `vector`, until it returns true or has been called `most` times. With steady demand
 * the stock runs round a cycle, and plain iteration takes the square of its length to settle, or never does. So the
 * vector is restarted from its weighted mean over ever longer windows, which cancels the cycle.
 */
function iterateAveraged(vector: Float64Array, most: number, advance: (before: Float64Array) => boolean): void {
  const before = new Float64Array(vector.length);
  const mean = new Float64Array(vector.length);
  for (let window = 5, calls = 0; ; window = Math.ceil(1.5 * window)) {
    for (let k = 1; k <= window; k++) {
      before.set(vector);
      if (advance(before) || ++calls >= most) return;
      // The Hann window, whose weights add up to 1.
      const weight = (2 * Math.sin((Math.PI * k) / (window + 1)) ** 2) / (window + 1);
      for (let i = 0; i < vector.length; i++) mean[i] += weight * vector[i];
    }
    vector.set(mean);
    mean.fill(0);
  }
}
