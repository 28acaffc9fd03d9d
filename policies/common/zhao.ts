import {
  between,
  type Context,
  type Decider,
  type Delivery,
  oncePer,
  routingCost,
  type Scenario,
  type State,
  tripsFor,
} from "../../src/plugin.ts";
import { type Allocation, costShares } from "./cost-shares.ts";
import { isDue, type LevelsAtCost, levelsAtCost, stockedItems, topUp } from "./levels.ts";

export interface ZhaoOptions {
  allocation: Allocation;
}

/** Equation II-5: the dearest arc into the site plus the dearest arc into its depot. */
const dearestTasks = oncePer(({ items, sites, depots, distances, fleet }: Scenario): number[] => {
  const dearestInto = (place: number, from: readonly { place: number }[]): number =>
    from.reduce((most, origin) => Math.max(most, between(distances, origin.place, place)), 0);
  const home = depots.map(({ place }) => dearestInto(place, sites));
  return items.map(({ place, nearestDepot }) => {
    const arc = Math.max(dearestInto(place, sites), dearestInto(place, [depots[nearestDepot]]));
    return routingCost(fleet, arc + home[nearestDepot]);
  });
});

/**
 * Algorithms 1 and 2 of Zhao et al. (2014), over a set of stocked items. The paper has one vehicle with no limit; where
 * the router makes several trips, each is charged to its own stops.
 */
export class ZhaoPlanner {
  private readonly levels: LevelsAtCost;
  private readonly allocation: Allocation;
  private readonly roundTrips: number[];

  constructor(private readonly context: Context<ZhaoOptions>) {
    this.levels = levelsAtCost(context.scenario);
    this.allocation = context.options.allocation;
    this.roundTrips = context.scenario.items.map((item) => item.roundTripCost);
  }

  /** The sites that would be due even at the highest cost are served, to the levels of the cost they then have. */
  algorithm1(state: State, items: readonly number[]): Delivery[] {
    const { scenario } = this.context;
    const upper = this.allocation === "task" ? dearestTasks(scenario) : this.roundTrips;
    const due = this.dueAt(state, this.openAmong(state, items), upper);
    return this.deliveries(state, due, this.sharesOf(state, due, upper));
  }

  /** The sites that would be due at the lowest cost are thinned out until each is due at the cost it has. */
  algorithm2(state: State, items: readonly number[]): Delivery[] {
    let due = this.openAmong(state, items);
    let costs: ArrayLike<number> = this.roundTrips;
    const shrinkBy = (costsOfSet: () => ArrayLike<number>): void => {
      for (let before = Infinity; due.length > 0 && due.length < before; due = this.dueAt(state, due, costs)) {
        before = due.length;
        costs = costsOfSet();
      }
    };
    // Under equal allocation the lower cost (II-3) is the share itself, so the paper's two loops are one.
    if (this.allocation === "task") shrinkBy(() => this.cheapestTasks(due));
    shrinkBy(() => this.sharesOf(state, due, costs));
    return this.deliveries(state, due, costs);
  }

  private openAmong({ open }: State, items: readonly number[]): number[] {
    return items.filter((item) => open[item]);
  }

  private dueAt(state: State, items: readonly number[], costs: ArrayLike<number>): number[] {
    return items.filter((item) => {
      const { reorderPoint, orderUpTo } = this.levels(item, state.weekday, costs[item]);
      return isDue(state.position[item], reorderPoint, orderUpTo);
    });
  }

  private loads(state: State, items: readonly number[], costs: ArrayLike<number>): Delivery[] {
    return items.map((item) => ({
      item,
      quantity: topUp(state, item, this.levels(item, state.weekday, costs[item]).orderUpTo),
    }));
  }

  private deliveries(state: State, items: readonly number[], costs: ArrayLike<number>): Delivery[] {
    return this.loads(state, items, costs).filter(({ quantity }) => quantity > 0);
  }

  /** Each item's share of routing the set, loaded as it would be at the costs known so far. */
  private sharesOf(state: State, items: readonly number[], soFar: ArrayLike<number>): Float64Array {
    const { scenario, router } = this.context;
    return costShares(scenario, tripsFor(scenario, router, this.loads(state, items, soFar)), this.allocation);
  }

  /** Equation II-6: the cheapest arc into the site from its depot or the set, plus a share of the set's cheapest way home. */
  private cheapestTasks(set: readonly number[]): Float64Array {
    const { items, depots, distances, fleet } = this.context.scenario;
    const homeOf = (item: number): number => depots[items[item].nearestDepot].place;
    const wayHome = Math.min(...set.map((item) => between(distances, items[item].place, homeOf(item))));
    const common = routingCost(fleet, wayHome) / set.length;
    const costs = new Float64Array(items.length);
    for (const item of set) {
      const { place } = items[item];
      let arc = between(distances, homeOf(item), place);
      for (const other of set) if (other !== item) arc = Math.min(arc, between(distances, items[other].place, place));
      costs[item] = routingCost(fleet, arc, 0) + common;
    }
    return costs;
  }
}

/** Runs one of the algorithms over all stocked items each day. */
export function zhaoDecider(context: Context<ZhaoOptions>, algorithm: "algorithm1" | "algorithm2"): Decider {
  const planner = new ZhaoPlanner(context);
  const items = stockedItems(context.scenario);
  return { decide: (state) => ({ deliveries: planner[algorithm](state, items) }) };
}
