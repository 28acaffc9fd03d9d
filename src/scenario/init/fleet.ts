// The planner's tables of vehicle types and of products, which `init` writes into the scenario as lists.

import type { Files } from "../files.ts";
import { Findings } from "../findings.ts";
import { type FleetRows, readFleetRows } from "../fleet/rows.ts";
import { sourceOfObject } from "../source.ts";
import type { InitOptions } from "./draft.ts";

/** Each row is checked alone. Faults between rows are found when the whole scenario is loaded. */
export async function readFleet(
  files: Files,
  { fleet, products, tables }: InitOptions,
): Promise<FleetRows & { notes: string[] }> {
  const outline = { fleet: { types: fleet }, products, tables };
  const findings = new Findings();
  const rows = await readFleetRows({ source: sourceOfObject(files, outline), outline, findings }, {});
  if (fleet !== undefined && rows.types.length + findings.faults.length === 0)
    findings.faults.push(`${fleet}: there are no vehicle types. Give a row for each, below the header.`);
  findings.throwIfAny();
  return { ...rows, notes: findings.notes };
}
