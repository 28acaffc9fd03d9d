import { sum } from "../../model/amounts.ts";

/** What one run left unmet, of so much demand. */
export interface Shortfall {
  short: number;
  demand: number;
}

/** A target of 100% is aimed at as this share unmet, since the search works in ratios. */
const LEAST_UNMET = 1e-6;
/** The price stays within this factor of the first guess. Beyond it, a higher one changes no decision. */
const RANGE = 1e4;
/** The most that the logarithm of the price moves in a step, and the least in a step that must raise it. */
const [LONGEST_STEP, SHORTEST_RAISE] = [1.8, 0.06];
const MOST_GAIN = 3;
/** However unsure its measurements, the search aims no lower than this part of the share that is allowed. */
const LOWEST_AIM = 0.5;
/** The replications of a usual comparison, whose luck the margin also covers. */
const JUDGED_OVER = 30;

export function allowedBy(target: number): number {
  return Math.max(LEAST_UNMET, 1 - target);
}

function unmetIn(runs: readonly Shortfall[]): number {
  return sum(runs.map(({ short }) => short)) / sum(runs.map(({ demand }) => demand)) || 0;
}

/**
 * The search for the price of a unit short at which one target is just met: its Lagrange multiplier. The share unmet is
 * about inverse to the price, so this is a stochastic approximation on the price's logarithm, with a gain that halves
 * when the error changes sign and grows while it does not.
 */
export class Multiplier {
  readonly allowed: number;
  private readonly lowest: number;
  private readonly highest: number;
  private gain = 1;
  private lastError = 0;
  private raises = 0;
  /** The runs since the last step, or the last rise that moved the price. */
  private runs: Shortfall[] = [];
  private latest: readonly Shortfall[] = [];
  /** Over rounds of several runs, the squared deviations of what was short, and their degrees of freedom times its mean. */
  private squares = 0;
  private scale = 0;

  constructor(
    target: number,
    public price: number,
    /** `own` is the real cost, under which the price never falls. `margin` is in standard errors. */
    private readonly terms: { own: number; guess: number; margin: number; runsInAll: number },
  ) {
    this.allowed = allowedBy(target);
    this.lowest = terms.own || terms.guess / RANGE;
    this.highest = Math.max(terms.own, terms.guess) * RANGE;
  }

  /** The share that was unmet at the latest price that was tried. */
  get unmet(): number {
    return unmetIn(this.runs.length > 0 ? this.runs : this.latest);
  }

  observe(runs: readonly Shortfall[]): void {
    const unmet = unmetIn(runs);
    this.squares += sum(runs.map(({ short, demand }) => (short - unmet * demand) ** 2));
    this.scale += ((runs.length - 1) * sum(runs.map(({ short }) => short))) / runs.length;
    this.runs.push(...runs);
    this.latest = runs;
  }

  /** The relative standard error of so many runs at the target, with a variance in proportion to the mean. */
  private errorOver(runs: number): number {
    const allowedShort = (this.allowed * sum(this.latest.map(({ demand }) => demand))) / this.latest.length;
    return Math.sqrt(this.squares / this.scale / (allowedShort * runs)) || 0;
  }

  private get aim(): number {
    const error = Math.hypot(this.errorOver(this.terms.runsInAll), this.errorOver(JUDGED_OVER));
    return this.allowed * Math.max(LOWEST_AIM, Math.exp(-this.terms.margin * error));
  }

  /** Linear near the aim, so that noise does not bias the search, and logarithmic far above it. */
  private get error(): number {
    const ratio = this.unmet / this.aim;
    return ratio < 3 ? ratio - 1 : 2 + Math.log(ratio / 3);
  }

  /** Whether the last runs were within this share of the aim, or served better at no more than the real cost. */
  isNear(tolerance: number): boolean {
    return Math.abs(this.error) < tolerance || (this.error < 0 && this.price <= this.lowest);
  }

  /** Towards the aim. An error that may be noise gets a gain of at most `weight`. */
  step(weight = MOST_GAIN): void {
    const { error } = this;
    const turn = error * this.lastError;
    if (turn !== 0) this.gain = turn < 0 ? this.gain / 2 : Math.min(MOST_GAIN, 1.5 * this.gain);
    this.lastError = error;
    const isClear = Math.abs(error) > 3 * this.errorOver(this.runs.length);
    this.move(error * (isClear ? this.gain : Math.min(this.gain, weight)));
    this.runs = [];
  }

  /** Whether the runs at this price keep at least half of the margin. */
  get isMet(): boolean {
    return this.unmet <= Math.sqrt(this.aim * this.allowed);
  }

  /** By twice as much each time, since levels in whole units do not answer to a small rise. */
  raise(): void {
    this.move(2 ** this.raises++ * Math.max(SHORTEST_RAISE, Math.min(1, this.gain) * this.error));
  }

  /** Starts afresh, as under a policy that was trained anew. */
  restart(): void {
    [this.gain, this.lastError, this.raises, this.runs] = [1, 0, 0, []];
  }

  private move(step: number): void {
    const moved = this.price * Math.exp(Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step)));
    const price = Math.max(this.lowest, Math.min(this.highest, moved));
    if (price !== this.price) this.runs = [];
    this.price = price;
  }
}
