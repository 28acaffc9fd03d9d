import {
  isConstrained,
  oncePer,
  routingCost,
  SavingsPlanner,
  type Scenario,
  sum,
  tabulated,
  truckload,
} from "../../src/plugin.ts";

/** Up to this many places, distances are looked up in a matrix (8 MB). */
const TABULATED_UP_TO = 1000;
const CACHE_SIZE = 2 ** 16;
/** A unit less is taken to save at most this many times its share of a full round trip. */
const PACKING_GAIN = 4;

interface Territory {
  planner: SavingsPlanner;
  /** Its items in the planner's order, and their loads. */
  items: Int32Array;
  loads: Float64Array;
  vehicles: number;
}

/**
 * The cost of a day's deliveries by the savings method, each from its nearest depot. The savings are sorted once, and
 * recent answers are remembered. Where the fleet is limited, work beyond it is charged as if it fell short.
 */
export class RouteCosts {
  private readonly territories: Territory[];
  private readonly constrained: boolean;
  /** For each slot, the two halves of a 64-bit hash of the loads, and their cost. */
  private readonly keys = new Int32Array(2 * CACHE_SIZE);
  private readonly costs = new Float64Array(CACHE_SIZE).fill(Number.NaN);
  /** The loads being priced, and the same bytes as words. */
  private readonly loads: Float64Array;
  private readonly words: Int32Array;

  constructor(private readonly scenario: Scenario) {
    const { items, depots, fleet } = scenario;
    const distances = scenario.distances.size <= TABULATED_UP_TO ? tabulated(scenario.distances) : scenario.distances;
    // The savings router breaks ties in this order.
    const byPlace = [...items.keys()].sort((a, b) => items[a].place - items[b].place);
    this.territories = depots.map(({ place, vehicles }, depot) => {
      const own = Int32Array.from(byPlace.filter((item) => items[item].nearestDepot === depot));
      const planner = new SavingsPlanner({ distances, depot: place, places: own.map((i) => items[i].place), fleet });
      return { planner, items: own, loads: new Float64Array(own.length), vehicles };
    });
    this.constrained = isConstrained(scenario);
    this.loads = new Float64Array(items.length);
    this.words = new Int32Array(this.loads.buffer);
  }

  /** `loads` has a quantity for each item. */
  of(loads: Float64Array): number {
    const { words, keys, costs } = this;
    this.loads.set(loads);
    let first = 1;
    let second = 2;
    for (let k = 0; k < words.length; k++) {
      first = Math.imul(first ^ words[k], 0x9e3779b1);
      first ^= first >>> 15;
      second = Math.imul(second + words[k], 0x85ebca6b);
      second ^= second >>> 13;
    }
    const slot = first & (CACHE_SIZE - 1);
    if (keys[2 * slot] !== first || keys[2 * slot + 1] !== second || Number.isNaN(costs[slot])) {
      keys[2 * slot] = first;
      keys[2 * slot + 1] = second;
      costs[slot] = this.plan();
    }
    return costs[slot];
  }

  /** A generous estimate of the most that changing one load saves, so that a search need not route a hopeless change. */
  mostSaved(item: number, before: number, after: number): number {
    if (after >= before) return 0;
    const { fleet, items } = this.scenario;
    const vehicleLoads = (before - after) / truckload(fleet, items[item]);
    const trips = Math.ceil(vehicleLoads - 1e-9);
    return (
      items[item].roundTripCost * (after === 0 ? Math.max(1, trips) : Math.min(trips, PACKING_GAIN * vehicleLoads))
    );
  }

  private plan(): number {
    const { fleet } = this.scenario;
    let cost = 0;
    let vehicles = 0;
    let served = 1;
    for (const territory of this.territories) {
      const { planner, items, loads } = territory;
      for (let k = 0; k < items.length; k++) loads[k] = this.loads[items[k]];
      const length = planner.plan(loads);
      const needed = this.vehiclesFor(territory);
      cost += routingCost(fleet, length, planner.trips, Math.ceil(needed));
      vehicles += Math.ceil(needed);
      if (needed > territory.vehicles) served = Math.min(served, territory.vehicles / needed);
    }
    if (vehicles > fleet.vehicles) served = Math.min(served, fleet.vehicles / vehicles);
    return served < 1 ? cost + (1 - served) * this.worthOfLoads() : cost;
  }

  /** The vehicles that the territory's last plan keeps busy, with a fraction where time or range decides. */
  private vehiclesFor({ planner, items, loads }: Territory): number {
    const { fleet, hours, durations } = this.scenario;
    const forLoads = fleet.multiTrip ? Math.min(1, planner.trips) : planner.trips;
    if (!this.constrained) return forLoads;
    let time = fleet.loadingTime * planner.trips + (durations ? 0 : planner.length / fleet.speed);
    for (let k = 0; k < items.length; k++) if (loads[k] > 0) time += this.scenario.items[items[k]].service;
    const forTime = hours ? time / Math.min(fleet.shift, hours.end - hours.start) : 0;
    return Math.max(forLoads, forTime, planner.length / fleet.range);
  }

  private worthOfLoads(): number {
    const { items, shortage } = this.scenario;
    return sum(
      this.loads.map((load, item) =>
        shortage === "emergency" ? Math.sign(load) * items[item].roundTripCost : load * items[item].stockoutCost,
      ),
    );
  }
}

export const routeCostsOf = oncePer((scenario: Scenario) => new RouteCosts(scenario));
