// The fleet of a scenario, from its keys and its rows of types.

import { sum } from "../../model/amounts.ts";
import { WEEKDAYS } from "../../model/calendar.ts";
import { suggest } from "../../model/errors.ts";
import { makeFleet, type VehicleType } from "../../model/fleet.ts";
import type { Location } from "../../model/scenario.ts";
import type { Placed, Reading } from "../findings.ts";
import type { Rows } from "../rows.ts";
import { type TypeRow, UNITS, VEHICLE_KEYS } from "./keys.ts";

/** Each type with the fleet's keys filled in. A fleet that lists none is its own single type. */
export function typeRowsOf({ outline, source }: Reading, { types }: Rows): Placed<TypeRow>[] {
  const fleet: TypeRow = outline.fleet ?? {};
  const defaults: TypeRow = Object.fromEntries(
    VEHICLE_KEYS.flatMap((key) => (fleet[key] === undefined ? [] : [[key, fleet[key]]])),
  );
  if (types.length === 0) return [{ row: defaults, place: source.placeOf(["fleet"]), faulty: false }];
  return types.map((placed) => {
    const row: Record<string, unknown> = { ...defaults, ...placed.row };
    for (const key of ["capacity", "break", "overtime"] as const) {
      const [general, own] = [defaults[key], placed.row[key]];
      if (typeof general === "object" && typeof own === "object") row[key] = { ...general, ...own };
    }
    return { ...placed, row };
  });
}

/** What a type's keys may refer to. */
export interface Known {
  dimensions: string[];
  products: string[];
  depots: string[];
  /** Undefined where the geography is faulty. */
  locations: Map<string, Location> | undefined;
}

/** What is wrong between the keys of one type. */
export function typeFaults(row: TypeRow, { products, depots, locations }: Known): string[] {
  const { break: rest, overtime, depot, ends_at: end } = row;
  const places = ["open", ...(locations?.keys() ?? [])];
  return [
    rest &&
      (rest.after === undefined || rest.hours === undefined) &&
      "break needs both after and hours, as { after: 4.5, hours: 0.75 }.",
    overtime &&
      (overtime.after === undefined || overtime.cost_per_hour === undefined) &&
      "overtime needs both after and cost_per_hour, as { after: 8, cost_per_hour: 12 }.",
    Boolean(row.standing_cost) &&
      row.vehicles === undefined &&
      "standing_cost is for each vehicle owned, and there is no count. Give vehicles, or a standing_cost of 0 for a hired type.",
    depot !== undefined &&
      !depots.includes(String(depot)) &&
      `there is no depot "${depot}". ${suggest(String(depot), depots)}`,
    locations &&
      end !== undefined &&
      !places.includes(String(end)) &&
      `ends_at is "${end}". Give open, or the id of a depot or a site. A yard is a depot with 0 vehicles.`,
    ...(row.products ?? [])
      .map(String)
      .map(
        (name) =>
          !products.includes(name) &&
          `there is no product "${name}". ${products.some(Boolean) ? suggest(name, products) : "Give the sites a product."}`,
      ),
  ].filter((fault) => typeof fault === "string");
}

/** A key that is not used leaves its field out, since a field that is there counts as a feature. */
export function vehicleTypeOf(row: TypeRow, { dimensions, depots, locations }: Known): VehicleType {
  const { capacity, compartments, overtime, break: rest, ends_at: end } = row;
  const limits: Record<string, number | undefined> = typeof capacity === "object" ? capacity : { [UNITS]: capacity };
  const optional: Partial<VehicleType> = {
    name: row.name === undefined ? undefined : String(row.name),
    capacities: dimensions.some((name) => name in limits)
      ? dimensions.map((name) => limits[name] ?? Infinity)
      : undefined,
    compartments,
    unmetered: (compartments && row.unmetered) || undefined,
    depot: row.depot === undefined || depots.length === 1 ? undefined : depots.indexOf(String(row.depot)),
    workingDays:
      row.working_days && row.working_days.length < 7
        ? WEEKDAYS.map((day) => row.working_days?.includes(day) ?? true)
        : undefined,
    standingCost: row.standing_cost || undefined,
    costPerHour: row.cost_per_hour || undefined,
    overtime: overtime?.cost_per_hour ? { after: overtime.after ?? 0, costPerHour: overtime.cost_per_hour } : undefined,
    break: rest && { after: rest.after ?? Infinity, duration: rest.hours ?? 0 },
    end: end === "open" ? end : locations?.get(String(end ?? ""))?.place,
  };
  return makeFleet({
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
    capacity: Math.min(limits[UNITS] ?? Infinity, compartments ? sum(compartments) : Infinity),
    vehicles: row.vehicles,
    fixedCost: row.fixed_cost,
    tripCost: row.trip_cost,
    costPerDistance: row.cost_per_distance,
    shift: row.shift,
    range: row.range,
    multiTrip: row.multi_trip,
    loadingTime: row.loading_time,
    speed: row.speed,
  });
}
