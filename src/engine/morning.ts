import { positionLimit, withoutFuture } from "../demand/items.ts";
import type { DemandSource } from "../demand/source.ts";
import { exceeds, ROUNDING_ERROR } from "../model/amounts.ts";
import { weekdayOf } from "../model/calendar.ts";
import type { Disruption } from "../model/disruption.ts";
import { isOpen, type Scenario } from "../model/scenario.ts";
import type { Limits } from "./decision.ts";
import { fleetFeaturesOf } from "./features.ts";
import type { State } from "./policy.ts";
import type { Stocks } from "./stocks.ts";

/** Works out the day's limits, and the copy of the state that the policy sees. */
export class Morning implements Limits {
  readonly room: Float64Array;
  readonly returns: Float64Array;
  readonly open: Uint8Array;
  private readonly state: State;
  private readonly nights: boolean;
  private readonly capacity: Float64Array;
  /** The items that need more than capacity less stock, so that the usual one costs nothing extra. */
  private readonly ordering: number[] = [];
  private readonly delayed: { item: number; limit: number }[] = [];
  private readonly sometimesClosed: number[] = [];
  private readonly sometimesAbsent: number[] = [];

  constructor(
    private readonly scenario: Scenario,
    private readonly stocks: Stocks,
    private readonly source: Pick<DemandSource, "demand" | "present" | "forecast">,
    private readonly arriving: Float64Array[],
  ) {
    const { items } = withoutFuture(scenario);
    const amounts = (): Float64Array => new Float64Array(items.length);
    const flags = (): Uint8Array => new Uint8Array(items.length).fill(1);
    this.nights = fleetFeaturesOf(scenario).includes("nights");
    this.room = amounts();
    this.returns = stocks.returns;
    this.open = flags();
    this.capacity = Float64Array.from(items, (item) => item.capacity);
    this.state = {
      day: 0,
      weekday: 0,
      stock: amounts(),
      position: amounts(),
      arriving: arriving.map(amounts),
      room: amounts(),
      returns: amounts(),
      present: flags(),
      open: flags(),
    };
    if (source.forecast) this.state.forecast = source.forecast;
    items.forEach((item, i) => {
      if (item.ordering) this.ordering.push(i);
      if (item.leadTime > 0) this.delayed.push({ item: i, limit: positionLimit(item) });
      if (item.deliveryDays.includes(false)) this.sometimesClosed.push(i);
      if (item.presence < 1) this.sometimesAbsent.push(i);
    });
  }

  stateOn(day: number, disruptions: readonly Disruption[]): State {
    const { state, room, capacity, arriving } = this;
    const { items, calendar } = this.scenario;
    const { level } = this.stocks;
    state.day = day;
    state.weekday = weekdayOf(calendar, day);
    for (let i = 0; i < level.length; i++) {
      state.stock[i] = state.position[i] = level[i];
      state.room[i] = room[i] = capacity[i] * (1 - ROUNDING_ERROR) > level[i] ? capacity[i] - level[i] : 0;
    }
    for (const i of this.ordering) {
      state.room[i] = room[i] = Math.max(0, this.source.demand[i] - level[i]);
      state.returns[i] = this.returns[i];
    }
    for (const { item, limit } of this.delayed) {
      let position = level[item];
      for (let k = 0; k < arriving.length; k++) position += state.arriving[k][item] = arriving[k][item];
      state.position[item] = position;
      state.room[item] = room[item] = Math.max(room[item], exceeds(limit, position, 0) ? limit - position : 0);
    }
    if (this.nights) this.countLastNight();
    for (const i of this.sometimesClosed) state.open[i] = this.open[i] = isOpen(items[i], calendar, day) ? 1 : 0;
    for (const i of this.sometimesAbsent) state.present[i] = this.source.present[i];
    if (this.stocks.ages || this.stocks.depots || this.scenario.disruptions) this.showSupply(disruptions);
    return state;
  }

  private showSupply(disruptions: readonly Disruption[]): void {
    const { state } = this;
    const { ages, depots } = this.stocks;
    if (ages) {
      state.ages ??= ages.byItem.map((own) => own.slice());
      for (const i of ages.perishable) state.ages[i].set(ages.byItem[i]);
    }
    if (depots)
      state.depots = depots.all.map(({ depot, product, stock, arriving }) => ({
        depot,
        product,
        stock,
        arriving: [...arriving],
      }));
    if (this.scenario.disruptions) state.disruptions = disruptions.map((each) => ({ ...each }));
  }

  /** What is still on the road is part of the position, and will take up room. */
  private countLastNight(): void {
    const { state, room } = this;
    this.stocks.onTheWay.forEach((quantity, i) => {
      if (quantity === 0) return;
      state.position[i] += quantity;
      state.room[i] = room[i] = exceeds(room[i], quantity) ? room[i] - quantity : 0;
    });
  }
}
