import { sum } from "../model/amounts.ts";
import { oncePer } from "../model/memo.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import { distributionOf, factorMix, withoutOrder } from "./demand.ts";

/** The long-run mean a day, over weekdays, seasons and absences. */
export function meanDemand({ demand, presence }: Pick<Item, "demand" | "presence">): number {
  return presence * demand.mean * sum(factorMix(demand).map(({ factor, share }) => factor * share));
}

/** The variance of the demand of a day picked at random. */
export function demandVariance(item: Item): number {
  const squares = factorMix(item.demand).map(({ factor, share }) => {
    const { mean, variance } = distributionOf(item.demand, factor);
    return share * (variance + mean * mean);
  });
  return Math.max(0, item.presence * sum(squares) - meanDemand(item) ** 2);
}

/** The most an item's position may be raised to: its capacity, plus what it is expected to sell while the delivery is on order. */
export function positionLimit(item: Item): number {
  return item.leadTime === 0 ? item.capacity : item.capacity + Math.floor(item.leadTime * meanDemand(item));
}

/**
 * The scenario as policies see it: a replayed trace becomes an empirical distribution.
 * @deprecated `context.scenario` is already this scenario.
 */
export const withoutFuture = oncePer((scenario: Scenario): Scenario => {
  if (!scenario.items.some((item) => item.demand.distribution === "trace")) return scenario;
  const items = scenario.items.map((item) => ({ ...item, demand: withoutOrder(item.demand, scenario.calendar) }));
  return { ...scenario, items };
});
