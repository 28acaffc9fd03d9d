import {
  isConstrained,
  meanDemand,
  networkOf,
  routingCost,
  type Scenario,
  sum,
  type Trip,
  tripLength,
  tripsFor,
  truckload,
} from "../../src/plugin.ts";
import { stockedItems } from "../common/levels.ts";
import { byDepot, type Routing, tourOf } from "../common/tours.ts";

/** The days of its zone's mean demand that a vehicle holds, for each partition tried. Above 1, to leave room for variance. */
const COVERS = [1.25, 1.6, 2, 2.5, 3, 4, 5, 7, 10, 14, 21, 30];

export function tourCost(scenario: Scenario, tour: Trip): number {
  return routingCost(scenario.fleet, tripLength(networkOf(scenario), tour));
}

/** Each zone as its tour, whose stops are items: the sites' own zones if they have any, else the cheapest partition tried. */
export function zonesOf(context: Routing, cover: number | undefined): Trip[] {
  const { scenario } = context;
  const stocked = stockedItems(scenario);
  const toursOf = (items: number[]): Trip[] =>
    byDepot(scenario, items).map((group) => tourOf(context, group.items, group.depot));
  const names = new Set(stocked.map((item) => scenario.items[item].zone));
  if (!names.has(undefined))
    return [...names].flatMap((name) => toursOf(stocked.filter((i) => scenario.items[i].zone === name)));
  if (scenario.fleet.capacity === Infinity && !isConstrained(scenario)) return toursOf(stocked);
  const candidates = (cover === undefined ? COVERS : [cover]).map((days) => {
    const zones = partition(context, stocked, days);
    return { zones, cost: sum(zones.map((zone) => steadyCost(scenario, zone))) };
  });
  return candidates.reduce((best, next) => (next.cost < best.cost ? next : best)).zones;
}

/** The trips that would bring every site so many days of demand, but no more than it or a vehicle holds. */
function partition({ scenario, router }: Routing, stocked: number[], days: number): Trip[] {
  const loads = stocked.map((index) => {
    const item = scenario.items[index];
    return { item: index, quantity: Math.min(days * meanDemand(item), item.capacity, truckload(scenario.fleet, item)) };
  });
  return tripsFor({ ...scenario, split: false }, router, loads);
}

/** A zone's routing and cycle stock cost a day if demand were steady, at the best interval that its vehicle and sites allow. */
function steadyCost(scenario: Scenario, zone: Trip): number {
  const items = zone.visits.map(({ stop }) => scenario.items[stop]).filter((item) => meanDemand(item) > 0);
  if (items.length === 0) return 0;
  const cost = tourCost(scenario, zone);
  const holding = sum(items.map((item) => item.holdingCost * meanDemand(item)));
  const bySites = items.reduce((least, item) => Math.min(least, item.capacity / meanDemand(item)), Infinity);
  const economic = Math.max(1, Math.min(bySites, Math.sqrt((2 * cost) / holding) || 1));
  const interval = Math.min(economic, scenario.fleet.capacity / sum(items.map(meanDemand)));
  return cost / interval + (holding * Math.max(0, interval - 1)) / 2;
}
