import { DAYS_A_YEAR } from "../model/calendar.ts";
import { scalesToYear } from "../study/caveats.ts";
import type { Caveat } from "../study/results.ts";
import { fixed } from "./format.ts";

/** What headline amounts are stated for. */
export interface Period {
  name: "a year" | "a day";
  days: number;
  /** A daily amount over the period, where `digits` decimals suit a day's. */
  amount(daily: number, digits: number): string;
}

/** A year, unless the run does not stand for one. */
export function periodOf({ caveats }: { caveats?: Caveat[] }): Period {
  if (!scalesToYear(caveats)) return { name: "a day", days: 1, amount: fixed };
  const amount = (daily: number, digits: number): string => fixed(DAYS_A_YEAR * daily, Math.max(0, digits - 2));
  return { name: "a year", days: DAYS_A_YEAR, amount };
}
