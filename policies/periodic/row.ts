import { calendarFrom, cyclic, DAYS_A_YEAR, type RecordTable, type Scenario, WEEKDAYS } from "../../src/plugin.ts";
import { plain, type Rhythm, rhythmOf } from "./phrases.ts";

/** When one row of a schedule has its site served. Without `days`, the row leaves open on which days. */
export type Timing =
  { instead: "on call" | "never" } | { every: number; times: number; days?: number[]; route?: string }[];

const DAY_MS = 86_400_000;
const LONGEST_INTERVAL = 2 * DAYS_A_YEAR;
const [YES, NO] = [/^(x|y|yes|true|1|am|pm|[✓✔√●•*])$/, /^(n|no|false|0|-|–|off)$/];
const WEEKS: Record<string, number> = { odd: 1, even: 2, a: 1, b: 2, c: 3, d: 4 };
const EXAMPLES = 'Write it like "Mon Thu", "mon-fri", "every 3 days", "every other Tuesday" or "on call".';

/** A cell that cannot be used. */
export class CellFault extends Error {
  constructor(
    readonly column: string,
    complaint: string,
  ) {
    super(complaint);
  }
}

/** Reads when a row's site is served, and collects what it has to assume. */
export class RowReader {
  readonly assumed = new Set<string>();
  private readonly numbers = new Map<string, { most: number; only: boolean }>();

  constructor(
    private readonly scenario: Scenario,
    private readonly table: RecordTable,
  ) {}

  timing(values: Record<string, string | number>): Timing {
    const cells = Object.fromEntries(Object.entries(values).map(([column, value]) => [column, String(value)]));
    const rhythm: Rhythm = {};
    const ticked = WEEKDAYS.flatMap((day, k) => (cells[day] === undefined || NO.test(plain(cells[day])) ? [] : [k]));
    for (const column of ["weekdays", "every", "every_weeks", "per_week"]) {
      if (cells[column] === undefined || cells[column] === "-") continue;
      // A frequency beside as many weekdays only counts them.
      const count = new Set([...(rhythm.weekdays ?? []), ...ticked]).size;
      const counts = column === "every" && /freq|often/i.test(this.table.headers.every);
      if (counts && count > 0 && cells.every.replace(/ ?x$/i, "") === String(count)) continue;
      const said = this.rhythmIn(column, cells[column]);
      if (said.assumed) this.assumed.add(said.assumed);
      if (said.every && said.every !== (rhythm.every ?? said.every)) {
        throw new CellFault(
          column,
          `"${cells[column]}" is not the ${rhythm.every} days that the row also gives. Give one.`,
        );
      }
      Object.assign(rhythm, said);
    }
    if (rhythm.instead) return { instead: rhythm.instead };
    const weekdays = [...new Set([...(rhythm.weekdays ?? []), ...ticked])];
    if (weekdays.length === 0) return [this.atInterval(rhythm, cells)];
    const { every, first } = this.weeksOf(rhythm, weekdays, cells);
    return weekdays.map((weekday) => {
      const mark = cells[WEEKDAYS[weekday]];
      const days = [cyclic(first + weekday, every)];
      return { every, times: 1, days, route: mark === undefined || this.isTick(mark) ? undefined : mark };
    });
  }

  /** In a grid of weekdays a cell is a tick, or the name of a route. A 1 is a name where others are 2. */
  private isTick(mark: string): boolean {
    return YES.test(plain(mark)) && !(mark === "1" && WEEKDAYS.some((day) => this.numbersOf(day).most > 1));
  }

  /** The largest number in a column, and whether it holds nothing but single numbers. */
  private numbersOf(column: string): { most: number; only: boolean } {
    if (!this.numbers.has(column)) {
      const all = this.table.records
        .map(({ values }) => (column === "week" ? weekIn(values.week) : values[column]) ?? 0)
        .map(Number);
      this.numbers.set(column, {
        most: all.reduce((most, value) => Math.max(most, value || 0), 0),
        only: !all.some(Number.isNaN),
      });
    }
    return this.numbers.get(column) as { most: number; only: boolean };
  }

  private rhythmIn(column: string, cell: string): Rhythm {
    const rhythm = /^[\d\s,;/&+.-]+$/.test(cell) ? this.numbersIn(column, cell) : rhythmOf(cell);
    if (!rhythm) throw new CellFault(column, `"${cell}" names no weekdays and no interval. ${EXAMPLES}`);
    if (!isWhole(rhythm.every ?? 1, LONGEST_INTERVAL)) {
      throw new CellFault(
        column,
        `"${cell}" is no interval. Give a whole number of days from 1 to ${LONGEST_INTERVAL}.`,
      );
    }
    if (!isWhole(rhythm.timesAWeek ?? 1, 7)) {
      throw new CellFault(column, `"${cell}" is not 1 to 7 visits a week. For fewer, write such as "every 2 weeks".`);
    }
    return rhythm;
  }

