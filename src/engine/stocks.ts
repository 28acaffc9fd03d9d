import { ROUNDING_ERROR } from "../model/amounts.ts";
import type { Hours, Scenario, ShortageRule } from "../model/scenario.ts";
import type { Visit } from "../routing/problem.ts";

/** Totals over the run, for each item. */
export interface ItemTotals {
  demand: Float64Array;
  short: Float64Array;
  stockoutDays: Float64Array;
}

/** The stock of every item, and what happens to it in the course of a day. */
export class Stocks {
  /** On hand; negative for a backlog. */
  readonly level: Float64Array;
  /** Returns waiting to be collected. */
  readonly returns: Float64Array;
  /** Loaded on last night's trips, and not yet delivered. */
  readonly onTheWay: Float64Array;
  /** Today's flows. `short` is the part of today's demand that was not met when it arose. */
  readonly opening: Float64Array;
  readonly delivered: Float64Array;
  readonly collected: Float64Array;
  readonly short: Float64Array;
  /** Today's costs and flows over all items, whole once the day is closed. */
  readonly today = { holding: 0, stockout: 0, demand: 0, short: 0, stockouts: 0, delivered: 0, collected: 0 };
  /** Since the run, or its warm-up, began. */
  readonly totals: ItemTotals;
  /** How much of today's demand has arisen so far. */
  private readonly arisen: Float64Array;
  private readonly holdingCost: Float64Array;
  private readonly stockoutCost: Float64Array;
  private readonly returning: number[];
  private readonly rule: ShortageRule;
  private readonly hours: Hours | undefined;

  constructor(
    private readonly scenario: Scenario,
    /** Today's demand, which the caller draws. */
    readonly demand: Float64Array,
  ) {
    const { items, shortage } = scenario;
    this.rule = shortage;
    this.hours = scenario.hours;
    this.level = Float64Array.from(items, (item) => item.initialStock);
    this.holdingCost = Float64Array.from(items, (item) => item.holdingCost);
    this.stockoutCost = Float64Array.from(items, (item) =>
      shortage === "emergency" ? item.roundTripCost : item.stockoutCost,
    );
    this.returning = items.flatMap((item, i) => (item.returns ? [i] : []));
    const blank = (): Float64Array => new Float64Array(items.length);
    this.returns = blank();
    this.onTheWay = blank();
    this.opening = blank();
    this.delivered = blank();
    this.collected = blank();
    this.short = blank();
    this.arisen = blank();
    this.totals = { demand: blank(), short: blank(), stockoutDays: blank() };
  }

  /** The warm-up is over. */
  clearTotals(): void {
    for (const totals of Object.values(this.totals)) totals.fill(0);
  }

  open(newReturns: Float64Array): void {
    const { level, opening, delivered, short, today } = this;
    for (let i = 0; i < level.length; i++) {
      opening[i] = level[i];
      delivered[i] = short[i] = 0;
    }
    if (this.hours) this.arisen.fill(0);
    today.delivered = today.collected = 0;
    for (const i of this.returning) {
      this.returns[i] += newReturns[i];
      this.collected[i] = 0;
    }
  }

  /** A vehicle calls at this hour. Demand up to then has had to do without it; an order is due by the end of the day. */
  visit(visit: Visit, hour: number): void {
    const { hours } = this;
    const item = visit.stop;
    if (hours && hour > hours.opens && !this.scenario.items[item].ordering) {
      const soFar = this.demand[item] * Math.min(1, (hour - hours.opens) / (hours.closes - hours.opens));
      this.meet(item, soFar - this.arisen[item]);
      this.arisen[item] = soFar;
    }
    this.exchange(visit);
  }

  /** The visits of a trip that takes no time. */
  unload(visits: readonly Visit[]): void {
    for (let k = 0; k < visits.length; k++) this.exchange(visits[k]);
  }

  private exchange({ stop: item, delivered, pickedUp }: Visit): void {
    this.level[item] += delivered;
    this.delivered[item] += delivered;
    this.today.delivered += delivered;
    if (pickedUp > 0) {
      this.returns[item] -= pickedUp;
      this.collected[item] += pickedUp;
      this.today.collected += pickedUp;
    }
  }

  /** The rest of the day's demand arises. Nothing moves after that, so the same pass prices the closing stock. */
  meetAll(): void {
    const { demand, arisen, level, short, holdingCost, today } = this;
    const demandTotals = this.totals.demand;
    let holding = 0;
    let demanded = 0;
    today.stockout = today.short = today.stockouts = 0;
    for (let i = 0; i < demand.length; i++) {
      const amount = demand[i] - arisen[i];
      const left = level[i] - amount;
      demanded += demand[i];
      demandTotals[i] += demand[i];
      if (left >= 0) {
        level[i] = left;
        holding += holdingCost[i] * left;
      } else this.meet(i, amount);
      if (left < 0 || short[i] > 0) this.chargeShortage(i);
    }
    today.holding = holding;
    today.demand = demanded;
  }

  private meet(item: number, amount: number): void {
    const left = this.level[item] - amount;
    if (left >= 0) this.level[item] = left;
    else if (left > -ROUNDING_ERROR * (this.delivered[item] + this.demand[item])) this.level[item] = 0;
    else {
      this.short[item] += Math.min(amount, -left);
      this.level[item] = this.rule === "backlog" ? left : 0;
    }
  }

  private chargeShortage(item: number): void {
    const { today, totals, rule } = this;
    const short = this.short[item];
    if (rule === "backlog") today.stockout += this.stockoutCost[item] * Math.max(0, -this.level[item]);
    if (short === 0) return;
    if (rule !== "backlog") today.stockout += this.stockoutCost[item] * (rule === "lost" ? short : 1);
    today.short += short;
    today.stockouts++;
    totals.short[item] += short;
    totals.stockoutDays[item]++;
  }

  close(): void {
    for (const i of this.returning) this.today.stockout += this.closeReturns(i);
  }

  /** Returns left behind fall under the shortage rule as an order does. An emergency trip takes them too. */
  private closeReturns(item: number): number {
    const left = this.returns[item] > ROUNDING_ERROR * this.collected[item] ? this.returns[item] : 0;
    this.returns[item] = this.rule === "backlog" ? left : 0;
    if (this.rule !== "emergency") return this.stockoutCost[item] * left;
    return left > 0 && this.short[item] === 0 ? this.stockoutCost[item] : 0;
  }
}
