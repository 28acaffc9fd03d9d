import { brief, descendingBy, exceeds } from "../model/amounts.ts";
import { admits, typeNames, typeOf, unitsHeld } from "../model/fleet.ts";
import type { Scenario } from "../model/scenario.ts";
import { overload } from "../routing/load.ts";
import type { RoutingProblem, Trip, Visit } from "../routing/problem.ts";
import { networkOf } from "./day-problem.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { Decision, Delivery, Route } from "./policy.ts";

/** A decision that cannot be carried out. The run adds the policy and the day to the message. */
export class ImpossibleDecision extends Error {}

/** The vehicle of a trip for which the engine is to find one. */
export const UNASSIGNED = -1;

/** Work for the vehicles: the policy's own trips, whose stops are items, and the loads left for the router. */
export interface Work {
  trips: Trip[];
  loads: Required<Delivery>[];
  /** How much more each item may get today, where that fills compartments. */
  extra?: Map<number, number>;
}

/** The limits of the morning, from the engine's own copy, which no policy can write to. */
export interface Limits {
  room: Float64Array;
  returns: Float64Array;
}

/** Turns a policy's decision into work, refusing whatever is impossible. Nothing in a decision is taken on trust. */
export class DecisionReader {
  /** What is not yet on a route, and the number of the last decision that listed each item. */
  private readonly quantity: Float64Array;
  private readonly pickup: Float64Array;
  private readonly listedIn: Int32Array;
  private readonly listed: Int32Array;
  private readonly ordering: number[];
  /** Used again by each decision, so that reading a route allocates nothing. */
  private readonly spareTrips: Trip[] = [];
  private readonly network: RoutingProblem;
  /** Whether no route can be overloaded, which spares the check. */
  private readonly carriesAnything: boolean;
  private count = 0;
  private decisions = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly limits: Limits,
  ) {
    const { items } = scenario;
    this.network = networkOf(scenario);
    this.carriesAnything = scenario.fleet.capacity === Infinity && fleetFeaturesOf(scenario).length === 0;
    this.quantity = new Float64Array(items.length);
    this.pickup = new Float64Array(items.length);
    this.listedIn = new Int32Array(items.length);
    this.listed = new Int32Array(items.length);
    this.ordering = items.flatMap((item, i) => (item.ordering ? [i] : []));
  }

  /** The trips of the result are overwritten by the next call. */
  read(decision: Decision): Work {
    if (!Array.isArray(decision?.deliveries)) this.refuseShape(decision);
    this.count = 0;
    this.decisions++;
    const { deliveries, routes } = decision;
    for (let k = 0; k < deliveries.length; k++) this.readDelivery(deliveries[k]);
    for (const item of this.ordering) {
      if (this.listedIn[item] !== this.decisions) this.list(item, this.limits.room[item], this.limits.returns[item]);
    }
    const work: Work = { trips: [], loads: [] };
    if (decision.fillTo !== undefined) work.extra = this.readExtra(decision.fillTo);
    if (routes !== undefined) {
      if (!Array.isArray(routes)) this.refuseShape(decision);
      for (let k = 0; k < routes.length; k++) this.readRoute(routes[k], work.trips);
    }
    for (let k = 0; k < this.count; k++) {
      const item = this.listed[k];
      const quantity = this.quantity[item];
      const pickup = this.pickup[item];
      if (quantity > 0 || pickup > 0) work.loads.push({ item, quantity, pickup });
      this.quantity[item] = this.pickup[item] = 0;
    }
    return work;
  }

  private list(item: number, quantity: number, pickup: number): void {
    if (this.listedIn[item] !== this.decisions) this.listed[this.count++] = item;
    this.listedIn[item] = this.decisions;
    this.quantity[item] += quantity;
    this.pickup[item] += pickup;
  }

  private readDelivery(delivery: Delivery): void {
    const item = this.checkedItem(delivery?.item);
    const { room, returns } = this.limits;
    const pickup = delivery.pickup ?? returns[item] - this.pickup[item];
    const quantity = this.checkedAmount(item, "quantity", delivery.quantity);
    this.list(item, quantity, this.checkedAmount(item, "pickup", pickup));
    if (this.quantity[item] > room[item]) this.quantity[item] = this.withinRoom(item);
    if (this.pickup[item] > returns[item]) this.pickup[item] = this.withinReturns(item);
  }

  private readExtra(fillTo: Delivery[]): Map<number, number> {
    if (!Array.isArray(fillTo))
      throw new ImpossibleDecision(`fillTo is ${shown(fillTo)}. Give a list of { item, quantity }`);
    const extra = new Map<number, number>();
    for (const entry of fillTo) {
      const item = this.checkedItem(entry?.item);
      const most = Math.min(this.limits.room[item], this.checkedAmount(item, "quantity of fillTo", entry.quantity));
      if (exceeds(most, this.quantity[item], 0)) extra.set(item, most - this.quantity[item]);
    }
    return extra;
  }

  private withinRoom(item: number): number {
    const room = this.limits.room[item];
    const { ordering, capacity, demand } = this.scenario.items[item];
    if (!exceeds(this.quantity[item], room, capacity < Infinity ? capacity : demand.mean)) return room;
    const limit = ordering
      ? `only ${brief(room)} is due`
      : `its capacity of ${brief(capacity)} leaves room for ${brief(room)}`;
    throw this.fault(item, `it is sent ${brief(this.quantity[item])}, but ${limit}. Send at most state.room[item]`);
  }

  private withinReturns(item: number): number {
    const returns = this.limits.returns[item];
    if (!exceeds(this.pickup[item], returns)) return returns;
    throw this.fault(item, `${brief(this.pickup[item])} is to be picked up, but only ${brief(returns)} is waiting`);
  }

  private readRoute(route: Route, trips: Trip[]): void {
    if (!Array.isArray(route?.stops))
      throw new ImpossibleDecision("a route has no list of stops. Return { stops: [...] }");
    const { stops } = route;
    if (stops.length === 0) return;
    this.spareTrips[trips.length] ??= { vehicle: 0, depot: 0, type: undefined, visits: [] };
    const trip = this.spareTrips[trips.length];
    const { visits } = trip;
    while (visits.length > stops.length) visits.pop();
    while (visits.length < stops.length) visits.push({ stop: 0, delivered: 0, pickedUp: 0 });
    for (let k = 0; k < stops.length; k++) this.readStop(stops[k], visits[k]);
    const first = visits[0].stop;
    trip.vehicle = route.vehicle ?? UNASSIGNED;
    trip.depot = route.depot ?? this.scenario.items[first].nearestDepot;
    if (route.vehicle !== undefined || route.depot !== undefined || visits.length > 1) this.checkTrip(trip, route);
    trip.type = route.type;
    trips.push(trip);
    if (this.carriesAnything && route.type === undefined) return;
    const excess =
      route.type !== undefined || this.network.fleet.types ? this.overloadOfType(trip) : overload(this.network, trip);
    if (excess)
      throw this.fault(first, `its route carries ${excess.replace("the capacity", "the vehicle's capacity")}`);
  }

  /** Checks the route's type. One that names none is overloaded only if it is on every type that may drive it. */
  private overloadOfType(trip: Trip): string | undefined {
    const { fleet, stops } = this.network;
    const names = typeNames(fleet);
    const first = trip.visits[0].stop;
    if (trip.type !== undefined && !isIndex(trip.type, names.length)) {
      throw this.fault(first, `its route has type ${shown(trip.type)}; types run from 0 to ${names.length - 1}`);
    }
    let types = trip.type === undefined ? [...names.keys()] : [trip.type];
    for (const { stop } of trip.visits) {
      const barred = types.map((type) => names[type]).join(" or ");
      types = types.filter((type) => admits(stops[stop], type));
      if (types.length === 0) throw this.fault(stop, `its route needs type ${barred}, which may not serve it`);
    }
    const excesses = descendingBy(types, (type) => unitsHeld(typeOf(fleet, type), stops[first])).map((type) =>
      overload(this.network, { ...trip, type }),
    );
    return excesses.includes(undefined) ? undefined : excesses[0];
  }

  private checkTrip({ vehicle, depot, visits }: Trip, route: Route): void {
    const { items, depots, fleet } = this.scenario;
    const first = visits[0].stop;
    if (!isIndex(depot, depots.length)) {
      throw this.fault(first, `its route starts from depot ${shown(depot)}; depots run from 0 to ${depots.length - 1}`);
    }
    if (route.vehicle !== undefined && !isIndex(vehicle, fleet.vehicles)) {
      throw this.fault(first, `its route has vehicle ${shown(vehicle)}; vehicles run from 0 to ${fleet.vehicles - 1}`);
    }
    for (const { stop } of visits) {
      if (items[stop].depots?.includes(depot) === false)
        throw this.fault(stop, `depot ${depots[depot].id} may not serve it`);
    }
  }

  private readStop(stop: number | Delivery, visit: Visit): void {
    const whole = typeof stop === "number";
    const item = this.checkedItem(whole ? stop : stop?.item);
    const delivered = whole ? this.quantity[item] : this.checkedAmount(item, "quantity", stop.quantity);
    const pickedUp = whole ? this.pickup[item] : this.checkedAmount(item, "pickup", stop.pickup ?? 0);
    this.quantity[item] = whole ? 0 : this.remainder(item, this.quantity[item], delivered);
    this.pickup[item] = whole ? 0 : this.remainder(item, this.pickup[item], pickedUp);
    visit.stop = item;
    visit.delivered = delivered;
    visit.pickedUp = pickedUp;
  }

  private remainder(item: number, left: number, taken: number): number {
    const { mean } = this.scenario.items[item].demand;
    if (exceeds(taken, left, mean))
      throw this.fault(item, `its routes move ${brief(taken - left)} more than the deliveries list`);
    return exceeds(left, taken, mean) ? left - taken : 0;
  }

  private checkedItem(item: number): number {
    const count = this.quantity.length;
    if (isIndex(item, count)) return item;
    throw new ImpossibleDecision(
      `unknown site: there is no item ${shown(item)}. Use an index into scenario.items, 0 to ${count - 1}`,
    );
  }

  private checkedAmount(item: number, field: string, amount: number): number {
    if (typeof amount === "number" && amount >= 0 && amount < Infinity) return amount;
    throw this.fault(item, `the ${field} is ${shown(amount)}. Give a finite number, 0 or more`);
  }

  private refuseShape(decision: unknown): never {
    const got = decision instanceof Promise ? "a promise (decide may not be async)" : shown(decision);
    throw new ImpossibleDecision(
      `decide returned ${got}. Return { deliveries: [...] }, with routes: [...] if you make them`,
    );
  }

  private fault(item: number, what: string): ImpossibleDecision {
    return new ImpossibleDecision(`site ${this.scenario.items[item].id}: ${what}`);
  }
}

function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

function shown(value: unknown): string {
  if (typeof value === "string") return `"${value}"`;
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : `an object with the keys [${Object.keys(value).join(", ")}]`;
}
