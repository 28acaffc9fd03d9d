import { byRank, type Caveat, type Comparison, misses, type Result } from "../study/results.ts";
import { settingText } from "../study/sweep.ts";
import { type Block, paragraph } from "./document.ts";
import { digitsFor, fixed, money, percent } from "./format.ts";
import { type Period, periodOf } from "./period.ts";

function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** Which policy of a group costs least, how much it saves, and how sure that is. */
function answerAmong(results: Result[], period: Period, isReplayed: boolean): string {
  const [best, ...rest] = byRank(results);
  const [others, missing] = [rest.filter((result) => !misses(result)), rest.filter(misses)];
  const { mean, low, high } = best.cost.total;
  const digits = digitsFor(mean);
  const daily = `${money(mean, digits, best.currency)} a day`;
  const single = best.replications < 2;
  const noInterval = `one ${isReplayed ? "history" : "replication"} cannot say how sure that is`;
  const alone = `${daily} (${single ? noInterval : `95% interval ${fixed(low, digits)} to ${fixed(high, digits)}`})`;
  const meets = `meets the targets${best.targets?.status === "unclear" ? " within error" : ""}`;
  if (rest.length === 0)
    return `${best.label} costs ${alone}${best.targets ? ` and ${misses(best) ? "misses the targets" : meets}` : ""}.`;
  if (misses(best)) return `no policy meets the targets. ${best.label} comes nearest, and costs ${alone}.`;
  if (others.length === 0) return `only ${best.label} ${meets}, and it costs ${alone}.`;
  const least = `${best.label} costs least${best.targets ? " of those that meet the targets" : ""}, ${daily}`;
  const cheaper = missing.filter(({ difference }) => difference.mean < 0).map(({ label }) => label);
  const butMiss = cheaper.length > 1 ? "cost less, but miss them" : "costs less, but misses them";
  const after = cheaper.length > 0 ? ` ${listed(cheaper)} ${butMiss}.` : "";
  const scaled = (amount: number): string => period.amount(amount, digits);
  const saving = ({ label, difference, cost }: Result): string => {
    const sure = single ? noInterval : `95% interval ${scaled(difference.low)} to ${scaled(difference.high)}`;
    return `${scaled(difference.mean)} ${period.name} (${percent(difference.mean / cost.total.mean || 0)}) against ${label} (${sure})`;
  };
  const tied = others.filter(({ verdict }) => verdict === "tied");
  if (tied.length === 0) return `${least}: it saves ${saving(others[0])}.${after}`;
  const behind = others.find(({ verdict }) => verdict === "worse");
  const level = `${least}, but cannot be told apart from ${listed(tied.map(({ label }) => label))}`;
  return `${level}${behind ? `; it saves ${saving(behind)}` : ""}.${after}`;
}

/** The answer in a sentence, for each group that has results. */
export function answers({ groups, results, caveats = [] }: Comparison): string[] {
  const isReplayed = caveats.some(({ kind }) => kind === "replay");
  return groups.flatMap(({ vary }, group) => {
    const own = results.filter((result) => result.group === group);
    const setting = settingText(vary);
    if (own.length === 0) return [];
    const answer = answerAmong(own, periodOf({ caveats, currency: own[0].currency }), isReplayed);
    // A policy's name keeps its case, even at the start.
    const opening = answer.replace(/^(no policy|only) /, (words) => words[0].toUpperCase() + words.slice(1));
    return setting ? `With ${setting}, ${answer}` : opening;
  });
}

const MOST_CAVEATS = 8;

/** Of a sweep's many caveats, the first of each kind come first. */
export function caveatTexts(caveats: readonly Caveat[] = []): string[] {
  const firsts = caveats.filter((caveat) => caveats.find(({ kind }) => kind === caveat.kind) === caveat);
  const shown = [...new Set([...firsts, ...caveats])].slice(0, MOST_CAVEATS).map(({ text }) => text);
  const more = caveats.length - shown.length;
  return more > 0 ? [...shown, `There are ${more} more of these in the JSON of the results.`] : shown;
}

export function caveatBlocks(caveats?: readonly Caveat[]): Block[] {
  const lines = caveatTexts(caveats).map((text) => `Caution: ${text}`);
  return lines.length > 0 ? [paragraph(lines.join("\n"))] : [];
}
