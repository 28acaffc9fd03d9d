import { type Calendar, DAYS_A_YEAR, seasonOf } from "../../model/calendar.ts";
import type { ItemDynamics } from "../../model/dynamics.ts";

/** No history says how long growth will last, so a long run stops growing after this many days. */
const LONGEST_TREND = 2 * DAYS_A_YEAR;

/** What the trend and the dated factors multiply the mean by on this day. */
export function datedFactor(
  { trend, factors, origin = 0 }: Pick<ItemDynamics, "trend" | "factors" | "origin">,
  day: number,
): number {
  const growth = trend === 0 ? 1 : (1 + trend) ** (Math.min(day - origin, LONGEST_TREND) / DAYS_A_YEAR);
  return growth * (factors[day] ?? 1);
}

/** All that is known in advance of an item's days, its weekdays apart. */
export interface KnownPattern extends Pick<ItemDynamics, "trend" | "factors" | "origin"> {
  season: readonly number[];
}

/** The product of season, trend and dated factors on this day. */
export function knownFactor(pattern: KnownPattern, calendar: Calendar, day: number): number {
  const { season } = pattern;
  return season[season.length === 1 ? 0 : seasonOf(calendar, day, season.length)] * datedFactor(pattern, day);
}
