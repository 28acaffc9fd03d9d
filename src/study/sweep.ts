import { parse } from "yaml";
import { InputError, nearest } from "../model/errors.ts";
import { scenarioOutline, siteRow } from "../scenario/schema.ts";
import type { NamedPolicy } from "./policies.ts";

/** The values to try, by key: a scenario's key such as "fleet.vehicles", a field of every site, or a policy's option. */
export type Sweep = Record<string, readonly unknown[]>;

/** One value for each of some keys. */
export type Setting = Record<string, unknown>;

const SCENARIO_KEYS = Object.keys(scenarioOutline.shape);
const FLEET_KEYS = Object.keys(scenarioOutline.shape.fleet.unwrap().shape);
const SITE_FIELDS = Object.keys(siteRow.shape);

/** "KEY=A,B,C", with the values read as YAML, so that a list is [mon,thu] and null removes the key. */
export function parseAssignment(flag: string, text: string): [key: string, values: unknown[]] {
  const [, key, written] = /^\s*([^=\s]+)\s*=(.*\S.*)$/.exec(text) ?? [];
  try {
    const values: unknown = key && parse(`[${written.replace(/([^\s[\]{},]*\d):(\d[^\s[\]{},]*)/g, '"$1:$2"')}]`);
    if (Array.isArray(values)) return [key, values];
  } catch {
    // The remedy below serves for any fault of syntax.
  }
  const form =
    flag === "vary" ? "KEY=A,B,C, such as demand.variability=0.5,1,2" : "KEY=VALUE, such as fleet.capacity=80";
  throw new InputError(`--${flag} is "${text}". Write ${form}.`);
}

/** The path in the scenario that a key stands for, if any. */
export function scenarioPath(key: string): string | undefined {
  if (SCENARIO_KEYS.includes(key.split(".")[0])) return key;
  if (key === "variability") return "demand.variability";
  return SITE_FIELDS.includes(key) ? `sites.${key}` : undefined;
}

/** The option of this policy that a key stands for: OPTION, policy.OPTION or NAME.OPTION. */
export function optionNamed(key: string, { policy, given }: NamedPolicy): string | undefined {
  const prefix = ["policy.", `${policy.name}.`].find((start) => key.startsWith(start));
  if (!prefix && (key.includes(".") || SCENARIO_KEYS.includes(key))) return undefined;
  const name = key.slice(prefix?.length ?? 0);
  if (policy.options) return Object.hasOwn(policy.options, name) ? name : undefined;
  return prefix || Object.hasOwn(given, name) || !scenarioPath(key) ? name : undefined;
}

/** The keys that change the scenario. Every other must be an option of some policy. */
export function scenarioKeys(sweep: Sweep, policies: readonly NamedPolicy[]): string[] {
  const keys = Object.keys(sweep).filter((key) => !policies.some((policy) => optionNamed(key, policy)));
  const options = policies.flatMap(({ policy }) => Object.keys(policy.options ?? {}));
  const faults = keys.flatMap((key) => {
    if (scenarioPath(key)) return [];
    const guess = FLEET_KEYS.includes(key)
      ? `fleet.${key}`
      : nearest(key, [...SCENARIO_KEYS, "variability", "demand.variability", ...SITE_FIELDS, ...options]);
    const remedy = guess ? `Did you mean "${guess}"?` : "Write a nested key with a dot, as in fleet.capacity.";
    return `Cannot vary "${key}": it is no key of a scenario, field of a site or option of these policies. ${remedy}`;
  });
  for (const [key, values] of Object.entries(sweep)) {
    const distinct = Array.isArray(values) ? new Set(values.map((value) => JSON.stringify(value))).size : 0;
    if (distinct === 0 || distinct < values.length)
      faults.push(`Cannot vary "${key}": give a list of values, each once.`);
  }
  if (faults.length > 0) throw new InputError(faults);
  return keys;
}

/** Notes on keys that are taken for a policy's option, though the fleet or the sites have one of that name. */
export function ambiguities(sweep: Sweep, policies: readonly NamedPolicy[]): string[] {
  const remedyFor = (key: string): string | false =>
    key === "fill_rate"
      ? "For a target that every policy is held to, vary sites.fill_rate or network_fill_rate."
      : FLEET_KEYS.includes(key) && `For the fleet's, vary fleet.${key}.`;
  return Object.keys(sweep)
    .filter((key) => remedyFor(key) && policies.some((policy) => optionNamed(key, policy)))
    .map((key) => `${key} is varied as a policy's option. ${remedyFor(key)}`);
}

/** Every combination of the values of these keys; the first key changes slowest. */
export function settingsOf(sweep: Sweep, keys: readonly string[]): Setting[] {
  return keys.reduce<Setting[]>(
    (settings, key) => settings.flatMap((setting) => sweep[key].map((value) => ({ ...setting, [key]: value }))),
    [{}],
  );
}

export function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "");
}

export function settingText(setting: Setting): string {
  return Object.entries(setting)
    .map(([key, value]) => `${key}=${valueText(value)}`)
    .join(", ");
}
