import type { Caveat, Comparison, Result } from "../study/results.ts";
import { settingText } from "../study/sweep.ts";
import { type Block, paragraph } from "./document.ts";
import { digitsFor, fixed, money, percent } from "./format.ts";
import { type Period, periodOf } from "./period.ts";

function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** Which policy of a group costs least, how much it saves, and how sure that is. */
function answerAmong(results: Result[], period: Period, isReplayed: boolean): string {
  const [best, ...others] = results.toSorted((a, b) => a.cost.total.mean - b.cost.total.mean);
  const { mean, low, high } = best.cost.total;
  const digits = digitsFor(mean);
  const daily = `${money(mean, digits, best.currency)} a day`;
  const single = best.replications < 2;
  const noInterval = `one ${isReplayed ? "history" : "replication"} cannot say how sure that is`;
  if (others.length === 0) {
    return `${best.label} costs ${daily} (${single ? noInterval : `95% interval ${fixed(low, digits)} to ${fixed(high, digits)}`}).`;
  }
  const scaled = (amount: number): string => period.amount(amount, digits);
  const saving = ({ label, difference, cost }: Result): string => {
    const sure = single ? noInterval : `95% interval ${scaled(difference.low)} to ${scaled(difference.high)}`;
    return `${scaled(difference.mean)} ${period.name} (${percent(difference.mean / cost.total.mean || 0)}) against ${label} (${sure})`;
  };
  const tied = others.filter(({ verdict }) => verdict === "tied");
  if (tied.length === 0) return `${best.label} costs least, ${daily}: it saves ${saving(others[0])}.`;
  const behind = others.find(({ verdict }) => verdict === "worse");
  const level = `${best.label} costs least, ${daily}, but cannot be told apart from ${listed(tied.map(({ label }) => label))}`;
  return `${level}${behind ? `; it saves ${saving(behind)}` : ""}.`;
}

/** The answer in a sentence, for each group that has results. */
export function answers({ groups, results, caveats = [] }: Comparison): string[] {
  const isReplayed = caveats.some(({ kind }) => kind === "replay");
  return groups.flatMap(({ vary }, group) => {
    const own = results.filter((result) => result.group === group);
    const setting = settingText(vary);
    return own.length === 0
      ? []
      : `${setting && `With ${setting}, `}${answerAmong(own, periodOf({ caveats, currency: own[0].currency }), isReplayed)}`;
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
