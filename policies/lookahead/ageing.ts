import { demandOver, leftOver } from "../../src/plugin.ts";
import { type DayValues, type PricedCase, Recursion, type SitePrices, valueAt } from "./recursion.ts";
import type { DayTerms, SiteModel } from "./site-model.ts";

/** Linear between two levels at both of which a delivery is possible, and else the nearer one. */
function costAt(cheapest: Float64Array, level: number): number {
  const cost = valueAt(cheapest, level);
  return Number.isFinite(cost) ? cost : cheapest[Math.round(level)];
}

/**
 * Bellman's recursion for goods that spoil. The state is the position and the age of the newest goods. Without a delivery
 * they age, and what is left after their last day is thrown away. A delivery writes off the expected waste of the goods
 * that are there, and makes the rest new.
 *
 * A morning's table has a block of levels for each age from 1, and then as many with the expected waste, in steps.
 */
export class AgeingRecursion extends Recursion {
  /** For each level on the morning after the last day on sale: the steps that are thrown away and not sold in the lead time. */
  private readonly expiring: Float64Array;
  private readonly wasteCost: number;
  private readonly free: Float64Array;
  private readonly expired: Float64Array;
  private readonly waste: Float64Array;
  private readonly renewed: Float64Array;

  constructor(model: SiteModel, prices: SitePrices) {
    super(model, prices);
    const { item, levels, lowest, step } = model;
    const meanwhile = demandOver(item, model.delay);
    this.expiring = Float64Array.from({ length: levels }, (_, k) => leftOver(meanwhile, (lowest + k) * step) / step);
    this.wasteCost = (item.wasteCost ?? 0) * step;
    [this.free, this.expired, this.waste, this.renewed] = Array.from({ length: 4 }, () => new Float64Array(levels));
  }

  override back(terms: DayTerms, visit: number[], tomorrow: Float64Array, spare?: DayValues): DayValues {
    const { levels, ages, item } = this.model;
    const { expiring, expired, wasteCost } = this;
    const block = (table: Float64Array, k: number): Float64Array => table.subarray(k * levels, (k + 1) * levels);
    const cases = this.pricedCases(terms);
    const after = spare?.after ?? cases.map(() => new Float64Array(levels));
    const aged = spare?.aged ?? cases.map(() => Array.from({ length: ages }, () => new Float64Array(levels)));
    const morning = spare?.morning.fill(0) ?? new Float64Array(this.model.states);
    const oldest = block(tomorrow, ages - 1);
    for (let k = 0; k < levels; k++) expired[k] = wasteCost * expiring[k] + valueAt(oldest, k - expiring[k]);
    cases.forEach((priced, k) => {
      this.expect(priced, item.shelfLife === 1 ? expired : block(tomorrow, 0), after[k]);
      this.findCheapest(after[k]);
      this.renewed.set(this.cheapest);
      for (let age = 0; age < ages; age++) {
        const isLast = age === ages - 1;
        this.expect(priced, isLast ? expired : block(tomorrow, age + 1), aged[k][age]);
        this.writeOff(priced, isLast ? expiring : block(tomorrow, ages + age + 1), block(morning, ages + age));
        this.choose(priced, terms.open ? visit : [Infinity], aged[k][age], block(morning, age));
      }
    });
    const full = morning[levels - 1];
    for (let state = 0; state < ages * levels; state++) morning[state] -= full;
    return { cases, visit, after, aged, morning, offset: full, tomorrow };
  }

  /** Works out the expected waste of goods of one age from tomorrow's, and what a delivery on top of them costs. */
  private writeOff({ terms }: PricedCase, tomorrow: Float64Array, morning: Float64Array): void {
    const { waste, cheapest, renewed, wasteCost } = this;
    this.expect({ terms, period: this.free, tooLate: undefined }, tomorrow, waste);
    for (let level = 0; level < waste.length; level++) {
      cheapest[level] = wasteCost * waste[level] + costAt(renewed, Math.max(0, level - waste[level]));
      morning[level] += terms.chance * waste[level];
    }
  }
}
