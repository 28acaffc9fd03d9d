import { type Calendar, weekdayOf } from "./calendar.ts";
import type { Demand } from "./demand.ts";
import type { DisruptionRule } from "./disruption.ts";
import type { Distances, Point } from "./distances.ts";
import type { Dynamics } from "./dynamics.ts";
import type { Cargo, Fleet } from "./fleet.ts";
import type { LotSizes } from "./lots.ts";

/** What becomes of demand that stock does not cover: it is lost, waits as a backlog, or is met by an emergency trip. */
export const SHORTAGE_RULES = ["lost", "backlog", "emergency"] as const;
/** One of `SHORTAGE_RULES`. */
export type ShortageRule = (typeof SHORTAGE_RULES)[number];

/** A depot, a site or a supplier: anything that a vehicle drives to. */
export interface Location {
  id: string;
  /** Its index in the distances: depots come first, then sites, then suppliers. */
  place: number;
  /** x and y, or longitude and latitude; undefined where the scenario has only a matrix. */
  point: Point | undefined;
}

/** A customer. Each product that it takes is an `Item`. */
export interface Site extends Location {
  name: string;
  /** The probability that it has any demand on a day. */
  presence: number;
}

/** A depot's own stock of one product. */
export interface DepotStock {
  product: number;
  initial: number;
  /** What arrives each morning, before loading. */
  supply: number;
  /** What does not fit on arrival is turned away. `Infinity` where there is no limit. */
  capacity: number;
  /** For a unit of closing stock. */
  holdingCost: number;
  /** Its own (s,S) rule, on its stock and what is on order, each morning before loading. */
  reorder?: { reorderPoint: number; orderUpTo: number; leadTime: number };
}

/** A depot, and the most vehicles that may be based at it. */
export interface ScenarioDepot extends Location {
  vehicles: number;
  /** It never runs out of a product that is not among these. */
  stocks?: DepotStock[];
}

/** Where a cross-dock collects one product. */
export interface Supplier extends Location {
  product: number;
  /** The most it hands over in a day. */
  supply: number;
  service: number;
  /** The docks that may collect from it, as indexes into the depots. */
  depots: readonly number[];
}

/** One product at one site. */
export interface Item extends Cargo, LotSizes {
  /** The site's id, followed by "/" and the product where the scenario has several. */
  id: string;
  /** Indexes into the scenario's sites, distances and products. */
  site: number;
  place: number;
  product: number;
  /** An ordering item holds no stock: its order is known in the morning and due that day. */
  ordering: boolean;
  demand: Demand;
  /** What an ordering item hands back, also known in the morning. */
  returns: Demand | undefined;
  /** The site's. */
  presence: number;
  /** For a unit of closing stock. */
  holdingCost: number;
  /** For a unit lost, or a unit and day of backlog. */
  stockoutCost: number;
  /** A target: the least share of its demand to meet from stock. */
  fillRate?: number;
  /** `Infinity` where there is no limit. */
  capacity: number;
  initialStock: number;
  /** The stock under which nothing can be sold. Stock, capacity and levels all include it. */
  deadStock?: number;
  /** Days on sale, the day of delivery included. The oldest is sold first, and the rest thrown away on its last evening. */
  shelfLife?: number;
  /** For a unit thrown away. */
  wasteCost?: number;
  /** Whole days from the decision to the delivery. */
  leadTime: number;
  /** Whether it takes deliveries, for each weekday from Monday. */
  deliveryDays: readonly boolean[];
  /** Hours at each visit, and the hours of the day between which a visit may start. */
  service: number;
  earliest: number;
  latest: number;
  /** As for a stop of a routing problem. Hours run on past 24 into the night, which belongs to the day before. */
  windows?: readonly (readonly [earliest: number, latest: number])[];
  servicePerUnit?: number;
  release?: number;
  /** The depots that may serve it; all of them if undefined. */
  depots: readonly number[] | undefined;
  /** The depot with the cheapest round trip, and the cost of that trip on the cheapest type, all costs included. */
  nearestDepot: number;
  roundTripCost: number;
  /** Given by the user, for the policies that take them. */
  reorderPoint: number | undefined;
  orderUpTo: number | undefined;
  zone: string | undefined;
}

/** Hours of the day, in a scenario whose vehicles take time. */
export interface Hours {
  /** Demand runs evenly from `opens` to `closes`. */
  opens: number;
  closes: number;
  /** Vehicles work between these. The end is past 24, and at most 48, where they work into the night. */
  start: number;
  end: number;
}

/** Depots are cross-docks: each day's goods are first collected from suppliers. */
export interface CrossDocking {
  suppliers: Supplier[];
  pickupFleet: Fleet;
  sortingTime: number;
  timeLimit: number;
}

/** A checked scenario, as plain data. Nothing changes it once it is built. */
export interface Scenario {
  name: string;
  days: number;
  /** Days simulated before day 1, and left out of every figure. */
  warmup: number;
  seed: number;
  calendar: Calendar;
  shortage: ShortageRule;
  /** A target: the least share of all sites' demand together to meet from stock. */
  networkFillRate?: number;
  /** The currency of all costs, as a code such as EUR. It only labels them. */
  currency?: string;
  products: string[];
  depots: ScenarioDepot[];
  sites: Site[];
  items: Item[];
  /** Trends, dated factors, spells and forecasts. Without it, days differ only by weekday and season. */
  dynamics?: Dynamics;
  /** In a backtest, each item's real demand from day 1, which is met in place of any draw. No policy is given it. */
  actual?: readonly (readonly number[])[];
  /** What may go wrong. A policy's scenario has only the random ones. */
  disruptions?: DisruptionRule[];
  /** Whether points are longitude and latitude. */
  geographic: boolean;
  distances: Distances;
  durations: Distances | undefined;
  fleet: Fleet;
  /** Whether any delivery may be shared between trips. One larger than a vehicle always is. */
  split: boolean;
  /** Undefined where vehicles take no time. */
  hours: Hours | undefined;
  crossDocking: CrossDocking | undefined;
  router: string;
  /** The budget of each search; the router's own choice if undefined. */
  routerIterations: number | undefined;
}

/** Whether the network or any site has a service target. */
export function hasTargets({ networkFillRate, items }: Scenario): boolean {
  return networkFillRate !== undefined || items.some((item) => item.fillRate !== undefined);
}

/** Whether a delivery decided on this day would fall on one of the item's delivery days. */
export function isOpen(item: Item, calendar: Calendar, day: number): boolean {
  return item.deliveryDays[weekdayOf(calendar, day + item.leadTime)];
}

/** How many days a delivery decided on this day must last before another can follow it. */
export function daysToCover(item: Item, calendar: Calendar, day: number): number {
  let days = 1;
  while (days < 7 && !isOpen(item, calendar, day + days)) days++;
  return days;
}
