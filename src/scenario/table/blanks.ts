// Whether a blank in a history is a day without a sale, or a day whose sales are not known.
import { sum } from "../../model/amounts.ts";
import { ask } from "./faults.ts";
import { BLANK, FIGURE, UNKNOWN } from "./ledger.ts";
import type { Sales, SalesFile } from "./sales.ts";
import { howToSet, type ReadSettings } from "./settings.ts";

/** Up to the first share of blanks, either reading gives much the same. A site is seldom out of stock beyond the second. */
const [FEW, MOST_UNKNOWN, MOST_DOUBTFUL] = [0.05, 0.25, 0.5];

function count(values: ArrayLike<number> & Iterable<number>, test: (value: number, day: number) => boolean): number {
  let found = 0;
  for (let day = 0; day < values.length; day++) if (test(values[day], day)) found++;
  return found;
}

/** A weekday that is blank week after week, while the others are not, is a day when the site is closed. */
function fillClosedDays({ marks }: Sales): number {
  const tally = Array.from({ length: 7 }, () => [0, 0, 0, 0]);
  for (const [day, mark] of marks.entries()) tally[day % 7][mark]++;
  const isClosed = tally.map((days) => days[BLANK] >= 3 && days[FIGURE] === 0);
  if (!tally.some((days) => days[FIGURE] > days[BLANK])) return 0;
  for (const [day, mark] of marks.entries()) if (mark === BLANK && isClosed[day % 7]) marks[day] = FIGURE;
  return sum(tally.map((days, weekday) => (isClosed[weekday] ? days[BLANK] : 0)));
}

/** The blanks before a site's first figure and after its last say only that it was not open. */
function innerBlanks({ marks }: Sales): number {
  const [first, last] = [marks.indexOf(FIGURE), marks.lastIndexOf(FIGURE)];
  return count(marks, (mark, day) => mark === BLANK && (marks.length < 14 || (day > first && day < last)));
}

/** Whether the site sells so little that days without a sale must be expected. */
function sellsFew({ values }: Sales): boolean {
  return (
    values.every(Number.isInteger) && count(values, (value) => value === 1) > 0.05 * count(values, (value) => value > 0)
  );
}

function blanksMean(file: SalesFile, sales: Sales[], writesZero: boolean, mayAsk: boolean): "zero" | "unknown" {
  const blanks = sum(sales.map(innerBlanks));
  const share = blanks / (blanks + sum(sales.map(({ marks }) => count(marks, (mark) => mark === FIGURE))));
  if (writesZero || blanks === 0) return "unknown";
  const isSlow = 2 * sum(sales.filter(sellsFew).map(innerBlanks)) > blanks;
  if (!mayAsk) return share > FEW ? "zero" : "unknown";
  if (file.isPivot || isSlow || share >= MOST_DOUBTFUL) return "zero";
  if (share <= MOST_UNKNOWN) return "unknown";
  const doubt = `${Math.round(100 * share)}% of the figures are blank, and none is 0.`;
  return ask({ source: file.source }, doubt, [
    { label: "a blank is a day without a sale", settings: { blanks: "zero" } },
    { label: "its sales are not known, as when the site was out of stock", settings: { blanks: "unknown" } },
  ]);
}

/** Marks each blank of these daily sales as a figure of 0, or as unknown. */
export function settleBlanks(file: SalesFile, sales: Sales[], settings: ReadSettings): void {
  if (!sales.some(({ marks }) => marks.includes(BLANK))) return;
  const writesZero = sales.some(({ values, marks }) => marks.some((mark, day) => mark === FIGURE && values[day] === 0));
  const closed = settings.blanks ? 0 : sum(sales.map(fillClosedDays));
  if (closed > 0)
    file.notes.push(`A weekday that is always blank at a site is read as no sale: ${closed} days in all.`);
  const meant = settings.blanks ?? blanksMean(file, sales, writesZero, !settings.inScenario);
  const blanks = sum(sales.map(({ marks }) => count(marks, (mark) => mark === BLANK)));
  for (const { marks } of sales) {
    for (const [day, mark] of marks.entries()) if (mark === BLANK) marks[day] = meant === "zero" ? FIGURE : UNKNOWN;
  }
  if (settings.blanks || blanks === 0) return;
  if (meant === "zero")
    file.notes.push(
      `Blank cells are read as no sale, since the file never writes 0: ${blanks} in all. If they are not known, ${howToSet("blanks", "unknown")}.`,
    );
  else if (!writesZero && blanks > FEW * sales.length * file.listed.length)
    file.notes.push(
      `Blank cells are read as not known. If they are days without a sale, ${howToSet("blanks", "zero")}.`,
    );
}
