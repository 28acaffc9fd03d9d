import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { stillAssumed } from "./assumed.ts";
import { ScenarioBuilder } from "./build.ts";
import type { Files } from "./files.ts";
import { Findings, type Reading } from "./findings.ts";
import { readGeography } from "./geography.ts";
import { review } from "./review.ts";
import { addHistory, type Rows, readRows } from "./rows.ts";
import { SCENARIO_VERSION, type ScenarioSpec, scenarioOutline, siteRow } from "./schema.ts";
import { type Path, readSource, type Source, sourceOfObject } from "./source.ts";
import type { TableSettings } from "./table/settings.ts";

export type { ScenarioSpec };

/** A file, a folder that holds scenario.yaml, the name of a bundled scenario, or the content of such a file. */
export type ScenarioReference = string | ScenarioSpec;

/** Values by their keys' paths, such as "fleet.capacity". "sites.FIELD" sets a field of every site; null removes a key. */
export type Overrides = Record<string, unknown>;

export interface ReadScenario {
  scenario: Scenario;
  /** The same scenario with every table written into it, so that it needs no other file. */
  resolved: ScenarioSpec;
  /** What was assumed or left unused. */
  notes: string[];
  tables: TableSettings;
  /** The files that were read. */
  files: string[];
}

/** Reads and checks a scenario. An `InputError` names every fault that was found. */
export async function readScenario(
  files: Files,
  reference: ScenarioReference,
  overrides: Overrides = {},
): Promise<ReadScenario> {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const ofSites = Object.fromEntries(
    given.flatMap(([key, value]) => (key.startsWith("sites.") ? [[key.slice(6), value]] : [])),
  );
  const original =
    typeof reference === "string" ? await readSource(files, reference) : sourceOfObject(files, reference);
  const source = overridden(
    original,
    given.filter(([key]) => !key.startsWith("sites.")),
  );
  const findings = new Findings();
  const reading = { source, findings, outline: findings.checked(scenarioOutline, source.content, source.placeOf) };
  const rows = await readRows(reading);
  await addHistory(reading, rows.sites);
  const own = rows.sites.map(({ row }) => row);
  const assumed = stillAssumed(
    reading.outline.assumed ?? [],
    given.map(([key]) => key),
    own,
  );
  reading.outline.assumed = assumed.length > 0 ? assumed : undefined;
  fillSites(reading, rows, ofSites);
  const scenario = new ScenarioBuilder(reading, rows, await readGeography(reading, rows)).build();
  review(reading, rows, scenario);
  findings.throwIfAny();
  return {
    scenario,
    resolved: resolvedSpec(reading, rows, scenario),
    notes: findings.notes,
    tables: reading.outline.tables ?? {},
    files: source.files,
  };
}

function overridden(source: Source, overrides: [string, unknown][]): Source {
  for (const [key, value] of overrides) {
    const path = key.split(".");
    let section = source.content;
    for (const step of path.slice(0, -1)) {
      const inner = Object.hasOwn(section, step) ? (section[step] ?? {}) : {};
      if (typeof inner !== "object" || step === "__proto__")
        throw new InputError(`The setting ${key}: ${step} has no keys of its own. Check the name.`);
      section = section[step] = inner as Source["content"];
    }
    section[path[path.length - 1]] = value;
  }
  const placeOf = (path: Path): string => {
    const name = path.join(".");
    const setting = overrides.find(
      ([key]) => key === name || (key.startsWith(`${name}.`) && source.placeOf(path) === source.placeOf([])),
    );
    return setting ? `The setting ${setting[0]}` : source.placeOf(path);
  };
  return { ...source, placeOf };
}

/** A site's field is the override's, else its own, else the scenario's default. */
function fillSites({ outline, findings }: Reading, { sites }: Rows, overrides: Record<string, unknown>): void {
  const set = findings.checked(siteRow, overrides, ([field]) => `The setting sites.${String(field)}`);
  const removed = Object.keys(overrides).filter((field) => overrides[field] === null);
  if (set.capacity_days !== undefined) removed.push("capacity");
  for (const site of sites) {
    const fields = Object.entries({ ...outline.site_defaults, ...site.row, ...set });
    site.row = Object.fromEntries(fields.filter(([field]) => !removed.includes(field)));
  }
}

function resolvedSpec({ outline }: Reading, rows: Rows, { name, days, warmup, seed, router }: Scenario): ScenarioSpec {
  const { $schema: _schema, depot: _depot, site_defaults: _defaults, tables: _tables, ...rest } = outline;
  return {
    ...rest,
    version: SCENARIO_VERSION,
    name,
    days,
    warmup,
    seed,
    router,
    depots: rows.depots.map(({ row }) => row),
    sites: rows.sites.map(({ row }) => row),
    suppliers: outline.suppliers === undefined ? undefined : rows.suppliers.map(({ row }) => row),
  };
}
