import type { OptionSpec } from "../engine/policy.ts";
import { host } from "../node/host.ts";
import { modulesIn } from "../node/package.ts";

/** A built-in policy, as `milkrun policies` lists it. */
export interface PolicyDescription {
  name: string;
  description: string;
  options: Record<string, OptionSpec>;
}

/** The built-in policies, with their options. */
export async function policies(): Promise<PolicyDescription[]> {
  const all = await Promise.all(modulesIn("policies").map((builtIn) => host.policyAt({ builtIn })));
  return all.map(({ name, description = "", options = {} }) => ({ name, description, options }));
}
