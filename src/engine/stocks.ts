import { exceeds, ROUNDING_ERROR, sum } from "../model/amounts.ts";
import type { Hours, Scenario, ShortageRule } from "../model/scenario.ts";
import type { Visit } from "../routing/problem.ts";
import { Ages } from "./ages.ts";
import { DepotStocks, hasDepotStock } from "./depots.ts";

/** Totals over the run, for each item. */
export interface ItemTotals {
  demand: Float64Array;
  short: Float64Array;
  stockoutDays: Float64Array;
}

/** The stock of every item, and what happens to it in the course of a day. */
export class Stocks {
  /** On hand, dead stock included, less any backlog. */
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
  readonly wasted: Float64Array;
  /** Only where goods spoil, and where depots can run out. */
  readonly ages: Ages | undefined;
  readonly depots: DepotStocks | undefined;
  /** Today's costs and flows over all items, whole once the day is closed. */
  readonly today = {
    holding: 0,
    stockout: 0,
    waste: 0,
    demand: 0,
    short: 0,
    stockouts: 0,
    delivered: 0,
    collected: 0,
    wasted: 0,
  };
  /** Since the run, or its warm-up, began. */
  readonly totals: ItemTotals;
  /** How much of today's demand has arisen so far. */
  private readonly arisen: Float64Array;
  /** The dead stock that each item holds, which is less than its `deadStock` until deliveries have made that up. */
  private readonly dead: Float64Array;
  private readonly hasDeadStock: boolean;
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
    this.holdingCost = Float64Array.from(items, (item) => item.holdingCost);
    this.stockoutCost = Float64Array.from(items, (item) =>
      shortage === "emergency" ? item.roundTripCost : item.stockoutCost,
    );
    this.returning = items.flatMap((item, i) => (item.returns ? [i] : []));
    const blank = (): Float64Array => new Float64Array(items.length);
    this.level = blank();
    this.dead = blank();
    this.wasted = blank();
    this.returns = blank();
    this.onTheWay = blank();
    this.opening = blank();
    this.delivered = blank();
    this.collected = blank();
    this.short = blank();
    this.arisen = blank();
    this.totals = { demand: blank(), short: blank(), stockoutDays: blank() };
    this.hasDeadStock = items.some((item) => item.deadStock);
    this.ages = items.some((item) => item.shelfLife) ? new Ages(items) : undefined;
    this.depots = hasDepotStock(scenario) ? new DepotStocks(scenario) : undefined;
    this.reset(items.map((item) => item.initialStock));
  }

  /** Sets each item's stock. Goods that spoil are new, unless `ages` says otherwise. */
  reset(levels: ArrayLike<number>, ages?: readonly ArrayLike<number>[]): void {
    const { level, dead } = this;
    level.set(levels);
    if (this.hasDeadStock)
      dead.set(this.scenario.items.map(({ deadStock = 0 }, i) => Math.max(0, Math.min(deadStock, level[i]))));
    for (const i of this.ages?.perishable ?? []) this.ages?.reset(i, level[i] - dead[i], ages?.[i]);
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
    if (this.hasDeadStock)
      this.dead[item] = Math.min(this.scenario.items[item].deadStock ?? 0, this.dead[item] + delivered);
    if (pickedUp > 0) {
      this.returns[item] -= pickedUp;
      this.collected[item] += pickedUp;
      this.today.collected += pickedUp;
    }
  }

  /** The rest of the day's demand arises. Nothing moves after that, so the same pass prices the closing stock. */
  meetAll(): void {
    const { demand, arisen, level, dead, short, holdingCost, today } = this;
    const demandTotals = this.totals.demand;
    let holding = 0;
    let demanded = 0;
    today.stockout = today.short = today.stockouts = 0;
    for (let i = 0; i < demand.length; i++) {
      const amount = demand[i] - arisen[i];
      const left = level[i] - amount;
      demanded += demand[i];
      demandTotals[i] += demand[i];
      if (left >= dead[i]) {
        level[i] = left;
        holding += holdingCost[i] * left;
        if (short[i] === 0) continue;
      } else {
        this.meet(i, amount);
        holding += holdingCost[i] * dead[i];
      }
      this.chargeShortage(i);
    }
    today.holding = holding;
    today.demand = demanded;
  }

  private meet(item: number, amount: number): void {
    const left = this.level[item] - amount;
    const dead = this.dead[item];
    if (left >= dead) this.level[item] = left;
    else if (left > dead - ROUNDING_ERROR * (this.delivered[item] + this.demand[item] + dead)) this.level[item] = dead;
    else {
      this.short[item] += Math.min(amount, dead - left);
      this.level[item] = this.rule === "backlog" ? left : dead;
    }
  }

  private chargeShortage(item: number): void {
    const { today, totals, rule } = this;
    const short = this.short[item];
    if (rule === "backlog") today.stockout += this.stockoutCost[item] * Math.max(0, this.dead[item] - this.level[item]);
    if (short === 0) return;
    if (rule !== "backlog") today.stockout += this.stockoutCost[item] * (rule === "lost" ? short : 1);
    today.short += short;
    today.stockouts++;
    totals.short[item] += short;
    totals.stockoutDays[item]++;
  }

  close(): void {
    for (const i of this.returning) this.today.stockout += this.closeReturns(i);
    if (this.ages) this.discard(this.ages);
    if (!this.depots) return;
    if (this.rule === "emergency") this.depots.loadEmergencies(this.short);
    this.today.holding += this.depots.holdingCost();
  }

  /** What has had its last day on sale is thrown away, and so is not held overnight. */
  private discard(ages: Ages): void {
    const { level, dead, wasted, today } = this;
    const { items } = this.scenario;
    today.waste = today.wasted = 0;
    for (const i of ages.perishable) {
      const expired = ages.close(i, this.delivered[i], level[i] - dead[i]);
      wasted[i] = expired;
      if (expired === 0) continue;
      level[i] = exceeds(level[i], dead[i] + expired, 0) ? level[i] - expired : dead[i];
      today.wasted += expired;
      today.waste += (items[i].wasteCost ?? 0) * expired;
    }
    if (today.wasted > 0) today.holding = sum(this.holdingCost.map((cost, i) => cost * Math.max(level[i], dead[i])));
  }

  /** Returns left behind fall under the shortage rule as an order does. An emergency trip takes them too. */
  private closeReturns(item: number): number {
    const left = this.returns[item] > ROUNDING_ERROR * this.collected[item] ? this.returns[item] : 0;
    this.returns[item] = this.rule === "backlog" ? left : 0;
    if (this.rule !== "emergency") return this.stockoutCost[item] * left;
    return left > 0 && this.short[item] === 0 ? this.stockoutCost[item] : 0;
  }
}
