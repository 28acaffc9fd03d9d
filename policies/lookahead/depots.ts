// What the policy does about depots that hold stock.

import {
  type Decider,
  type DepotState,
  type DepotStock,
  demandAhead,
  exceeds,
  type Item,
  meanDemand,
  oncePer,
  type Scenario,
  type State,
  sum,
  truckload,
} from "../../src/plugin.ts";

/** The ways to meet a depot that runs short, each with what the result says of it. */
export const SHARING = {
  reserve: "deliveries are cut to the same days of cover, which keeps stock back for the sites that fall due next",
  priority: "whole deliveries go to the emptiest of the sites that gain most, and the others get what those can spare",
  engine: "the engine rations by urgency",
};

export type Sharing = keyof typeof SHARING;

/** The days after today whose needs are kept back, and the most days of cover to which a delivery is cut. */
const [RESERVE_DAYS, MOST_COVER] = [6, 20];
/** Where stock at a site costs no more than at its depot, it is taken to cost this share of its own rate. */
const LEAST_HOLDING = 0.05;

/** One product of a depot, and the items that are nearest to it. */
interface Pool {
  terms: DepotStock;
  items: number[];
  /** Those that gain most by a unit, as far as the supply meets their demand. */
  first: Set<number>;
}

/** What a unit brings in: the shortage that it averts, less its share of a trip. */
function netWorth({ fleet }: Scenario, item: Item): number {
  const lot = Math.min(item.capacity, truckload(fleet, item), (RESERVE_DAYS + 1) * meanDemand(item));
  return item.stockoutCost - item.roundTripCost / lot;
}

/** In the order of `state.depots`. */
const poolsOf = oncePer((scenario: Scenario): Pool[] =>
  scenario.depots.flatMap(({ stocks = [] }, depot) =>
    stocks.map((terms) => {
      const items = scenario.items.flatMap((item, i) =>
        item.nearestDepot === depot && item.product === terms.product ? i : [],
      );
      let left = terms.reorder ? Infinity : terms.supply + terms.initial / scenario.days;
      const byWorth = items.toSorted(
        (a, b) => netWorth(scenario, scenario.items[b]) - netWorth(scenario, scenario.items[a]),
      );
      const first = byWorth.filter((i, rank) => {
        left -= meanDemand(scenario.items[i]);
        return left >= 0 || rank === 0;
      });
      return { terms, items, first: new Set(first) };
    }),
  ),
);

export function hasDepotStock(scenario: Scenario): boolean {
  return poolsOf(scenario).length > 0;
}

/**
 * Goods that a fixed supply brings anyway are held either at the depot or at a site, so a site's stock costs only the
 * difference: its echelon holding cost.
 */
export const atEchelonCosts = oncePer((scenario: Scenario): Scenario => {
  const credits = new Map<number, number>();
  for (const { terms, items } of poolsOf(scenario)) {
    const overflows = terms.capacity < Infinity && terms.supply > sum(items.map((i) => meanDemand(scenario.items[i])));
    if (terms.holdingCost > 0 && !terms.reorder && !overflows) for (const i of items) credits.set(i, terms.holdingCost);
  }
  if (credits.size === 0) return scenario;
  const items = scenario.items.map((item, i) => ({
    ...item,
    holdingCost: Math.max(LEAST_HOLDING * item.holdingCost, item.holdingCost - (credits.get(i) ?? 0)),
  }));
  return { ...scenario, items };
});

/** One morning's view of a pool: what its items need, and what it will have, up to each of the coming days. */
class Outflow {
  /** For each of the pool's items, what covers today and so many more days, with one deviation to spare. */
  private readonly needs: number[][];
  private readonly supply: number[];

  constructor(
    private readonly scenario: Scenario,
    private readonly pool: Pool,
    held: DepotState,
    private readonly state: State,
  ) {
    const { terms, items } = pool;
    const delay = items.reduce((least, i) => Math.min(least, scenario.items[i].leadTime), Infinity);
    const booked = sum(state.arriving.map((day) => sum(items.map((i) => day[i]))));
    const cuts = state.disruptions?.filter(
      ({ kind, depot = held.depot, product = held.product }) =>
        kind === "supply" && depot === held.depot && product === held.product,
    );
    // Nobody knows when a cut will end, so it is taken to last.
    const share = Math.min(1, ...(cuts ?? []).map(({ factor = 0 }) => factor));
    this.needs = items.map((i) => this.needsOf(i));
    this.supply = Array.from({ length: RESERVE_DAYS + 1 }, (_, k) => {
      const days = delay + k;
      if (terms.reorder && share === 1 && days > terms.reorder.leadTime) return Infinity;
      return held.stock + share * (days * terms.supply + sum(held.arriving.slice(0, days))) - booked;
    });
  }

