// The keys of the fleet, of its vehicle types and of products.

import { z } from "zod";
import { MOST_COMPARTMENTS } from "../../model/compartments.ts";
import {
  amount,
  flag,
  hour,
  label,
  labels,
  listOf,
  numberIn,
  positive,
  section,
  weekdays,
  wholeIn,
} from "../fields.ts";

const span = numberIn(1e-6, 24, "hours, above 0 and at most 24");

/** The name, in a capacity of several dimensions, of the limit on units of stock. */
export const UNITS = "units";

/** A type's own, or the fleet's for the types that give none. */
const vehicleTerms = {
  capacity: z
    .union([positive, z.record(z.string(), amount)], {
      error: "Give a number above 0, or limits such as { weight: 1200, pallets: 4 }.",
    })
    .describe("In units of stock, or in each of several dimensions"),
  compartments: listOf(
    positive,
    1,
    MOST_COMPARTMENTS,
    `up to ${MOST_COMPARTMENTS} sizes, such as [6000, 5000]`,
  ).describe("Their sizes, in units of stock. On a trip each holds one product"),
  unmetered: flag.describe("Whether each compartment goes to a single site"),
  products: labels.describe("The products that it may carry; all by default"),
  depot: label.describe("The depot at which it is based; any by default"),
  standing_cost: amount.describe("For each vehicle and day, used or not"),
  fixed_cost: amount.describe("For each vehicle used on a day"),
  trip_cost: amount,
  cost_per_distance: amount,
  cost_per_hour: amount.describe("Of working time"),
  overtime: section({ after: hour, cost_per_hour: amount }).describe(
    "What an hour costs on top, after so many of working time",
  ),
  multi_trip: flag,
  range: positive.describe("The furthest a vehicle drives in a day"),
  speed: positive.describe("Distance an hour. With it, vehicles take time"),
  shift: span,
  break: section({ after: numberIn(0.1, 24, "hours, from 0.1 to 24"), hours: span }).describe(
    "A break of so many hours after each stretch of driving",
  ),
  loading_time: hour.describe("Hours at the depot before each trip"),
  start: hour,
  end: hour.describe("An end before the start is on the next day"),
  working_days: weekdays,
  ends_at: label.describe("Where a vehicle's last trip ends: open, for its last stop, or the id of a place"),
};

export const VEHICLE_KEYS = ["vehicles", ...Object.keys(vehicleTerms)] as (keyof TypeRow)[];

export const typeRow = section({
  name: label,
  vehicles: wholeIn(0, 1_000_000).describe("Without a count the type is hired, as many as a day needs"),
  ...vehicleTerms,
});

/** Any other key is a dimension, with what one unit of the product takes up. */
export const productRow = z
  .object(
    { name: label.optional(), release: hour.describe("When its goods are at the depot").optional() },
    { error: "Give keys such as { name: … }." },
  )
  .catchall(amount);

export type TypeRow = z.infer<typeof typeRow>;
export type ProductRow = { name?: string | number; release?: number; [dimension: string]: string | number | undefined };

/** The fleet's keys, with `types` as a file or a list of such rows. */
export function fleetSection<Types extends z.ZodType>(types: Types) {
  return section({
    vehicles: wholeIn(1, 1_000_000),
    ...vehicleTerms,
    split: flag.describe("Whether any delivery may be shared between trips; one larger than a vehicle always is"),
    deliveries_first: flag.describe("Whether a trip makes all its deliveries before any pickup"),
    types,
  });
}
