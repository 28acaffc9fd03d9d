import { criticalT } from "../demand/distributions/student.ts";
import { average, sum } from "../model/amounts.ts";

/** A mean with its 95% confidence interval. One observation gives no interval: both ends are then the mean. */
export interface Interval {
  mean: number;
  low: number;
  high: number;
}

/** Student's t interval for the mean of independent observations. */
export function interval(values: readonly number[]): Interval {
  const mean = average(values);
  const count = values.length;
  if (count < 2) return { mean, low: mean, high: mean };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  const half = criticalT(count - 1) * Math.sqrt(variance / count);
  return { mean, low: mean - half, high: mean + half };
}

/** The interval of `a` minus `b`, where the observations come in pairs that met the same demand. */
export function pairedInterval(a: readonly number[], b: readonly number[]): Interval {
  return interval(a.map((value, i) => value - b[i]));
}

export function halfWidth({ low, high }: Interval): number {
  return (high - low) / 2;
}

/** Whether the interval leaves out zero. */
export function isClear({ low, high }: Interval): boolean {
  return low > 0 || high < 0;
}
