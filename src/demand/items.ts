import { ROUNDING_ERROR, sum } from "../model/amounts.ts";
import type { Demand } from "../model/demand.ts";
import type { DisruptionRule } from "../model/disruption.ts";
import type { ItemDynamics } from "../model/dynamics.ts";
import { oncePer } from "../model/memo.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import { distributionOf, factorMix, isCounted, withoutOrder } from "./demand.ts";
import { datedFactor } from "./dynamics/factors.ts";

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

/**
 * The most an item's position may be raised to: its capacity, plus what it is expected to sell while the delivery is on
 * order. Where demand comes in whole lots, only whole lots count.
 */
export function positionLimit(item: Item): number {
  if (item.leadTime === 0) return item.capacity;
  const sold = item.leadTime * meanDemand(item);
  const lot = lotOf(item.demand);
  return item.capacity + (lot > 0 ? lot * Math.floor(sold / lot + ROUNDING_ERROR) : sold);
}

/** Observations that share no divisor above this part of the largest are taken to be continuous. */
const LEAST_LOT = 1e-5;

/** The quantity of which every demand is a multiple: 1 for counts, the divisor of observed values, else 0. */
const lotOf = oncePer((demand: Demand): number => {
  if (isCounted(demand)) return 1;
  if (!factorMix(demand).every(({ factor }) => Number.isInteger(factor))) return 0;
  const largest = demand.values.reduce((most, value) => Math.max(most, value), 0);
  let divisor = largest;
  for (const value of demand.values) {
    // Euclid's algorithm, with the remainder to the nearest multiple.
    for (let rest = value; rest > (LEAST_LOT / 10) * largest; ) {
      [divisor, rest] = [rest, Math.abs(divisor - rest * Math.round(divisor / rest))];
    }
    if (divisor < LEAST_LOT * largest) return 0;
    // Taken afresh from the largest value, so that rounding errors do not build up.
    divisor = largest / Math.round(largest / divisor);
  }
  return divisor;
});

/**
 * The scenario as policies see it: a replayed trace becomes an empirical distribution, and dated disruptions are hidden.
 * @deprecated `context.scenario` is already this scenario.
 */
export const withoutFuture = oncePer((scenario: Scenario): Scenario => {
  const { actual, ...known } = scenario;
  const { dynamics, calendar } = scenario;
  const isDated = ({ day }: DisruptionRule): boolean => day !== undefined;
  if (scenario.disruptions?.some(isDated))
    return withoutFuture({ ...scenario, disruptions: scenario.disruptions.filter((rule) => !isDated(rule)) });
  if (!actual && !scenario.items.some((item) => item.demand.distribution === "trace")) return scenario;
  const items = scenario.items.map((item, i) => {
    const demand = dynamics ? withoutDates(item.demand, dynamics.items[i]) : item.demand;
    return { ...item, demand: withoutOrder(demand, calendar) };
  });
  return { ...known, items };
});

/** A trace with its trend and dated factors taken out. A day that they close is taken for a mean one. */
function withoutDates(demand: Demand, own: ItemDynamics): Demand {
  if (demand.distribution !== "trace") return demand;
  const factors = demand.values.map((_, k) => datedFactor(own, k + 1));
  return { ...demand, values: demand.values.map((value, k) => (factors[k] > 0 ? value / factors[k] : demand.mean)) };
}
