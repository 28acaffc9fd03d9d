import { isoDate } from "../table/dates.ts";

const DAY = 86_400_000;

/** The day of the run on which a date falls, where `start` is day 1. */
export function dayOf(date: string, start: string): number {
  return (Date.parse(date) - Date.parse(start)) / DAY + 1;
}

export function dateAfter(date: string, days: number): string {
  return isoDate(Date.parse(date) / DAY + days);
}
