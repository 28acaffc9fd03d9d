import type { Model } from "highs";
import type { DualPrices, DualSolution, Relaxation } from "../lagrangian.ts";
import type { PricedTrip, SubsetCheck } from "./subsets.ts";

const MOST_CHECKS = 1000;
/** A trip may collect this share of the dearest trip too much before it is worth a row. */
const SLACK = 1e-6;

export interface Search {
  /** Feasible dual prices. */
  start: DualPrices;
  /** The share of the bound within which it counts as maximised. */
  tolerance: number;
  mostRounds: number;
  /** Whether to take half steps, which get near the best prices in fewer rounds. */
  cautious?: boolean;
}

type Term = [column: number, coefficient: number];

/**
 * Maximises the Lagrangian dual by cutting planes (Kelley, 1960) on both the blocks' costs and the trips. The columns are
 * the sets' visit prices, the items' unit prices and the blocks' costs. Money is in shares of the dearest trip, and units
 * are in truckloads. The solver is trusted only to propose: its prices are scaled down until every subset passes.
 */
export class CuttingPlanes {
  private readonly money: number;
  private readonly truckload: number;
  private readonly mostVisit: number[];
  private readonly mostUnit: number[];
  private checks = 0;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly subsets: SubsetCheck,
    /** The trips that have been found to matter, which this search adds to. */
    private readonly trips: PricedTrip[],
    private readonly model: Model,
  ) {
    const limited = subsets.capacity < Infinity;
    this.mostVisit = relaxation.sets.map((set) => Math.min(...set.map((item) => subsets.costs[1 << item])));
    this.mostUnit = subsets.mostLoads.map((load, i) => (limited && load > 0 ? this.mostVisit[i] / load : 0));
    this.money = Math.max(...this.mostVisit) || 1;
    this.truckload = limited ? subsets.capacity : 1;
    const none = { indices: [], values: [] };
    for (const most of this.mostVisit) model.addCol(0, 0, most / this.money, none);
    for (const most of this.mostUnit) model.addCol(0, 0, (most * this.truckload) / this.money, none);
    for (const _ of relaxation.blocks) model.addCol(-1, 0, Infinity, none);
    for (const trip of trips) this.addTrip(trip);
  }

  maximise({ start, tolerance, mostRounds, cautious }: Search): DualSolution {
    let best = { duals: start, cost: this.addSubgradients(start) };
    for (let round = 0; round < mostRounds; round++) {
      const proposed = this.propose();
      if (-this.model.getObjectiveValue() * this.money - best.cost <= tolerance * best.cost) break;
      const duals = cautious ? midway(best.duals, proposed) : proposed;
      const cost = this.addSubgradients(duals);
      if (cost > best.cost) best = { duals, cost };
    }
    return best;
  }

  private unitTerm(item: number, units: number): Term {
    return [this.mostVisit.length + item, this.subsets.capacity < Infinity ? units / this.truckload : 0];
  }

  private addRow(most: number, terms: Term[]): void {
    const entries = { indices: terms.map(([column]) => column), values: terms.map(([, value]) => value) };
    this.model.addRow(-Infinity, most / this.money, entries);
  }

  private addTrip({ stops, loads, cost }: PricedTrip): void {
    const met = this.relaxation.sets.flatMap((set, k): Term[] =>
      set.some((item) => stops.includes(item)) ? [[k, 1]] : [],
    );
    this.addRow(cost, [...met, ...stops.map((stop, k) => this.unitTerm(stop, loads[k]))]);
  }

  /** Returns the blocks' total cost at these prices. */
  private addSubgradients(duals: DualPrices): number {
    const { relaxation } = this;
    return relaxation.blocks.reduce((total, block, index) => {
      const { cost, own, visits, units } = relaxation.subgradientAt(duals, block);
      this.addRow(Math.max(0, own), [
        [this.mostVisit.length + this.mostUnit.length + index, 1],
        ...block.sets.map((set, k): Term => [set, -visits[k]]),
        ...block.items.map((item, k) => this.unitTerm(item, -units[k])),
      ]);
      return total + cost;
    }, 0);
  }

  private propose(): DualPrices {
    for (;;) {
      this.model.run();
      const duals = this.solution();
      const { violated, scale } = this.subsets.check(duals, this.relaxation.sets);
      const cuts = violated.filter(({ cost, revenue }) => revenue - cost > SLACK * this.money);
      if (cuts.length === 0 || ++this.checks > MOST_CHECKS) {
        return { visit: duals.visit.map((price) => price * scale), unit: duals.unit.map((price) => price * scale) };
      }
      for (const trip of cuts) this.addTrip(trip);
      this.trips.push(...cuts);
    }
  }

  private solution(): DualPrices {
    const { colValue } = this.model.getSolution();
    const { mostVisit, mostUnit, money, truckload } = this;
    const within = (value: number, most: number): number => (value > 1e-12 * most ? Math.min(most, value) : 0);
    return {
      visit: Float64Array.from(mostVisit, (most, set) => within(colValue[set] * money, most)),
      unit: Float64Array.from(mostUnit, (most, item) =>
        within((colValue[mostVisit.length + item] * money) / truckload, most),
      ),
    };
  }
}

/** Plain cutting planes jump between extreme prices, so each step goes only half of the way. Feasible prices stay so. */
function midway(from: DualPrices, to: DualPrices): DualPrices {
  const mixed = (key: keyof DualPrices): Float64Array => from[key].map((price, k) => (price + to[key][k]) / 2);
  return { visit: mixed("visit"), unit: mixed("unit") };
}
