import { average, sum } from "../../model/amounts.ts";
import { type Calendar, DAYS_A_YEAR } from "../../model/calendar.ts";
import { dot, poissonRegression } from "./regression.ts";
import { fitTotal, middleOf, type TotalFit, termsOn, WAVES, type Weeks } from "./total.ts";

/** One item's level on day 0, its growth in a year, and its factors for 52 equal parts of the year. */
export interface YearFit {
  level: number;
  trend: number;
  season: number[];
}

/** The terms in which an item differs from all items together, and the share of that difference that is believed. */
interface Shape {
  trend: boolean;
  /** Pairs of a sine and a cosine, the first with a period of a year. */
  waves: number;
  own: number;
}

const FLAT: Shape = { trend: false, waves: 0, own: 0 };
const SEASONS = 52;
/** The weeks that are held out, in turn, and the least that must be left for a trend and for a season. */
const HELD_OUT = [6, 13, 19, 26, 39, 52];
const LEAST_WEEKS = { trend: 13, season: 36 };
/** The weeks in which the weight of a week in the level halves. */
const HALF_LIVES = [Infinity, 26, 13, 6, 3];
/** A shape must take this share off the error of the one that it replaces, which is much since a level that merely wanders looks like a trend, and win in this share of the turns. */
const LEAST = { gain: 0.08, wins: 0.6 };
/** The longest memory is kept unless a shorter one is better by this share. */
const MEMORY_MARGIN = 0.02;
/** Shapes are chosen on at most so many items. */
const MOST_JUDGED = 100;

/** The coefficients of each item, and the terms of each week. */
interface Curves {
  items: number[][];
  terms: number[][];
}

/**
 * The slow movements of demand: level, trend and season. They are fitted to the total first, and then to each item's share
 * of it. `error` is for the mean demand of the next `ahead` days.
 */
export function fitYear(
  items: Weeks[],
  calendar: Calendar,
  ahead: number,
): Pick<TotalFit, "gains" | "error"> & { items: YearFit[] } {
  const totals = items[0].totals.map((_, week) => sum(items.map((own) => own.totals[week])));
  let [shares, exposure] = [items, totals];
  // An item that was open for a part of the history has a mean that is not that of the whole, which the later rounds mend.
  for (let round = 0; round < 3; round++) {
    const means = shares.map((own) => meanOf(own, totals.length));
    exposure = totals.map((_, week) => sum(items.map((own, i) => means[i] * own.exposure[week])));
    const ratios = totals.map((total, week) => total / exposure[week] || 0);
    shares = items.map((own) => ({ ...own, exposure: own.exposure.map((days, week) => days * ratios[week]) }));
  }
  const total = fitTotal({ totals, exposure }, calendar, ahead);
  const own = new ShareModel(shares, calendar).fit();
  const scale = sum(totals) / sum(exposure) || 0;
  return {
    items: own.items.map(({ level, coefficients }) =>
      described(
        scale * level,
        total.coefficients.map((shared, k) => shared + (coefficients[k] ?? 0)),
        calendar,
      ),
    ),
    gains: { ...own.gains, ...total.gains },
    error: total.error,
  };
}

function described(level: number, [constant, slope, ...waves]: number[], calendar: Calendar): YearFit {
  const wave = (part: number): number => {
    const day = ((part + 0.5) * DAYS_A_YEAR) / SEASONS - calendar.dayOfYear + 0.5;
    return Math.exp(dot(termsOn(calendar, day, WAVES).slice(2), waves));
  };
  const season = waves.some(Boolean) ? Array.from({ length: SEASONS }, (_, part) => wave(part)) : [1];
  const mean = average(season);
  return {
    level: level * Math.exp(constant) * mean,
    trend: Number(Math.max(-0.9, Math.min(3, Math.expm1(slope))).toFixed(3)),
    season: season.map((factor) => Number((factor / mean).toFixed(3))),
  };
}

/** How each item's share of the total moves. The exposure of a week has the total's movements in it. */
class ShareModel {
  private readonly judged: Weeks[];
  private readonly count: number;
  private readonly turns: number[];
  private readonly knownLosses = new Map<string, number[]>();

