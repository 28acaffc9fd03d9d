// Figures that carry over from one day to the next, and so are no day's sales: a meter's readings, or a stock.
import { sum } from "../../model/amounts.ts";
import { FIGURE } from "./ledger.ts";
import type { Sales } from "./sales.ts";
import { median } from "./sample.ts";

/** Independent figures fall half of the time. A stock that is filled every third day falls two thirds of the time. */
const LEAST_FALLS = 0.62;

/** The change from one of a site's figures to its next. */
interface Step {
  day: number;
  by: number;
  to: number;
}

/** The steps of a site's figures, or none unless clearly most go in this direction: 1 is up. */
export function lopsidedSteps({ values, marks }: Sales, direction: 1 | -1): Step[] {
  const each = (visit: (day: number, by: number) => void): void => {
    for (let day = marks.indexOf(FIGURE) + 1, last = values[day - 1]; day < values.length; day++) {
      if (marks[day] !== FIGURE) continue;
      visit(day, values[day] - last);
      last = values[day];
    }
  };
  let [rises, falls] = [0, 0];
  each((_, by) => {
    if (by > 0) rises++;
    if (by < 0) falls++;
  });
  const steps: Step[] = [];
  if ((direction > 0 ? rises : falls) > LEAST_FALLS * (rises + falls))
    each((day, by) => steps.push({ day, by, to: values[day] }));
  return steps;
}

function risesOf(steps: Step[]): number[] {
  return steps.filter(({ by }) => by > 0).map(({ by }) => by);
}

/** Whether the figures only rise, or start again from one day's worth, as the sales of the month so far do. */
export function countsUp(steps: Step[]): boolean {
  const rises = risesOf(steps);
  if (rises.length < 9 || 2 * rises.length <= steps.length) return false;
  const restarts = steps.filter(({ by }) => by < 0).map(({ to }) => to);
  if (restarts.length <= 0.02 * rises.length) return true;
  return restarts.length <= 0.2 * rises.length && median(restarts) < 1.5 * median(rises);
}

/** Whether each rise is the one before it, but for rounding. That is a planned growth, since a meter follows the sales. */
export function isRamp(steps: Step[]): boolean {
  const rises = risesOf(steps);
  return rises.every((by, i) => i === 0 || Math.abs(by - rises[i - 1]) <= 1 + 0.02 * by);
}

/** Whether the figures fall on most days and are then made up in a jump, more often than a busy weekday explains. */
export function runsDown(steps: Step[]): boolean {
  const [up, down] = [steps.filter(({ by }) => by > 0), steps.filter(({ by }) => by < 0)];
  const count = up.length + down.length;
  // The number of falls among n independent steps has a variance of about n / 12.
  if (down.length <= LEAST_FALLS * count || down.length - count / 2 < 3 * Math.sqrt(count / 12)) return false;
  if (sum(up.map(({ by }) => by)) < -0.3 * sum(down.map(({ by }) => by))) return false;
  // A stock falls by each day's sales, so equal falls are a cycle and no stock.
  if (down.every(({ by }) => by === down[0].by)) return false;
  const on = (some: Step[], weekday: number): number => some.filter(({ day }) => day % 7 === weekday).length;
  const isWeekly = [0, 1, 2, 3, 4, 5, 6].some((weekday) => on(up, weekday) > 3 * on(down, weekday) + 1);
  return !isWeekly || down.length > 0.84 * count;
}
