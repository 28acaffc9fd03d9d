import { chancesAfter, SellingDay } from "./day.ts";
import type { BoundModel, CycleDay } from "./model.ts";
import type { Prices, Solution } from "./prices.ts";
import { relativeValueIteration, type Stopping, stationaryDistribution } from "./value-iteration.ts";

/** A long cycle starts from the values of so many days, so that one pass through it is usually enough. */
const RUN_UP = 70;

/** Value iteration for one item that pays prices for its deliveries. docs/background/bound.md proves that `leastCost` is a bound. */
export class StockProgram {
  private readonly selling: SellingDay;
  /** The relative value of each opening level. Kept between calls, as is `spread`, since prices change little. */
  private readonly values: Float64Array;
  private readonly stationary: Float64Array;
  private readonly next: Float64Array;
  /** By level: the cost from here on with no further delivery today, and with further trips if they pay. */
  private readonly waiting: Float64Array;
  private readonly best: Float64Array;
  private readonly bestTarget: Int32Array;
  private readonly queue: Int32Array;
  /** The level to which each level is raised, in the last case worked out. */
  private readonly targets: Int32Array;

  constructor(private readonly model: BoundModel) {
    const blank = (): Float64Array => new Float64Array(model.count);
    this.selling = new SellingDay(model);
    this.values = blank();
    this.stationary = blank().fill(1 / model.count);
    this.next = blank();
    this.waiting = blank();
    this.best = blank();
    this.bestTarget = new Int32Array(model.count);
    this.queue = new Int32Array(model.count);
    this.targets = new Int32Array(model.count);
  }

  /** A cost a day that no way of running the real item beats, whenever the iteration stops. */
  leastCost(prices: Prices, stopping: Stopping): number {
    return Math.max(0, this.iterate(prices, stopping, true).low);
  }

  /** The best that can be done on the grid, which only approximates the real item. */
  solve(prices: Prices, stopping: Stopping): Solution {
    const { low, high } = this.iterate(prices, stopping, false);
    const rules: Int32Array[] = [];
    for (const day of this.model.cycle.toReversed()) this.stepBack(day, prices, rules);
    return { cost: (low + high) / 2, ...this.usage(rules.reverse(), stopping) };
  }

  private iterate(prices: Prices, stopping: Stopping, proving: boolean): { low: number; high: number } {
    const { cycle } = this.model;
    const back = (days: number): void => {
      for (let day = days - 1; day >= 0; day--) this.stepBack(cycle[day], prices);
    };
    this.selling.unit = prices.unit;
    this.selling.proving = proving;
    if (cycle.length > 2 * RUN_UP) back(RUN_UP);
    return relativeValueIteration(this.values, cycle.length, stopping, () => back(cycle.length));
  }

  /** From tomorrow's values to today's. The rule of each case is added to `rules`, the last case first. */
  private stepBack({ open, cases }: CycleDay, prices: Prices, rules?: Int32Array[]): void {
    const { values, next, waiting, targets } = this;
    next.fill(0);
    for (let c = cases.length - 1; c >= 0; c--) {
      const { chance, demand } = cases[c];
      this.selling.expect(demand, values, waiting);
      if (open) this.deliver(prices);
      else for (let k = 0; k < targets.length; k++) targets[k] = k;
      for (let k = 0; k < next.length; k++) next[k] += chance * waiting[k];
      rules?.push(targets.slice());
    }
    values.set(next);
  }

  /** Gives `waiting` the choice of a delivery. The queue holds the levels within a truckload that may yet be the best. */
  private deliver({ day, visit }: Prices): void {
    const { waiting, best, bestTarget, queue, targets } = this;
    const { count, truckload } = this.model;
    for (let k = count - 1, head = 0, end = 0; k >= 0; k--) {
      if (head < end && queue[head] > k + truckload) head++;
      const raised = head < end ? visit + best[queue[head]] : Infinity;
      const target = head < end ? bestTarget[queue[head]] : k;
      bestTarget[k] = raised < waiting[k] ? target : k;
      best[k] = Math.min(raised, waiting[k]);
      targets[k] = day + raised < waiting[k] ? target : k;
      waiting[k] = Math.min(day + raised, waiting[k]);
      while (head < end && best[queue[end - 1]] >= best[k]) end--;
      queue[end++] = k;
    }
  }

  /** The visits and units a day under these rules, from the long-run spread of the stock over the levels. */
  private usage(rules: Int32Array[], stopping: Stopping): Omit<Solution, "cost"> {
    const { stationary, next, best: raised } = this;
    const { cycle, count, truckload } = this.model;
    const used = { visits: 0, units: 0 };
    stationaryDistribution(stationary, cycle.length, stopping, () => {
      let turn = 0;
      used.visits = used.units = 0;
      for (const { cases } of cycle) {
        next.fill(0);
        for (const { chance, demand } of cases) {
          const targets = rules[turn++];
          raised.fill(0);
          for (let k = 0; k < count; k++) {
            const share = chance * stationary[k];
            raised[targets[k]] += share;
            used.visits += share * Math.ceil((targets[k] - k) / truckload);
            used.units += share * this.selling.sold(demand, targets[k]);
          }
          chancesAfter(demand, raised, next);
        }
        stationary.set(next);
      }
    });
    return { visits: used.visits / cycle.length, units: used.units / cycle.length };
  }
}
