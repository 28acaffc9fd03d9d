import type { Scenario } from "../model/scenario.ts";
import { host } from "../node/host.ts";
import { type Overrides, readScenario, type ScenarioReference } from "../scenario/read.ts";
import { type PolicyReference, readPolicy } from "../study/policies.ts";

/** Reads and checks a scenario, with any of its keys overridden. An `InputError` names every fault that was found. */
export async function loadScenario(reference: ScenarioReference, overrides: Overrides = {}): Promise<Scenario> {
  return (await readScenario(host, reference, overrides)).scenario;
}

/** A policy with its options checked, for the benchmarks and tests that drive the engine themselves. */
export function loadPolicy(reference: PolicyReference): ReturnType<typeof readPolicy> {
  return readPolicy(host, reference);
}
