import { EVEN_WEEK } from "../../demand/demand.ts";
import type { DemandFit } from "../../demand/fit.ts";
import { fitPatterns } from "../../demand/patterns/fit.ts";
import type { DailySales } from "../../demand/patterns/sales.ts";
import { descendingBy, sum } from "../../model/amounts.ts";
import { DAYS_A_YEAR, WEEKDAYS } from "../../model/calendar.ts";
import { InputError } from "../../model/errors.ts";
import { dateAfter } from "../dynamics/dates.ts";
import { fittedKeys, keptPatterns } from "../dynamics/fitted.ts";
import type { SiteRow } from "../schema.ts";
import { someOf } from "../table/cells.ts";
import { inOneUnit } from "../table/conversion.ts";
import { type History, lookalikeHint, type Series } from "../table/index.ts";
import { type Draft, type ItemFit, type Listed, significant } from "./draft.ts";

const FITTED_FIELD = /^(distribution|demand_|zero_inflation|factor_|trend$|season$)/;
/** Holidays are written out for so many days after the history. */
const HOLIDAYS_AHEAD = 3 * DAYS_A_YEAR;
/** Two deviations of the coming year's level are worth a note from this share on. */
const UNSURE_LEVEL = 0.05;
const STOPPED_DAYS = 28;

function grouped<Entry>(entries: Entry[], keyOf: (entry: Entry) => string): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const group = groups.get(keyOf(entry)) ?? [];
    groups.set(keyOf(entry), group);
    group.push(entry);
  }
  return groups;
}

/** Gives the series of a row's site. A history may call the sites by their names, if it uses none of their ids. */
export function seriesFinder({ sites }: Draft, history: History | undefined): (row: SiteRow) => Series[] {
  const bySite = grouped(history?.series ?? [], ({ site }) => site);
  const count = (key: "id" | "name"): number => new Set(sites.map(({ row }) => row[key])).size;
  const byName = count("name") === count("id") && !sites.some(({ row }) => bySite.has(String(row.id)));
  return (row) => bySite.get(String(byName ? row.name : row.id)) ?? [];
}

/** Where products are read on different days, their sum is taken over the periods of the one that sells most. */
function added({ options }: Draft, series: Series[]): DailySales {
  if (series.length === 1) return series[0];
  const units = [...new Set(series.flatMap(({ unit }) => unit ?? []))];
  // Units that can be converted have been, so this asks for the sizes of the others.
  inOneUnit({ source: `${options.history}, site "${series[0].site}"` }, units, options.tables ?? {});
  return {
    values: series[0].values.map((_, day) => sum(series.map(({ values }) => values[day]))),
    unknown: [...new Set(series.flatMap(({ unknown }) => unknown))],
    censored: [...new Set(series.flatMap(({ censored = [] }) => censored))],
    periods: descendingBy(series, ({ values }) => sum(values))[0].periods,
  };
}

function refuseMismatch(draft: Draft, unsold: Listed[], unlisted: Series[]): void {
  const { sites, history } = draft.options;
  const strays = unlisted.map(({ site, product }) => (product ? `${site}/${product}` : site));
  const hint = lookalikeHint(unlisted.map(({ site }) => site));
  const ids = new Set(unlisted.map(({ site }) => site));
  const faults = unsold.flatMap(({ row, place }) => {
    const id = String(row.id);
    if (ids.has(id))
      return `${place}: ${history} has sales of "${id}", but not of "${row.product}". Give both files the same products.`;
    return hint(id) ? `${place}: ${history} has no sales of "${id}".${hint(id)} Write it alike in both files.` : [];
  });
  if (faults.length > 0) throw new InputError(faults);
  if (unsold.length === draft.sites.length) {
    throw new InputError(
      `${history}: none of its sites (${someOf(strays, 3)}) is in ${sites}. Use the same ids in both.`,
    );
  }
  if (strays.length > 0) draft.notes.push(`The sales of ${someOf(strays)} are left out, since ${sites} lacks them.`);
}

/** The sales of each row that has any. A site listed without a product sells the sum of its products. */
export function matchSales(
  draft: Draft,
  history: History,
  seriesOf: (row: SiteRow) => Series[],
): Map<Listed, DailySales> {
  const sales = new Map<Listed, DailySales>();
  const used = new Set<Series>();
  let summed = false;
  for (const rows of grouped(draft.sites, ({ row }) => String(row.id)).values()) {
    for (const site of rows) {
      const { product } = site.row;
      const own = seriesOf(site.row).filter(
        (series) => !product || series.product === product || (!series.product && rows.length === 1),
      );
      for (const series of own) used.add(series);
      if (own.length > 0) sales.set(site, added(draft, own));
      summed ||= own.length > 1;
    }
  }
  if (summed)
    draft.notes.push("A site's products are added up. To keep them apart, list a row for each site and product.");
  const unsold = draft.sites.filter((site) => !sales.has(site));
  refuseMismatch(
    draft,
    unsold,
    history.series.filter((series) => !used.has(series)),
  );
  return sales;
}

function fittedFields({ demand }: DemandFit): SiteRow {
  const { distribution, mean, sd, weekday, values, zeroInflation } = demand;
  const factors = WEEKDAYS.map((day, k) => [`factor_${day}`, significant(weekday[k], 4)]);
  // The deviation of the days with demand is worked out from these three, as a difference.
  const digits = zeroInflation ? 7 : 5;
  return {
    distribution,
    demand_mean: significant(mean, digits),
    ...(!["poisson", "constant", "empirical"].includes(distribution) && { demand_sd: significant(sd, digits) }),
    ...(zeroInflation && { zero_inflation: Math.min(0.9999, significant(zeroInflation.probability, digits)) }),
    ...(weekday !== EVEN_WEEK && Object.fromEntries(factors)),
    ...(values.length > 0 && { demand_values: values.map((value) => significant(value, 5)) }),
  };
}

