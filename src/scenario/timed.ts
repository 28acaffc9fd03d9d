import type { Rows } from "./rows.ts";
import type { Outline } from "./schema.ts";

/** The keys that mean nothing unless vehicles take time, by the section or the rows that hold them. */
export const TIMED_KEYS = {
  fleet: ["shift", "loading_time", "start", "end"],
  cross_dock: ["sorting_time", "time_limit"],
  rows: ["service_time", "earliest", "latest"],
} as const;

/** Those of the keys that have a value other than 0. */
export function givenAmong(keys: readonly string[], values: object = {}): string[] {
  return keys.filter((key) => (values as Record<string, unknown>)[key]);
}

/** Whether the scenario gives any hour or span of time. */
export function needsTime(
  { fleet, cross_dock: dock, opening_hours: opening }: Outline,
  { sites, suppliers }: Rows,
): boolean {
  return (
    opening !== undefined ||
    givenAmong(TIMED_KEYS.fleet, fleet).length + givenAmong(TIMED_KEYS.cross_dock, dock).length > 0 ||
    [...sites, ...suppliers].some(({ row }) => givenAmong(TIMED_KEYS.rows, row).length > 0)
  );
}
