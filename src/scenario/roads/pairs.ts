// Distances as a row for each pair of places, as GIS tools export them.

import { InputError } from "../../model/errors.ts";
import { type Cell, filled, type Row, shown, someOf } from "../table/cells.ts";
import { IGNORE } from "../table/headers.ts";
import { lookalikeHint } from "../table/ids.ts";
import { isNoRoad } from "../table/matrix.ts";
import { clockHours, numberReader, possibleValues } from "../table/numbers.ts";
import { addFault, type Table, throwFaults } from "../table/table.ts";
import { wordsOf } from "../table/units.ts";
import type { Measure, RoadTable } from "./table.ts";
import { measureOf } from "./units.ts";

const FROM = /^(from|orig\w*|source|src|start|input|von|de|desde|起点)(id)?$/;
const TO = /^(to|dest\w*|target|dst|end|nach|ziel|vers|hasta|终点)(id)?$/;

function isNamed(header: Cell, name: RegExp): boolean {
  return wordsOf(String(header)).some((word) => name.test(word));
}

/** Whether one cell of a header row names the origin, and another the destination. */
export function namesEnds(cells: Cell[]): boolean {
  const only = (name: RegExp, other: RegExp): boolean =>
    cells.some((cell) => isNamed(cell, name) && !isNamed(cell, other));
  return only(FROM, TO) && only(TO, FROM);
}

/** The columns of origins and destinations: those so named that hold most ids, else the only two that hold the ids. */
export function endColumns({ header, rows }: Table, ids: string[]): [number, number] | undefined {
  const wanted = new Set(ids);
  const columns = [...header.cells.keys()];
  const held = columns.map(
    (k) => new Set(rows.map(({ cells }) => String(cells[k])).filter((id) => wanted.has(id))).size,
  );
  const best = (name: RegExp, other: RegExp): number =>
    columns
      .filter((k) => isNamed(header.cells[k], name) && !isNamed(header.cells[k], other))
      .sort((a, b) => held[b] - held[a])[0];
  if (namesEnds(header.cells)) return [best(FROM, TO), best(TO, FROM)];
  // Where each pair is listed once, the last place is no origin and the first no destination.
  const full = columns.filter((k) => held[k] >= Math.max(1, ids.length - 1) && !measureOf(header.cells[k]).measure);
  if (full.length !== 2) return undefined;
  return isNamed(header.cells[full[0]], TO) || isNamed(header.cells[full[1]], FROM)
    ? [full[1], full[0]]
    : [full[0], full[1]];
}

class PairTable implements RoadTable {
  readonly notes: string[] = [];
  readonly hasBoth: boolean;
  private readonly listed: { row: Row; from: number; to: number }[];

  constructor(
    private readonly table: Table,
    private readonly ids: string[],
    private readonly ends: [number, number],
  ) {
    const places = new Map(ids.map((id, place) => [id, place]));
    this.listed = table.rows.flatMap((row) => {
      const [from, to] = ends.map((column) => places.get(String(row.cells[column])));
      return from === undefined || to === undefined ? [] : { row, from, to };
    });
    const labels = new Set(table.rows.flatMap(({ cells }) => ends.map((column) => String(cells[column]))));
    const hint = lookalikeHint(labels);
    for (const id of ids.filter((each) => !labels.has(each)))
      table.faults.push(`${table.source}: no row leads from or to ${shown(id)}.${hint(id) || " Add its rows."}`);
    throwFaults(table);
    // A misspelt id would otherwise lose its row unseen.
    const others = [...labels].filter((label) => !places.has(label));
    if (others.length > 0)
      this.notes.push(`${table.source}: the scenario has no ${someOf(others, 4)}, so those rows are passed over.`);
    this.hasBoth = this.columnsOf("distances").length > 0 && this.columnsOf("durations").length > 0;
  }

  read(measure: Measure): Float64Array[] {
    const { table, ids } = this;
    const column = this.columnFor(measure);
    const valueIn = this.cellReader(measure, column);
    const values = ids.map(() => new Float64Array(ids.length).fill(Number.NaN));
    for (const { row, from, to } of this.listed) {
      const value = valueIn(row);
      if (from === to || Number.isNaN(value)) continue;
      if (value < 0) addFault(table, row, column, `${row.cells[column]} is negative. Give 0 or more.`);
      else if (Number.isNaN(values[from][to]) || values[from][to] === value) values[from][to] = value;
      else {
        const first = this.listed.find((other) => other.from === from && other.to === to)?.row.line;
        addFault(
          table,
          row,
          column,
          `row ${first} has another figure from ${shown(ids[from])} to ${shown(ids[to])}. Keep one.`,
        );
      }
    }
    throwFaults(table);
    return this.completed(values);
  }

