import type { Scenario } from "../model/scenario.ts";
import type { Group } from "./subproblems/grouping.ts";
import type { GroupPrices, Prices, Subproblem } from "./subproblems/prices.ts";
import type { CostRates } from "./transport/rates.ts";

/** What every relaxation of a scenario shares. */
export interface Setting {
  scenario: Scenario;
  rates: CostRates;
  /** For each item, when it is run alone. */
  subproblems: Subproblem[];
  /** For each item, what a unit pays over its dual price, for costs that are not those of its trip. */
  surcharges: number[];
  /** What every day costs on top of all the prices. It may be below 0. */
  adjustment: number;
}

/** They are feasible if no trip collects more at them than it costs. */
export interface DualPrices {
  /** For each of the relaxation's sets, the price of a trip that brings something to any of its items. */
  visit: Float64Array;
  /** For each item. */
  unit: Float64Array;
}

/** The best dual prices that a search has found, and its estimate of the bound at them. */
export interface DualSolution {
  duals: DualPrices;
  cost: number;
}

/** Finds feasible dual prices. A relaxation with groups comes with the prices that were found without them. */
export type PriceSearch = (relaxation: Relaxation, alone?: DualPrices) => DualSolution;

/** An item that is run alone, or a group. */
export interface Block {
  items: number[];
  /** The relaxation's index of each subset of the items. The subset whose bits make the number k is at k - 1. */
  sets: number[];
  group?: Group;
}

/** A block's least cost is concave in its prices: at most `own` plus what these visits and units would cost it. */
export interface Subgradient {
  own: number;
  /** A day, for each of the block's sets and items. */
  visits: number[];
  units: number[];
}

const FREE = [{ fixed: 0, slope: 0 }];

/**
 * The Lagrangian relaxation. Relaxing the link between what the trips bring and what the items get leaves one inventory
 * subproblem for each block of items, which pays dual prices for its visits and units.
 */
export class Relaxation {
  readonly blocks: Block[];
  /** The sets of items that have a visit price: each item, at its own index, and then the larger subsets of each group. */
  readonly sets: number[][];
  private readonly blockOf: Block[];

  constructor(
    readonly setting: Setting,
    groups: readonly Group[] = [],
  ) {
    this.sets = setting.scenario.items.map((_, i) => [i]);
    this.blockOf = this.sets.map((items) => ({ items, sets: items }));
    for (const group of groups) {
      const { items } = group;
      const subsets = Array.from({ length: 2 ** items.length - 1 }, (_, k) =>
        items.filter((_, bit) => (k + 1) & (1 << bit)),
      );
      const block = { items, group, sets: subsets.map((set) => (set.length > 1 ? this.sets.push(set) - 1 : set[0])) };
      for (const item of items) this.blockOf[item] = block;
    }
    this.blocks = [...new Set(this.blockOf)];
  }

  /** The set of the items of this item's block that are `inside`, which the item itself must be. */
  setAround(item: number, inside: (item: number) => boolean): number {
    const { items, sets } = this.blockOf[item];
    return sets[items.reduce((bits, member, bit) => (inside(member) ? bits | (1 << bit) : bits), 0) - 1];
  }

  /** What an item pays for a trip that brings nothing to the rest of its block. A day's cost is shared equally. */
  pricesOf({ visit, unit }: DualPrices, item: number): Prices {
    const { scenario, rates, surcharges } = this.setting;
    const { items, sets } = this.blockOf[item];
    return {
      day: (items.length * rates.perDay) / scenario.items.length,
      visit: sets.reduce((total, set) => total + (this.sets[set].includes(item) ? visit[set] : 0), 0),
      unit: unit[item] + surcharges[item],
    };
  }

  /** A group has an option for each subset of its items, which pays the price of every set that it meets. */
  groupPricesOf(duals: DualPrices, { items, sets }: Block): GroupPrices {
    const each = items.map((item) => this.pricesOf(duals, item));
    const options = sets.map((_, k) => {
      const member = 31 - Math.clz32(k + 1);
      const charge = sets.reduce((total, set, other) => total + (meet(k, other) ? duals.visit[set] : 0), each[0].day);
      return { after: k - (1 << member), member, lines: FREE, charge };
    });
    return { unit: each.map(({ unit }) => unit), options };
  }

  subgradientAt(duals: DualPrices, block: Block): Subgradient & { cost: number } {
    const { cost, ...bought } = this.solve(duals, block);
    return { cost, ...bought, own: cost - paidFor(bought, duals, block) };
  }

  /** About what each item costs a day when it is run alone, apart from what it pays for its units. */
  costsBeforeUnits(duals: DualPrices): number[] {
    return this.setting.subproblems.map((solve, item) => {
      const prices = this.pricesOf(duals, item);
      const { cost, units } = solve(prices);
      return Math.max(0, cost - units * prices.unit);
    });
  }

  private solve(duals: DualPrices, block: Block): Omit<Subgradient, "own"> & { cost: number } {
    const { items, sets, group } = block;
    if (!group) {
      const { cost, visits, units } = this.setting.subproblems[items[0]](this.pricesOf(duals, items[0]));
      return { cost, visits: [visits], units: [units] };
    }
    const { cost, members, options } = group.solve(this.groupPricesOf(duals, block));
    const visits = sets.map((_, k) =>
      options.reduce((total, { days }, other) => total + (meet(k, other) ? days : 0), 0),
    );
    return { cost, visits, units: members.map(({ units }) => units) };
  }
}

/** Whether the subsets at these places of a block's `sets` have an item in common. */
function meet(first: number, second: number): boolean {
  return ((first + 1) & (second + 1)) !== 0;
}

export function paidFor(
  { visits, units }: Omit<Subgradient, "own">,
  duals: DualPrices,
  { items, sets }: Block,
): number {
  let total = 0;
  for (let k = 0; k < sets.length; k++) total += visits[k] * duals.visit[sets[k]];
  for (let k = 0; k < items.length; k++) total += units[k] * duals.unit[items[k]];
  return total;
}
