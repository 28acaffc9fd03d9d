// The rows of a history that hold the sum of others, whatever their label.
import { sum } from "../../model/amounts.ts";
import { someOf } from "./cells.ts";
import { faultText, type TableFault } from "./faults.ts";
import { hintsAtTotal, isTotalLabel } from "./headers.ts";
import { type Account, FIGURE } from "./ledger.ts";
import type { Readings } from "./numbers.ts";
import type { KnownSites } from "./sales-layout.ts";
import { isSum } from "./subtotals.ts";

/** A row with a figure but without its date, site or product: a total, or else a fault. */
export interface StrayRow {
  fault: TableFault;
  value: Readings;
  /** The sum of the proper rows above it. */
  above: Readings;
  /** Those of its labels that it has. */
  site?: string;
  product?: string;
  date: number;
  /** How many different dates stand above it. */
  datesAbove: number;
}

/** A subtotal is tried over this many groups on either side. */
const MOST_GROUPS = 400;

/** The stray rows that are neither the sum of the rows above or below them, nor that of their site, product or date. */
export function notTotals(strays: StrayRow[], accounts: Account[], mark: "." | ",", end: number): TableFault[] {
  const bounds = [0, ...strays.map(({ above }) => above[mark]), end];
  const sumsNeighbours = (value: number, k: number): boolean => {
    const reaches = (other: number): boolean => isSum(value, Math.abs(bounds[other] - bounds[k]));
    for (let step = 1; step <= MOST_GROUPS; step++) if (reaches(k - step) || reaches(k + step)) return true;
    return reaches(0) || reaches(bounds.length - 1);
  };
  const sumsKin = ({ site, product, date, datesAbove }: StrayRow, value: number, since: number): boolean => {
    const kin = accounts.filter((each) => (!site || each.site === site) && (!product || each.product === product));
    const sums = (from: number, to?: number): boolean =>
      isSum(value, sum(kin.map(({ values }) => sum(values.subarray(from, to)))));
    return date < 0 ? sums(since, datesAbove) || sums(0) : sums(date, date + 1);
  };
  // A week's total for a site covers the dates since its last.
  const lastOf = new Map<string, number>();
  const faults: TableFault[] = [];
  for (const [i, stray] of strays.entries()) {
    const [value, key] = [stray.value[mark], `${stray.site}\0${stray.product}`];
    if (value !== 0 && !sumsNeighbours(value, i + 1) && !sumsKin(stray, value, lastOf.get(key) ?? 0))
      faults.push(stray.fault);
    lastOf.set(key, stray.datesAbove);
    if (faults.length === 100) break;
  }
  return faults;
}

export function straysNote(strays: StrayRow[]): string {
  const where = faultText({ ...strays[0].fault, column: undefined, text: "" }).slice(0, -2);
  return `Rows that hold the sum of other rows are left out: ${strays.length} in all, such as ${where}.`;
}

/** Whether nearly every figure of `total` is the sum of `parts` on its date, or since its figure before. */
function sumsParts(total: Account, parts: Account[], dates: number[]): boolean {
  const listed = dates.filter((date) => total.marks[date] === FIGURE && total.values[date] !== 0).length;
  return [false, true].some((sinceLast) => {
    let [sofar, misses] = [0, 0];
    for (const date of dates) {
      if (!sinceLast) sofar = 0;
      for (const { values } of parts) sofar += values[date] ?? 0;
      if (total.marks[date] !== FIGURE) continue;
      const value = total.values[date];
      // Figures with decimals, or large ones, may have been rounded one by one.
      const rounding = Math.min(0.01 * Math.abs(value), 0.5 * (parts.length + 1) * (value % 1 === 0 ? 1 : 0.1));
      if (Math.abs(value - sofar) > rounding + 1e-9 * Math.abs(value) && ++misses > 0.1 * listed) return false;
      sofar = 0;
    }
    return listed > 0;
  });
}

function figureCount({ marks, repeats }: Account): number {
  return marks.filter((mark) => mark === FIGURE).length + sum(repeats?.further ?? []);
}

/**
 * Where a site's day has several rows that nothing tells apart, one may be the sum of the others. If that is so on nearly
 * every day with three or more, it is taken out. Two equal rows may be a split as well as a copy, so they get a note.
 */