  private columnsOf(measure: Measure | undefined): number[] {
    const { header, rows } = this.table;
    const isFigure = (cell: Cell = ""): boolean =>
      cell !== "" && (possibleValues(cell).length > 0 || clockHours(cell) !== undefined);
    return [...header.cells.keys()].filter(
      (k) =>
        !this.ends.includes(k) &&
        header.cells[k] !== IGNORE &&
        measureOf(header.cells[k]).measure === measure &&
        rows.some(({ cells }) => isFigure(cells[k])),
    );
  }

  private columnFor(measure: Measure): number {
    const { source, header } = this.table;
    const unitOf = (k: number): number | undefined => measureOf(header.cells[k]).unit?.size;
    const named = this.columnsOf(measure);
    const stated = named.filter(unitOf);
    // The same figure in several units: the plainest needs no conversion.
    const inUnits = new Set(stated.map(unitOf)).size === stated.length ? stated.filter((k) => unitOf(k) === 1) : [];
    const unnamed = measure === "distances" ? this.columnsOf(undefined) : [];
    const found = [inUnits, stated, named, unnamed].find((columns) => columns.length > 0) ?? [];
    if (found.length === 1) return found[0];
    const fault =
      found.length > 1
        ? `the columns ${someOf(found.map((k) => header.cells[k]))} could each hold the ${measure}`
        : `none of the columns ${someOf(filled(header.cells))} holds ${measure}`;
    const example = measure === "distances" ? '"km" or "miles"' : '"minutes" or "hours"';
    throw new InputError(
      `${source}, row ${header.line}: ${fault}. Head the right one, and only that, with its unit, as ${example}.`,
    );
  }

  /** A row's figure in kilometres or hours, where the header states a unit. */
  private cellReader(measure: Measure, column: number): (row: Row) => number {
    const { table } = this;
    const header = table.header.cells[column];
    const { unit } = measureOf(header);
    const isClock = (cell: Cell): boolean =>
      measure === "durations" && (unit?.size ?? 1) === 1 && String(cell).includes(":");
    const isEmpty = (cell: Cell = ""): boolean => cell === "" || isNoRoad(cell);
    const isPlain = ({ cells }: Row): boolean =>
      !isEmpty(cells[column]) && !isClock(cells[column]) && Number(cells[column]) !== 0;
    if (measure === "durations" && !unit && table.rows.some(isPlain)) {
      throw new InputError(
        `${table.source}, row ${table.header.line}: ${shown(header)} may be seconds, minutes or hours. Add the unit, as "${header} (min)".`,
      );
    }
    if (measure === "distances" && unit && unit.size !== 1) {
      this.notes.push(
        `${table.source}: distances in ${unit.name} are converted to km, the unit in which to give cost_per_distance, speed and range.`,
      );
    }
    const read = numberReader(table, [column, ...this.columnsOf("distances"), ...this.columnsOf("durations")]);
    return (row) => {
      const cell = row.cells[column];
      if (isEmpty(cell)) return Infinity;
      return (isClock(cell) ? clockHours(cell) : undefined) ?? read(row, column) * (unit?.size ?? 1);
    };
  }

  /** A pair that is listed one way is as long the other way. One that is not listed has no road. */
  private completed(values: Float64Array[]): Float64Array[] {
    const mirrored: string[] = [];
    let twoWay = 0;
    for (let from = 0; from < values.length; from++) {
      values[from][from] = 0;
      for (let to = 0; to < from; to++) {
        const given = [values[from][to], values[to][from]].filter((value) => !Number.isNaN(value));
        if (given.length === 2) twoWay++;
        else values[from][to] = values[to][from] = given[0] ?? Infinity;
        if (given.length === 1) mirrored.push(`${shown(this.ids[to])} and ${shown(this.ids[from])}`);
      }
    }
    if (twoWay > 0 && mirrored.length > 0) {
      const which = mirrored.length === 1 ? mirrored[0] : `${mirrored.length} pairs, first ${mirrored[0]},`;
      this.notes.push(
        `${this.table.source}: ${which} are listed one way only, so the way back is taken to be the same.`,
      );
    }
    return values;
  }
}

/** Reads a table with an origin and a destination in each row. Rows of other places than `ids` are passed over. */
export function pairTable(table: Table, ids: string[], ends: [number, number]): RoadTable {
  return new PairTable(table, ids, ends);
}
