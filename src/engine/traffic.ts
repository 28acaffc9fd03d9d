import { brief, exceeds } from "../model/amounts.ts";
import { HOURS_A_DAY } from "../model/calendar.ts";
import { RunError } from "../model/errors.ts";
import type { Scenario } from "../model/scenario.ts";
import { tripsByVehicle } from "../routing/evaluate.ts";
import type { Trip } from "../routing/problem.ts";
import { type DayPlan, idlePlan, type Timetable } from "./day-plan.ts";
import { ALL_TRIPS, ARRIVAL, DISPATCH, type EventQueue, RETURN, type SimulationEvent, SORTED } from "./events.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { Stocks } from "./stocks.ts";

/**
 * Drives a day's plan as events. Each event schedules the one that follows from it, so a vehicle leaves again only
 * once it is back, and a dock's deliveries leave only once its goods are in and sorted.
 */
export class Traffic {
  private plan = idlePlan();
  /** The same vehicle's next trip, for each outbound trip that has one. */
  private nextTrip = new Map<number, number>();
  /** Both as they were yesterday, for the trips that are still out. */
  private lastNight = { plan: this.plan, nextTrip: this.nextTrip };
  private readonly nights: boolean;
  private firstTrips: number[] = [];
  /** For each dock, the pickup trips still out, and its goods by product. */
  private readonly awaited: Int32Array;
  private readonly atDock: Float64Array[];

  constructor(
    private readonly scenario: Scenario,
    private readonly queue: EventQueue,
    private readonly stocks: Stocks,
  ) {
    this.nights = fleetFeaturesOf(scenario).includes("nights");
    this.awaited = new Int32Array(scenario.depots.length);
    this.atDock = scenario.depots.map(() => new Float64Array(scenario.products.length));
  }

  start(plan: DayPlan, now: SimulationEvent): void {
    if (this.nights) this.beginNight(plan);
    this.plan = plan;
    if (plan.trips.length === 0) return;
    if (!plan.times && !plan.inbound) {
      this.queue.add(now.day, now.hour, DISPATCH);
      return;
    }
    const rosters = tripsByVehicle(plan.trips);
    this.nextTrip = new Map();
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
    if (event.overnight) this.arriveOvernight(event);
    else if (!event.inbound) stocks.visit(plan.trips[event.trip].visits[event.visit], event.hour);
    this.driveTo(event, event.visit + 1);
  }

  onReturn(event: SimulationEvent): void {
    if (event.trip === ALL_TRIPS) return;
    const { crossDocking } = this.scenario;
    if (event.inbound && crossDocking) {
      const { depot, visits } = this.timetable(event, true).trips[event.trip];
      for (const { stop, pickedUp } of visits) this.atDock[depot][crossDocking.suppliers[stop].product] += pickedUp;
      if (--this.awaited[depot] === 0) this.after(event, event.hour + crossDocking.sortingTime, SORTED, false, depot);
      return;
    }
    const next = (event.overnight ? this.lastNight.nextTrip : this.nextTrip).get(event.trip);
    if (next !== undefined) this.leave(event, false, next);
  }

  onSorted(event: SimulationEvent): void {
    for (const trip of this.firstTrips) if (this.plan.trips[trip].depot === event.trip) this.leave(event, false, trip);
  }

  /** The plan in hand, or yesterday's, whichever the event belongs to. */
  planOf({ overnight }: SimulationEvent): DayPlan {
    return overnight ? this.lastNight.plan : this.plan;
  }

  /** An order is on time if its own night's trip brings it, so it is booked today. Stock is there when it arrives. */
  private beginNight(plan: DayPlan): void {
    const { stocks, scenario } = this;
    this.lastNight = { plan: this.plan, nextTrip: this.nextTrip };
    stocks.onTheWay.fill(0);
    plan.trips.forEach(({ visits }, trip) => {
      for (const visit of visits.filter((_, k) => exceeds(plan.times?.[trip].arrivals[k] ?? 0, HOURS_A_DAY))) {
        if (scenario.items[visit.stop].ordering) stocks.unload([visit]);
        else stocks.onTheWay[visit.stop] += visit.delivered;
      }
    });
  }

  private arriveOvernight({ trip, visit, hour }: SimulationEvent): void {
    const made = this.lastNight.plan.trips[trip].visits[visit];
    if (!this.scenario.items[made.stop].ordering) this.stocks.visit(made, hour);
  }

  private timetable(now: SimulationEvent, inbound: boolean): Timetable {
    return inbound ? (this.plan.inbound as Timetable) : this.planOf(now);
  }

  private leave(now: SimulationEvent, inbound: boolean, trip: number): void {
    this.after(now, this.timetable(now, inbound).times?.[trip].departure, DISPATCH, inbound, trip);
  }

  private driveTo(now: SimulationEvent, visit: number): void {
    const { inbound, trip } = now;
    const { trips, times } = this.timetable(now, inbound);
    if (visit < trips[trip].visits.length)
      this.after(now, times?.[trip].arrivals[visit], ARRIVAL, inbound, trip, visit);
    else this.after(now, times?.[trip].end, RETURN, inbound, trip);
  }

  /** `hour` is the plan's, which runs on past 24. The bounds only absorb rounding: a checked plan runs forwards. */
  private after(
    now: SimulationEvent,
    hour: number | undefined,
    kind: number,
    inbound: boolean,
    trip: number,
    visit = 0,
  ): void {
    hour ??= 0;
    const overnight = now.overnight || (this.nights && exceeds(hour, HOURS_A_DAY));
    const passesMidnight = overnight && !now.overnight;
    const clock = Math.min(HOURS_A_DAY, Math.max(passesMidnight ? 0 : now.hour, overnight ? hour - HOURS_A_DAY : hour));
    this.queue.add(passesMidnight ? now.day + 1 : now.day, clock, kind, inbound, trip, visit, overnight);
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