  /** What bare numbers mean follows from the header, and where that is unclear from the rest of the column. */
  private numbersIn(column: string, cell: string): Rhythm | undefined {
    const header = plain(this.table.headers[column]);
    const { most, only } = this.numbersOf(column);
    if (column === "every_weeks") return { every: 7 * Number(cell) };
    if (column === "per_week") return Number(cell) === 0.5 ? { every: 14 } : { timesAWeek: Number(cell) };
    if (column === "every") {
      if (/week|month|year/.test(header) || (/freq|often/.test(header) && !/day/.test(header) && most < 7)) {
        throw new CellFault(
          column,
          `"${cell}" has no clear unit. Call the column "every" for days, or "visits per week".`,
        );
      }
      return { every: Number(cell) };
    }
    if (/^(days|schedule|calendar)$/.test(header) && only) {
      return { every: Number(cell), assumed: `The numbers under "${header}" are taken as days between deliveries.` };
    }
    if (/^[01]{7}$/.test(cell)) return rhythmOf(WEEKDAYS.filter((_, day) => cell[day] === "1").join());
    if (!/^[1-7](\D+[1-7])*$/.test(cell)) return undefined;
    const rhythm = rhythmOf(cell.replace(/\d/g, (digit) => WEEKDAYS[Number(digit) - 1]));
    return rhythm && { ...rhythm, assumed: "Weekdays given as numbers are taken to count from Monday as 1." };
  }

  /** The interval, and the day of the cycle on which the week of the deliveries begins. */
  private weeksOf(rhythm: Rhythm, weekdays: number[], cells: Record<string, string>): { every: number; first: number } {
    const { calendar } = this.scenario;
    const week = weekIn(cells.week) ?? rhythm.week;
    const given = rhythm.every === 1 && weekdays.length >= 5 ? 7 : rhythm.every;
    const every = given ?? (week === undefined ? 7 : 7 * Math.min(52, Math.max(2, this.numbersOf("week").most)));
    if (every % 7 !== 0) {
      const column = cells.every === undefined ? "weekdays" : "every";
      throw new CellFault(column, `every ${every} days does not keep to weekdays. Give weekdays, or the interval.`);
    }
    if (rhythm.timesAWeek && rhythm.timesAWeek !== weekdays.length) {
      const column = ["per_week", "every", "weekdays"].find((name) => name in cells) as string;
      throw new CellFault(
        column,
        `it has ${rhythm.timesAWeek} visits a week, on ${weekdays.length} days. Make them agree.`,
      );
    }
    if (week !== undefined && !isWhole(week, every / 7)) {
      throw new CellFault("week", `"${cells.week}" is no week of its cycle. Give 1 to ${every / 7}, or A or B.`);
    }
    const [start] = this.firstDays(cells, every) ?? [];
    if (start !== undefined) return { every, first: start - cyclic(calendar.weekday + start, 7) };
    if (every > 7) this.assumed.add("Week 1, or A, or odd, is the week of day 1. It is taken where a row names none.");
    return { every, first: 7 * ((week ?? 1) - 1) - calendar.weekday };
  }

  private atInterval(
    { every, timesAWeek, week }: Rhythm,
    cells: Record<string, string>,
  ): Exclude<Timing, { instead: unknown }>[0] {
    if (timesAWeek) return { every: 7, times: timesAWeek };
    if (!every) throw new CellFault("site", `"${cells.site}" has no weekdays and no interval. ${EXAMPLES}`);
    if ((week ?? weekIn(cells.week)) !== undefined) {
      throw new CellFault("site", `"${cells.site}" has a week but no weekday. Add the weekday.`);
    }
    return { every, times: 1, days: every === 1 ? [0] : this.firstDays(cells, every) };
  }

  /** The days of the cycle that a row gives, by their numbers or by a date. */
  private firstDays({ first_day: first, date }: Record<string, string>, every: number): number[] | undefined {
    const iso = date ?? /^\d{4}-\d\d-\d\d/.exec(first ?? "")?.[0];
    if (iso !== undefined && !Number.isNaN(Date.parse(iso))) return [cyclic(this.daysUntil(iso), every)];
    if (first === undefined) return undefined;
    const weekday = every % 7 === 0 ? rhythmOf(first)?.weekdays : undefined;
    if (weekday) return weekday.map((day) => cyclic(day - this.scenario.calendar.weekday, 7));
    const days = first.split(/[\s,;]+/).map(Number);
    if (days.every((day) => isWhole(day, LONGEST_INTERVAL))) return days.map((day) => (day - 1) % every);
    throw new CellFault("first_day", `"${first}" is no day. Give a day of the run from 1, or a date as 2025-01-31.`);
  }

  /** From day 1. A scenario knows no year, so day 1 lies in the nearest year in which it has its weekday. */
  private daysUntil(iso: string): number {
    const { weekday, dayOfYear } = this.scenario.calendar;
    const monthAndDay = new Date(Date.UTC(2001, 0, 1 + dayOfYear)).toISOString().slice(4, 10);
    const starts = Array.from({ length: 15 }, (_, k) => `${Number(iso.slice(0, 4)) - 7 + k}${monthAndDay}`);
    const spans = starts
      .filter((start) => calendarFrom(start).weekday === weekday)
      .map((start) => (Date.parse(iso) - Date.parse(start)) / DAY_MS);
    const [span] = spans.sort((a, b) => Math.abs(a) - Math.abs(b));
    const start = new Date(Date.parse(iso) - span * DAY_MS).toISOString().slice(0, 10);
    this.assumed.add(`Dates are counted from ${start} as day 1. If that is wrong, give the scenario its start.`);
    return span;
  }
}

/** The number of a week such as "2", "Week B" or "odd"; undefined for every week. */
function weekIn(cell: string | number = "all"): number | undefined {
  const name = plain(String(cell)).replace(/^w(ee)?k? ?/, "");
  return /^(all|both|every|-)$/.test(name) ? undefined : (WEEKS[name] ?? Number(name));
}

function isWhole(value: number, most: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= most;
}
