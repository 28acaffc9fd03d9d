import { type Cell, filled, formulaFault, isYesOrNo, type Row, shown, YES } from "./cells.ts";
import { faultText, type TableFault } from "./faults.ts";
import { isTotalLabel } from "./headers.ts";
import { type Account, BLANK, detached, Ledger, UNKNOWN } from "./ledger.ts";
import type { Readings } from "./numbers.ts";
import { remarksNote } from "./remarks.ts";
import type { KnownSites, Layout } from "./sales-layout.ts";
import { notTotals, type StrayRow, straysNote } from "./sales-totals.ts";
import { addFault, type OpenTable, placeOf, report, type Table, throwFaults } from "./table.ts";

const NOT_KNOWN = /^(n\/?a|nan|null|none|\?)$/i;
const NOTHING = /^[-–—]?$/;
/** Past these, the file is refused without reading on. */
const MOST_FAULTS = 1000;
const MOST_STRAYS = 300_000;

/** Enters the rows of a history in a ledger, and keeps nothing of their text. */
export class SalesRows {
  readonly ledger: Ledger;
  /** How many rows of totals the file has. */
  totals = 0;
  readonly remarks: Row[] = [];
  private readonly table: Table;
  private readonly strays: StrayRow[] = [];
  /** The rows since the last proper one that follow an empty row. They are remarks unless a proper row comes. */
  private trailing: { row: Row; stray?: StrayRow; fault?: TableFault }[] = [];
  private readonly running: Readings = { ".": 0, ",": 0 };
  private readonly datesAcross: number[];
  private readonly sitesAcross: string[];
  private lastLine = 0;
  private isAfterGap = false;

  constructor(
    private readonly opened: OpenTable,
    private readonly layout: Layout,
    private readonly known: KnownSites | undefined,
  ) {
    const { table } = opened;
    this.table = table;
    this.ledger = new Ledger(table);
    this.datesAcross =
      layout.date === undefined ? layout.figures.map((place) => this.ledger.dateIn(table.header, place)) : [];
    this.sitesAcross = layout.figures.map((place) => String(table.header.cells[place]));
  }

  /** Reads them all, and gives the day of each of the ledger's dates. */
  async read(): Promise<number[]> {
    const { table, ledger, strays, remarks } = this;
    for await (const rows of this.opened.blocks) {
      for (const row of rows) {
        this.isAfterGap ||= this.lastLine > 0 && row.line > this.lastLine + 1;
        this.take(row);
        this.lastLine = row.line;
      }
      if (strays.length > MOST_STRAYS) report(table, strays[0].fault);
      if (strays.length > MOST_STRAYS || table.faults.length > MOST_FAULTS) throwFaults(table);
    }
    const days = ledger.days();
    const mark = ledger.settleDecimals();
    for (const { row } of this.trailing) remarks.push(row);
    for (const fault of notTotals(strays, ledger.accounts, mark, this.running[mark])) report(table, fault);
    table.details.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
    throwFaults({ details: table.details, faults: table.details.map(faultText) });
    if (this.totals > 0) table.notes.push(`Rows of totals are left out: ${this.totals}.`);
    if (strays.length > 0) table.notes.push(straysNote(strays));
    if (remarks.length > 0) table.notes.push(remarksNote(table.source, remarks));
    this.totals += strays.length;
    return days;
  }

  private text({ cells }: Row, place: number | undefined): string | undefined {
    return place === undefined ? undefined : String(cells[place] ?? "");
  }

  private take(row: Row): void {
    const { layout, ledger, table } = this;
    const date = layout.date === undefined ? 0 : layout.date < row.cells.length ? ledger.dateIn(row, layout.date) : -1;
    const [site, product] = [this.text(row, layout.site), this.text(row, layout.product)];
    const ragged = this.opened.lengthFault(row);
    const isSite =
      site === undefined || (site !== "" && !formulaFault(site) && (this.known?.ids.has(site) || !isTotalLabel(site)));
    const isProper = date >= 0 && isSite && product !== "" && !(product && formulaFault(product));
    if (!isProper || (layout.date === undefined && !this.hasFigure(row) && filled(row.cells).length < 3))
      this.takeStray(row, date, ragged);
    else if (ragged) report(table, { source: table.source, row: row.line, text: ragged });
    else this.enter(row, date, site, product);
  }

  private hasFigure({ cells }: Row): boolean {
    return this.layout.figures.some((place) => /\d/.test(String(cells[place] ?? "")));
  }

  /** The rows that looked like remarks have a proper row below them, so they are totals or faults. */
  private keepTrailing(): void {
    for (const { stray, fault } of this.trailing.splice(0)) {
      if (stray) this.strays.push(stray);
      if (fault) report(this.table, fault);
    }
  }

