// The figures of a history as they are read: one for each item and date, whatever the length of the text.
import { LIMITS } from "../../model/limits.ts";
import { asDate, type Cell, type Row } from "./cells.ts";
import { dateKey, readDays } from "./dates.ts";
import { refuseCells } from "./delimited.ts";
import { numberReader, type Readings, readings } from "./numbers.ts";
import { addFault, type Table } from "./table.ts";

/** What the file has for an item and a date. Of several, the greatest stands. */
export const [NO_ROW, FIGURE, BLANK, UNKNOWN] = [0, 1, 2, 3];

export interface Labels {
  site: string;
  product?: string;
  /** As the file spells it. */
  unit?: string;
  /** What else tells its rows from the others of its site and day. */
  label?: string;
}

/** The arrays have an entry for each of the ledger's dates, and grow with them. */
export interface Account extends Labels {
  marks: Uint8Array;
  values: Float64Array;
  /** The values with a decimal comma, from the first cell such as 1,234 that makes them differ. */
  commaValues?: Float64Array;
  daysCovered?: Float64Array;
  /** The dates on which it was out of stock. */
  ranOut?: number[];
  /** From the first date with several figures: how many each date has beyond its first, and the largest of them. */
  repeats?: { further: Uint8Array; largest: Float64Array };
}

function grown<Values extends Uint8Array | Float64Array>(values: Values, length: number): Values {
  const larger = new (values.constructor as new (length: number) => Values)(length);
  larger.set(values);
  return larger;
}

/** A piece of a text keeps the whole text in memory, and a copy does not. */
export function detached<Value>(value: Value): Value {
  return structuredClone(value);
}

export class Ledger {
  readonly accounts: Account[] = [];
  /** The figures that were added to another of their item and date, and the first of those. */
  readonly repeated = { count: 0, site: "", date: 0 };
  private readonly byKey = new Map<string, Account>();
  private readonly dates: { row: Row; column: number; cell: Cell }[] = [];
  private readonly dateOfKey = new Map<string | undefined, number>([[undefined, -1]]);
  private readonly dateOfCell = new Map<Cell, number>();
  /** The first cell that proves each decimal mark, and the first that needs one. */
  private readonly witnesses = new Map<"." | "," | "either", { row: Row; column: number }>();
  private size = 0;
  /** Rows often come date by date. */
  private last: { cell?: Cell; date: number } = { date: -1 };

  constructor(private readonly table: Table) {}

  get dateCount(): number {
    return this.dates.length;
  }

  /** The number of a cell's date, in the order of first appearance; -1 if it is none. Which day it is waits for `days`. */
  dateIn(row: Row, column: number): number {
    const given = row.cells[column];
    if (given === this.last.cell) return this.last.date;
    let date = this.dateOfCell.get(given);
    if (date !== undefined) {
      this.last = { cell: given, date };
      return date;
    }
    const cell = asDate(given, this.table);
    const key = dateKey(cell);
    date =
      this.dateOfKey.get(key) ?? this.dates.push(detached({ row: { line: row.line, cells: [] }, column, cell })) - 1;
    this.dateOfKey.set(key, date);
    // Cells with a time of day are all different.
    if (this.dateOfCell.size > 20_000) this.dateOfCell.clear();
    this.dateOfCell.set(detached(given), date);
    return date;
  }

  account(site: string, product?: string, unit?: string, label?: string): Account {
    const key =
      product === undefined && unit === undefined && label === undefined
        ? site
        : `${site}\0${product}\0${unit}\0${label}`;
    let account = this.byKey.get(key);
    if (!account) {
      const own = detached({ site, product, unit, label });
      // Written out, since a spread gives each account a hidden class of its own, which slows every row.
      account = {
        site: own.site,
        product: own.product,
        unit: own.unit,
        label: own.label,
        marks: new Uint8Array(),
        values: new Float64Array(),
      };
      this.byKey.set(detached(key), account);
      this.accounts.push(account);
    }
    return account;
  }

  /** A cell under either decimal mark; NaN under both if it is no number. */
  read(row: Row, column: number): Readings {
    const both = readings(row.cells[column]);
    const { ".": point, ",": comma } = both;
    if (point === comma || (Number.isNaN(point) && Number.isNaN(comma))) return both;
    const kind = Number.isNaN(comma) ? "." : Number.isNaN(point) ? "," : "either";
    if (!this.witnesses.has(kind)) this.witnesses.set(kind, detached({ row, column }));
    return kind === "either" ? both : { ".": both[kind], ",": both[kind] };
  }

  mark(account: Account, date: number, mark: number): void {
    if (date >= account.marks.length) this.makeRoom(account, date);
    account.marks[date] = Math.max(account.marks[date], mark);
  }

  add(account: Account, date: number, { ".": point, ",": comma }: Readings, daysCovered?: number): void {
    const isRepeated = date < account.marks.length && account.marks[date] === FIGURE;
    if (isRepeated && this.repeated.count++ === 0) Object.assign(this.repeated, { site: account.site, date });
    this.mark(account, date, FIGURE);
    if (isRepeated) {
      const { length } = account.values;
      account.repeats ??= { further: new Uint8Array(length), largest: new Float64Array(length) };
      const { further, largest } = account.repeats;
      largest[date] = Math.max(further[date] === 0 ? account.values[date] : largest[date], point);
      further[date] = Math.min(further[date] + 1, 255);
    }
    if (point !== comma) account.commaValues ??= account.values.slice();
    // Of a day's readings of a meter, the last counts.
    const isMeter = this.table.settings.sales === "cumulative";
    const { values, commaValues } = account;
    values[date] = isMeter ? Math.max(values[date], point) : values[date] + point;
    if (commaValues) commaValues[date] = isMeter ? Math.max(commaValues[date], comma) : commaValues[date] + comma;
    if (daysCovered === undefined) return;
    account.daysCovered ??= new Float64Array(values.length);
    account.daysCovered[date] = Math.max(account.daysCovered[date], daysCovered);
  }

  private makeRoom(account: Account, date: number): void {
    const length = Math.ceil(1.25 * date) + 32;
    this.size += length - account.marks.length;
    if (this.size > 1.3 * LIMITS.cells) refuseCells(this.table.source);
    account.marks = grown(account.marks, length);
    account.values = grown(account.values, length);
    account.commaValues &&= grown(account.commaValues, length);
    account.daysCovered &&= grown(account.daysCovered, length);
    const { repeats } = account;
    if (repeats) account.repeats = { further: grown(repeats.further, length), largest: grown(repeats.largest, length) };
  }

  /** Each date's day from 1970-01-01, once all are known and their order can be told. Adds any fault to the table. */
  days(): number[] {
    const { dates, table } = this;
    const cells = dates.map(({ cell }) => cell);
    return readDays(cells, table.settings, (i, ...fault) => addFault(table, dates[i].row, dates[i].column, ...fault));
  }

  /** Settles the decimal mark by the whole file, and leaves `values` under it. Adds any fault to the table. */
  settleDecimals(): "." | "," {
    const doubtful = this.witnesses.get("either");
    if (!doubtful) return ".";
    const { column } = doubtful;
    const rows = [...this.witnesses.values()].map((each) => ({
      ...each.row,
      cells: each.row.cells.with(column, each.row.cells[each.column]),
    }));
    const value = numberReader({ ...this.table, rows }, [column])(doubtful.row, column);
    const mark = value === readings(doubtful.row.cells[column])[","] ? "," : ".";
    for (const account of this.accounts) {
      if (mark === ",") account.values = account.commaValues ?? account.values;
      account.commaValues = undefined;
    }
    return mark;
  }
}
