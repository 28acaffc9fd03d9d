import { average, sum } from "../../model/amounts.ts";
import type { Smoothing } from "../../model/dynamics.ts";
import { meanEstimates, type PastDay } from "../dynamics/past.ts";
import { type Estimates, Smoother } from "../dynamics/smoother.ts";

/** The rates that were kept, with the share of the held-out error that each part removed. */
export interface RatesFit {
  rates: Smoothing;
  gains: { level?: number; spells?: number; sharedSpells?: number; weekday?: number; sharedDays?: number };
}

/** Even a level that never moved is followed slowly, since one that does later would be missed for ever. */
const STEADY: Smoothing = { level: 0.005, spell: 0, persistence: 0, shared: 0, weekday: 0 };
/**
 * The least rates where demand is seen to move at all. A history is judged from levels that were fitted to it, which
 * favours slow rates. These add about 3% to the squared error where nothing drifts, and save more where it does.
 */
const MOVING = { level: 0.02, weekday: 0.04 };
type Rate = Exclude<keyof Smoothing, "scaling">;
const SCALINGS = [0, 0.25, 0.5, 0.75, 1];
const GRIDS: Record<Rate, number[]> = {
  level: [0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.16, 0.25],
  spell: [0, 0.03, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.55, 0.7, 0.85, 1],
  persistence: [0.3, 0.5, 0.65, 0.72, 0.77, 0.82, 0.85, 0.88, 0.9, 0.92, 0.94, 0.97],
  shared: [0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8],
  weekday: [0, 0.02, 0.04, 0.07, 0.1, 0.15, 0.22],
};
const PARTS = { level: "level", spells: "spell", sharedSpells: "shared", weekday: "weekday" } as const;
/** The share of the days that is fitted while the rest is held out. */
export const FITTED_SHARE = 2 / 3;
/** Besides the next day, these totals are forecast: the near one gives spells their length, and the far one tells them from drift. */
const TOTALS = [
  { from: 0, to: 14, every: 5 },
  { from: 56, to: 84, every: 14 },
];
/** A part must take this share off the held-out error, and more where few days are held out. */
const LEAST_GAIN = { always: 0.003, overRootOfDays: 0.25 };

/** Chooses the rates of smoothing by the errors of its forecasts. `weekdays` are each item's factors on the fitted days. */
export class RatesModel {
  private readonly fitted: number;
  private readonly start: Estimates;
  private readonly known = new Map<string, number[]>();

  constructor(
    private readonly days: readonly PastDay[],
    weekdays: readonly (readonly number[])[],
  ) {
    this.fitted = Math.round(FITTED_SHARE * days.length);
    this.start = meanEstimates(
      weekdays.map((weekday) => ({ weekday })),
      days.slice(0, this.fitted),
    );
  }

  /** Adds one part at a time, tuned on the earlier days, if it helps on the later ones. Then tunes those kept on all. */
  fit(): RatesFit {
    const gains: RatesFit["gains"] = {};
    const free: Rate[] = [];
    const heldOut = (this.days.length - this.fitted) * this.start.level.length;
    const least = LEAST_GAIN.always + LEAST_GAIN.overRootOfDays / Math.sqrt(heldOut);
    let rates = STEADY;
    for (const [part, rate] of Object.entries(PARTS)) {
      const fading = rate === "spell" || rate === "shared";
      const keys = [...new Set([rate, ...(fading ? (["persistence"] as const) : []), ...free])];
      const from = fading && rates.persistence === 0 ? { ...rates, persistence: 0.77 } : rates;
      const tried = this.tuned(from, keys, (each) => this.loss(each, 0));
      const gain = 1 - this.loss(tried, 1) / this.loss(rates, 1);
      if (!(gain > least) || tried[rate] === STEADY[rate]) continue;
      gains[part as keyof typeof PARTS] = gain;
      free.splice(0, free.length, ...keys);
      rates = tried;
    }
    const onAllDays = (each: Smoothing): number =>
      FITTED_SHARE * this.loss(each, 0) + (1 - FITTED_SHARE) * this.loss(each, 1);
    rates = this.tuned(rates, free, onAllDays);
    // A later part may have taken over the work of an earlier one, and then has its gain too.
    const parts = (Object.keys(PARTS) as (keyof typeof PARTS)[]).filter((part) => part in gains);
    parts.forEach((part, k) => {
      if (rates[PARTS[part]] !== STEADY[PARTS[part]]) return;
      if (parts[k + 1]) gains[parts[k + 1]] = 1 - (1 - Number(gains[part])) * (1 - Number(gains[parts[k + 1]]));
      delete gains[part];
    });
    if (parts.length > 0) {
      const least = { level: Math.max(rates.level, MOVING.level), weekday: Math.max(rates.weekday, MOVING.weekday) };
      const others = free.filter((key) => !(key in least));
      rates = this.tuned({ ...rates, ...least }, others, onAllDays);
    }
    if (rates.spell + rates.shared > 0) rates = this.withScaling(rates);
    const shared = this.sharedGain(rates);
    return { rates, gains: { ...gains, ...(shared > 3 * least && { sharedDays: shared }) } };
  }

