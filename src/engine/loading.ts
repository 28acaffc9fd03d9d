import { withoutFuture } from "../demand/items.ts";
import { descendingBy, exceeds, sum } from "../model/amounts.ts";
import type { Disruption } from "../model/disruption.ts";
import { roundTripLength } from "../model/distances.ts";
import { truckload } from "../model/fleet.ts";
import { hasLotSizes, leastLot, lotAtMost } from "../model/lots.ts";
import type { Item, Scenario } from "../model/scenario.ts";
import type { RoutingProblem, Trip } from "../routing/problem.ts";
import { networkOf } from "./day-problem.ts";
import { UNASSIGNED, type Work } from "./decision.ts";
import { type DepotStocks, hasDepotStock } from "./depots.ts";
import { disrupted, isShut } from "./disruptions.ts";
import { Rationing, type Request } from "./rationing.ts";

/** A request with the depots that it may be loaded at, the nearest first. */
interface Sourced extends Request {
  depots: number[];
}

/** Whether the work of a day may have to be changed before it can be loaded. */
export function needsLoading(scenario: Scenario): boolean {
  return scenario.disruptions !== undefined || hasDepotStock(scenario) || scenario.items.some(hasLotSizes);
}

/** One day's work as it can be loaded: in whole cases, at depots that are open, and as far as their stock goes. */
export class Loading {
  readonly work: Work;
  /** With the day's vehicles, and each delivery tied to its depot where that matters. */
  readonly network: RoutingProblem;
  /** Units that were asked for but make no whole lot, that no depot has, and that only shut depots could send. */
  roundedOff = 0;
  rationed = 0;
  shutOut = 0;
  private readonly requests: Sourced[] = [];
  private readonly askedOf = new Map<number, number>();
  private readonly tied = new Map<number, Set<number>>();

  constructor(
    private readonly scenario: Scenario,
    private readonly stocks: DepotStocks | undefined,
    private readonly disruptions: readonly Disruption[],
    decided: Work,
    day: number,
    stock: Float64Array,
  ) {
    const { trips, loads } = this.fromOpenDepots(decided);
    const ofTrips = trips.map(({ depot, visits }) =>
      visits.map((visit) => this.request(visit.stop, visit.delivered, [depot])),
    );
    const ofLoads = loads.map(({ item, quantity }) => this.request(item, quantity, this.depotsFor(item)));
    const scarce = this.ration(day, stock, decided.extra);
    const isFree = ([item]: [number, number]): boolean =>
      !hasLotSizes(scenario.items[item]) && !scarce.has(scenario.items[item].product);
    this.work = {
      trips: trips.flatMap((trip, k) => withDelivered(trip, (_, turn) => ofTrips[k][turn].granted)),
      loads: loads.flatMap((load, k) => this.inTruckloads({ ...load, quantity: ofLoads[k].granted })),
      extra: decided.extra && new Map([...decided.extra].filter(isFree)),
    };
    const network = disrupted(networkOf(scenario), disruptions);
    const stops = this.tied.size > 0 ? [...network.stops] : network.stops;
    for (const [item, depots] of this.tied) stops[item] = { ...stops[item], depots: [...depots] };
    this.network = { ...network, stops };
  }

  /** The router's trips, where it has split a case or drawn on another depot's stock, cut to what can be loaded. */
  loaded(trips: readonly Trip[], depotOf: (trip: Trip) => number): Trip[] {
    const { items, products } = this.scenario;
    const taken = new Map<number, number>();
    return trips.flatMap((trip) =>
      withDelivered(trip, ({ stop, delivered }) => {
        const item = items[stop];
        const key = depotOf(trip) * products.length + item.product;
        const [before, available] = [taken.get(key) ?? 0, this.available(depotOf(trip), item.product)];
        const fits = lotAtMost(
          item,
          exceeds(before + delivered, available) ? Math.max(0, available - before) : delivered,
        );
        taken.set(key, before + fits);
        return fits;
      }).map((kept) => ({ ...kept, vehicle: trip.vehicle })),
    );
  }

  private available(depot: number, product: number): number {
    return this.stocks?.available(depot, product) ?? Infinity;
  }

  private depotsFor(item: number): number[] {
    const { depots, items, distances } = this.scenario;
    const open = (items[item].depots ?? [...depots.keys()]).filter((depot) => !isShut(this.disruptions, depot));
    return descendingBy(open, (depot) => -roundTripLength(distances, depots[depot].place, items[item].place));
  }

  /** The stops of a shut depot's trips are left to the router, if another depot may serve them. */
  private fromOpenDepots({ trips, loads }: Work): Work {
    const isOpen = ({ depot }: Trip): boolean => !isShut(this.disruptions, depot);
    const released = trips
      .filter((trip) => !isOpen(trip))
      .flatMap(({ visits }) =>
        visits.map(({ stop, delivered, pickedUp }) => ({ item: stop, quantity: delivered, pickup: pickedUp })),
      );
    const served = [...loads, ...released].filter(({ item, quantity, pickup }) => {
      const isServed = this.depotsFor(item).length > 0;
      if (!isServed) this.shutOut += quantity + pickup;
      return isServed;
    });
    return { trips: trips.filter(isOpen), loads: served };
  }

