import type { Patterns } from "../../demand/patterns/fit.ts";
import type { ScenarioSpec, SiteRow } from "../schema.ts";
import { dateAfter } from "./dates.ts";
import type { FactorRow } from "./schema.ts";

type Settings = NonNullable<ScenarioSpec["demand"]>;

/** Fitted patterns in a scenario's terms: what all items share, and each item's own fields where they differ. */
export interface FittedKeys {
  demand: Pick<Settings, "trend" | "season" | "smoothing"> & { holidays?: FactorRow[] };
  sites: Pick<SiteRow, "trend" | "season">[];
}

function dayName(holiday: string, offset: number): string {
  const days = Math.abs(offset) === 1 ? "the day" : `${Math.abs(offset)} days`;
  return offset === 0 ? holiday : `${days} ${offset < 0 ? "before" : "after"} ${holiday}`;
}

/** A row for each date where all items agree, and else for each product and factor. */
function holidayRows({ holidays }: Patterns, rows: readonly SiteRow[], start: string): FactorRow[] {
  return holidays.flatMap(({ day, holiday, offset, factors }): FactorRow[] => {
    const [date, name] = [dateAfter(start, day - 1), dayName(holiday, offset)];
    if (factors.every((factor) => factor === factors[0])) return [{ date, factor: factors[0], name }];
    const groups = new Map<string, FactorRow & { sites: string[] }>();
    rows.forEach(({ id, product }, i) => {
      const key = `${factors[i]} ${product}`;
      if (!groups.has(key)) groups.set(key, { date, sites: [], product, factor: factors[i], name });
      groups.get(key)?.sites.push(String(id));
    });
    return [...groups.values()].filter(({ factor }) => factor !== 1);
  });
}

/** `rows` are those of the items that were fitted, and `start` is the day after their sales. */
export function fittedKeys(patterns: Patterns, rows: readonly SiteRow[], start: string): FittedKeys {
  const { items, smoothing } = patterns;
  const isShared = (key: "trend" | "season"): boolean =>
    items.every((item) => String(item[key]) === String(items[0][key]));
  const [sharedTrend, sharedSeason] = [isShared("trend"), isShared("season")];
  const holidays = holidayRows(patterns, rows, start);
  return {
    demand: {
      ...(sharedTrend && items[0].trend !== 0 && { trend: items[0].trend }),
      ...(sharedSeason && items[0].season.length > 1 && { season: items[0].season }),
      ...(holidays.length > 0 && { holidays }),
      ...(smoothing && { smoothing }),
    },
    sites: items.map(({ trend, season }) => ({ ...(!sharedTrend && { trend }), ...(!sharedSeason && { season }) })),
  };
}

const PATTERN_NAMES: Record<keyof Patterns["gains"], string> = {
  trend: "a trend",
  season: "a season",
  holidays: "holidays and the days around them",
  level: "levels that drift",
  weekday: "weekday patterns that drift",
  spells: "busy and quiet spells",
  sharedSpells: "spells that sites share",
  sharedDays: "peaks that sites share",
};

/** A pattern that a fit kept. */
export interface KeptPattern {
  pattern: keyof Patterns["gains"];
  /** In words. */
  text: string;
  /** The share that it took off the squared error of forecasts of days that were not fitted. */
  gain: number;
}

export function keptPatterns({ gains, items, holidays }: Patterns): KeptPattern[] {
  const percent = (share: number): string => `${share > 0 ? "+" : ""}${(100 * share).toFixed(1)}%`;
  const range = (values: number[], shown: (value: number) => string): string => {
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return [...new Set([least, most].map(shown))].join(" to ");
  };
  const details: Partial<Record<KeptPattern["pattern"], string>> = {
    trend: ` of ${range(
      items.map(({ trend }) => trend),
      percent,
    )} a year`,
    season: `, from ${range(
      items.flatMap(({ season }) => season),
      (factor) => factor.toFixed(2),
    )} times the mean`,
    holidays: `: ${[...new Set(holidays.map(({ holiday }) => holiday))].join(", ")}`,
  };
  return (Object.keys(PATTERN_NAMES) as KeptPattern["pattern"][]).flatMap((pattern) => {
    const gain = gains[pattern];
    return gain === undefined ? [] : { pattern, text: PATTERN_NAMES[pattern] + (details[pattern] ?? ""), gain };
  });
}
