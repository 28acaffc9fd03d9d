import { meanDemand } from "../demand/items.ts";
import { featuresNeeded } from "../engine/setup.ts";
import { sum } from "../model/amounts.ts";
import { InputError } from "../model/errors.ts";
import { host } from "../node/host.ts";
import { refusal } from "../routing/router.ts";
import { sourceOf } from "../study/host.ts";
import type { PolicyReference } from "../study/policies.ts";
import { planStudy, readRequested, type ScenarioRequest } from "../study/study.ts";

/** What `validate` checks. */
export interface ValidateRequest extends ScenarioRequest {
  /** Also check that these can serve the scenario. */
  policies?: readonly PolicyReference[];
}

/** What a sound scenario holds. */
export interface Validation {
  scenario: string;
  sites: number;
  depots: number;
  products: number;
  suppliers: number;
  days: number;
  /** Over all sites, a day. */
  meanDemand: number;
  notes: string[];
}

/** Checks a scenario without running it. An `InputError` names every fault. */
export async function validate(request: ValidateRequest): Promise<Validation> {
  const { policies = [] } = request;
  if (policies.length > 0) await planStudy(host, { ...request, policies });
  const { scenario, notes } = await readRequested(host, request);
  const router = await host.routerAt(sourceOf(host, scenario.router));
  const reason = refusal(router, featuresNeeded(scenario), scenario.items.length);
  if (reason) throw new InputError(reason);
  return {
    scenario: scenario.name,
    sites: scenario.sites.length,
    depots: scenario.depots.length,
    products: scenario.products.length,
    suppliers: scenario.crossDocking?.suppliers.length ?? 0,
    days: scenario.days,
    meanDemand: sum(scenario.items.map(meanDemand)),
    notes,
  };
}
