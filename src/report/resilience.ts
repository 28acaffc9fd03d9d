import type { Resilience } from "../engine/recovery.ts";
import { type TextTable, table } from "./document.ts";
import { digitsFor, fixed, percent } from "./format.ts";

const MOST_INCIDENTS = 10;

export const RECOVERY_NOTE =
  "Service has recovered from the first of three days in a row on which no more runs short, or is left waiting, than on 95% of the days far from any disruption.";

const span = (first: number, last: number): string => (first < last ? `${first} to ${last}` : String(first));

/** `days` is the length of the run. */
export function worstWeeksTable({ worstWeeks }: Resilience, days: number): TextTable {
  const digits = digitsFor(Math.max(...worstWeeks.map(({ cost }) => cost)));
  return table(
    ["worst weeks", "fill rate", "cost a day"],
    worstWeeks.map(({ first, fillRate, cost }) => [
      `days ${span(first, Math.min(days, first + 6))}`,
      percent(fillRate, 2),
      fixed(cost, digits),
    ]),
  );
}

/** Those with the most units short, in the order of their days; undefined if none struck. */
export function incidentsTable({ incidents }: Resilience, days: number): TextTable | undefined {
  if (incidents.length === 0) return undefined;
  const worst = new Set(incidents.toSorted((a, b) => b.short - a.short).slice(0, MOST_INCIDENTS));
  const digits = Math.max(0, digitsFor(Math.max(...[...worst].map(({ short }) => short))) - 2);
  const title = worst.size < incidents.length ? `worst ${worst.size} of ${incidents.length} disruptions` : "disruption";
  return table(
    [title, "on days", "units short", "days to recover"],
    incidents
      .filter((incident) => worst.has(incident))
      .map(({ name, first, last, short, recovery }) => [
        name,
        span(Math.max(1, first), Math.min(days, last)),
        fixed(short, digits),
        recovery === null ? "not by the end" : String(recovery),
      ]),
  );
}
