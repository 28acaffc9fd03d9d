import { demandVariance, meanLoad, networkOf, oncePer, type RoutingProblem, type Scenario } from "../../src/plugin.ts";
import { callSize, plannedFleetOf } from "./fleet.ts";
import { siteModelsOf } from "./site-model.ts";

/** The calls that a day's plan may make: one for each item, and more for an item that may need several vehicles. */
export interface Calls {
  /** Stop k is call k. */
  problem: RoutingProblem;
  itemOf: number[];
  /** Item i has the calls from `firstCall[i]` up to `firstCall[i + 1]`. */
  firstCall: Int32Array;
}

export const callsOf = oncePer((scenario: Scenario): Calls => {
  const { items, hours } = scenario;
  const network = networkOf(scenario);
  const itemOf = items.flatMap((_, item) => new Array<number>(callsFor(scenario, item)).fill(item));
  const firstCall = new Int32Array(items.length + 1).fill(itemOf.length);
  for (let call = itemOf.length - 1; call >= 0; call--) firstCall[itemOf[call]] = call;
  // Windows as wide as the depot's hours limit nothing, and the search is quicker without them.
  const binding =
    hours !== undefined && items.some((item) => item.windows || item.earliest > hours.start || item.latest < hours.end);
  const stops = itemOf.map((item) =>
    binding ? network.stops[item] : { ...network.stops[item], earliest: 0, latest: Infinity },
  );
  return { problem: { ...network, fleet: plannedFleetOf(scenario), stops }, itemOf, firstCall };
});

/** What a rare order has beyond its calls is left to the router. */
function callsFor(scenario: Scenario, item: number): number {
  const model = siteModelsOf(scenario)[item];
  if (model) return model.loads;
  const { quantity, pickup } = meanLoad(scenario, item);
  const large = Math.max(quantity, pickup) + 3 * Math.sqrt(demandVariance(scenario.items[item]));
  return Math.max(1, Math.ceil(large / callSize(scenario, scenario.items[item])));
}
