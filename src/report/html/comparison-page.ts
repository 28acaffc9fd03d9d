import type { Scenario } from "../../model/scenario.ts";
import { byRank, type Comparison, misses, type Result } from "../../study/results.ts";
import type { Sample } from "../../study/sample.ts";
import { settingText } from "../../study/sweep.ts";
import { boundNote, method } from "../comparison.ts";
import { costParts, partOf } from "../cost-parts.ts";
import { counted, digitsFor } from "../format.ts";
import { periodOf } from "../period.ts";

import { listSection, note, section } from "./blocks.ts";
import { type Costed, componentCosts, extraCosts, gaps, stackedCosts } from "./cost-charts.ts";
import { across, figure, half, pairs } from "./draw.ts";
import { explorerSection } from "./explorer.ts";
import type { Content } from "./markup.ts";
import { aboutSection, answerBox, comparisonOpening, failureWarning } from "./opening.ts";
import type { Page } from "./page.ts";
import { componentsTable, measuresTables, totalsTable } from "./result-tables.ts";
import type { RowGroup } from "./rows.ts";
import { costAgainstFillRate, groupedBy, isOnePolicySwept, sweepSections, titleOf } from "./sweep-charts.ts";
import { targetsSection } from "./targets.ts";

/** Results in a chart of rows or in the day-by-day section, and in a table. */
const MOST_DRAWN = 48;
const MOST_LISTED = 300;

/** Characters that fit beside a bar in half the page. */
const SHORT_NAME = 15;

type Ranked = RowGroup<Result & Costed>[];

/** Each group's results, the best first. Of a large study, the cheapest few of the cheapest groups. */
function ranked({ results, groups }: Comparison, most: number): Ranked {
  const all = groupedBy(byRank(results), ({ group }) => String(group)).map(([, own]) => own);
  const kept = all.slice(0, most).sort(([a], [b]) => a.group - b.group);
  const each = results.length <= most ? most : Math.floor(most / kept.length);
  return kept.map((own) => {
    const { vary, bound } = groups[own[0].group];
    return { heading: settingText(vary), rows: own.slice(0, each).map((result) => ({ ...result, bound })) };
  });
}

/** The rows as a chart names them. */
function named(groups: Ranked, comparison: Comparison): Ranked {
  const as = (row: Result & Costed, name = row.label): Result & Costed => ({
    ...row,
    label: misses(row) ? `${name} (misses targets)` : row.dropped ? `${name} (dropped)` : name,
  });
  if (!isOnePolicySwept(comparison))
    return groups.map((group) => ({ ...group, rows: group.rows.map((row) => as(row)) }));
  return [{ heading: "", rows: groups.map(({ heading, rows: [only] }) => as(only, heading)) }];
}

function rowsOf(groups: Ranked): Result[] {
  return groups.flatMap(({ rows }) => rows);
}

function cutNote(shown: number, { results }: Comparison): Content {
  return note(
    shown < results.length &&
      `Shown are ${shown} of ${counted(results.length, "result")}, the cheapest by setting. results.csv has them all.`,
  );
}

/** How far each result is behind the cheapest, and over the bound. */
function distanceSection(comparison: Comparison, drawn: Ranked, digits: number, sure: boolean): Content {
  const rivals = drawn
    .map((group) => ({ ...group, rows: group.rows.filter((row) => !misses(row)) }))
    .filter(({ rows }) => rows.length > 1);
  const bounded = drawn.filter(({ rows }) => rows[0].gap !== null);
  const isPair =
    rivals.length > 0 && bounded.length > 0 && rowsOf(drawn).every(({ label }) => label.length <= SHORT_NAME);
  const period = periodOf({ ...comparison, currency: comparison.results[0].currency });
  const draw = isPair ? half : across;

  const figures = [
    rivals.length > 0 &&
      figure(
        "extra-costs",
        `Extra cost ${period.name}`,
        draw(extraCosts(rivals, digits, period)),
        note(
          sure &&
            "Each 95% interval is of the difference on the same demand. One that reaches zero cannot be told apart from the cheapest.",
        ),
      ),
    bounded.length > 0 &&
      figure("gaps", "Gap to the lower bound", draw(gaps(named(bounded, comparison))), note(boundNote(comparison))),
  ];

  return figures.some(Boolean) && section("distance", "How much there is to gain", isPair ? pairs(figures) : figures);
}

export function comparisonPage(comparison: Comparison, scenarios: Scenario[], samples: Sample[]): Page {
  const { scenario: title, results, groups, failures, notes } = comparison;
  const failed = listSection("failures", "What failed", failures);
  const kind = "Comparison of policies";
  if (results.length === 0) {
    const opening = answerBox("There is no answer: every run failed.");
    return { kind, title, opening, body: [failed, aboutSection(scenarios[0], notes)], isLive: false };
  }
  const digits = digitsFor(byRank(results)[0].cost.total.mean);
  const drawn = ranked(comparison, MOST_DRAWN);
  const listed = { ...comparison, results: rowsOf(ranked(comparison, MOST_LISTED)) };
  const sure = results.every(({ replications }) => replications > 1);
  const parts = costParts(results.map(({ cost }) => cost));
  const hasParts = parts.filter((part) => results.some(({ cost }) => partOf(cost, part).mean > 0)).length > 1;
  // The ranked rows are copies, which share their costs with the results.
  const sampleOf = new Map(results.map(({ cost }, k) => [cost, samples[k]]));
  const explorable = rowsOf(drawn).map(({ label, group, cost, worstServed, replications }) => ({
    name: titleOf({ label, group }, groups),
    scenario: scenarios[group],
    sample: sampleOf.get(cost) as Sample,
    worstServed,
    replications,
  }));
  const whyNoBound = new Set(
    groups.flatMap(({ whyNoBound }) => (whyNoBound ? `No lower bound is shown.  ${whyNoBound}` : [])),
  );
  const body = [
    sweepSections(comparison, digits),
    section(
      "costs",
      "Where the cost goes",
      stackedCosts(named(drawn, comparison), digits),
      cutNote(explorable.length, comparison),
      totalsTable(listed, sure),
      cutNote(listed.results.length, comparison),
      note(method(comparison)),
      sure && [hasParts && componentCosts(named(drawn, comparison), digits), componentsTable(listed, digits)],
    ),
    distanceSection(comparison, drawn, digits, sure),
    targetsSection(
      rowsOf(drawn).map((result) => ({ name: titleOf(result, groups), targets: result.targets })),
      sure,
    ),
    section(
      "service",
      "Service and vehicles",
      costAgainstFillRate(comparison, digits),
      measuresTables(listed),
      note(
        "Stockout days are counted over the run and all sites. Vehicles (the mean, the 95th percentile and the most), trips, distance and all counts of units are for one day.",
      ),
    ),
    explorerSection(explorable, 0),
    failed,
    aboutSection(scenarios[0], [...notes, ...whyNoBound], groups.length > 1),
  ];
  return {
    kind,
    title,
    opening: [comparisonOpening(comparison, digits), failureWarning(failures)],
    body,
    isLive: true,
  };
}
