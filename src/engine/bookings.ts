import { exceeds } from "../model/amounts.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Trip } from "../routing/problem.ts";
import { UNASSIGNED, type Work } from "./decision.ts";

/** Work that has been decided, by the day on which it goes out. */
export class Bookings {
  /** `arriving[k]` is what goes out to each item in k days. */
  readonly arriving: Float64Array[];
  private readonly work: Work[];
  /** With no lead time and no closed day, work goes out as it was decided. */
  private readonly immediate: boolean;

  constructor(private readonly scenario: Scenario) {
    const { items } = scenario;
    const longest = items.reduce((most, item) => Math.max(most, item.leadTime), 0);
    this.arriving = Array.from({ length: longest }, () => new Float64Array(items.length));
    this.work = Array.from({ length: longest }, noWork);
    this.immediate = longest === 0 && items.every((item) => item.deliveryDays.every(Boolean));
  }

  /** Books a load that goes out in so many days. */
  add(item: number, quantity: number, days: number): void {
    this.work[days].loads.push({ item, quantity, pickup: 0 });
    this.arriving[days][item] += quantity;
  }

  /** Books today's decision, less what falls on a closed day, and hands over the work that goes out today. */
  advance(decided: Work, open: Uint8Array, stock: Float64Array): Work {
    if (this.immediate) return decided;
    this.work.push(noWork());
    this.arriving.push(new Float64Array(stock.length));
    for (const load of decided.loads) {
      if (!open[load.item]) continue;
      const { leadTime } = this.scenario.items[load.item];
      this.work[leadTime].loads.push(load);
      this.arriving[leadTime][load.item] += load.quantity;
    }
    for (const trip of decided.trips) this.bookTrip(trip, open);
    this.arriving.shift();
    const { items } = this.scenario;
    const extra =
      decided.extra && new Map([...decided.extra].filter(([item]) => open[item] && items[item].leadTime === 0));
    return { ...this.cutToRoom(this.work.shift() as Work, stock), extra };
  }

  /** A route's stops go out on their own days. Only a route that goes out today and whole can keep its vehicle. */
  private bookTrip({ vehicle, depot, type, visits }: Trip, open: Uint8Array): void {
    const { items } = this.scenario;
    const kept = visits.filter(({ stop }) => open[stop]).map((visit) => ({ ...visit }));
    for (const days of new Set(kept.map(({ stop }) => items[stop].leadTime))) {
      const due = kept.filter(({ stop }) => items[stop].leadTime === days);
      const asDecided = days === 0 && due.length === visits.length;
      this.work[days].trips.push({ vehicle: asDecided ? vehicle : UNASSIGNED, depot, type, visits: due });
      for (const { stop, delivered } of due) this.arriving[days][stop] += delivered;
    }
  }

  /** After a lead time, less may have been sold than was expected: only what fits the site is loaded. */
  private cutToRoom({ trips, loads }: Work, stock: Float64Array): Work {
    const loaded = new Map<number, number>();
    const fitting = (item: number, quantity: number): number => {
      const { leadTime, capacity } = this.scenario.items[item];
      if (leadTime === 0) return quantity;
      const before = loaded.get(item) ?? 0;
      const fits = exceeds(capacity, stock[item] + before, 0) ? Math.min(quantity, capacity - stock[item] - before) : 0;
      loaded.set(item, before + fits);
      return fits;
    };
    for (const trip of trips) for (const visit of trip.visits) visit.delivered = fitting(visit.stop, visit.delivered);
    for (const load of loads) load.quantity = fitting(load.item, load.quantity);
    return { trips, loads: loads.filter(({ quantity, pickup }) => quantity > 0 || pickup > 0) };
  }
}

function noWork(): Work {
  return { trips: [], loads: [] };
}
