import {
  type Decision,
  type Delivery,
  hasLotSizes,
  lotAtLeast,
  lotAtMost,
  networkOf,
  overload,
  type Route,
  type Scenario,
  type State,
  truckload,
  vehicleTypes,
} from "../../src/plugin.ts";

/** A shortage costs more than stock, so a quantity is not rounded down by more than this share of the level aimed at. */
const MOST_SHORTFALL = 0.25;

/** Rounds one morning's quantities to whole lots, within the sites' room and the routes' vehicles. */
class Rounding {
  /** What the decision has not yet put on a route, and what the rounded one sends. */
  private readonly asked = new Map<number, number>();
  private readonly sent = new Map<number, number>();

  constructor(
    private readonly scenario: Scenario,
    private readonly state: State,
  ) {}

  of(decision: Decision): Decision {
    const { asked, sent } = this;
    const isSized = ({ item }: Delivery): boolean => hasLotSizes(this.scenario.items[item]);
    for (const { item, quantity } of decision.deliveries) asked.set(item, (asked.get(item) ?? 0) + quantity);
    const routes = decision.routes?.map((route) => this.rounded(route));
    for (const { item } of decision.deliveries.filter(isSized)) {
      const quantity = asked.get(item) ?? 0;
      const isRest = sent.has(item);
      asked.delete(item);
      this.send(item, this.nearest(item, quantity, isRest));
    }
    const sized = [...sent].flatMap(([item, quantity]) => (quantity > 0 ? { item, quantity } : []));
    return { ...decision, deliveries: [...decision.deliveries.filter((each) => !isSized(each)), ...sized], routes };
  }

  private send(item: number, quantity: number): void {
    this.sent.set(item, (this.sent.get(item) ?? 0) + quantity);
  }

  /** A site that is due gets at least one lot. One that only rides along `mayGoWithout`. */
  private nearest(index: number, quantity: number, mayGoWithout: boolean): number {
    const item = this.scenario.items[index];
    const { room, position } = this.state;
    if (!(quantity > 1e-9 * item.demand.mean)) return 0;
    const [down, up] = [lotAtMost(item, quantity), lotAtLeast(item, quantity)];
    const shortfall = quantity - down;
    const isNear = shortfall < up - quantity && shortfall <= MOST_SHORTFALL * (position[index] + quantity);
    const load = lotAtMost(item, truckload(this.scenario.fleet, item));
    const needsAnotherTrip = down > 0 && Math.ceil(up / load - 1e-9) > Math.ceil(down / load - 1e-9);
    if ((isNear && (down > 0 || mayGoWithout)) || needsAnotherTrip) return down;
    return lotAtMost(item, room[index] - (this.sent.get(index) ?? 0)) >= up ? up : down;
  }

  /** All stops are rounded down, and then up where that is nearer and the trip still fits each type that it fitted. */
  private rounded(route: Route): Route {
    const { scenario, state, asked } = this;
    const { items, fleet } = scenario;
    const wanted = route.stops.map((stop): Delivery => {
      const item = typeof stop === "number" ? stop : stop.item;
      const left = asked.get(item) ?? (items[item].ordering ? state.room[item] : 0);
      const delivery = typeof stop === "number" ? { item, quantity: left } : stop;
      asked.set(item, left - delivery.quantity);
      return delivery;
    });
    const sized = [...wanted.keys()].filter((k) => hasLotSizes(items[wanted[k].item]) && wanted[k].quantity > 0);
    if (sized.length === 0) return route;
    const visits = wanted.map(({ item, quantity, pickup = 0 }) => ({
      stop: item,
      delivered: quantity,
      pickedUp: pickup,
    }));
    const fits = (type: number): boolean => !overload(networkOf(scenario), { vehicle: 0, depot: 0, type, visits });
    const types = [...vehicleTypes(fleet).keys()].filter(fits);
    for (const k of sized) visits[k].delivered = lotAtMost(items[wanted[k].item], wanted[k].quantity);
    const shortfall = (k: number): number => (wanted[k].quantity - visits[k].delivered) / wanted[k].quantity;
    for (const k of sized.toSorted((a, b) => shortfall(b) - shortfall(a))) {
      const { item, quantity } = wanted[k];
      const down = visits[k].delivered;
      visits[k].delivered = this.nearest(item, quantity, wanted.length > 1);
      if (visits[k].delivered > down && ((asked.get(item) ?? 0) > 1e-9 * quantity || !types.every(fits)))
        visits[k].delivered = down;
      this.send(item, visits[k].delivered);
    }
    const stops = route.stops.flatMap<Route["stops"][number]>((stop, k) => {
      if (!sized.includes(k)) return stop;
      return visits[k].delivered > 0 ? { item: wanted[k].item, quantity: visits[k].delivered } : [];
    });
    // The vehicle's day was feasible only at the times that it had.
    const keepsTimes = stops.length === wanted.length && !sized.some((k) => items[wanted[k].item].servicePerUnit);
    return { ...route, stops, vehicle: keepsTimes ? route.vehicle : undefined };
  }
}

/** The decision with the quantities of the items that have lot sizes rounded to them. */
export function inLots(scenario: Scenario, state: State, decision: Decision): Decision {
  return new Rounding(scenario, state).of(decision);
}
