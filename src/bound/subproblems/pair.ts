import type { Item, Scenario } from "../../model/scenario.ts";
import { chancesAfter, SellingDay } from "./day.ts";
import type { GridDemand } from "./grid.ts";
import { type BoundModel, boundModel } from "./model.ts";
import type { PairPrices, PairSolution } from "./prices.ts";
import { relativeValueIteration, type Stopping, stationaryDistribution } from "./value-iteration.ts";

interface PairDay {
  /** Bit 0 is set if the first item takes deliveries, and bit 1 if the second does. */
  open: number;
  cases: { chance: number; demands: GridDemand[] }[];
}

/** For each state, the items that get a delivery, as bits, and the state that it brings them to. */
interface Rule {
  served: Uint8Array;
  targets: Int32Array;
}

/** One item's side of the table of states. Its levels lie `stride` apart, on lines that start `gap` apart. */
interface Axis {
  selling: SellingDay;
  stride: number;
  gap: number;
  from: Float64Array;
  to: Float64Array;
}

/**
 * Value iteration for two items together, each of which pays for one visit a day at most. Their cycles are a day or a
 * week. Each step of one item's iteration is taken along each axis in turn, so its proof carries over.
 */
export class PairProgram {
  private readonly axes: Axis[];
  private readonly cycle: PairDay[];
  private readonly values: Float64Array;
  private readonly stationary: Float64Array;
  private readonly next: Float64Array;
  /** For each choice of items to serve, and state: the least cost from the delivery on, and the state that gives it. */
  private readonly costs: Float64Array[];
  private readonly reached: Int32Array[];

  constructor(scenario: Scenario, items: readonly Item[], mostLevels: number) {
    const models = items.map((item) => boundModel(scenario, item, mostLevels));
    const [width, height] = models.map(({ count }) => count);
    const blank = (): Float64Array => new Float64Array(width * height);
    this.axes = models.map((model, axis) => ({
      selling: new SellingDay(model),
      stride: axis === 0 ? 1 : width,
      gap: axis === 0 ? width : 1,
      from: new Float64Array(model.count),
      to: new Float64Array(model.count),
    }));
    this.cycle = jointCycle(models, items[0].site === items[1].site);
    this.values = blank();
    this.stationary = blank().fill(1 / (width * height));
    this.next = blank();
    this.costs = Array.from({ length: 4 }, blank);
    this.reached = this.costs.map(({ length }) => new Int32Array(length).map((_, state) => state));
  }

  leastCost(prices: PairPrices, stopping: Stopping): number {
    return Math.max(0, this.iterate(prices, stopping, true).low);
  }

  solve(prices: PairPrices, stopping: Stopping): PairSolution {
    const { low, high } = this.iterate(prices, stopping, false);
    const rules: Rule[] = [];
    for (const day of this.cycle.toReversed()) this.stepBack(day, chargesAt(prices), rules);
    return { cost: (low + high) / 2, ...this.usage(rules.reverse(), stopping) };
  }

  private iterate(prices: PairPrices, stopping: Stopping, proving: boolean): { low: number; high: number } {
    const charges = chargesAt(prices);
    const days = this.cycle.toReversed();
    this.axes.forEach(({ selling }, axis) => {
      selling.unit = prices.each[axis].unit;
      selling.proving = proving;
    });
    return relativeValueIteration(this.values, days.length, stopping, () => {
      for (const day of days) this.stepBack(day, charges);
    });
  }

  private stepBack({ open, cases }: PairDay, charges: Float64Array, rules?: Rule[]): void {
    const { values, next, costs, reached, axes } = this;
    next.fill(0);
    for (let c = cases.length - 1; c >= 0; c--) {
      const { chance, demands } = cases[c];
      costs[0].set(values);
      alongLines(axes[0], costs[0], demands[0], true);
      alongLines(axes[1], costs[0], demands[1], true);
      raise(axes[0], costs[0], reached[0], costs[1], reached[1]);
      raise(axes[1], costs[0], reached[0], costs[2], reached[2]);
      raise(axes[1], costs[1], reached[1], costs[3], reached[3]);
      const rule = rules && { served: new Uint8Array(next.length), targets: new Int32Array(next.length) };
      this.choose(open, charges, chance, rule);
      if (rule) rules.push(rule);
    }
    values.set(next);
  }

