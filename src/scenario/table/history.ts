import { type Period, weekdayMeans } from "../../demand/fit-periods.ts";
import { sum } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../files.ts";
import { settleBlanks } from "./blanks.ts";
import { shown } from "./cells.ts";
import { isoDate } from "./dates.ts";
import type { TakenColumn } from "./headers.ts";
import { NO_ROW, UNKNOWN } from "./ledger.ts";
import { readSales, type Sales, type SalesFile } from "./sales.ts";
import type { KnownSites } from "./sales-layout.ts";
import type { ReadSettings } from "./settings.ts";
import { settlePeriods } from "./visits.ts";

export interface Series {
  site: string;
  product?: string;
  unit?: string;
  /** One a calendar day. That of an unknown day, or of a day in one of the `periods`, is an estimate. */
  values: number[];
  /** The days, from 0, whose sales are not known. */
  unknown: number[];
  /** The runs of several days of which only the total is known. */
  periods?: Period[];
  /** The days on which it was out of stock, so that demand was at least the value. */
  censored?: number[];
}

export interface History {
  /** The ISO date of the first value. */
  start: string;
  days: number;
  series: Series[];
  taken: TakenColumn[];
  /** All the headers of the table. */
  headers: string[];
  /** What was done about missing, repeated and negative figures, for the user to read. */
  notes: string[];
}

const TREATMENTS = {
  missing: "A site's day with no row is read as no sale",
  unknown: "A day whose sales are not known is left out of a fit, and replayed at the site's average for the weekday",
  zeroed:
    "A day whose sales are not known counts as 0, unless tables.blanks is unknown, which gives it the site's average",
  spread: "Sales over several days are spread over those days in a replay, which therefore varies less than they did",
  censored: "On a day out of stock, a fit takes demand to be at least what was sold",
  negative: "A day whose sales add up to less than 0 is read as 0",
};

/** Counts the cases of each irregularity, and keeps the first as an example. */
type Tallies = Map<keyof typeof TREATMENTS, { count: number; example: string }>;

/** Longer without a figure at either end of the history, and a site is taken not to have been open. */
const LONGEST_UNKNOWN_END = 28;

/** A ledger of stock books a sale as a negative quantity. */
function settleSigns({ source, sales, notes }: SalesFile): void {
  let [positive, negative] = [0, 0];
  for (const { values } of sales) {
    for (let day = 0; day < values.length; day++) {
      if (values[day] > 0) positive++;
      else if (values[day] < 0) negative++;
    }
  }
  if (positive === 0 && negative > 1) {
    for (const each of sales) each.values = each.values.map(Math.abs);
    notes.push("Every figure is negative, as in a ledger of stock, so each is read as that much sold.");
  } else if (positive === 0) throw new InputError(`${source}: no figure is above 0. Give the quantities sold.`);
  else if (negative > 10 && negative > positive) {
    throw new InputError(
      `${source}: most figures are negative, as in a ledger of receipts and issues. Keep only the rows of sales.`,
    );
  }
}

/** Spreads each period's total over its days, and fills in the unknown days, by the site's means for the weekdays. */
function estimate(series: Series, fillsUnknown: boolean): void {
  const { values, unknown, periods = [] } = series;
  if (unknown.length + periods.length === 0) return;
  const means = weekdayMeans(series);
  const isWhole = values.every(Number.isInteger);
  /** Whole sales stay whole, with their total kept. */
  const fill = (days: number[], scale: number): void => {
    let [exact, given] = [0, 0];
    for (const day of days) {
      exact += scale * means[day % 7];
      values[day] = isWhole ? Math.round(exact) - given : scale * means[day % 7];
      given += values[day];
    }
  };
  for (const { first, days } of periods) {
    const covered = Array.from({ length: days }, (_, k) => first + k);
    const expected = sum(covered.map((day) => means[day % 7]));
    if (expected > 0) fill(covered, values[first + days - 1] / expected);
  }
  if (!fillsUnknown) return;
  const longest = periods.reduce((most, { days }) => Math.max(most, 2 * days), LONGEST_UNKNOWN_END);
  const leading = unknown.filter((day, i) => day === i).length;
  const trailing = unknown.filter((day, i) => values.length - day === unknown.length - i).length;
  fill(unknown.slice(leading > longest ? leading : 0, unknown.length - (trailing > longest ? trailing : 0)), 1);
}

function toSeries(
  { first, listed }: SalesFile,
  { values: given, marks, daysCovered, ...item }: Sales,
  tallies: Tallies,
  fillsUnknown: boolean,
): Series {
  const tally = (kind: keyof typeof TREATMENTS, day: number): void => {
    const entry = tallies.get(kind);
    if (entry) entry.count++;
    else tallies.set(kind, { count: 1, example: `${shown(item.site)} on ${isoDate(first + day)}` });
  };
  const isKnown = new Uint8Array(marks.length);
  for (let day = 0; day < marks.length; day++)
    if (marks[day] !== UNKNOWN && (!daysCovered || daysCovered[day] > 0)) isKnown[day] = 1;
  const periods: Period[] = [];
  const values = listed.map((_, day) => {
    const value = given[day];
    if (!isKnown[day]) return 0;
    if (value < 0) tally("negative", day);
    else if (marks[day] === NO_ROW && listed[day]) tally("missing", day);
    let days = 1;
    // A period ends where the one before it does, if the file has them overlap.
    while (days < (daysCovered?.[day] ?? 1) && isKnown[day - days] === 0) isKnown[day - days++] = 1;
    if (days > 1) {
      periods.push({ first: day - days + 1, days });
      tally("spread", day);
    }
    return Math.max(0, value);
  });
  const unknown: number[] = [];
  for (let day = isKnown.indexOf(0); day >= 0; day = isKnown.indexOf(0, day + 1)) unknown.push(day);
  for (const day of unknown) tally(fillsUnknown ? "unknown" : "zeroed", day);
  for (const day of item.censored ?? []) tally("censored", day);
  const series = { ...item, values, unknown, ...(periods.length > 0 && { periods }) };
  estimate(series, fillsUnknown);
  return series;
}

/** Reads past sales as one value for each site, product and calendar day. */
export async function readHistory(file: InputFile, settings: ReadSettings = {}, known?: KnownSites): Promise<History> {
  const read = await readSales(file, settings, known);
  const { first, listed, sales, taken, headers, notes } = read;
  settleSigns(read);
  settlePeriods(read, settings);
  const daily = sales.filter(({ daysCovered }) => !daysCovered);
  const skipped = listed.filter((has) => !has).length;
  if (skipped > 0 && daily.length > 0)
    notes.push(
      `A date that the file skips is read as no sale: ${skipped} in all, such as ${isoDate(first + listed.indexOf(false))}.`,
    );
  settleBlanks(read, daily, settings);
  const tallies: Tallies = new Map();
  const fillsUnknown = !settings.inScenario || settings.blanks === "unknown";
  const series = sales.map((each) => toSeries(read, each, tallies, fillsUnknown || each.daysCovered !== undefined));
  for (const [kind, { count, example }] of tallies)
    notes.push(`${TREATMENTS[kind]}: ${count} in all, such as ${example}.`);
  return { start: isoDate(first), days: listed.length, series, taken, headers, notes };
}
