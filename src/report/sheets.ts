import type { Sheet } from "../model/table.ts";
import type { Observed } from "../study/comparison.ts";
import type { Comparison } from "../study/results.ts";
import { type Setting, valueText } from "../study/sweep.ts";

type Fields = Record<string, string | number | null | undefined>;

function sheetOf(rows: { vary: Setting; policy: string; fields: Fields }[]): Sheet {
  const varied = [...new Set(rows.flatMap(({ vary }) => Object.keys(vary)))];
  const names = [...new Set(rows.flatMap(({ fields }) => Object.keys(fields)))];
  const cellOf = (value: unknown): string | number =>
    typeof value === "number" ? value : value === undefined ? "" : valueText(value);
  return {
    columns: [
      "policy",
      ...varied,
      ...names.map((name) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)),
    ],
    rows: rows.map(({ policy, vary, fields }) => [
      policy,
      ...varied.map((key) => cellOf(vary[key])),
      ...names.map((name) => fields[name] ?? ""),
    ]),
  };
}

/** A row for each result: costs with their intervals, and the means of the other measures. */
export function resultsSheet({ results, groups }: Comparison): Sheet {
  const [isJudged, isRaced] = [results.some(({ targets }) => targets), results.some(({ dropped }) => dropped)];
  return sheetOf(
    results.map(({ policy, vary, group, replications, cost, difference, verdict, gap, measures, targets, dropped }) => {
      const fields: Fields = { replications };
      for (const [name, { mean, low, high }] of Object.entries({ ...cost, difference })) {
        Object.assign(fields, { [name]: mean, [`${name}Low`]: low, [`${name}High`]: high });
      }
      Object.assign(fields, { verdict, bound: groups[group].bound, gap });
      if (isJudged) fields.targets = targets?.status;
      if (isRaced) fields.dropped = dropped;
      for (const [name, figure] of Object.entries(measures)) fields[name] = figure?.mean;
      return { policy, vary, fields };
    }),
  );
}

export function replicationsSheet(observed: readonly Observed[]): Sheet {
  return sheetOf(
    observed.flatMap(({ entry: { policy, vary }, observations }) =>
      observations.map(({ cost, measures }, k) => ({
        policy,
        vary,
        fields: { replication: k + 1, ...cost, ...measures },
      })),
    ),
  );
}
