import {
  between,
  type Decider,
  type Delivery,
  demandVariance,
  type Levels,
  oncePer,
  optimalLevels,
  positionLimit,
  type Scenario,
  stockModelOf,
} from "../../src/plugin.ts";
import { dueDeliveries, isDue, topUp, type WeeklyLevels, weeklyLevels } from "../common/levels.ts";

/** The few numbers from which every site's levels follow. */
export interface Settings {
  /** s and S are the optimal ones for a delivery that costs this share of the site's round trip. */
  share: number;
  /** s is then moved by this many deviations of the demand up to the next possible delivery. */
  shift: number;
  /** c lies this share of the way from s to S. */
  join: number;
  /** A site joins only if it adds at most this share of its own round trip to that of a site that is due. */
  reach: number;
}

export interface CanOrderLevels {
  /** s and S. */
  week: WeeklyLevels;
  settings: Settings;
}

/** Tuning asks for the same few shares again and again. */
const optimalIn = oncePer((scenario: Scenario) =>
  scenario.items.map((item) =>
    memoised((days) => {
      const model = stockModelOf(scenario, item, days);
      return {
        model,
        levelsAt: memoised((share) => optimalLevels(model, share * item.roundTripCost, positionLimit(item))),
      };
    }),
  ),
);

function memoised<Value>(make: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}

export function levelsFor(scenario: Scenario, settings: Settings): CanOrderLevels {
  const { share, shift } = settings;
  const week = weeklyLevels(scenario, (index, days): Omit<Levels, "cost"> => {
    const item = scenario.items[index];
    const { model, levelsAt } = optimalIn(scenario)[index](days);
    const { reorderPoint, orderUpTo } = levelsAt(share);
    const moved = reorderPoint + shift * Math.sqrt(demandVariance(item) * (days + item.leadTime));
    const least = model.backlog || reorderPoint === -Infinity ? -Infinity : 0;
    const kept = Math.max(least, Math.min(moved, Math.max(reorderPoint, orderUpTo - model.step)));
    return { reorderPoint: model.exact ? Math.round(kept) : kept, orderUpTo };
  });
  return { week, settings };
}

export function canOrderPoint(reorderPoint: number, orderUpTo: number, join: number): number {
  return reorderPoint === -Infinity ? reorderPoint : reorderPoint + join * (orderUpTo - reorderPoint);
}

/** The can-order rule of Balintfy (1964), in which those that join a delivery must also lie near it. */
export function canOrderDecider(scenario: Scenario, { week, settings }: CanOrderLevels): Decider {
  const { join, reach } = settings;
  const { items, distances, depots } = scenario;
  const isNear = (item: number, other: number): boolean => {
    const { place, leadTime, nearestDepot } = items[item];
    if (leadTime !== items[other].leadTime) return false;
    const [home, via] = [depots[items[other].nearestDepot].place, items[other].place];
    const detour = between(distances, via, place) + between(distances, place, home) - between(distances, via, home);
    const own = depots[nearestDepot].place;
    return reach >= 1 || detour <= reach * (between(distances, own, place) + between(distances, place, own));
  };
  return {
    decide(state) {
      const due = dueDeliveries(week, state);
      const { reorderPoint, orderUpTo } = week[state.weekday];
      const joining: Delivery[] = [];
      for (let item = 0; due.length > 0 && item < items.length; item++) {
        const [position, low, high] = [state.position[item], reorderPoint[item], orderUpTo[item]];
        if (isDue(position, low, high) || !isDue(position, canOrderPoint(low, high, join), high)) continue;
        const quantity = topUp(state, item, high);
        if (quantity > 0 && due.some((other) => isNear(item, other.item))) joining.push({ item, quantity });
      }
      return { deliveries: [...due, ...joining] };
    },
  };
}
