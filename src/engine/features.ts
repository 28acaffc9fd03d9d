import { HOURS_A_DAY } from "../model/calendar.ts";
import { vehicleTypes } from "../model/fleet.ts";
import { hasLotSizes } from "../model/lots.ts";
import { oncePer } from "../model/memo.ts";
import type { Scenario } from "../model/scenario.ts";
import { makeStop } from "../routing/problem.ts";
import { FEATURES, type Feature, richFeaturesOf } from "../routing/router.ts";

const OF_SCENARIOS = {
  nights: "trips that pass midnight",
  workingDays: "vehicle types that work on some days only",
} as const;

/** What a scenario may have beyond identical vehicles with one capacity, which are all back by midnight. */
export type FleetFeature = Feature | keyof typeof OF_SCENARIOS;

/** The features of real fleets that a scenario uses. With none, the fleet is one plain type. */
export const fleetFeaturesOf = oncePer(
  ({ fleet, items, distances, durations, hours, split }: Scenario): FleetFeature[] => {
    const used: FleetFeature[] = richFeaturesOf({
      fleet,
      stops: items.map(makeStop),
      distances,
      durations,
      depots: [],
      split,
    });
    if (hours && hours.end > HOURS_A_DAY) used.push("nights");
    if (vehicleTypes(fleet).some((type) => type.workingDays?.includes(false))) used.push("workingDays");
    return used;
  },
);

const OF_STOCK = {
  shelfLife: "shelf life",
  lotSizes: "whole cases, or a least delivery",
  deadStock: "dead stock",
} as const;

/** What a scenario's goods may have that a policy must reckon with. */
export type StockFeature = keyof typeof OF_STOCK;

export function stockFeaturesOf({ items }: Scenario): StockFeature[] {
  const used = {
    shelfLife: items.some((item) => item.shelfLife),
    lotSizes: items.some(hasLotSizes),
    deadStock: items.some((item) => item.deadStock),
  };
  return (Object.keys(used) as StockFeature[]).filter((feature) => used[feature]);
}

/** For a policy's `refuses`: names the features of real fleets and goods that the scenario uses and that are not `honoured`. */
export function unsupported(
  scenario: Scenario,
  honoured: readonly (FleetFeature | StockFeature)[] = [],
): string | undefined {
  const names = { ...FEATURES, ...OF_SCENARIOS, ...OF_STOCK };
  const used = [...fleetFeaturesOf(scenario), ...stockFeaturesOf(scenario)];
  const lacks = used.flatMap((feature) => (honoured.includes(feature) ? [] : names[feature]));
  return lacks.length > 0 ? `it does not handle ${lacks.join("; ")}. Use s-S, or on-demand for orders.` : undefined;
}
