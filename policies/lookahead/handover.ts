import {
  type Delivery,
  dayProblem,
  evaluate,
  type Fleet,
  type Offers,
  overload,
  type PrizeSearch,
  type Route,
  type Router,
  type RoutingProblem,
  roomOn,
  type Scenario,
  type State,
  sum,
  type Trip,
  typeOf,
  unitsHeld,
} from "../../src/plugin.ts";
import { polishingBudget } from "../common/trials.ts";
import { callsOf } from "./calls.ts";
import { callSize, plannedFleetOf } from "./fleet.ts";
import { shareRoom } from "./loads.ts";
import type { Outlook } from "./outlook.ts";

/** A router that takes no first solution seldom finds the one packing of full vehicles, so it is also given lighter loads. */
const FILLS = [1, 0.96, 0.9, 0.8];
/** Routes this near the plan's own cost are not worth another try. */
const NEAR_ENOUGH = 1.01;
const BISECTIONS = 7;

/** A day's calls with their loads, as a routing problem in which stop k is `calls[k]`, and the plan's trips for it. */
export interface Manifest {
  calls: number[];
  deliveries: Required<Delivery>[];
  problem: RoutingProblem;
  trips: Trip[];
}

/** Turns a plan into loads and routes, and has a router make the routes. */
export class Handover {
  private readonly loads: Float64Array;

  constructor(
    private readonly scenario: Scenario,
    /** The vehicles at work. */
    private readonly fleet: Fleet,
    readonly search: PrizeSearch,
    private readonly offers: Offers,
    private readonly outlooks: readonly (Outlook | undefined)[],
  ) {
    this.loads = new Float64Array(callsOf(scenario).itemOf.length);
  }

  /** With vehicles loaded to at most this share of their capacity, where the calls can do with less. */
  manifest(state: State, fill = 1): Manifest {
    const { scenario } = this;
    const calls: number[] = [];
    const deliveries: Required<Delivery>[] = [];
    const visit = (call: number): Trip["visits"][number] => {
      const delivery = this.deliveryAt(call, state);
      deliveries.push(delivery);
      return { stop: calls.push(call) - 1, delivered: delivery.quantity, pickedUp: delivery.pickup };
    };
    const trips = this.search.trips().map((trip) => {
      const own = trip.visits.map(({ stop }) => stop);
      this.load(trip, fill);
      return { ...trip, visits: own.map(visit) };
    });
    return { calls, deliveries, problem: { ...dayProblem(scenario, deliveries).problem, fleet: this.fleet }, trips };
  }

  /** Shares out the room of a trip whose stops are calls. */
  private load(trip: Trip, fill: number): void {
    const { scenario, offers, loads } = this;
    const type = typeOf(this.fleet, trip.type);
    const calls = trip.visits.map(({ stop }) => stop);
    const share = (room: number): void => shareRoom(scenario, offers, calls, room, this.outlooks, loads);
    share(fill * unitsHeld(type, {}));
    if (!type.capacities && !type.compartments) return;
    // Room in units says too little here, so it is cut until the load fits, and each call then takes what is left.
    const problem = { ...callsOf(scenario).problem, fleet: this.fleet };
    const loaded = (): Trip => ({
      ...trip,
      visits: calls.map((stop) => ({ stop, delivered: loads[stop], pickedUp: 0 })),
    });
    let [fitting, tooMuch] = [0, sum(calls.map((call) => loads[call]))];
    if (overload(problem, loaded())) {
      for (let round = 0; round < BISECTIONS; round++) {
        const room = (fitting + tooMuch) / 2;
        share(room);
        if (overload(problem, loaded())) tooMuch = room;
        else fitting = room;
      }
      share(fitting);
    }
    for (const call of fill < 1 ? [] : calls) {
      const more = Math.min(
        roomOn(problem, loaded(), call),
        offers.quantity[call * offers.dualPrices.length] - loads[call],
      );
      if (more > 0) loads[call] += this.outlooks[callsOf(scenario).itemOf[call]]?.model.whole ? Math.floor(more) : more;
    }
  }

  /** The router's routes for the plan's calls, with each vehicle's room shared out anew. No trips if it finds none that fit. */
  routedBy(router: Router, state: State): Manifest {
    const { scenario, offers } = this;
    const own = this.manifest(state);
    if (own.calls.length === 0) return own;
    const ownCost = evaluate(own.problem, own).cost;
    const wanted = ({ visits }: Trip): number =>
      sum(visits.map(({ stop }) => offers.quantity[own.calls[stop] * offers.dualPrices.length]));
    const full = own.trips.some(
      (trip) =>
        trip.visits.length > 1 && wanted(trip) > FILLS[2] * typeOf(plannedFleetOf(scenario), trip.type).capacity,
    );
    const tries: Manifest[] = [];
    for (const fill of full ? FILLS : [1]) {
      const manifest = fill === 1 ? own : this.manifest(state, fill);
      const options = { ...polishingBudget(scenario, router, manifest.problem), start: { trips: manifest.trips } };
      const { trips } = router.solve(manifest.problem, options);
      const { feasible, cost } = evaluate(manifest.problem, { trips });
      if (!feasible) continue;
      if (trips.flatMap((trip) => trip.visits).length > manifest.calls.length) return { ...manifest, trips };
      tries.push({ ...manifest, trips });
      if (cost <= NEAR_ENOUGH * ownCost) break;
    }
    if (tries.length === 0) return { ...own, trips: [] };
    if (!own.deliveries.every(({ pickup }) => pickup === 0)) return tries[0];
    const profits = tries.map((manifest) => this.adopt(manifest));
    const best = tries[profits.indexOf(Math.max(...profits))];
    if (best !== tries.at(-1)) this.adopt(best);
    return Math.max(...profits) > -Infinity ? this.manifest(state) : best;
  }

  /** Makes these trips the plan, and returns its profit: `-Infinity` if a trip cannot hold even its calls' least offers. */
  private adopt({ calls, trips }: Manifest): number {
    return this.search.adopt(
      trips.map((trip) => ({ ...trip, visits: trip.visits.map((visit) => ({ ...visit, stop: calls[visit.stop] })) })),
    );
  }

  /** An order's calls take its goods and its returns a vehicle at a time. */
  private deliveryAt(call: number, { room, returns }: State): Required<Delivery> {
    const { scenario } = this;
    const { itemOf, firstCall } = callsOf(scenario);
    const item = itemOf[call];
    if (!scenario.items[item].ordering) return { item, quantity: this.loads[call], pickup: 0 };
    const capacity = callSize(scenario, scenario.items[item]);
    const earlier = call === firstCall[item] ? 0 : (call - firstCall[item]) * capacity;
    const part = (amount: number): number => Math.max(0, Math.min(capacity, amount - earlier));
    return { item, quantity: part(room[item]), pickup: part(returns[item]) };
  }
}

export function routesOf({ deliveries, trips }: Manifest): Route[] {
  return trips.map(({ vehicle, depot, visits }) => ({
    vehicle,
    depot,
    stops: visits.map(({ stop, delivered, pickedUp }) => ({
      item: deliveries[stop].item,
      quantity: delivered,
      pickup: pickedUp,
    })),
  }));
}
