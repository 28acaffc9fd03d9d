import type { ItemTotals } from "../engine/ledger.ts";
import { sum } from "../model/amounts.ts";
import type { Race } from "./race.ts";
import { conditionsOf, misses, type Result, type Targets, targetOf, type Verdict, worstServed } from "./results.ts";
import { type Interval, interval, isClear, pairedInterval, SAME } from "./statistics.ts";
import type { Entry, StudyGroup } from "./study.ts";
import { targetsOf } from "./targets.ts";
import { type Observation, type Training, totalsOf } from "./tasks.ts";

/** An entry with its replications, in order. */
export interface Observed {
  entry: Entry;
  training?: Training;
  observations: Observation[];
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

/** The cheapest of the candidates that misses no target, or else the one that comes nearest. */
function bestOf(candidates: number[], means: number[], targets: (Targets | undefined)[]): number {
  const shortfall = (k: number): number => (targets[k]?.status === "missed" ? targets[k].shortfall : 0);
  return candidates.toSorted((a, b) => shortfall(a) - shortfall(b) || means[a] - means[b])[0];
}

/**
 * A dropped entry met only the first of the demand, which may have been light, so its own mean could lie under the
 * best's. Its total is taken as the best's plus their difference on what both met, and the parts keep their shares.
 */
function rebased(own: Result["cost"], best: Interval, difference: Interval): Result["cost"] {
  const end = (key: keyof Interval): number => Math.max(0, best[key] + difference[key]);
  const factor = end("mean") / own.total.mean;
  if (!Number.isFinite(factor)) return own;
  const scaled = Object.entries(own).map(([part, { mean, low, high }]) => [
    part,
    { mean: factor * mean, low: factor * low, high: factor * high },
  ]);
  return { ...Object.fromEntries(scaled), total: { mean: end("mean"), low: end("low"), high: end("high") } };
}

/** The results of entries that met the same demand, each set against the best. */
export function resultsOf(
  { scenario }: StudyGroup,
  group: number,
  observed: readonly Observed[],
  bound: number | null,
  race?: Race,
): Result[] {
  const totals = observed.map(totalsOf);
  const means = totals.map((values) => interval(values).mean);
  const targets = observed.map(({ observations }) => targetsOf(scenario, observations));
  const reasons = race?.dropped(observed);
  const finishers = [...observed.keys()].filter((k) => !reasons?.has(observed[k]));
  const best = bestOf(finishers, means, targets);
  return observed.map((each, k) => {
    const { entry, training, observations } = each;
    const { policy, label, vary, cell } = entry;
    const dropped = reasons?.get(each);
    // The race stopped it because of this difference, so only the race's own wider interval still holds.
    const difference = pairedInterval(totals[k], totals[best], dropped && race?.tail);
    const own = intervals(observations.map(({ cost }) => cost)) as unknown as Result["cost"];
    const cost = dropped ? rebased(own, interval(totals[best]), difference) : own;
    const isOut = dropped || misses({ targets: targets[k] });
    const itemised = observations.flatMap(({ items }) => items ?? []);
    return {
      policy,
      label,
      vary,
      group,
      ...conditionsOf(scenario),
      replications: observations.length,
      cost,
      measures: intervals(observations.map(({ measures }) => measures)) as unknown as Result["measures"],
      difference,
      verdict: k === best ? "best" : isOut ? "worse" : verdictOf(difference, means[best], observations.length),
      gap: bound ? cost.total.mean / bound - 1 : null,
      worstServed: worstServed(scenario, added(itemised), itemised.length),
      ...targetOf(cell.options),
      ...(targets[k] && { targets: targets[k] }),
      ...(dropped && { dropped }),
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
