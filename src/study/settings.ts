// The settings of one request, and those of them that reach nothing.

import type { Item, Scenario } from "../model/scenario.ts";
import type { Overrides } from "../scenario/read.ts";
import type { NamedPolicy } from "./policies.ts";
import { type Setting, scenarioPath, valueText } from "./sweep.ts";

/** The layers as one, by the keys' paths. A later value replaces an earlier, with a note. */
export function mergedSettings(layers: readonly Setting[]): { overrides: Overrides; notes: string[] } {
  const overrides = new Map<string, unknown>();
  const notes: string[] = [];
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    if (value === undefined) continue;
    const path = scenarioPath(key) ?? key;
    for (const [earlier, lost] of overrides) {
      const isReplaced = earlier === path ? valueText(lost) !== valueText(value) : earlier.startsWith(`${path}.`);
      if (isReplaced) notes.push(`The setting ${earlier} is given twice, so ${valueText(lost)} has no effect.`);
    }
    overrides.set(path, value);
  }
  return { overrides: Object.fromEntries(overrides), notes };
}

/** The fields of a site that the engine leaves to policies, with the built-in policies that read them. */
const POLICY_FIELDS: { name: string; field: keyof Item; readers: string[] }[] = [
  { name: "reorder_point", field: "reorderPoint", readers: ["s-S", "direct"] },
  { name: "order_up_to", field: "orderUpTo", readers: ["s-S", "direct"] },
  { name: "zone", field: "zone", readers: ["fixed-partition"] },
];

/** Notes on the sites' fields that none of these policies reads. A plug-in may read any. */
export function unreadFields({ items }: Scenario, policies: readonly NamedPolicy[]): string[] {
  if (policies.some(({ source }) => "plugin" in source || "object" in source)) return [];
  return POLICY_FIELDS.filter(
    ({ field, readers }) =>
      items.some((item) => item[field] !== undefined) && !policies.some(({ policy }) => readers.includes(policy.name)),
  ).map(({ name, readers }) => `The sites' ${name} has no effect: it is for ${readers.join(" and ")}.`);
}

/** The files that these policies' options name as tables. */
export function tableFiles(policies: readonly NamedPolicy[], varied: Setting = {}): string[] {
  return policies.flatMap(({ policy, given }) =>
    Object.entries(policy.options ?? {})
      .filter(([, { type }]) => type === "table" || type === "records")
      .flatMap(([name]) => [
        given[name],
        ...Object.keys(varied)
          .filter((key) => key.split(".").at(-1) === name)
          .flatMap((key) => varied[key]),
      ])
      .filter((value) => typeof value === "string"),
  );
}
