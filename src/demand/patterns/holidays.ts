import { sum } from "../../model/amounts.ts";
import type { Baseline } from "./baseline.ts";
import { weekdayOfDate } from "./holiday-dates.ts";
import { findHolidayDays, type HolidayDay } from "./holiday-days.ts";

/** A day's factor for each item, over its weekday's. */
export interface HolidayFactors extends HolidayDay {
  factors: number[];
}

/** How a kind of day is forecast. */
interface Form {
  /** The weekday that it resembles, if not its own. */
  like: number | undefined;
  /** Whether items differ in it. */
  byItem: boolean;
}

const [SATURDAY, SUNDAY] = [5, 6];
const FORMS: Form[] = [false, true].flatMap((byItem) =>
  [undefined, SUNDAY, SATURDAY].map((like) => ({ like, byItem })),
);
/** In days seen: the weight of the other holidays against a holiday's own years, and of all items against one. */
const PRIOR = { holiday: 0.25, item: 1 };
/** A form must take this share off the error of the simpler one before it. */
const LEAST_GAIN = 0.03;
const MOST_FACTOR = 20;

/** The days of one kind, such as all eves, forecast in one form. */
class Effects {
  private readonly sold: number[];
  private readonly usual: number[];
  /** For each item, over the days seen: its sales, and what the effects of all items would have made them. */
  private readonly itemSold: Float64Array;
  private readonly itemExpected: Float64Array;

  constructor(
    private readonly demand: readonly (readonly number[])[],
    private readonly baselines: Baseline[],
    private readonly first: number,
    private readonly seen: HolidayDay[],
    private readonly form: Form,
  ) {
    const total = (of: (item: number, day: number) => number): number[] =>
      seen.map(({ day }) => sum(demand.map((_, i) => (this.isKnown(i, day) ? of(i, day) : 0))));
    this.sold = total((i, day) => demand[i][day]);
    this.usual = total((i, day) => this.base(i, day) * baselines[i].level[day]);
    this.itemSold = new Float64Array(demand.length);
    this.itemExpected = new Float64Array(demand.length);
    seen.forEach(({ day }, k) => {
      demand.forEach((values, i) => {
        if (!this.isKnown(i, day)) return;
        this.itemSold[i] += values[day];
        this.itemExpected[i] += this.expected(i, k);
      });
    });
  }

  /** Each item's demand on a day as a multiple of its level, without what was seen on the day of index `left`. */
  multiples(target: HolidayDay, left = -1): number[] {
    const others = [...this.seen.keys()].filter((k) => k !== left && this.usual[k] > 0);
    const own = others.filter((k) => this.seen[k].holiday === target.holiday && this.seen[k].offset === target.offset);
    const effects = (indexes: number[]): number => sum(indexes.map((k) => this.sold[k] / this.usual[k]));
    const pooled = others.length > 0 ? effects(others) / others.length : 1;
    const isShut = own.length > 0 && effects(own) === 0;
    const shared = isShut ? 0 : (effects(own) + PRIOR.holiday * pooled) / (own.length + PRIOR.holiday);
    return this.demand.map((values, i) => {
      const multiple = shared * this.base(i, target.day);
      if (!this.form.byItem) return multiple;
      const isLeft = left >= 0 && this.isKnown(i, target.day);
      const sold = this.itemSold[i] - (isLeft ? values[target.day] : 0);
      const expected = this.itemExpected[i] - (isLeft ? this.expected(i, left) : 0);
      const prior = (PRIOR.item * expected) / others.length;
      return expected > 1e-9 ? (multiple * (sold + prior)) / (expected + prior) : multiple;
    });
  }

  /** The squared errors of the days seen, each forecast from the others. With `none`, as ordinary days. */
  loss(none = false): number {
    let total = 0;
    this.seen.forEach((target, k) => {
      const { day } = target;
      const multiples = none ? this.baselines.map(({ weekday }) => weekday[day % 7]) : this.multiples(target, k);
      this.baselines.forEach(({ level }, i) => {
        if (this.isKnown(i, day)) total += (this.demand[i][day] - multiples[i] * level[day]) ** 2 / level[day];
      });
    });
    return total;
  }

  private isKnown(item: number, day: number): boolean {
    return this.demand[item][day] >= 0 && this.baselines[item].level[day] > 0;
  }

  private expected(item: number, k: number): number {
    const { day } = this.seen[k];
    return (this.base(item, day) * this.baselines[item].level[day] * this.sold[k]) / this.usual[k] || 0;
  }

  /** A Sunday stays one, and so does a weekday on which the item never sells. */
  private base(item: number, day: number): number {
    const { weekday } = this.baselines[item];
    const own = weekdayOfDate(this.first + day);
    const like = own === SUNDAY || weekday[day % 7] === 0 ? own : (this.form.like ?? own);
    return weekday[(day + like - own + 7) % 7];
  }
}

/**
 * The factors of the holidays that show in the sales and of the days around them, up to day `end`. Holidays, eves,
 * the days after, and the days further before and after are five kinds. A kind is kept only if each of its days is
 * forecast better from the others than as an ordinary day. `gain` is the share of their squared error that this removes.
 */
export function fitHolidays(
  demand: readonly (readonly number[])[],
  first: number,
  end: number,
): { days: HolidayFactors[]; gain: number } {
  const { days, baselines } = findHolidayDays(demand, first, end);
  const kept: HolidayFactors[] = [];
  let [before, after] = [0, 0];
  for (const kind of [-2, -1, 0, 1, 2]) {
    const own = days.filter(({ offset }) => Math.max(-2, Math.min(2, offset)) === kind);
    const seen = own.filter(({ day }) => day < demand[0].length);
    const tried = FORMS.map((form) => new Effects(demand, baselines, first, seen, form));
    const ordinary = tried[0].loss(true);
    let best: { effects?: Effects; loss: number } = { loss: ordinary };
    for (const effects of tried) {
      const loss = effects.loss();
      if (loss < (1 - LEAST_GAIN) * best.loss) best = { effects, loss };
    }
    if (!best.effects) continue;
    before += ordinary;
    after += best.loss;
    for (const target of own) {
      const factors = best.effects.multiples(target).map((multiple, i) => {
        const factor = multiple / baselines[i].weekday[target.day % 7];
        return Number.isFinite(factor) ? Math.round(20 * Math.min(MOST_FACTOR, factor)) / 20 : 1;
      });
      if (factors.some((factor) => factor !== 1)) kept.push({ ...target, factors });
    }
  }
  return { days: kept.sort((a, b) => a.day - b.day), gain: 1 - after / before || 0 };
}
