import { leastLot, lotAtLeast } from "../../src/plugin.ts";
import type { DayCase, DayTerms, SiteModel } from "./site-model.ts";

/** What one item expects to be charged on the days to come. */
export interface SitePrices {
  /** A visit costs one of these, each as likely, drawn anew each morning. */
  visit: number[];
  /** Under a calendar, what a visit costs in their place on each day of its cycle. */
  calendar?: number[][];
  /** For a unit of room on a vehicle. */
  unit: number;
  /** The mean share of a day's demand that arises before the vehicle calls. */
  lateness: number;
  /** A shortage counts as its cost times the weight, plus the penalty for each unit. */
  shortageWeight: number;
  shortagePenalty: number;
}

/** A day's costs at given prices, for each level. */
export interface PricedCase {
  terms: DayCase;
  period: Float64Array;
  /** By the level before delivery: the shortage that a visit comes too late to prevent. */
  tooLate: Float64Array | undefined;
}

export interface DayValues {
  cases: PricedCase[];
  /** What a visit may cost that day. */
  visit: number[];
  /** For each case and level after delivery, the expected cost of today and all later days. */
  after: Float64Array[];
  /** For goods that spoil, the same without a delivery, for each case and age. */
  aged?: Float64Array[][];
  /** For each level, the expected cost from this morning on, less a constant. */
  morning: Float64Array;
  /** That constant, over the next day's. */
  offset: number;
  /** The next day's `morning`. */
  tomorrow: Float64Array;
}

/** Arrivals are spread evenly about their mean; these are the midpoints of the thirds. */
const ARRIVALS = [-2 / 3, 0, 2 / 3];

/** Linear between levels, and beyond either end. */
export function valueAt(table: Float64Array, level: number): number {
  if (table.length === 1) return table[0];
  const below = Math.max(0, Math.min(table.length - 2, Math.floor(level)));
  return table[below] + (level - below) * (table[below + 1] - table[below]);
}

const MOST_LOTS = 40;

/** The quantities up to `most` that the item's lot sizes allow, ascending; an even choice of them if they are many. */
export function lotsUpTo({ item, step }: SiteModel, most: number): number[] {
  const gap = Math.max(item.caseSize ?? step, most / MOST_LOTS);
  const lots: number[] = [];
  for (let lot = leastLot(item); lot <= most * (1 + 1e-9); lot = lotAtLeast(item, lot + gap)) lots.push(lot);
  return lots;
}

/** Bellman's recursion for one item that may buy a visit each morning, at that morning's price. */
export class Recursion {
  private readonly priced = new WeakMap<DayTerms, PricedCase[]>();
  /** The most steps that one vehicle brings. */
  private readonly reach: number;
  protected readonly cheapest: Float64Array;
  private readonly queue: Int32Array;
  /** The quantities that can be delivered, in steps; none if the grid is no finer than they are. */
  private readonly lots: number[];

  constructor(
    protected readonly model: SiteModel,
    private readonly prices: SitePrices,
  ) {
    this.reach = Math.max(1, Math.min(model.levels, Math.floor(model.callSize / model.step + 1e-9)));
    this.cheapest = new Float64Array(model.levels);
    this.queue = new Int32Array(model.levels);
    const most = Math.min(model.callSize, (model.levels - 1) * model.step);
    this.lots = leastLot(model.item) > model.step ? lotsUpTo(model, most).map((lot) => lot / model.step) : [];
  }

  /** A day's values from the next day's. `spare`, an earlier result for the same item, is overwritten. */
  back(terms: DayTerms, visit: number[], tomorrow: Float64Array, spare?: DayValues): DayValues {
    const { levels } = this.model;
    const cases = this.pricedCases(terms);
    const after = spare?.after ?? cases.map(() => new Float64Array(levels));
    const morning = spare?.morning.fill(0) ?? new Float64Array(levels);
    cases.forEach((priced, k) => {
      this.expect(priced, tomorrow, after[k]);
      if (terms.open) this.findCheapest(after[k]);
      this.choose(priced, terms.open ? visit : [Infinity], after[k], morning);
    });
    const full = morning[levels - 1];
    for (let level = 0; level < levels; level++) morning[level] -= full;
    return { cases, visit, after, morning, offset: full, tomorrow };
  }

