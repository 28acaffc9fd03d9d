import { meanDemand } from "../../demand/items.ts";
import { sum } from "../../model/amounts.ts";
import { DAYS_A_YEAR } from "../../model/calendar.ts";
import type { Scenario } from "../../model/scenario.ts";
import { byRank, type Caveat, type Comparison, misses, type Result } from "../../study/results.ts";
import { settingText } from "../../study/sweep.ts";
import { answers, caveatTexts } from "../answer.ts";
import { counted, digitsFor, fixed, money, percent, signedPercent } from "../format.ts";
import { type Period, periodOf } from "../period.ts";
import { bullets, note, section, type Tile, tableMarkup, tiles } from "./blocks.ts";
import { loadText, typesTable } from "./fleet.ts";
import { type Content, html, type Markup } from "./markup.ts";
import { groupedBy } from "./sweep-charts.ts";

const MOST_SENTENCES = 12;

/** One sentence over all the settings of a sweep. Each setting's results come with the best first. */
function sweepAnswer({ groups, caveats }: Comparison, settings: Result[][], digits: number): string {
  const period = periodOf({ caveats, currency: settings[0][0].currency });
  const winners = settings.map(([best]) => best);
  const wins = groupedBy(winners, ({ label }) => label).sort((a, b) => b[1].length - a[1].length);
  const [leader] = wins[0];
  if (settings.some((own) => own.length < 2) && wins.length === 1) {
    const ends = [byRank(winners)[0], byRank(winners)[winners.length - 1]].map(
      ({ cost, group, currency }) =>
        `${money(cost.total.mean, digits, currency)} a day (${settingText(groups[group].vary)})`,
    );
    return `${leader} costs from ${ends[0]} to ${ends[1]}.`;
  }
  const clear = settings.filter(
    ([, ...others]) => others.length > 0 && others.every(({ verdict }) => verdict === "worse"),
  ).length;
  const sure = winners.some(({ replications }) => replications < 2)
    ? "one replication cannot say how sure that is"
    : clear === 0
      ? "in none of them is the lead clear at 95% confidence"
      : `the lead is clear at 95% confidence in ${clear === settings.length ? "each" : `${clear} of them`}`;
  if (wins.length > 1) {
    const named = wins.slice(0, 3).map(([label, won]) => `${label} in ${won.length}`);
    const rest = wins.length > 3 ? [`others in ${sum(wins.slice(3).map(([, won]) => won.length))}`] : [];
    return `Which policy costs least differs over the ${settings.length} settings: ${[...named, ...rest].join(", ")}; ${sure}.`;
  }
  const savings = settings.map(([, next]) => next.difference.mean).sort((a, b) => a - b);
  const range = new Set([savings[0], savings[savings.length - 1]].map((daily) => period.amount(daily, digits)));
  const all = settings.length === 2 ? "both" : `all ${settings.length}`;
  return `${leader} costs least in ${all} settings, and saves ${[...range].join(" to ")} ${period.name} against the next cheapest; ${sure}.`;
}

/** The same, where a setting may have no policy that meets its targets, or only one. */
function sweepAnswerWithTargets(comparison: Comparison, settings: Result[][], digits: number): string {
  const met = settings.map((own) => own.filter((result) => !misses(result))).filter((own) => own.length > 0);
  if (met.length === 0) return "No policy meets the targets, in any setting.";
  const unmet = settings.length - met.length;
  const rest = unmet > 0 ? ` In ${unmet} of the ${settings.length} settings, no policy meets them.` : "";
  return `Counting only the policies that meet the targets: ${sweepAnswer(comparison, met, digits).replace(/^Which/, "which")}${rest}`;
}

