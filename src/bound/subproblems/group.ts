import type { Item } from "../../model/scenario.ts";
import { Axis, regridded } from "./axis.ts";
import type { GridDemand } from "./grid.ts";
import type { BoundModel } from "./model.ts";
import type { GroupPrices, GroupSolution, Option } from "./prices.ts";
import { relativeValueIteration, type Stopping, stationaryDistribution } from "./value-iteration.ts";

/** What a morning may reveal, with its chance, and for each item whether it takes deliveries and its demand. */
interface Morning {
  chance: number;
  open: boolean[];
  demands: GridDemand[];
}

/** For each state, the option that it takes, or -1, and the state that the deliveries bring it to. */
interface Rule {
  chosen: Int8Array;
  targets: Int32Array;
}

/** The chances of many states add up their errors, which mostly cancel in the totals that are wanted. */
const ROUGHER = 5;

/**
 * Value iteration on the joint stock of a few items, each of which pays for one delivery a day at most. Each step of one
 * item's iteration is taken along each axis in turn, so its proof carries over.
 */
export class GroupProgram {
  readonly states: number;
  private readonly axes: Axis[];
  private readonly cycle: Morning[][];
  /** The relative value of each state. Kept between calls, as is `stationary`, since prices change little. */
  private readonly values: Float64Array;
  private readonly stationary: Float64Array;
  private readonly next: Float64Array;
  /** By state, the cost from here on with no further delivery today. */
  private readonly waiting: Float64Array;
  private readonly least: Float64Array;
  /** For each option and state, the least cost from here on, apart from the option's charge. */
  private readonly tables: Float64Array[] = [];
  private options: readonly Option[] = [];

  constructor(items: readonly Item[], models: readonly BoundModel[]) {
    const statesOf = (some: readonly BoundModel[]): number => some.reduce((states, { count }) => states * count, 1);
    const states = statesOf(models);
    const blank = (): Float64Array => new Float64Array(states);
    this.axes = models.map((model, k) => new Axis(model, statesOf(models.slice(0, k)), states));
    this.states = states;
    this.cycle = jointCycle(models, items);
    this.values = blank();
    this.stationary = blank().fill(1 / states);
    this.next = blank();
    this.waiting = blank();
    this.least = blank();
  }

  /** Starts from the values that the same items have on another grid. */
  startFrom(other: GroupProgram): this {
    let table: Float64Array = other.values;
    let stride = 1;
    this.axes.forEach((axis, k) => {
      table = regridded(table, stride, other.axes[k].model, axis.model);
      stride *= axis.model.count;
    });
    this.values.set(table);
    return this;
  }

  /** A cost a day that no way of running the real items beats, whenever the iteration stops. */
  leastCost(prices: GroupPrices, stopping: Stopping): number {
    return Math.max(0, this.iterate(prices, stopping, true).low);
  }

  /** The best that can be done on the grid, which only approximates the real items. */
  solve(prices: GroupPrices, stopping: Stopping): GroupSolution {
    const { low, high } = this.iterate(prices, stopping, false);
    const rules: Rule[] = [];
    for (const day of this.cycle.toReversed()) this.stepBack(day, rules);
    return { cost: (low + high) / 2, ...this.usage(rules.reverse(), stopping) };
  }

  private iterate({ unit, options }: GroupPrices, stopping: Stopping, proving: boolean): { low: number; high: number } {
    this.axes.forEach(({ selling }, k) => {
      selling.unit = unit[k];
      selling.proving = proving;
    });
    this.options = options;
    while (this.tables.length < options.length) this.tables.push(new Float64Array(this.values.length));
    const days = this.cycle.toReversed();
    return relativeValueIteration(this.values, days.length, stopping, () => {
      for (const day of days) this.stepBack(day);
    });
  }

  /** From tomorrow's values to today's. The rule of each morning is added to `rules`, the last first. */
  private stepBack(mornings: Morning[], rules?: Rule[]): void {
    const { values, next, waiting, least, axes, options, tables } = this;
    next.fill(0);
    for (let m = mornings.length - 1; m >= 0; m--) {
      const { chance, open, demands } = mornings[m];
      waiting.set(values);
      for (let k = 0; k < axes.length; k++) axes[k].expect(demands[k], waiting);
      least.set(waiting);
      options.forEach(({ after, member, lines, charge }, k) => {
        axes[member].deliver(open[member] ? lines : [], after < 0 ? waiting : tables[after], tables[k]);
        lowerTo(least, tables[k], charge);
      });
      for (let state = 0; state < next.length; state++) next[state] += chance * least[state];
      rules?.push(this.rule());
    }
    values.set(next);
  }

