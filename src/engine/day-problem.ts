import { meanDemand } from "../demand/items.ts";
import { exceeds } from "../model/amounts.ts";
import type { Demand } from "../model/demand.ts";
import { truckload, vehicleTypes } from "../model/fleet.ts";
import { oncePer } from "../model/memo.ts";
import type { Scenario } from "../model/scenario.ts";
import { autoRouter } from "../routing/auto.ts";
import { vehicleViolations } from "../routing/evaluate.ts";
import { overload } from "../routing/load.ts";
import {
  fullVisit,
  makeDepot,
  makeStop,
  type RoutingProblem,
  type Stop,
  type Trip,
  withQuantities,
} from "../routing/problem.ts";
import { mostInTime } from "../routing/round-trip.ts";
import { featuresOf, type Router, refusal, type SolveOptions } from "../routing/router.ts";
import { disruptsFleet } from "./disruptions.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { Delivery, Route } from "./policy.ts";

/** The scenario as a routing problem with nothing to deliver, in which stop i is item i. */
export const networkOf = oncePer((scenario: Scenario): RoutingProblem => {
  const { distances, durations, fleet, split, hours } = scenario;
  const depots = scenario.depots.map((depot) => makeDepot({ ...depot, earliest: hours?.start, latest: hours?.end }));
  const stops = scenario.items.map((item) => makeStop({ ...item, presence: 1 }));
  return { distances, durations, depots, stops, fleet, split };
});

/** Whether anything but capacity can make a trip infeasible, or leave it without a vehicle. */
export const isConstrained = oncePer((scenario: Scenario): boolean => {
  const { fleet, depots, hours } = scenario;
  if (hours || fleetFeaturesOf(scenario).length > 0 || disruptsFleet(scenario)) return true;
  return Math.min(fleet.vehicles, fleet.range, ...depots.map((depot) => depot.vehicles)) < Infinity;
});

/** The routing problem of a day's deliveries, and the way back from its stops to the scenario's items. */
export interface DayProblem {
  problem: RoutingProblem;
  /** The item of each stop. */
  items: number[];
}

/** The problem of making these deliveries. Unless any may be split, one larger than a vehicle becomes several stops. */
export function dayProblem(scenario: Scenario, deliveries: readonly Delivery[], split = scenario.split): DayProblem {
  return deliveriesOn(networkOf(scenario), deliveries, split);
}

/** `dayProblem` on a network with one day's vehicles. */
export function deliveriesOn(
  network: RoutingProblem,
  deliveries: readonly Delivery[],
  split = network.split,
): DayProblem {
  const stops: Stop[] = [];
  const items: number[] = [];
  for (let { item, quantity, pickup = 0 } of network.fleet.backhauls ? pickupsLast(deliveries) : deliveries) {
    const most = largestStop(network, item, split) || Infinity;
    do {
      const delivery = exceeds(quantity, most) ? most : quantity;
      const taken = exceeds(pickup, most) ? most : pickup;
      stops.push(withQuantities(network.stops[item], delivery, taken));
      items.push(item);
      quantity -= delivery;
      pickup -= taken;
    } while (quantity > 0 || pickup > 0);
  }
  const { distances, durations, depots, fleet } = network;
  return { problem: { distances, durations, depots, stops, fleet, split }, items };
}

/** Hours. With less time than this to unload, a delivery waits, and is not cut into countless trips. */
const LEAST_UNLOADING = 0.05;

/** The size to which an item's deliveries are cut; 0 if no vehicle can serve it. A router splits by load, never by time. */
function largestStop(network: RoutingProblem, item: number, split: boolean): number {
  const { servicePerUnit = 0 } = network.stops[item];
  const held = truckload(network.fleet, network.stops[item]);
  const inTime = servicePerUnit > 0 ? mostInTime(network, item) : held;
  if (inTime < held && inTime * servicePerUnit > LEAST_UNLOADING) return inTime;
  return split ? Infinity : held;
}

