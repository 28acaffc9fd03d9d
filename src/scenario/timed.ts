import type { Rows } from "./rows.ts";
import type { Outline } from "./schema.ts";

/** The keys that mean nothing unless vehicles take time, by the section or the rows that hold them. */
export const TIMED_KEYS = {
  fleet: ["shift", "loading_time", "start", "end", "cost_per_hour", "overtime", "break"],
  cross_dock: ["sorting_time", "time_limit"],
  rows: ["service_time", "service_per_unit", "earliest", "latest", "windows", "release"],
} as const;

/** The fault of such a key, after its name. */
export const UNTIMED = "is given, but vehicles take no time. Give fleet.speed or durations, or remove it.";

/** Those of the keys that have a value other than 0. */
export function givenAmong(keys: readonly string[], values: object = {}): string[] {
  return keys.filter((key) => (values as Record<string, unknown>)[key]);
}

export function hasSpeed({ fleet }: Outline, { types }: Rows): boolean {
  return fleet?.speed !== undefined || types.some(({ row }) => row.speed !== undefined);
}

/** Whether the scenario gives any hour or span of time. */
export function needsTime(
  { fleet, cross_dock: dock, opening_hours: opening }: Outline,
  { sites, suppliers, products, types }: Rows,
): boolean {
  return (
    opening !== undefined ||
    givenAmong(TIMED_KEYS.cross_dock, dock).length > 0 ||
    [fleet, ...types.map(({ row }) => row)].some((row) => givenAmong(TIMED_KEYS.fleet, row).length > 0) ||
    [...sites, ...suppliers, ...products].some(({ row }) => givenAmong(TIMED_KEYS.rows, row).length > 0)
  );
}
