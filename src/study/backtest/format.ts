import type { KeptPattern } from "../../scenario/dynamics/fitted.ts";
import type { Interval } from "../statistics.ts";

export const BACKTEST_VERSION = 1;

/** A policy's cost a day, and the share of demand that it met when it arose. */
export interface CostAndService<Figure = number> {
  cost: Figure;
  fillRate: Figure;
}

/** One policy's promise, from the days before the split, beside what it did on those after. */
export interface BacktestResult {
  policy: string;
  /** The mean over simulated runs of the replay's dates. */
  promised: CostAndService;
  realised: CostAndService;
  /** 95% intervals from blocks of days. `gap` is the realised less the promised. Null with fewer than two blocks. */
  intervals: Record<"promised" | "realised" | "gap", CostAndService<Interval>> | null;
  /** Whether the cost came within 5% of the promise, and the fill rate within 1 point. */
  held: boolean;
  /** The realised cost over that of the policy that realised the least, paired by block. */
  overBest: Interval | null;
  /** For each block of days. */
  blocks: { from: string; days: number; promised: CostAndService; realised: CostAndService }[];
}

/** Mean pinball losses on the replayed days, in units of demand. Lower is better. */
export interface ForecastScore {
  forecast: number;
  /** Of the same weekday's mean over the last eight weeks, with the spread of those eight days. */
  sameWeekday: number;
}

/** What `backtest` gives. */
export interface Backtest {
  format: "milkrun-backtest";
  version: number;
  scenario: string;
  /** ISO dates, with both ends included. */
  fitted: { from: string; to: string; days: number };
  replayed: { from: string; to: string; days: number };
  /** The mean demand a day of all items together. */
  demand: { promised: number; realised: number };
  patterns: KeptPattern[];
  forecasts: ForecastScore | null;
  replications: number;
  seed: number;
  router: string;
  currency?: string;
  /** In the order in which the policies were given. */
  results: BacktestResult[];
  /** What undermines the figures. */
  caveats: { kind: string; text: string }[];
  failures: string[];
  notes: string[];
}
