/** Whether `value` is over `limit` by more than the rounding error of summing loads or times. */
export function exceeds(value: number, limit: number): boolean {
  return value > limit + 1e-9 * (1 + Math.abs(limit));
}

/**
 * A number for a message: at most three decimals, and none that are zero.
 * @deprecated It serves milkrun's own messages. Use `toFixed` or `Intl.NumberFormat`.
 */
export function brief(value: number): string {
  return String(Number.isFinite(value) ? Number(value.toFixed(3)) : value);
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

/** The values from the greatest measure to the least, equal ones in their own order. */
export function descendingBy<Value>(values: readonly Value[], measure: (value: Value) => number): Value[] {
  const measured = values.map((value) => ({ value, size: measure(value) }));
  return measured.sort((a, b) => b.size - a.size).map(({ value }) => value);
}
