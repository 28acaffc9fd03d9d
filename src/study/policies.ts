import type { Options, Policy } from "../engine/policy.ts";
import { InputError } from "../model/errors.ts";
import { oncePer } from "../model/memo.ts";
import type { TableSettings } from "../scenario/table/settings.ts";
import { type CodeSource, type Host, sourceOf } from "./host.ts";
import { checkedOptions, type GivenOptions, parseOptions } from "./policy-options.ts";
import { sealed } from "./sealed.ts";

// biome-ignore lint/suspicious/noExplicitAny: a policy's own option and training types are of no concern to its caller
type AnyPolicy = Policy<any, any>;

/** "name:key=value,key=value", where the name is built in or the path of a file; or a policy itself, with options or without. */
export type PolicyReference =
  string | AnyPolicy | { policy: string | AnyPolicy; options?: GivenOptions; label?: string };

/** Where a policy's code is, as plain data. An object is known only to the thread that was given it; `code` is a hash of its text. */
export type PolicySource = CodeSource | { object: number; code: string };

export interface NamedPolicy {
  /** As the user gave it. */
  label: string;
  source: PolicySource;
  policy: Policy;
  given: GivenOptions;
}

const objects: Policy[] = [];
const numberOf = oncePer((policy: Policy): number => objects.push(sealed(policy, policy.name ?? "policy")) - 1);

export async function policyAt(host: Host, source: PolicySource): Promise<Policy> {
  return "object" in source ? objects[source.object] : host.policyAt(source);
}

/** Finds the policy, and leaves its options unchecked. */
export async function findPolicy(host: Host, reference: PolicyReference): Promise<NamedPolicy> {
  if (typeof reference === "string") {
    const [, file, ofFile = ""] = /^([^=]*?\.[cm]?[jt]s)(?::(.*))?$/.exec(reference) ?? [];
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
  const object = numberOf(reference);
  const code = host.fingerprint([reference.create, reference.train].map(String));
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
export async function readPolicy(
  host: Host,
  reference: PolicyReference,
  tables: TableSettings = {},
): Promise<NamedPolicy & { options: Options }> {
  const named = await findPolicy(host, reference);
  return { ...named, options: await checkedOptions(host, named.policy, named.given, tables) };
}