  /** Under the lowest level a backlog goes on at the slope it has there; other stock stops at 0. */
  protected expect({ terms, period }: PricedCase, tomorrow: Float64Array, after: Float64Array): void {
    const { demand } = terms;
    const slope = this.model.lowest < 0 ? Math.max(0, tomorrow[0] - tomorrow[1]) : 0;
    const least = Math.max(
      0,
      demand.findIndex((chance) => chance > 1e-12),
    );
    let beyond = 0;
    let depth = 0;
    for (let steps = demand.length - 1; steps >= after.length; steps--) {
      depth += beyond;
      beyond += demand[steps];
    }
    for (let level = after.length - 1; level >= 0; level--) {
      depth += beyond;
      if (level < demand.length) beyond += demand[level];
      let total = period[level] + beyond * tomorrow[0] + depth * slope;
      const most = Math.min(level, demand.length);
      for (let steps = least; steps < most; steps++) total += demand[steps] * tomorrow[level - steps];
      after[level] = total;
    }
  }

  /** For each level, the least cost once a visit is paid for: a minimum over a sliding window, kept in a queue. */
  protected findCheapest(after: Float64Array): void {
    if (this.lots.length > 0) {
      this.findCheapestLot(after);
      return;
    }
    const { cheapest, queue, reach, model } = this;
    const perStep = this.prices.unit * model.step;
    const fullLoad = model.item.roundTripCost * Math.max(1, model.step / model.callSize);
    const top = after.length - 1;
    cheapest[top] = Infinity;
    for (let level = top - 1, head = 0, tail = 0; level >= 0; level--) {
      const entering = after[level + 1] + perStep * (level + 1);
      while (tail > head && after[queue[tail - 1]] + perStep * queue[tail - 1] >= entering) tail--;
      queue[tail++] = level + 1;
      if (queue[head] > level + reach) head++;
      cheapest[level] = after[queue[head]] + perStep * (queue[head] - level);
      if (model.loads > 1 && level + reach < top) {
        cheapest[level] = Math.min(cheapest[level], Math.max(fullLoad, perStep * reach) + cheapest[level + reach]);
      }
    }
  }

  /** The same where only some quantities can be delivered. */
  private findCheapestLot(after: Float64Array): void {
    const { cheapest, lots, reach, model } = this;
    const perStep = this.prices.unit * model.step;
    const top = after.length - 1;
    for (let level = top; level >= 0; level--) {
      let least =
        model.loads > 1 && level + reach < top ? model.item.roundTripCost + cheapest[level + reach] : Infinity;
      for (let k = 0; k < lots.length && level + lots[k] <= top + 1e-6; k++)
        least = Math.min(least, valueAt(after, level + lots[k]) + perStep * lots[k]);
      cheapest[level] = least;
    }
  }

  protected choose({ terms, tooLate }: PricedCase, visit: number[], after: Float64Array, morning: Float64Array): void {
    for (let level = 0; level < after.length; level++) {
      const prize = after[level] - this.cheapest[level] - (tooLate ? tooLate[level] : 0);
      let saved = 0;
      for (let k = 0; k < visit.length; k++) if (prize > visit[k]) saved += prize - visit[k];
      morning[level] += terms.chance * (after[level] - saved / visit.length);
    }
  }

  protected pricedCases(day: DayTerms): PricedCase[] {
    const { shortageWeight, shortagePenalty, lateness } = this.prices;
    const price = (terms: DayCase): PricedCase => ({
      terms,
      period: terms.holding.map(
        (holding, k) => holding + shortageWeight * terms.shortage[k] + shortagePenalty * terms.unitsShort[k],
      ),
      tooLate: lateness > 0 ? terms.holding.map((_, level) => this.costOfLateness(terms, level)) : undefined,
    });
    if (!this.priced.has(day)) this.priced.set(day, day.cases.map(price));
    return this.priced.get(day) as PricedCase[];
  }

  /** A share of the demand against a stock is all of the demand against that much more stock. A backlog is charged at night. */
  private costOfLateness({ shortage, unitsShort, distribution }: DayCase, level: number): number {
    const { lateness, shortageWeight, shortagePenalty } = this.prices;
    const { lowest, levels, scenario } = this.model;
    let total = 0;
    for (const arrival of ARRIVALS) {
      const share = lateness + arrival * Math.min(lateness, 1 - lateness);
      const stretched = distribution ? Math.min(levels - 1, Math.max(0, level + lowest) / share - lowest) : level;
      const weight = scenario.shortage === "emergency" && distribution ? 1 : share;
      if (scenario.shortage !== "backlog") total += weight * shortageWeight * valueAt(shortage, stretched);
      total += share * shortagePenalty * valueAt(unitsShort, stretched);
    }
    return total / ARRIVALS.length;
  }
}