  constructor(
    private readonly items: Weeks[],
    private readonly calendar: Calendar,
  ) {
    this.judged = items.filter((_, i) => i % Math.ceil(items.length / MOST_JUDGED) === 0);
    this.count = items[0].totals.length;
    const least = Math.max(LEAST_WEEKS.trend, this.count / 2);
    this.turns = HELD_OUT.map((weeks) => this.count - weeks).filter((fitted) => fitted >= least);
  }

  /** Each item's level and coefficients for `termsOn`, and the share of the held-out error that a trend and a season removed. */
  fit(): { items: { level: number; coefficients: number[] }[]; gains: TotalFit["gains"] } {
    let shape = FLAT;
    for (let step = 0; step < 5 && this.items.length > 1; step++) {
      const better = this.neighbours(shape)
        .map((tried) => ({ tried, gain: this.gain(tried, shape) }))
        .filter(({ tried, gain }) => gain > LEAST.gain && this.isClear(tried, shape))
        .sort((a, b) => b.gain - a.gain)[0];
      if (!better) break;
      shape = better.tried;
    }
    // A trend and a season that came in together must each stand without the other's help.
    for (const without of [{ waves: 0 }, { trend: false }])
      if (shape.trend && shape.waves > 0 && !this.isClear(shape, { ...shape, ...without }))
        shape = { ...shape, ...without };
    const halfLife = this.halfLifeOf(shape);
    const { items, terms } = this.curves(this.items, shape, this.count);
    const gains = {
      ...(shape.trend && { trend: Math.max(0, this.gain(shape, { ...shape, trend: false })) }),
      ...(shape.waves > 0 && { season: Math.max(0, this.gain(shape, { ...shape, waves: 0 })) }),
    };
    const fits = this.items.map((weeks, i) => {
      const level = levelOf(weeks, curveOf(terms, items[i]), this.count, halfLife);
      const [constant, ...rest] = items[i];
      // In under a year a trend may be a season, so only a part of it is carried on.
      const slope = shape.trend ? Number(rest.shift()) * Math.min(1, this.count / SEASONS) : 0;
      return { level, coefficients: [constant, slope, ...rest] };
    });
    return { items: fits, gains };
  }

  private neighbours(shape: Shape): Shape[] {
    const seasonal = this.turnsFor({ ...shape, waves: 1 }).length >= 2;
    const more = [1, 2, 4].filter((waves) => seasonal && waves > shape.waves).map((waves) => ({ ...shape, waves }));
    const richer = [...more, ...(shape.trend ? [] : [shape, ...more].map((each) => ({ ...each, trend: true })))];
    if (shape !== FLAT) return shape.own < 1 ? [...richer, { ...shape, own: 1 }] : richer;
    return richer.filter(({ waves }) => waves <= 1).flatMap((each) => [0.5, 1].map((own) => ({ ...each, own })));
  }

  private turnsFor({ waves }: Shape): number[] {
    return this.turns.filter((fitted) => waves === 0 || fitted >= LEAST_WEEKS.season);
  }

  /** The share of the held-out error that a shape removes; 0 unless it wins in most turns. */
  private gain(tried: Shape, held: Shape): number {
    const turns = this.turnsFor(tried);
    const [after, before] = [tried, held].map((shape) => {
      const life = HALF_LIVES.indexOf(this.halfLifeOf(shape, turns));
      return turns.map((fitted) => this.losses(shape, fitted)[life]);
    });
    const wins = after.filter((loss, k) => loss < before[k]).length;
    return turns.length >= 2 && wins >= LEAST.wins * turns.length ? 1 - sum(after) / sum(before) : 0;
  }

  private halfLifeOf(shape: Shape, turns = this.turnsFor(shape)): number {
    const totals = HALF_LIVES.map((_, k) => sum(turns.map((fitted) => this.losses(shape, fitted)[k])));
    const least = Math.min(...totals);
    return HALF_LIVES[totals.findIndex((total) => total <= (1 + MEMORY_MARGIN) * least)] ?? Infinity;
  }