/** Where all deliveries come before any pickup, a site with both is called at twice. */
function pickupsLast(deliveries: readonly Delivery[]): Delivery[] {
  const drops = deliveries.flatMap(({ item, quantity, pickup }) => (quantity > 0 || !pickup ? { item, quantity } : []));
  return [...drops, ...deliveries.flatMap(({ item, pickup }) => (pickup ? { item, quantity: 0, pickup } : []))];
}

/** The item's mean demand and returns on a day when its site is present, times a factor. */
export function meanLoad({ items }: Scenario, item: number, factor = 1): Required<Delivery> {
  const mean = (demand: Demand | undefined): number => (demand ? factor * meanDemand({ demand, presence: 1 }) : 0);
  return { item, quantity: mean(items[item].demand), pickup: mean(items[item].returns) };
}

/** The problem of a day on which every site is present and gets its mean demand. */
export function meanDayProblem(scenario: Scenario): RoutingProblem {
  const loads = scenario.items.map((_, item) => meanLoad(scenario, item));
  const due = loads.filter(({ quantity, pickup }) => quantity + pickup > 0);
  return dayProblem(scenario, due).problem;
}

/** The same every day, so that routes are a function of the deliveries alone. */
export function budgetOf({ seed, routerIterations }: Scenario): SolveOptions {
  return { seed, iterations: routerIterations };
}

/** A day problem's trips, with the scenario's items as their stops. */
export function onItems({ items }: DayProblem, trips: readonly Trip[]): Trip[] {
  return trips.map(({ vehicle, depot, type, visits: calls }) => {
    const visits = calls.map(({ stop, delivered, pickedUp }) => ({ stop: items[stop], delivered, pickedUp }));
    return type === undefined ? { vehicle, depot, visits } : { vehicle, depot, type, visits };
  });
}

/** The problem with as many vehicles as it takes. */
export function withAmpleFleet(problem: RoutingProblem): RoutingProblem {
  const { fleet, depots } = problem;
  if ([fleet, ...vehicleTypes(fleet), ...depots].every(({ vehicles }) => vehicles === Infinity)) return problem;
  const types = fleet.types?.map((type) => ({ ...type, vehicles: type.vehicles && Infinity }));
  return {
    ...problem,
    depots: depots.map((depot) => ({ ...depot, vehicles: Infinity })),
    fleet: { ...fleet, types, vehicles: Infinity },
  };
}

/** The trips that the router would make of these deliveries, given vehicles enough. Their stops are items. */
export function tripsFor(scenario: Scenario, router: Router, deliveries: readonly Delivery[]): Trip[] {
  if (deliveries.length === 0) return [];
  const day = dayProblem(scenario, deliveries);
  const problem = withAmpleFleet(day.problem);
  // Behind cross-docks the router has been checked for one dock at a time only.
  const isUnable = scenario.crossDocking && refusal(router, featuresOf(problem), problem.stops.length);
  return onItems(day, (isUnable ? autoRouter : router).solve(problem, budgetOf(scenario)).trips);
}

/** A trip whose stops are items, as a route that leaves the choice of vehicle to the engine. */
export function routeOf({ depot, visits }: Trip): Route & { stops: Delivery[] } {
  return {
    depot,
    stops: visits.map(({ stop, delivered, pickedUp }) => ({ item: stop, quantity: delivered, pickup: pickedUp })),
  };
}

/** Routes that make the deliveries in the order given, going back to the depot whenever the next does not fit. */
export function routesAlong(scenario: Scenario, deliveries: readonly Delivery[], depot: number): Route[] {
  const day = dayProblem(scenario, deliveries, false);
  const { problem } = day;
  const types = vehicleTypes(problem.fleet);
  const fits = (trip: Trip): boolean =>
    isConstrained(scenario)
      ? types.some(({ vehicles }, type) => vehicles > 0 && vehicleViolations(problem, [{ ...trip, type }]).length === 0)
      : !overload(problem, trip);
  const trips: Trip[] = [];
  for (const stop of problem.stops.keys()) {
    const last = trips.at(-1);
    last?.visits.push(fullVisit(problem, stop));
    if (last && fits(last)) continue;
    last?.visits.pop();
    trips.push({ vehicle: 0, depot, visits: [fullVisit(problem, stop)] });
  }
  return onItems(day, trips).map(routeOf);
}
