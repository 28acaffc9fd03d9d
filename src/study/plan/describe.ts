import { meanDemand } from "../../demand/items.ts";
import type { Timetable } from "../../engine/day-plan.ts";
import { networkOf } from "../../engine/day-problem.ts";
import { sum } from "../../model/amounts.ts";
import { between } from "../../model/distances.ts";
import { typeOf } from "../../model/fleet.ts";
import type { Location, Scenario } from "../../model/scenario.ts";
import { tripsByVehicle } from "../../routing/evaluate.ts";
import { loadingPlan } from "../../routing/load.ts";
import type { Trip } from "../../routing/problem.ts";
import type { TripTimes } from "../../routing/schedule.ts";
import { tripLength } from "../../routing/vehicle.ts";
import type { Today } from "../../scenario/stock/read.ts";
import type { Decided } from "./decide.ts";
import type { Plan, PlanPlace, PlanQuantity, PlanRisk, PlanRoute } from "./format.ts";
import type { Outlook } from "./risk.ts";

/** A location with the product handled there. */
type Call = Location & { name?: string; product?: number };

function placeOf({ geographic, products }: Scenario, { id, name = id, product, point }: Call): PlanPlace {
  return {
    site: id,
    ...(name !== id && { name }),
    ...(product !== undefined && products[product] && { product: products[product] }),
    ...(point && (geographic ? { lat: point.y, lon: point.x } : { x: point.x, y: point.y })),
  };
}

/** What a delivery trip's sheet says because of its vehicle's type. */
function ofType(scenario: Scenario, trip: Trip, time: TripTimes | undefined, isLast: boolean): Partial<PlanRoute> {
  const { fleet, items, sites, depots } = scenario;
  const { name, end, break: rest, compartments } = typeOf(fleet, trip.type);
  const network = networkOf(scenario);
  const endsElsewhere = isLast && end !== undefined && end !== depots[trip.depot].place;
  return {
    ...(name !== undefined && { type: name }),
    ...(endsElsewhere && {
      endsAt: end === "open" ? end : placeOf(scenario, depots[end] ?? sites[end - depots.length]),
      distance: tripLength(network, trip),
    }),
    ...(rest &&
      time?.breaks && {
        breaks: time.breaks.map(({ start, before }) => ({ start, end: start + rest.duration, before })),
      }),
    ...(compartments && {
      compartments: loadingPlan(network, trip).map(({ compartment, stop, quantity }) => {
        const { site, product } = placeOf(scenario, { ...sites[items[stop].site], product: items[stop].product });
        return {
          compartment: compartment + 1,
          size: compartments[compartment],
          site,
          ...(product && { product }),
          quantity,
        };
      }),
    }),
  };
}

function routesOf(scenario: Scenario, { trips, times }: Timetable, calls: Call[]): PlanRoute[] {
  return tripsByVehicle(trips).flatMap((roster) =>
    roster.map((index, earlier) => {
      const { vehicle, depot, visits } = trips[index];
      const time = times?.[index];
      const home = scenario.depots[depot];
      const path = [home, ...visits.map(({ stop }) => calls[stop]), home].map(({ place }) => place);
      return {
        vehicle: vehicle + 1,
        trip: earlier + 1,
        depot: placeOf(scenario, home),
        load: sum(visits.map(({ delivered }) => delivered)),
        distance: sum(path.slice(1).map((to, k) => between(scenario.distances, path[k], to))),
        ...(time && { departure: time.departure, back: time.end }),
        stops: visits.map(({ stop, delivered, pickedUp }, k) => ({
          ...placeOf(scenario, calls[stop]),
          delivered,
          pickedUp,
          ...(time && { arrival: time.arrivals[k] }),
        })),
        ...ofType(scenario, trips[index], time, earlier === roster.length - 1),
      };
    }),
  );
}

function byRisk(a: PlanRisk, b: PlanRisk): number {
  return b.chance - a.chance || (a.cover ?? Number.MAX_VALUE) - (b.cover ?? Number.MAX_VALUE);
}

/** A morning's outcome in the scenario's own ids. */
export function described(
  scenario: Scenario,
  today: Today,
  { plan, delivered, ordered, waiting, arriving, depots, disruptions }: Decided,
  outlook: Outlook,
): Pick<
  Plan,
  | "cost"
  | "distance"
  | "vehicles"
  | "deliveries"
  | "routes"
  | "inbound"
  | "orders"
  | "waiting"
  | "risks"
  | "depots"
  | "disruptions"
> {
  const { items, sites, crossDocking } = scenario;
  const calls = items.map(({ site, product }) => ({ ...sites[site], product }));
  const quantityOf = (amounts: Float64Array, i: number): PlanQuantity => {
    const { site, product } = placeOf(scenario, calls[i]);
    return { site, ...(product && { product }), quantity: amounts[i] };
  };
  const having = (amounts: Float64Array): number[] => [...items.keys()].filter((i) => amounts[i] > 0);
  const riskOf = (i: number): PlanRisk => {
    const supply =
      today.stock[i] - (items[i].deadStock ?? 0) + delivered[i] + sum(arriving.map((amounts) => amounts[i]));
    const mean = meanDemand(items[i]);
    return {
      ...placeOf(scenario, calls[i]),
      stock: today.stock[i],
      delivered: delivered[i],
      days: outlook.days[i],
      chance: outlook.chance[i],
      expectedShort: outlook.expectedShort[i],
      ...(items[i].shelfLife && { expectedWaste: outlook.expectedWaste[i] }),
      ...(mean > 0 && { cover: Math.max(scenario.shortage === "backlog" ? -Infinity : 0, supply / mean) }),
      ...(items[i].fillRate !== undefined && { target: items[i].fillRate }),
    };
  };
  return {
    cost: plan.cost,
    distance: plan.distance,
    vehicles: plan.vehicles,
    deliveries: having(delivered).map((i) => quantityOf(delivered, i)),
    routes: routesOf(scenario, plan, calls),
    inbound: plan.inbound && crossDocking ? routesOf(scenario, plan.inbound, crossDocking.suppliers) : [],
    orders: having(ordered).map((i) => ({ ...quantityOf(ordered, i), days: items[i].leadTime })),
    waiting: having(waiting).map((i) => quantityOf(waiting, i)),
    risks: items.flatMap((item, i) => (item.ordering ? [] : riskOf(i))).sort(byRisk),
    ...(depots && {
      depots: depots.map(({ depot, product, opening, received, shipped, stock, ordered: order }) => ({
        depot: scenario.depots[depot].id,
        ...(scenario.products[product] && { product: scenario.products[product] }),
        ...{ opening, received, loaded: shipped, closing: stock, order },
      })),
    }),
    ...(disruptions.length > 0 && { disruptions: disruptions.map(({ name }) => name) }),
  };
}
