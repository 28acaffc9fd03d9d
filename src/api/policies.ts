import type { OptionSpec } from "../engine/policy.ts";
import { builtInPolicies } from "../study/policies.ts";

export interface PolicyDescription {
  name: string;
  description: string;
  options: Record<string, OptionSpec>;
}

/** The built-in policies, with their options. */
export async function policies(): Promise<PolicyDescription[]> {
  return (await builtInPolicies()).map(({ name, description = "", options = {} }) => ({ name, description, options }));
}
