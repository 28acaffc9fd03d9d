import type { Smoothing } from "../../model/dynamics.ts";

/** An error on a quiet weekday is measured against at least this share of a usual day, as it says little of the others. */
const LEAST_FACTOR = 0.5;
/** The rate at which the variance of the errors, and the share of days without a sale, follow new days. */
const SLOW_RATE = 0.015;
/**
 * On a day that was expected to be under half of a usual one, an error counts as at most this many deviations. Else a
 * holiday on which a site opens after all would swell its spread for months.
 */
const MOST_SURPRISE = 3;
/** A run of days without a sale is a pause once its chance is below this. After a week, the forecast is 0. */
const PAUSE = { chance: 1e-3, days: 7, leastIdle: 0.02 };

/** What smoothing has learned. Each array has an entry for each item, and `weekday` seven, from Monday. */
export interface Estimates {
  level: Float64Array;
  /** How far the next day is expected to lie above the level. */
  spell: Float64Array;
  weekday: Float64Array;
  /** The mean square of the next day's error over its `scale`. */
  variance: Float64Array;
  /** The share of open days without a sale. */
  idle: Float64Array;
}

/**
 * Exponential smoothing of many items at once, in error-correction form (Hyndman, Koehler, Ord and Snyder, 2008): a
 * level, weekday factors, and a spell that dies away. `known` is always a day's product of season, trend and dated factors.
 */
export class Smoother implements Estimates {
  readonly level: Float64Array;
  readonly spell: Float64Array;
  readonly weekday: Float64Array;
  readonly variance: Float64Array;
  readonly idle: Float64Array;
  /** The last day's error over its scale; NaN where the day told nothing. */
  readonly errors: Float64Array;
  private readonly zeros: Int32Array;
  private readonly leastLevel: Float64Array;

  constructor(
    readonly rates: Smoothing,
    start: Estimates,
  ) {
    this.level = start.level.slice();
    this.spell = start.spell.slice();
    this.weekday = start.weekday.slice();
    this.variance = start.variance.slice();
    this.idle = start.idle.slice();
    this.errors = new Float64Array(start.level.length);
    this.zeros = new Int32Array(start.level.length);
    this.leastLevel = start.level.map((level) => 0.02 * level);
  }

  /** The mean of a day on which `left` of the spell remains. */
  mean(item: number, weekday: number, known: number, left = 1): number {
    return this.zeros[item] >= PAUSE.days && this.isPaused(item) ? 0 : this.usualMean(item, weekday, known, left);
  }

  /** The same, even if the item has stopped selling. */
  usualMean(item: number, weekday: number, known: number, left = 1): number {
    return known * this.weekday[7 * item + weekday] * Math.max(0, this.level[item] + left * this.spell[item]);
  }

  /** What that day's error is in proportion to. In a lull it stays above half of the usual. */
  scale(item: number, weekday: number, known: number, left = 1): number {
    const [factor, level] = [this.weekday[7 * item + weekday], this.level[item]];
    if (factor === 0) return 0;
    const { scaling = 0.5 } = this.rates;
    return known * Math.max(factor, LEAST_FACTOR) * (level + Math.max(scaling * left * this.spell[item], -level / 2));
  }

  /** Learns from a day. NaN is an item of which the day tells nothing. */
  observe(demand: ArrayLike<number>, weekday: number, known: ArrayLike<number>): void {
    const { level, spell, errors, rates } = this;
    let [surprise, expected] = [0, 0];
    for (let item = 0; item < level.length; item++) {
      errors[item] = Number.NaN;
      if (!(demand[item] >= 0 && known[item] > 0)) continue;
      const isOpen = this.weekday[7 * item + weekday] > 0;
      if (demand[item] > 0) this.zeros[item] = 0;
      else if (!isOpen || (++this.zeros[item] > 1 && this.isPaused(item))) continue;
      expected += level[item];
      surprise += this.correct(item, weekday, known[item], demand[item]);
    }
    const shared = expected > 0 ? (rates.shared * surprise) / expected : 0;
    for (let item = 0; item < level.length; item++)
      spell[item] = rates.persistence * (spell[item] + shared * level[item]);
  }

  private isPaused(item: number): boolean {
    return Math.max(this.idle[item], PAUSE.leastIdle) ** this.zeros[item] < PAUSE.chance;
  }

  /** Corrects one item by its error, and returns that error as it would be on a usual day. */
  private correct(item: number, weekday: number, known: number, demand: number): number {
    const { level, spell, rates } = this;
    const scale = this.scale(item, weekday, known);
    const most =
      known < LEAST_FACTOR && scale > 0
        ? scale * Math.max(1, MOST_SURPRISE * Math.sqrt(this.variance[item]))
        : Infinity;
    const error = Math.min(most, demand - this.mean(item, weekday, known));
    if (scale > 0) {
      this.errors[item] = error / scale;
      this.variance[item] += SLOW_RATE * ((error / scale) ** 2 - this.variance[item]);
      this.idle[item] += SLOW_RATE * (Number(demand === 0) - this.idle[item]);
    }
    const usual = error / Math.max(known * this.weekday[7 * item + weekday], LEAST_FACTOR);
    if (rates.weekday > 0 && level[item] > 0) {
      const base = Math.max(known, LEAST_FACTOR) * (level[item] + Math.max(0, spell[item]));
      this.moveWeekday(item, weekday, (rates.weekday * error) / base);
    }
    level[item] = Math.max(this.leastLevel[item], level[item] + rates.level * usual);
    spell[item] += rates.spell * usual;
    return usual;
  }

  /** The week's factors keep their sum, and the level makes up for that, so the other weekdays stay as they were. */
  private moveWeekday(item: number, weekday: number, by: number): void {
    const factors = this.weekday;
    let before = 0;
    for (let k = 7 * item; k < 7 * item + 7; k++) before += factors[k];
    const change = Math.max(by, -0.5 * factors[7 * item + weekday]);
    if (before === 0) return;
    factors[7 * item + weekday] += change;
    const growth = 1 + change / before;
    for (let k = 7 * item; k < 7 * item + 7; k++) factors[k] /= growth;
    this.level[item] *= growth;
    this.spell[item] *= growth;
  }
}
