import { average } from "../../model/amounts.ts";
import type { Executor } from "../../study/executor.ts";
import { failuresOf } from "../common/results.ts";
import type { ShiCase } from "./case.ts";
import shiCase, { type ShiJob, type ShiResult, type ShiVariant } from "./task.ts";

export type Solved = ShiCase & ShiResult;

/** Solves each case with and without splitting. */
export async function shiStudy(
  executor: Executor,
  cases: ShiCase[],
  budget: Omit<ShiJob, "problem">,
): Promise<{ solved: Solved[]; failures: string[] }> {
  const jobs = cases.map(({ class: name, customers, uncertain, problem }) => ({
    label: `${name}, ${customers} customers, ${uncertain}% uncertain`,
    input: { problem, ...budget },
  }));
  const outcomes = await executor.map(shiCase, jobs);
  const solved = outcomes.flatMap((outcome, k) => (outcome.ok ? [{ ...cases[k], ...outcome.value }] : []));
  return { solved, failures: failuresOf(outcomes) };
}

/** The mean over the cases of the cost with splitting relative to the cost without; by default of the best ALNS run. */
export function splitGap(group: Solved[], cost = ({ best }: ShiVariant): number => best.cost): number {
  return average(group.map(({ split, unsplit }) => cost(split) / cost(unsplit) - 1));
}

export function publishedGap(group: Solved[]): number {
  return average(group.map(({ split, published }) => split.best.cost / published - 1));
}