  /** For each half-life, the squared errors of the weeks after those fitted, each over its item's mean. */
  private losses(shape: Shape, fitted: number): number[] {
    const key = JSON.stringify([shape, fitted]);
    if (this.knownLosses.has(key)) return this.knownLosses.get(key) as number[];
    const { items, terms } = this.curves(this.judged, shape, fitted);
    const losses = HALF_LIVES.map(() => 0);
    this.judged.forEach((weeks, i) => {
      const [curve, mean] = [curveOf(terms, items[i]), meanOf(weeks, fitted)];
      if (mean === 0) return;
      HALF_LIVES.forEach((halfLife, k) => {
        const level = levelOf(weeks, curve, fitted, halfLife);
        for (let week = fitted; week < this.count; week++)
          losses[k] += (weeks.totals[week] - level * curve[week] * weeks.exposure[week]) ** 2 / mean;
      });
    });
    this.knownLosses.set(key, losses);
    return losses;
  }

  /** A few held-out weeks can favour anything, so what a shape adds must also pass an F test on all weeks. */
  private isClear(tried: Shape, held: Shape): boolean {
    const sizeOf = (shape: Shape): number => this.termsOn(shape, 0).length;
    const added = sizeOf(tried) - sizeOf(held);
    if (added === 0) return true;
    const [after, before] = [tried, held].map((shape) => this.residuals({ ...shape, own: 1 }));
    const [left, had] = [after, before].map((all) => sum(all.map((each) => dot(each, each))));
    const lagOf = (all: number[][], squares: number): number =>
      sum(all.map((each) => dot(each.slice(1), each))) / squares || 0;
    // Weeks that run together count as fewer. The richer shape's residuals understate that, and the poorer's overstate it.
    const lag = Math.max(0, (lagOf(after, left) + lagOf(before, had)) / 2);
    const weeks = ((this.count - sizeOf(tried)) * (1 - lag)) / (1 + lag);
    return ((had - left) / added) * weeks > (2 + 8 / Math.sqrt(added * after.length)) * left;
  }

  /** For each item, each week's demand less its fit, over the root of the mean. */
  private residuals(shape: Shape): number[][] {
    const { items, terms } = this.curves(this.judged, shape, this.count);
    return this.judged.map((weeks, i) => {
      const curve = curveOf(terms, items[i]);
      const [level, root] = [levelOf(weeks, curve, this.count, Infinity), Math.sqrt(meanOf(weeks, this.count)) || 1];
      return weeks.totals.map((total, week) => (total - level * curve[week] * weeks.exposure[week]) / root);
    });
  }

  private termsOn({ trend, waves }: Shape, day: number): number[] {
    return termsOn(this.calendar, day, waves).filter((_, k) => trend || k !== 1);
  }

  private curves(items: Weeks[], shape: Shape, fitted: number): Curves {
    const terms = Array.from({ length: this.count }, (_, week) => this.termsOn(shape, middleOf(week, this.count)));
    const [seen, none] = [terms.slice(0, fitted), terms[0].map(() => 0)];
    const ownOf = (weeks: Weeks): number[] => {
      const mean = meanOf(weeks, fitted);
      if (shape.own === 0 || mean === 0) return none;
      const expected = weeks.exposure.map((days) => days * mean);
      return poissonRegression(weeks.totals, expected, seen, none).map((value) => shape.own * value);
    };
    return { items: items.map(ownOf), terms };
  }
}

function curveOf(terms: number[][], coefficients: number[]): number[] {
  return terms.map((term) => Math.exp(dot(term, coefficients)));
}

function meanOf({ totals, exposure }: Weeks, fitted: number): number {
  return sum(totals.slice(0, fitted)) / sum(exposure.slice(0, fitted)) || 0;
}

/** The multiple of the curve that fits the first weeks, the latest counting most. */
function levelOf({ totals, exposure }: Weeks, curve: number[], fitted: number, halfLife: number): number {
  const kept = 0.5 ** (1 / halfLife);
  let [sold, expected] = [0, 0];
  for (let week = 0; week < fitted; week++) {
    sold = kept * sold + totals[week];
    expected = kept * expected + exposure[week] * curve[week];
  }
  return sold / expected || 0;
}
