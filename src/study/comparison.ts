import type { ItemTotals } from "../engine/ledger.ts";
import { sum } from "../model/amounts.ts";
import { conditionsOf, type Result, targetOf, type Verdict, worstServed } from "./results.ts";
import { type Interval, interval, isClear, pairedInterval } from "./statistics.ts";
import type { Entry, StudyGroup } from "./study.ts";
import type { Observation, Training } from "./tasks.ts";

/** An entry with its replications, in order. */
export interface Observed {
  entry: Entry;
  training?: Training;
  observations: Observation[];
}

/** Totals that differ by less than this share differ by rounding alone. */
const SAME = 1e-12;

export function totalsOf({ observations }: Pick<Observed, "observations">): number[] {
  return observations.map(({ cost }) => cost.total);
}

/** The interval of each figure, over the replications that have it. */
function intervals(figures: object[]): Record<string, Interval | null> {
  return Object.fromEntries(
    Object.keys(figures[0]).map((name) => {
      const values = figures.flatMap((figure) => (figure as Record<string, number | null>)[name] ?? []);
      return [name, values.length > 0 ? interval(values) : null];
    }),
  );
}

function added(totals: ItemTotals[]): ItemTotals {
  const add = (key: keyof ItemTotals): Float64Array =>
    totals[0][key].map((_, item) => totals.reduce((soFar, run) => soFar + run[key][item], 0));
  return { demand: add("demand"), short: add("short"), stockoutDays: add("stockoutDays") };
}

function verdictOf(difference: Interval, best: number, replications: number): Verdict {
  if (replications < 2) return "unknown";
  return isClear(difference) && difference.mean > SAME * best ? "worse" : "tied";
}

/** The results of entries that met the same demand, each set against the cheapest. */
export function resultsOf(
  { scenario }: StudyGroup,
  group: number,
  observed: readonly Observed[],
  bound: number | null,
): Result[] {
  const totals = observed.map(totalsOf);
  const means = totals.map((values) => interval(values).mean);
  const best = means.indexOf(Math.min(...means));
  return observed.map(({ entry: { policy, label, vary, cell }, training, observations }, k) => {
    const difference = pairedInterval(totals[k], totals[best]);
    const itemised = observations.flatMap(({ items }) => items ?? []);
    return {
      policy,
      label,
      vary,
      group,
      ...conditionsOf(scenario),
      replications: observations.length,
      cost: intervals(observations.map(({ cost }) => cost)) as unknown as Result["cost"],
      measures: intervals(observations.map(({ measures }) => measures)) as unknown as Result["measures"],
      difference,
      verdict: k === best ? "best" : verdictOf(difference, means[best], observations.length),
      gap: bound ? means[k] / bound - 1 : null,
      worstServed: worstServed(scenario, added(itemised), itemised.length),
      ...targetOf(cell.options),
      ...(training?.notes.length ? { notes: training.notes } : {}),
    };
  });
}

/** Notes on the varied keys whose values all gave the very same costs, as when a site's own field overrides the key. */
export function idleKeys(observed: readonly Observed[]): string[] {
  const keys = new Set(observed.flatMap(({ entry }) => Object.keys(entry.vary)));
  const isIdle = (key: string): boolean => {
    const varied = observed.filter(({ entry }) => key in entry.vary);
    const others = ({ entry }: Observed): string => JSON.stringify([entry.policy, { ...entry.vary, [key]: undefined }]);
    const count = (labelOf: (each: Observed) => string): number => new Set(varied.map(labelOf)).size;
    return count(others) < varied.length && count((each) => `${others(each)} ${sum(totalsOf(each))}`) === count(others);
  };
  return [...keys]
    .filter(isIdle)
    .map(
      (key) => `Varying ${key} changed no cost. Check that it is in use, and that no site's own field overrides it.`,
    );
}