  private choose(open: number, charges: Float64Array, chance: number, rule: Rule | undefined): void {
    const { next, costs, reached } = this;
    for (let state = 0; state < next.length; state++) {
      let best = 0;
      let least = costs[0][state];
      for (let served = 1; served < 4; served++) {
        const cost = charges[served] + costs[served][state];
        if ((served & open) !== served || cost >= least) continue;
        best = served;
        least = cost;
      }
      next[state] += chance * least;
      if (!rule) continue;
      rule.served[state] = best;
      rule.targets[state] = reached[best][state];
    }
  }

  private usage(rules: Rule[], stopping: Stopping): Omit<PairSolution, "cost"> {
    const { stationary, next, cycle, axes } = this;
    const [raised] = this.costs;
    const width = axes[0].from.length;
    const days = new Float64Array(4);
    const units = new Float64Array(2);
    stationaryDistribution(stationary, cycle.length, stopping, () => {
      let turn = 0;
      days.fill(0);
      units.fill(0);
      for (const { cases } of cycle) {
        next.fill(0);
        for (const { chance, demands } of cases) {
          const { served, targets } = rules[turn++];
          raised.fill(0);
          for (let state = 0; state < stationary.length; state++) {
            const share = chance * stationary[state];
            const target = targets[state];
            raised[target] += share;
            days[served[state]] += share;
            units[0] += share * axes[0].selling.sold(demands[0], target % width);
            units[1] += share * axes[1].selling.sold(demands[1], Math.floor(target / width));
          }
          alongLines(axes[0], raised, demands[0], false);
          alongLines(axes[1], raised, demands[1], false);
          for (let state = 0; state < next.length; state++) next[state] += raised[state];
        }
        stationary.set(next);
      }
    });
    const each = [0, 1].map((axis) => ({
      visits: (days[1 << axis] + days[3]) / cycle.length,
      units: units[axis] / cycle.length,
    }));
    return { each, together: days[3] / cycle.length };
  }
}

/** What a day's deliveries pay, apart from their units, for each choice of items to serve. */
function chargesAt({ each, discount }: PairPrices): Float64Array {
  const [first, second] = each.map(({ day, visit }) => day + visit);
  return Float64Array.of(0, first, second, first + second - discount);
}

/** Items of one site are present on the same days. */
function jointCycle(models: readonly BoundModel[], sameSite: boolean): PairDay[] {
  return Array.from({ length: Math.max(...models.map(({ cycle }) => cycle.length)) }, (_, day) => {
    const [first, second] = models.map(({ cycle }) => cycle[day % cycle.length]);
    const cases = first.cases.flatMap((one, c) =>
      (sameSite ? [{ ...second.cases[c], chance: 1 }] : second.cases).map((other) => ({
        chance: one.chance * other.chance,
        demands: [one.demand, other.demand],
      })),
    );
    return { open: Number(first.open) + 2 * Number(second.open), cases };
  });
}

/** Takes a table of values back through one item's demand, or a table of chances forward through it. */
function alongLines(
  { selling, stride, gap, from, to }: Axis,
  table: Float64Array,
  demand: GridDemand,
  back: boolean,
): void {
  const count = from.length;
  for (let line = 0; line < table.length / count; line++) {
    for (let k = 0; k < count; k++) from[k] = table[line * gap + k * stride];
    if (back) selling.expect(demand, from, to);
    else chancesAfter(demand, from, to.fill(0));
    for (let k = 0; k < count; k++) table[line * gap + k * stride] = to[k];
  }
}

/** Gives each state the best of the states at or above it along the axis. */
function raise(
  { stride, gap, from }: Axis,
  cost: Float64Array,
  target: Int32Array,
  least: Float64Array,
  reached: Int32Array,
): void {
  const count = from.length;
  for (let line = 0; line < cost.length / count; line++) {
    const start = line * gap;
    for (let best = start + (count - 1) * stride, state = best; state >= start; state -= stride) {
      if (cost[state] <= cost[best]) best = state;
      least[state] = cost[best];
      reached[state] = target[best];
    }
  }
}
