import { cyclic, weekdayOf } from "../../model/calendar.ts";
import type { Demand } from "../../model/demand.ts";
import type { Dynamics } from "../../model/dynamics.ts";
import { below, type Random } from "../../model/random.ts";
import type { Scenario } from "../../model/scenario.ts";
import { distributionOf, factorOn, isCounted } from "../demand.ts";
import { ComingDays } from "./coming-days.ts";
import { datedFactor } from "./factors.ts";
import { withMoments } from "./moments.ts";
import { Smoother } from "./smoother.ts";
import { type ErrorPool, type Start, startOf } from "./start.ts";

/**
 * Draws the demand of a scenario with dynamics. With smoothing this is filtered historical simulation (Barone-Adesi,
 * Giannopoulos and Vosper, 1999): all items take the errors of one past day, so they peak together as they did, and the
 * smoothing carries those errors into spells. Days are picked one at a time, so knowing the past tells no later pick.
 */
export class DynamicDraws {
  private readonly dynamics: Dynamics;
  private readonly start: Start | undefined;
  private readonly coming: ComingDays;
  /** For each item that is not counted, a draw for a day whose factor is 1. */
  private readonly plain: ((() => number) | undefined)[];
  private smoother: Smoother | undefined;

  /** `known` is the scenario without its future. `own` are the items' streams. */
  constructor(
    private readonly real: Scenario,
    known: Scenario,
    private readonly own: Random[],
    private readonly shared: Random,
  ) {
    this.dynamics = real.dynamics as Dynamics;
    this.start = this.dynamics.smoothing && startOf(known);
    this.coming = new ComingDays(known);
    this.plain = known.items.map(({ demand }, i) =>
      isCounted(demand) ? undefined : distributionOf(demand).sampler(own[i]),
    );
    this.restart();
  }

  /** Forgets the days of the run. */
  restart(): void {
    const { smoothing } = this.dynamics;
    this.smoother = smoothing && this.start && new Smoother(smoothing, this.start.estimates);
  }

  draw(day: number, demand: Float64Array): void {
    const { items, calendar } = this.real;
    const pool = this.start?.pools[weekdayOf(calendar, day)];
    const picked = pool?.days[below(this.shared, pool.days.length)];
    for (let i = 0; i < items.length; i++) {
      const { distribution, values } = items[i].demand;
      const given = this.dynamics.items[i].given[day];
      if (distribution === "trace") demand[i] = values[cyclic(day - 1, values.length)];
      else if (given) demand[i] = withMoments(items[i].demand, given.mean, given.sd).sampler(this.own[i])();
      else if (pool && picked && pool.known[i].length > 0) demand[i] = this.resampled(i, day, pool, picked[i]);
      else if (this.start && this.start.surprise < 1) demand[i] = this.withoutPast(i, day, this.start.surprise);
      else demand[i] = this.independent(i, items[i].demand, this.factorOf(i, day));
    }
  }

  /** Lets a day's demand, NaN where it tells nothing, shape the days after it. */
  observe(day: number, demand: Float64Array): void {
    const { smoother, start } = this;
    if (!smoother || !start) return;
    const today = weekdayOf(this.real.calendar, day);
    smoother.observe(demand, today, this.coming.knownOn(day));
    const { level, weekday } = smoother;
    for (let i = 0, k = today; i < level.length; i++, k += 7) {
      level[i] += start.reversion.level * (start.estimates.level[i] - level[i]);
      weekday[k] += start.reversion.weekday * (start.estimates.weekday[k] - weekday[k]);
    }
  }

  private resampled(item: number, day: number, { days, known }: ErrorPool, picked: number): number {
    const standIn = known[item][below(this.own[item], known[item].length)];
    const error = Number.isNaN(picked) ? days[standIn][item] : picked;
    return this.withError(item, day, error, Boolean(this.start?.whole[item]));
  }

  /** Its errors have the shape of its own distribution. */
  private withoutPast(item: number, day: number, surprise: number): number {
    const { demand } = this.real.items[item];
    const error = surprise * (this.independent(item, demand, 1) / demand.mean - 1) || 0;
    return this.withError(item, day, error, isCounted(demand));
  }

  private withError(item: number, day: number, error: number, whole: boolean): number {
    const smoother = this.smoother as Smoother;
    const [weekday, factor] = [weekdayOf(this.real.calendar, day), this.coming.knownOn(day)[item]];
    const amount = Math.max(
      0,
      smoother.usualMean(item, weekday, factor) + error * smoother.scale(item, weekday, factor),
    );
    // Rounding up with the chance of the fraction keeps the mean.
    return whole ? Math.floor(amount + this.own[item]()) : amount;
  }

  private factorOf(item: number, day: number): number {
    const { items, calendar } = this.real;
    const { demand } = items[item];
    const usual = factorOn(demand, calendar, day);
    const factor = this.smoother
      ? this.smoother.usualMean(item, weekdayOf(calendar, day), this.coming.knownOn(day)[item]) / demand.mean || 0
      : usual * datedFactor(this.dynamics.items[item], day);
    // Each factor of a count has a table of its own, so there must not be one for every day.
    return factor === usual || !isCounted(demand) ? factor : Number(factor.toPrecision(3));
  }

  private independent(item: number, demand: Demand, factor: number): number {
    const plain = this.plain[item];
    if (plain) return factor * plain();
    // A closed day draws too, so that the days after it are those of a run without the closure.
    return Math.sign(factor) * distributionOf(demand, factor || 1).sampler(this.own[item])();
  }
}
