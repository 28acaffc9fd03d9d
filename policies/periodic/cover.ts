import {
  type Chances,
  convolve,
  type Distribution,
  demandVariance,
  distributionOf,
  GridLoss,
  gridFor,
  hasWholeDemand,
  type Item,
  leftOver,
  meanDemand,
  mixture,
  onGrid,
  positionLimit,
  type Scenario,
  shareBeforeDelivery,
  totalDemand,
} from "../../src/plugin.ts";

/** A delivery that must last until the next one. */
export interface Cover {
  /** The order-up-to level that costs least. */
  level: number;
  /** Expected holding and shortage until the next delivery, at that level. */
  cost: number;
  /** The stock that is expected to be used by then. */
  used: number;
  /** The expected cost at each level of the grid. */
  costs: Float64Array;
}

/** The days from a decision on. Stretches that begin with the same demand factors share their work. */
interface Stretch {
  demand: Chances;
  loss: GridLoss;
  /** For each level, over the days after the lead time. Past the last level only holding grows. */
  costs: Float64Array;
  daysHeld: number;
  next: Map<number, Stretch>;
  covers: Map<number, Cover>;
}

const NO_DEMAND = Float64Array.of(1);

/**
 * One item under periodic review with an order-up-to level, the (R,S) rule, on days that each have their own demand.
 * Exact for a backlog, and with no lead time; otherwise it takes shortages during the lead time to be rare.
 */
export class Covers {
  /** The units between two levels of the grid. */
  readonly step: number;
  private readonly highest: number;
  private readonly lateness: number;
  private readonly daily = new Map<Distribution, Chances>();
  private readonly perishables = new Map<string, Cover>();
  private readonly start = stretchOf(NO_DEMAND, new Float64Array(1), 0);

  /** `penalty` is charged for each unit short, on top of the scenario's cost. */
  constructor(
    private readonly scenario: Scenario,
    readonly item: Item,
    private readonly penalty = 0,
  ) {
    const [mean, sd, limit] = [meanDemand(item), Math.sqrt(demandVariance(item)), positionLimit(item)];
    const economic = Math.sqrt((2 * item.roundTripCost * mean) / item.holdingCost) || 0;
    const top = Math.min(limit, economic + (item.leadTime + 1) * (mean + 6 * sd));
    this.step = gridFor({ mean, sd, whole: hasWholeDemand(item), top, limit }).step;
    this.highest = Math.floor(limit / this.step + 1e-9);
    this.lateness = scenario.shortage === "backlog" ? 0 : shareBeforeDelivery(scenario, item);
  }

  /** For a delivery that must last `gap` days. `factorOn(k)` is the demand factor k days after it arrives. */
  of(gap: number, factorOn: (daysAfter: number) => number): Cover {
    if (this.item.shelfLife) return this.ofPerishable(gap, factorOn, this.item.shelfLife);
    let stretch = this.start;
    for (let day = -this.item.leadTime; day < 0; day++) stretch = this.extended(stretch, factorOn(day), false);
    const arrival = stretch;
    for (let day = 0; day < gap; day++) stretch = this.extended(stretch, factorOn(day), true);
    const morning = this.lateness * factorOn(gap);
    if (!stretch.covers.has(morning)) stretch.covers.set(morning, this.coverOf(arrival, stretch, morning));
    return stretch.covers.get(morning) as Cover;
  }

  /** The same, where `demandIn(k)` is the demand k days after the decision. Forecasts seldom repeat, so nothing is kept. */
  forecast(gap: number, demandIn: (days: number) => Distribution): Cover {
    const { leadTime, demand, shelfLife } = this.item;
    if (shelfLife) return this.perishable(gap, shelfLife, demandIn);
    let stretch = this.start;
    for (let day = 0; day < leadTime; day++) stretch = this.added(stretch, demandIn(day), false, false);
    const arrival = stretch;
    for (let day = 0; day < gap; day++) stretch = this.added(stretch, demandIn(leadTime + day), true, true);
    const morning = (this.lateness * demandIn(leadTime + gap).mean) / demand.mean || 0;
    return this.coverOf(arrival, stretch, Number(morning.toPrecision(2)));
  }

  private ofPerishable(gap: number, factorOn: (daysAfter: number) => number, life: number): Cover {
    const { leadTime, demand } = this.item;
    const factors = Array.from({ length: leadTime + Math.max(gap, life) }, (_, k) => factorOn(k - leadTime));
    const key = `${gap} ${factors}`;
    if (!this.perishables.has(key))
      this.perishables.set(
        key,
        this.perishable(gap, life, (k) => distributionOf(demand, factors[k])),
      );
    return this.perishables.get(key) as Cover;
  }

