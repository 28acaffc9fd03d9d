import { refusals } from "../engine/setup.ts";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { fingerprint } from "../node/fingerprint.ts";
import { routerNamed } from "../papers/routers.ts";
import {
  type Overrides,
  type ReadScenario,
  readScenario,
  type ScenarioReference,
  type ScenarioSpec,
} from "../scenario/read.ts";
import type { Cell, PackedScenario } from "./cell.ts";
import { findPolicy, type NamedPolicy, type PolicyReference, withOptions } from "./policies.ts";
import { checkedOptions, type GivenOptions } from "./policy-options.ts";
import {
  ambiguities,
  optionNamed,
  type Setting,
  type Sweep,
  scenarioKeys,
  scenarioPath,
  settingsOf,
  settingText,
} from "./sweep.ts";

/** A scenario, and what to change in it. */
export interface ScenarioRequest {
  scenario: ScenarioReference;
  days?: number;
  warmup?: number;
  seed?: number;
  router?: string;
  /** Any other key, by its path: `{ "fleet.capacity": 80 }`. */
  set?: Overrides;
}

export interface StudyRequest extends ScenarioRequest {
  policies: readonly PolicyReference[];
  vary?: Sweep;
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

export function readRequested(
  { scenario, days, warmup, seed, router, set }: ScenarioRequest,
  more: Setting = {},
): Promise<ReadScenario> {
  const given = [set ?? {}, { days, warmup, seed, router }, more].flatMap((values) => Object.entries(values));
  const overrides = given.flatMap(([key, value]) => (value === undefined ? [] : [[scenarioPath(key) ?? key, value]]));
  return readScenario(scenario, Object.fromEntries(overrides));
}

export function packed(spec: ScenarioSpec): PackedScenario {
  return { spec, fingerprint: fingerprint(spec) };
}

/** Reads every scenario and policy of a study, and refuses it, naming every fault, if any part cannot run. */
export async function planStudy(request: StudyRequest): Promise<Study> {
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
  for (const reference of request.policies) policies.push(...(await attempt(() => findPolicy(reference))));
  const sweep = faults.size > 0 ? {} : (request.vary ?? {});
  const keys = scenarioKeys(sweep, policies);
  const count = Object.values(sweep).reduce((product, values) => product * values.length, policies.length);
  if (count > MOST_ENTRIES)
    throw new InputError(`The sweep has ${count} cells, and the most is ${MOST_ENTRIES}. Vary fewer values.`);
  const groups: StudyGroup[] = [];
  const notes = new Set(ambiguities(sweep, policies));
  const files = new Set<string>();
  for (const vary of settingsOf(sweep, keys)) {
    for (const read of await attempt(() => readRequested(request, vary))) {
      const group: StudyGroup = { vary, scenario: read.scenario, packed: packed(read.resolved), entries: [] };
      for (const named of policies) {
        const ownKeys = Object.keys(sweep).filter((key) => optionNamed(key, named));
        for (const own of settingsOf(sweep, ownKeys))
          group.entries.push(...(await attempt(() => entryOf(group, read, named, own))));
      }
      for (const note of read.notes) notes.add(note);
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
  group: StudyGroup,
  { scenario, tables }: ReadScenario,
  named: NamedPolicy,
  own: Setting,
): Promise<Entry> {
  const varied = Object.fromEntries(
    Object.entries(own).map(([key, value]) => [optionNamed(key, named), value ?? undefined]),
  ) as GivenOptions;
  const options = await checkedOptions(named.policy, { ...named.given, ...varied }, tables);
  const reasons = refusals({ scenario, policy: named.policy, options, router: routerNamed(scenario.router) });
  if (reasons.length > 0) throw new InputError(reasons);
  const label = withOptions(named.label, varied);
  return {
    policy: named.label,
    label,
    vary: { ...group.vary, ...own },
    title: [label, settingText(group.vary)].filter(Boolean).join(" with "),
    cell: { scenario: group.packed, policy: named.source, options },
  };
}
