import { DAYS_A_YEAR } from "../model/calendar.ts";
import { scalesToYear } from "../study/caveats.ts";
import type { Caveat } from "../study/results.ts";
import { money } from "./format.ts";

/** What headline amounts are stated for. */
export interface Period {
  name: "a year" | "a day";
  days: number;
  /** A daily amount over the period, where `digits` decimals suit a day's. */
  amount(daily: number, digits: number): string;
}

/** A year, unless the run does not stand for one. */
export function periodOf({ caveats, currency }: { caveats?: Caveat[]; currency?: string }): Period {
  const [name, days, fewer] = scalesToYear(caveats)
    ? (["a year", DAYS_A_YEAR, 2] as const)
    : (["a day", 1, 0] as const);
  return { name, days, amount: (daily, digits) => money(days * daily, Math.max(0, digits - fewer), currency) };
}