  /** Cuts `room` to the most days of cover that the pool can afford, and says whether the deliveries had to be cut. */
  reserve(sent: Float64Array, room: Float64Array): boolean {
    const { needs, pool } = this;
    const { terms, items } = pool;
    const overflow = this.supply[0] + terms.supply - terms.capacity;
    const fits = (quantityOf: (k: number) => number): boolean =>
      this.supply.every((supply, day) => {
        const needed = day === 0 ? 0 : sum(needs.map((own) => own[day]));
        const beyond = sum(needs.map((own, k) => Math.max(0, quantityOf(k) - (day === 0 ? 0 : own[day]))));
        return !exceeds(beyond, Math.max(0, supply - needed, overflow), needed);
      });
    if (fits((k) => sent[items[k]])) return false;
    let cover = MOST_COVER;
    while (cover > 0 && !fits((k) => Math.min(sent[items[k]], needs[k][cover]))) cover--;
    for (const [k, i] of items.entries()) this.limit(room, i, needs[k][cover]);
    return true;
  }

  /** The same, by leaving whole deliveries out. */
  prioritise(sent: Float64Array, room: Float64Array): boolean {
    const { items, first } = this.pool;
    const needed = (day: number): number =>
      sum(items.map((i, k) => (first.has(i) ? Math.max(sent[i], this.needs[k][day]) : 0)));
    let left = this.supply[0];
    let spare = Math.min(...this.supply.map((supply, day) => supply - needed(day)));
    const cover = (i: number): number => this.state.position[i] / meanDemand(this.scenario.items[i]) || 0;
    const allowed = new Map<number, number>();
    for (const i of items.toSorted((a, b) => +first.has(b) - +first.has(a) || cover(a) - cover(b))) {
      const most = Math.min(left, first.has(i) ? Infinity : spare);
      const quantity = most >= sent[i] / 2 ? Math.min(sent[i], most) : 0;
      allowed.set(i, quantity);
      left -= quantity;
      if (!first.has(i)) spare -= quantity;
    }
    if (!items.some((i) => exceeds(sent[i], allowed.get(i) ?? 0))) return false;
    for (const [i, quantity] of allowed) this.limit(room, i, quantity);
    return true;
  }

  /** An order is not the policy's to cut. */
  private limit(room: Float64Array, item: number, most: number): void {
    if (!this.scenario.items[item].ordering) room[item] = Math.min(room[item], most);
  }

  private needsOf(index: number): number[] {
    const { scenario, state } = this;
    const { leadTime, presence, ordering } = scenario.items[index];
    let [mean, variance] = [0, 0];
    const totals = Array.from({ length: leadTime + MOST_COVER + 1 }, (_, ahead) => {
      const day = demandAhead(scenario, state, index, ahead);
      mean += ordering && ahead === 0 ? state.room[index] : presence * day.mean;
      variance += ordering ? 0 : presence * day.variance;
      return Math.max(0, mean + Math.sqrt(variance) - (ordering ? 0 : state.position[index]));
    });
    return totals.slice(leadTime);
  }
}

/** The decider, asked again with less room at the sites on a day when a depot cannot afford what it first decided. */
export function sharingDepots(scenario: Scenario, decider: Decider, given?: Sharing): Decider {
  const pools = poolsOf(scenario);
  const sharing = given ?? (pools.some(({ items, first }) => first.size < items.length) ? "priority" : "reserve");
  if (pools.length === 0 || sharing === "engine") return decider;
  return {
    decide(state) {
      const decision = decider.decide(state);
      const sent = Float64Array.from(scenario.items, ({ ordering }, i) => (ordering ? state.room[i] : 0));
      for (const { item, quantity } of decision.deliveries) if (!scenario.items[item].ordering) sent[item] += quantity;
      const room = state.room.slice();
      const cut = pools.filter((pool, k) => {
        if (!pool.items.some((i) => sent[i] > 0)) return false;
        const outflow = new Outflow(scenario, pool, (state.depots as DepotState[])[k], state);
        return sharing === "reserve" ? outflow.reserve(sent, room) : outflow.prioritise(sent, room);
      });
      return cut.length > 0 ? decider.decide({ ...state, room }) : decision;
    },
  };
}
