import type { WEEKDAYS } from "../../model/calendar.ts";

export const PLAN_VERSION = 1;

/** A depot, site or supplier. It has x and y, or lat and lon, where the scenario gives them. */
export interface PlanPlace {
  site: string;
  name?: string;
  /** Only where the scenario names products. */
  product?: string;
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
}

export interface PlanStop extends PlanPlace {
  delivered: number;
  pickedUp: number;
  /** The hour of the day at which service starts, where vehicles take time. */
  arrival?: number;
}

/** A driver's break. */
export interface PlanBreak {
  start: number;
  end: number;
  /** The index of the stop that follows it; the number of stops if it is taken after the last. */
  before: number;
}

/** What one compartment holds for one site. */
export interface PlanCompartment extends PlanQuantity {
  /** From 1, in the order of the type's compartments. */
  compartment: number;
  size: number;
}

/** One trip from a depot and back. */
export interface PlanRoute {
  /** From 1. A vehicle's trips count from 1 too. */
  vehicle: number;
  trip: number;
  /** The name of the vehicle's type, where the fleet has types. */
  type?: string;
  depot: PlanPlace;
  /** Where the trip ends, if not at its depot: at another place, or at its last stop if "open". */
  endsAt?: PlanPlace | "open";
  /** On board when it leaves. */
  load: number;
  distance: number;
  /** Hours of the day, where vehicles take time. They count on past 24 into the night. */
  departure?: number;
  back?: number;
  stops: PlanStop[];
  breaks?: PlanBreak[];
  /** How to load a vehicle with compartments. Those that stay empty are left out. */
  compartments?: PlanCompartment[];
}

export interface PlanQuantity {
  site: string;
  product?: string;
  quantity: number;
}

/** A stocked item's outlook until the first delivery that a later plan could make. */
export interface PlanRisk extends PlanPlace {
  stock: number;
  /** Today. */
  delivered: number;
  /** The days, from today, that this plan must last. */
  days: number;
  /** The probability of any shortage in those days, and the mean quantity short. */
  chance: number;
  expectedShort: number;
  /** Of goods that spoil, the mean quantity thrown away in those days. */
  expectedWaste?: number;
  /** Stock, today's delivery and goods on order, in days of mean demand. Left out where there is no demand. */
  cover?: number;
  /** The fill rate that it is to reach in the long run, if it has a target. */
  target?: number;
}

/** The stock of an item that was not read this morning. */
export interface PlanEstimate {
  site: string;
  product?: string;
  stock: number;
  /** Its standard deviation, from the `forecastDays` whose sales were not known. */
  sd: number;
  forecastDays: number;
  /** The last reading, and its date. */
  reading: number;
  readOn: string;
}

/** The day of a depot's own stock of one product. */
export interface PlanDepot {
  depot: string;
  product?: string;
  /** Before this morning's supply, and after today's loading. */
  opening: number;
  received: number;
  loaded: number;
  closing: number;
  /** What the depot itself is to order today. */
  order: number;
}

/** What to do today. */
export interface Plan {
  format: "milkrun-plan";
  version: typeof PLAN_VERSION;
  scenario: string;
  policy: string;
  router: string;
  seed: number;
  day: number;
  weekday: (typeof WEEKDAYS)[number];
  date?: string;
  /** Of today's routes. */
  cost: number;
  distance: number;
  vehicles: number;
  /** What each item gets today, over all trips. */
  deliveries: PlanQuantity[];
  routes: PlanRoute[];
  /** The trips that fill the cross-docks, whose stops are suppliers. Their vehicles are numbered apart. */
  inbound: PlanRoute[];
  /** Decided today, to go out after a lead time of `days`. */
  orders: (PlanQuantity & { days: number })[];
  /** Due to go out today, but left behind for want of a vehicle, stock or an open depot, or as less than a lot. */
  waiting: PlanQuantity[];
  /** Every stocked item, the likeliest to run out first. */
  risks: PlanRisk[];
  /** Only where depots hold stock. */
  depots?: PlanDepot[];
  /** The names of the dated disruptions that the plan allows for, if there are any. */
  disruptions?: string[];
  /** Only where some stock was estimated. */
  estimated?: PlanEstimate[];
  /** What was assumed or left unused. */
  notes: string[];
}
