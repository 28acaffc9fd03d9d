import { type DailySales, demandIn } from "../../demand/patterns/sales.ts";
import { sum } from "../../model/amounts.ts";
import type { Smoothing } from "../../model/dynamics.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { Placed, Reading } from "../findings.ts";
import type { SiteRow } from "../schema.ts";
import type { History } from "../table/index.ts";
import { DatedTables } from "./dated.ts";
import { dayOf } from "./dates.ts";
import type { PastRow } from "./schema.ts";

/** Older days have no weight left in smoothing, and are not drawn on. */
const LONGEST_PAST = 1456;
/** For a rate that is left out. `persistence` matters only with a spell. */
const NO_SMOOTHING: Smoothing = { level: 0, spell: 0, persistence: 0.8, shared: 0, weekday: 0 };

/** For each item, the entry with its site and product. One that names no product serves a site that has only one. */
export function matchItems<Entry extends { site?: string | number; product?: string | number }>(
  { items, sites, products }: Scenario,
  entries: readonly Entry[],
): (Entry | undefined)[] {
  const keyOf = (site: unknown, product: unknown): string => JSON.stringify([String(site), String(product ?? "")]);
  const byKey = new Map(entries.map((entry) => [keyOf(entry.site, entry.product), entry]));
  const counts = new Int32Array(sites.length);
  for (const { site } of items) counts[site]++;
  return items.map(
    ({ site, product }) =>
      byKey.get(keyOf(sites[site].id, products[product])) ??
      (counts[site] === 1 ? byKey.get(keyOf(sites[site].id, "")) : undefined),
  );
}

/** The first so many days of a series, with nothing that was worked out from later ones. */
export function salesBefore(
  { values, unknown = [], censored = [], periods = [] }: DailySales,
  days: number,
): DailySales {
  const whole = periods.filter((period) => period.first + period.days <= days);
  const cutFrom = periods.find((period) => period.first < days && period.first + period.days > days)?.first ?? days;
  const missing = [
    ...unknown.filter((day) => day < days),
    ...Array.from({ length: days - cutFrom }, (_, k) => cutFrom + k),
  ];
  const own = values.slice(0, days);
  // The reader filled in unknown days, and spread totals over their days, by the means of the whole series.
  for (const day of missing) own[day] = 0;
  for (const { first, days: count } of whole) {
    const total = Number(sum(own.slice(first, first + count)).toPrecision(10));
    own.fill(total / count, first, first + count);
  }
  return { values: own, unknown: missing, censored: censored.filter((day) => day < days), periods: whole };
}

/** The demand that a series shows on its first so many days, which may be more than it has. */
export function demandBefore(series: DailySales, days: number): number[] {
  const known = days > 0 ? demandIn(salesBefore(series, Math.min(days, series.values.length))) : [];
  return known.concat(new Array(Math.max(0, days - known.length)).fill(Number.NaN));
}

/** Each item's past as a row of `demand.past`. */
export function pastRows({ items, sites, products }: Scenario, pasts: readonly (readonly number[])[]): PastRow[] {
  return items.flatMap(({ site, product }, i) => {
    const demand = pasts[i].slice(-LONGEST_PAST).map((value) => (Number.isNaN(value) ? null : value));
    return demand.length === 0 ? [] : { site: sites[site].id, product: products[product] || undefined, demand };
  });
}

function pastOf({ outline, findings }: Reading, scenario: Scenario, history: History | undefined): PastRow[] {
  if (!history) return outline.demand?.past ?? [];
  const days = dayOf(outline.start as string, history.start) - 1;
  const series = matchItems(scenario, history.series);
  const without = scenario.items.filter(({ demand }, i) => demand.sd > 0 && !series[i]);
  if (days <= 0 && !outline.demand?.replay)
    findings.notes.push(
      "The history has no day before start, so demand draws on none of it, and sites share no peaks.",
    );
  else if (without.length > 0) {
    const ids = `${without[0].id}${without.length > 1 ? ` and ${without.length - 1} more` : ""}`;
    findings.notes.push(`The history has no sales of ${ids}, which therefore share no peaks with the other sites.`);
  }
  return pastRows(
    scenario,
    series.map((each) => (each ? demandBefore(each, Math.min(days, history.days + LONGEST_PAST)) : [])),
  );
}

function smoothingOf({ source, outline, findings }: Reading): Smoothing | undefined {
  if (!outline.demand?.smoothing) return undefined;
  const rates = { ...NO_SMOOTHING, ...outline.demand.smoothing };
  if (rates.level + rates.spell + rates.shared + rates.weekday > 1.5) {
    findings.faults.push(
      `${source.placeOf(["demand", "smoothing"])}: level, spell, shared and weekday add up to over 1.5, so each error would be overcorrected. Lower them.`,
    );
  }
  return rates;
}

/**
 * The scenario with its dynamics, if it has any. The tables that they come from are written into the outline, so that
 * the resolved scenario needs no file. `rows` has a row for each item.
 */
export async function withDynamics(
  reading: Reading,
  rows: Placed<SiteRow>[],
  scenario: Scenario,
  history: History | undefined,
): Promise<Scenario> {
  const { source, outline, findings } = reading;
  const settings = outline.demand ?? {};
  const trends = rows.map(({ row }, i) =>
    scenario.items[i].demand.distribution === "trace" ? 0 : (row.trend ?? settings.trend ?? 0),
  );
  const dated = (["factors", "holidays", "forecast"] as const).filter((key) => settings[key] !== undefined);
  if (settings.forecast_error !== undefined && settings.forecast === undefined)
    findings.faults.push(
      `${source.placeOf(["demand", "forecast_error"])}: there is no demand.forecast. Give one, or remove this.`,
    );
  if (!settings.smoothing) {
    for (const key of ["learn", "past"] as const)
      if (settings[key] !== undefined) findings.notes.push(`demand.${key} has no effect without demand.smoothing.`);
  }
  if (rows.some(({ row }, i) => (row.trend ?? settings.trend) && !trends[i] && row.trend !== 0) && !settings.replay)
    findings.notes.push("A trend has no effect on a trace, which is replayed as it stands.");
  if (dated.length === 0 && !settings.smoothing && !trends.some(Boolean)) return scenario;
  const [factors, given] = [scenario.items.map(() => ({})), scenario.items.map(() => ({}))];
  outline.demand = settings;
  if (dated.length > 0 && outline.start === undefined) {
    findings.faults.push(
      `${source.placeOf(["demand", dated[0]])}: dates need the date of day 1. Add start, as 2025-01-31.`,
    );
  } else {
    const tables = new DatedTables(reading, scenario, outline.start as string);
    for (const key of dated)
      settings[key] = await (key === "forecast" ? tables.addForecast(given) : tables.addFactors(key, factors));
  }
  const smoothing = smoothingOf(reading);
  if (smoothing) settings.past = pastOf(reading, scenario, history);
  const pasts = matchItems(scenario, settings.past ?? []);
  const items = scenario.items.map((_, i) => ({
    trend: trends[i],
    factors: factors[i],
    given: given[i],
    past: pasts[i]?.demand?.map((value) => value ?? Number.NaN) ?? [],
  }));
  return { ...scenario, dynamics: { items, smoothing, learns: settings.learn ?? true } };
}
