import { DAYS_A_YEAR } from "../model/calendar.ts";
import type { Comparison, Result } from "../study/results.ts";
import { settingText } from "../study/sweep.ts";
import { digitsFor, fixed, percent } from "./format.ts";

function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** Which policy of a group costs least, how much it saves a year, and how sure that is. */
function answerAmong(results: Result[]): string {
  const [best, ...others] = results.toSorted((a, b) => a.cost.total.mean - b.cost.total.mean);
  const { mean, low, high } = best.cost.total;
  const digits = digitsFor(mean);
  const daily = `${fixed(mean, digits)} a day`;
  const single = best.replications < 2;
  const noInterval = "one replication cannot say how sure that is";
  if (others.length === 0) {
    return `${best.label} costs ${daily} (${single ? noInterval : `95% interval ${fixed(low, digits)} to ${fixed(high, digits)}`}).`;
  }
  const yearly = (amount: number): string => fixed(DAYS_A_YEAR * amount, Math.max(0, digits - 2));
  const saving = ({ label, difference, cost }: Result): string => {
    const sure = single ? noInterval : `95% interval ${yearly(difference.low)} to ${yearly(difference.high)}`;
    return `${yearly(difference.mean)} a year (${percent(difference.mean / cost.total.mean || 0)}) against ${label} (${sure})`;
  };
  const tied = others.filter(({ verdict }) => verdict === "tied");
  if (tied.length === 0) return `${best.label} costs least, ${daily}: it saves ${saving(others[0])}.`;
  const behind = others.find(({ verdict }) => verdict === "worse");
  const level = `${best.label} costs least, ${daily}, but cannot be told apart from ${listed(tied.map(({ label }) => label))}`;
  return `${level}${behind ? `; it saves ${saving(behind)}` : ""}.`;
}

/** The answer in a sentence, for each group that has results. */
export function answers({ groups, results }: Comparison): string[] {
  return groups.flatMap(({ vary }, group) => {
    const own = results.filter((result) => result.group === group);
    const setting = settingText(vary);
    return own.length === 0 ? [] : `${setting && `With ${setting}, `}${answerAmong(own)}`;
  });
}
