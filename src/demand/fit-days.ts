import { average, sum } from "../model/amounts.ts";
import { EVEN_WEEK } from "./demand.ts";

/** One day of a site's sales. */
export interface Observation {
  /** 0 is Monday. */
  weekday: number;
  value: number;
}

/** The upper 1% points of chi-squared with 1 to 6 degrees of freedom. */
export const CHI_SQUARED = [6.63, 9.21, 11.34, 13.28, 15.09, 16.81];
const SHORTEST_PAUSE = 7;

function runsOfZeros(days: Observation[]): Observation[][] {
  const runs: Observation[][] = [[]];
  for (const day of days) {
    if (day.value === 0) runs[runs.length - 1].push(day);
    else runs.push([]);
  }
  return runs;
}

/**
 * Leaves out the times when the site was shut or not yet open: a week or more without a sale, where its other days
 * give so long a run a chance below 1 in 1,000.
 */
export function withoutPauses(days: Observation[]): Observation[] {
  const selling = days.filter(({ value }) => value > 0).length;
  if (selling < SHORTEST_PAUSE || selling === days.length) return days;
  const isPause = ({ length }: Observation[]): boolean => {
    const idleChance = 1 - selling / (days.length - length + 1);
    return length >= SHORTEST_PAUSE && selling * idleChance ** length < 1e-3;
  };
  const paused = new Set(runsOfZeros(days).filter(isPause).flat());
  return days.filter((day) => !paused.has(day));
}

/** Whether a one-way analysis of variance tells the groups' means apart at the 1% level. */
function differ(groups: number[][]): boolean {
  const squares = (values: number[]): number => {
    const mean = average(values);
    return sum(values.map((value) => (value - mean) ** 2));
  };
  const all = ([] as number[]).concat(...groups);
  if (squares(all) <= 1e-12 * average(all) ** 2 || groups.length < 2) return false;
  // The likelihood ratio, with Bartlett's correction for few days.
  const ratio = (all.length - 1.5 - groups.length / 2) * Math.log(squares(all) / sum(groups.map(squares)));
  return ratio > CHI_SQUARED[groups.length - 2];
}

/**
 * Each weekday's mean over the week's, if the weekdays differ. A closed day alone makes them differ, so the open days
 * are tested again, and share one factor unless they differ too.
 */
export function weekdayFactors(days: Observation[]): readonly number[] {
  const groups = EVEN_WEEK.map((_, k) => days.filter(({ weekday }) => weekday === k).map(({ value }) => value));
  if (groups.some(({ length }) => length < 2) || !differ(groups)) return EVEN_WEEK;
  const open = groups.filter((values) => sum(values) > 0);
  const openDiffer = open.length === groups.length || differ(open);
  const means = groups.map((values) => (openDiffer ? average(values) : Number(open.includes(values))));
  return means.map((mean) => mean / average(means));
}

/** The correlation of neighbouring days once the weekday is allowed for. A trend or a season raises it. */
export function persistence(days: Observation[], expected: (weekday: number) => number): number {
  const residuals = days.map(({ value, weekday }) => value - expected(weekday));
  const spread = sum(residuals.map((residual) => residual ** 2));
  const level = sum(days.map(({ value }) => value ** 2));
  return spread > 1e-12 * level ? sum(residuals.slice(1).map((residual, i) => residual * residuals[i])) / spread : 0;
}
