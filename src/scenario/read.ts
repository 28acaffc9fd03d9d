import type { Scenario } from "../model/scenario.ts";
import { stillAssumed } from "./assumed.ts";
import { ScenarioBuilder } from "./build.ts";
import { withDynamics } from "./dynamics/read.ts";
import type { Files } from "./files.ts";
import { Findings, type Reading } from "./findings.ts";
import { readGeography } from "./geography.ts";
import { review } from "./review.ts";
import { addHistory, type Rows, readRows } from "./rows.ts";
import { SCENARIO_VERSION, type ScenarioSpec, type SiteRow, scenarioOutline } from "./schema.ts";
import { fillSites, type Overrides, overridden, TYPE_PREFIX, valueAt } from "./settings/overrides.ts";
import { unusedSettings } from "./settings/unused.ts";
import { readSource, type Source, sourceOfObject } from "./source.ts";
import { withDepotStock } from "./supply/depots.ts";
import { withDisruptions } from "./supply/disruptions.ts";
import type { History } from "./table/index.ts";
import type { TableSettings } from "./table/settings.ts";

export type { Overrides, ScenarioSpec };

/** A file, a folder that holds scenario.yaml, the name of a bundled scenario, or the content of such a file. */
export type ScenarioReference = string | ScenarioSpec;

export interface ReadScenario {
  scenario: Scenario;
  /** The same scenario with every table written into it, so that it needs no other file. */
  resolved: ScenarioSpec;
  /** What was assumed or left unused. */
  notes: string[];
  tables: TableSettings;
  /** Whether a history of sales was read. */
  hasHistory: boolean;
  /** The files that were read. */
  files: string[];
  /** The sales that `demand.history` names. */
  history?: History;
}

/** Reads and checks a scenario. An `InputError` names every fault that was found. */
export async function readScenario(
  files: Files,
  reference: ScenarioReference,
  overrides: Overrides = {},
): Promise<ReadScenario> {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const original =
    typeof reference === "string" ? await readSource(files, reference) : sourceOfObject(files, reference);
  const source = overridden(original, given);
  const findings = new Findings();
  const reading = { source, findings, outline: findings.checked(scenarioOutline, source.content, source.placeOf) };
  const rows = await readRows(reading, given);
  const own = rows.sites.map(({ row }) => row);
  const assumed = stillAssumed(reading.outline.assumed ?? [], Object.keys(given), own);
  reading.outline.assumed = assumed.length > 0 ? assumed : undefined;
  const hasHistory = reading.outline.demand?.history !== undefined;
  const layers = fillSites(reading, rows.sites, given);
  const history = await addHistory(reading, rows.sites);
  // Values that are set for this command outrank the history's.
  if (layers.set.demand_values) for (const { row } of rows.sites) row.demand_values = layers.set.demand_values;
  const built = new ScenarioBuilder(reading, rows, await readGeography(reading, rows)).build();
  const dynamic = await withDynamics(reading, rows.sites, built, history);
  const scenario = await withDisruptions(reading, withDepotStock(findings, rows.depots, dynamic));
  review(reading, rows, scenario);
  findings.throwIfAny();
  // A bundled scenario may hold values for other uses of it, which its user cannot remove.
  const isBundled = original.files[0]?.startsWith(files.bundled("scenarios"));
  const unused = unusedSettings(reading, rows, scenario, given, layers).filter(
    ({ isOverride }) => isOverride || !isBundled,
  );
  return {
    scenario,
    resolved: resolvedSpec(reading, rows, scenario),
    notes: [...findings.notes, ...unused.map(({ note }) => note), ...idleRemovals(original, own, given)],
    hasHistory,
    tables: reading.outline.tables ?? {},
    files: source.files,
    ...(history && { history }),
  };
}

/** Notes on the overrides that remove a key which the scenario does not have. */
function idleRemovals({ content }: Source, own: SiteRow[], overrides: Overrides): string[] {
  const has = (key: string): boolean =>
    key.startsWith("sites.")
      ? [content.site_defaults, ...own].some((row) => valueAt(row, key.slice(6)) !== undefined)
      : valueAt(content, key) !== undefined;
  return Object.keys(overrides)
    .filter((key) => overrides[key] === null && !key.startsWith(TYPE_PREFIX) && !has(key))
    .map((key) => `The setting ${key} has no effect: the scenario has none to remove.`);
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
    fleet: outline.fleet && {
      ...outline.fleet,
      types: rows.types.length > 0 ? rows.types.map(({ row }) => row) : undefined,
    },
    disruptions: outline.disruptions as ScenarioSpec["disruptions"],
    products: outline.products === undefined ? undefined : rows.products.map(({ row }) => row),
    suppliers: outline.suppliers === undefined ? undefined : rows.suppliers.map(({ row }) => row),
  };
}