  /**
   * Goods that spoil serve only the days of their life, and the rest of the gap goes short. What a shelf life's demand
   * would leave over is thrown away, shared between the deliveries that fall within it.
   */
  private perishable(gap: number, life: number, demandIn: (days: number) => Distribution): Cover {
    const { item, step, penalty } = this;
    const { leadTime, presence, wasteCost = 0, stockoutCost, roundTripCost } = item;
    const rule = this.scenario.shortage;
    let stretch = this.start;
    for (let day = 0; day < leadTime; day++) stretch = this.added(stretch, demandIn(day), false, false);
    const arrival = stretch;
    let [mean, variance, unserved] = [step * arrival.loss.mean, 0, 0];
    for (let day = 0; day < leadTime + Math.max(gap, life); day++) {
      const own = demandIn(day);
      const sold = presence * own.mean;
      const isShort = day - leadTime >= life;
      if (day >= leadTime && day - leadTime < Math.min(gap, life)) stretch = this.added(stretch, own, true, true);
      if (day >= leadTime && !isShort) mean += sold;
      if (!isShort) variance += presence * (own.variance + (1 - presence) * own.mean ** 2);
      else if (rule === "emergency") unserved += roundTripCost * presence * own.tail(0) + penalty * sold;
      else unserved += (stockoutCost * (rule === "backlog" ? leadTime + gap - day : 1) + penalty) * sold;
    }
    const inLife = totalDemand(item, mean, variance);
    const waste = (level: number): number => Math.min(1, gap / life) * leftOver(inLife, level * step);
    const costs = stretch.costs.map((cost, level) => cost + unserved + wasteCost * waste(level));
    const cover = this.coverOf(arrival, { ...stretch, costs }, 0);
    return { ...cover, used: cover.used + waste(cover.level / step) };
  }

  /** `morning` is the factor of the demand that arises on the day of the next delivery, before the vehicle calls. */
  private coverOf(arrival: Stretch, end: Stretch, morning: number): Cover {
    const costs =
      morning > 0 ? this.added(end, distributionOf(this.item.demand, morning), true, false).costs : end.costs;
    let best = 0;
    for (let level = 1; level < costs.length; level++) if (costs[level] < costs[best] * (1 - 1e-9)) best = level;
    const lost = this.scenario.shortage === "backlog" ? 0 : end.loss.loss(best) - arrival.loss.loss(best);
    return {
      level: Math.min(best * this.step, positionLimit(this.item)),
      cost: costs[best],
      used: this.step * Math.max(0, end.loss.mean - arrival.loss.mean - lost),
      costs,
    };
  }

  private extended(before: Stretch, factor: number, charged: boolean): Stretch {
    if (!before.next.has(factor))
      before.next.set(factor, this.added(before, distributionOf(this.item.demand, factor), charged, charged));
    return before.next.get(factor) as Stretch;
  }

  /** The stretch with one more day, whose shortage and closing stock may each be charged. */
  private added(before: Stretch, distribution: Distribution, short: boolean, held: boolean): Stretch {
    const { item, step, penalty } = this;
    const rule = this.scenario.shortage;
    const day = this.chancesOf(distribution);
    const demand = convolve(before.demand, day);
    const costs = new Float64Array(Math.min(this.highest + 1, Math.max(demand.length, before.costs.length)));
    const stretch = stretchOf(demand, costs, before.daysHeld + Number(held));
    const { loss } = stretch;
    const holding = item.holdingCost * step;
    for (let level = 0; short && level < costs.length; level++) {
      const known = Math.min(level, before.costs.length - 1);
      const unitsShort = step * Math.max(0, loss.loss(level) - before.loss.loss(level));
      const shortage =
        rule === "emergency"
          ? item.roundTripCost * (loss.tail(level) - before.loss.tail(level) * day[0])
          : item.stockoutCost * (rule === "lost" ? unitsShort : step * loss.loss(level));
      const earlier = before.costs[known] + holding * before.daysHeld * (level - known);
      costs[level] = earlier + shortage + penalty * unitsShort + (held ? holding * loss.surplus(level) : 0);
    }
    return stretch;
  }

  private chancesOf(distribution: Distribution): Chances {
    if (!this.daily.has(distribution)) {
      const { presence } = this.item;
      const present = { chances: onGrid(distribution, this.step), share: presence };
      this.daily.set(distribution, mixture([present, { chances: NO_DEMAND, share: 1 - presence }]));
    }
    return this.daily.get(distribution) as Chances;
  }
}

function stretchOf(demand: Chances, costs: Float64Array, daysHeld: number): Stretch {
  return { demand, loss: new GridLoss(demand), costs, daysHeld, next: new Map(), covers: new Map() };
}
