// Whether a history's figures are a day's sales, the sales since the last visit, or the readings of a meter.
import { average, sum } from "../../model/amounts.ts";
import { shown } from "./cells.ts";
import { ask, type TableChoice } from "./faults.ts";
import { FIGURE, UNKNOWN } from "./ledger.ts";
import { namesQuantity, namesSales } from "./quantity-column.ts";
import { countsUp, isRamp, lopsidedSteps, runsDown } from "./running-figures.ts";
import type { Sales, SalesFile } from "./sales.ts";
import { howToSet, type ReadSettings } from "./settings.ts";

const DAILY: TableChoice = { label: "each figure is the sales of its own day", settings: { sales: "daily" } };
const SINCE_LAST: TableChoice = {
  label: "it is the sales since the site's last figure, or its last visit",
  settings: { sales: "since-last" },
};
const CUMULATIVE: TableChoice = { label: "they are a running total, as on a meter", settings: { sales: "cumulative" } };

/** A site with a figure every so many days, or more seldom, is not read daily. Five days a week make 1.4. */
const SPARSE = 1.6;

/** What one site's days with a sale tell. */
interface Evidence {
  sales: Sales;
  gaps: number;
  meanGap: number;
  /** Sums of squares and products of the logarithms of gap and quantity, about their means. */
  xx: number;
  xy: number;
  yy: number;
  /** The part of `xx` that is left within weekdays. It is 0 on a fixed round, where a busy weekday looks like a long gap. */
  offRound: number;
  writesZero: boolean;
  /** Whether its sales are spaced too evenly for chance, under which the commonest gap is one day. */
  isSpaced: boolean;
}

function centred(values: number[]): number[] {
  const mean = average(values);
  return values.map((value) => value - mean);
}

function evidenceOf(sales: Sales): Evidence {
  const { values, marks } = sales;
  const days: number[] = [];
  let zeros = 0;
  for (let day = 0; day < values.length; day++) {
    if (values[day] > 0) days.push(day);
    else if (marks[day] === FIGURE) zeros++;
  }
  const gaps = days.slice(1).map((day, i) => day - days[i]);
  const writesZero = zeros > 0.2 * days.length;
  if (gaps.every((gap) => gap === 1))
    return { sales, gaps: gaps.length, meanGap: 1, xx: 0, xy: 0, yy: 0, offRound: 0, writesZero, isSpaced: false };
  const [x, y] = [gaps, days.slice(1).map((day) => values[day])].map((each) => centred(each.map(Math.log)));
  const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]));
  const byWeekday = Array.from({ length: 7 }, (_, k) => centred(x.filter((_, i) => days[i + 1] % 7 === k)));
  const meanGap = average(gaps);
  const expected = gaps.length / meanGap;
  const isSpaced =
    gaps.length >= 3 &&
    gaps.filter((gap) => gap === 1).length < (expected < 3 ? Number(Math.min(...gaps) > 0.6 * meanGap) : expected / 4);
  const offRound = sum(byWeekday.map((each) => dot(each, each)));
  return {
    sales,
    gaps: gaps.length,
    meanGap,
    xx: dot(x, x),
    xy: dot(x, y),
    yy: dot(y, y),
    offRound,
    writesZero,
    isSpaced,
  };
}

/** The power of the gap that quantities grow with, over all these sites: 1 for sales since the last visit, 0 for a day's. */
function growth(group: Evidence[]): { low: number; high: number; isOnRound: boolean } {
  const total = (key: "xx" | "xy" | "yy" | "offRound"): number => sum(group.map((each) => each[key]));
  const freedom = sum(group.map(({ gaps, yy }) => (yy > 0 ? gaps - 1 : 0))) - 1;
  if (total("xx") < 1e-9 || freedom < 3) return { low: -Infinity, high: Infinity, isOnRound: true };
  const slope = total("xy") / total("xx");
  const margin = 3 * Math.sqrt(Math.max(0, total("yy") - slope * total("xy")) / freedom / total("xx"));
  return { low: slope - margin, high: slope + margin, isOnRound: total("offRound") < 0.1 * total("xx") };
}

/** Whether a group of sites is read at visits. `mayAsk` is off for a few sites among many that are read daily. */
function isReadAtVisits({ source, notes }: SalesFile, group: Evidence[], mayAsk: boolean): boolean {
  if (group.length === 0) return false;
  const { low, high, isOnRound } = growth(group);
  const most = (test: (each: Evidence) => boolean): boolean => 2 * group.filter(test).length > group.length;
  const isSparse = group[0].meanGap >= SPARSE;
  if (low > (isSparse ? 0.4 : 0.6) && low + high > 1.4 && !isOnRound) return true;
  if (most(({ writesZero }) => writesZero)) return false;
  const grows = low > (isSparse ? 0.15 : 0.7);
  if (!grows && !(isSparse && most(({ isSpaced }) => isSpaced))) return false;
  const [{ sales, meanGap }] = group;
  const doubt = grows
    ? "the figures are larger after a longer gap between a site's dates."
    : `sites have a figure only every few days, such as ${shown(sales.site)} about every ${Math.round(meanGap)}.`;
  if (mayAsk) ask({ source }, doubt, [SINCE_LAST, DAILY], DAILY);
  notes.push(
    `At ${group.length} of the sites, ${doubt} Each is read as one day's sales; if it is all since the last visit, ${howToSet("sales", "since-last")}.`,
  );
  return false;
}

