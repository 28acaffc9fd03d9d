import { distributionOf, factorOn } from "../demand/demand.ts";
import type { Distribution } from "../demand/distributions/distribution.ts";
import { average, ROUNDING_ERROR } from "../model/amounts.ts";
import { oncePer } from "../model/memo.ts";
import { daysToCover, type Item, type Scenario } from "../model/scenario.ts";
import type { Urgency } from "../routing/fit.ts";

/** Where stockouts are free or remote, this share of a round trip's cost lets an emptier site go before a fuller one. */
const TIE_BREAK = 1e-6;

/** The scenario's typical round trip cost and daily demand, so that the tie-break holds in any unit. */
const typical = oncePer(({ items }: Scenario) => ({
  cost: average(items.map((item) => item.roundTripCost)) || 1,
  demand: average(items.map((item) => item.demand.mean)) || 1,
}));

/** The demand that a delivery which arrives on this day must meet before the site's next delivery day. */
export function demandToCover({ calendar }: Scenario, item: Item, day: number): Distribution {
  let factor = 0;
  const days = daysToCover(item, calendar, day - item.leadTime);
  for (let ahead = 0; ahead < days; ahead++) factor += factorOn(item.demand, calendar, day + ahead);
  return distributionOf(item.demand, factor);
}

/**
 * Decides what waits when the day's work does not fit: a visit is as urgent as the expected stockout cost that it
 * averts before the site's next delivery day. Its stop must be an item.
 */
export function urgencyOn(scenario: Scenario, day: number, stock: Float64Array): Urgency {
  const { shortage } = scenario;
  return ({ stop, delivered, pickedUp }) => {
    const item = scenario.items[stop];
    const usual = typical(scenario);
    const tieBreak = TIE_BREAK * usual.cost;
    const emergency = shortage === "emergency";
    const moved = delivered + pickedUp;
    if (moved === 0) return 0;
    if (item.ordering)
      return (emergency ? item.roundTripCost : item.stockoutCost * moved) + (tieBreak * moved) / usual.demand;
    const demand = demandToCover(scenario, item, day);
    const without = stock[stop] - (item.deadStock ?? 0);
    const after = without + delivered;
    const dust = ROUNDING_ERROR * demand.mean;
    const averted = emergency
      ? item.roundTripCost * (demand.tail(without + dust) - demand.tail(after + dust))
      : item.stockoutCost * (demand.loss(without) - demand.loss(after));
    return item.presence * averted + (tieBreak * delivered) / (delivered + Math.max(0, without));
  };
}
