import type { Outcome } from "../../study/executor.ts";

export function failuresOf(outcomes: readonly Outcome<unknown>[]): string[] {
  return outcomes.flatMap((outcome) => (outcome.ok ? [] : outcome.error));
}

/** The results that share each name, in the order in which the names first come. */
export function groupsOf<Result>(results: readonly Result[], name: (result: Result) => string): [string, Result[]][] {
  return [...new Set(results.map(name))].map((key) => [key, results.filter((result) => name(result) === key)]);
}

/** For a cell of a CSV file, which holds a number and not text. */
export function rounded(value: number, digits = 2): number {
  return Number(value.toFixed(digits));
}
