// What the first rows of a table tell of its columns.
import type { Cell, Row } from "./cells.ts";
import { possibleValues } from "./numbers.ts";

/** Of an even number of values, the upper of the middle two. NaN of none. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** The share of a column's filled cells that pass the test; 0 if it has none. */
export function shareOf(rows: Row[], place: number, test: (cell: Cell) => boolean): number {
  const cells = rows.map((row) => row.cells[place]).filter((cell) => !/^(|n\/?a|[-–—])$/i.test(String(cell)));
  return cells.length === 0 ? 0 : cells.filter(test).length / cells.length;
}

export function isNumber(cell: Cell): boolean {
  return possibleValues(cell).length > 0;
}

/** A column's numbers, under the decimal mark that reads more of them. NaN stands for any other cell. */
export function numbersIn(rows: Row[], place: number): number[] {
  const all = rows.map(({ cells }) => possibleValues(cells[place]));
  const hasCommas = rows.some(
    ({ cells }, i) =>
      all[i].length === 1 && /,\d*\D*$/.test(String(cells[place])) && !/\.\d*\D*$/.test(String(cells[place])),
  );
  return all.map((values) => values.at(hasCommas ? -1 : 0) ?? Number.NaN);
}

/** The indexes of the rows that agree in the given columns, group by group. */
export function groupsBy(rows: Row[], places: number[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [i, { cells }] of rows.entries()) {
    const key = places.map((place) => cells[place]).join("\0");
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(i);
  }
  return [...groups.values()];
}

export function distinctIn(rows: Row[], place: number): Cell[] {
  return [...new Set(rows.map(({ cells }) => cells[place]))];
}
