import { brief, exceeds } from "../model/amounts.ts";
import { HOURS_A_DAY } from "../model/calendar.ts";
import { RunError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { tripsByVehicle } from "../routing/evaluate.ts";
import type { Trip } from "../routing/problem.ts";
import { type DayPlan, idlePlan, type Timetable } from "./day-plan.ts";
import { ALL_TRIPS, ARRIVAL, DISPATCH, type EventQueue, RETURN, type SimulationEvent, SORTED } from "./events.ts";
import type { Stocks } from "./stocks.ts";

/**
 * Drives a day's plan as events. Each event schedules the one that follows from it, so a vehicle leaves again only
 * once it is back, and a dock's deliveries leave only once its goods are in and sorted.
 */
export class Traffic {
  private plan = idlePlan();
  /** The same vehicle's next trip, for each outbound trip that has one. */
  private readonly nextTrip = new Map<number, number>();
  private firstTrips: number[] = [];
  /** For each dock, the pickup trips still out, and its goods by product. */
  private readonly awaited: Int32Array;
  private readonly atDock: Float64Array[];

  constructor(
    private readonly scenario: Scenario,
    private readonly queue: EventQueue,
    private readonly stocks: Stocks,
  ) {
    this.awaited = new Int32Array(scenario.depots.length);
    this.atDock = scenario.depots.map(() => new Float64Array(scenario.products.length));
  }

  start(plan: DayPlan, now: SimulationEvent): void {
    this.plan = plan;
    if (plan.trips.length === 0) return;
    if (!plan.times && !plan.inbound) {
      this.queue.add(now.day, now.hour, DISPATCH);
      return;
    }
    const rosters = tripsByVehicle(plan.trips);
    this.nextTrip.clear();
    for (const roster of rosters) for (let k = 1; k < roster.length; k++) this.nextTrip.set(roster[k - 1], roster[k]);
    this.firstTrips = rosters.map((roster) => roster[0]);
    if (!plan.inbound) for (const trip of this.firstTrips) this.leave(now, false, trip);
    else {
      for (const goods of this.atDock) goods.fill(0);
      for (const { depot } of plan.inbound.trips) this.awaited[depot]++;
      for (let trip = 0; trip < plan.inbound.trips.length; trip++) this.leave(now, true, trip);
    }
  }

  onDispatch(event: SimulationEvent): void {
    if (event.trip === ALL_TRIPS) this.queue.add(event.day, event.hour, ARRIVAL);
    else {
      if (this.plan.inbound && !event.inbound) this.loadAtDock(this.plan.trips[event.trip]);
      this.driveTo(event, 0);
    }
  }

  onArrival(event: SimulationEvent): void {
    const { stocks, plan } = this;
    if (event.trip === ALL_TRIPS) {
      for (let trip = 0; trip < plan.trips.length; trip++) stocks.unload(plan.trips[trip].visits);
      this.queue.add(event.day, event.hour, RETURN);
      return;
    }
    if (!event.inbound) stocks.visit(plan.trips[event.trip].visits[event.visit], event.hour);
    this.driveTo(event, event.visit + 1);
  }

  onReturn(event: SimulationEvent): void {
    if (event.trip === ALL_TRIPS) return;
    const { crossDocking } = this.scenario;
    if (event.inbound && crossDocking) {
      const { depot, visits } = this.timetable(true).trips[event.trip];
      for (const { stop, pickedUp } of visits) this.atDock[depot][crossDocking.suppliers[stop].product] += pickedUp;
      if (--this.awaited[depot] === 0) this.after(event, event.hour + crossDocking.sortingTime, SORTED, false, depot);
      return;
    }
    const next = this.nextTrip.get(event.trip);
    if (next !== undefined) this.leave(event, false, next);
  }

  onSorted(event: SimulationEvent): void {
    for (const trip of this.firstTrips) if (this.plan.trips[trip].depot === event.trip) this.leave(event, false, trip);
  }

  private timetable(inbound: boolean): Timetable {
    return inbound ? (this.plan.inbound as Timetable) : this.plan;
  }

  private leave(now: SimulationEvent, inbound: boolean, trip: number): void {
    this.after(now, this.timetable(inbound).times?.[trip].departure, DISPATCH, inbound, trip);
  }

  private driveTo(now: SimulationEvent, visit: number): void {
    const { inbound, trip } = now;
    const { trips, times } = this.timetable(inbound);
    if (visit < trips[trip].visits.length)
      this.after(now, times?.[trip].arrivals[visit], ARRIVAL, inbound, trip, visit);
    else this.after(now, times?.[trip].end, RETURN, inbound, trip);
  }

  /** The bounds only absorb rounding: a checked plan runs forwards and ends within the day. */
  private after(
    now: SimulationEvent,
    hour = 0,
    ...what: [kind: number, inbound: boolean, trip: number, visit?: number]
  ): void {
    this.queue.add(now.day, Math.min(HOURS_A_DAY, Math.max(now.hour, hour)), ...what);
  }

  private loadAtDock({ depot, visits }: Trip): void {
    const { items, depots, products } = this.scenario;
    const goods = this.atDock[depot];
    for (const { stop, delivered } of visits) {
      const { product } = items[stop];
      if (exceeds(delivered, goods[product], this.plan.peakLoads)) {
        const lack = `${brief(delivered)} of product ${products[product]}, but has ${brief(goods[product])}`;
        throw new RunError(`Dock ${depots[depot].id} is to send out ${lack}.`);
      }
      goods[product] -= delivered;
    }
  }
}
