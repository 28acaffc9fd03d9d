import type { z } from "zod";
import type { ItemDynamics } from "../../model/dynamics.ts";
import { suggest } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Scenario } from "../../model/scenario.ts";
import { words } from "../fields.ts";
import type { Placed, Reading } from "../findings.ts";
import { type Columns, PRODUCT_HEADERS, readRecords, SITE_HEADERS } from "../table/index.ts";
import { dayOf } from "./dates.ts";
import { type FactorRow, type ForecastRow, factorRow, forecastRow } from "./schema.ts";

const FACTOR_COLUMNS: Columns = {
  date: { type: "date", synonyms: ["from", "start", "start date", "first day", "day"], required: true },
  to: { type: "date", synonyms: ["until", "end", "end date", "last day"] },
  sites: { type: "text", synonyms: ["id", ...SITE_HEADERS] },
  product: { type: "text", synonyms: PRODUCT_HEADERS },
  factor: { type: "number", synonyms: ["multiplier"], required: true },
  name: { type: "text", synonyms: ["event", "holiday", "promotion", "reason"] },
};

const FORECAST_COLUMNS: Columns = {
  date: { type: "date", synonyms: ["day"], required: true },
  site: { type: "text", synonyms: ["id", ...SITE_HEADERS], required: true },
  product: { type: "text", synonyms: PRODUCT_HEADERS },
  mean: { type: "number", synonyms: ["forecast", "demand", "quantity"], required: true },
  sd: { type: "number", synonyms: ["error", "std", "standard deviation", "rmse"] },
};

async function readTable<Row>(
  { source, outline, findings }: Reading,
  key: "factors" | "holidays" | "forecast",
  schema: z.ZodType<Row>,
  columns: Columns,
): Promise<Placed<Row>[]> {
  const given = outline.demand?.[key] ?? [];
  const placed = (values: unknown, place: string): Placed<Row> => {
    const before = findings.faults.length;
    return { row: findings.checked(schema, values, () => place), place, faulty: findings.faults.length > before };
  };
  if (typeof given !== "string")
    return given.map((row, k) => placed(row, `${source.placeOf(["demand", key, k])}, ${key} entry ${k + 1}`));
  const input = source.open(given);
  const table = await findings.attempt(() => readRecords(input, columns, outline.tables));
  for (const fault of table?.faults ?? []) findings.faults.push(fault);
  if (!table || table.faults.length > 0) return [];
  if (table.ignored.length > 0)
    findings.notes.push(`${input.path}: these columns are not used: ${table.ignored.join(", ")}.`);
  return table.records.map(({ line, values }) => placed(values, `${input.path}, row ${line}`));
}

/** Reads the tables of dated factors and of the user's forecast, and lays their rows to items and days. */
export class DatedTables {
  private readonly itemsAt = new Map<string, number[]>();

  constructor(
    private readonly reading: Reading,
    private readonly scenario: Scenario,
    private readonly start: string,
  ) {
    for (const { id } of scenario.sites) this.itemsAt.set(id, []);
    scenario.items.forEach(({ site }, item) => void this.itemsAt.get(scenario.sites[site].id)?.push(item));
  }

  /** Multiplies each item's factors by those of the table, and returns its rows. */
  async addFactors(key: "factors" | "holidays", factors: Record<number, number>[]): Promise<FactorRow[]> {
    const rows = await readTable(this.reading, key, factorRow, FACTOR_COLUMNS);
    for (const { row, place, faulty } of rows) {
      if (faulty || this.lacks(place, { date: row.date, factor: row.factor })) continue;
      const [first, last] = [row.date, row.to ?? row.date].map((date) => dayOf(date as string, this.start));
      if (last < first) this.fault(place, `to (${row.to}) is before date (${row.date}). Swap them.`);
      else if (last - first > LIMITS.days) this.fault(place, `to is ${row.to}. Check its year.`);
      // A site that was deleted from the list may well still stand in a table that was written for it.
      else
        for (const item of this.itemsOf(place, row.sites, row.product, key === "holidays"))
          for (let day = first; day <= last; day++) factors[item][day] = (factors[item][day] ?? 1) * Number(row.factor);
    }
    if (key === "factors") this.noteIfOutside(key, rows);
    return rows.map(({ row }) => row);
  }

