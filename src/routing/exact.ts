import { exceeds } from "../model/amounts.ts";
import type { Distances } from "../model/distances.ts";
import { routingCost } from "../model/fleet.ts";
import { lowestBit, SubsetTours } from "./held-karp.ts";
import { fullVisit, type RoutingProblem, type Solution } from "./problem.ts";
import { type Router, refuseRichFeatures } from "./router.ts";

export const exactRouter: Router = {
  name: "exact",
  description: "The optimal trips that serve each stop in one visit, by dynamic programming",
  features: ["capacity", "fleet", "multiTrip", "prizes", "missingRoads"],
  maxStops: 14,
  solve(problem: RoutingProblem): Solution {
    refuseRichFeatures(exactRouter, problem);
    return optimalSolution(problem);
  },
};

/** For a problem that is known to have no feature that `exactRouter` lacks. */
export function optimalSolution(problem: RoutingProblem): Solution {
  const trips = cachedOrders(problem).map((order, trip) => ({
    vehicle: problem.fleet.multiTrip ? 0 : trip,
    depot: 0,
    visits: order.map((stop) => fullVisit(problem, stop)),
  }));
  return { trips };
}

interface Cached {
  key: number[];
  orders: number[][];
}

const CACHE_SIZE = 8192;
const cache = new WeakMap<Distances, Map<number, Cached>>();

function cachedOrders(problem: RoutingProblem): number[][] {
  let known = cache.get(problem.distances);
  if (!known || known.size >= CACHE_SIZE) {
    known = new Map();
    cache.set(problem.distances, known);
  }
  const key = keyOf(problem);
  let hash = 0;
  for (const value of key) hash = (Math.imul(hash, 1_000_003) + ((value * 1021) | 0)) & 0x3fffffff;
  const found = known.get(hash);
  if (found?.key.length === key.length && found.key.every((value, k) => value === key[k])) {
    return found.orders;
  }
  const orders = optimalOrders(problem);
  known.set(hash, { key, orders });
  return orders;
}

/** Everything but the distances that the answer depends on. Loads count only where they overfill one vehicle. */
function keyOf(problem: RoutingProblem): number[] {
  const { depots, stops, fleet } = problem;
  const { capacity, fixedCost, tripCost, costPerDistance, multiTrip } = fleet;
  const key = [stops.length, depots[0].place, mostTrips(problem), fixedCost, tripCost, costPerDistance, +multiTrip];
  let load = 0;
  for (const { place, prize, delivery } of stops) {
    key.push(place, prize);
    load += delivery;
  }
  if (load > capacity) key.push(capacity, ...stops.map((stop) => stop.delivery));
  return key;
}

function mostTrips({ depots, fleet }: RoutingProblem): number {
  const vehicles = Math.min(fleet.vehicles, depots[0].vehicles);
  return fleet.multiTrip && vehicles >= 1 ? Infinity : vehicles;
}

function optimalOrders(problem: RoutingProblem): number[][] {
  const { distances, depots, stops, fleet } = problem;
  const places = stops.map((stop) => stop.place);
  const tours = new SubsetTours(distances, depots[0].place, places, setsThatFit(problem));
  const vehicles = fleet.multiTrip ? 0 : 1;
  const tripCosts = tours.lengths.map((length) =>
    length < Infinity ? routingCost(fleet, length, 1, vehicles) : length,
  );
  const limit = mostTrips(problem);
  const free = cheapestSets(problem, tripCosts, Infinity) ?? places.map((_, stop) => 1 << stop);
  // Where the fleet is too small, the answer breaks that limit and the evaluator says so.
  const sets = free.length <= limit ? free : (cheapestSets(problem, tripCosts, limit) ?? free);
  return sets.map((set) => tours.order(set));
}

/** A required stop that is too large still gets a trip of its own, for the evaluator to name. */
function setsThatFit({ stops, fleet }: RoutingProblem): Uint8Array {
  const loads = subsetSums(stops.map((stop) => stop.delivery));
  const fits = new Uint8Array(loads.length);
  for (let set = 0; set < loads.length; set++) fits[set] = exceeds(loads[set], fleet.capacity) ? 0 : 1;
  for (let stop = 0; stop < stops.length; stop++) if (stops[stop].prize === Infinity) fits[1 << stop] = 1;
  return fits;
}

function subsetSums(values: number[]): Float64Array {
  const sums = new Float64Array(1 << values.length);
  for (let set = 1; set < sums.length; set++) sums[set] = sums[set & (set - 1)] + values[lowestBit(set)];
  return sums;
}

/** The sets of stops, one a trip and at most `limit`, that cost least with the prizes forgone. */
function cheapestSets({ stops, fleet }: RoutingProblem, tripCosts: Float64Array, limit: number): number[] | undefined {
  const everything = tripCosts.length - 1;
  let costs: Float64Array = new Float64Array(tripCosts.length).fill(Infinity, 1);
  const layers: Int32Array[] = [];
  while (layers.length < (limit < Infinity ? Math.floor(limit) : 1)) {
    const fewer = limit < Infinity ? costs.slice() : costs;
    layers.push(addTrip(tripCosts, fewer, costs));
  }
  const forgone = subsetSums(stops.map((stop) => stop.prize));
  const once = fleet.multiTrip ? fleet.fixedCost : 0;
  costs = costs.map((cost, set) => cost + forgone[everything ^ set] + (set === 0 ? 0 : once));
  let left = 0;
  for (let set = 1; set <= everything; set++) if (costs[set] < costs[left]) left = set;
  if (costs[left] === Infinity) return undefined;
  const sets: number[] = [];
  while (left !== 0) {
    const set = layers[limit < Infinity ? layers.length - 1 - sets.length : 0][left];
    sets.push(set);
    left ^= set;
  }
  return sets;
}

/** Fills `costs` with the least cost of each set as one trip plus a rest priced by `rests`, and returns those trips. */
function addTrip(tripCosts: Float64Array, rests: Float64Array, costs: Float64Array): Int32Array {
  const chosen = new Int32Array(costs.length);
  for (let set = 1; set < costs.length; set++) {
    // Some trip holds the set's lowest stop, so only the others are shared out.
    const others = set & (set - 1);
    let least = tripCosts[set];
    let choice = set;
    for (let rest = others; rest !== 0; rest = (rest - 1) & others) {
      const cost = tripCosts[set ^ rest] + rests[rest];
      if (cost >= least) continue;
      least = cost;
      choice = set ^ rest;
    }
    costs[set] = least;
    chosen[set] = choice;
  }
  return chosen;
}
