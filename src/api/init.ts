import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { disk } from "../node/files.ts";
import { claimFolder, writeAtomically } from "../node/folder.ts";
import {
  completeDemand,
  fitSites,
  matchSales,
  noteSmallSites,
  noteStopped,
  seriesFinder,
} from "../scenario/init/demand.ts";
import type { Assumption, Draft, InitOptions, InitResult, ItemFit } from "../scenario/init/draft.ts";
import { example } from "../scenario/init/example.ts";
import { fitSheet, historyCsv, holidaysSheet, matrixSheet, scenarioText, sitesSheet } from "../scenario/init/files.ts";
import { POLICY_TEXT, PYTHON_POLICY_TEXT } from "../scenario/init/policy.ts";
import { findDepots } from "../scenario/init/sites.ts";
import { readTables } from "../scenario/init/tables.ts";
import { assumeCosts, assumeStorage, assumeTransport, type Terms } from "../scenario/init/terms.ts";
import { scenarioJsonSchema } from "../scenario/schema.ts";
import { toCsv } from "../scenario/table/csv.ts";
import { loadScenario } from "./load.ts";

export type { Assumption, InitOptions, InitResult, ItemFit };

interface Project {
  draft: Draft;
  terms: Terms;
  fits: ItemFit[];
  /** Those that only some projects have, by name. */
  files: Record<string, string | Uint8Array>;
}

/** Loads what is about to be written. Its faults are laid at the rows of the user's own file. */
async function checked(draft: Draft, terms: Terms): Promise<Scenario> {
  const { sites: file, distances, tables } = draft.options;
  const spec = {
    ...parse(scenarioText({ ...draft, fitted: undefined }, terms)),
    sites: draft.sites.map(({ row }) => row),
    tables,
  };
  return loadScenario(spec, { distances, durations: draft.hasDurations ? distances : undefined }).catch(
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      const relocated = (fault: string): string =>
        fault
          .replace(/scenario, sites entry (\d+)/g, (_, entry) => draft.sites[entry - 1].place)
          .replace(
            /scenario, (?:fleet\.)?(types|products) entry (\d+)/g,
            (whole, key: "types" | "products", entry) => draft.fleet?.[key][entry - 1].place ?? whole,
          )
          .replace("under fleet.types", "in a table, and give it as --fleet")
          .replace(/^scenario(?=[,:])/, () => file ?? "The example");
      throw new InputError(error.faults.map(relocated));
    },
  );
}

async function fromTables(sitesFile: string, options: InitOptions): Promise<Project> {
  const { draft, history } = await readTables(disk, sitesFile, options);
  const seriesOf = seriesFinder(draft, history);
  findDepots(draft, (row) => seriesOf(row).some(({ values }) => values.some((value) => value > 0)));
  const sales = history ? matchSales(draft, history, seriesOf) : new Map();
  const fits = history ? fitSites(draft, sales, history) : [];
  noteStopped(draft, sales, fits);
  completeDemand(
    draft,
    draft.sites.filter((site) => !sales.has(site)),
  );
  noteSmallSites(draft);
  assumeStorage(draft);
  const terms = assumeTransport(draft);
  const scenario = await checked(draft, terms);
  assumeCosts(draft, terms, scenario);
  const holidays = draft.fitted?.demand.holidays;
  const files = {
    ...(options.distances && { "distances.csv": toCsv(matrixSheet(scenario, scenario.distances)) }),
    ...(scenario.durations && { "durations.csv": toCsv(matrixSheet(scenario, scenario.durations)) }),
    ...(holidays && { "holidays.csv": toCsv(holidaysSheet(holidays)) }),
    ...(history && {
      "fit.csv": toCsv(fitSheet(fits)),
      "history.csv": historyCsv(draft.sites, sales, history),
      "replay.yaml": scenarioText(draft, terms, true),
    }),
  };
  return { draft, terms, fits, files };
}

async function fromExample(options: InitOptions): Promise<Project> {
  const stray = (["history", "distances", "depot", "fleet", "products"] as const).find(
    (key) => options[key] !== undefined,
  );
  if (stray) throw new InputError(`--${stray} is given without --sites. Add the list of sites, with their positions.`);
  const { draft, terms } = example(options);
  await checked(draft, terms);
  return { draft, terms, fits: [], files: {} };
}

/** By device and inode, which also holds through links and where names ignore case. */
function isSameFile(first: string, second: string): boolean {
  if (!existsSync(first) || !existsSync(second)) return false;
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

/** Writes a runnable scenario and a policy to edit. Nothing is written unless all of it loads. */
export async function initScenario(folder: string, options: InitOptions = {}): Promise<InitResult> {
  const inputs = [options.sites, options.history, options.distances, options.fleet, options.products].filter(
    (path) => path !== undefined,
  );
  const isInput = (name: string): boolean => inputs.some((path) => isSameFile(path, join(folder, name)));
  claimFolder(folder, options.force ?? false, isInput);
  const {
    draft,
    terms,
    fits,
    files: extra,
  } = options.sites === undefined ? await fromExample(options) : await fromTables(options.sites, options);
  const files = {
    "scenario.yaml": scenarioText(draft, terms),
    "sites.csv": toCsv(sitesSheet(draft.sites)),
    ...(options.python ? { "policy.py": PYTHON_POLICY_TEXT } : { "policy.ts": POLICY_TEXT }),
    ...extra,
    "scenario.schema.json": `${JSON.stringify(scenarioJsonSchema())}\n`,
  };
  const clash = Object.keys(files).find(isInput);
  if (clash) throw new InputError(`${join(folder, clash)}: init would write over this input. Name another folder.`);
  for (const [name, content] of Object.entries(files)) writeAtomically(join(folder, name), content);
  return {
    folder,
    files: Object.keys(files),
    fits,
    ...(draft.fitted && { patterns: draft.fitted.patterns }),
    columns: draft.columns,
    assumed: draft.assumed,
    notes: draft.notes,
  };
}
