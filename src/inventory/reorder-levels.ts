import { oncePer } from "../model/memo.ts";
import type { StockModel } from "./stock-model.ts";

/** When the position is at or under `reorderPoint`, it is raised to `orderUpTo`. */
export interface Levels {
  reorderPoint: number;
  orderUpTo: number;
  /** Expected holding, shortage and fixed cost a day, in the long run. */
  cost: number;
}

/** The long-run costs of (s,S) policies by renewal theory, in grid steps (Zheng and Federgruen, 1991, equation 1). */
class Renewal {
  /** `visits[j]` is the expected number of reviews in a cycle that find the position j under S; `reviews` sums them. */
  private readonly visits: number[] = [];
  private readonly reviews: number[] = [0];
  private readonly costsUp: number[] = [];
  private readonly costsDown: number[] = [];
  private readonly leastDemand: number;
  /** The level with the lowest period cost; the highest worth stocking if there are several. */
  readonly newsvendor: number;

  constructor(private readonly model: StockModel) {
    this.leastDemand = Math.max(
      1,
      model.demand.findIndex((chance) => chance > 1e-16),
    );
    let best = 0;
    // Unless there is a backlog, the cost may be flat or rise before it falls, so the search spans all demand that matters.
    for (let level = 1; level < model.reach || level <= 2 * best + 1; level++) {
      if (this.periodCost(level) < this.periodCost(best) * (1 - 1e-12)) best = level;
    }
    this.newsvendor = best;
  }

  periodCost(level: number): number {
    const [known, index] = level < 0 ? [this.costsDown, -level - 1] : [this.costsUp, level];
    while (known.length <= index) known.push(this.model.cost(level < 0 ? -known.length - 1 : known.length));
    return known[index];
  }

  averageCost(fixedCost: number, reorderPoint: number, orderUpTo: number): number {
    const { visits, costsUp, costsDown } = this;
    const width = orderUpTo - reorderPoint;
    while (visits.length < width) this.extend();
    this.periodCost(orderUpTo);
    this.periodCost(reorderPoint);
    let total = fixedCost;
    for (let j = 0, level = orderUpTo; j < width; j++, level--) {
      total += visits[j] * (level < 0 ? costsDown[-level - 1] : costsUp[level]);
    }
    return total / this.reviews[width];
  }

  private extend(): void {
    const { demand } = this.model;
    const j = this.visits.length;
    let arrivals = j === 0 ? 1 : 0;
    for (let k = this.leastDemand; k <= j && k < demand.length; k++) arrivals += demand[k] * this.visits[j - k];
    this.visits.push(arrivals / (1 - demand[0]));
    this.reviews.push(this.reviews[j] + this.visits[j]);
  }
}

const renewalOf = oncePer((model: StockModel) => new Renewal(model));

/**
 * The optimal (s,S) with S at most `limit` units, by the search of Zheng and Federgruen (1991). It is exact whenever the
 * period cost has one minimum. Where stock cannot go negative and no delivery pays, the reorder point is -Infinity.
 */
export function optimalLevels(model: StockModel, fixedCost: number, limit = Infinity): Levels {
  const renewal = renewalOf(model);
  const never = { reorderPoint: -Infinity, orderUpTo: 0, cost: model.cost(0) / model.days };
  if (never.cost === 0) return never;
  const highest = Math.floor(Math.min(limit, model.most ?? limit) / model.step + 1e-9);
  const lowest = model.backlog ? -Infinity : 0;
  const average = (low: number, high: number): number => renewal.averageCost(fixedCost, low, high);
  let orderUpTo = Math.min(renewal.newsvendor, highest);
  if (orderUpTo <= lowest) return never;
  let reorderPoint = orderUpTo - 1;
  while (reorderPoint > lowest && average(reorderPoint, orderUpTo) > renewal.periodCost(reorderPoint)) reorderPoint--;
  let best = average(reorderPoint, orderUpTo);
  for (let level = orderUpTo + 1; level <= highest && renewal.periodCost(level) <= best; level++) {
    if (average(reorderPoint, level) >= best * (1 - 1e-12)) continue;
    orderUpTo = level;
    while (reorderPoint + 1 < level && average(reorderPoint, level) <= renewal.periodCost(reorderPoint + 1))
      reorderPoint++;
    best = average(reorderPoint, level);
  }
  if (!model.backlog && best >= renewal.periodCost(0)) return never;
  // Off an exact grid, a grid point stands for the positions within half a step of it.
  const threshold = (reorderPoint + (model.exact ? 0 : 0.5)) * model.step;
  return { reorderPoint: threshold, orderUpTo: Math.min(limit, orderUpTo * model.step), cost: best / model.days };
}

/** The long-run cost a day of given levels, in units. */
export function costOfLevels(model: StockModel, fixedCost: number, reorderPoint: number, orderUpTo: number): number {
  const high = Math.round(orderUpTo / model.step);
  const low = Math.min(high - 1, Math.floor(reorderPoint / model.step + 1e-9));
  return renewalOf(model).averageCost(fixedCost, low, high) / model.days;
}

/** How far above the limit the uncut levels are sought. With no holding cost they would rise without end. */
const BEYOND_LIMIT = 4;

/** The optimal levels as if there were no limit, with S then cut to it (Zhao et al., 2014, proposition 1). */
export function cutLevels(model: StockModel, fixedCost: number, limit: number): Levels {
  const levels = optimalLevels(model, fixedCost, BEYOND_LIMIT * limit);
  if (levels.orderUpTo <= limit) return levels;
  const reorderPoint = Math.min(levels.reorderPoint, limit - model.step / (model.exact ? 1 : 2));
  return { reorderPoint, orderUpTo: limit, cost: costOfLevels(model, fixedCost, reorderPoint, limit) };
}
