import {
  admits,
  type Decider,
  type Decision,
  type Delivery,
  demandAhead,
  expectedWaste,
  factorOn,
  networkOf,
  oncePer,
  optimalLevels,
  overload,
  positionLimit,
  type Route,
  type Router,
  routesAlong,
  type Scenario,
  type State,
  stockModelOf,
  sum,
  type Trip,
  tripsFor,
  vehicleTypes,
} from "../../src/plugin.ts";
import { dueDeliveries, topUp, type WeeklyLevels, weeklyLevels } from "../common/levels.ts";
import { eveningsCounted } from "../common/stock-rules.ts";
import { type Cover, Covers } from "./cover.ts";
import { type Call, callOn, callsByItem, gapAfter, type Schedule } from "./schedule.ts";

/** A delivery of the day, with what it must cover. */
interface Load extends Delivery {
  call: Call;
  cover: Cover;
}

const NEVER = { reorderPoint: -Infinity, orderUpTo: -Infinity };

/** Replications and trials share these. */
const coversIn = oncePer((scenario: Scenario) => scenario.items.map((): Covers | undefined => undefined));
const ordersIn = oncePer((_: Scenario) => oncePer((_: Router) => new Map<string, Trip[]>()));

export function coversOf(scenario: Scenario, item: number): Covers {
  const known = coversIn(scenario);
  known[item] ??= new Covers(scenario, scenario.items[item]);
  return known[item];
}

/** What a delivery that arrives on this day must cover. */
export function coverOn(scenario: Scenario, calls: readonly Call[], day: number): Cover {
  const covers = coversOf(scenario, calls[0].item);
  return covers.of(gapAfter(scenario, calls, day), (after) =>
    factorOn(covers.item.demand, scenario.calendar, day + after),
  );
}

/** Follows a schedule: each call raises its item to the level that is best until the next. */
export class ScheduleDecider implements Decider {
  private readonly calls: Call[][];
  private readonly onCall: WeeklyLevels | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly router: Router,
    schedule: Schedule,
  ) {
    this.calls = callsByItem(scenario, schedule);
    this.onCall = schedule.onCall.length > 0 ? levelsOnCall(scenario, new Set(schedule.onCall)) : undefined;
  }

  decide(state: State): Decision {
    const { scenario } = this;
    const deliveries: Delivery[] = this.onCall ? dueDeliveries(this.onCall, state) : [];
    const byRoute = new Map<string, Load[]>();
    this.calls.forEach((calls, item) => {
      const day = state.day + scenario.items[item].leadTime;
      const call = callOn(scenario, calls, day);
      if (!call) return;
      const cover = state.forecast
        ? coversOf(scenario, item).forecast(gapAfter(scenario, calls, day), (k) =>
            demandAhead(scenario, state, item, k),
          )
        : coverOn(scenario, calls, day);
      // What will be thrown away before the last day of the gap does not help to cover it.
      const evenings = scenario.items[item].leadTime + gapAfter(scenario, calls, day) - 1;
      const waste = expectedWaste(scenario, state, item).slice(eveningsCounted(scenario, state, item), evenings);
      const load = { item, quantity: topUp(state, item, call.level ?? cover.level + sum(waste)), call, cover };
      if (call.route === undefined) deliveries.push(load);
      else if (byRoute.has(call.route)) byRoute.get(call.route)?.push(load);
      else byRoute.set(call.route, [load]);
    });
    const routes: Route[] = [];
    for (const loads of byRoute.values()) {
      for (const trip of this.tripsOf(loads)) routes.push(...this.loaded(trip, loads, state));
      deliveries.push(...loads);
    }
    return { deliveries: deliveries.filter(({ quantity }) => quantity > 0), routes };
  }

  /** A route in the user's order, or else the router's, which makes several trips of one that overruns a shift. */
  private tripsOf(loads: Load[]): { depot: number; items: number[] }[] {
    const { scenario, router } = this;
    if (loads.every(({ call }) => call.stop !== undefined)) {
      const items = loads.toSorted((a, b) => Number(a.call.stop) - Number(b.call.stop)).map(({ item }) => item);
      const serves = (depot: number): boolean => items.every((i) => scenario.items[i].depots?.includes(depot) ?? true);
      const depot = [scenario.items[items[0]].nearestDepot, ...scenario.depots.keys()].find(serves);
      if (depot !== undefined) return [{ depot, items }];
    }
    const known = ordersIn(scenario)(router);
    const key = loads.map(({ item }) => item).join();
    const visits = loads.map(({ item }) => ({ item, quantity: 0 }));
    if (!known.has(key)) known.set(key, tripsFor(scenario, router, visits));
    return (known.get(key) as Trip[]).map(({ depot, visits }) => ({ depot, items: visits.map(({ stop }) => stop) }));
  }

  /** The trip with today's loads. If they do not fit, they are cut, unless going back to reload costs less. */
  private loaded({ depot, items }: { depot: number; items: number[] }, all: Load[], state: State): Route[] {
    const { scenario } = this;
    const byItem = new Map(all.map((load) => [load.item, load]));
    const loads = items.map((item) => byItem.get(item) as Load).filter(({ quantity }) => quantity > 0);
    const visits = loads.map(({ item, quantity }) => ({ stop: item, delivered: quantity, pickedUp: 0 }));
    const reload = scenario.items[items[items.length - 1]].roundTripCost;
    let loss = 0;
    while (!fitsSomeType(scenario, { vehicle: 0, depot, visits })) {
      const losses = loads.map((load, k) => this.lossOfStep(load, visits[k].delivered, state));
      const k = losses.indexOf(Math.min(...losses));
      const cut = Math.min(visits[k].delivered, coversOf(scenario, loads[k].item).step);
      loss += losses[k] * cut;
      if (!(loss <= reload)) return routesAlong(scenario, loads, depot);
      visits[k].delivered -= cut;
    }
    for (const [k, load] of loads.entries()) load.quantity = visits[k].delivered;
    return [{ depot, stops: loads.filter(({ quantity }) => quantity > 0).map(({ item }) => item) }];
  }

  /** The expected cost of each unit less than this quantity. */
  private lossOfStep({ item, cover: { costs } }: Load, quantity: number, { position }: State): number {
    if (quantity <= 0) return Infinity;
    const { step } = coversOf(this.scenario, item);
    const level = Math.max(1, Math.round((position[item] + quantity) / step));
    return level < costs.length ? Math.max(0, costs[level - 1] - costs[level]) / step : 0;
  }
}

function fitsSomeType(scenario: Scenario, trip: Trip): boolean {
  const network = networkOf(scenario);
  return vehicleTypes(scenario.fleet).some(
    (_, type) =>
      trip.visits.every(({ stop }) => admits(network.stops[stop], type)) && !overload(network, { ...trip, type }),
  );
}

/** The site's own levels if it has them, and else the optimal (s,S) at the cost of a round trip. */
function levelsOnCall(scenario: Scenario, items: Set<number>): WeeklyLevels {
  return weeklyLevels(scenario, (index, days) => {
    const item = scenario.items[index];
    const { reorderPoint, orderUpTo } = item;
    if (!items.has(index)) return NEVER;
    if (reorderPoint !== undefined && orderUpTo !== undefined) return { reorderPoint, orderUpTo };
    return optimalLevels(stockModelOf(scenario, item, days), item.roundTripCost, positionLimit(item));
  });
}
