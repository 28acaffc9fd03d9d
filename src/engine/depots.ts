import { exceeds, sum } from "../model/amounts.ts";
import type { Disruption } from "../model/disruption.ts";
import type { DepotStock, Scenario } from "../model/scenario.ts";
import type { Trip } from "../routing/problem.ts";

/** One product at a depot that holds stock, as a policy sees it after the morning's arrivals. */
export interface DepotState {
  /** Indexes into the scenario's depots and products. */
  depot: number;
  product: number;
  stock: number;
  /** The depot's own orders. `arriving[0]` is due tomorrow morning. */
  arriving: number[];
}

/** The same with the day's flows, of which `stock` is the closing stock once the day is over. */
export interface DepotDay extends DepotState {
  terms: DepotStock;
  opening: number;
  received: number;
  /** Supply that did not fit. */
  turnedAway: number;
  /** From the depot's own supplier, this morning. */
  ordered: number;
  shipped: number;
}

/** Whether any depot can run out. */
export function hasDepotStock({ depots }: Scenario): boolean {
  return depots.some(({ stocks }) => stocks);
}

/** The share of a depot's supply of a product that arrives today. */
function supplyShare({ depot, product }: DepotState, disruptions: readonly Disruption[]): number {
  const cuts = disruptions.filter(
    (cut) => cut.kind === "supply" && (cut.depot ?? depot) === depot && (cut.product ?? product) === product,
  );
  return Math.min(1, ...cuts.map(({ factor = 0 }) => factor));
}

/** The stock of the depots: what arrives, what they order, and what is loaded. */
export class DepotStocks {
  readonly all: DepotDay[];
  private readonly byPlace: (DepotDay | undefined)[][];

  constructor(private readonly scenario: Scenario) {
    this.all = scenario.depots.flatMap(({ stocks = [] }, depot) =>
      stocks.map((terms) => {
        const arriving = new Array<number>(terms.reorder?.leadTime ?? 0).fill(0);
        const flows = { opening: terms.initial, received: 0, turnedAway: 0, ordered: 0, shipped: 0 };
        return { depot, product: terms.product, stock: terms.initial, arriving, terms, ...flows };
      }),
    );
    this.byPlace = scenario.depots.map(() => []);
    for (const held of this.all) this.byPlace[held.depot][held.product] = held;
  }

  /** `Infinity` where the depot never runs out of the product. */
  available(depot: number, product: number): number {
    return this.byPlace[depot][product]?.stock ?? Infinity;
  }

  /** A cut loses that part of the daily supply for good, but only delays that part of an order. */
  open(disruptions: readonly Disruption[]): void {
    for (const held of this.all) {
      const { arriving, terms } = held;
      const share = supplyShare(held, disruptions);
      const due = arriving.shift() ?? 0;
      held.opening = held.stock;
      held.received = held.turnedAway = held.shipped = 0;
      this.receive(held, share * (terms.supply + due));
      while (arriving.length < (terms.reorder?.leadTime ?? 0)) arriving.push(0);
      this.delay(held, (1 - share) * due);
      this.review(held, share);
    }
  }

  /** Places the depot's own order, if one is due. */
  review(held: DepotDay, share = 1): void {
    const { reorder } = held.terms;
    const position = held.stock + sum(held.arriving);
    held.ordered =
      reorder && !exceeds(position, reorder.reorderPoint, reorder.orderUpTo) ? reorder.orderUpTo - position : 0;
    if (!reorder || held.ordered === 0) return;
    if (reorder.leadTime > 0) held.arriving[reorder.leadTime - 1] += held.ordered;
    else {
      this.receive(held, share * held.ordered);
      this.delay(held, (1 - share) * held.ordered);
    }
  }

  load(trips: readonly Trip[]): void {
    const { items } = this.scenario;
    for (const { depot, visits } of trips)
      for (const { stop, delivered } of visits) this.ship(depot, items[stop].product, delivered);
  }

  /** Emergency trips take what the nearest depot has, and buy the rest elsewhere. */
  loadEmergencies(short: Float64Array): void {
    this.scenario.items.forEach(({ nearestDepot, product }, i) => void this.ship(nearestDepot, product, short[i]));
  }

  holdingCost(): number {
    return sum(this.all.map(({ stock, terms }) => stock * terms.holdingCost));
  }

  private ship(depot: number, product: number, quantity: number): void {
    const held = this.byPlace[depot][product];
    if (!held || quantity === 0) return;
    const left = exceeds(held.stock, quantity, held.shipped) ? held.stock - quantity : 0;
    held.shipped += held.stock - left;
    held.stock = left;
  }

  private receive(held: DepotDay, quantity: number): void {
    const taken = Math.min(quantity, Math.max(0, held.terms.capacity - held.stock));
    held.stock += taken;
    held.received += taken;
    held.turnedAway += quantity - taken;
  }

  private delay({ arriving }: DepotDay, quantity: number): void {
    if (quantity > 0) arriving[0] = (arriving[0] ?? 0) + quantity;
  }
}
