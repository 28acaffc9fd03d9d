import { type Cell, formulaFault, halfWidth, shown } from "./cells.ts";
import type { TableChoice } from "./faults.ts";
import { howToSet, type TableSettings } from "./settings.ts";

type Order = NonNullable<TableSettings["dates"]>;
/** A cell's day (counted from 1970-01-01) under each order; NaN where it is no date in that order. */
type Readings = Record<Order, number>;

const ORDERS: Order[] = ["dmy", "mdy", "ymd"];
const DAY_MS = 86_400_000;
/** The spreadsheet serial number of 1970-01-01. */
const SERIAL_1970 = 25_569;
const TIME = /(?:t|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$/;

let monthNames: Map<string, number> | undefined;

function monthNamed(word: string): number {
  monthNames ??= new Map(
    ["nl", "pt", "it", "es", "fr", "de", "en"].flatMap((locale) => {
      const format = new Intl.DateTimeFormat(locale, { month: "long", timeZone: "UTC" });
      return Array.from({ length: 12 }, (_, i) => [format.format(Date.UTC(2000, i)).toLowerCase(), i + 1] as const);
    }),
  );
  const months = new Set([...monthNames].filter(([name]) => name.startsWith(word)).map(([, month]) => month));
  return word.length >= 3 && months.size === 1 ? [...months][0] : Number.NaN;
}

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

function dayOf(year: string, month: string, day: string): number {
  if (!/^(19|2\d)?\d\d$/.test(year) || day.length > 2) return Number.NaN;
  const century = year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const monthIndex = (/^\d/.test(month) ? Number(month) : monthNamed(month)) - 1;
  const date = new Date(Date.UTC(century + Number(year), monthIndex, Number(day)));
  return date.getUTCMonth() === monthIndex ? date.getTime() / DAY_MS : Number.NaN;
}

function certain(day: number): Readings {
  return { dmy: day, mdy: day, ymd: day };
}

function readings(cell: Cell): Readings {
  const text = halfWidth(String(cell)).toLowerCase().replace(/\s+/g, " ");
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(text)) return certain(Number.parseInt(text, 10) - SERIAL_1970);
  const parts = text
    .replace(TIME, "")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /, "")
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de)(?= )/g, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/^(\d\d?)([a-z]{3})(\d+)$/, "$1-$2-$3")
    .split(/[-/., 年月日년월일]+/)
    .filter((part) => part !== "");
  if (parts.length !== 3) return certain(Number.NaN);
  const [first, second, third] = parts;
  if (first.length === 4 && /^\d/.test(first)) return certain(dayOf(first, second, third));
  if (!/^\d/.test(first)) return certain(dayOf(third, first, second));
  if (!/^\d/.test(second)) return certain(dayOf(third, second, first));
  return { dmy: dayOf(third, second, first), mdy: dayOf(third, first, second), ymd: dayOf(first, second, third) };
}

/** Whether the cell is spelled as a date. A bare number is not, though a column of dates may hold one. */
export function looksLikeDate(cell: Cell): boolean {
  return !/^\d*[.,]?\d*$/.test(String(cell)) && Object.values(readings(cell)).some((day) => !Number.isNaN(day));
}

/** The same for all cells that mean one day, whatever their time and the order of the column. Undefined for no date. */
export function dateKey(cell: Cell): string | undefined {
  const days = Object.values(readings(cell));
  return days.every(Number.isNaN) ? undefined : days.join();
}

/** The orders that read the most cells. Two-digit years fit in either place, so there a far longer span loses. */
function likelyOrders(all: Readings[]): Order[] {
  const days = (order: Order): number[] => all.map((each) => each[order]).filter((day) => !Number.isNaN(day));
  const span = (order: Order): number =>
    days(order).reduce((a, b) => Math.max(a, b), -Infinity) - days(order).reduce((a, b) => Math.min(a, b), Infinity);
  const most = Math.max(...ORDERS.map((order) => days(order).length));
  const orders = ORDERS.filter((order) => days(order).length === most);
  if (!orders.includes("ymd") || orders.length === 1) return orders;
  const others = orders.filter((order) => order !== "ymd");
  const otherSpan = Math.min(...others.map(span));
  if (span("ymd") > 3 * otherSpan) return others;
  return otherSpan > 3 * span("ymd") ? ["ymd"] : orders;
}

function dateFault(cell: Cell, each: Readings, order: Order): string {
  const spelling = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" }[order];
  const inOrder = Object.values(each).some((day) => !Number.isNaN(day)) ? ` in the column's order (${spelling})` : "";
  return formulaFault(cell) ?? `${shown(cell)} is not a date${inOrder}. Write it as 2025-03-31.`;
}

/** Reads cells as days from 1970-01-01, all in one order. Blank cells and those passed to `refuse` give NaN. */
export function readDays(
  cells: Cell[],
  settings: TableSettings,
  refuse: (index: number, complaint: string, choices?: TableChoice[]) => void,
): number[] {
  const distinct = new Map([...new Set(cells)].map((cell) => [cell, readings(cell)]));
  const [order, ...rivals] = settings.dates ? [settings.dates] : likelyOrders([...distinct.values()]);
  let refused = false;
  return cells.map((cell, index) => {
    const each = distinct.get(cell) as Readings;
    if (Number.isNaN(each[order])) {
      if (cell !== "") refuse(index, dateFault(cell, each, order));
      return Number.NaN;
    }
    const rival = rivals.find((other) => each[other] !== each[order] && !Number.isNaN(each[other]));
    if (!rival) return each[order];
    const both = `${isoDate(each[order])} (${order}) or ${isoDate(each[rival])} (${rival})`;
    const remedy = `For the first, ${howToSet("dates", order)}; for the second, ${rival} instead.`;
    const choices = [order, rival].map((dates) => ({ label: `it is ${isoDate(each[dates])}`, settings: { dates } }));
    if (!refused)
      refuse(index, `${shown(cell)} is ambiguous: ${both}, and no other date settles it. ${remedy}`, choices);
    refused = true;
    return Number.NaN;
  });
}
