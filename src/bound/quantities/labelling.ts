import { ascending } from "../../routing/neighbours.ts";
import type { Legs } from "../transport/legs.ts";

/** A trip, with the steps of load that it leaves at each stop, and what it collects over its cost. */
export interface Trip {
  stops: number[];
  loads: number[];
  cost: number;
  profit: number;
}

/** A stop, with the earlier stops that a path there remembers, as bits of the stop's neighbourhood. */
interface State {
  stop: number;
  memory: number;
  /** The states that can follow, each with the cost of the leg there. Worked out on first use. */
  next?: { state: State; cost: number }[];
  /** By load, the best profit on arriving and on leaving, and the states and loads that they came from. */
  arriving: Float64Array;
  leaving: Float64Array;
  cameFrom: (State | undefined)[];
  arrivedWith: Int32Array;
  /** The best profit on leaving of the labels that have been extended. */
  extended: number;
}

/** The stops in a neighbourhood, and those that a quick pass goes on to. */
const [REMEMBERED, NEAR] = [6, 10];

/**
 * Finds the trips that collect most over their cost, by dynamic programming on the load. Paths are ng-routes (Baldacci,
 * Mingozzi and Roberti, 2011): they remember a stop, and cannot return to it, while they stay among stops that have it in
 * their neighbourhood. Every trip that calls at no stop twice is such a path.
 */
export class Labelling {
  private readonly nearest: number[][];
  private readonly states: State[][];

  constructor(
    private readonly legs: Legs,
    /** A truckload, in steps. */
    private readonly steps: number,
  ) {
    const stops = Array.from({ length: legs.stops }, (_, stop) => stop);
    this.nearest = stops.map((stop) => {
      const apart = Float64Array.from(stops, (to) => legs.cost(stop, to) + legs.cost(to, stop));
      return [...ascending(apart)].filter((to) => to !== stop);
    });
    this.states = stops.map((stop) =>
      Array.from({ length: 2 ** Math.min(REMEMBERED, stops.length - 1) }, (_, memory) => ({
        stop,
        memory,
        arriving: new Float64Array(steps + 1),
        leaving: new Float64Array(steps + 1),
        cameFrom: new Array(steps + 1),
        arrivedWith: new Int32Array(steps + 1),
        extended: 0,
      })),
    );
  }

  /**
   * For each last stop, the most profitable trip that ends there. `prizes` has, for each stop, what a trip collects for
   * 0, 1, 2, ... steps of load. A `quick` pass goes on to near stops only, so it may miss a better trip.
   */
  mostProfitable(prizes: readonly Float64Array[], quick: boolean): Trip[] {
    const { legs, steps, states } = this;
    const depot = legs.stops;
    for (const state of states.flat()) {
      state.arriving.fill(-Infinity);
      state.leaving.fill(-Infinity);
      state.extended = -Infinity;
    }
    for (const [fresh] of states) fresh.arriving[0] = -legs.cost(depot, fresh.stop);
    const best = states.map(([state]) => ({ profit: -Infinity, state, load: 0 }));
    for (let load = 0; load <= steps; load++) {
      for (const here of states) {
        for (const state of here) {
          if (!isUndominated(state, here, load)) continue;
          const profit = state.leaving[load] - legs.cost(state.stop, depot);
          if (profit > best[state.stop].profit) best[state.stop] = { profit, state, load };
          if (load < steps) this.driveOn(state, load, quick);
        }
      }
      for (const here of states) for (const state of here) unload(state, load, prizes[state.stop]);
    }
    return best.filter(({ load }) => load > 0).map(({ profit, state, load }) => this.tripTo(state, load, profit));
  }

  private driveOn(from: State, load: number, quick: boolean): void {
    from.next ??= this.successors(from);
    const count = quick ? Math.min(NEAR, from.next.length) : from.next.length;
    for (let k = 0; k < count; k++) {
      const { state, cost } = from.next[k];
      if (from.leaving[load] - cost <= state.arriving[load]) continue;
      state.arriving[load] = from.leaving[load] - cost;
      state.cameFrom[load] = from;
    }
  }

  private successors({ stop, memory }: State): { state: State; cost: number }[] {
    const { nearest, states, legs } = this;
    const remembered = [stop, ...nearest[stop].slice(0, REMEMBERED).filter((_, bit) => memory & (1 << bit))];
    return nearest[stop].flatMap((to) => {
      if (remembered.includes(to)) return [];
      let kept = 0;
      for (let bit = 0; bit < REMEMBERED; bit++) if (remembered.includes(nearest[to][bit])) kept |= 1 << bit;
      return { state: states[to][kept], cost: legs.cost(stop, to) };
    });
  }

  private tripTo(last: State, total: number, profit: number): Trip {
    const { legs } = this;
    const trip: Trip = { stops: [], loads: [], cost: 0, profit };
    let after = legs.stops;
    for (let state: State | undefined = last, load = total; state; state = state.cameFrom[load]) {
      trip.stops.unshift(state.stop);
      trip.loads.unshift(load - state.arrivedWith[load]);
      trip.cost += legs.cost(state.stop, after);
      after = state.stop;
      load = state.arrivedWith[load];
    }
    trip.cost += legs.cost(legs.stops, after);
    return trip;
  }
}

/**
 * A label is dominated by one with no more load, no less profit, and a memory that is part of its own. The states of a
 * stop come in the order of their memories, so each inherits from those that remember one stop fewer.
 */
function isUndominated(state: State, here: readonly State[], load: number): boolean {
  for (let rest = state.memory; rest !== 0; rest &= rest - 1) {
    state.extended = Math.max(state.extended, here[state.memory ^ (rest & -rest)].extended);
  }
  if (state.leaving[load] <= state.extended) return false;
  state.extended = state.leaving[load];
  return true;
}

function unload({ arriving, leaving, arrivedWith }: State, load: number, prizes: Float64Array): void {
  const profit = arriving[load];
  if (profit === -Infinity) return;
  for (let k = 1; k < prizes.length && load + k < leaving.length; k++) {
    if (profit + prizes[k] <= leaving[load + k]) continue;
    leaving[load + k] = profit + prizes[k];
    arrivedWith[load + k] = load;
  }
}
