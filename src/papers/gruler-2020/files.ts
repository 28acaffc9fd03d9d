import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/errors.ts";
import { bundled } from "../../node/package.ts";
import { readRecords } from "../../scenario/table/index.ts";

/** A cell of Tables 4 to 6, with its totals over the horizon as printed. */
export interface PublishedCell {
  instance: string;
  variance: number;
  periods: number;
  singlePeriod: number;
  uniform: number;
  simvns: number;
}

export const WHERE_PUBLISHED =
  "The instances are from sets A and B of Augerat et al. (1995), published at CVRPLIB " +
  "(https://galgos.inf.puc-rio.br/cvrplib). Download both sets into one folder, and give it as --instances DIR.";

/** Levels of folders searched below the one given. */
const DEPTH = 3;

export async function publishedCells(): Promise<PublishedCell[]> {
  const number = { type: "number" } as const;
  const { records } = await readRecords(bundled("src/papers/gruler-2020/data", "published.csv"), {
    instance: { type: "text" },
    variance_factor: number,
    periods: number,
    single_period: number,
    initial: number,
    best: number,
  });
  return records.map(({ values }) => ({
    instance: String(values.instance),
    variance: Number(values.variance_factor),
    periods: Number(values.periods),
    singlePeriod: Number(values.single_period),
    uniform: Number(values.initial),
    simvns: Number(values.best),
  }));
}

/** A folder that cannot be read holds nothing for us, nor does a file. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith(".") && name !== "node_modules");
  } catch {
    return [];
  }
}

/** The file of each of these instances that is in the folder or below it, the nearest first. */
export function instanceFiles(folder: string, instances: readonly string[]): Map<string, string> {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new InputError(`${folder}: there is no such folder. ${WHERE_PUBLISHED}`);
  const wanted = new Map(instances.map((instance) => [`${instance}.vrp`.toLowerCase(), instance]));
  const files = new Map<string, string>();
  for (let depth = 0, folders = [folder]; depth <= DEPTH && files.size < wanted.size; depth++) {
    folders = folders.flatMap((parent) =>
      namesIn(parent)
        .sort()
        .map((name) => {
          const instance = wanted.get(name.toLowerCase());
          if (instance && !files.has(instance)) files.set(instance, join(parent, name));
          return join(parent, name);
        }),
    );
  }
  return files;
}
