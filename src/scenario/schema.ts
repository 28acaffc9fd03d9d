import { z } from "zod";
import { LIMITS } from "../model/limits.ts";
import { SHORTAGE_RULES } from "../model/scenario.ts";
import { dynamicsKeys, dynamicsTerms } from "./dynamics/schema.ts";
import {
  amount,
  anyNumber,
  distribution,
  fillRate,
  flag,
  hour,
  label,
  labels,
  listOf,
  numberIn,
  oneOf,
  positive,
  section,
  text,
  weekdays,
  wholeIn,
} from "./fields.ts";
import { fleetSection, type ProductRow, productRow, type TypeRow, typeRow } from "./fleet/keys.ts";
import { type DisruptionRow, depotStockTerms, disruptionRow, goodsTerms } from "./supply/keys.ts";

export const SCENARIO_VERSION = 1;

const location = {
  id: label.describe("Unique among depots, sites and suppliers"),
  name: label,
  x: anyNumber,
  y: anyNumber,
  lat: numberIn(-90, 90, "a latitude, from -90 to 90"),
  lon: numberIn(-180, 180, "a longitude, from -180 to 180"),
};

const siteTerms = {
  product: label.describe("A site has a row for each of its products"),
  kind: oneOf(["stocked", "ordering"]).describe("An ordering site holds no stock; its order is known in the morning"),
  demand_mean: amount.describe("A day, when the site is present"),
  demand_sd: amount,
  distribution,
  demand_values: listOf(amount, 1, LIMITS.days, "numbers").describe(
    "The observations of empirical, or the days of trace",
  ),
  presence: numberIn(0, 1, "a probability, from 0 to 1").describe("The probability of any demand on a day"),
  zero_inflation: numberIn(0, 0.9999, "a probability, from 0 to under 1").describe(
    "The probability of a day without demand that nobody foresees. demand_mean and demand_sd count such days",
  ),
  factor_mon: amount,
  factor_tue: amount,
  factor_wed: amount,
  factor_thu: amount,
  factor_fri: amount,
  factor_sat: amount,
  factor_sun: amount,
  ...dynamicsTerms,
  return_mean: amount.describe("What an ordering site hands back a day"),
  return_sd: amount,
  holding_cost: amount.describe("For a unit of closing stock"),
  stockout_cost: amount.describe("For a unit lost, or a unit and day of backlog"),
  fill_rate: fillRate.describe("A target: the least share of its demand to meet from stock; 0 for none"),
  capacity: amount,
  capacity_days: positive.describe("The capacity as a multiple of demand_mean, where capacity is not given"),
  initial_stock: anyNumber.describe("Negative for a backlog"),
  ...goodsTerms,
  lead_time: wholeIn(0, 365).describe("Days from decision to delivery"),
  delivery_days: weekdays,
  service_time: hour.describe("Hours at each visit"),
  earliest: hour,
  latest: hour.describe("Before earliest, it is on the next day"),
  windows: text.meta({ description: "In place of earliest and latest", examples: ["6-9 22-5", "08:30-12:00"] }),
  service_per_unit: hour.describe("Hours for each unit delivered or picked up"),
  release: hour.describe("When its goods are at the depot"),
  vehicle_types: labels.describe("The types that may serve it"),
  depots: labels.describe("The depots that may serve it"),
  reorder_point: anyNumber,
  order_up_to: amount,
  zone: label,
};

export const siteRow = section({ ...location, ...siteTerms });
export const depotRow = section({
  ...location,
  vehicles: wholeIn(0, 1_000_000),
  products: labels.describe("The products it handles; all by default"),
  ...depotStockTerms,
});
export const supplierRow = section({
  ...location,
  product: label,
  supply: amount.describe("The most it hands over in a day"),
  service_time: hour,
  depots: labels.describe("The docks that may collect from it"),
});

