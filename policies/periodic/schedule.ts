import { cyclic, type Item, type Scenario, weekdayOf } from "../../src/plugin.ts";

/** Deliveries to one item that repeat. An item has several of these where its route differs from day to day. */
export interface Call {
  item: number;
  /** The days after which it repeats. */
  every: number;
  /** The days of delivery, from 0 to `every` - 1, where 0 is the scenario's day 1. */
  days: number[];
  /** Calls of one day with the same route share a trip; the router routes those with none. */
  route?: string;
  /** Its place in the order of the route. */
  stop?: number;
  /** The order-up-to level, where the user gives one. */
  level?: number;
}

/** A repeating delivery calendar. An item that is in neither list gets nothing. */
export interface Schedule {
  calls: Call[];
  /** The items that are served when they reach their reorder point. */
  onCall: number[];
}

export function takesDeliveryOn({ calendar }: Scenario, item: Item, day: number): boolean {
  return item.deliveryDays[weekdayOf(calendar, day)];
}

/** The one of an item's calls that is delivered on this day. One that falls on a closed day waits for the next open one. */
export function callOn(scenario: Scenario, calls: readonly Call[], day: number): Call | undefined {
  const item = calls.length > 0 ? scenario.items[calls[0].item] : undefined;
  if (!item || !takesDeliveryOn(scenario, item, day)) return undefined;
  for (let due = day; due === day || !takesDeliveryOn(scenario, item, due); due--) {
    for (const call of calls) if (call.days.includes(cyclic(due - 1, call.every))) return call;
  }
  return undefined;
}

/** The days from a delivery to the item's next one. */
export function gapAfter(scenario: Scenario, calls: readonly Call[], day: number): number {
  let gap = 1;
  while (!callOn(scenario, calls, day + gap)) gap++;
  return gap;
}

/** For each item, its calls. */
export function callsByItem({ items }: Scenario, { calls }: Schedule): Call[][] {
  const byItem = items.map((): Call[] => []);
  for (const call of calls) byItem[call.item].push(call);
  return byItem;
}

export function leastCommonMultiple(a: number, b: number): number {
  let multiple = a;
  while (multiple % b !== 0) multiple += a;
  return multiple;
}
