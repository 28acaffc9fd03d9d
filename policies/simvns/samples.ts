import {
  DemandSource,
  exceeds,
  meanDemand,
  positionLimit,
  type Scenario,
  shareBeforeDelivery,
  weekdayOf,
} from "../../src/plugin.ts";
import { refillQuantity } from "../refill/matrix.ts";
import type { Horizon } from "./horizon.ts";

/** Multiples of the golden ratio spread evenly, however few are taken. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The days of the run that precede a sample's cycle, so that the samples cover every season. */
function daysBefore({ days }: Scenario, { periods, steady }: Horizon, sample: number): number {
  return steady ? periods * Math.floor(((sample * GOLDEN) % 1) * Math.floor(days / periods)) : 0;
}

/** Training demand, drawn once so that every matrix meets the same, and what a row of levels does with it. */
export class Samples {
  /** Item by item, then run by run, then day by day. */
  private readonly demand: Float64Array;
  /** The weekday on which each run starts. */
  private readonly weekdays: Uint8Array;
  private readonly days: number;
  /** What is booked for each day of the run in hand. */
  private readonly booked: Float64Array;

  constructor(
    readonly scenario: Scenario,
    readonly horizon: Horizon,
    /** The runs are drawn one after another from this replication's training streams, as seeding is slow. */
    replication: number,
    readonly runs: number,
  ) {
    const { items, seed, calendar } = scenario;
    const days = horizon.warmup + horizon.periods;
    this.days = days;
    this.demand = new Float64Array(items.length * runs * days);
    this.weekdays = new Uint8Array(runs);
    this.booked = new Float64Array(days + items.reduce((most, item) => Math.max(most, item.leadTime), 0));
    const source = new DemandSource(scenario, { seed, replication, use: "training" });
    for (let run = 0; run < runs; run++) {
      const firstDay = 1 + daysBefore(scenario, horizon, replication * runs + run) - horizon.warmup;
      this.weekdays[run] = weekdayOf(calendar, firstDay);
      for (let day = 0; day < days; day++) {
        source.draw(firstDay + day);
        for (let item = 0; item < items.length; item++)
          this.demand[(item * runs + run) * days + day] = source.demand[item];
      }
    }
  }

  /**
   * The item's mean holding and shortage cost in a run, by the engine's rules; where vehicles take time, as if
   * they called halfway through their day. `sent` gets the quantity delivered in
   * each period, run by run, for as many runs as it has room.
   */
  stockCost(index: number, row: Float64Array, sent: Float64Array): number {
    const { demand, days, runs, booked, scenario } = this;
    const { periods, warmup } = this.horizon;
    const item = scenario.items[index];
    const { leadTime, capacity, ordering, deliveryDays } = item;
    const alwaysOpen = !deliveryDays.includes(false);
    const backlog = scenario.shortage === "backlog";
    const limit = positionLimit(item);
    const opening = this.openingStock(index);
    const early = ordering ? 0 : shareBeforeDelivery(scenario, item);
    let held = 0;
    let short = 0;
    let stockouts = 0;
    for (let run = 0, at = index * runs * days; run < runs; run++) {
      let stock = opening;
      let onOrder = 0;
      for (let day = 0, period = 0; day < days; day++, at++) {
        const open = alwaysOpen || deliveryDays[(this.weekdays[run] + day + leadTime) % 7];
        let quantity = 0;
        if (open) quantity = ordering ? demand[at] - stock : refillQuantity(row[period] * limit, stock + onOrder);
        if (leadTime > 0) {
          const due = day < leadTime ? 0 : booked[day];
          booked[day + leadTime] = quantity;
          onOrder += quantity - due;
          quantity = Math.max(0, Math.min(due, capacity - stock));
        }
        const missed = early * demand[at] > stock && !backlog ? early * demand[at] - stock : 0;
        stock += quantity - demand[at] + missed;
        if (day >= warmup) {
          if (run * periods < sent.length) sent[run * periods + period] = quantity;
          const lacking = stock < 0 ? missed - stock : missed;
          if (stock > 0) held += stock;
          if (lacking > 0 && exceeds(demand[at] + lacking, demand[at], 0)) {
            short += lacking;
            stockouts++;
          }
        }
        if (stock < 0 && !backlog) stock = 0;
        if (++period === periods) period = 0;
      }
    }
    const shortage = scenario.shortage === "emergency" ? item.roundTripCost * stockouts : item.stockoutCost * short;
    return (item.holdingCost * held + shortage) / runs;
  }

  /** A cycle starts from what a site holds halfway through the run if it is never refilled, so neglect gets its due. */
  private openingStock(index: number): number {
    const { items, shortage, days } = this.scenario;
    if (!this.horizon.steady) return items[index].initialStock;
    return shortage === "backlog" ? (-meanDemand(items[index]) * days) / 2 : 0;
  }
}
