// Reads what a module exports from the .d.ts files that tsc writes. Their layout is regular: a statement starts at the
// margin, and all that belongs to it is indented or closes a bracket.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

export interface Declaration {
  name: string;
  /** The .d.ts file that declares it. */
  file: string;
  /** Its doc comment, without the tags. */
  description: string;
  /** The text of its `@deprecated` tag, if it has one. */
  deprecated?: string;
  signature: string;
}

const COMMENT = String.raw`(?:\/\*\*((?:(?!\*\/)[^])*)\*\/\s*)?`;
// In a list of exports, a name with a comment starts at the margin too.
const STATEMENT = new RegExp(
  String.raw`^${COMMENT}^(export (?:type )?\{[^]*?\}(?: from ".+")?;$|[a-z].*(?:\n[ \t})\]].*)*)`,
  "gm",
);
const SPECIFIER = new RegExp(String.raw`${COMMENT}(?:type )?(\w+)(?: as (\w+))?`, "g");
const LIST = /^(export|import) (?:type )?\{(.*)\}(?: from "(.+)")?;$/s;
const DECLARED = /^(export )?(?:declare )?(?:abstract )?(?:function|const|let|class|interface|type|enum) (\w+)/;

function readComment(comment = ""): Pick<Declaration, "description" | "deprecated"> {
  const text = comment.replace(/^[ \t]*\* ?/gm, "").replace(/\{@link (\S+?)\}/g, "`$1`");
  const [description, ...tags] = text.split(/(?:^|\s)@(?=deprecated|param|returns|example|see|throws)/);
  const deprecated = tags.find((tag) => tag.startsWith("deprecated"))?.replace("deprecated", "");
  return { description: description.trim(), deprecated: deprecated?.trim() };
}

function signatureOf(statement: string): string {
  return statement
    .replace(/^(export )?(declare )?/, "")
    .replace(new RegExp(String.raw`^ +${COMMENT}(private |#private).*\n`, "gm"), "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** Finds a name's declaration, reading other files only when asked, since modules may import each other's types. */
type Lookup = () => Declaration;

function lookupsOf(file: string): Map<string, Lookup> {
  const [exported, local] = [new Map<string, Lookup>(), new Map<string, Lookup>()];
  const beside = (path: string): string => resolve(dirname(file), path.replace(/\.[jt]s$/, ".d.ts"));
  for (const [, comment, statement] of readFileSync(file, "utf8").matchAll(STATEMENT)) {
    const [, isExported, name] = DECLARED.exec(statement) ?? [];
    const [, verb, specifiers = "", from] = LIST.exec(statement) ?? [];
    const [, whole] = /^export \* from "(.+)"/.exec(statement) ?? [];
    if (name) {
      // An overload adds its signature to the first one's.
      const first = local.get(name)?.();
      const signature = (first ? `${first.signature}\n` : "") + signatureOf(statement);
      local.set(name, () => ({ name, file, ...readComment(comment), ...first, signature }));
      if (isExported) exported.set(name, local.get(name) as Lookup);
    }
    if (whole) for (const [each, lookup] of lookupsOf(beside(whole))) exported.set(each, lookup);
    for (const [, own = comment, original, alias = original] of specifiers.matchAll(SPECIFIER)) {
      (verb === "export" ? exported : local).set(alias, () => {
        const found = (from ? lookupsOf(beside(from)) : local).get(original)?.();
        if (!found) throw new Error(`${file} names ${original}, whose declaration was not found.`);
        const signature = found.signature.replace(new RegExp(`\\b${original}\\b`), alias);
        return { ...found, name: alias, signature, deprecated: readComment(own).deprecated ?? found.deprecated };
      });
    }
  }
  return exported;
}

/** Every export of a .d.ts file, followed to where it is declared, in alphabetical order. */
export function exportsOf(file: string): Declaration[] {
  return [...lookupsOf(file).values()].map((lookup) => lookup()).sort((a, b) => a.name.localeCompare(b.name, "en"));
}
