import { average } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import { truckload } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { TypeRow } from "../fleet/keys.ts";
import type { SiteRow } from "../schema.ts";
import { median } from "../table/sample.ts";
import { givenAmong, TIMED_KEYS } from "../timed.ts";
import { type Draft, significant } from "./draft.ts";
import { isGeographic } from "./sites.ts";

/** What the scenario says beside its sites and depots. */
export interface Terms {
  detour?: number;
  /** Undefined where every type has its own. */
  vehicleCapacity?: number;
  speed?: number;
  holding_cost?: number;
  stockout_cost?: number;
}

const DAYS_OF_STORAGE = 10;
const DETOUR = 1.3;
const SPEED = 50;
/** As multiples of the cost of carrying a unit in a full vehicle. They make shortages rare, and stock worth watching. */
const COST_RATIOS = { holding_cost: 0.1, stockout_cost: 100 };

/** Three digits keep a file readable, and keep the result within a percent of that in any other unit of stock. */
function roundedUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 2);
  return value > 0 ? significant(Math.ceil(value / step - 1e-9) * step, 4) : 0;
}

/** Only what is sold in whole pieces is stocked in whole pieces. */
function isCounted({ distribution, demand_values: values }: SiteRow): boolean {
  return distribution === "poisson" || distribution === "negative-binomial" || Boolean(values?.every(Number.isInteger));
}

function share(some: unknown[], all: unknown[]): string {
  return some.length === all.length ? "every site" : `${some.length} of ${all.length} sites`;
}

/** Gives every stocked row a capacity and an initial stock. */
export function assumeStorage({ sites, assumed }: Draft): void {
  const stocked = sites.map(({ row }) => row).filter(({ kind }) => kind?.toLowerCase() !== "ordering");
  const unsized = stocked.filter((row) => row.capacity === undefined && row.capacity_days === undefined);
  for (const row of unsized) {
    const { demand_mean: mean = 0, presence = 1, zero_inflation: empty = 0, demand_values: values = [] } = row;
    const selling = mean / (1 - empty);
    const sd = row.demand_sd ?? (row.distribution === "poisson" ? Math.sqrt(selling) : 0);
    const least = Math.max(row.initial_stock ?? 0, row.order_up_to ?? 0, 2 * selling + 4 * sd, ...values.slice(-1));
    // A row with only a list of values has no mean here, and stays unlimited.
    if (row.demand_mean === undefined) continue;
    const capacity = roundedUp(Math.max(least, DAYS_OF_STORAGE * presence * mean));
    row.capacity = isCounted(row) ? Math.ceil(capacity) : capacity;
  }
  if (unsized.length > 0) {
    assumed.push({
      key: "capacity",
      value: `about ${DAYS_OF_STORAGE} days of demand`,
      basis: `for ${share(unsized, stocked)}`,
    });
  }
  const unstocked = stocked.filter((row) => row.initial_stock === undefined && row.capacity !== undefined);
  for (const row of unstocked) {
    const half = (row.capacity as number) / 2;
    row.initial_stock = isCounted(row) ? Math.floor(half) : half;
  }
  if (unstocked.length > 0) {
    assumed.push({ key: "initial_stock", value: "half the capacity", basis: `for ${share(unstocked, stocked)}` });
  }
}

/** How far and how fast vehicles go, and what they carry. */
export function assumeTransport(draft: Draft): Terms {
  const { sites, options, assumed } = draft;
  const assume = (key: string, value: number, basis: string): number => {
    assumed.push({ key, value: String(value), basis });
    return value;
  };
  const sizes = sites.map(({ row }) => row.capacity || DAYS_OF_STORAGE * (row.demand_mean ?? 0));
  const load = roundedUp(sizes.reduce((most, size) => Math.max(most, size), 2 * median(sizes))) || 1;
  const types = draft.fleet?.types.map(({ row }) => row) ?? [];
  /** Whether some vehicle has no value of its own for any of these keys. */
  const lacks = (...keys: (keyof TypeRow)[]): boolean =>
    types.length === 0 || types.some((row) => keys.every((key) => row[key] === undefined));
  const timed =
    (options.shift ?? options.openingHours) !== undefined ||
    [...sites, ...(draft.fleet?.products ?? [])].some(({ row }) => givenAmong(TIMED_KEYS.rows, row).length > 0) ||
    types.some((row) => givenAmong([...TIMED_KEYS.fleet, "speed"], row).length > 0);
  const unsized = draft.fleet?.types.find(
    ({ row }) => (row.capacity ?? row.compartments ?? options.vehicleCapacity) === undefined,
  );
  if (unsized) {
    const remedy =
      "Give it a capacity or compartments. For limits such as a weight, also give --products with the same column.";
    throw new InputError(`${unsized.place}: nothing limits the load of "${unsized.row.name}". ${remedy}`);
  }
  const terms = {
    detour:
      isGeographic(draft) && !options.distances ? assume("detour", DETOUR, "road over straight distance") : undefined,
    vehicleCapacity:
      options.vehicleCapacity ??
      (types.length > 0 ? undefined : assume("fleet.capacity", load, "the largest site's, or twice the median site's")),
    speed:
      options.speed ??
      (timed && !draft.hasDurations && lacks("speed") ? assume("fleet.speed", SPEED, "distance an hour") : undefined),
  };
  if (options.costPerDistance === undefined && lacks("cost_per_distance"))
    assume("fleet.cost_per_distance", 1, "a placeholder");
  if (options.fixedCost === undefined && lacks("fixed_cost", "standing_cost", "cost_per_hour"))
    assume("fleet.fixed_cost", 0, "a vehicle costs only its distance");
  if ((terms.speed !== undefined || timed || draft.hasDurations) && options.openingHours === undefined) {
    assumed.push({ key: "opening_hours", value: "0 to 24", basis: "vehicles leave from midnight" });
  }
  if (options.vehicles === undefined && types.length === 0)
    assumed.push({ key: "fleet.vehicles", value: "unlimited", basis: "as many as a day needs" });
  assumed.push({ key: "shortage", value: "lost", basis: "customers do not wait" });
  return terms;
}

/** The costs for the sites that give none: the user's, else the other sites', else in scale with the round trips. */
export function assumeCosts({ sites, options, assumed }: Draft, terms: Terms, { items, fleet }: Scenario): void {
  const carriage =
    (average(items.map(({ roundTripCost }) => roundTripCost)) || 1) /
    median(items.map((item) => truckload(fleet, item)));
  const given = { holding_cost: options.holdingCost, stockout_cost: options.stockoutCost };
  for (const key of ["holding_cost", "stockout_cost"] as const) {
    const known = sites.flatMap(({ row }) => row[key] ?? []);
    if (known.length === sites.length) continue;
    // A target stands in for the cost of a shortage, which a guess would only add to.
    const haveTargets = sites.every(({ row }) => row.stockout_cost !== undefined || row.fill_rate);
    if (key === "stockout_cost" && haveTargets && given[key] === undefined) continue;
    const value = given[key] ?? (known.length > 0 ? median(known) : significant(COST_RATIOS[key] * carriage, 3));
    terms[key] = value;
    const basis =
      known.length > 0
        ? `for ${sites.length - known.length} of ${sites.length} sites: the median of the others`
        : `a placeholder: ${COST_RATIOS[key]} times the cost of carrying a unit`;
    if (given[key] === undefined) assumed.push({ key, value: String(value), basis });
  }
}
