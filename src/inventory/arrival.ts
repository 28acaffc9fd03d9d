import { meanDemand } from "../demand/items.ts";
import { average, ROUNDING_ERROR, sum } from "../model/amounts.ts";
import { between } from "../model/distances.ts";
import { oncePer } from "../model/memo.ts";
import type { Item, Scenario } from "../model/scenario.ts";

function hoursFromDepot({ distances, durations, fleet }: Scenario, { nearestDepot, place }: Item): number {
  return durations ? between(durations, nearestDepot, place) : between(distances, nearestDepot, place) / fleet.speed;
}

/**
 * A generous estimate of the hours that one vehicle works: each site takes a day's demand, and the vehicle makes one
 * trip, or all of them if it may. Among n sites a leg is about 1/√n of a round trip (Beardwood et al., 1959).
 */
const workingHours = oncePer((scenario: Scenario): number => {
  const { items, fleet } = scenario;
  const roundTrip = 2 * average(items.map((item) => hoursFromDepot(scenario, item)));
  const loads = Math.max(1, sum(items.map(meanDemand)) / fleet.capacity);
  const trips = fleet.multiTrip ? Math.ceil(loads - ROUNDING_ERROR) : 1;
  const stops = fleet.multiTrip ? items.length : items.length / loads;
  const perStop = average(items.map((item) => item.service)) + roundTrip / Math.sqrt(items.length);
  return trips * (fleet.loadingTime + roundTrip) + stops * perStop;
});

/** The share of a day's demand that arises before a vehicle calls, were it to call halfway through its working time. */
export function shareBeforeDelivery(scenario: Scenario, item: Item): number {
  const { hours, fleet } = scenario;
  if (!hours) return 0;
  const first = Math.max(hours.start, item.earliest);
  const last = Math.min(hours.end, item.latest, hours.start + fleet.shift, first + workingHours(scenario));
  const soonest = hours.start + fleet.loadingTime + hoursFromDepot(scenario, item);
  const typical = Math.max(soonest, first, (first + last) / 2);
  return Math.min(1, Math.max(0, (typical - hours.opens) / (hours.closes - hours.opens)));
}
