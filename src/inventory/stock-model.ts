import { distributionOf, factorMix } from "../demand/demand.ts";
import { tabled } from "../demand/distributions/tabled.ts";
import { demandVariance, meanDemand, positionLimit } from "../demand/items.ts";
import { ROUNDING_ERROR } from "../model/amounts.ts";
import type { Item, Scenario, ShortageRule } from "../model/scenario.ts";
import { shareBeforeDelivery } from "./arrival.ts";
import { type Chances, convolve, dailyChances, GridLoss, onGrid } from "./grid.ts";
import { demandOver, leftOver, mostWorthStocking } from "./outdating.ts";

/** The steps in which stock is counted, so that continuous demand can be treated as discrete. */
export interface Grid {
  /** Units in a step. */
  step: number;
  /** Whether demand takes only values on the grid, so that nothing is lost to it. */
  exact: boolean;
}

/** One item under periodic review, with stock counted in grid steps. */
export interface StockModel extends Grid {
  /** The demand from one review to the next. */
  demand: Chances;
  /** The days from one review to the next. */
  days: number;
  /** The most demand that can arise from a review to the delivery after its own. */
  reach: number;
  /** The expected holding and shortage cost of a review period that starts at this position. */
  cost(level: number): number;
  /** Whether the position can fall below 0. */
  backlog: boolean;
  /** For goods that spoil, the highest position that can pay, in units. */
  most?: number;
}

/** What `stockModel` needs: a day's demand on a grid, the costs, and the days between reviews (1 by default). */
export interface StockTerms extends Grid {
  daily: Chances;
  holdingCost: number;
  /** For a unit, or under the emergency rule for a stockout. */
  stockoutCost: number;
  rule: ShortageRule;
  /** Days from a review to its delivery; it may have a fraction. */
  delay?: number;
  days?: number;
}

/**
 * A review's decision governs the days from its delivery to the next one. Exact for a backlog; for the other rules,
 * exact with no delay and daily review, and otherwise the usual approximation that shortages are rare.
 */
export function stockModel(terms: StockTerms): StockModel {
  const { daily, step, exact, holdingCost, stockoutCost, rule, delay = 0, days = 1 } = terms;
  let soFar = partOf(daily, delay % 1);
  for (let day = 1; day <= delay; day++) soFar = convolve(soFar, daily);
  const byDay = [new GridLoss(soFar)];
  let demand: Chances = Float64Array.of(1);
  for (let day = 0; day < days; day++) {
    soFar = convolve(soFar, daily);
    demand = convolve(demand, daily);
    byDay.push(new GridLoss(soFar));
  }
  const shortage = (day: number, level: number): number => {
    if (rule === "emergency") return byDay[day].tail(level);
    return step * (byDay[day].loss(level) - (rule === "lost" ? byDay[day - 1].loss(level) : 0));
  };
  const cost = (level: number): number => {
    let total = 0;
    for (let day = 1; day <= days; day++) {
      total += holdingCost * step * byDay[day].surplus(level) + stockoutCost * shortage(day, level);
    }
    return total;
  };
  return { step, exact, demand, days, reach: soFar.length, cost, backlog: rule === "backlog" };
}

function partOf(daily: Chances, share: number): Chances {
  if (share === 0) return Float64Array.of(1);
  const values = Array.from(daily, (_, k) => k * share);
  return onGrid(tabled(values, [...daily]), 1);
}

/** What `gridFor` needs: the mean and deviation of a day's demand, whether it is whole, and the levels that matter. */
export interface GridNeeds {
  mean: number;
  sd: number;
  whole: boolean;
  /** The highest level that matters. */
  top: number;
  /** A level that should lie on the grid. */
  limit: number;
}

const MOST_EXACT_LEVELS = 1000;
const [USUAL_LEVELS, MOST_LEVELS] = [300, 3000];

/** Whole units if at most 1,000 levels matter; else 300 to 3,000 steps, each at most a quarter of a day's deviation if that fits. */
export function gridFor({ mean, sd, whole, top, limit }: GridNeeds): Grid {
  if (top === 0 || (whole && top <= MOST_EXACT_LEVELS)) return { step: 1, exact: true };
  const usual = top / USUAL_LEVELS;
  if (sd < 1e-6 * mean && mean >= top / MOST_LEVELS)
    return { step: mean / Math.ceil(mean / usual - ROUNDING_ERROR), exact: false };
  const step = Math.max(top / MOST_LEVELS, Math.min(usual, sd / 4));
  if (whole && step <= 1) return { step: 1, exact: true };
  return {
    step: limit > step && limit < Infinity ? limit / Math.ceil(limit / step - ROUNDING_ERROR) : step,
    exact: false,
  };
}

/** Whether the item's demand is a whole number on every day. */
export function hasWholeDemand({ demand }: Item): boolean {
  return factorMix(demand).every(({ factor }) => distributionOf(demand, factor).whole);
}

/**
 * The item, reviewed every so many days, on a grid that spans its economic order quantity at a round trip's cost.
 * Goods that spoil are charged each day one shelf life's share of what that long would leave over. Levels count from the
 * dead stock.
 */
export function stockModelOf(scenario: Scenario, item: Item, days = 1): StockModel {
  const delay = item.leadTime + shareBeforeDelivery(scenario, item);
  const mean = meanDemand(item);
  const sd = Math.sqrt(demandVariance(item));
  const most = mostWorthStocking(scenario, item, delay);
  const limit = Math.min(positionLimit(item), most);
  const cover = (delay + days) * mean + 6 * sd * Math.sqrt(delay + days);
  const economic = mean > 0 ? Math.sqrt((2 * item.roundTripCost * mean) / item.holdingCost) || 0 : 0;
  const top = Math.max(cover, Math.min(2 * limit, cover + 2 * economic));
  const grid = gridFor({ mean, sd, whole: hasWholeDemand(item), top, limit });
  const rule = scenario.shortage;
  const stockoutCost = rule === "emergency" ? item.roundTripCost : item.stockoutCost;
  const daily = dailyChances(item, grid.step);
  const model = stockModel({ ...grid, daily, holdingCost: item.holdingCost, stockoutCost, rule, delay, days });
  const { shelfLife, wasteCost = 0 } = item;
  if (!shelfLife) return model;
  const sold = demandOver(item, delay + shelfLife);
  const waste = (level: number): number =>
    wasteCost * Math.min(1, days / shelfLife) * leftOver(sold, level * grid.step);
  return { ...model, most, cost: (level) => model.cost(level) + waste(level) };
}
