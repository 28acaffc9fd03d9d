import type { Costs, ItemTotals, Measures } from "../engine/ledger.ts";
import type { Options } from "../engine/policy.ts";
import type { Resilience } from "../engine/recovery.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Interval } from "./statistics.ts";
import type { Setting } from "./sweep.ts";

/** An item that ran short. `short` and `stockoutDays` are totals over one run. */
export interface Service {
  site: string;
  name: string;
  product: string;
  fillRate: number;
  short: number;
  stockoutDays: number;
}

/** "unclear" is under the target by no more than luck explains; "missed" is under it with its whole interval. */
export type TargetStatus = "met" | "unclear" | "missed";

/** A fill rate beside the one that was asked for. */
export interface Target {
  target: number;
  fillRate: Interval;
  status: TargetStatus;
}

/** The target of one product at one site. Its interval holds for all sites at once. */
export interface SiteTarget extends Target {
  site: string;
  name: string;
  product: string;
}

/** How a policy stands to the scenario's service targets. */
export interface Targets {
  /** The worst of them all. */
  status: TargetStatus;
  /** The share of all demand that was unmet beyond what the targets allow. */
  shortfall: number;
  network?: Target;
  /** How many items have a target, their fill rate taken together, and those under their own, the worst first. */
  sites?: { count: number; together: Target; under: SiteTarget[] };
}

/** Why a race dropped a policy. */
export type Dropped = "cost" | "targets";

/** Something that undermines an answer, to be read beside it. */
export interface Caveat {
  /**
   * - "assumed": costs or sizes that `init` had to guess.
   * - "service": the cheapest policy leaves much demand unmet.
   * - "target": a policy missed the fill rate that it was asked for.
   * - "short-run" and "season": the run does not stand for a year, so do not multiply its daily figures by 365.
   * - "replay": demand is a single history.
   */
  kind: "assumed" | "service" | "target" | "short-run" | "season" | "replay";
  text: string;
}

/** What was simulated. */
export interface Conditions {
  days: number;
  warmup: number;
  seed: number;
  router: string;
  /** Of the costs, if the scenario names one. */
  currency?: string;
}

/** One run of one policy. Costs are averages a day. */
export interface Simulation extends Conditions {
  scenario: string;
  policy: string;
  cost: Costs;
  measures: Measures;
  /** By fill rate, the lowest first. */
  worstServed: Service[];
  /** Only where there are disruptions. */
  resilience?: Resilience;
  /** The policy's option fill_rate, if it was given. */
  fillRateTarget?: number;
  /** Only where the scenario has service targets. */
  targets?: Targets;
  /** What was assumed or left unused, and what the policy says of itself. */
  notes: string[];
  caveats?: Caveat[];
}

/**
 * "tied" cannot be told apart from the best; "unknown" comes of a single replication. With service targets, the best is
 * the cheapest that misses none, and one that misses is "worse". If all miss, it is the one with the least shortfall.
 */
export type Verdict = "best" | "tied" | "worse" | "unknown";

/** One policy under one setting. */
export interface Result extends Conditions {
  /** As given. */
  policy: string;
  /** The same, with any varied options added. */
  label: string;
  /** The varied values that apply to it: the scenario's, and its own options. */
  vary: Setting;
  /** Results of one group share their scenario and demand, and are compared with each other. From 0. */
  group: number;
  replications: number;
  cost: Costs<Interval>;
  measures: Measures<Interval>;
  /** Its total less that of its group's best, paired by replication. */
  difference: Interval;
  verdict: Verdict;
  /** The mean total over its group's bound, less 1; null without a bound. */
  gap: number | null;
  /** Averaged over the first replications. */
  worstServed: Service[];
  /** The policy's option fill_rate, if it was given. */
  fillRateTarget?: number;
  /** Only where the scenario has service targets. */
  targets?: Targets;
  /** Only if a race dropped it. Its costs are then scaled so that its total is the best's plus `difference`. */
  dropped?: Dropped;
  /** What the policy says of itself after training, if anything. */
  notes?: string[];
}

/** One setting of the scenario in a sweep, with its lower bound. */
export interface Group {
  /** The varied values of the scenario. */
  vary: Setting;
  /** A long-run daily cost that no policy can beat; if null, `whyNoBound` says why. */
  bound: number | null;
  whyNoBound?: string;
  /** What it bounds, where demand is a replayed history. */
  boundNote?: string;
}

/** The answer of `compare`: a result for each policy under each setting. */
export interface Comparison {
  scenario: string;
  /** By group, then in the order the policies were given. */
  results: Result[];
  groups: Group[];
  /** The errors of the cells that failed, which have no result. */
  failures: string[];
  notes: string[];
  caveats?: Caveat[];
}

export function misses({ targets }: Pick<Result, "targets">): boolean {
  return targets?.status === "missed";
}

/** The cheapest first, but those that miss a target last. So each group's best comes before its others. */
export function byRank<Ranked extends Result>(results: readonly Ranked[]): Ranked[] {
  const tier = (result: Result): number => (misses(result) ? (result.verdict === "best" ? 1 : 2) : 0);
  return results.toSorted((a, b) => tier(a) - tier(b) || a.cost.total.mean - b.cost.total.mean);
}

const WORST_SERVED = 10;

export function conditionsOf({ days, warmup, seed, router, currency }: Scenario): Conditions {
  return { days, warmup, seed, router, ...(currency && { currency }) };
}

export function targetOf({ fill_rate: target }: Options): Pick<Result, "fillRateTarget"> {
  return typeof target === "number" && target > 0 && target <= 1 ? { fillRateTarget: target } : {};
}

/** The items that ran short, by fill rate, the lowest first. */
export function shortItems({ demand, short }: ItemTotals): number[] {
  return [...short.keys()].filter((i) => short[i] > 0).sort((a, b) => short[b] / demand[b] - short[a] / demand[a]);
}

/** From the totals over so many runs. */
export function worstServed({ items, sites, products }: Scenario, totals: ItemTotals, runs: number): Service[] {
  return shortItems(totals)
    .slice(0, WORST_SERVED)
    .map((i) => ({
      site: sites[items[i].site].id,
      name: sites[items[i].site].name,
      product: products[items[i].product],
      fillRate: 1 - totals.short[i] / totals.demand[i],
      short: totals.short[i] / runs,
      stockoutDays: totals.stockoutDays[i] / runs,
    }));
}
