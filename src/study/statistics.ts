import { criticalT, upperT } from "../demand/distributions/student.ts";
import { average, sum } from "../model/amounts.ts";

/** A mean with its 95% confidence interval. One observation gives no interval: both ends are then the mean. */
export interface Interval {
  mean: number;
  low: number;
  high: number;
}

/** The chance that a 95% interval lies wholly over the true value, and that it lies wholly under it. */
export const TAIL = 0.025;
/** Totals that differ by less than this share differ by rounding alone. */
export const SAME = 1e-12;

/** The intervals of many sites in a row have the same factor. */
const last = { degrees: 0, tail: 0, factor: 0 };

function factorOf(degrees: number, tail: number): number {
  if (tail === TAIL) return criticalT(degrees);
  if (last.degrees !== degrees || last.tail !== tail)
    Object.assign(last, { degrees, tail, factor: upperT(degrees, tail) });
  return last.factor;
}

/** Student's t interval for the mean of independent observations. A smaller `tail` gives a wider one. */
export function interval(values: readonly number[], tail = TAIL): Interval {
  const mean = average(values);
  const count = values.length;
  if (count < 2) return { mean, low: mean, high: mean };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  const half = factorOf(count - 1, tail) * Math.sqrt(variance / count);
  return { mean, low: mean - half, high: mean + half };
}

/** The interval of `a` minus `b`, where the observations come in pairs that met the same demand. */
export function pairedInterval(a: readonly number[], b: readonly number[], tail = TAIL): Interval {
  return interval(
    a.map((value, i) => value - b[i]),
    tail,
  );
}

/** A ratio of totals, with what each observation adds to its error: the usual linearisation, whose mean is the ratio itself. */
export function ratioTerms(tops: readonly number[], bottoms: readonly number[]): number[] {
  const [ratio, usual] = [sum(tops) / sum(bottoms) || 0, average(bottoms)];
  return tops.map((top, k) => ratio + ((top - ratio * bottoms[k]) / usual || 0));
}

export function halfWidth({ low, high }: Interval): number {
  return (high - low) / 2;
}

/** Whether the interval leaves out zero. */
export function isClear({ low, high }: Interval): boolean {
  return low > 0 || high < 0;
}
