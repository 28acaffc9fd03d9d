// What the user sets for one command, and how that ranks against the scenario's own values.

import { WEEKDAYS } from "../../model/calendar.ts";
import { InputError } from "../../model/errors.ts";
import type { Placed, Reading } from "../findings.ts";
import { type SiteRow, siteRow } from "../schema.ts";
import type { Path, Source } from "../source.ts";

/** Values by their keys' paths, such as "fleet.capacity". "sites.FIELD" sets a field of every site; null removes a key. */
export type Overrides = Record<string, unknown>;

/** A vehicle type's key is set as "fleet.types.NAME.KEY". */
export const TYPE_PREFIX = "fleet.types.";

export type Field = keyof SiteRow;

/** The keys of a scenario that hold for the sites without a value of their own, each with the fields that it stands in for. */
export const INHERITED: Record<string, Field[]> = {
  lead_time: ["lead_time"],
  delivery_days: ["delivery_days"],
  "demand.distribution": ["distribution"],
  "demand.cv": ["demand_sd"],
  "demand.weekday": WEEKDAYS.map((day) => `factor_${day}` as const),
};

/** Where the fields of the sites came from. */
export interface Layers {
  /** Set for every site. */
  set: SiteRow;
  /** Each site's own, less those that an override took away. */
  own: SiteRow[];
  defaults: SiteRow;
}

export function valueAt(content: unknown, key: string): unknown {
  return key.split(".").reduce((value, step) => (value as Record<string, unknown> | undefined)?.[step], content);
}

/** Whether the overrides give this key, a section that holds it, or a part of it. */
export function isSet(overrides: Overrides, key: string): boolean {
  return Object.keys(overrides).some(
    (path) => path === key || key.startsWith(`${path}.`) || path.startsWith(`${key}.`),
  );
}

/** Sections are copied on the way down, since YAML's aliases let two keys share one. */
export function withValue(section: unknown, [step, ...rest]: string[], value: unknown, key: string): unknown {
  if (step === undefined) return value;
  const parent = key.split(".").at(-rest.length - 2);
  if (typeof (section ?? {}) !== "object" || step === "__proto__")
    throw new InputError(`The setting ${key}: ${parent ?? step} has no keys of its own. Check the name.`);
  if (!Array.isArray(section)) {
    const inner = section && Object.hasOwn(section, step) ? (section as Overrides)[step] : undefined;
    return { ...(section as object), [step]: withValue(inner, rest, value, key) };
  }
  const named = section.findIndex((entry) => String(entry?.id ?? entry?.name ?? "") === step);
  const index = /^\d+$/.test(step) && Number(step) <= section.length ? Number(step) : named;
  if (index < 0)
    throw new InputError(
      `The setting ${key}: ${parent} is a list, and has no entry "${step}". Give an entry's id, or its number from 0.`,
    );
  return section.toSpliced(index, 1, withValue(section[index], rest, value, key));
}

/** The source with the overrides written into it, but for those of the sites' fields and of vehicle types. */
export function overridden(source: Source, overrides: Overrides): Source {
  const given = Object.entries(overrides).filter(([key]) => !key.startsWith("sites.") && !key.startsWith(TYPE_PREFIX));
  const content = given.reduce(
    (soFar, [key, value]) => withValue(soFar, key.split("."), value, key) as Overrides,
    source.content,
  );
  const placeOf = (path: Path): string => {
    const name = path.join(".");
    const setting = given.find(
      ([key]) =>
        key === name ||
        name.startsWith(`${key}.`) ||
        (key.startsWith(`${name}.`) && source.placeOf(path) === source.placeOf([])),
    );
    return setting ? `The setting ${setting[0]}` : source.placeOf(path);
  };
  return { ...source, content, placeOf };
}

function without(row: SiteRow, fields: readonly string[]): SiteRow {
  return fields.length === 0
    ? row
    : Object.fromEntries(Object.entries(row).filter(([field]) => !fields.includes(field)));
}

/** The fields that say the same in another way, and so give way to it. */
const REPLACES: Partial<Record<Field, Field[]>> = {
  capacity_days: ["capacity"],
  windows: ["earliest", "latest"],
  earliest: ["windows"],
  latest: ["windows"],
};

/** The upper row's fields over the lower's. */
function over(upper: SiteRow, lower: SiteRow): SiteRow {
  const replaced = Object.keys(upper).flatMap((field) => REPLACES[field as Field] ?? []);
  return { ...without(lower, replaced), ...upper };
}

/**
 * A site's field is the override's, else its own, else the scenario's default. An override of an inherited key outranks
 * `site_defaults`, and the sites' own values too if it would otherwise reach no site.
 */
export function fillSites({ outline, findings }: Reading, sites: Placed<SiteRow>[], overrides: Overrides): Layers {
  const fields = Object.fromEntries(
    Object.entries(overrides).flatMap(([key, value]) => (key.startsWith("sites.") ? [[key.slice(6), value]] : [])),
  );
  const set = findings.checked(siteRow, fields, ([field]) => `The setting sites.${String(field)}`);
  const removed = Object.keys(fields).filter((field) => fields[field] === null);
  const outranked: Field[] = [];
  for (const [key, standsFor] of Object.entries(INHERITED)) {
    if (!isSet(overrides, key) || valueAt(outline, key) === undefined) continue;
    outranked.push(...standsFor.filter((field) => !isSet(overrides, `site_defaults.${field}`)));
    const isOwn = (field: Field): boolean => !(field in fields) && sites.every(({ row }) => row[field] !== undefined);
    if (!standsFor.every(isOwn)) continue;
    removed.push(...standsFor);
    findings.notes.push(`The setting ${key} replaces the ${standsFor.join(", ")} that every site has of its own.`);
  }
  const defaults = without(outline.site_defaults ?? {}, [...outranked, ...removed]);
  const own = sites.map(({ row }) => without(row, removed));
  for (const [k, site] of sites.entries()) site.row = over(set, over(own[k], defaults));
  return { set, own, defaults };
}
