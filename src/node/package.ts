import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const here = fileURLToPath(import.meta.url);
/** ".js" once built, ".ts" under the test runner. */
const extension = extname(here);
/** Only built code can run on another thread. */
export const IS_BUILT = extension === ".js";
const codeRoot = join(here, "../../..");
const packageRoot = extension === ".js" ? join(codeRoot, "..") : codeRoot;

export const VERSION: string = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;

/** The path of something shipped in the package, such as `bundled("scenarios", "zhao-2014")`. */
export function bundled(...parts: string[]): string {
  return join(packageRoot, ...parts);
}

/** The names of the modules directly in a source folder. Policies, tasks, papers and commands are found this way. */
export function modulesIn(folder: string): string[] {
  const files = readdirSync(join(codeRoot, folder)).filter((file) => extname(file) === extension);
  return files.map((file) => file.slice(0, -extension.length)).sort();
}

/** The default export of a module that `modulesIn` lists. */
export async function importFrom<Export>(folder: string, name: string): Promise<Export> {
  return (await importModule(`${folder}/${name}`)).default as Export;
}

/** A module by its path in the package, without the extension. */
export function importModule(name: string): Promise<Record<string, unknown>> {
  return import(pathToFileURL(join(codeRoot, name + extension)).href);
}

/** The URL of a module once built, for a thread, which the test runner does not compile for. */
export function builtModule(name: string): string {
  return pathToFileURL(join(packageRoot, "dist", `${name}.js`)).href;
}
