import type { z } from "zod";
import { WEEKDAYS } from "../model/calendar.ts";
import { LIMITS } from "../model/limits.ts";
import { DEPOT_COLUMNS, SUPPLIER_COLUMNS, siteColumns } from "./columns.ts";
import { dateAfter } from "./dynamics/dates.ts";
import type { Findings, Placed, Reading } from "./findings.ts";
import { type FleetRows, readFleetRows } from "./fleet/rows.ts";
import { checkedRows, givenRows, inlineRow } from "./row-source.ts";
import {
  type DepotRow,
  depotRow,
  type Outline,
  type SiteRow,
  type SupplierRow,
  siteRow,
  supplierRow,
} from "./schema.ts";
import { type Column, type History, lookalikeHint, readScenarioHistory } from "./table/index.ts";

export interface Rows extends FleetRows {
  sites: Placed<SiteRow>[];
  depots: Placed<DepotRow>[];
  suppliers: Placed<SupplierRow>[];
}

/** The depots, sites, suppliers, vehicle types and products, from their files or lists, each row checked alone. */
export async function readRows(reading: Reading, overrides: Record<string, unknown>): Promise<Rows> {
  const { source, outline, findings } = reading;
  if (outline.depot !== undefined && outline.depots !== undefined) {
    findings.faults.push(`${source.placeOf(["depot"])}: both depot and depots are given. Keep one.`);
  }
  const depots = await readTable(reading, "depots", depotRow, DEPOT_COLUMNS);
  if (outline.depot !== undefined && depots.length === 0)
    depots.push(...checkedRows(reading, depotRow, [inlineRow(reading, outline.depot, ["depot"])]));
  const suppliers = await readTable(reading, "suppliers", supplierRow, SUPPLIER_COLUMNS);
  const before = findings.faults.length;
  const fromInstance = typeof outline.sites === "string" && /\.(vrp|tsp|atsp)$/i.test(outline.sites);
  const sites = fromInstance
    ? await (await import("./instance-sites.ts")).instanceSites(reading, depots)
    : await readTable(reading, "sites", siteRow, siteColumns(outline.fleet?.types !== undefined));
  const place = source.placeOf(["sites"]);
  const wasRefused = source.content.sites != null && outline.sites === undefined;
  if (sites.length === 0 && findings.faults.length === before && !wasRefused) {
    findings.faults.push(
      `${place}: there are no sites. Give "sites: FILE", or a list with an id and a demand_mean in each row.`,
    );
  }
  if (sites.length > LIMITS.sites) {
    findings.faults.push(
      `${place}: there are ${sites.length} sites, and the most is ${LIMITS.sites}. Split the scenario by region.`,
    );
    findings.throwIfAny();
  }
  if (depots.length === 0) depots.push({ row: {}, place: source.placeOf(["depot"]), faulty: false });
  const zeroIsSite = sites.some(({ row }) => String(row.id) === "0" && hasOwnDemand(row));
  if (depots.length === 1) depots[0].row.id ??= zeroIsSite ? "depot" : "0";
  return {
    sites: withoutDepotRows(findings, sites, depots),
    depots,
    suppliers,
    ...(await readFleetRows(reading, overrides)),
  };
}

function hasOwnDemand(row: SiteRow): boolean {
  return Boolean(row.demand_mean || row.demand_values || row.return_mean);
}

/** A list of sites often starts with the depot: a row with its id, its position and no demand. */
function withoutDepotRows(findings: Findings, sites: Placed<SiteRow>[], depots: Placed<DepotRow>[]): Placed<SiteRow>[] {
  return sites.filter(({ row, place }) => {
    const depot = depots.find((candidate) => String(candidate.row.id) === String(row.id));
    if (!depot || hasOwnDemand(row)) return true;
    findings.notes.push(`${place}: "${row.id}" is taken for the depot. If it is a site, give the depot another id.`);
    for (const key of ["x", "y", "lat", "lon"] as const) if (row[key] !== undefined) depot.row[key] ??= row[key];
    return false;
  });
}

