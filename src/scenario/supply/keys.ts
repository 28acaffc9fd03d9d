import { z } from "zod";
import { DISRUPTION_KINDS } from "../../model/disruption.ts";
import { LIMITS } from "../../model/limits.ts";
import { amount, label, numberIn, oneOf, section, wholeIn } from "../fields.ts";

/** The fields of a site that say what becomes of its stock, and in which quantities it comes. */
export const goodsTerms = {
  shelf_life: wholeIn(1, 3650).describe("Days on sale, the day of delivery included"),
  waste_cost: amount.describe("For a unit thrown away"),
  case_size: amount.describe("Deliveries are whole cases of this many units"),
  min_delivery: amount.describe("The least that a visit brings"),
  dead_stock: amount.describe("The stock under which nothing can be sold. It is part of the stock and the capacity"),
};

function byProduct<Value extends z.ZodNumber>(value: Value): z.ZodUnion<[Value, z.ZodRecord<z.ZodString, Value>]> {
  const remedy = value.safeParse(undefined).error?.issues[0].message.replace(/\.$/, "");
  return z.union([value, z.record(z.string(), value)], {
    error: `${remedy}, or one for each product as { diesel: 5 }.`,
  });
}

/** The fields of a depot that holds stock. A single number holds for each product. */
export const depotStockTerms = {
  initial_stock: byProduct(amount).describe("With this, supply or reorder_point, the depot can run out"),
  supply: byProduct(amount).describe("What arrives each morning, before loading"),
  capacity: byProduct(amount).describe("What does not fit on arrival is turned away"),
  holding_cost: byProduct(amount).describe("For a unit of closing stock"),
  reorder_point: byProduct(amount).describe("At or under this, with what is on order, the depot orders"),
  order_up_to: byProduct(amount),
  lead_time: byProduct(wholeIn(0, 365)).describe("Days from the depot's own order to its arrival"),
};

const date = z.iso.date({ error: "Give a date as 2025-01-31." });

export const disruptionRow = section({
  kind: oneOf(DISRUPTION_KINDS).describe("A depot shut, vehicles off the road, supply cut, or slower travel"),
  name: label,
  date: date.describe("The first day"),
  day: wholeIn(1, LIMITS.days).describe("The first day, as a day of the run"),
  to: date.describe("The last day"),
  days: wholeIn(1, LIMITS.days).describe("How long it lasts; 1 by default"),
  chance: numberIn(0, 1, "a probability, from 0 to 1").describe(
    "In place of a date: the chance that it begins on a day",
  ),
  depot: label.describe("All by default"),
  product: label.describe("All by default"),
  type: label.describe("The type of vehicle, where there are several"),
  vehicles: wholeIn(1, 1_000_000).describe("How many are off the road; 1 by default"),
  factor: numberIn(0, 100, "a factor from 0 to 100").describe("Of the supply, 0 by default, or of travel times"),
  cv: numberIn(0, 2, "sd over mean, from 0 to 2").describe("Travel times vary this much from day to day"),
});

export type DisruptionRow = z.infer<typeof disruptionRow>;