  /** Writes the user's forecast into each item's days, and returns its rows. */
  async addForecast(given: Record<number, ItemDynamics["given"][number]>[]): Promise<ForecastRow[]> {
    const rows = await readTable(this.reading, "forecast", forecastRow, FORECAST_COLUMNS);
    const { forecast_error: error, variability = 1 } = this.reading.outline.demand ?? {};
    const unsure = rows.find(({ row, faulty }) => !faulty && row.sd === undefined);
    if (unsure && error === undefined)
      this.fault(unsure.place, "the forecast has no error. Give sd, or demand.forecast_error, such as 0.2 for 20%.");
    for (const { row, place, faulty } of rows) {
      if (faulty || this.lacks(place, { date: row.date, site: row.site, mean: row.mean })) continue;
      const [day, mean] = [dayOf(row.date as string, this.start), Number(row.mean)];
      const [item, other] = this.itemsOf(place, [row.site as string], row.product, false);
      if (other !== undefined) this.fault(place, `site ${row.site} has several products. Say which, as product.`);
      else if (item === undefined) continue;
      else if (given[item][day])
        this.fault(place, `site ${row.site} has a forecast for ${row.date} already. Keep one.`);
      else if (mean > 0 && this.scenario.items[item].demand.mean === 0)
        this.fault(
          place,
          `site ${row.site} has a demand_mean of 0, so no policy would stock it. Give its usual demand.`,
        );
      else given[item][day] = { mean, sd: (row.sd ?? Number(error) * mean) * Math.sqrt(variability) };
    }
    this.noteIfOutside("forecast", rows);
    return rows.map(({ row }) => row);
  }

  private fault(place: string, what: string): void {
    this.reading.findings.faults.push(`${place}: ${what}`);
  }

  private lacks(place: string, fields: Record<string, unknown>): boolean {
    const missing = Object.keys(fields).filter((name) => fields[name] === undefined);
    for (const name of missing) this.fault(place, `${name} is missing. Give it, or delete the row.`);
    return missing.length > 0;
  }

  /** Several ids in one cell are parted by punctuation or spaces, unless the whole cell is an id. */
  private itemsOf(place: string, sites: FactorRow["sites"], product: FactorRow["product"], lenient: boolean): number[] {
    const { itemsAt, scenario } = this;
    const split = (cell: string): string[] =>
      cell.split(/\s*[,;|]\s*/).flatMap((part) => (itemsAt.has(part) ? part : words(part)));
    const listed =
      Array.isArray(sites) || itemsAt.has(String(sites)) ? [sites].flat().map(String) : split(String(sites));
    const ids = sites === undefined ? [...itemsAt.keys()] : [...new Set(listed)];
    const items = ids
      .flatMap((id) => itemsAt.get(id) ?? [])
      .filter((item) => product === undefined || scenario.products[scenario.items[item].product] === String(product));
    const unknown = ids.find((id) => !itemsAt.has(id));
    if (lenient) return items;
    if (unknown !== undefined)
      this.fault(place, `there is no site "${unknown}". ${suggest(unknown, [...itemsAt.keys()])}`);
    else if (items.length === 0 && product !== undefined)
      this.fault(place, `no such site takes the product "${product}". ${suggest(String(product), scenario.products)}`);
    return items;
  }

  private noteIfOutside(key: string, rows: Placed<{ date?: string; to?: string }>[]): void {
    const isInside = ({ row: { date = "", to = date } }: (typeof rows)[number]): boolean =>
      dayOf(to, this.start) >= 1 && dayOf(date, this.start) <= this.scenario.days;
    if (rows.length > 0 && !rows.some(isInside))
      this.reading.findings.notes.push(
        `No date of demand.${key} falls in the ${this.scenario.days} days from ${this.start}.`,
      );
  }
}
