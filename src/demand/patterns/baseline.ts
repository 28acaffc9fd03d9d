/** What one item would have sold on ordinary days. Days count from 0, and NaN is one that tells nothing. */
export interface Baseline {
  /** For `day % 7`. They average 1. */
  weekday: number[];
  /** For each day, from the weeks around it. */
  level: number[];
}

/** The days on either side of a day that give its level. */
const NEIGHBOURS = 28;

/** Each weekday's mean over the week's, by `day % 7`. A weekday that was never seen counts as a mean one. */
export function weekdayShares(days: readonly number[]): number[] {
  const [totals, seen] = [new Float64Array(7), new Float64Array(7)];
  days.forEach((value, day) => {
    if (Number.isNaN(value)) return;
    totals[day % 7] += value;
    seen[day % 7]++;
  });
  const means = Array.from(totals, (total, k) => total / seen[k]);
  const known = means.filter((mean) => !Number.isNaN(mean));
  const week = known.reduce((total, mean) => total + mean, 0) / known.length;
  return means.map((mean) => (week > 0 && !Number.isNaN(mean) ? mean / week : 1));
}

export function baselineOf(days: readonly number[]): Baseline {
  const weekday = weekdayShares(days);
  const [sold, usual] = [[0], [0]];
  days.forEach((value, day) => {
    sold.push(sold[day] + (value || 0));
    usual.push(usual[day] + (Number.isNaN(value) ? 0 : weekday[day % 7]));
  });
  const level = days.map((_, day) => {
    const [from, to] = [Math.max(0, day - NEIGHBOURS), Math.min(days.length, day + NEIGHBOURS + 1)];
    return usual[to] - usual[from] > 1e-9 ? (sold[to] - sold[from]) / (usual[to] - usual[from]) : Number.NaN;
  });
  return { weekday, level };
}
