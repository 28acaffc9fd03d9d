// The hours at which sites take deliveries. They recur daily, while a day's trips may run on past hour 24.

import { HOURS_A_DAY } from "../../model/calendar.ts";
import type { Item } from "../../model/scenario.ts";
import type { SiteRow } from "../schema.ts";
import { clockHours } from "../table/numbers.ts";

export type Window = [opens: number, closes: number];

function hourIn(text: string): number {
  const hour = /^\d+\.\d+$/.test(text) ? Number(text) : clockHours(text);
  return hour !== undefined && hour <= HOURS_A_DAY ? hour : Number.NaN;
}

/** A site's windows, of which one that passes midnight closes after 24. None if it is always open; text for a fault. */
export function dailyWindows({ windows, earliest, latest }: SiteRow): Window[] | string {
  const overnight = ([opens, closes]: number[]): Window => [opens, closes < opens ? closes + HOURS_A_DAY : closes];
  const hasEnds = earliest !== undefined || latest !== undefined;
  if (windows === undefined) return hasEnds ? [overnight([earliest ?? 0, latest ?? HOURS_A_DAY])] : [];
  if (hasEnds) return "both windows and earliest or latest are given. Keep one.";
  const pairs = windows
    .replace(/\s*[-–—]\s*/g, "-")
    .replace(/\s+(?=[ap]\.?m)/gi, "")
    .split(/[\s,;|]+/)
    .filter(Boolean)
    .map((pair) => pair.split("-").map(hourIn));
  if (pairs.length > 0 && pairs.every((pair) => pair.length === 2 && !pair.some(Number.isNaN)))
    return pairs.map(overnight);
  return `windows is "${windows}". Give hours as 6-9 22-5 or 06:30-09:00, which a spreadsheet does not take for a date.`;
}

/** The hours between which a day's visits may start, and whether the limit is one that vehicles do not keep by themselves. */
export interface Horizon {
  start: number;
  end: number;
  isImplied: boolean;
}

/** The windows of yesterday, today and tomorrow that a day's trips can meet, as an item's fields. Undefined if there is none. */
export function unrolled(
  daily: Window[],
  { start, end, isImplied }: Horizon,
): Pick<Item, "earliest" | "latest" | "windows"> | undefined {
  if (daily.length === 0) return { earliest: 0, latest: isImplied ? end : Infinity };
  const inReach = [-1, 0, 1]
    .flatMap((day) => daily.map((window) => window.map((hour) => hour + day * HOURS_A_DAY) as Window))
    .filter(([opens, closes]) => closes > start && opens < end)
    .sort(([a], [b]) => a - b);
  const merged: Window[] = [];
  for (const [opens, closes] of inReach) {
    const last = merged.at(-1);
    const until = isImplied ? Math.min(closes, end) : closes;
    if (last && opens <= last[1]) last[1] = Math.max(last[1], until);
    else merged.push([Math.max(0, opens), until]);
  }
  if (merged.length === 0) return undefined;
  return {
    earliest: merged[0][0],
    latest: merged[merged.length - 1][1],
    ...(merged.length > 1 && { windows: merged }),
  };
}
