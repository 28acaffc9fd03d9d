import type { Targets } from "../../study/results.ts";
import { otherSites, targetsTable } from "../targets.ts";
import { note, section, tableMarkup } from "./blocks.ts";
import { type Content, html } from "./markup.ts";

const MOST_TABLES = 12;

/** A table for each result that has targets, under its name if there are several. */
export function targetsSection(results: readonly { name: string; targets?: Targets }[], sure: boolean): Content {
  const judged = results.flatMap(({ name, targets }) => (targets ? { name, targets } : []));
  const tables = judged
    .slice(0, MOST_TABLES)
    .map(({ name, targets }) => [
      results.length > 1 && html`<h3>${name}</h3>`,
      tableMarkup(targetsTable(targets)),
      note(otherSites(targets)),
    ]);
  const rule = sure
    ? "A target is missed where its whole interval lies under it. The intervals of single sites hold for all of them at once."
    : "One run has no interval, so a single site is said to miss only by 10 points or more.";
  const cut = judged.length > MOST_TABLES ? ` Shown are the first ${MOST_TABLES} of ${judged.length} results.` : "";
  return judged.length > 0 && section("targets", "Service targets", tables, note(rule + cut));
}