  private enter(row: Row, date: number, site: string | undefined, product: string | undefined): void {
    const { layout, ledger, running } = this;
    if (this.trailing.length > 0) this.keepTrailing();
    this.isAfterGap = false;
    const unit = this.text(row, layout.unit);
    const label =
      layout.labels.length === 0
        ? undefined
        : layout.labels
            .map((place) => row.cells[place])
            .join(" ")
            .trim();
    const covered = layout.days_covered === undefined ? undefined : this.daysCovered(row, layout.days_covered);
    let account: Account | undefined;
    for (let i = 0; i < layout.figures.length; i++) {
      const place = layout.figures[i];
      const cell = row.cells[place];
      const day = layout.date === undefined ? this.datesAcross[i] : date;
      if (site === undefined || !account) account = ledger.account(site ?? this.sitesAcross[i], product, unit, label);
      // A merged cell's figure is counted where the cell starts.
      const both = row.merged?.includes(place) ? { ".": 0, ",": 0 } : ledger.read(row, place);
      if (!Number.isNaN(both["."])) {
        ledger.add(account, day, both, covered);
        running["."] += both["."];
        running[","] += both[","];
      } else if (NOTHING.test(String(cell))) ledger.mark(account, day, BLANK);
      else if (NOT_KNOWN.test(String(cell))) ledger.mark(account, day, UNKNOWN);
      else
        addFault(
          this.table,
          row,
          place,
          formulaFault(cell) ?? `${shown(cell)} is not a number. Give the figure alone.`,
        );
    }
    if (account && layout.out_of_stock !== undefined && this.ranOut(row, layout.out_of_stock)) {
      account.ranOut ??= [];
      account.ranOut.push(date);
    }
  }

  private ranOut(row: Row, place: number): boolean {
    const cell = String(row.cells[place] ?? "");
    if (YES.test(cell)) return true;
    if (!isYesOrNo(cell))
      addFault(this.table, row, place, `${shown(cell)} does not say whether it ran out. Write yes or no, or 1 or 0.`);
    return false;
  }

  private daysCovered(row: Row, place: number): number {
    const days = Number(row.cells[place] || 1);
    if (Number.isInteger(days) && days >= 1 && days <= 1000) return days;
    addFault(
      this.table,
      row,
      place,
      `${shown(row.cells[place])} is no number of days. Give a whole number from 1 to 1,000.`,
    );
    return 1;
  }

  private strayFault(row: Row, date: number): TableFault {
    const { layout } = this;
    const isBad = (place: number | undefined): boolean =>
      place !== undefined && (row.cells[place] === "" || formulaFault(row.cells[place]) !== undefined);
    const place = (date < 0 ? layout.date : isBad(layout.site) ? layout.site : layout.product) as number;
    const cell: Cell = row.cells[place];
    const text =
      cell === ""
        ? "the cell is blank. Fill it in, or delete the row."
        : (formulaFault(cell) ?? `${shown(cell)} is not a date. Write it as 2025-03-31.`);
    return { ...placeOf(this.table, row, place), text };
  }

  /** A row without its date, site or product is a total, a remark or a fault. */
  private takeStray(row: Row, date: number, ragged: string | undefined): void {
    const { layout, table } = this;
    const labels = [this.text(row, layout.date), this.text(row, layout.site), filled(row.cells)[0]];
    if (labels.some((label) => isTotalLabel(label ?? ""))) this.totals++;
    else if (!this.hasFigure(row) && (date < 0 || !ragged || layout.date === undefined))
      this.remarks.push(this.remarks.length < 20 ? detached(row) : this.remarks[0]);
    else {
      const value = { ".": 0, ",": 0 };
      for (const place of ragged ? [] : layout.figures) {
        const both = this.ledger.read(row, place);
        for (const mark of [".", ","] as const) value[mark] += row.cells[place] === "" ? 0 : both[mark];
      }
      const [site, product] = [this.text(row, layout.site), this.text(row, layout.product)];
      const found = ragged
        ? { fault: { source: table.source, row: row.line, text: ragged } }
        : {
            stray: detached({
              fault: this.strayFault(row, date),
              value,
              above: this.running,
              site,
              product,
              date: layout.date === undefined ? -1 : date,
              datesAbove: this.ledger.dateCount,
            }),
          };
      const isCaption = site === "" && /^\D+$/.test(this.text(row, layout.date) ?? "");
      const isApart = date < 0 && (this.isAfterGap || isCaption) && this.trailing.length < 20;
      if (isApart) this.trailing.push({ row, ...found });
      else if (found.stray) this.strays.push(found.stray);
      else report(table, found.fault);
    }
  }
}
