// Data as the protocol of docs/reference/protocol.md spells it.

import { meanDemand } from "../../demand/items.ts";
import type { Scenario } from "../../model/scenario.ts";

function snakeCase(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** JSON with keys in snake case, typed arrays as lists, null for undefined, and 1e999, which reads as infinity. */
export function toJson(value: unknown, keyOf = snakeCase): string {
  if (ArrayBuffer.isView(value) || typeof value === "number") {
    const digits = typeof value === "number" ? String(value) : `[${(value as Float64Array).join(",")}]`;
    return digits.replaceAll("Infinity", "1e999").replaceAll("NaN", "null");
  }
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map((entry) => toJson(entry, keyOf))}]`;
  // The names of options are the user's own.
  const fields = Object.entries(value).map(
    ([key, inner]) => `${JSON.stringify(keyOf(key))}:${toJson(inner, key === "options" ? String : keyOf)}`,
  );
  return `{${fields}}`;
}

/** A program cannot call `meanDemand`, so each item comes with it. */
export function withMeans(scenario: Scenario): object {
  return { ...scenario, items: scenario.items.map((item) => ({ ...item, meanDemand: meanDemand(item) })) };
}

/** A field that is null has not been given. */
export function fromJson<Value>(text: string): Value {
  return text.includes("null") ? JSON.parse(text, (_, value) => value ?? undefined) : JSON.parse(text);
}
