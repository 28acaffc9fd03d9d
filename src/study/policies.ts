import { basename, extname } from "node:path";
import type { Options, Policy } from "../engine/policy.ts";
import { InputError, suggest } from "../model/errors.ts";
import { oncePer } from "../model/memo.ts";
import { fingerprint } from "../node/fingerprint.ts";
import { importFrom, modulesIn } from "../node/package.ts";
import { importPlugin, type PluginFile, pluginFile } from "../node/plugin-file.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { checkedOptions, type GivenOptions, parseOptions } from "./policy-options.ts";
import { sealed } from "./sealed.ts";

// biome-ignore lint/suspicious/noExplicitAny: a policy's own option and training types are of no concern to its caller
type AnyPolicy = Policy<any, any>;

/** "name:key=value,key=value", where the name is built in or the path of a file; or a policy itself, with options or without. */
export type PolicyReference =
  string | AnyPolicy | { policy: string | AnyPolicy; options?: GivenOptions; label?: string };

/** Where a policy's code is, as plain data. An object is known only to the thread that was given it; `code` is a hash of its text. */
export type PolicySource = { builtIn: string } | { plugin: PluginFile } | { object: number; code: string };

export interface NamedPolicy {
  /** As the user gave it. */
  label: string;
  source: PolicySource;
  policy: Policy;
  given: GivenOptions;
}

const FOLDER = "policies";
const plugins = new Map<string, Promise<Policy>>();
const objects: Policy[] = [];
const numberOf = oncePer((policy: Policy): number => objects.push(sealed(policy, policy.name ?? "policy")) - 1);
let onlyKnownPlugins = false;

export function builtInPolicies(): Promise<Policy[]> {
  return Promise.all(modulesIn(FOLDER).map((name) => importFrom<Policy>(FOLDER, name)));
}

/** Loads these plug-ins, and from now on refuses any other: a path in a job is never followed. */
export async function allowOnlyPlugins(files: readonly PluginFile[]): Promise<void> {
  for (const plugin of files) await policyAt({ plugin });
  onlyKnownPlugins = true;
}

async function loadPlugin({ path, hash }: PluginFile): Promise<Policy> {
  if (pluginFile(path).hash !== hash) throw new InputError(`${path} has changed since the run began. Start it again.`);
  const policy = await importPlugin(path);
  return sealed(policy, typeof policy.name === "string" ? policy.name : basename(path, extname(path)));
}

export async function policyAt(source: PolicySource): Promise<Policy> {
  if ("object" in source) return objects[source.object];
  if ("builtIn" in source) {
    const names = modulesIn(FOLDER);
    if (names.includes(source.builtIn)) return importFrom<Policy>(FOLDER, source.builtIn);
    const remedy = `${suggest(source.builtIn, names)} Your own is the path of a .ts, .js or .mjs file.`;
    throw new InputError(`There is no policy "${source.builtIn}". ${remedy}`);
  }
  const { path, hash } = source.plugin;
  if (!plugins.has(hash) && onlyKnownPlugins) {
    throw new InputError(
      `the worker has no plug-in with the content of ${basename(path)}. Start it with --policy and the same file.`,
    );
  }
  const loading = plugins.get(hash) ?? loadPlugin(source.plugin);
  plugins.set(hash, loading);
  loading.catch(() => plugins.delete(hash));
  return loading;
}

/** Finds the policy, and leaves its options unchecked. */
export async function findPolicy(reference: PolicyReference): Promise<NamedPolicy> {
  if (typeof reference === "string") {
    const [, file, ofFile = ""] = /^([^=]*?\.[cm]?[jt]s)(?::(.*))?$/.exec(reference) ?? [];
    const [name, ...rest] = reference.split(":");
    const source = file ? { plugin: pluginFile(file) } : { builtIn: name };
    const policy = await policyAt(source);
    return { label: reference, source, policy, given: parseOptions(file ? ofFile : rest.join(":"), reference) };
  }
  if (reference && "policy" in reference) {
    const inner = await findPolicy(reference.policy);
    const label = reference.label ?? withOptions(inner.label, reference.options ?? {});
    return { ...inner, label, given: { ...inner.given, ...reference.options } };
  }
  if (typeof reference?.create !== "function") {
    throw new InputError("This is no policy. Give a name, the path of a file, or an object with name and create.");
  }
  const object = numberOf(reference);
  const code = fingerprint([reference.create, reference.train].map(String));
  return { label: objects[object].name, source: { object, code }, policy: objects[object], given: {} };
}

/** The label with these options added. */
export function withOptions(label: string, options: GivenOptions): string {
  const pairs = Object.entries(options).map(
    ([key, value]) => `${key}=${typeof value === "object" ? value.source : value}`,
  );
  return pairs.length === 0 ? label : `${label}${label.includes("=") ? "," : ":"}${pairs.join(",")}`;
}

/** The policy with its options checked. `tables` says how to read an option that is a file. */
export async function loadPolicy(
  reference: PolicyReference,
  tables: TableSettings = {},
): Promise<NamedPolicy & { options: Options }> {
  const named = await findPolicy(reference);
  return { ...named, options: await checkedOptions(named.policy, named.given, tables) };
}