function tilesOf([best, ...others]: Result[], digits: number, period: Period): Tile[] {
  const rival = others.find((other) => other.verdict !== "tied" && !misses(other));
  const { fillRate } = best.measures;
  return [
    { figure: period.amount(best.cost.total.mean, digits), meaning: `${period.name} under ${best.label}` },
    rival && {
      figure: period.amount(rival.difference.mean, digits),
      meaning: `saved ${period.name} against ${rival.label}`,
    },
    fillRate && { figure: percent(fillRate.mean, 2), meaning: "of demand met when it arose" },
    best.gap !== null && { figure: signedPercent(best.gap), meaning: "against the lower bound" },
  ].filter((tile) => !!tile);
}

export function answerBox(sentence: string): Markup {
  return html`<p class="answer">${unbroken(sentence)}</p>`;
}

/** A line may not end in the middle of "s-S". */
function unbroken(text: string): Content {
  return text
    .split(/\b(\w{1,12}-\w{1,12})\b/)
    .map((piece, i) => (i % 2 === 1 ? html`<span class="name">${piece}</span>` : piece));
}

export function cautions(caveats?: readonly Caveat[]): Content {
  return caveatTexts(caveats).map((text) => html`<p class="caveat">${text}</p>`);
}

export function comparisonOpening(comparison: Comparison, digits: number): Markup {
  const sentences = answers(comparison);
  const warnings = cautions(comparison.caveats);
  const settings = groupedBy(comparison.results, ({ group }) => String(group)).map(([, own]) => byRank(own));
  if (settings.length === 1)
    return html`${answerBox(sentences[0])}${warnings}${tiles(tilesOf(settings[0], digits, periodOf({ ...comparison, currency: settings[0][0].currency })))}`;
  const more = sentences.length - MOST_SENTENCES;
  const answer = comparison.results.some(misses) ? sweepAnswerWithTargets : sweepAnswer;
  return html`${answerBox(answer(comparison, settings, digits))}${warnings}
    ${bullets(sentences.slice(0, MOST_SENTENCES).map(unbroken))}${note(more > 0 && `And ${counted(more, "more setting")}.`)}`;
}

export function failureWarning(failures: readonly string[]): Content {
  return (
    failures.length > 0 &&
    html`<p class="warning">The answer leaves out ${counted(failures.length, "run")} that failed: see <a href="#failures">what failed</a>.</p>`
  );
}

const SHORTAGES = {
  lost: "Demand that is not met is lost.",
  backlog: "Demand that is not met waits for the next delivery.",
  emergency: "Demand that is not met brings an emergency trip.",
};

export function aboutSection(scenario: Scenario, notes: readonly string[], isSwept = false): Markup {
  const { sites, depots, products, items, fleet, crossDocking, shortage } = scenario;
  const demand = sum(items.map(meanDemand));
  const vehicles = Math.min(fleet.vehicles, sum(depots.map((depot) => depot.vehicles)));
  const parts = [
    counted(sites.length, "site"),
    counted(depots.length, crossDocking ? "cross-dock" : "depot"),
    crossDocking && counted(crossDocking.suppliers.length, "supplier"),
    products.length > 1 && counted(products.length, "product"),
    `a mean demand of ${fixed(demand, digitsFor(demand) - 1)} a day`,
  ].filter(Boolean);
  const types = typesTable(scenario);
  const load = loadText(fleet, fleet);
  const size = fleet.types
    ? `in ${counted(fleet.types.length, "type")}`
    : `with ${load ? `a capacity of ${load}` : "no limit on load"}`;
  const fleetText = `${vehicles < Infinity ? counted(vehicles, "vehicle") : "as many vehicles as needed"}, ${size}`;
  return section(
    "about",
    "What was simulated",
    html`<p>${isSwept && "In the first setting: "}${parts.join(", ")}; ${fleetText}. ${SHORTAGES[shortage]} Costs are in ${scenario.currency ?? "the scenario's own currency"}, and a year is ${DAYS_A_YEAR} days.</p>`,
    types && tableMarkup(types),
    notes.length > 0 && bullets(notes),
  );
}
