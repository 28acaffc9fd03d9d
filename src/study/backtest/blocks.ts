import { average, sum } from "../../model/amounts.ts";
import { dateAfter } from "../../scenario/dynamics/dates.ts";
import { halfWidth, type Interval, interval } from "../statistics.ts";
import type { BacktestResult, CostAndService } from "./format.ts";
import type { Daily } from "./task.ts";

/** A promise holds within this share of its cost, and this much of its fill rate. */
export const TOLERANCE: CostAndService = { cost: 0.05, fillRate: 0.01 };
/** Blocks are four weeks long, or fewer where that would leave fewer blocks than this. */
const [LONGEST_WEEKS, LEAST_BLOCKS] = [4, 6];

/** The first day of each block, from 0, and the end. Blocks are whole weeks, and the last takes the days left over. */
export function blockEdges(days: number): number[] {
  const length = 7 * Math.max(1, Math.min(LONGEST_WEEKS, Math.floor(days / 7 / LEAST_BLOCKS)));
  return [...Array.from({ length: Math.max(1, Math.floor(days / length)) }, (_, k) => k * length), days];
}

/** A ratio of totals, with what each block adds to its error: the usual linearisation, whose mean is the ratio itself. */
function ratioTerms(tops: number[], bottoms: number[]): number[] {
  const ratio = sum(tops) / sum(bottoms) || 0;
  return tops.map((top, k) => ratio + ((top - ratio * bottoms[k]) / average(bottoms) || 0));
}

function inBlocks(values: number[], edges: number[]): number[] {
  return edges.slice(1).map((end, k) => sum(values.slice(edges[k], end)));
}

/** For each block, figures that average to the run's. */
function termsOf({ cost, demand, short }: Daily, edges: number[]): CostAndService<number[]> {
  const days = edges.slice(1).map((end, k) => end - edges[k]);
  return {
    cost: ratioTerms(inBlocks(cost, edges), days),
    fillRate: ratioTerms(inBlocks(short, edges), inBlocks(demand, edges)).map((share) => 1 - share),
  };
}

function figuresOf({ cost, demand, short }: Daily, from = 0, to = cost.length): CostAndService {
  const total = (values: number[]): number => sum(values.slice(from, to));
  return { cost: total(cost) / (to - from), fillRate: 1 - (total(short) / total(demand) || 0) };
}

/** The day-by-day mean of several runs. */
export function meanRun(runs: readonly Daily[]): Daily {
  const mean = (key: keyof Daily): number[] => runs[0][key].map((_, day) => average(runs.map((run) => run[key][day])));
  return { cost: mean("cost"), demand: mean("demand"), short: mean("short") };
}

const less = (a: number[], b: number[]): number[] => a.map((value, k) => value - b[k]);

/**
 * Sets a replay beside the simulated runs of the same dates, by the method of batch means. A block is compared with
 * the same block of the promise, so that seasons and holidays, which both share, do not widen the intervals.
 */
export function judged(
  simulated: readonly Daily[],
  replay: Daily,
  cheapest: Daily,
  start: string,
): Omit<BacktestResult, "policy"> {
  const edges = blockEdges(replay.cost.length);
  const promise = meanRun(simulated);
  const [promised, realised] = [figuresOf(promise), figuresOf(replay)];
  const [expected, met] = [termsOf(promise, edges), termsOf(replay, edges)];
  const each = (of: (key: keyof CostAndService) => Interval): CostAndService<Interval> => ({
    cost: of("cost"),
    fillRate: of("fillRate"),
  });
  const around = (mean: number, half: number, most = Infinity): Interval => ({
    mean,
    low: mean - half,
    high: Math.min(most, mean + half),
  });
  const limit = (key: keyof CostAndService): number => (key === "fillRate" ? 1 : Infinity);
  const luck = (key: keyof CostAndService): number => halfWidth(interval(less(met[key], expected[key])));
  const noise = (key: keyof CostAndService): number => halfWidth(interval(simulated.map((run) => figuresOf(run)[key])));
  const intervals = {
    promised: each((key) => around(promised[key], noise(key), limit(key))),
    realised: each((key) => around(realised[key], luck(key), limit(key))),
    gap: each((key) => around(realised[key] - promised[key], Math.hypot(luck(key), noise(key)))),
  };
  const hasBlocks = edges.length > 2;
  return {
    promised,
    realised,
    intervals: hasBlocks ? intervals : null,
    held:
      Math.abs(realised.cost - promised.cost) <= TOLERANCE.cost * promised.cost &&
      Math.abs(realised.fillRate - promised.fillRate) <= TOLERANCE.fillRate,
    overBest: hasBlocks ? interval(less(met.cost, termsOf(cheapest, edges).cost)) : null,
    blocks: edges.slice(1).map((end, k) => ({
      from: dateAfter(start, edges[k]),
      days: end - edges[k],
      promised: figuresOf(promise, edges[k], end),
      realised: figuresOf(replay, edges[k], end),
    })),
  };
}
