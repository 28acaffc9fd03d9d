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
  const sumsKin = ({ site, product, date }: StrayRow, value: number): boolean => {
    const kin = accounts.filter((each) => (!site || each.site === site) && (!product || each.product === product));
    return isSum(value, sum(kin.map(({ values }) => (date < 0 ? sum(values) : (values[date] ?? 0)))));
  };
  const faults: TableFault[] = [];
  for (const [i, stray] of strays.entries()) {
    const value = stray.value[mark];
    if (value !== 0 && !sumsNeighbours(value, i + 1) && !sumsKin(stray, value)) faults.push(stray.fault);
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
      const isSure =
        parts && (hintsAtTotal(labelOf(account)) || (parts.length > 1 && new Set(account.values).size > 3));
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
