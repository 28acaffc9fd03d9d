import type { Setting } from "../lagrangian.ts";
import { GroupProgram } from "../subproblems/group.ts";
import { mostDelivered } from "../subproblems/item.ts";
import { boundModel } from "../subproblems/model.ts";
import type { GroupPrices } from "../subproblems/prices.ts";

/** A truckload, as so many steps of so many units. */
export interface LoadGrid {
  steps: number;
  step: number;
}

/** The price of a delivery bends at these shares of the item's usual delivery. */
const BENDS = [0.25, 0.5, 0.75, 1, 1.25];
const [SEARCH_LEVELS, PROOF_LEVELS] = [50, 300];

/**
 * One item's dual price as a concave function of the quantity delivered. It is a sum of parts, each of which rises evenly
 * from 0 to its height at a bend and then stays level. The last bend is a truckload, and its part rises for ever.
 */
export class PriceSchedule {
  /** In steps of load. */
  readonly bends: number[];
  private readonly coarse: GroupProgram;

  constructor(
    private readonly setting: Setting,
    private readonly item: number,
    private readonly grid: LoadGrid,
    usual: number,
  ) {
    const bends = BENDS.map((share) => Math.max(1, Math.round((share * usual) / grid.step)));
    this.bends = [...new Set(bends.filter((bend) => bend < grid.steps)), grid.steps];
    this.coarse = this.program(SEARCH_LEVELS);
  }

  /** The share of each part's height that a delivery of so many steps pays. */
  sharesOf(load: number): number[] {
    return this.bends.map((bend) => Math.min(1, load / bend));
  }

  /** The price of 0, 1, 2, ... steps, up to the most that a trip can bring the item. */
  prizes(heights: Float64Array): Float64Array {
    const { scenario } = this.setting;
    const { step, steps } = this.grid;
    const most = Math.min(steps, Math.ceil(mostDelivered(scenario, scenario.items[this.item]) / step));
    return new Float64Array(most + 1).map((_, load) =>
      this.sharesOf(load).reduce((all, share, k) => all + share * heights[k], 0),
    );
  }

  /** About the item's least cost a day, and how often a day it then pays each part's height. */
  solve(heights: Float64Array): { cost: number; paid: number[] } {
    const { cost, members } = this.coarse.solve(this.pricesAt(heights), { tolerance: 1e-3, mostDays: 120 });
    const [{ units, step, deliveries }] = members;
    const paid = this.bends.map((bend) => {
      const full = bend * this.grid.step;
      return bend === this.grid.steps
        ? units / full
        : deliveries.reduce((all, rate, k) => all + rate * Math.min(1, (k * step) / full), 0);
    });
    return { cost, paid };
  }

  leastCost(heights: Float64Array): number {
    return this.program(PROOF_LEVELS)
      .startFrom(this.coarse)
      .leastCost(this.pricesAt(heights), { tolerance: 2e-4, mostDays: 300 });
  }

  /** A concave price is the lowest of the lines along its pieces. */
  pricesAt(heights: Float64Array): GroupPrices {
    const { scenario, rates, surcharges } = this.setting;
    const slopes = this.bends.map((bend, k) => heights[k] / (bend * this.grid.step));
    const last = slopes.length - 1;
    const lines = [{ fixed: 0, slope: 0 }];
    for (let k = 0; k < last; k++) {
      if (heights[k] === 0) continue;
      for (const line of lines) line.slope += slopes[k];
      lines.push({ fixed: lines[lines.length - 1].fixed + heights[k], slope: 0 });
    }
    const charge = rates.perDay / scenario.items.length;
    return {
      unit: [slopes[last] + surcharges[this.item]],
      options: [{ after: -1, member: 0, lines, charge }],
    };
  }

  private program(levels: number): GroupProgram {
    const { scenario } = this.setting;
    const item = scenario.items[this.item];
    return new GroupProgram([item], [boundModel(scenario, item, levels)]);
  }
}
