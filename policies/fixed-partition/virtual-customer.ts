import {
  allocate,
  average,
  convolve,
  cutLevels,
  type Delivery,
  dailyChances,
  daysToCover,
  demandVariance,
  gridFor,
  hasWholeDemand,
  type Item,
  type Levels,
  meanDemand,
  oncePer,
  positionLimit,
  type Scenario,
  type State,
  type StockModel,
  shareBeforeDelivery,
  stockModel,
  stockModelOf,
  sum,
  type Trip,
} from "../../src/plugin.ts";
import { byWeekday, isDue } from "../common/levels.ts";
import { tourCost } from "./zones.ts";

/** The newsvendor needs a cost for a unit short. An emergency trip is spread over a typical shortfall: half a day's deviation. */
function unitShortageCost({ shortage }: Scenario, item: Item): number {
  if (shortage !== "emergency") return item.stockoutCost;
  return item.roundTripCost / (Math.max(Math.sqrt(demandVariance(item)), meanDemand(item) / 10) / 2 || 1);
}

/** For each weekday, the levels of the zone as one customer: summed demand, average unit costs, and its tour as the fixed cost. */
export function virtualLevels(scenario: Scenario, zone: Trip): (Levels | undefined)[] {
  const items = zone.visits.map(({ stop }) => scenario.items[stop]);
  const mean = sum(items.map(meanDemand));
  const sd = Math.sqrt(sum(items.map(demandVariance)));
  const holdingCost = average(items.map((item) => item.holdingCost));
  const stockoutCost = average(items.map((item) => unitShortageCost(scenario, item)));
  const { leadTime } = items[0];
  const delay = leadTime + shareBeforeDelivery(scenario, items[0]);
  const limit = Math.min(sum(items.map(positionLimit)), scenario.fleet.capacity + leadTime * mean);
  const cost = tourCost(scenario, zone);
  return byWeekday(scenario, items[0], (days) => {
    const cover = (delay + days) * (mean + 6 * sd);
    const top = Math.max(cover, Math.min(2 * limit, cover + 2 * (Math.sqrt((2 * cost * mean) / holdingCost) || 0)));
    const grid = gridFor({ mean, sd, whole: items.every(hasWholeDemand), top, limit });
    const daily = items.map((item) => dailyChances(item, grid.step)).reduce(convolve);
    const rule = scenario.shortage === "backlog" ? "backlog" : "lost";
    return cutLevels(stockModel({ ...grid, daily, holdingCost, stockoutCost, rule, delay, days }), cost, limit);
  });
}

/** Convolving more days than this would take longer than it is worth. */
const LONGEST_CYCLE = 30;

/** An item's model over so many days. It is a backlog's, whose period cost is convex under any shortage rule. */
const newsvendors = oncePer((scenario: Scenario) => {
  const convex: Scenario = { ...scenario, shortage: "backlog" };
  const known = scenario.items.map(() => new Map<number, StockModel>());
  return (index: number, days: number): StockModel => {
    const item = scenario.items[index];
    const priced = { ...item, stockoutCost: unitShortageCost(scenario, item) };
    if (!known[index].has(days)) known[index].set(days, stockModelOf(convex, priced, days));
    return known[index].get(days) as StockModel;
  };
});

/**
 * If the zone is due, its order shared among its sites (equations 5 and 6), in the order of its tour. The newsvendor's
 * period lasts until the zone is due again: over one day, all surplus would go to the site that holds it most cheaply.
 */
export function virtualDeliveries(
  scenario: Scenario,
  zone: Trip,
  levels: Levels | undefined,
  state: State,
): Delivery[] {
  const items = zone.visits.map(({ stop }) => stop);
  const position = sum(items.map((item) => state.position[item]));
  if (!levels || !isDue(position, levels.reorderPoint, levels.orderUpTo)) return [];
  const mean = sum(items.map((item) => meanDemand(scenario.items[item])));
  const cycle = Math.min(LONGEST_CYCLE, Math.round((levels.orderUpTo - levels.reorderPoint) / mean + 0.5 + 1e-9));
  const days = Math.max(cycle, daysToCover(scenario.items[items[0]], scenario.calendar, state.day));
  const claims = items.map((item) => ({
    item,
    model: newsvendors(scenario)(item, days),
    position: state.position[item],
    room: state.room[item],
  }));
  return allocate(levels.orderUpTo - position, claims).map((quantity, k) => ({ item: claims[k].item, quantity }));
}
