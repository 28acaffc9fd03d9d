import { withoutFuture } from "../../demand/items.ts";
import {
  type Calendar,
  calendarFrom,
  cyclic,
  DAYS_A_YEAR,
  HOURS_A_DAY,
  WEEKDAYS,
  weekdayOf,
} from "../../model/calendar.ts";
import { InputError } from "../../model/errors.ts";
import type { Scenario } from "../../model/scenario.ts";

/** Which day is planned. By default it is day 1 of the scenario. */
export interface When {
  /** As 2026-01-31. It sets the weekday and the season. */
  date?: string;
  /** Such as "mon" or "Monday". */
  weekday?: string;
  /** The day of the run that the policy is told, which matters to one that plans over a horizon. */
  day?: number;
}

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

export function dayName(weekday: (typeof WEEKDAYS)[number]): string {
  return DAY_NAMES[WEEKDAYS.indexOf(weekday)];
}

function weekdayNamed(word: string): number {
  const weekday = DAY_NAMES.findIndex((name) => word.length >= 2 && name.toLowerCase().startsWith(word.toLowerCase()));
  if (weekday < 0) throw new InputError(`--weekday is "${word}". Give one of ${WEEKDAYS.join(", ")}.`);
  return weekday;
}

function calendarOn(date: string): Calendar {
  const time = Date.parse(date);
  if (!Number.isNaN(time) && new Date(time).toISOString().slice(0, 10) === date) return calendarFrom(date);
  throw new InputError(`--date is "${date}". Give a date as 2026-01-31.`);
}

/** What the plan depends on that was left to the scenario's calendar. */
function unsaid({ items, calendar }: Scenario, { date, weekday, day }: When): string[] {
  const varies = (values: readonly unknown[]): boolean => values.some((value) => value !== values[0]);
  if (date !== undefined || day !== undefined) return [];
  const weekly =
    weekday === undefined && items.some((item) => varies(item.demand.weekday) || varies(item.deliveryDays));
  const seasonal = items.some((item) => varies(item.demand.season));
  const name = dayName(WEEKDAYS[weekdayOf(calendar, 1)]);
  return [
    ...(weekly
      ? [`Weekdays differ in this scenario, and this plan is for a ${name}, like its day 1. Give --date or --weekday.`]
      : []),
    ...(seasonal
      ? ["Seasons differ in this scenario, and this plan is for the season of its day 1. Give --date."]
      : []),
  ];
}

/** The scenario with its calendar moved so that `day` falls on the date or weekday asked for. */
export function onDay(real: Scenario, when: When): { scenario: Scenario; day: number; notes: string[] } {
  const { date, day = 1 } = when;
  if (!Number.isInteger(day) || day < 1 || day > real.days) {
    throw new InputError(`--day is ${day}. Give a day of the scenario's run, from 1 to ${real.days}.`);
  }
  const dated = date === undefined ? undefined : calendarOn(date);
  const weekday = when.weekday === undefined ? dated?.weekday : weekdayNamed(when.weekday);
  if (dated && weekday !== dated.weekday) {
    throw new InputError(
      `${date} is a ${DAY_NAMES[dated.weekday]}, but --weekday is "${when.weekday}". Give only one.`,
    );
  }
  const calendar = {
    weekday: weekday === undefined ? real.calendar.weekday : cyclic(weekday - day + 1, 7),
    dayOfYear: dated ? cyclic(dated.dayOfYear - day + 1, DAYS_A_YEAR) : real.calendar.dayOfYear,
  };
  // A replayed history loses its order first, while its days still fall on their own weekdays.
  return { scenario: { ...withoutFuture(real), calendar }, day, notes: [...unsaid(real, when), ...nightNotes(real)] };
}

function nightNotes({ hours }: Scenario): string[] {
  if (!hours || hours.end <= HOURS_A_DAY) return [];
  return [
    "Last night's vehicles are taken to be back, and their goods to be in the stock. A time such as 02:30+1 is tomorrow's.",
  ];
}

/** An hour of the day as 08:30, and one after midnight as 02:30+1. */
export function clock(hour: number): string {
  const minutes = Math.round(60 * hour);
  if (minutes > 60 * HOURS_A_DAY) return `${clock(hour - HOURS_A_DAY)}+1`;
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}
