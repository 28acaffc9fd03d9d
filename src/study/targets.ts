// Whether a policy's runs meet the scenario's service targets.

import type { ItemTotals } from "../engine/ledger.ts";
import { sum } from "../model/amounts.ts";
import { hasTargets, type Scenario } from "../model/scenario.ts";
import type { Sheet } from "../model/table.ts";
import type { SiteTarget, Target, TargetStatus, Targets } from "./results.ts";
import { type Interval, interval, ratioTerms, TAIL } from "./statistics.ts";
import type { Observation } from "./tasks.ts";

/** A miss that does not show in two decimals of a percentage is none. */
export const UNSEEN = 5e-5;
/** One run gives no interval. A site then misses only by this much, which luck seldom explains. */
const GROSS_MISS = 0.1;

function judged(target: number, { mean, low, high }: Interval, leeway = 0): Target {
  const status = mean > target - UNSEEN ? "met" : high + leeway > target - UNSEEN ? "unclear" : "missed";
  return { target, fillRate: { mean, low: Math.max(0, low), high: Math.min(1, high) }, status };
}

/** The share of all demand in these runs that was met. */
function fillRateOf(short: number[], demand: number[], tail: number): Interval {
  return interval(
    ratioTerms(short, demand).map((unmet) => 1 - unmet),
    tail,
  );
}

function itemised(observations: readonly Observation[]): ItemTotals[] {
  return observations.flatMap(({ items }) => items ?? []);
}

function targetedItems({ items }: Scenario): { i: number; target: number }[] {
  return items.flatMap(({ fillRate: target }, i) => (target === undefined ? [] : { i, target }));
}

/** The sites share the chance of a false miss, by Bonferroni's inequality: of many, some would else miss by luck. */
function siteTargets(scenario: Scenario, runs: ItemTotals[], tail: number): SiteTarget[] {
  const { items, sites, products } = scenario;
  const targeted = targetedItems(scenario);
  return targeted.map(({ i, target }) => {
    const [short, demand] = [runs.map((run) => run.short[i]), runs.map((run) => run.demand[i])];
    const { id: site, name } = sites[items[i].site];
    const fillRate = fillRateOf(short, demand, tail / targeted.length);
    const leeway = runs.length > 1 ? 0 : GROSS_MISS;
    return { site, name, product: products[items[i].product], ...judged(target, fillRate, leeway) };
  });
}

/** Many small misses show in the sites' total before any shows alone. Its target is theirs, weighted by demand. */
function sitesTogether(scenario: Scenario, runs: ItemTotals[], tail: number): Target {
  const targeted = targetedItems(scenario);
  const demand = runs.map((run) => sum(targeted.map(({ i }) => run.demand[i])));
  const asked = runs.map((run) => sum(targeted.map(({ i, target }) => target * run.demand[i])));
  const target = sum(asked) / sum(demand) || 0;
  // Each run is set against its own mix of demand, so that sites which all meet their targets do so together.
  const short = runs.map((run, k) => sum(targeted.map(({ i }) => run.short[i])) + asked[k] - target * demand[k]);
  return judged(target, fillRateOf(short, demand, tail));
}

function worstOf(targets: readonly (Target | undefined)[]): TargetStatus {
  return (["missed", "unclear"] as const).find((status) => targets.some((each) => each?.status === status)) ?? "met";
}

function gapOf({ target, fillRate }: Target): number {
  return Math.max(0, target - fillRate.mean);
}

/**
 * How the runs stand to the targets, if there are any. `tail` is the chance of a false miss, for each of the three
 * tests: of the network, of the sites together, and of any site alone.
 */
export function targetsOf(scenario: Scenario, observations: readonly Observation[], tail = TAIL): Targets | undefined {
  if (!hasTargets(scenario)) return undefined;
  const fillRates = observations.flatMap(({ measures }) => measures.fillRate ?? []);
  const { networkFillRate: target } = scenario;
  const network = target === undefined ? undefined : judged(target, interval(fillRates.length ? fillRates : [1], tail));
  const runs = itemised(observations);
  const each = siteTargets(scenario, runs, tail);
  const together = each.length > 0 ? sitesTogether(scenario, runs, tail) : undefined;
  const demandAt = (i: number): number => sum(runs.map(({ demand }) => demand[i]));
  const beyond = sum(targetedItems(scenario).map(({ i }, k) => gapOf(each[k]) * demandAt(i)));
  const under = each
    .filter(({ status }) => status !== "met")
    .sort((a, b) => Number(b.status === "missed") - Number(a.status === "missed") || gapOf(b) - gapOf(a));
  return {
    status: worstOf([network, together, ...under]),
    shortfall: Math.max(network ? gapOf(network) : 0, beyond / sum(runs.map(({ demand }) => sum(demand))) || 0),
    ...(network && { network }),
    ...(together && { sites: { count: each.length, together, under } }),
  };
}

/** targets.csv, where sites have targets: a row for each. */
export function targetSheets(scenario: Scenario, observations: readonly Observation[]): Record<string, Sheet> {
  const rows = siteTargets(scenario, itemised(observations), TAIL).map(
    ({ site, product, target, fillRate: { mean, low, high }, status }) => [
      site,
      product,
      target,
      mean,
      low,
      high,
      status,
    ],
  );
  const columns = ["site", "product", "target", "fill_rate", "fill_rate_low", "fill_rate_high", "status"];
  return rows.length > 0 ? { "targets.csv": { columns, rows } } : {};
}
