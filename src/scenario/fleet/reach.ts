// Whether, and at what cost, a vehicle can serve each site alone.

import { isConstrained, networkOf } from "../../engine/day-problem.ts";
import { fleetFeaturesOf } from "../../engine/features.ts";
import { vehicleTypes } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { cheapestRoundTrip, type RoundTrip } from "../../routing/round-trip.ts";
import type { Reading } from "../findings.ts";
import { withDetours } from "../roads/detours.ts";
import type { Rows } from "../rows.ts";

function roundTrips(scenario: Scenario): (RoundTrip | undefined)[] {
  const network = networkOf(scenario);
  return scenario.items.map((_, item) => cheapestRoundTrip(network, item));
}

/** The item with only the types that can reach it, on the days when one of them works. */
function servedBy(item: Item, { depot, cost, types }: RoundTrip, { fleet }: Scenario): Item {
  const all = vehicleTypes(fleet);
  return {
    ...item,
    ...(types.length < all.length && { types }),
    deliveryDays: item.deliveryDays.map(
      (open, weekday) => open && types.some((k) => all[k].workingDays?.[weekday] ?? true),
    ),
    nearestDepot: depot,
    roundTripCost: cost,
  };
}

/** The scenario with its items' round trips, by way of other places where need be. A site out of reach is a fault. */
export function withReach({ findings }: Reading, rows: Rows, direct: Scenario): Scenario {
  if (!isConstrained(direct)) return direct;
  let scenario = direct;
  let trips = roundTrips(direct);
  for (const measure of ["distances", "durations"] as const) {
    const beyond = direct.items.filter((_, k) => !trips[k]);
    const detoured = beyond.length > 0 && withDetours(direct, scenario, beyond, measure);
    if (!detoured) continue;
    const before = trips;
    scenario = detoured.scenario;
    trips = roundTrips(scenario);
    const gained = new Set(direct.items.flatMap(({ place }, k) => (trips[k] && !before[k] ? place : [])));
    for (const place of gained) findings.notes.push(detoured.notes.get(place) as string);
  }
  const isPlain = scenario === direct && fleetFeaturesOf(direct).length === 0;
  const items = scenario.items.map((item, k) => {
    const trip = trips[k];
    const served = trip && !isPlain ? servedBy(item, trip, scenario) : item;
    const fault = (what: string): number => findings.faults.push(`${rows.sites[k].place}: ${what}`);
    if (!trip) {
      const roads = fleetFeaturesOf(direct).includes("missingRoads")
        ? "Give it a road there and back, or widen"
        : "Widen";
      fault(
        `no vehicle can reach site ${item.id} and be back within the limits. ${roads} its time window, or the fleet's shift, hours or range.`,
      );
    } else if (!served.deliveryDays.includes(true))
      fault(
        `no vehicle that may serve site ${item.id} works on one of its delivery_days. Add a day to those, or to working_days.`,
      );
    return served;
  });
  return isPlain ? direct : { ...scenario, items };
}