/** A table is a file or a list of rows. The reader checks rows one by one, so it passes `z.unknown()` for them. */
function scenarioWith<Row extends z.ZodType>(
  rows: Record<"site" | "depot" | "supplier" | "type" | "product" | "disruption", Row>,
) {
  const table = (row: Row) => z.union([text, z.array(row)], { error: "Give the name of a file, or a list of rows." });
  const matrix = z.union([text, z.array(z.array(amount.nullable()))], {
    error:
      "Give euclidean, haversine, the name of a file, or rows of numbers that are 0 or more, with null for no road.",
  });
  return section({
    $schema: text,
    version: z.literal(SCENARIO_VERSION, {
      error: `This milkrun reads version ${SCENARIO_VERSION}; a later one needs a later milkrun.`,
    }),
    name: label,
    description: text,
    currency: z
      .string({ error: "Give a code of three letters, such as EUR." })
      .regex(/^[A-Za-z]{3}$/, { error: "Give a code of three letters, such as EUR." })
      .meta({ description: "The currency of all costs, as a code. It only labels them", examples: ["EUR", "USD"] }),
    days: wholeIn(1, LIMITS.days),
    warmup: wholeIn(0, LIMITS.days).describe("Days simulated before day 1 and left out of every figure"),
    seed: wholeIn(0, Number.MAX_SAFE_INTEGER),
    start: z.iso.date({ error: "Give a date as 2025-01-31." }).describe("The date of day 1"),
    sites: table(rows.site),
    site_defaults: section(siteTerms).describe("For the sites that leave a field blank"),
    depot: rows.depot,
    depots: table(rows.depot),
    suppliers: table(rows.supplier).describe("With suppliers, the depots are cross-docks"),
    distances: matrix.describe("euclidean, haversine, a matrix file, or a response of OSRM's table service"),
    durations: matrix.describe("Travel times in hours, as a matrix file or a response of OSRM's table service"),
    detour: numberIn(1, 100, "a factor from 1 to 100").describe("Road distance over straight distance"),
    rounding: oneOf(["none", "nearest", "up", "down", "tenths"]).describe("Of euclidean distances"),
    fleet: fleetSection(table(rows.type).describe("The other keys of fleet are their defaults")),
    products: table(rows.product).describe("What one unit of each takes up, in each dimension of a capacity"),
    cross_dock: section({
      sorting_time: hour,
      time_limit: numberIn(1e-6, 24, "hours, above 0 and at most 24"),
      pickup_trip_cost: amount,
      pickup_vehicles: wholeIn(1, 1_000_000),
    }),
    demand: section({
      distribution: distribution.describe("For the sites that name none"),
      cv: amount.describe("demand_sd over demand_mean, for the sites that give no demand_sd"),
      variability: numberIn(0, 1000, "a factor from 0 to 1,000").describe("Multiplies every site's variance"),
      weekday: listOf(amount, 7, 7, "seven factors, from Monday"),
      season: listOf(amount, 1, 365, "factors: twelve for the months, or any other number to cut the year evenly"),
      history: text.describe("A file of sales, for the sites whose distribution is empirical or trace"),
      replay: flag.describe("Every site replays its history, whatever distribution it names"),
      ...dynamicsKeys(rows.site === (siteRow as z.ZodType)),
    }),
    disruptions: table(rows.disruption).describe("What goes wrong, on given days or at random"),
    shortage: oneOf(SHORTAGE_RULES),
    network_fill_rate: fillRate.describe("A target: the least share of all sites' demand together to meet from stock"),
    lead_time: siteTerms.lead_time,
    delivery_days: weekdays,
    opening_hours: listOf(hour, 2, 2, "two hours, such as [8, 20]").describe("Demand runs evenly between these"),
    router: text,
    router_iterations: wholeIn(1, 1_000_000_000),
    assumed: listOf(z.string(), 0, 100, "the paths of keys, such as fleet.capacity").describe(
      "The keys whose values are guesses, which every answer then says",
    ),
    tables: section({
      encoding: text,
      delimiter: text,
      decimal: oneOf([".", ","]),
      dates: oneOf(["dmy", "mdy", "ymd"]),
      sheet: text,
      columns: z
        .record(z.string(), text, { error: "Give each header with its meaning, as { Qty: quantity }." })
        .describe("The meaning of a header, or ignore"),
      units: z
        .record(z.string(), positive, { error: "Give each unit with its size, as { CS: 24 }." })
        .describe("How many of the scenario's unit of stock a unit holds"),
      blanks: oneOf(["zero", "unknown"]).describe("What a blank in a history means"),
      sales: oneOf(["daily", "since-last", "cumulative"]).describe("What a figure in a history covers"),
    }).describe("What a table cannot always say of itself"),
  });
}

export const scenarioOutline = scenarioWith({
  site: z.unknown(),
  depot: z.unknown(),
  supplier: z.unknown(),
  type: z.unknown(),
  product: z.unknown(),
  disruption: z.unknown(),
});

export type SiteRow = z.infer<typeof siteRow>;
export type DepotRow = z.infer<typeof depotRow>;
export type SupplierRow = z.infer<typeof supplierRow>;
export type Outline = z.infer<typeof scenarioOutline>;

/** A scenario as its file gives it. */
export type ScenarioSpec = Omit<
  Outline,
  "sites" | "depot" | "depots" | "suppliers" | "fleet" | "products" | "disruptions"
> & {
  fleet?: Omit<NonNullable<Outline["fleet"]>, "types"> & { types?: string | TypeRow[] };
  products?: string | ProductRow[];
  disruptions?: string | DisruptionRow[];
  sites: string | SiteRow[];
  depot?: DepotRow;
  depots?: string | DepotRow[];
  suppliers?: string | SupplierRow[];
};

/** The JSON Schema of a scenario file, for editors. */
export function scenarioJsonSchema(): object {
  const whole = scenarioWith<z.ZodType>({
    site: siteRow,
    depot: depotRow,
    supplier: supplierRow,
    type: typeRow,
    product: productRow,
    disruption: disruptionRow,
  });
  return { ...z.toJSONSchema(whole, { target: "draft-7" }), title: "milkrun scenario", required: ["sites"] };
}