  /** The scaling under which the errors are likeliest. With a wrong one, simulated spells are too wild or too tame. */
  private withScaling(rates: Smoothing): Smoothing {
    const all = SCALINGS.map((scaling) => ({ ...rates, scaling }));
    const losses = all.map((each) => this.logLoss(each));
    return all[losses.indexOf(Math.min(...losses))] ?? rates;
  }

  /** Less a constant, if each item's errors over their scale follow a Laplace distribution, which outliers sway little. */
  private logLoss(rates: Smoothing): number {
    const smoother = new Smoother(rates, this.start);
    const [scales, counts, sizes] = [0, 1, 2].map(() => new Float64Array(this.start.level.length));
    let loss = 0;
    for (const { demand, weekday, known } of this.days) {
      for (let i = 0; i < scales.length; i++) scales[i] = smoother.scale(i, weekday, known[i]);
      smoother.observe(demand, weekday, known);
      smoother.errors.forEach((error, i) => {
        if (Number.isNaN(error)) return;
        loss += Math.log(scales[i]);
        counts[i]++;
        sizes[i] += Math.abs(error);
      });
    }
    return loss + sum(counts.map((count, i) => (sizes[i] > 0 ? count * Math.log(sizes[i] / count) : 0)));
  }

  /** Coordinate descent over the grids. */
  private tuned(from: Smoothing, keys: Rate[], lossOf: (rates: Smoothing) => number): Smoothing {
    let best = from;
    for (let before: Smoothing | undefined; before !== best; ) {
      before = best;
      for (const key of keys) {
        for (const step of [1, -1]) {
          for (;;) {
            const tried = { ...best, [key]: GRIDS[key][GRIDS[key].indexOf(best[key]) + step] };
            const isStable = tried.level + tried.spell + tried.shared + tried.weekday <= 1.1;
            if (tried[key] === undefined || !isStable || !(lossOf(tried) < lossOf(best))) break;
            best = tried;
          }
        }
      }
    }
    return best;
  }

  /** Of the fitted days (0) or of the others (1), as a multiple of that with no part. */
  private loss(rates: Smoothing, part: number): number {
    const [own, steady] = [this.squares(rates), this.squares(STEADY)];
    const share = (kind: number): number => own[2 * kind + part] / steady[2 * kind + part] || 1;
    return (2 * share(0) + share(1) + share(2)) / 4;
  }

  /** Squared errors over the item's level: of the next day on the fitted and the other days, then of the totals. */
  private squares(rates: Smoothing): number[] {
    const key = JSON.stringify(rates);
    if (this.known.has(key)) return this.known.get(key) as number[];
    const { days, start } = this;
    const smoother = new Smoother(rates, start);
    const squares = [0, 0, 0, 0, 0, 0];
    days.forEach(({ demand, weekday, known }, t) => {
      const part = Number(t >= this.fitted);
      for (let i = 0; i < demand.length; i++) {
        if (demand[i] >= 0 && start.level[i] > 0)
          squares[part] += (demand[i] - smoother.mean(i, weekday, known[i])) ** 2 / start.level[i];
      }
      TOTALS.forEach(({ from, to, every }, kind) => {
        if (t % every > 0) return;
        // A total belongs to the part in which it begins, and the fitted days' totals stop short of the others.
        const own = Number(t + from >= this.fitted);
        const end = Math.min(t + to, own ? days.length : this.fitted);
        squares[2 + 2 * kind + own] += this.squaresOfTotal(smoother, t + from, end, rates.persistence ** from);
      });
      smoother.observe(demand, weekday, known);
    });
    this.known.set(key, squares);
    return squares;
  }

  /** Of the total of the days from `first` up to `end`, on the first of which `left` of a spell remains. */
  private squaresOfTotal(smoother: Smoother, first: number, end: number, left: number): number {
    const { days, start } = this;
    let squares = 0;
    for (let i = 0; i < start.level.length; i++) {
      let error = 0;
      for (let k = first, spell = left; k < end; k++, spell *= smoother.rates.persistence)
        error += days[k].demand[i] - smoother.mean(i, days[k].weekday, days[k].known[i], spell) || 0;
      if (start.level[i] > 0) squares += error ** 2 / start.level[i];
    }
    return squares;
  }

  /** The share of the held-out errors that the other items' errors of the same day account for. */
  private sharedGain(rates: Smoothing): number {
    const smoother = new Smoother(rates, this.start);
    const moments = [0, 1].map(() => ({ own: 0, cross: 0, others: 0 }));
    const bounded = this.days.map(({ demand, weekday, known }) => {
      smoother.observe(demand, weekday, known);
      // So that the rare large errors of slow items do not drown the rest.
      return Array.from(smoother.errors)
        .filter((error) => !Number.isNaN(error))
        .map(Math.tanh);
    });
    // Skewed errors have a mean once they are bounded, which would pass for something shared.
    const mean = average(bounded.flat());
    bounded.forEach((day, t) => {
      const errors = day.map((error) => error - mean);
      const [total, sums] = [sum(errors), moments[Number(t >= this.fitted)]];
      for (const error of errors.length > 1 ? errors : []) {
        const others = (total - error) / (errors.length - 1);
        sums.own += error * error;
        sums.cross += error * others;
        sums.others += others * others;
      }
    });
    const [slope, later] = [moments[0].cross / moments[0].others, moments[1]];
    return (2 * slope * later.cross - slope * slope * later.others) / later.own || 0;
  }
}
