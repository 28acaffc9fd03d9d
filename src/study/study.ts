import type { Options } from "../engine/policy.ts";
import { refusals } from "../engine/setup.ts";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import {
  type Overrides,
  type ReadScenario,
  readScenario,
  type ScenarioReference,
  type ScenarioSpec,
} from "../scenario/read.ts";
import { unusedTableSettings } from "../scenario/settings/tables.ts";
import { type Cancellable, type CodeSource, type Host, isPluginPath, sourceOf } from "./host.ts";
import { findPolicy, type NamedPolicy, type PolicyReference, type PolicySource, withOptions } from "./policies.ts";
import { checkedOptions, type GivenOptions } from "./policy-options.ts";
import { mergedSettings, tableFiles, unreadFields } from "./settings.ts";
import { ambiguities, optionNamed, type Setting, type Sweep, scenarioKeys, settingsOf, settingText } from "./sweep.ts";

/** A scenario, and what to change in it. */
export interface ScenarioRequest extends Cancellable {
  scenario: ScenarioReference;
  days?: number;
  warmup?: number;
  seed?: number;
  /** The name of a built-in router, or the path of your own. */
  router?: string;
  /** Any other key, by its path: `{ "fleet.capacity": 80 }`. */
  set?: Overrides;
}

/** The policies to run on a scenario, and what to vary. */
export interface StudyRequest extends ScenarioRequest {
  policies: readonly PolicyReference[];
  vary?: Sweep;
}

/** A scenario that needs no file, with a fingerprint by which a thread knows it again. */
export interface PackedScenario {
  spec: ScenarioSpec;
  fingerprint: string;
}

/** A scenario under a policy and a router, as plain data that another thread or machine can run. */
export interface Cell {
  scenario: PackedScenario;
  policy: PolicySource;
  options: Options;
  router: CodeSource;
}

/** A policy under a setting. */
export interface Entry {
  policy: string;
  label: string;
  vary: Setting;
  /** Names it in messages. */
  title: string;
  cell: Cell;
}

/** The entries that share a scenario. */
export interface StudyGroup {
  vary: Setting;
  scenario: Scenario;
  packed: PackedScenario;
  entries: Entry[];
}

/** A study that has been checked and can run. */
export interface Study {
  groups: StudyGroup[];
  notes: string[];
  /** The files that were read. */
  files: string[];
}

const MOST_ENTRIES = 10_000;

/** The scenario with the request's changes, and then with `more`. The command goes on to read `otherTables`. */
export async function readRequested(
  host: Host,
  { scenario, days, warmup, seed, router, set }: ScenarioRequest,
  more: Setting = {},
  otherTables: readonly string[] = [],
): Promise<ReadScenario> {
  const { overrides, notes } = mergedSettings([set ?? {}, { days, warmup, seed, router }, more]);
  const read = await readScenario(host, scenario, overrides);
  const isDated = read.hasHistory || otherTables.length > 0;
  read.notes.push(...notes, ...unusedTableSettings(read.tables, [...read.files, ...otherTables], isDated));
  if (!isPluginPath(read.scenario.router) || "router" in overrides) return read;
  throw new InputError(
    `${read.files[0] ?? "scenario"}: a scenario is data, and runs no code. To run that router, give --router ${read.scenario.router}.`,
  );
}

/** Reads every scenario and policy of a study, and refuses it, naming every fault, if any part cannot run. */
export async function planStudy(host: Host, request: StudyRequest): Promise<Study> {
  const faults = new Set<string>();
  const attempt = async <Value>(act: () => Promise<Value>): Promise<Value[]> => {
    try {
      return [await act()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) faults.add(fault);
      return [];
    }
  };
  if (!request.policies?.length)
    throw new InputError("No policy is given. Name one or more; milkrun policies lists them.");
  const policies: NamedPolicy[] = [];
  for (const reference of request.policies) policies.push(...(await attempt(() => findPolicy(host, reference))));
  const plugins = policies.flatMap(({ source }) => ("plugin" in source ? source.plugin : []));
  for (const plugin of plugins) {
    if (plugins.some(({ path, hash }) => hash === plugin.hash && path !== plugin.path)) plugin.hasTwin = true;
  }
  const sweep = faults.size > 0 ? {} : (request.vary ?? {});
  const keys = scenarioKeys(sweep, policies);
  const count = Object.values(sweep).reduce((product, values) => product * values.length, policies.length);
  if (count > MOST_ENTRIES)
    throw new InputError(`The sweep has ${count} cells, and the most is ${MOST_ENTRIES}. Vary fewer values.`);
  const groups: StudyGroup[] = [];
  const notes = new Set(ambiguities(sweep, policies));
  const files = new Set<string>();
  for (const vary of settingsOf(sweep, keys)) {
    for (const read of await attempt(() => readRequested(host, request, vary, tableFiles(policies, sweep)))) {
      const packed = { spec: read.resolved, fingerprint: host.fingerprint(read.resolved) };
      const group: StudyGroup = { vary, scenario: read.scenario, packed, entries: [] };
      for (const named of policies) {
        const ownKeys = Object.keys(sweep).filter((key) => optionNamed(key, named));
        for (const own of settingsOf(sweep, ownKeys))
          group.entries.push(...(await attempt(() => entryOf(host, group, read, named, own))));
      }
      for (const note of [...read.notes, ...unreadFields(read.scenario, policies)]) notes.add(note);
      for (const file of [...read.files, ...group.entries.flatMap(tablesOf)]) files.add(file);
      groups.push(group);
    }
  }
  if (faults.size > 0) throw new InputError([...faults]);
  return { groups, notes: [...notes], files: [...files] };
}

function tablesOf({ cell }: Entry): string[] {
  return Object.values(cell.options).flatMap((value) => (typeof value === "object" ? value.source : []));
}

async function entryOf(
  host: Host,
  group: StudyGroup,
  { scenario, tables }: ReadScenario,
  named: NamedPolicy,
  own: Setting,
): Promise<Entry> {
  const varied = Object.fromEntries(
    Object.entries(own).map(([key, value]) => [optionNamed(key, named), value ?? undefined]),
  ) as GivenOptions;
  const options = await checkedOptions(host, named.policy, { ...named.given, ...varied }, tables);
  const router = sourceOf(host, scenario.router);
  const reasons = await refusals({ scenario, policy: named.policy, options, router: await host.routerAt(router) });
  if (reasons.length > 0) throw new InputError(reasons);
  const label = withOptions(named.label, varied);
  return {
    policy: named.label,
    label,
    vary: { ...group.vary, ...own },
    title: [label, settingText(group.vary)].filter(Boolean).join(" with "),
    cell: { scenario: group.packed, policy: named.source, options, router },
  };
}
