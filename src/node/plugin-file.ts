import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../model/errors.ts";
import { type Host, isScriptPath, type PluginFile } from "../study/host.ts";
import { isConfined } from "./confinement.ts";
import { fingerprint } from "./fingerprint.ts";
import { importModule } from "./package.ts";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

const PYTHON_IMPORT = /^\s*(?:from\s+([\w.]+)\s+)?import\s+\(?([\w., ]+)/gm;

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The user's own files that a file imports. Python looks for them from the plug-in's folder, `root`. */
function importsOf(path: string, text: string, root: string): string[] {
  if (path.endsWith(".py")) {
    const modules = [...text.matchAll(PYTHON_IMPORT)].flatMap(([, from, names]) =>
      names.split(",").flatMap((name) => [from ?? [], [from ?? [], name.trim().split(" ")[0]].flat().join(".")].flat()),
    );
    const stems = modules.map((name) => join(name.startsWith(".") ? dirname(path) : root, ...name.split(".")));
    return stems.flatMap((stem) => [`${stem}.py`, join(stem, "__init__.py")].filter(isFile));
  }
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, name]) => {
    const stem = resolve(dirname(path), name);
    const endings = ["", ".ts", ".js", ".mjs", "/index.ts", "/index.js"];
    return [...endings.map((ending) => stem + ending), stem.replace(/js$/, "ts")].find(isFile) ?? [];
  });
}

function textsFrom(path: string, texts: Map<string, string>, root = dirname(path)): Map<string, string> {
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  texts.set(path, text);
  for (const file of importsOf(path, text, root)) if (!texts.has(file)) textsFrom(file, texts, root);
  return texts;
}

export function pluginFile(given: string): PluginFile {
  if (isConfined()) throw new InputError(`${given}: the app runs no plug-in. Run it from the command line.`);
  const path = resolve(given);
  if (!isFile(path)) throw new InputError(`${given}: there is no such plug-in file. Check the path.`);
  return { path, hash: fingerprint([...textsFrom(path, new Map()).values()]) };
}

let hasImported = false;

/** Node.js keeps the files that a plug-in imports for as long as this thread lives, however they change. */
export function hasRunPlugin(): boolean {
  return hasImported;
}

/**
 * The default export of a user's file, which may import "milkrun" or "milkrun/plugin" without having it installed.
 * Any other file than a script is run as a program, which its `close` ends.
 */
export async function importPlugin(
  { path, hash }: PluginFile,
  watched: Host["unlessAbandoned"] = (pending) => pending,
): Promise<unknown> {
  hasImported = true;
  if (pluginFile(path).hash !== hash) throw new InputError(`${path} has changed since the run began. Start it again.`);
  if (!isScriptPath(path)) {
    const [{ Program }, { programPolicy }] = await Promise.all([
      import("./program/program.ts"),
      import("./program/policy.ts"),
    ]);
    const program = new Program(path);
    return { ...programPolicy(program, path), close: () => program.close() };
  }
  const offered = { milkrun: await importModule("src/index"), "milkrun/plugin": await importModule("src/plugin") };
  const { createJiti } = await import("jiti");
  const jiti = createJiti(import.meta.url, { fsCache: false, moduleCache: false, virtualModules: offered });
  try {
    const source = readFileSync(path, "utf8");
    const loaded = await watched(
      Promise.resolve(jiti.evalModule(source, { filename: path, async: true, forceTranspile: true })),
    );
    return (loaded as { default?: unknown } | undefined)?.default;
  } catch (error) {
    const [cause] = messageOf(error).split(/\nRequire stack/);
    throw new InputError(`${path}: the plug-in does not load: ${cause.replace(/\s+/g, " ").trim()}. Mend the file.`);
  }
}
