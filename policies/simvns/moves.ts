import { below, between, isOpen, positionLimit, type Random, type Scenario, shuffle } from "../../src/plugin.ts";
import { LEVELS } from "../refill/matrix.ts";
import { type Horizon, keepsWeekdays } from "./horizon.ts";

/** Evenly spaced refills to one level, with nothing in between. */
export interface VisitPattern {
  visits: number;
  first: number;
  level: number;
}

const PATTERNS_TRIED = 2;

/** The ways to change a matrix. A cell is an index into its levels. */
export class Moves {
  /** The cells that matter: those of stocked items, on days when they can be served. */
  readonly cells: number[] = [];
  readonly periods: number;
  private readonly usable: Uint8Array;
  /** The items that have a level. */
  readonly stocked: number[];

  constructor(
    private readonly scenario: Scenario,
    horizon: Horizon,
    private readonly random: Random,
  ) {
    const { items, calendar } = scenario;
    this.periods = horizon.periods;
    this.usable = new Uint8Array(items.length * this.periods);
    this.stocked = [...items.keys()].filter((item) => positionLimit(items[item]) > 0);
    for (const item of this.stocked) {
      for (let period = 0; period < this.periods; period++) {
        if (keepsWeekdays(horizon) && !isOpen(items[item], calendar, period + 1)) continue;
        this.usable[item * this.periods + period] = 1;
        this.cells.push(item * this.periods + period);
      }
    }
  }

  /** The usable cells of an item. */
  cellsOf(item: number): number[] {
    return Array.from({ length: this.periods }, (_, period) => item * this.periods + period).filter(
      (cell) => this.usable[cell],
    );
  }

  /**
   * The rows that the local search tries for a cell, each made from `levels` as it then stands: every other level, and
   * changes that one cell cannot make without a shortage on the way.
   */
  *rowsFor(levels: Float64Array, cell: number): Generator<Float64Array> {
    const { periods } = this;
    const period = cell % periods;
    const next = (period + 1) % periods;
    const current = levels.subarray(cell - period, cell - period + periods);
    for (const level of LEVELS) yield current.with(period, level);
    if (next === period) return;
    yield current.with(period, current[next]).with(next, current[period]);
    yield current.with(period, 1).with(next, 0);
    for (let k = 0; k < PATTERNS_TRIED; k++) yield this.rowOf((cell - period) / periods, this.anyPattern(period));
  }

  /** Resets this share of the cells, and returns them. */
  shake(levels: Float64Array, share: number): number[] {
    const count = Math.ceil(share * this.cells.length);
    return this.random() < 0.5 ? this.scatter(levels, count) : this.regroup(levels, count);
  }

  /** The shaking of Gruler et al. (2020): cells picked at random get levels picked at random. */
  private scatter(levels: Float64Array, count: number): number[] {
    const cells = shuffle(this.random, [...this.cells]).slice(0, count);
    for (const cell of cells) levels[cell] = LEVELS[below(this.random, LEVELS.length)];
    return cells;
  }

  /** A site and its nearest neighbours get one pattern, so that they can share trips. */
  private regroup(levels: Float64Array, count: number): number[] {
    const { items, distances } = this.scenario;
    const centre = items[this.stocked[below(this.random, this.stocked.length)]].place;
    const gaps = items.map(({ place }) => between(distances, centre, place));
    const pattern = this.anyPattern(below(this.random, this.periods));
    const cells: number[] = [];
    for (const item of this.stocked.toSorted((a, b) => gaps[a] - gaps[b])) {
      if (cells.length >= count) break;
      levels.set(this.rowOf(item, pattern), item * this.periods);
      cells.push(...this.cellsOf(item));
    }
    return cells;
  }

  private anyPattern(first: number): VisitPattern {
    const visits = Math.ceil(this.periods ** this.random() - 0.5);
    return { visits, first, level: LEVELS[2 + below(this.random, LEVELS.length - 2)] };
  }

  /** A visit that falls on a closed day is brought forward. */
  rowOf(item: number, { visits, first, level }: VisitPattern): Float64Array {
    const { periods, usable } = this;
    const row = new Float64Array(periods);
    for (let visit = 0; visit < visits; visit++) {
      let period = (first + Math.floor((visit * periods) / visits)) % periods;
      for (let back = 0; back < periods && !usable[item * periods + period]; back++)
        period = (period + periods - 1) % periods;
      row[period] = level;
    }
    return row;
  }
}
