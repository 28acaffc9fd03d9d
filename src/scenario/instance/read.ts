import type { InputFile } from "../files.ts";
import { readText } from "../table/text.ts";
import { isSolomon, parseSolomon } from "./solomon.ts";
import { Source } from "./source.ts";
import type { Instance, InstanceOptions } from "./types.ts";
import { parseVrplib } from "./vrplib.ts";
import { isVrplib } from "./vrplib-parts.ts";

export type { Instance, InstanceOptions };

/** A VRPLIB, TSPLIB or Solomon file, told apart by content. */
export async function readInstance(file: InputFile, options: InstanceOptions = {}): Promise<Instance> {
  // Only names and comments can hold anything but ASCII, so a file that is not Unicode needs no guess at its code page.
  return parseInstance(file.path, await readText(file, { encoding: "windows-1252" }), options);
}

export function parseInstance(path: string, text: string, options: InstanceOptions = {}): Instance {
  const source = new Source(path, text);
  if (isVrplib(source)) return parseVrplib(source, options);
  if (isSolomon(source)) return parseSolomon(source, options);
  if (source.lines.length === 0) source.fail(undefined, "the file is empty. Give a VRPLIB, TSPLIB or Solomon file.");
  const remedy = /^route\s*#/i.test(source.lines[0].text)
    ? "It looks like a solution: name the instance, and give this file with --check."
    : "The first has a DIMENSION header and data sections, the second a VEHICLE and a CUSTOMER table.";
  return source.fail(undefined, `this is neither a VRPLIB (or TSPLIB) file nor a Solomon file. ${remedy}`);
}
