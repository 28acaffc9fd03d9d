import type { AsyncPolicy, Options } from "../engine/policy.ts";
import { InputError } from "../model/errors.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { type CodeSource, type Host, sourceOf } from "./host.ts";
import { checkedOptions, type GivenOptions, parseOptions } from "./policy-options.ts";
import { detached, sealed } from "./sealed.ts";

// biome-ignore lint/suspicious/noExplicitAny: a policy's own option and training types are of no concern to its caller
type AnyPolicy = AsyncPolicy<any, any>;

/** "name:key=value,key=value", where the name is built in or the path of a file; or a policy itself, with options or without. */
export type PolicyReference =
  string | AnyPolicy | { policy: string | AnyPolicy; options?: GivenOptions; label?: string };

/** Where a policy's code is. An object runs only in the thread that was given it; `code` is a hash of its text. */
export type PolicySource = CodeSource | { object: AsyncPolicy; code: string };

export interface NamedPolicy {
  /** As the user gave it. */
  label: string;
  source: PolicySource;
  policy: AsyncPolicy;
  given: GivenOptions;
}

export async function policyAt(host: Host, source: PolicySource): Promise<AsyncPolicy> {
  return "object" in source ? source.object : host.policyAt(source);
}

/** Finds the policy, and leaves its options unchecked. */
export async function findPolicy(host: Host, reference: PolicyReference): Promise<NamedPolicy> {
  if (typeof reference === "string") {
    const [, file, ofFile = ""] = /^([^=]*?\.(?:[cm]?[jt]s|py))(?::(.*))?$/.exec(reference) ?? [];
    const [name, ...rest] = reference.split(":");
    const source = sourceOf(host, file ?? name);
    const policy = await host.policyAt(source);
    return { label: reference, source, policy, given: parseOptions(file ? ofFile : rest.join(":"), reference) };
  }
  if (reference && "policy" in reference) {
    const inner = await findPolicy(host, reference.policy);
    const label = reference.label ?? withOptions(inner.label, reference.options ?? {});
    return { ...inner, label, given: { ...inner.given, ...reference.options } };
  }
  if (typeof reference?.create !== "function") {
    throw new InputError("This is no policy. Give a name, the path of a file, or an object with name and create.");
  }
  const object = sealed(host, detached(reference), reference.name ?? "policy");
  const code = host.fingerprint([reference.create, reference.train].map(String));
  return { label: object.name, source: { object, code }, policy: object, given: {} };
}

export function isObjectPolicy(reference: PolicyReference | undefined): boolean {
  if (typeof reference !== "object" || reference === null) return false;
  return "policy" in reference ? isObjectPolicy(reference.policy) : true;
}

/** The label with these options added. */
export function withOptions(label: string, options: GivenOptions): string {
  const pairs = Object.entries(options).map(
    ([key, value]) => `${key}=${typeof value === "object" ? value.source : value}`,
  );
  return pairs.length === 0 ? label : `${label}${label.includes("=") ? "," : ":"}${pairs.join(",")}`;
}

/** The policy with its options checked. `tables` says how to read an option that is a file. */
export async function readPolicy(
  host: Host,
  reference: PolicyReference,
  tables: TableSettings = {},
): Promise<NamedPolicy & { options: Options }> {
  const named = await findPolicy(host, reference);
  return { ...named, options: await checkedOptions(host, named.policy, named.given, tables) };
}
