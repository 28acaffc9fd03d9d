// When a key of the fleet, of a vehicle type or of a product has no effect.

import { sum } from "../../model/amounts.ts";
import { HOURS_A_DAY } from "../../model/calendar.ts";
import { admits, vehicleTypes } from "../../model/fleet.ts";
import type { Scenario } from "../../model/scenario.ts";
import type { TypeRow } from "../fleet/keys.ts";

/** Why a key of a type, with the fleet's defaults filled in, has no effect; falsy if it has one. */
export const TYPE_RULES: Partial<
  Record<keyof TypeRow, (type: TypeRow, scenario: Scenario) => string | false | undefined>
> = {
  capacity: ({ capacity, compartments }) =>
    typeof capacity === "number" && compartments && capacity > sum(compartments) && "its compartments hold less",
  unmetered: ({ compartments }) => !compartments && "there are no compartments",
  depot: (_, { depots }) => depots.length === 1 && "there is one depot",
  products: ({ products: own = [] }, { products }) =>
    products.every((name) => own.map(String).includes(name)) && "it names every product",
  overtime: ({ overtime, shift = Infinity }) =>
    (overtime?.after ?? 0) >= shift && "the shift ends before overtime begins",
  break: ({ break: rest, shift = Infinity }) => (rest?.after ?? 0) >= shift && "the shift ends before a break is due",
  shift: ({ shift = 0, start = 0, end }, { hours }) =>
    end === undefined &&
    hours?.end === HOURS_A_DAY &&
    start >= 12 &&
    start + shift > HOURS_A_DAY &&
    "vehicles are back by midnight. To work into the night, give an end, such as 6",
};

/** The indexes of the types that have vehicles but may serve no site. */
export function idleTypes({ fleet, items }: Scenario): number[] {
  return vehicleTypes(fleet).flatMap(({ vehicles }, type) =>
    vehicles > 0 && !items.some((item) => admits(item, type)) ? type : [],
  );
}

/** The keys of a product's row that name no dimension of any capacity. */
export function idleSizes(row: object, { fleet }: Scenario): string[] {
  return Object.keys(row).filter((key) => !["name", "release", ...(fleet.dimensions ?? [])].includes(key));
}
