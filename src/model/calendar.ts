/** The names of the weekdays in a scenario, from Monday. */
export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
/** The days in a simulated year, which has no leap day. */
export const DAYS_A_YEAR = 365;
/** The hours in a day. Times of day run from 0, at midnight. */
export const HOURS_A_DAY = 24;

/** Where day 1 falls. Days of a warm-up are numbered 0 and below. Every year has 365 days. */
export interface Calendar {
  /** 0 is Monday. */
  weekday: number;
  /** 0 is 1 January. */
  dayOfYear: number;
}

const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const MONTH_OF_DAY = Uint8Array.from({ length: DAYS_A_YEAR }, (_, day) => MONTH_STARTS.findLastIndex((s) => s <= day));

/** The calendar whose day 1 is this ISO date; without one, a Monday 1 January. */
export function calendarFrom(date?: string): Calendar {
  if (date === undefined) return { weekday: 0, dayOfYear: 0 };
  const start = new Date(`${date}T00:00:00Z`);
  return {
    weekday: (start.getUTCDay() + 6) % 7,
    dayOfYear: MONTH_STARTS[start.getUTCMonth()] + start.getUTCDate() - 1,
  };
}

/** The remainder from 0 to `length` - 1, for negative values too. */
export function cyclic(value: number, length: number): number {
  const rest = value % length;
  return rest < 0 ? rest + length : Math.abs(rest);
}

/** The weekday of a day of the run; 0 is Monday. */
export function weekdayOf(calendar: Calendar, day: number): number {
  return cyclic(calendar.weekday + day - 1, 7);
}

/** Which of `count` seasons holds the day. Twelve are the months; any other number cuts the year evenly. */
export function seasonOf(calendar: Calendar, day: number, count: number): number {
  const dayOfYear = cyclic(calendar.dayOfYear + day - 1, DAYS_A_YEAR);
  return count === 12 ? MONTH_OF_DAY[dayOfYear] : Math.floor((dayOfYear * count) / DAYS_A_YEAR);
}
