import { distributionOf, EVEN_WEEK, factorMix } from "../../demand/demand.ts";
import type { Distribution } from "../../demand/distributions/distribution.ts";
import { truckload } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import type { Prices, Solution, Subproblem } from "./prices.ts";

/** Beyond so many truckloads in one order, the rest pays for fractions of trips. */
const MOST_TRUCKLOADS = 50;

interface OrderDay {
  order: Distribution;
  open: boolean;
  share: number;
}

/** A cost a day that an ordering item cannot beat at given prices, in closed form. Its returns count as free. */
export function orderingSubproblem(scenario: Scenario, item: Item): Subproblem {
  const days = orderDays(item);
  return (prices) => {
    const total = { cost: 0, visits: 0, units: 0 };
    for (const day of days) {
      const { cost, visits, units } = solveDay(day, scenario, item, prices);
      total.cost += day.share * cost;
      total.visits += day.share * visits;
      total.units += day.share * units;
    }
    return total;
  };
}

function orderDays({ demand, presence, deliveryDays }: Item): OrderDay[] {
  // A trace's large orders might all fall on open days, so every day counts as open.
  if (demand.distribution === "trace") return [{ order: distributionOf(demand), open: true, share: presence }];
  const seasons = factorMix({ ...demand, weekday: EVEN_WEEK });
  return demand.weekday.flatMap((weekly, weekday) =>
    seasons.map(({ factor, share }) => ({
      order: distributionOf(demand, weekly * factor),
      open: deliveryDays[weekday],
      share: (presence * share) / 7,
    })),
  );
}

function solveDay({ order, open }: OrderDay, { shortage, fleet }: Scenario, item: Item, prices: Prices): Solution {
  const { stockoutCost, roundTripCost } = item;
  if (shortage === "emergency") {
    return open ? underEmergency(order, roundTripCost, prices) : unserved(roundTripCost * order.tail(0));
  }
  if (shortage === "lost") {
    return open ? underLoss(order, stockoutCost, truckload(fleet, item), prices) : unserved(stockoutCost * order.mean);
  }
  if (stockoutCost === 0) return unserved(0);
  // Every unit is delivered some day; an order that gets no visit on its own day waits at least one.
  const today = open
    ? underLoss(order, stockoutCost, Infinity, { ...prices, unit: 0 })
    : unserved(stockoutCost * order.mean);
  return { cost: today.cost + prices.unit * order.mean, visits: today.visits, units: order.mean };
}

function unserved(cost: number): Solution {
  return { cost, visits: 0, units: 0 };
}

/** Each truckload of the order goes if the shortage that it saves is worth its visit. */
function underLoss(order: Distribution, stockoutCost: number, perTrip: number, prices: Prices): Solution {
  const solution = unserved(stockoutCost * order.mean);
  const margin = stockoutCost - prices.unit;
  if (margin <= 0 || margin * perTrip <= prices.visit) return solution;
  for (let loads = 0, below = 0; below < Infinity && order.loss(below) > 0; below += perTrip) {
    if (loads++ === MOST_TRUCKLOADS) {
      const rest = order.loss(below);
      solution.cost -= (margin - prices.visit / perTrip) * rest;
      solution.visits += rest / perTrip;
      solution.units += rest;
      break;
    }
    const worthwhile = (prices.visit + (below === 0 ? prices.day : 0)) / margin;
    if (worthwhile >= perTrip) continue;
    const beyond = order.loss(below + worthwhile) - (perTrip < Infinity ? order.loss(below + perTrip) : 0);
    const visits = order.tail(below + worthwhile);
    solution.cost -= margin * beyond;
    solution.visits += visits;
    solution.units += beyond + worthwhile * visits;
  }
  return solution;
}

/** An order is delivered, in one visit at least, if that is cheaper than the emergency trip. */
function underEmergency(order: Distribution, emergency: number, { day, visit, unit }: Prices): Solution {
  const ordered = order.tail(0);
  const fixed = day + visit;
  if (fixed >= emergency) return unserved(emergency * ordered);
  if (unit === 0) return { cost: fixed * ordered, visits: ordered, units: order.mean };
  const largest = (emergency - fixed) / unit;
  const upToLargest = order.mean - order.loss(largest);
  return {
    cost: fixed * ordered + unit * upToLargest,
    visits: ordered - order.tail(largest),
    units: upToLargest - largest * order.tail(largest),
  };
}