/** The row with the fit in place of all that it said of its demand. */
export function withFit(row: SiteRow, fit: DemandFit): SiteRow {
  const kept = Object.entries(row).filter(([field]) => !FITTED_FIELD.test(field));
  return { ...Object.fromEntries(kept), ...fittedFields(fit) };
}

/** Fits each row that has sales, and writes the fit into the row and the draft. A presence that the row gives is kept. */
export function fitSites(draft: Draft, sales: Map<Listed, DailySales>, { start, days }: History): ItemFit[] {
  const { notes, options } = draft;
  if ([...sales.keys()].some(({ row }) => Object.keys(row).some((field) => FITTED_FIELD.test(field)))) {
    notes.push(`The demand that ${options.sites} gives is replaced by the fit, where a site has sales.`);
  }
  const oftener: string[] = [];
  const given = [...sales].map(([{ row }, past]) => ({ ...past, presence: Math.min(1, row.presence ?? 1) }));
  const patterns = fitPatterns(given, start, HOLIDAYS_AHEAD);
  const next = dateAfter(start, days);
  const keys = fittedKeys(
    patterns,
    [...sales.keys()].map(({ row }) => row),
    next,
  );
  draft.fitted = { start: next, demand: keys.demand, patterns: keptPatterns(patterns) };
  const fits = [...sales].map(([listed, past], i) => {
    const { id, product, presence = 1 } = listed.row;
    const { fit } = patterns.items[i];
    if (past.values.filter(Boolean).length > (presence + 0.1) * past.values.length) oftener.push(String(id));
    listed.row = { ...withFit(listed.row, fit), ...keys.sites[i] };
    return { site: String(id), product: product?.toString(), ...fit };
  });
  const margin = 2 * (patterns.levelError ?? 0);
  if (margin >= UNSURE_LEVEL)
    notes.push(
      `By how the sales have moved, the coming year's total demand may be about ${Math.round(100 * margin)}% above or below the fit's. No interval of a comparison covers that; a backtest shows what it can cost.`,
    );
  if (oftener.length > 0)
    notes.push(
      `These sell on more days than their presence allows, so the fit puts their sales on fewer days: ${someOf(oftener)}.`,
    );
  return fits;
}

/** A site that cannot hold a day's demand most often has the two in different units. */
export function noteSmallSites({ sites, notes }: Draft): void {
  const sized = sites.filter(({ row }) => row.capacity && row.demand_mean);
  const small = sized.filter(({ row }) => (row.capacity as number) < (row.demand_mean as number));
  if (small.length === 0) return;
  const ids = someOf(
    small.map(({ row }) => String(row.id)),
    4,
  );
  notes.push(
    `These hold less than they sell in a day: ${ids}. If a column has another unit, state it, as in --column "HEADER=demand_mean (per week)" or "HEADER=capacity (1000)".`,
  );
}

/** A site that has stopped selling is fitted as it was. Only the user knows whether it will open again. */
export function noteStopped({ notes }: Draft, sales: Map<Listed, DailySales>, fits: ItemFit[]): void {
  const paused = new Set(fits.filter(({ pausedDays }) => pausedDays >= STOPPED_DAYS).map(({ site }) => site));
  for (const [{ row }, { values }] of sales)
    if (values.slice(-STOPPED_DAYS).some(Boolean)) paused.delete(String(row.id));
  if (paused.size === 0) return;
  const what = `No sales in the last ${STOPPED_DAYS} days, but fitted as before: ${someOf([...paused])}.`;
  notes.push(`${what} Delete from sites.csv any that has closed for good.`);
}

/** Gives a demand to the rows that the fit has not reached. */
export function completeDemand(draft: Draft, unfitted: Listed[]): void {
  const { options, assumed, notes } = draft;
  const idsOf = (rows: Listed[]): string =>
    someOf(
      rows.map(({ row }) => String(row.id)),
      4,
    );
  const lacking = unfitted.filter(({ row }) => row.demand_mean === undefined && row.demand_values === undefined);
  if (lacking.length === draft.sites.length) {
    throw new InputError([
      `${options.sites}: the sites have no demand. Add a column demand_mean, or give --history with their sales.`,
      ...draft.unused,
    ]);
  }
  if (options.history && unfitted.length > 0) {
    notes.push(`${options.history} has no sales of ${idsOf(unfitted)}, so in the replay they sell nothing.`);
  }
  if (lacking.length > 0)
    assumed.push({ key: "demand_mean", value: "0", basis: `no sales or demand for ${idsOf(lacking)}` });
  for (const { row } of lacking) row.demand_mean = 0;
  const shapeless = unfitted.filter(({ row }) => row.demand_mean && !row.distribution && !row.demand_values);
  for (const [name, rows] of grouped(shapeless, ({ row }) => (row.demand_sd === undefined ? "poisson" : "gamma"))) {
    for (const { row } of rows) row.distribution = name as SiteRow["distribution"];
    const given = name === "poisson" ? "only a mean" : "a mean and a deviation";
    assumed.push({ key: "distribution", value: name, basis: `${given} for ${idsOf(rows)}` });
  }
}
