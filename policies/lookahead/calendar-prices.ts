import {
  average,
  between,
  cyclic,
  networkOf,
  routingCost,
  type Scenario,
  sum,
  type Trip,
  tripLength,
  truckload,
  typeOf,
  unitsHeld,
} from "../../src/plugin.ts";
import { areasOf } from "../periodic/balance.ts";
import { type Design, upTo } from "../periodic/patterns.ts";
import type { Corrections } from "./prices.ts";
import type { SitePrices } from "./recursion.ts";
import type { Area } from "./rounds.ts";
import { siteModelsOf } from "./site-model.ts";

/** A visit on a round pays its detour and this share of its part of the round's other costs: neighbours skip together. */
const JOINT_SHARE = 0.12;
/** Between rounds a visit pays this share of the extra cost of a trip of its own, since the round may come early instead. */
const RUSH_SHARE = 0.8;
/** On an item's share of a round trip for each unit: what a unit of room costs where its vehicles are planned full. */
const ROOM_FACTOR = 0.3;
const FULL = 0.85;

/**
 * What a visit costs each item on each day of a calendar: little when its round passes, and much between rounds.
 * An item that the calendar leaves out keeps its `usual` prices.
 */
export function calendarPrices(
  scenario: Scenario,
  design: Design,
  usual: SitePrices[],
  corrections: Corrections,
): { prices: SitePrices[]; areas: Area[] } {
  const models = siteModelsOf(scenario);
  const prices = [...usual];
  const jointShare = Math.min(1, JOINT_SHARE * Math.exp(2 * corrections.level));
  const rushShare = Math.min(1, RUSH_SHARE * Math.exp(corrections.spread));
  const areas = areasOf(scenario, design.days).flatMap((area): Area[] => {
    const items = area.items.filter((item) => models[item]);
    if (items.length === 0) return [];
    const days = shortestCycle(area.days).map((trips) => new RoundDay(scenario, trips, jointShare));
    const joint = days.map(({ cost }) => cost);
    for (const index of items) {
      const item = scenario.items[index];
      const visits = days.flatMap((day) => day.visits.get(index) ?? []);
      const crowding = average(visits.map(({ full }) => Number(full)));
      const room = ROOM_FACTOR * Math.exp(2 * corrections.room) * crowding;
      const unit = (Math.min(1, room) * item.roundTripCost) / truckload(scenario.fleet, item);
      const alone = item.roundTripCost - unit * average(visits.map(({ load }) => load));
      const byDay = days.map((day) => Math.min(alone, day.priceOf(index)));
      const least = Math.min(...byDay);
      for (const [k, day] of days.entries()) {
        const visit = day.visits.get(index);
        if (visit) joint[k] -= byDay[k] + unit * visit.load;
        else if (byDay[k] === alone) byDay[k] = least + rushShare * (alone - least);
      }
      const calendar = earlier(byDay, item.leadTime).map((price) => [price]);
      prices[index] = { ...usual[index], unit, calendar, visit: byDay.toSorted((a, b) => a - b) };
    }
    const { leadTime } = scenario.items[items[0]];
    return [{ items, days: earlier(days, leadTime).map(({ trips }) => trips), joint: earlier(joint, leadTime) }];
  });
  return { prices, areas };
}

/** What holds on each day of delivery, by the day of its decision. */
function earlier<Value>(byDay: Value[], leadTime: number): Value[] {
  return byDay.map((_, day) => byDay[cyclic(day + leadTime, byDay.length)]);
}

/** The first days of a cycle, after which the same items are visited again. */
function shortestCycle(days: Trip[][]): Trip[][] {
  const keys = days.map((trips) => String(trips.flatMap(({ visits }) => visits.map(({ stop }) => stop)).sort()));
  const repeats = (length: number): boolean =>
    days.length % length === 0 && keys.every((key, day) => key === keys[day % length]);
  return days.slice(0, upTo(days.length + 1).find(repeats));
}

/** One day of an area's calendar. */
class RoundDay {
  readonly cost: number = 0;
  readonly visits = new Map<number, { detour: number; load: number; full: boolean }>();
  /** What each visit pays beyond its detour. */
  private readonly surcharge: number;

  constructor(
    private readonly scenario: Scenario,
    readonly trips: Trip[],
    jointShare: number,
  ) {
    for (const [k, trip] of trips.entries()) {
      const type = typeOf(scenario.fleet, trip.type);
      const vehicles = Number(trips.findIndex(({ vehicle }) => vehicle === trip.vehicle) === k);
      this.cost += routingCost(type, tripLength(networkOf(scenario), trip), 1, vehicles);
      const filled = sum(trip.visits.map(({ stop, delivered }) => delivered / unitsHeld(type, scenario.items[stop])));
      for (const [position, { stop, delivered }] of trip.visits.entries()) {
        const detour = this.detour(trip, position - 1, stop, position + 1);
        this.visits.set(stop, { detour, load: delivered, full: filled > FULL });
      }
    }
    const detours = sum([...this.visits.values()].map(({ detour }) => detour));
    this.surcharge = (jointShare * Math.max(0, this.cost - detours)) / (this.visits.size || 1);
  }

  /** Of a visit to the item, planned or not; `Infinity` on a day with no trip. */
  priceOf(item: number): number {
    const cheapest = (trip: Trip): number =>
      Math.min(...upTo(trip.visits.length + 1).map((position) => this.detour(trip, position - 1, item, position)));
    return this.surcharge + (this.visits.get(item)?.detour ?? Math.min(...this.trips.map(cheapest)));
  }

  /** The cost of calling at an item between two positions of a trip. Beyond either end lies the depot. */
  private detour({ depot, type, visits }: Trip, before: number, item: number, after: number): number {
    const { items, depots, distances, fleet } = this.scenario;
    const placeAt = (position: number): number => (items[visits[position]?.stop] ?? depots[depot]).place;
    const [from, via, to] = [placeAt(before), items[item].place, placeAt(after)];
    const extra = between(distances, from, via) + between(distances, via, to) - between(distances, from, to);
    return extra > 0 ? routingCost(typeOf(fleet, type), extra, 0) : 0;
  }
}
