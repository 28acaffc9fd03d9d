import { featuresNeeded } from "../engine/setup.ts";
import { InputError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { createHost } from "../node/host.ts";
import { refusal } from "../routing/router.ts";
import type { ScenarioReference } from "../scenario/read.ts";
import { type Environment, environmentOf } from "../study/environment.ts";
import { sourceOf } from "../study/host.ts";
import { readRequested, type ScenarioRequest } from "../study/study.ts";

/** The engine of `simulate`, to be driven a day at a time. `changes` apply unless the scenario is loaded already. */
export async function environment(
  given: ScenarioReference | Scenario,
  changes: Omit<ScenarioRequest, "scenario"> = {},
): Promise<Environment> {
  const host = createHost();
  const isLoaded = typeof given === "object" && "items" in given;
  if (isLoaded && Object.keys(changes).length > 0)
    throw new InputError("A loaded scenario takes no changes. Give them to loadScenario.");
  const scenario = isLoaded ? given : (await readRequested(host, { ...changes, scenario: given })).scenario;
  const router = await host.routerAt(sourceOf(host, scenario.router));
  const reason = refusal(router, featuresNeeded(scenario), scenario.items.length);
  if (reason) throw new InputError(reason);
  return environmentOf(scenario, router);
}
