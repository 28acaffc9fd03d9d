import { ascending } from "../../routing/neighbours.ts";
import type { DualPrices } from "../lagrangian.ts";

/** A trip, as what it brings to each stop that it charges. */
export interface PricedTrip {
  stops: number[];
  loads: number[];
  cost: number;
  revenue: number;
}

/** Checks prices against a trip to every subset of a few stops. Bit i of a subset stands for stop i. */
export class SubsetCheck {
  constructor(
    /** The least that a trip which calls at all of the subset can cost. */
    readonly costs: Float64Array,
    /** The most that a trip can bring to each stop, and to all. */
    readonly mostLoads: readonly number[],
    readonly capacity: number,
  ) {}

  /** For each size of subset, the trip that collects most over its cost; and the least ratio of cost to revenue. */
  check({ visit, unit }: DualPrices, sets: readonly number[][]): { violated: PricedTrip[]; scale: number } {
    const { costs, mostLoads } = this;
    const count = unit.length;
    const masks = sets.map((set) => set.reduce((bits, stop) => bits | (1 << stop), 0));
    const around = Array.from(unit, (_, stop) =>
      [...masks.keys()].filter((k) => masks[k] & (1 << stop) && visit[k] > 0),
    );
    // A trip collects most by filling the dearest units first.
    const order = ascending(unit).reverse();
    const worst = new Int32Array(count + 1);
    const excess = new Float64Array(count + 1);
    let scale = 1;
    const extend = (set: number, size: number, from: number, before: number, room: number): void => {
      for (let k = from; k < count; k++) {
        const stop = order[k];
        const load = unit[stop] > 0 ? Math.min(room, mostLoads[stop]) : 0;
        const grown = set | (1 << stop);
        let revenue = before + unit[stop] * load;
        for (const priced of around[stop]) if ((masks[priced] & set) === 0) revenue += visit[priced];
        if (revenue > costs[grown]) scale = Math.min(scale, costs[grown] / revenue);
        if (revenue - costs[grown] > excess[size]) {
          excess[size] = revenue - costs[grown];
          worst[size] = grown;
        }
        extend(grown, size + 1, k + 1, revenue, room - load);
      }
    };
    extend(0, 1, 0, 0, this.capacity);
    const violated = [...worst.keys()].filter((size) => worst[size] !== 0);
    return { violated: violated.map((size) => this.trip(worst[size], order, excess[size])), scale };
  }

  private trip(set: number, order: Int32Array, excess: number): PricedTrip {
    const stops = [...order].filter((stop) => set & (1 << stop));
    let room = this.capacity;
    const loads = stops.map((stop) => {
      const load = this.capacity < Infinity ? Math.min(room, this.mostLoads[stop]) : 0;
      room -= load;
      return load;
    });
    return { stops, loads, cost: this.costs[set], revenue: this.costs[set] + excess };
  }
}