  private request(item: number, quantity: number, depots: number[]): Sourced {
    const asked = lotAtMost(this.scenario.items[item], quantity);
    const before = this.askedOf.get(item) ?? 0;
    const request = { item, asked, before, granted: asked, depots };
    if (exceeds(quantity, asked, 0)) this.roundedOff += quantity - asked;
    this.askedOf.set(item, before + asked);
    if (asked > 0) this.requests.push(request);
    return request;
  }

  /** Rations the products of which a depot could be asked for more than it has. Gives those that `extra` could exhaust. */
  private ration(day: number, stock: Float64Array, extra: Work["extra"]): Set<number> {
    const { scenario } = this;
    const scarce = new Set<number>();
    for (const product of new Set(this.stocks?.all.map((held) => held.product))) {
      const requests = this.requests.filter(({ item }) => scenario.items[item].product === product);
      const mayLack = (more: number): boolean =>
        scenario.depots.some((_, depot) => {
          const asked = sum(requests.map((request) => (request.depots.includes(depot) ? request.asked : 0)));
          return exceeds(asked + more, this.available(depot, product));
        });
      if (mayLack(sum([...(extra ?? [])].map(([item, more]) => (scenario.items[item].product === product ? more : 0)))))
        scarce.add(product);
      if (mayLack(0)) this.shareOut(requests, product, new Rationing(withoutFuture(scenario), day, stock));
    }
    return scarce;
  }

  /** Each request goes to its nearest depot. One that is cut there moves on to the next, if that has more for it. */
  private shareOut(requests: Sourced[], product: number, rationing: Rationing): void {
    const left = this.scenario.depots.map((_, depot) => this.available(depot, product));
    const sources = new Map<Sourced, number>();
    for (const request of requests) request.granted = 0;
    for (let choice = 0; choice < left.length; choice++) {
      for (const depot of left.keys()) {
        const cut = requests.filter(({ depots, granted, asked }) => depots[choice] === depot && granted < asked);
        const offers = cut.map((request) => ({ ...request, granted: request.asked }));
        if (exceeds(sum(cut.map(({ asked }) => asked)), left[depot])) rationing.share(offers, left[depot]);
        cut.forEach((request, k) => {
          if (offers[k].granted <= request.granted) return;
          left[sources.get(request) ?? depot] += request.granted;
          left[depot] = Math.max(0, left[depot] - offers[k].granted);
          request.granted = offers[k].granted;
          sources.set(request, depot);
        });
      }
    }
    for (const request of requests) {
      const { item, asked, granted, depots } = request;
      this.rationed += asked - granted;
      if (left.length > 1)
        this.tied.set(item, (this.tied.get(item) ?? new Set<number>()).add(sources.get(request) ?? depots[0]));
    }
  }

  /** A load that is larger than a vehicle, cut so that each part is a whole lot. */
  private inTruckloads(load: Work["loads"][number]): Work["loads"] {
    const item = this.scenario.items[load.item];
    if (!hasLotSizes(item)) return load.quantity > 0 || load.pickup > 0 ? [load] : [];
    const parts = lotsOf(item, load.quantity, lotAtMost(item, truckload(this.scenario.fleet, item)));
    if (exceeds(load.quantity, sum(parts), 0)) this.roundedOff += load.quantity - sum(parts);
    return parts.map((quantity) => ({ ...load, quantity }));
  }
}

/** Lots of at most `largest`. The last but one is made smaller if the last would be under the least. */
function lotsOf(item: Item, quantity: number, largest: number): number[] {
  const least = leastLot(item);
  const parts: number[] = [];
  for (let left = quantity; lotAtMost(item, left) > 0; left -= parts[parts.length - 1]) {
    const leavesTooLittle = exceeds(left, largest) && lotAtMost(item, left - largest) === 0;
    parts.push((leavesTooLittle && lotAtMost(item, left - least)) || lotAtMost(item, Math.min(left, largest)));
  }
  return parts;
}

/** The trip with other quantities, if any visit is left. A visit that has lost its goods goes, and the vehicle with it. */
function withDelivered(trip: Trip, quantityOf: (visit: Trip["visits"][number], turn: number) => number): Trip[] {
  const visits = trip.visits.flatMap((visit, turn) => {
    const delivered = quantityOf(visit, turn);
    return visit.delivered > 0 && delivered + visit.pickedUp === 0 ? [] : { ...visit, delivered };
  });
  const vehicle = visits.length === trip.visits.length ? trip.vehicle : UNASSIGNED;
  return visits.length > 0 ? [{ ...trip, vehicle, visits }] : [];
}
