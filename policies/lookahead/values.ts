import { cyclic, seasonOf } from "../../src/plugin.ts";
import { leastCommonMultiple } from "../periodic/schedule.ts";
import { AgeingRecursion } from "./ageing.ts";
import { type DayValues, Recursion, type SitePrices } from "./recursion.ts";
import type { SiteModel } from "./site-model.ts";

/** A share of each old value is kept, since with steady demand the chain is periodic and would not converge. */
const DAMPING = 0.25;
/** As a share of the span of the values. */
const TOLERANCE = 1e-5;
const MOST_DAYS_AHEAD = 400;

/** One item's value function on any day, worked out when it is first asked for. */
export class SiteValues {
  /** The days after which the terms and the prices repeat, seasons apart. */
  readonly period: number;
  readonly recursion: Recursion;
  /** How far ahead a change of season, or the end of the run, bears on a decision. */
  readonly foresight: number;
  /** The last day whose decision arrives within the run. */
  readonly lastDay: number;
  private readonly cycles = new Map<number, DayValues[]>();
  private block = { first: Infinity, shift: 0, days: [] as DayValues[] };

  /** `lastDay` is `Infinity` where stock is not to be run down. */
  constructor(
    readonly model: SiteModel,
    readonly prices: SitePrices,
    lastDay: number,
  ) {
    this.recursion = model.ages > 0 ? new AgeingRecursion(model, prices) : new Recursion(model, prices);
    this.period = leastCommonMultiple(model.period, prices.calendar?.length ?? 1);
    this.foresight = Math.min(MOST_DAYS_AHEAD, 7 + Math.ceil((2 * model.lot) / model.mean));
    this.lastDay = lastDay - model.item.leadTime;
  }

  /** Undefined where a delivery would arrive after the run has ended. A calendar is `shift` days ahead. */
  on(day: number, shift = 0): DayValues | undefined {
    const { model, foresight, lastDay } = this;
    if (day > lastDay) return undefined;
    const first = day - cyclic(day - 1, foresight);
    const beyond = first + 2 * foresight;
    if (!model.seasonal && beyond <= lastDay) return this.steadyOn(day, shift);
    if (this.block.first !== first || this.block.shift !== shift) {
      let tomorrow = beyond > lastDay ? new Float64Array(model.states) : this.steadyOn(beyond, shift).morning;
      const days: DayValues[] = [];
      for (let earlier = Math.min(beyond - 1, lastDay); earlier >= first; earlier--) {
        days.push(this.recursion.back(model.termsOn(earlier), this.visitOn(earlier + shift), tomorrow));
        tomorrow = days[days.length - 1].morning;
      }
      this.block = { first, shift, days: days.reverse().slice(0, foresight) };
    }
    return this.block.days[day - first];
  }

  /** The values if the weeks about this day went on for ever. A year has one such stretch for each month. */
  cycleAbout(day: number): DayValues[] {
    const { seasonal, scenario } = this.model;
    const month = seasonal ? seasonOf(scenario.calendar, day, 12) : 0;
    if (!this.cycles.has(month)) {
      let first = 1;
      while (seasonal && seasonOf(scenario.calendar, first, 12) !== month) first += 7;
      this.cycles.set(month, this.iterate(first, seasonal ? 1 : 20));
    }
    return this.cycles.get(month) as DayValues[];
  }

  private steadyOn(day: number, shift: number): DayValues {
    return this.cycleAbout(day)[cyclic(day + shift - 1, this.period)];
  }

  visitOn(day: number): number[] {
    const { calendar, visit } = this.prices;
    return calendar ? calendar[cyclic(day - 1, calendar.length)] : visit;
  }

  /** Relative value iteration (Puterman, 1994, section 8.5), a period at a time, over at most so many foresights. */
  private iterate(first: number, foresights: number): DayValues[] {
    const { model, recursion, period } = this;
    const terms = Array.from({ length: period }, (_, k) => model.termsOn(first + (k % model.period)));
    // A calendar's prices pin the deliveries to its days, so its chain needs no damping.
    const kept = this.prices.calendar ? 0 : DAMPING;
    const start = new Float64Array(model.states);
    const days: DayValues[] = new Array(period);
    for (let left = foresights * this.foresight; ; left -= period) {
      for (let k = period - 1; k >= 0; k--)
        days[k] = recursion.back(terms[k], this.visitOn(k + 1), days[k + 1]?.morning ?? start, days[k]);
      const { morning } = days[0];
      let [change, span] = [0, 0];
      for (let level = 0; level < start.length; level++) {
        change = Math.max(change, Math.abs(morning[level] - start[level]));
        span = Math.max(span, Math.abs(morning[level]));
      }
      if (left <= (this.prices.calendar ? -period : 0) || change <= TOLERANCE * span) return days;
      for (let level = 0; level < start.length; level++) start[level] += (1 - kept) * (morning[level] - start[level]);
    }
  }
}
