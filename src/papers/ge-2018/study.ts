import type { Executor } from "../../study/executor.ts";
import { failuresOf } from "../common/results.ts";
import { GE_SIZES } from "./instances.ts";
import geInstance, { type GeJob, type GeResult } from "./task.ts";

export type Solved = GeJob & GeResult;

export function nodesOf(size: number): number {
  return GE_SIZES[size].suppliers + GE_SIZES[size].stores;
}

/** Solves `count` generated instances of each size with both solvers. */
export async function geStudy(
  executor: Executor,
  count: number,
  budget: Omit<GeJob, "size" | "number">,
): Promise<{ solved: Solved[]; failures: string[] }> {
  const jobs = GE_SIZES.flatMap((_, size) =>
    Array.from({ length: count }, (_, k) => ({
      label: `${nodesOf(size)} nodes, instance ${k + 1}`,
      input: { size, number: k + 1, ...budget },
    })),
  );
  const outcomes = await executor.map(geInstance, jobs);
  const solved = outcomes.flatMap((outcome, k) => (outcome.ok ? [{ ...jobs[k].input, ...outcome.value }] : []));
  return { solved, failures: failuresOf(outcomes) };
}
