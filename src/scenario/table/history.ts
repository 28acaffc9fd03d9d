import { InputError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import type { InputFile } from "../files.ts";
import { shown } from "./cells.ts";
import { isoDate } from "./dates.ts";
import { refuseCells } from "./delimited.ts";
import { readSales, type Sales } from "./sales.ts";
import type { TableSettings } from "./settings.ts";

export interface Series {
  site: string;
  product?: string;
  /** One a calendar day. A day without a figure is 0. */
  values: number[];
  /** The days, from 0, whose sales are not known. */
  unknown: number[];
}

export interface History {
  /** The ISO date of the first value. */
  start: string;
  days: number;
  series: Series[];
  /** What was done about missing, repeated and negative figures, for the user to read. */
  notes: string[];
}

/** Counts the cases of one irregularity, and keeps the first as an example. */
interface Tally {
  count: number;
  example: string;
}

type Tallies = Record<"missing" | "unknown" | "repeated" | "negative", Tally>;

function checkCalendar(source: string, dates: number[]): void {
  const steps = dates.slice(1).map((day, i) => day - dates[i]);
  const leap = steps.findIndex((step) => step > 366);
  if (leap >= 0) {
    const between = `${isoDate(dates[leap])} and ${isoDate(dates[leap + 1])}`;
    throw new InputError(`${source}: there is no date between ${between}. Check the years, or keep one period.`);
  }
  if (steps.length > 2 && steps.every((step) => step >= 7)) {
    throw new InputError(`${source}: the dates are a week or more apart. Give sales by the day.`);
  }
}

/** A pivot table leaves a day without sales blank. It shows in many blanks, and not a single 0. */
function blanksMeanZero(sales: Sales[]): boolean {
  const quantities = sales.flatMap((each) => each.quantities);
  return !quantities.includes(0) && quantities.filter(Number.isNaN).length > 0.05 * quantities.length;
}

/** `listed` says of each day whether the file has its date. */
function toSeries({ days, quantities, ...item }: Sales, first: number, listed: boolean[], tallies: Tallies): Series {
  const tally = (kind: keyof Tallies, day: number): void => {
    if (tallies[kind].count++ === 0) tallies[kind].example = `${shown(item.site)} on ${isoDate(first + day)}`;
  };
  const totals = new Array<number | undefined>(listed.length).fill(undefined);
  for (const [i, quantity] of quantities.entries()) {
    const day = days[i] - first;
    if (totals[day] !== undefined) tally("repeated", day);
    totals[day] = (totals[day] ?? 0) + quantity;
  }
  const unknown: number[] = [];
  const values = totals.map((total, day) => {
    if (total !== undefined && total >= 0) return total;
    if (Number.isNaN(total)) unknown.push(day);
    if (listed[day]) tally(total === undefined ? "missing" : total < 0 ? "negative" : "unknown", day);
    return 0;
  });
  return { ...item, values, unknown };
}

function notesOn(tallies: Tallies): string[] {
  const treatments: Record<keyof Tallies, string> = {
    missing: "A site's day with no row is read as no sale",
    unknown: "A blank cell is an unknown figure, left out of a fit and replayed as 0",
    repeated: "A further figure for the same site and day is added to the first",
    negative: "A day whose sales add up to less than 0 is read as 0",
  };
  return (Object.keys(treatments) as (keyof Tallies)[])
    .filter((kind) => tallies[kind].count > 0)
    .map((kind) => `${treatments[kind]}: ${tallies[kind].count} in all, such as ${tallies[kind].example}.`);
}

/** Reads past sales as one value for each site, product and calendar day. */
export async function readHistory(file: InputFile, settings: TableSettings = {}): Promise<History> {
  const { source, sales, notes } = await readSales(file, settings);
  if (!sales.some(({ quantities }) => quantities.some((quantity) => quantity > 0))) {
    throw new InputError(`${source}: no figure is above 0. Give the quantities sold.`);
  }
  const listed = new Set<number>();
  for (const each of sales) for (const day of each.days) listed.add(day);
  const dates = [...listed].sort((a, b) => a - b);
  checkCalendar(source, dates);
  const [first, days] = [dates[0], dates[dates.length - 1] - dates[0] + 1];
  if (days * sales.length > LIMITS.cells) refuseCells(source);
  if (dates.length < days) {
    const absent = isoDate(first + dates.findIndex((day, i) => day !== first + i));
    notes.push(`A date that the file skips is read as no sale: ${days - dates.length} in all, such as ${absent}.`);
  }
  if (blanksMeanZero(sales)) {
    notes.push("Blank cells are read as no sale, since there are many and the file never writes 0.");
    for (const each of sales) each.quantities = each.quantities.map((quantity) => quantity || 0);
  }
  const none = (): Tally => ({ count: 0, example: "" });
  const tallies = { missing: none(), unknown: none(), repeated: none(), negative: none() };
  const isListed = Array.from({ length: days }, (_, day) => listed.has(first + day));
  const series = sales.map((each) => toSeries(each, first, isListed, tallies));
  return { start: isoDate(first), days, series, notes: [...notes, ...notesOn(tallies)] };
}