export function dropUnlabelledTotals(accounts: Account[], notes: string[]): void {
  const eachRepeated = (
    visit: (values: Float64Array, date: number, further: number, isDouble: boolean) => void,
  ): void => {
    for (const { values, repeats } of accounts) {
      repeats?.further.forEach((further, date) => {
        if (further > 0 && values[date] > 0)
          visit(values, date, further, isSum(2 * repeats.largest[date], values[date]));
      });
    }
  };
  const [pairs, more] = [0, 1].map(() => ({ days: 0, doubled: 0, sizes: new Set<number>() }));
  eachRepeated((values, date, further, isDouble) => {
    const kind = further === 1 ? pairs : more;
    kind.days++;
    if (isDouble) kind.doubled++;
    if (isDouble && kind.sizes.size < 10) kind.sizes.add(values[date]);
  });
  const isRule = ({ days, doubled, sizes }: typeof pairs): boolean => doubled > 0.9 * days && sizes.size >= 5;
  if (isRule(more)) {
    eachRepeated((values, date, _, isDouble) => {
      if (isDouble) values[date] /= 2;
    });
    notes.push(
      `Rows that hold the sum of their site's other rows of the day are left out: ${more.doubled + pairs.doubled} in all.`,
    );
  } else if (isRule(pairs))
    notes.push(
      `On ${pairs.doubled} days a site has two equal figures, and both are counted. If the rows were exported twice, demand is doubled: delete the copies.`,
    );
}

function labelOf({ product, label }: Account): string {
  return [product, label].filter(Boolean).join(" ");
}

/** All the other accounts of the site, then each run of them that ends or starts at this one. */
function groupsAround(others: Account[], at: number): Account[][] {
  const runs = others.map((_, i) => (i < at ? others.slice(i, at) : others.slice(at, i + 1)));
  return [others, ...(others.length > 50 ? [] : runs)];
}

/** Without the accounts that are the sum of others of their site. `dates` are in the order of the calendar. */
export function withoutTotals(
  accounts: Account[],
  dates: number[],
  known: KnownSites | undefined,
  notes: string[],
): Account[] {
  const bySite = new Map<string, Account[]>();
  for (const account of accounts) bySite.set(account.site, [...(bySite.get(account.site) ?? []), account]);
  const totals = new Set<Account>();
  // Those that equal one other account, or that hardly vary, may do so by chance.
  const doubtful: Account[] = [];
  for (const own of bySite.values()) {
    if (own.length < 2) continue;
    const sizes = new Map(own.map((account) => [account, sum(account.values)]));
    const size = (account: Account): number => sizes.get(account) as number;
    // From the smallest up, so that subtotals are gone before the total above them is tried.
    for (const account of own.toSorted((a, b) => size(a) - size(b))) {
      if (known?.products.has(account.product ?? "") && !account.label) continue;
      const left = own.filter((other) => !totals.has(other));
      const others = left.filter((other) => other !== account);
      const mayAddUp = (parts: Account[]): boolean => Math.abs(sum(parts.map(size)) / size(account) - 1) < 0.25;
      const parts = groupsAround(others, left.indexOf(account)).find(
        (each) => mayAddUp(each) && sumsParts(account, each, dates),
      );
      const isLabelled = [account.product, account.label].some((label) => isTotalLabel(label ?? ""));
      const sumsSeveral = parts && sum(parts.map(figureCount)) >= 1.5 * figureCount(account);
      const isSure =
        parts &&
        (hintsAtTotal(labelOf(account)) || ((parts.length > 1 || sumsSeveral) && new Set(account.values).size > 3));
      if (isSure || isLabelled) totals.add(account);
      else if (parts && !parts.some((part) => hintsAtTotal(labelOf(part)))) doubtful.push(account);
    }
  }
  const labels = new Set([...totals].map(labelOf));
  for (const account of doubtful) if (labels.has(labelOf(account))) totals.add(account);
  const shownLabels = (some: Account[]): string => someOf([...new Set(some.map(labelOf))]);
  if (totals.size > 0)
    notes.push(`The rows of ${shownLabels([...totals])} are totals of their site's other rows, and are left out.`);
  const settled = new Set([...totals].map(({ site }) => site));
  const open = doubtful.filter(({ site }) => !settled.has(site));
  if (open.length > 0)
    notes.push(
      `The rows of ${shownLabels(open)} equal other rows of their site, and are counted. If they are totals, demand is doubled: delete them.`,
    );
  return accounts.filter((account) => !totals.has(account));
}
