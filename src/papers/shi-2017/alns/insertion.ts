import { exceeds } from "../../../model/amounts.ts";
import { type Detour, type Instance, type Plan, Route } from "./plan.ts";

/** Section 2.3 of Shi and Zhang (2017). Each puts the stops back into the plan, which it changes. */
export type Insertion = (instance: Instance, plan: Plan, stops: readonly number[]) => void;

type Filter = (route: Route) => boolean;

const NONE = -1;

/** Algorithm 1: the least expected demand first, and a stop that fits no route is split where that is allowed. */
export function initialPlan(instance: Instance): Plan {
  const { problem, network, plainDetour } = instance;
  const expected = problem.stops.map(({ delivery, presence }) => delivery * presence);
  const plan: Plan = [];
  for (const stop of expected.map((_, index) => index).sort((a, b) => expected[a] - expected[b])) {
    const whole = !problem.split || plan.some((route) => route.holds(network.delivery[stop + 1]));
    if (whole) greedyInsertion(instance, plan, [stop]);
    else insertSplit(instance, plan, stop, plainDetour, () => true);
  }
  return plan;
}

export const greedyInsertion: Insertion = (instance, plan, stops) => {
  const { network, plainDetour } = instance;
  for (const stop of stops) {
    const quantity = network.delivery[stop + 1];
    const index = cheapestRoute(plan, stop, plainDetour, (route) => route.holds(quantity));
    insert(instance, plan, index, stop, quantity, plainDetour);
  }
};

/** Next is the stop whose routes are dearest on average against its cheapest. One that fits none opens a route first. */
export const regretInsertion: Insertion = (instance, plan, stops) => {
  const { network, expectedDetour } = instance;
  const price = (route: Route, stop: number): number =>
    route.holds(network.delivery[stop + 1]) ? leastDetour(route, stop, expectedDetour) : Infinity;
  const waiting = stops.map((stop) => {
    const prices: number[] = [];
    for (const route of plan) prices.push(price(route, stop));
    return { stop, prices, regret: regretOf(prices) };
  });
  while (waiting.length > 0) {
    let next = 0;
    for (let k = 1; k < waiting.length; k++) if (waiting[k].regret > waiting[next].regret) next = k;
    const [{ stop, prices, regret }] = waiting.splice(next, 1);
    const index = regret === Infinity ? NONE : prices.indexOf(Math.min(...prices));
    const changed = insert(instance, plan, index, stop, network.delivery[stop + 1], expectedDetour);
    for (const other of waiting) {
      const updated = price(plan[changed], other.stop);
      if (updated === other.prices[changed]) continue;
      other.prices[changed] = updated;
      other.regret = regretOf(other.prices);
    }
  }
};

function regretOf(prices: readonly number[]): number {
  let total = 0;
  let least = Infinity;
  let routes = 0;
  for (let route = 0; route < prices.length; route++) {
    const price = prices[route];
    if (price === Infinity) continue;
    total += price;
    if (price < least) least = price;
    routes++;
  }
  return routes === 0 ? Infinity : total / routes - least;
}

/** Only routes that share no stop yet take part, so that no two routes share more than one. */
export const splitInsertion: Insertion = (instance, plan, stops) => {
  for (const stop of stops) insertSplit(instance, plan, stop, instance.expectedDetour, (route) => !route.shares);
};

/** Fills the cheapest route with room, then the next; what is left gets a new route. */
function insertSplit(instance: Instance, plan: Plan, stop: number, detour: Detour, open: Filter): void {
  const { capacity, delivery } = instance.network;
  for (let left = delivery[stop + 1]; ; ) {
    const index = cheapestRoute(plan, stop, detour, (route) => exceeds(capacity, route.load) && open(route));
    const last = index === NONE || plan[index].holds(left);
    const quantity = last ? left : capacity - plan[index].load;
    insert(instance, plan, index, stop, quantity, detour);
    if (last) return;
    left -= quantity;
  }
}

function cheapestRoute(plan: Plan, stop: number, detour: Detour, open: Filter): number {
  let cheapest = NONE;
  let least = Infinity;
  for (let index = 0; index < plan.length; index++) {
    const added = open(plan[index]) ? leastDetour(plan[index], stop, detour) : Infinity;
    if (added >= least) continue;
    least = added;
    cheapest = index;
  }
  return cheapest;
}

function leastDetour({ nodes }: Route, stop: number, detour: Detour): number {
  let least = Infinity;
  for (let gap = 0; gap < nodes.length - 1; gap++) least = Math.min(least, detour(nodes, gap, gap + 1, stop + 1));
  return least;
}

/** Adds a visit at its cheapest place in a route, or in a new one, and returns the route's index. */
function insert(instance: Instance, plan: Plan, index: number, stop: number, load: number, detour: Detour): number {
  const visit = { stop, delivered: load, pickedUp: 0 };
  if (index === NONE) return plan.push(new Route(instance, [visit])) - 1;
  const { nodes } = plan[index];
  let position = 0;
  let least = Infinity;
  for (let gap = 0; gap < nodes.length - 1; gap++) {
    const added = detour(nodes, gap, gap + 1, stop + 1);
    if (added >= least) continue;
    least = added;
    position = gap;
  }
  plan[index] = plan[index].with(position, visit);
  return index;
}
