import type { Model } from "highs";
import { sum } from "../../model/amounts.ts";
import type { Labelling, Trip } from "./labelling.ts";
import type { PriceSchedule } from "./schedule.ts";

/** For each item, the heights of the parts of its price. */
export type Heights = Float64Array[];

/** A round solves every item once, and looks for trips so many times. */
const [ROUNDS, PASSES] = [11, 3];
/** From this round on, trips may have any legs. */
const THOROUGH_FROM = 7;
/** Each height may move this share of a usual delivery's price in the first round, and a little less in each later one. */
const [FIRST_BOX, SHRINKING] = [0.2, 0.9];
/** A trip's row is dropped when it has not been binding in so many solutions. */
const MOST_IDLE = 10;
/** In shares of a usual delivery's price: a trip that collects less than this too much is not worth a row. */
const SLACK = 1e-3;
/** HiGHS's code for a solved program. */
const OPTIMAL = 7;

/**
 * Looks for the price schedules that give the highest bound. It is column generation seen from the dual side: a linear
 * program gains a row for each trip that collects too much and for each solution of an item. A box around the recent
 * prices keeps them from swinging (Marsten, Hogan and Blankenship, 1975).
 */
export class ColumnGeneration {
  /** The first column of each item's heights. The items' costs come after all of those. */
  private readonly starts: number[];
  private readonly columns: number;
  /** For each row of a trip, the solutions since it was last binding. Those of the items are kept for good. */
  private idle: number[] = [];

  constructor(
    private readonly schedules: readonly PriceSchedule[],
    private readonly labelling: Labelling,
    /** About the price of a usual delivery, which is the program's unit of money. */
    private readonly money: number,
    private readonly model: Model,
  ) {
    const sizes = schedules.map(({ bends }) => bends.length);
    this.starts = sizes.map((_, item) => sum(sizes.slice(0, item)));
    this.columns = sum(sizes);
    const none = { indices: [], values: [] };
    for (let column = 0; column < this.columns; column++) model.addCol(0, 0, 0, none);
    for (const _ of schedules) model.addCol(-1, 0, Infinity, none);
  }

  /** Prices near the best, at which no trip collects more than it costs. A truck makes about so many `stops`. */
  maximise(start: Heights, stops: number): Heights {
    const widths = start.flatMap((parts) => [...parts].map((_, k) => (k === parts.length - 1 ? stops : 1)));
    let centre = start.flatMap((parts) => [...parts].map((height) => height / this.money));
    let heights = start;
    for (let round = 0, box = FIRST_BOX; round < ROUNDS; round++, box *= SHRINKING) {
      this.addItems(heights);
      const lower = centre.map((value, k) => Math.max(0, value - box * widths[k]));
      const upper = centre.map((value, k) => value + box * widths[k]);
      this.limit(lower, upper);
      for (let pass = 0; pass < (round === ROUNDS - 1 ? 4 * PASSES : PASSES); pass++) {
        // Where the box holds no feasible prices, they may fall as far as they must.
        if (this.model.run().modelStatus !== OPTIMAL) this.limit(lower.fill(0), upper).run();
        heights = this.solution();
        const trips = this.tripsAt(heights, round < THOROUGH_FROM).filter(({ profit }) => profit > SLACK * this.money);
        if (trips.length === 0) break;
        for (const trip of trips) this.addTrip(trip);
      }
      const found = heights.flatMap((parts) => [...parts]);
      centre = centre.map((value, k) => (value + found[k] / this.money) / 2);
    }
    return this.scaledDown(heights);
  }

  /** Each step makes the worst trip break even (Dinkelbach, 1967), with a hair to spare so that the steps come to an end. */
  private scaledDown(heights: Heights): Heights {
    const overpaid = this.tripsAt(heights, false).filter(({ profit }) => profit > 0);
    if (overpaid.length === 0) return heights;
    const scale = (1 - 1e-6) * Math.min(...overpaid.map(({ cost, profit }) => cost / (cost + profit)));
    return this.scaledDown(heights.map((parts) => parts.map((height) => scale * height)));
  }

  private tripsAt(heights: Heights, quick: boolean): Trip[] {
    return this.labelling.mostProfitable(
      this.schedules.map((schedule, i) => schedule.prizes(heights[i])),
      quick,
    );
  }

  private limit(lower: number[], upper: number[]): Model {
    this.model.changeColsBounds({ kind: "range", from: 0, to: this.columns - 1 }, lower, upper);
    return this.model;
  }

  /** Also drops the rows that have been idle for too long. */
  private solution(): Heights {
    const { model, starts, money } = this;
    const { colValue, rowDual } = model.getSolution();
    const idle = this.idle.map((count, row) => (count >= 0 && rowDual[row] !== 0 ? 0 : count + 1));
    const indices = [...idle.keys()].filter((row) => idle[row] > MOST_IDLE);
    if (indices.length > 0) model.deleteRows({ kind: "set", indices });
    this.idle = idle.filter((count) => count <= MOST_IDLE);
    const height = (value: number): number => (value > 1e-9 && value < Infinity ? value * money : 0);
    return starts.map((start, i) => colValue.slice(start, starts[i + 1] ?? this.columns).map(height));
  }

  private addItems(heights: Heights): void {
    this.schedules.forEach((schedule, i) => {
      const { cost, paid } = schedule.solve(heights[i]);
      const own = Math.max(0, cost - sum(paid.map((rate, k) => rate * heights[i][k])));
      const indices = [this.columns + i, ...paid.map((_, k) => this.starts[i] + k)];
      this.model.addRow(-Infinity, own / this.money, { indices, values: [1, ...paid.map((rate) => -rate)] });
      this.idle.push(-Infinity);
    });
  }

  private addTrip({ stops, loads, cost }: Trip): void {
    const row = new Map<number, number>();
    stops.forEach((stop, at) => {
      this.schedules[stop].sharesOf(loads[at]).forEach((share, k) => {
        row.set(this.starts[stop] + k, share + (row.get(this.starts[stop] + k) ?? 0));
      });
    });
    this.model.addRow(-Infinity, cost / this.money, { indices: [...row.keys()], values: [...row.values()] });
    this.idle.push(0);
  }
}
