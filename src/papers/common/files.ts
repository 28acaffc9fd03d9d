import Papa from "papaparse";
import { basename, join } from "pathe";
import type { Files, InputFile } from "../../scenario/files.ts";
import { readText } from "../../scenario/table/text.ts";

/** Levels of folders searched below the one given as `--instances`. */
const DEPTH = 3;

/** A file in the `data` folder of a paper. */
export function publishedFile({ open, bundled }: Files, paper: string, name: string): InputFile {
  return open(bundled("src", "papers", paper, "data", name));
}

/** The rows of a CSV file in that folder. Unless they are `typed`, numbers stay text. */
export async function publishedRows<Row>(files: Files, paper: string, name: string, typed = true): Promise<Row[]> {
  const text = await readText(publishedFile(files, paper, name));
  return Papa.parse<Row>(text, { header: true, dynamicTyping: typed, skipEmptyLines: true }).data;
}

/** The path of each instance that has a file in the folder or below it: the nearest, in either case, `extension` or not. */
export function instanceFiles(files: Files, folder: string, names: string[], extension: string): Map<string, string> {
  const paths = new Map<string, string>();
  for (let depth = 0, level = [folder]; depth <= DEPTH && paths.size < names.length; depth++) {
    level = level.flatMap((parent) =>
      files.namesIn(parent).flatMap((entry) => (/^(\.|node_modules$)/.test(entry) ? [] : join(parent, entry))),
    );
    for (const path of level) {
      const name = names.find((wanted) => wanted.toLowerCase() === basename(path.toLowerCase(), extension));
      if (name && !paths.has(name) && files.kindOf(path) === "file") paths.set(name, path);
    }
  }
  return paths;
}
