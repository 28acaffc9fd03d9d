import { basename, dirname, extname, isAbsolute, join, resolve } from "pathe";
import { isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import { InputError, messageOf, nearest } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { aliasedValues } from "./aliases.ts";
import { markedAsAssumed } from "./assumed.ts";
import { dimacsScenario, isDimacs } from "./dimacs/scenario.ts";
import type { Files, InputFile } from "./files.ts";
import { readText } from "./table/text.ts";

export type Path = readonly PropertyKey[];

/** A scenario's unchecked content, and where it came from. */
export interface Source {
  content: Record<string, unknown>;
  name: string;
  /** Its own file, and those opened so far. */
  files: string[];
  /** A file that it names. */
  open(named: string): InputFile;
  /** The place of a value, for a message. */
  placeOf(path: Path): string;
}

const FILE_NAMES = ["scenario.yaml", "scenario.yml", "scenario.json"];
/** Their values are kept as written, so that 007 is not 7. */
const LABEL_KEYS = new Set([
  "id",
  "name",
  "product",
  "products",
  "zone",
  "depot",
  "depots",
  "sheet",
  "vehicle_types",
  "ends_at",
  "type",
]);

/** The file that a path, a folder or the name of a bundled scenario stands for. */
function scenarioFile({ kindOf, namesIn, bundled }: Files, reference: string): string {
  if (kindOf(reference) === "file") return reference;
  const isFolder = kindOf(reference) === "folder";
  const inside = isFolder ? FILE_NAMES.map((name) => join(reference, name)).find(kindOf) : undefined;
  if (inside) return inside;
  const names = namesIn(bundled("scenarios")).filter((name) => kindOf(bundled("scenarios", name, FILE_NAMES[0])));
  if (names.includes(reference)) return bundled("scenarios", reference, FILE_NAMES[0]);
  if (isFolder)
    throw new InputError(
      `${reference}: this folder holds no scenario.yaml. Name the scenario's file, or run milkrun init.`,
    );
  const guess = nearest(reference, names);
  const remedy = guess ? `Did you mean "${guess}"?` : `Check the path, or use one of: ${names.join(", ")}.`;
  throw new InputError(`${reference}: there is no such file, folder or bundled scenario. ${remedy}`);
}

function opening(files: Files, own: string | undefined): Pick<Source, "files" | "open"> {
  const opened = own === undefined ? [] : [own];
  const open = (named: string): InputFile => {
    const path = own === undefined || isAbsolute(named) ? named : join(dirname(own), named);
    opened.push(path);
    return files.open(path);
  };
  return { files: opened, open };
}

export function sourceOfObject(files: Files, content: object): Source {
  const placeOf = (): string => "scenario";
  return { content: structuredClone({ ...content }), name: "scenario", placeOf, ...opening(files, undefined) };
}

export async function readSource(files: Files, reference: string): Promise<Source> {
  const file = scenarioFile(files, reference);
  if (/\.(csv|tsv|xlsx?|vrp)$/i.test(file)) {
    throw new InputError(
      `${file}: this is a table, not a scenario. Write a scenario.yaml that says "sites: ${basename(file)}".`,
    );
  }
  const text = plainSpacing(await readText(files.open(file)).catch(withoutEncodingFlag));
  const { content, placeOf } = isDimacs(text)
    ? { content: dimacsScenario(file, text), placeOf: () => file }
    : parse(file, text);
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw new InputError(`${file}: a scenario is a set of keys, and this is not. Start with "sites: sites.csv".`);
  }
  refuseDepth(file, content, 1);
  const folder = FILE_NAMES.includes(basename(file)) && basename(dirname(resolve(file)));
  const name = folder || basename(file, extname(file));
  const assumed = extname(file) === ".json" ? [] : markedAsAssumed(text);
  return { content: { ...(assumed.length > 0 && { assumed }), ...content }, name, placeOf, ...opening(files, file) };
}

/** Old Mac line ends, and the no-break spaces that text pasted from a page has for indents and after a colon. */
function plainSpacing(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n").replace(/(?<=^[ \u00a0-]*|:)\u00a0/gm, " ");
}

/** The settings that name an encoding are for tables, and stand in this very file. */
function withoutEncodingFlag(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(error.faults.map((fault) => fault.replace(/ If that is .*--encoding.*$/, " Save it as UTF-8.")));
}

/** Above this size the YAML parser is slow, so JSON is read without it, and without line numbers. */
const LARGE_JSON = 200_000;
/** Aliases of aliases multiply, so that a few lines could stand for more than memory holds. */
const MOST_ALIASED = 5_000_000;

function parse(file: string, text: string): { content: unknown; placeOf: Source["placeOf"] } {
  try {
    if (text.length > LARGE_JSON && extname(file) === ".json")
      return { content: JSON.parse(text), placeOf: () => file };
    return parseYaml(file, text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw error instanceof RangeError
      ? tooDeep(file)
      : new InputError(`${file}: ${messageOf(error)}. Mend the syntax.`);
  }
}

function parseYaml(file: string, text: string): { content: unknown; placeOf: Source["placeOf"] } {
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
  const at = (offset: number): string => `${file}, line ${lines.linePos(offset).line}`;
  if (document.errors.some(({ code }) => code === "RESOURCE_EXHAUSTION")) throw tooDeep(file);
  if (document.errors.length > 0) {
    throw new InputError(
      document.errors.slice(0, 5).map(({ pos, message }) => `${at(pos[0])}: ${message}. Mend the syntax.`),
    );
  }
  if (aliasedValues(document.contents) > MOST_ALIASED) {
    throw new InputError(
      `${file}: its aliases repeat over ${MOST_ALIASED.toLocaleString("en-US")} values. Give what the sites share once, under site_defaults.`,
    );
  }
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !LABEL_KEYS.has(String(key.value)) || isMap(value)) return;
      for (const node of isScalar(value) ? [value] : ((value as { items?: unknown[] } | null)?.items ?? [])) {
        if (isScalar(node) && node.value !== null) node.value = node.source ?? node.value;
      }
    },
  });
  const placeOf = (path: Path): string => {
    for (let length = path.length; length > 0; length--) {
      const parent = length === 1 ? document.contents : document.getIn(path.slice(0, length - 1), true);
      const pair = isMap(parent)
        ? parent.items.find(({ key }) => isScalar(key) && key.value === path[length - 1])
        : undefined;
      const node = pair ? pair.key : document.getIn(path.slice(0, length), true);
      if (isNode(node) && node.range) return at(node.range[0]);
    }
    return file;
  };
  return { content: document.toJS({ maxAliasCount: 10_000 }), placeOf };
}

function refuseDepth(file: string, value: object, depth: number): void {
  if (depth > LIMITS.nesting) throw tooDeep(file);
  for (const inner of Object.values(value))
    if (typeof inner === "object" && inner !== null) refuseDepth(file, inner, depth + 1);
}

function tooDeep(file: string): InputError {
  return new InputError(
    `${file}: lists and maps nest more than ${LIMITS.nesting} deep. A scenario needs four levels; check the file.`,
  );
}
