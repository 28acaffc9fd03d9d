import type { Interval } from "../study/statistics.ts";

/** With thousands separators, and no minus sign on a figure that rounds to zero. */
export function fixed(value: number, digits = 1): string {
  const shown = Number(value.toFixed(digits)) || (Number.isNaN(value) ? value : 0);
  return shown.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function signed(value: number, digits = 1): string {
  return `${Number(value.toFixed(digits)) > 0 ? "+" : ""}${fixed(value, digits)}`;
}

/** A fraction as a percentage. */
export function percent(fraction: number, digits = 1): string {
  return `${fixed(100 * fraction, digits)}%`;
}

export function signedPercent(fraction: number, digits = 1): string {
  return `${signed(100 * fraction, digits)}%`;
}

export function plusMinus({ mean, high }: Interval, digits = 1): string {
  return `${fixed(mean, digits)} ± ${fixed(high - mean, digits)}`;
}

/** Decimals enough to show four significant figures of a cost of this size. */
export function digitsFor(size: number): number {
  return size > 0 ? Math.min(6, Math.max(1, 3 - Math.floor(Math.log10(size)))) : 1;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${fixed(count, 0)} ${count === 1 ? noun : plural}`;
}

/** An amount in a currency such as "EUR", with its sign; without one, as `fixed` gives it. */
export function money(value: number, digits: number, currency?: string): string {
  if (!currency) return fixed(value, digits);
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return (Number(value.toFixed(digits)) || 0).toLocaleString("en-US", { style: "currency", currency, ...places });
}

/** A lower bound, rounded down so that the figure shown is one too. */
export function atLeast(bound: number): string {
  const digits = digitsFor(bound);
  return fixed(Math.floor(bound * 10 ** digits) / 10 ** digits, digits);
}