  /** The best deliveries on the morning just worked out. */
  private rule(): Rule {
    const { axes, options, tables, waiting, least } = this;
    const chosen = new Int8Array(waiting.length).fill(-1);
    const targets = new Int32Array(waiting.length);
    for (let state = 0; state < targets.length; state++) {
      let [option, target] = [-1, state];
      if (least[state] < waiting[state]) {
        do option++;
        while (tables[option][state] + options[option].charge > least[state]);
      }
      chosen[state] = option;
      for (; option >= 0; option = options[option].after) {
        const { after, member, lines } = options[option];
        const before = after < 0 ? waiting : tables[after];
        if (tables[option][target] < before[target]) target = axes[member].bestTarget(lines, before, target);
      }
      targets[state] = target;
    }
    return { chosen, targets };
  }

  /** What the items buy a day under these rules, from the stationary distribution of their stock. */
  private usage(rules: Rule[], stopping: Stopping): Omit<GroupSolution, "cost"> {
    const { axes, cycle } = this;
    const members = axes.map(({ model }) => ({
      units: 0,
      step: model.step,
      deliveries: new Float64Array(model.count),
    }));
    const options = this.options.map(() => ({ days: 0, units: 0 }));
    const rough = { ...stopping, tolerance: ROUGHER * stopping.tolerance };
    stationaryDistribution(this.stationary, cycle.length, rough, () => this.stepOn(rules));
    this.stepOn(rules, (state, share, { targets, chosen }, { demands }) => {
      let load = 0;
      for (let k = 0; k < axes.length; k++) {
        const level = axes[k].levelOf(targets[state]);
        const steps = level - axes[k].levelOf(state);
        load += steps * members[k].step;
        members[k].deliveries[steps] += share;
        members[k].units += share * axes[k].selling.sold(demands[k], level);
      }
      if (chosen[state] < 0) return;
      options[chosen[state]].days += share;
      options[chosen[state]].units += share * load;
    });
    return { members, options };
  }

  /** Takes the chances of the states forward through a cycle. `count` is told each state's share of the days. */
  private stepOn(rules: Rule[], count?: (state: number, share: number, rule: Rule, morning: Morning) => void): void {
    const { stationary, next, waiting: raised, cycle, axes } = this;
    let turn = 0;
    for (const mornings of cycle) {
      next.fill(0);
      for (const morning of mornings) {
        const rule = rules[turn++];
        raised.fill(0);
        for (let state = 0; state < stationary.length; state++) {
          const share = morning.chance * stationary[state];
          raised[rule.targets[state]] += share;
          if (count && share > 1e-12) count(state, share / cycle.length, rule, morning);
        }
        for (let k = 0; k < axes.length; k++) axes[k].sell(morning.demands[k], raised);
        for (let state = 0; state < next.length; state++) next[state] += raised[state];
      }
      stationary.set(next);
    }
  }
}

function lowerTo(least: Float64Array, table: Float64Array, charge: number): void {
  for (let state = 0; state < least.length; state++) {
    if (table[state] + charge < least[state]) least[state] = table[state] + charge;
  }
}

/** The mornings of each day of the longest cycle, which the others divide. Items of one site are present together. */
function jointCycle(models: readonly BoundModel[], items: readonly Item[]): Morning[][] {
  const firstAtSite = items.map(({ site }) => items.findIndex((other) => other.site === site));
  return Array.from({ length: Math.max(...models.map(({ cycle }) => cycle.length)) }, (_, day) => {
    const today = models.map(({ cycle }) => cycle[day % cycle.length]);
    let known = [{ chance: 1, chosen: [] as number[] }];
    today.forEach(({ cases }, k) => {
      known = known.flatMap(({ chance, chosen }) =>
        firstAtSite[k] < k
          ? [{ chance, chosen: [...chosen, chosen[firstAtSite[k]]] }]
          : cases.map((one, c) => ({ chance: chance * one.chance, chosen: [...chosen, c] })),
      );
    });
    const open = today.map((one) => one.open);
    return known.map(({ chance, chosen }) => ({
      chance,
      open,
      demands: chosen.map((c, k) => today[k].cases[c].demand),
    }));
  });
}
