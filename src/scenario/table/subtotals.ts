import { type Cell, filled, type Row, shown, someOf } from "./cells.ts";
import { hintsAtTotal, isTotalRow } from "./headers.ts";
import { possibleValues } from "./numbers.ts";
import { addFault, type Table } from "./table.ts";

/** A subtotal is tried over this many groups on either side. */
const MOST_GROUPS = 20;

/** Whether a stated total is the sum, but for the rounding of what a report shows. */
export function isSum(total: number, sum: number): boolean {
  return sum !== 0 && Math.abs(total - sum) <= 1e-3 * Math.abs(sum);
}

function sumsColumn(total: Row, others: Row[], column: number): boolean {
  return [0, -1].some((reading) => {
    const value = (given: Cell): number => possibleValues(given).at(reading) ?? 0;
    const sum = others.reduce((sofar, { cells }) => sofar + value(cells[column]), 0);
    return isSum(value(total.cells[column]), sum);
  });
}

export function addsUp(total: Row, others: Row[]): boolean {
  return total.cells.some((_, column) => sumsColumn(total, others, column));
}

/** The columns that tell a row of totals from a record. */
export interface Telling {
  key: number;
  /** Those that a total sums if it fills them: quantities, and the positions that a careless sum takes in. */
  summed: number[];
  /** Those that a total often leaves blank. */
  others: number[];
  /** Ids that are certainly records. */
  known?: ReadonlySet<string>;
}

/** Each row's sum of the rows above it, for each column and decimal mark, so that any group is summed at once. */
function runningSums(rows: Row[], columns: number[]): Float64Array[][] {
  return columns.map((column) => {
    const sums = [0, -1].map(() => new Float64Array(rows.length + 1));
    for (const [i, { cells }] of rows.entries()) {
      const values = possibleValues(cells[column]);
      for (const [k, each] of sums.entries()) each[i + 1] = each[i] + (values.at(-k) ?? 0);
    }
    return sums;
  });
}

/**
 * The rows that hold the sum of a group right above or below them, whatever their label. Sums can agree by chance, so
 * a row also needs a label that speaks of a total, or a blank where its group has none, or several sums of many rows.
 */
function findSubtotals(rows: Row[], { key, summed, others, known }: Telling): Set<Row> {
  const usual = others.filter((column) => 2 * rows.filter(({ cells }) => cells[column] !== "").length > rows.length);
  const isSuspect = ({ cells }: Row): boolean =>
    !known?.has(String(cells[key])) && (hintsAtTotal(cells[key]) || usual.some((column) => cells[column] === ""));
  const suspects = new Set(rows.filter(isSuspect));
  const records = rows.filter((row) => !suspects.has(row));
  const sums = runningSums(records, summed);
  const matches = ({ cells }: Row, from: number, to: number): number => {
    const given = [...summed.keys()].filter((k) => cells[summed[k]] !== "");
    const agrees = (k: number): boolean =>
      possibleValues(cells[summed[k]]).some((value) => sums[k].some((each) => isSum(value, each[to] - each[from])));
    return given.every(agrees) ? given.length : 0;
  };
  // Groups start and end at the table's ends, and at other suspects.
  const positions = new Map<Row, number>();
  let above = 0;
  for (const row of rows) {
    if (suspects.has(row)) positions.set(row, above);
    else above++;
  }
  const bounds = [...new Set([0, ...positions.values(), records.length])];
  const totals = new Set<Row>();
  let k = 0;
  for (const [row, at] of positions) {
    while (bounds[k] < at) k++;
    const ends = [0, records.length, ...bounds.slice(Math.max(0, k - MOST_GROUPS), k + MOST_GROUPS)];
    // Equal neighbours are common, so a group of one counts only in a table that has subtotals.
    const least = hintsAtTotal(row.cells[key]) || (totals.size > 0 && row.cells[key] !== "") ? 1 : 2;
    if (ends.some((end) => Math.abs(end - at) >= least && matches(row, Math.min(at, end), Math.max(at, end)) > 0))
      totals.add(row);
  }
  const last = records.at(-1);
  if (last && records.length > 3 && !known?.has(String(last.cells[key])) && matches(last, 0, records.length - 1) > 1)
    totals.add(last);
  return totals;
}

/** Drops the rows of totals and subtotals. A site may be called Total, so a label alone does not make one. */
export function dropTotals(table: Table, telling: Telling): void {
  const { key, known } = telling;
  const subtotals = findSubtotals(table.rows, telling);
  const labelled = table.rows.filter((row) => isTotalRow(row, key) && !known?.has(String(row.cells[key])));
  const dropped = new Set([...subtotals, ...labelled]);
  table.rows = table.rows.filter((row) => !dropped.has(row));
  for (const row of labelled) {
    if (subtotals.has(row) || row.cells[key] === "" || filled(row.cells).length === 1 || addsUp(row, table.rows))
      continue;
    const complaint = "looks like a row of totals, but is not the sum of the others. Delete the row, or rename it.";
    addFault(table, row, key, `${shown(row.cells[key])} ${complaint}`);
  }
  const unlabelled = [...subtotals].filter((row) => !labelled.includes(row)).map(({ cells }) => filled(cells)[0]);
  if (unlabelled.length > 0)
    table.notes.push(`${table.source}: left out, since each is the sum of the rows beside it: ${someOf(unlabelled)}.`);
}
