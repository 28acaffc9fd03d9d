import { average, exceeds, sum } from "../model/amounts.ts";
import type { Spell } from "./disruptions.ts";

/** One spell of a disruption, and what followed it. */
export interface Incident extends Spell {
  /** Units short from its first day until service is back to normal, whatever their cause. */
  short: number;
  /** The days after its last until service is back to normal; null if the run ends first. */
  recovery: number | null;
}

/** Seven days in a row. */
export interface Week {
  first: number;
  fillRate: number;
  /** A day. */
  cost: number;
}

/** How one run stood up to its disruptions. */
export interface Resilience {
  incidents: Incident[];
  /** By fill rate and then by cost, the worst first. No two overlap. */
  worstWeeks: Week[];
}

type Day = Record<"demand" | "short" | "waiting" | "total", number>;

const WEEK = 7;
const WORST_WEEKS = 5;
/** Service is back to normal from the first of so many normal days in a row. */
const NORMAL_DAYS = 3;
/** A normal day has no more units short, and none more waiting, than this share of the quiet days. */
const NORMAL_SHARE = 0.95;
/** A quiet day is over so many days after any spell. With fewer than that many, any day outside a spell counts. */
const QUIET_AFTER = 14;

/** Keeps the days of a run with disruptions, to find its worst weeks and how long each recovery took. */
export class Recovery {
  private readonly days: Day[] = [];

  record({ demand, short, waiting, total }: Day): void {
    this.days.push({ demand, short, waiting, total });
  }

  resilience(spells: readonly Spell[]): Resilience {
    const { days } = this;
    const inRun = spells.filter(({ first, last }) => last >= 1 && first <= days.length);
    const normal = this.normalDays(spells);
    const incidents = inRun.map(({ name, first, last }) => {
      let back = last;
      while (back < days.length && normal.slice(back, back + NORMAL_DAYS).includes(false)) back++;
      const short = sum(days.slice(Math.max(0, first - 1), back).map((day) => day.short));
      return { name, first, last, short, recovery: back < days.length ? back - last : null };
    });
    return { incidents, worstWeeks: this.worstWeeks() };
  }

  /** The mean days to recover. One that the end of the run cuts short counts until then, if its spell was over. */
  meanRecovery({ incidents }: Resilience): number | null {
    const ended = incidents.filter(({ last }) => last < this.days.length);
    return ended.length > 0 ? average(ended.map(({ recovery, last }) => recovery ?? this.days.length - last)) : null;
  }

  private normalDays(spells: readonly Spell[]): boolean[] {
    const outside = (margin: number): Day[] => {
      const struck = new Uint8Array(this.days.length);
      for (const { first, last } of spells) struck.fill(1, Math.max(0, first - 1), Math.max(0, last + margin));
      return this.days.filter((_, k) => !struck[k]);
    };
    const quiet = outside(QUIET_AFTER).length >= QUIET_AFTER ? outside(QUIET_AFTER) : outside(0);
    const usual = (field: "short" | "waiting"): number =>
      quiet.map((day) => day[field]).sort((a, b) => a - b)[Math.floor(NORMAL_SHARE * (quiet.length - 1))] ?? 0;
    const [short, waiting] = [usual("short"), usual("waiting")];
    return this.days.map((day) => !exceeds(day.short, short, day.demand) && !exceeds(day.waiting, waiting, day.demand));
  }

  private worstWeeks(): Week[] {
    const length = Math.min(WEEK, this.days.length);
    const weeks = Array.from({ length: this.days.length - length + 1 }, (_, k) => {
      const total = (field: keyof Day): number => sum(this.days.slice(k, k + length).map((day) => day[field]));
      return { first: k + 1, fillRate: 1 - (total("short") / total("demand") || 0), cost: total("total") / length };
    });
    const worst: Week[] = [];
    for (const week of weeks.sort(
      (a, b) => +exceeds(a.fillRate, b.fillRate) - +exceeds(b.fillRate, a.fillRate) || b.cost - a.cost,
    )) {
      if (worst.length < WORST_WEEKS && worst.every(({ first }) => Math.abs(first - week.first) >= length))
        worst.push(week);
    }
    return worst;
  }
}
