import type { Model } from "highs";
import { type DualPrices, type DualSolution, pairPricesOf, type Relaxation, subgradientAt } from "../lagrangian.ts";
import type { Pair } from "../subproblems/pairing.ts";
import type { PricedTrip, SubsetCheck } from "./subsets.ts";

const MOST_CHECKS = 1000;
/** A trip may collect this share of the dearest trip too much before it is worth a row. */
const SLACK = 1e-6;

export interface Search {
  /** The items that are run two together; the rest are run alone. */
  pairs: readonly Pair[];
  /** Feasible dual prices. */
  start: DualPrices;
  /** The share of the bound within which it counts as maximised. */
  tolerance: number;
  mostRounds: number;
}

type Term = [column: number, coefficient: number];

/** Each item has a column of each kind. A pair's discount and cost are in those of its first item. */
const [VISIT, LOAD, DISCOUNT, COST] = [0, 1, 2, 3];

/**
 * Maximises the Lagrangian dual by cutting planes (Kelley, 1960) on both the items' costs and the trips. Money is in
 * shares of the dearest trip, and units are in truckloads. The solver is trusted only to propose: its prices are scaled
 * down until every subset passes.
 */
export class CuttingPlanes {
  private readonly count: number;
  private readonly money: number;
  private readonly truckload: number;
  private readonly mostVisit: number[];
  private readonly mostUnit: number[];
  private readonly partner: Int32Array;
  private checks = 0;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly search: Search,
    private readonly subsets: SubsetCheck,
    /** The trips that have been found to matter, which this search adds to. */
    private readonly trips: PricedTrip[],
    private readonly model: Model,
  ) {
    const { items, fleet } = relaxation.scenario;
    const limited = fleet.capacity < Infinity;
    this.count = items.length;
    this.mostVisit = items.map((_, i) => subsets.costs[1 << i]);
    this.mostUnit = subsets.mostLoads.map((load, i) => (limited && load > 0 ? this.mostVisit[i] / load : 0));
    this.money = Math.max(...this.mostVisit) || 1;
    this.truckload = limited ? fleet.capacity : 1;
    this.partner = new Int32Array(items.length).fill(-1);
    for (const [a, b] of search.pairs.map((pair) => pair.items)) [this.partner[a], this.partner[b]] = [b, a];
    this.addColumns();
    for (const trip of trips) this.addTrip(trip);
  }

  maximise(): DualSolution {
    const { start, tolerance, mostRounds } = this.search;
    let best = { duals: start, cost: this.addSubgradients(start) };
    for (let round = 0; round < mostRounds; round++) {
      const duals = this.propose();
      if (-this.model.getObjectiveValue() * this.money - best.cost <= tolerance * best.cost) break;
      const cost = this.addSubgradients(duals);
      if (cost > best.cost) best = { duals, cost };
    }
    return best;
  }

  private addColumns(): void {
    const { model, money, partner } = this;
    const none = { indices: [], values: [] };
    for (const most of this.mostVisit) model.addCol(0, 0, most / money, none);
    for (const most of this.mostUnit) model.addCol(0, 0, (most * this.truckload) / money, none);
    for (const [item, other] of partner.entries()) model.addCol(0, 0, other > item ? 1 : 0, none);
    for (const [item, other] of partner.entries()) model.addCol(other < 0 || other > item ? -1 : 0, 0, Infinity, none);
    for (const { items } of this.search.pairs) {
      for (const item of items) this.addRow(0, [this.term(DISCOUNT, items[0], 1), this.term(VISIT, item, -1)]);
    }
  }

  private term(kind: number, item: number, coefficient: number): Term {
    return [kind * this.count + item, kind === LOAD ? coefficient / this.truckload : coefficient];
  }

  private addRow(most: number, terms: Term[]): void {
    const entries = { indices: terms.map(([column]) => column), values: terms.map(([, value]) => value) };
    this.model.addRow(-Infinity, most / this.money, entries);
  }

  private addTrip({ stops, loads, cost }: PricedTrip): void {
    const terms = stops.flatMap((stop, k) => [this.term(VISIT, stop, 1), this.term(LOAD, stop, loads[k])]);
    const paired = stops.filter((stop) => this.partner[stop] > stop && stops.includes(this.partner[stop]));
    this.addRow(cost, [...terms, ...paired.map((stop) => this.term(DISCOUNT, stop, -1))]);
  }

  /** Returns the items' total cost at these prices. */
  private addSubgradients(duals: DualPrices): number {
    const { relaxation } = this;
    const bought = (item: number, visits: number, units: number): Term[] => [
      this.term(VISIT, item, -visits),
      this.term(LOAD, item, -units),
    ];
    let total = 0;
    for (let item = 0; item < this.count; item++) {
      if (this.partner[item] >= 0) continue;
      const { cost, own, visits, units } = subgradientAt(relaxation, duals, item);
      this.addRow(Math.max(0, own), [this.term(COST, item, 1), ...bought(item, visits, units)]);
      total += cost;
    }
    for (const { items, solve } of this.search.pairs) {
      const { cost, each, together } = solve(pairPricesOf(relaxation, duals, items));
      const terms = [this.term(COST, items[0], 1), this.term(DISCOUNT, items[0], together)];
      let own = cost + together * duals.discount[items[0]];
      each.forEach(({ visits, units }, k) => {
        own -= visits * duals.visit[items[k]] + units * duals.unit[items[k]];
        terms.push(...bought(items[k], visits, units));
      });
      this.addRow(Math.max(0, own), terms);
      total += cost;
    }
    return total;
  }

  private propose(): DualPrices {
    for (;;) {
      this.model.run();
      const { visit, unit, discount } = this.solution();
      const { violated, scale } = this.subsets.check({ visit, unit, discount, partner: this.partner });
      const cuts = violated.filter(({ cost, revenue }) => revenue - cost > SLACK * this.money);
      if (cuts.length === 0 || ++this.checks > MOST_CHECKS) {
        const scaled = (prices: Float64Array): Float64Array => prices.map((price) => price * scale);
        return { visit: scaled(visit), unit: scaled(unit), discount: scaled(discount) };
      }
      for (const trip of cuts) this.addTrip(trip);
      this.trips.push(...cuts);
    }
  }

  private solution(): DualPrices {
    const { colValue } = this.model.getSolution();
    const price = (kind: number, item: number, most: number): number => {
      const value = (colValue[kind * this.count + item] * this.money) / (kind === LOAD ? this.truckload : 1);
      return value > 1e-12 * most ? Math.min(most, value) : 0;
    };
    const visit = Float64Array.from(this.mostVisit, (most, item) => price(VISIT, item, most));
    const unit = Float64Array.from(this.mostUnit, (most, item) => price(LOAD, item, most));
    const discount = Float64Array.from(this.partner, (other, item) =>
      other < 0 ? 0 : price(DISCOUNT, Math.min(item, other), Math.min(visit[item], visit[other])),
    );
    return { visit, unit, discount };
  }
}
