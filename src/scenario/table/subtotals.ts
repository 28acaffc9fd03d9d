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
  /** The columns of a position, which a site cannot be without if the others have one. */
  positions: number[];
}

/** "S12" and "S7" have one pattern, as "A" and "B" do. */
function patternOf(id: Cell): string {
  return String(id)
    .replace(/\d+/g, "0")
    .replace(/^\p{Lu}(?=0?$)/u, "A");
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
function findSubtotals(rows: Row[], { key, summed, others, known, positions: located }: Telling): Set<Row> {
  const patterns = new Map<string, number>();
  for (const { cells } of rows) patterns.set(patternOf(cells[key]), (patterns.get(patternOf(cells[key])) ?? 0) + 1);
  // Without positions to go by, an id that is numbered like most others is a site's.
  const isRecord = ({ cells }: Row): boolean =>
    known?.has(String(cells[key])) ||
    (located.length === 0 && 2 * (patterns.get(patternOf(cells[key])) as number) > rows.length);
  const usual = others.filter((column) => 2 * rows.filter(({ cells }) => cells[column] !== "").length > rows.length);
  const isSuspect = (row: Row): boolean =>
    !isRecord(row) && (hintsAtTotal(row.cells[key]) || usual.some((column) => row.cells[column] === ""));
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
  if (last && records.length > 3 && !isRecord(last) && matches(last, 0, records.length - 1) > 1) totals.add(last);
  return totals;
}

/** In a scenario, a row that would do as a site stays one, unless its label speaks of a total. */
function keepPossibleSites({ source, notes }: Table, { key, positions }: Telling, subtotals: Set<Row>): void {
  const mayBeSite = ({ cells }: Row): boolean =>
    cells[key] !== "" && !hintsAtTotal(cells[key]) && positions.every((place) => cells[place] !== "");
  const kept = [...subtotals].filter(mayBeSite);
  for (const row of kept) subtotals.delete(row);
  if (kept.length === 0) return;
  const ids = someOf(kept.map(({ cells }) => cells[key]));
  notes.push(`${source}: kept, though each is the sum of the rows beside it: ${ids}. If it is a subtotal, delete it.`);
}

/** Drops the rows of totals and subtotals. A site may be called Total, so a label alone does not make one. */
export function dropTotals(table: Table, telling: Telling): void {
  const { key, known } = telling;
  const subtotals = findSubtotals(table.rows, telling);
  if (table.settings.inScenario) keepPossibleSites(table, telling, subtotals);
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
