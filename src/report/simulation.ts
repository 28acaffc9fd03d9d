import type { Simulation } from "../study/results.ts";
import { caveatBlocks } from "./answer.ts";
import { costParts } from "./cost-parts.ts";
import { type Document, paragraph, table } from "./document.ts";
import { counted, digitsFor, fixed, money } from "./format.ts";
import { MEASURES } from "./measures.ts";
import { incidentsTable, worstWeeksTable } from "./resilience.ts";
import { targetsTable } from "./targets.ts";

export function simulationDocument({
  scenario,
  policy,
  days,
  warmup,
  seed,
  router,
  cost,
  measures,
  targets,
  caveats,
  currency,
  resilience,
}: Simulation): Document {
  const digits = digitsFor(cost.total);
  const parts = [...costParts([cost]), "total" as const];
  const disrupted = resilience
    ? [worstWeeksTable(resilience, days), incidentsTable(resilience, days) ?? []].flat()
    : [];
  const after = warmup > 0 ? ` after a warm-up of ${counted(warmup, "day")}` : "";
  return {
    title: `${scenario} under ${policy}`,
    blocks: [
      paragraph(
        `${money(cost.total, digits, currency)} a day, in one run of ${counted(days, "day")}${after}, seed ${seed}, router ${router}. For an interval, use compare.`,
      ),
      ...caveatBlocks(caveats),
      table(
        ["cost", "a day", "whole run"],
        parts.map((part) => [
          part,
          fixed(cost[part] ?? 0, digits),
          fixed((cost[part] ?? 0) * days, Math.max(0, digits - 2)),
        ]),
      ),
      table(
        ["measure", "value"],
        MEASURES.flatMap(({ key, name, format }) =>
          typeof measures[key] === "number" ? [[name, format(measures[key])]] : [],
        ),
      ),
      ...disrupted,
      ...(targets ? [targetsTable(targets)] : []),
    ],
  };
}
