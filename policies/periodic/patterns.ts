import {
  average,
  cyclic,
  DAYS_A_YEAR,
  distributionOf,
  meanDemand,
  oncePer,
  type Pattern,
  type Scenario,
  sum,
  type Trip,
  truckload,
  weekdayOf,
} from "../../src/plugin.ts";
import { type Cover, Covers } from "./cover.ts";
import { coversOf } from "./decider.ts";
import { takesDeliveryOn } from "./schedule.ts";

/** The form of a calendar. */
export interface Cycle {
  /** The days after which it repeats. */
  days: number;
  /** The interval at which the search starts every site. */
  base: number;
  /** Whether every interval must be a multiple of the base. */
  strict: boolean;
  /** Whether sites are served on weekdays, in place of even intervals. */
  weekly: boolean;
}

/** A calendar with its routes at planned loads. */
export interface Design {
  cycle: Cycle;
  /** For each day of the cycle, trips whose stops are items. */
  days: Trip[][];
  /** Its expected cost a day. */
  cost: number;
}

/** A site is not offered an interval this many times the one that is best for trips of its own. */
const LONGEST_STRETCH = 1.6;
/** Once a site loses this share of its sales, a longer interval is only a step towards never serving it. */
const MOST_LOST = 0.1;

/** What one stocked item pays for holding and shortage under each pattern of visits, in a season of mean demand. */
export class SitePatterns {
  /** The interval that costs least if each delivery is a trip of its own. */
  readonly alone: number;
  private readonly covers: Covers;
  private readonly season: number;
  private readonly truckload: number;
  private readonly daysIn = oncePer((cycle: Cycle) =>
    cycle.weekly ? this.onWeekdays(cycle) : this.atIntervals(cycle),
  );
  private readonly known = new Map<number, Cover>();

  constructor(
    private readonly scenario: Scenario,
    index: number,
    private readonly penalty: number,
  ) {
    const item = scenario.items[index];
    this.covers = penalty > 0 ? new Covers(scenario, item, penalty) : coversOf(scenario, index);
    this.truckload = truckload(scenario.fleet, item);
    this.season = average(item.demand.season);
    const rate = (gap: number): number => (item.roundTripCost + this.cover(gap).cost) / gap;
    const lasts = (gap: number): boolean => this.cover(gap).used > (1 - MOST_LOST) * gap * meanDemand(item);
    const fits = (gap: number): boolean => this.cover(gap).used < 1.5 * this.truckload;
    let gap = 1;
    while (gap < DAYS_A_YEAR / 2 && rate(gap + 1) < rate(gap) && fits(gap) && lasts(gap)) gap++;
    this.alone = gap;
  }

  /** The item's choices, of which the last is never to be visited. Loads are planned this share above their mean. */
  choices(cycle: Cycle, slack: number): Pattern[] {
    const days = this.daysIn(cycle);
    const never = { days: [], loads: [], cost: cycle.days * this.unserved() };
    return [...days.map((own) => this.priced(own, cycle, slack)), never];
  }

  private atIntervals({ days, base, strict }: Cycle): number[][] {
    const longest = Math.max(LONGEST_STRETCH * this.alone, base);
    const intervals = upTo(days + 1).filter((k) => days % k === 0 && k <= longest && (!strict || k % base === 0));
    return intervals.flatMap((every) => upTo(every).map((first) => upTo(days / every).map((k) => first + k * every)));
  }

