/** The share of an amount that is put down to the rounding error of adding it up. */
export const ROUNDING_ERROR = 1e-9;

/**
 * Whether `value` is over `limit` by more than rounding error, in whatever unit they are. Where the limit is what is left
 * of larger amounts, give their size as `scale`. A limit of 0 says nothing of the unit, so its scale is 1 by default.
 */
export function exceeds(value: number, limit: number, scale: number = limit === 0 ? 1 : 0): boolean {
  return value > limit + ROUNDING_ERROR * (scale + Math.abs(limit));
}

/**
 * A number for a message: three decimals, or three digits if it is smaller, without trailing zeros.
 * @deprecated It serves milkrun's own messages. Use `toFixed` or `Intl.NumberFormat`.
 */
export function brief(value: number): string {
  return String(Number(Math.abs(value) < 0.001 ? value.toPrecision(3) : value.toFixed(3)));
}

/** The total of the values; 0 of none. */
export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The arithmetic mean; NaN of no values. */
export function average(values: ArrayLike<number> & Iterable<number>): number {
  return sum(values) / values.length;
}

/** The values from the greatest measure to the least, those equal but for rounding in their own order. */
export function descendingBy<Value>(values: readonly Value[], measure: (value: Value) => number): Value[] {
  const measured = values.map((value) => ({ value, size: measure(value) }));
  return measured.sort((a, b) => +exceeds(b.size, a.size, 0) - +exceeds(a.size, b.size, 0)).map(({ value }) => value);
}
