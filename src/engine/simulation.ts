import { DemandSource, type Streams } from "../demand/source.ts";
import { HOURS_A_DAY } from "../model/calendar.ts";
import type { Disruption } from "../model/disruption.ts";
import { type DayPlan, idlePlan } from "./day-plan.ts";
import { DisruptionSource } from "./disruptions.ts";
import {
  ARRIVAL,
  CLOSE,
  DEMAND,
  DISPATCH,
  EventQueue,
  RETURN,
  REVIEW,
  type SimulationEvent,
  SORTED,
} from "./events.ts";
import { type DayRecord, Ledger, type Summary } from "./ledger.ts";
import { Planner, type Planning } from "./planner.ts";
import type { State } from "./policy.ts";
import { Stocks } from "./stocks.ts";
import { Traffic } from "./traffic.ts";

/** A closed day. Its objects are used again the next day: copy what you keep. */
export interface ClosedDay {
  record: DayRecord;
  plan: DayPlan;
  /** For each item; `level` is the closing stock. */
  items: Pick<Stocks, "opening" | "delivered" | "demand" | "short" | "level" | "collected" | "returns">;
  /** What only some scenarios have. */
  supply?: Pick<Stocks, "wasted" | "depots"> & { disruptions: readonly Disruption[] };
}

/** Watches a run from day 1; the warm-up is not shown. */
export interface Observer {
  onDay?(day: ClosedDay): void;
  onEvent?(event: SimulationEvent, plan: DayPlan): void;
}

export interface Run extends Planning {
  streams: Streams;
  days?: number;
  warmup?: number;
  observer?: Observer;
}

export function runSimulation(run: Run): Summary {
  const simulation = new Simulation(run);
  simulation.advance(Infinity);
  return simulation.summary();
}

/** A run in progress. */
export class Simulation {
  private readonly queue = new EventQueue();
  private readonly source: DemandSource;
  private readonly disruptions: DisruptionSource | undefined;
  private readonly stocks: Stocks;
  private readonly planner: Planner;
  private readonly traffic: Traffic;
  private readonly ledger: Ledger;
  private readonly lastDay: number;
  /** The day whose review comes next, and the last whose demand has been drawn. */
  private nextDay: number;
  private openedDay = Number.NaN;
  private plan = idlePlan();

  constructor(private readonly given: Run) {
    const { scenario } = given;
    this.source = new DemandSource(scenario, given.streams);
    this.disruptions = scenario.disruptions && new DisruptionSource(scenario, given.streams);
    this.stocks = new Stocks(scenario, this.source.demand);
    this.planner = new Planner(given, this.stocks, this.source);
    this.traffic = new Traffic(scenario, this.queue, this.stocks);
    this.ledger = new Ledger(scenario, this.stocks);
    this.lastDay = given.days ?? scenario.days;
    this.nextDay = 1 - (given.warmup ?? scenario.warmup);
    this.queue.add(this.nextDay, 0, REVIEW);
  }

  /** Runs so many more days, and says whether any are left. */
  advance(days: number): boolean {
    const { queue, traffic } = this;
    const { observer } = this.given;
    let closed = 0;
    for (let event = queue.next(); event; event = queue.next()) {
      if (event.kind === REVIEW) this.review(event);
      else if (event.kind === DISPATCH) traffic.onDispatch(event);
      else if (event.kind === ARRIVAL) traffic.onArrival(event);
      else if (event.kind === RETURN) traffic.onReturn(event);
      else if (event.kind === SORTED) traffic.onSorted(event);
      else if (event.kind === DEMAND) this.meetDemand(event.day);
      else this.close(event.day);
      if (observer?.onEvent && event.day > 0) observer.onEvent(event, traffic.planOf(event));
      // Trips that are out when the last day closes go no further.
      if (event.kind === CLOSE && (++closed >= days || event.day >= this.lastDay)) return event.day < this.lastDay;
    }
    return false;
  }

  summary(): Summary {
    return this.ledger.summary(this.disruptions?.spells);
  }

  /** What the policy will see on the next morning. Call it between days. */
  nextMorning(): State {
    this.open(this.nextDay);
    return this.planner.stateOn(this.nextDay);
  }

  /** The whole day's demand is drawn now, since orders are known now; the policy sees only those. */
  private open(day: number): void {
    if (this.openedDay === day) return;
    this.openedDay = day;
    this.source.draw(day);
    this.stocks.open(this.source.returns);
    if (this.disruptions) this.planner.disruptions = this.disruptions.draw(day);
    this.stocks.depots?.open(this.planner.disruptions);
  }

  private review(event: SimulationEvent): void {
    this.open(event.day);
    this.plan = this.planner.planFor(event.day);
    this.traffic.start(this.plan, event);
    this.queue.add(event.day, HOURS_A_DAY, DEMAND);
  }

  private meetDemand(day: number): void {
    this.stocks.meetAll();
    this.queue.add(day, HOURS_A_DAY, CLOSE);
  }

  private close(day: number): void {
    const { stocks, ledger, plan } = this;
    stocks.close();
    if (day > 0) {
      ledger.record(day, plan);
      this.given.observer?.onDay?.({
        record: ledger.today,
        plan,
        items: stocks,
        supply: { wasted: stocks.wasted, depots: stocks.depots, disruptions: this.planner.disruptions },
      });
    }
    if (day === 0) stocks.clearTotals();
    this.nextDay = day + 1;
    if (day < this.lastDay) this.queue.add(day + 1, 0, REVIEW);
  }
}
