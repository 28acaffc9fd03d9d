import { chancesAfter, SellingDay } from "./day.ts";
import type { GridDemand, Levels } from "./grid.ts";
import type { BoundModel } from "./model.ts";
import type { Line } from "./prices.ts";

/** One item's side of a table over the joint stock of a group. Along a row, only this item's level changes. */
export class Axis {
  readonly selling: SellingDay;
  /** The first state of each row. */
  private readonly starts: Int32Array;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(
    readonly model: BoundModel,
    /** How far apart the item's levels lie in the table. */
    private readonly stride: number,
    states: number,
  ) {
    const { count } = model;
    this.selling = new SellingDay(model);
    this.starts = new Int32Array(states / count).map((_, row) => (row - (row % stride)) * count + (row % stride));
    this.from = new Float64Array(count);
    this.to = new Float64Array(count);
  }

  levelOf(state: number): number {
    return Math.floor(state / this.stride) % this.model.count;
  }

  /** Takes a table of values back through the item's demand. */
  expect(demand: GridDemand, table: Float64Array): void {
    for (const start of this.starts) {
      this.read(table, start);
      this.selling.expect(demand, this.from, this.to);
      this.write(table, start);
    }
  }

  /** Takes a table of chances forward through the item's demand. */
  sell(demand: GridDemand, table: Float64Array): void {
    for (const start of this.starts) {
      this.read(table, start);
      chancesAfter(demand, this.from, this.to.fill(0));
      this.write(table, start);
    }
  }

  /** Gives each state of `before` the choice of a delivery, at the price of the lowest line. */
  deliver(lines: readonly Line[], before: Float64Array, after: Float64Array): void {
    const { starts, stride, model } = this;
    const top = (model.count - 1) * stride;
    after.set(before);
    for (const { fixed, slope } of lines) {
      const rise = slope * model.step;
      for (let row = 0; row < starts.length; row++) {
        const start = starts[row];
        for (let state = start + top, least = Infinity; state >= start; state -= stride) {
          if (fixed + least < after[state]) after[state] = fixed + least;
          least = Math.min(before[state], least) + rise;
        }
      }
    }
  }

  /** The state to which the best delivery leads. */
  bestTarget(lines: readonly Line[], before: Float64Array, state: number): number {
    const { stride, model } = this;
    let [best, least] = [state, Infinity];
    for (let steps = model.count - 1 - this.levelOf(state); steps > 0; steps--) {
      const target = state + steps * stride;
      for (let k = 0; k < lines.length; k++) {
        const cost = before[target] + lines[k].fixed + lines[k].slope * model.step * steps;
        if (cost > least) continue;
        best = target;
        least = cost;
      }
    }
    return best;
  }

  private read(table: Float64Array, start: number): void {
    const { from, stride } = this;
    for (let k = 0; k < from.length; k++) from[k] = table[start + k * stride];
  }

  private write(table: Float64Array, start: number): void {
    const { to, stride } = this;
    for (let k = 0; k < to.length; k++) table[start + k * stride] = to[k];
  }
}

/** A table with one axis, whose levels lie `stride` apart, interpolated from one grid to another. */
export function regridded(table: Float64Array, stride: number, from: Levels, to: Levels): Float64Array {
  const result = new Float64Array((table.length / from.count) * to.count);
  for (let block = 0; block < table.length / from.count / stride; block++) {
    for (let level = 0; level < to.count; level++) {
      const at = Math.min(from.count - 1, Math.max(0, from.zero + ((level - to.zero) * to.step) / from.step));
      const [under, over] = [Math.floor(at), Math.ceil(at)].map((k) => (block * from.count + k) * stride);
      const start = (block * to.count + level) * stride;
      for (let k = 0; k < stride; k++)
        result[start + k] = table[under + k] + (at % 1) * (table[over + k] - table[under + k]);
    }
  }
  return result;
}
