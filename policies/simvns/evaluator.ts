import { exceeds, isConstrained, type Scenario, sum } from "../../src/plugin.ts";
import { type RouteCosts, routeCostsOf } from "../refill/route-costs.ts";
import type { Samples } from "./samples.ts";

/** Holds one matrix, and prices it and its neighbours on the same demand. Costs are those of all periods together. */
export interface Evaluator {
  /** The matrix in hand, item by item. */
  readonly levels: Float64Array;
  cost(): number;
  /** Takes a copy of this matrix in hand, and returns its cost. */
  load(levels: Float64Array): number;
  /** Gives the item this row if that costs less, and says whether it did. */
  improve(item: number, row: Float64Array): boolean;
}

/** Whether every delivery goes out as decided and savings alone prices it, so that `FastEvaluator` equals the engine. */
export function isFastExact(scenario: Scenario): boolean {
  const { fleet, depots, crossDocking, items } = scenario;
  if (isConstrained(scenario) || fleet.multiTrip || depots.length > 1 || crossDocking) return false;
  return items.every((item) => !item.returns);
}

/** A change is dropped once it is this many standard errors dearer, judged from this many runs on. */
const STANDARD_ERRORS = 1.5;
const FEWEST_RUNS = 4;

/**
 * Sites affect each other only through routes. So a new row simulates one item again, and routes again only the days
 * on which that item's delivery changes. Routes are priced on the first `runs` samples, and stock on all of them.
 */
export class FastEvaluator implements Evaluator {
  readonly levels: Float64Array;
  private readonly periods: number;
  private readonly routes: RouteCosts;
  private readonly stockCosts: Float64Array;
  /** For each period of each run: every item's delivery, and the cost of their routes. */
  private readonly loads: Float64Array[];
  private readonly routing: Float64Array;
  /** The same for the row on trial. */
  private readonly sent: Float64Array;
  private readonly rerouted: Float64Array;

  constructor(
    private readonly samples: Samples,
    private readonly runs: number,
  ) {
    const { items } = samples.scenario;
    this.periods = samples.horizon.periods;
    const days = runs * this.periods;
    this.levels = new Float64Array(items.length * this.periods).fill(Number.NaN);
    this.routes = routeCostsOf(samples.scenario);
    this.stockCosts = new Float64Array(items.length);
    const all = new Float64Array(days * items.length);
    this.loads = Array.from({ length: days }, (_, day) => all.subarray(day * items.length, (day + 1) * items.length));
    this.routing = new Float64Array(days);
    this.sent = new Float64Array(days);
    this.rerouted = new Float64Array(days);
  }

  cost(): number {
    return sum(this.stockCosts) + sum(this.routing) / this.runs;
  }

  load(levels: Float64Array): number {
    const { periods, loads, routing, sent } = this;
    for (let item = 0; item < this.stockCosts.length; item++) {
      const row = levels.subarray(item * periods, (item + 1) * periods);
      if (row.every((level, period) => level === this.levels[item * periods + period])) continue;
      this.stockCosts[item] = this.samples.stockCost(item, row, sent);
      for (let day = 0; day < sent.length; day++) {
        if (loads[day][item] !== sent[day]) routing[day] = Number.NaN;
        loads[day][item] = sent[day];
      }
    }
    for (let day = 0; day < sent.length; day++)
      if (Number.isNaN(routing[day])) routing[day] = this.routes.of(loads[day]);
    this.levels.set(levels);
    return this.cost();
  }

  improve(item: number, row: Float64Array): boolean {
    const { loads, sent } = this;
    const stockCost = this.samples.stockCost(item, row, sent);
    const dearer = stockCost - this.stockCosts[item];
    if (dearer >= this.mostSaved(item) || !this.pays(item, dearer)) return false;
    for (let day = 0; day < sent.length; day++) loads[day][item] = sent[day];
    this.routing.set(this.rerouted);
    this.stockCosts[item] = stockCost;
    this.levels.set(row, item * this.periods);
    return true;
  }

  private mostSaved(item: number): number {
    const { loads, sent, routes } = this;
    let saved = 0;
    for (let day = 0; day < sent.length; day++) saved += routes.mostSaved(item, loads[day][item], sent[day]);
    return saved / this.runs;
  }

  /** Routes the row on trial run by run, for as long as it may yet make up for stock that is so much dearer. */
  private pays(item: number, dearer: number): boolean {
    let total = 0;
    let squares = 0;
    for (let done = 1; done <= this.runs; done++) {
      const change = dearer + this.reroute(item, done - 1);
      total += change;
      squares += change * change;
      if (done < FEWEST_RUNS || total <= 0) continue;
      const variance = (squares - (total * total) / done) / (done - 1);
      if (total * total > STANDARD_ERRORS * STANDARD_ERRORS * done * variance) return false;
    }
    const cost = this.cost();
    return exceeds(cost, cost + total / this.runs);
  }

  /** The change in one run's routing cost. */
  private reroute(item: number, run: number): number {
    const { loads, sent, routing, rerouted, periods } = this;
    let change = 0;
    for (let day = run * periods; day < (run + 1) * periods; day++) {
      const before = loads[day][item];
      rerouted[day] = routing[day];
      if (sent[day] === before) continue;
      loads[day][item] = sent[day];
      rerouted[day] = this.routes.of(loads[day]);
      loads[day][item] = before;
      change += rerouted[day] - routing[day];
    }
    return change;
  }
}