async function readTable<Row>(
  reading: Reading,
  key: "sites" | "depots" | "suppliers",
  schema: z.ZodType<Row>,
  columns: Record<string, Column>,
): Promise<Placed<Row>[]> {
  return checkedRows(reading, schema, await givenRows(reading, [key], reading.outline[key], columns));
}

function isPatterned(row: SiteRow, { weekday, season }: NonNullable<Outline["demand"]>): boolean {
  const factors = WEEKDAYS.map((day, k) => row[`factor_${day}`] ?? weekday?.[k] ?? 1);
  return [...factors, ...(season ?? []), row.presence ?? 1].some((factor) => factor !== 1);
}

/** Gives each site that draws on the history its sales. Day 1 is the history's first day, or with smoothing the day after its last, unless `start` is given. */
export async function addHistory(
  { source, outline, findings }: Reading,
  sites: Placed<SiteRow>[],
): Promise<History | undefined> {
  const { demand, site_defaults: defaults } = outline;
  if (demand?.history === undefined) return undefined;
  const input = source.open(demand.history);
  const file = input.path;
  const all = (key: "id" | "product"): Set<string> => new Set(sites.flatMap(({ row }) => row[key] ?? []).map(String));
  const known = { ids: all("id"), products: all("product") };
  const history = await findings.attempt(() => readScenarioHistory(input, outline.tables, known));
  const keyOf = (site: unknown, product: unknown): string => JSON.stringify([String(site), String(product ?? "")]);
  const series = new Map(history?.series.map(({ site, product, values }) => [keyOf(site, product), values]));
  const hint = lookalikeHint(history?.series.map(({ site }) => site) ?? []);
  const rowsOf = new Map<string, number>();
  for (const { row } of sites) rowsOf.set(String(row.id), (rowsOf.get(String(row.id)) ?? 0) + 1);
  const skipped = history && outline.start ? (Date.parse(outline.start) - Date.parse(history.start)) / 86_400_000 : 0;
  const drawing: SiteRow[] = [];
  let used = demand.smoothing !== undefined;
  for (const site of sites) {
    const { row, place } = site;
    const name = demand.replay ? "trace" : (row.distribution ?? defaults?.distribution ?? demand.distribution);
    if ((name !== "trace" && name !== "empirical") || (row.demand_values && !demand.replay)) continue;
    if (name === "empirical") drawing.push({ ...defaults, ...row });
    used = true;
    const alone = rowsOf.get(String(row.id)) === 1;
    const values =
      series.get(keyOf(row.id, row.product ?? defaults?.product)) ??
      (alone ? series.get(keyOf(row.id, "")) : undefined);
    if (history && !values)
      findings.faults.push(`${place}: ${file} has no sales of site ${row.id}.${hint(String(row.id))} Add them.`);
    if (!history || !values) site.faulty = true;
    else if (name === "trace" && (skipped < 0 || skipped >= history.days)) {
      findings.faults.push(
        `${source.placeOf(["start"])}: start lies outside the history, which runs ${history.days} days from ${history.start}. Leave it out.`,
      );
      site.faulty = true;
    } else row.demand_values = name === "trace" ? values.slice(skipped) : values;
  }
  const unused = `${file}: no site draws on this history. Give demand.replay, or the distribution empirical or trace.`;
  if (history) findings.notes.push(...(used ? history.notes : [unused]));
  if (drawing.some((row) => isPatterned(row, demand))) {
    findings.notes.push(
      `${file}: the sales hold their own weekdays, seasons and absences, and the scenario's apply on top. Remove those to draw the sales as they are.`,
    );
  }
  const isPast = demand.smoothing && !demand.replay;
  outline.start ??= history && (isPast ? dateAfter(history.start, history.days) : history.start);
  outline.demand = { ...demand, history: undefined };
  return history;
}