/** Each reading of a meter becomes what was sold since the last. After a fall, as when it is reset, that is not known. */
function takeDifferences({ values, marks }: Sales): void {
  let last = Number.NaN;
  for (let day = 0; day < values.length; day++) {
    if (marks[day] === UNKNOWN) marks[day] = 0;
    if (marks[day] !== FIGURE) continue;
    [values[day], last] = [Number((values[day] - last).toFixed(9)), values[day]];
    if (!(values[day] >= 0)) [values[day], marks[day]] = [0, UNKNOWN];
  }
}

/** Gives each figure the days since the one before. Those of the first are not known, so it is left out. */
function coverGaps(sales: Sales, zerosCount: boolean): void {
  const { values, marks } = sales;
  sales.daysCovered = new Float64Array(values.length);
  let last = Number.NaN;
  for (let day = 0; day < values.length; day++) {
    const isVisit = values[day] !== 0 || (marks[day] === FIGURE && zerosCount);
    if (!isVisit && marks[day] !== UNKNOWN) continue;
    if (marks[day] !== UNKNOWN && last >= 0) sales.daysCovered[day] = day - last;
    last = day;
  }
}

/** Asks about figures that look like a meter's readings. */
function askOfMeters({ sales, source, taken, notes }: SalesFile): void {
  const { header } = taken[taken.length - 1];
  const [meters, ramps]: Sales[][] = [[], []];
  for (const each of sales) {
    const steps = lopsidedSteps(each, 1);
    if (countsUp(steps)) (namesQuantity(header) && isRamp(steps) ? ramps : meters).push(each);
  }
  if (2 * meters.length > sales.length)
    ask(
      { source },
      `the figures of ${shown(meters[0].site)} only ever rise, or start again.`,
      [CUMULATIVE, DAILY],
      DAILY,
    );
  if (2 * ramps.length > sales.length)
    notes.push(
      `The figures rise evenly, and are read as growing sales. If they are a running total, ${howToSet("sales", "cumulative")}.`,
    );
}

/** Asks about figures that look like a stock, unless their header is the history's own or says that they went out. */
function askOfStocks({ sales, source, taken }: SalesFile): void {
  const { header } = taken[taken.length - 1];
  if (header === "quantity" || namesSales(header)) return;
  const stocks = sales.filter((each) => runsDown(lopsidedSteps(each, -1)));
  if (2 * stocks.length <= sales.length) return;
  const doubt = `the figures of ${shown(stocks[0].site)} fall day after day and then jump, as a stock does. Name the column of sales with --column "HEADER=quantity".`;
  ask({ source }, doubt, [DAILY], DAILY);
}

/** Sets `daysCovered` for the sales that are not a day's. Asks where the figures do not tell. */
export function settlePeriods(file: SalesFile, settings: ReadSettings): void {
  const { sales, source, notes } = file;
  if (settings.sales === "daily" || sales.some(({ daysCovered }) => daysCovered)) return;
  if (settings.sales === "cumulative") {
    for (const each of sales) {
      takeDifferences(each);
      coverGaps(each, true);
    }
    return;
  }
  if (!settings.sales) askOfMeters(file);
  const all = sales.map(evidenceOf);
  const judged = all.filter(({ gaps }) => gaps >= 2);
  const [sparse, dense] = [true, false].map((wanted) => judged.filter(({ meanGap }) => meanGap >= SPARSE === wanted));
  const groups = settings.sales
    ? []
    : [sparse, dense].filter((group) => isReadAtVisits(file, group, 2 * group.length > judged.length));
  if (groups.length > 0 && settings.inScenario)
    ask({ source }, "the figures grow with the days since the last one.", [SINCE_LAST, DAILY], DAILY);
  if (groups.length === 0 && !settings.sales) askOfStocks(file);
  // A site with too few figures to judge is read as most others are.
  const isMost = 2 * groups.flat().length > judged.length;
  const visited = settings.sales ? all : [...groups.flat(), ...(isMost ? all.filter(({ gaps }) => gaps < 2) : [])];
  // Where nearly every day has a cell, a 0 only fills the days between visits.
  for (const { sales: each } of visited)
    coverGaps(each, each.marks.filter((mark) => mark === FIGURE).length < 0.7 * each.marks.length);
  if (visited.length > 0 && !settings.sales) {
    const where = visited.length < all.length ? ` at ${visited.length} of ${all.length} sites` : "";
    notes.push(
      `The figures grow with the days since the last one${where}, so each is read as the sales since the last visit. If it is one day's, give --sales daily.`,
    );
  }
}
