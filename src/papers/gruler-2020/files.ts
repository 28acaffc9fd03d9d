import { join } from "pathe";
import { InputError } from "../../model/errors.ts";
import type { Files } from "../../scenario/files.ts";
import { publishedRows } from "../published.ts";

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

export async function publishedCells(files: Files): Promise<PublishedCell[]> {
  type Figure = "variance_factor" | "periods" | "single_period" | "initial" | "best";
  const rows = await publishedRows<{ instance: string } & Record<Figure, number>>(
    files,
    "gruler-2020",
    "published.csv",
  );
  return rows.map((row) => ({
    instance: row.instance,
    variance: row.variance_factor,
    periods: row.periods,
    singlePeriod: row.single_period,
    uniform: row.initial,
    simvns: row.best,
  }));
}

/** The file of each of these instances that is in the folder or below it, the nearest first. */
export function instanceFiles(
  { kindOf, namesIn }: Files,
  folder: string,
  instances: readonly string[],
): Map<string, string> {
  if (kindOf(folder) !== "folder") throw new InputError(`${folder}: there is no such folder. ${WHERE_PUBLISHED}`);
  const wanted = new Map(instances.map((instance) => [`${instance}.vrp`.toLowerCase(), instance]));
  const files = new Map<string, string>();
  for (let depth = 0, folders = [folder]; depth <= DEPTH && files.size < wanted.size; depth++) {
    folders = folders.flatMap((parent) =>
      namesIn(parent)
        .filter((name) => !name.startsWith(".") && name !== "node_modules")
        .map((name) => {
          const instance = wanted.get(name.toLowerCase());
          if (instance && !files.has(instance)) files.set(instance, join(parent, name));
          return join(parent, name);
        }),
    );
  }
  return files;
}
