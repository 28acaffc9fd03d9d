import { average, sum } from "../../model/amounts.ts";
import { type Calendar, DAYS_A_YEAR } from "../../model/calendar.ts";
import { dot, poissonRegression } from "./regression.ts";

/** One item's weeks, the last of which ends with day 0: its demand, and the sum of its known days' factors. */
export interface Weeks {
  totals: number[];
  exposure: number[];
}

/** One item's level on day 0, its growth in a year, and its factors for 52 equal parts of the year. */
export interface YearFit {
  level: number;
  trend: number;
  season: number[];
}

/** Which terms there are, and how far each item has its own in place of those of all items together. */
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
/** A shape must take this share off the error of the one that it replaces, and win in this share of the turns. Items' own terms must take more, since a level that merely wanders looks like a trend. */
const LEAST = { gain: 0.01, ownGain: 0.08, wins: 0.6 };
/** Shapes are chosen on at most so many items. */
const MOST_JUDGED = 100;

/** The coefficients of each item, and the terms of each week. */
interface Curves {
  items: number[][];
  terms: number[][];
}

/** The slow movements of demand: level, trend and season. */
export class YearModel {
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

  /** Each item's fit, and the share of the held-out error that the trend and the season removed, if they were kept. */
  fit(): { items: YearFit[]; gains: { trend?: number; season?: number }; isRecent: boolean } {
    let shape = FLAT;
    for (let step = 0; step < 5; step++) {
      const better = this.neighbours(shape)
        .map((tried) => ({ tried, gain: this.gain(tried, shape) }))
        .filter(({ tried, gain }) => gain > (tried.own > 0 ? LEAST.ownGain : LEAST.gain) && this.isClear(tried, shape))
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
      return this.described(shape, items[i], level);
    });
    return { items: fits, gains, isRecent: halfLife < Infinity };
  }

  private neighbours(shape: Shape): Shape[] {
    const seasonal = this.turnsFor({ ...shape, waves: 1 }).length >= 2;
    const more = [1, 2, 4].filter((waves) => seasonal && waves > shape.waves).map((waves) => ({ ...shape, waves }));
    const richer = [...more, ...(shape.trend ? [] : [shape, ...more].map((each) => ({ ...each, trend: true })))];
    const owns = [0.5, 1].filter((own) => own > shape.own && this.items.length > 1);
    const varied = shape === FLAT ? richer.filter(({ waves }) => waves <= 1) : [shape];
    return [...richer, ...varied.flatMap((each) => owns.map((own) => ({ ...each, own })))];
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

  /** The longest memory, unless a shorter one is better by a margin. */
  private halfLifeOf(shape: Shape, turns = this.turnsFor(shape)): number {
    const totals = HALF_LIVES.map((_, k) => sum(turns.map((fitted) => this.losses(shape, fitted)[k])));
    const least = Math.min(...totals);
    return HALF_LIVES[totals.findIndex((total) => total <= (1 + 2 * LEAST.gain) * least)] ?? Infinity;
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
    const sizeOf = (shape: Shape): number => this.termsOn(shape, 0).length - 1;
    const passes = (richer: Shape, poorer: Shape, added: number): boolean => {
      const [after, before] = [richer, poorer].map((shape) => this.residuals(shape, richer.own > 0));
      const [left, had] = [after, before].map((all) => sum(all.map((each) => dot(each, each))));
      const lagOf = (all: number[][], squares: number): number =>
        sum(all.map((each) => dot(each.slice(1), each))) / squares || 0;
      // Weeks that run together count as fewer. The richer shape's residuals understate that, and the poorer's overstate it.
      const lag = Math.max(0, (lagOf(after, left) + lagOf(before, had)) / 2);
      const weeks = ((this.count - sizeOf(richer) - 1) * (1 - lag)) / (1 + lag);
      return ((had - left) / added) * weeks > (2 + 8 / Math.sqrt(added * after.length)) * left;
    };
    const added = sizeOf(tried) - sizeOf(held);
    if (tried.own === 0) return passes(tried, held, added);
    if (held.own === 0) return passes({ ...tried, own: 1 }, { ...tried, own: 0 }, sizeOf(tried));
    return added === 0 || passes({ ...tried, own: 1 }, { ...held, own: 1 }, added);
  }

  /** Each week's demand less its fit, over the root of the mean: for each item, or else for their total. */
  private residuals(shape: Shape, byItem: boolean): number[][] {
    const { items, terms } = this.curves(this.judged, shape, this.count);
    const errors = this.judged.map((weeks, i) => {
      const curve = curveOf(terms, items[i]);
      const level = levelOf(weeks, curve, this.count, Infinity);
      return weeks.totals.map((total, week) => total - level * curve[week] * weeks.exposure[week]);
    });
    if (!byItem) return [terms.map((_, week) => sum(errors.map((own) => own[week])))];
    return errors.map((own, i) => {
      const root = Math.sqrt(meanOf(this.judged[i], this.count)) || 1;
      return own.map((error) => error / root);
    });
  }

  private termsOn({ trend, waves }: Shape, day: number): number[] {
    const angle = (2 * Math.PI * (this.calendar.dayOfYear + day - 0.5)) / DAYS_A_YEAR;
    const pairs = Array.from({ length: waves }, (_, k) => [Math.sin((k + 1) * angle), Math.cos((k + 1) * angle)]);
    return [1, ...(trend ? [day / DAYS_A_YEAR] : []), ...pairs.flat()];
  }

  private curves(items: Weeks[], shape: Shape, fitted: number): Curves {
    const terms = Array.from({ length: this.count }, (_, week) => this.termsOn(shape, 7 * (week - this.count) + 4));
    const seen = terms.slice(0, fitted);
    const means = items.map((weeks) => meanOf(weeks, fitted));
    const totals = seen.map((_, week) => sum(items.map(({ totals: own }) => own[week])));
    const exposure = seen.map((_, week) => sum(items.map(({ exposure: own }, i) => means[i] * own[week])));
    const shared = poissonRegression(
      totals,
      exposure,
      seen,
      terms[0].map(() => 0),
    );
    const ownOf = ({ totals: sold, exposure: days }: Weeks, i: number): number[] => {
      const own = poissonRegression(
        sold,
        days.map((each) => each * means[i]),
        seen,
        shared,
      );
      return shared.map((value, k) => value + shape.own * (own[k] - value));
    };
    return {
      items: items.map((weeks, i) => (shape.own > 0 && means[i] > 0 ? ownOf(weeks, i) : shared)),
      terms,
    };
  }

  private described(shape: Shape, coefficients: number[], level: number): YearFit {
    const [constant, ...rest] = coefficients;
    const slope = shape.trend ? (rest.shift() as number) : 0;
    const wave = (part: number): number => {
      const day = ((part + 0.5) * DAYS_A_YEAR) / SEASONS - this.calendar.dayOfYear + 0.5;
      return Math.exp(dot(this.termsOn({ ...shape, trend: false }, day).slice(1), rest));
    };
    const season = shape.waves > 0 ? Array.from({ length: SEASONS }, (_, part) => wave(part)) : [1];
    const mean = average(season);
    // In under a year a trend may be a season, so only a part of it is carried on.
    const trend = Math.expm1(slope * Math.min(1, this.count / SEASONS));
    return {
      level: level * Math.exp(constant) * mean,
      trend: Number(Math.max(-0.9, Math.min(3, trend)).toFixed(3)),
      season: season.map((factor) => Number((factor / mean).toFixed(3))),
    };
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