  /** Any set of open weekdays each week; or in every few weeks one visit, or in every two weeks three. */
  private onWeekdays({ days, base, strict }: Cycle): number[][] {
    const isOpen = (day: number): boolean => takesDeliveryOn(this.scenario, this.covers.item, day + 1);
    const repeated = (own: number[], every: number): number[] => upTo(days).filter((day) => own.includes(day % every));
    const once = this.atIntervals({ days, base: strict ? base : 7, strict: true, weekly: false });
    const several = upTo(128)
      .map((set) => upTo(7).filter((day) => set & (1 << day)))
      .filter((own) => own.length > 1)
      .map((own) => repeated(own, 7));
    const thrice = upTo(days % 14 === 0 ? 14 : 0).flatMap((first) =>
      [4, 5].map((gap) => repeated([first, (first + gap) % 14, (first + 9) % 14], 14)),
    );
    const open = [...once, ...(strict ? [] : [...several, ...thrice])].filter((own) => own.every(isOpen));
    // Of the many sets of one size, only those with near the least holding and shortage are worth routing.
    const spread = (own: number[]): number => Math.max(...gapsOf(own, days));
    const tightest = new Map<number, number>();
    for (const own of open) tightest.set(own.length, Math.min(spread(own), tightest.get(own.length) ?? days));
    return open.filter((own) => spread(own) <= Number(tightest.get(own.length)) + 1);
  }

  private priced(days: number[], cycle: Cycle, slack: number): Pattern {
    const { item } = this.covers;
    const gaps = gapsOf(days, cycle.days);
    const covers = days.map((day, k) => this.cover(gaps[k], cycle.weekly ? day + 1 : undefined));
    let cost =
      sum(covers.map((cover) => cover.cost)) + (cycle.days * this.openingLoss(days, cycle)) / this.scenario.days;
    const loads = covers.map(({ level, used }, k) => {
      const before = covers[cyclic(k - 1, covers.length)];
      const mean = Math.max(0, level - before.level + before.used) || used;
      const full = Math.max(0, Math.ceil(mean / this.truckload - 1e-9) - 1);
      cost += full * item.roundTripCost;
      return Math.min(this.truckload, (full > 0 ? mean - full * this.truckload : mean) * (1 + slack));
    });
    return { days, loads, cost };
  }

  /** For a delivery on this day, or on a weekday of mean demand. */
  private cover(gap: number, day?: number): Cover {
    const { weekday } = this.covers.item.demand;
    const { calendar } = this.scenario;
    const key = 8 * gap + (day === undefined ? 7 : weekdayOf(calendar, day));
    if (!this.known.has(key)) {
      const usual = weekday.every((factor) => factor === weekday[0]) ? weekday[0] : average(weekday);
      const factorOn = (after: number): number =>
        this.season * (day === undefined ? usual : weekday[weekdayOf(calendar, day + after)]);
      this.known.set(key, this.covers.of(gap, factorOn));
    }
    return this.known.get(key) as Cover;
  }

  /** The shortage of a day with no stock. A backlog is taken at its size halfway through the run. */
  private unserved(): number {
    const { item } = this.covers;
    const { shortage, days } = this.scenario;
    const mean = meanDemand(item);
    const anyDemand = item.presence * distributionOf(item.demand).tail(0);
    if (shortage === "emergency") return item.roundTripCost * anyDemand + this.penalty * mean;
    return mean * (item.stockoutCost * (shortage === "backlog" ? Math.max(days, DAYS_A_YEAR) / 2 : 1) + this.penalty);
  }

  /** About what is lost if the first stock runs out before the first visit, and the warm-up does not hide it. */
  private openingLoss(days: number[], cycle: Cycle): number {
    const { item } = this.covers;
    const { warmup, shortage } = this.scenario;
    const earliest = item.leadTime - warmup;
    const first = earliest + Math.min(...days.map((day) => cyclic(day - earliest, cycle.days)));
    const empty = Math.max(0, first - Math.max(0, item.initialStock / meanDemand(item) - warmup));
    return shortage === "backlog" ? (item.stockoutCost * meanDemand(item) * empty ** 2) / 2 : empty * this.unserved();
  }
}

/** The days from each visit to the next, around the cycle. */
function gapsOf(days: number[], cycle: number): number[] {
  return days.map((day, k) => (days[k + 1] ?? days[0] + cycle) - day);
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}
