import {
  type Distribution,
  daysToCover,
  distributionOf,
  factorOn,
  type Item,
  makeDemand,
  type Scenario,
} from "../../src/plugin.ts";

/** The demand from this morning to the end of each of so many days: exact for today, and beyond it a gamma that fits. */
function demandUpTo({ calendar }: Scenario, item: Item, day: number, present: boolean, days: number): Distribution[] {
  const on = (ahead: number): Distribution => distributionOf(item.demand, factorOn(item.demand, calendar, day + ahead));
  const totals = [present ? on(0) : distributionOf(item.demand, 0)];
  let { mean, variance } = totals[0];
  for (let ahead = 1; ahead < days; ahead++) {
    const next = on(ahead);
    mean += item.presence * next.mean;
    variance += item.presence * (next.variance + (1 - item.presence) * next.mean ** 2);
    totals.push(distributionOf(makeDemand({ distribution: "gamma", mean, sd: Math.sqrt(variance) })));
  }
  return totals;
}

function loss(demand: Distribution | undefined, position: number): number {
  if (!demand) return Math.max(0, -position);
  return position < 0 ? demand.mean - position : demand.loss(position);
}

/**
 * The expected holding and shortage cost of an item's period, for any position after today's decision. The period is
 * the day of the delivery, and the closed days that follow it.
 */
export function periodCost(
  scenario: Scenario,
  item: Item,
  day: number,
  present: boolean,
): (position: number) => number {
  const { shortage, calendar } = scenario;
  const totals = demandUpTo(scenario, item, day, present, item.leadTime + daysToCover(item, calendar, day));
  return (position) => {
    let cost = 0;
    for (let ahead = item.leadTime; ahead < totals.length; ahead++) {
      const short = loss(totals[ahead], position);
      cost += item.holdingCost * (position - totals[ahead].mean + short);
      if (shortage === "emergency") cost += item.roundTripCost * totals[ahead].tail(position * (1 + 1e-9));
      else cost += item.stockoutCost * (shortage === "lost" ? short - loss(totals[ahead - 1], position) : short);
    }
    return cost;
  };
}
