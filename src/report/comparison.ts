import { type Comparison, misses, type Result, type Verdict } from "../study/results.ts";
import { valueText } from "../study/sweep.ts";
import { answers, caveatBlocks } from "./answer.ts";
import { costParts, partOf } from "./cost-parts.ts";
import { type Block, type Document, list, paragraph, type TextTable, table } from "./document.ts";
import { atLeast, counted, digitsFor, fixed, percent, plusMinus, signed, signedPercent } from "./format.ts";
import { FLEET_MEASURES, MEASURES, type ShownMeasure, SUPPLY_MEASURES } from "./measures.ts";
import { targetsText } from "./targets.ts";

export const VERDICTS: Record<Verdict, string> = {
  best: "best",
  tied: "cannot be told apart",
  worse: "worse",
  unknown: "not known",
};

function verdictText(result: Result): string {
  const { verdict, dropped, replications } = result;
  if (dropped) return `dropped after ${replications}`;
  return misses(result) ? (verdict === "best" ? "nearest" : "ruled out") : VERDICTS[verdict];
}

type Column = [name: string, cell: (result: Result) => string];

function tableOf({ groups, results }: Comparison, columns: Column[]): TextTable {
  const varied = Object.keys(groups[0].vary).map((key): Column => [key, ({ vary }) => valueText(vary[key])]);
  const all = [...varied, ["policy", ({ label }) => label] as Column, ...columns];
  return table(
    all.map(([name]) => name),
    results.map((result) => all.map(([, cell]) => cell(result))),
  );
}

export function costTable(comparison: Comparison): TextTable {
  const { results } = comparison;
  const digits = digitsFor(Math.min(...results.map(({ cost }) => cost.total.mean)));
  const sure = results.every(({ replications }) => replications > 1);
  const columns: Column[] = [
    ["total", ({ cost }) => (sure ? plusMinus(cost.total, digits) : fixed(cost.total.mean, digits))],
    ...costParts(results.map(({ cost }) => cost)).map(
      (part): Column => [part, ({ cost }) => fixed(partOf(cost, part).mean, digits)],
    ),
    ["fill rate", ({ measures }) => (measures.fillRate ? percent(measures.fillRate.mean, 2) : "-")],
  ];
  if (results.some(({ targets }) => targets)) columns.push(["targets", ({ targets }) => targetsText(targets)]);
  if (results.some(({ gap }) => gap !== null))
    columns.push(["over bound", ({ gap }) => (gap === null ? "-" : signedPercent(gap))]);
  if (results.some(({ verdict }) => verdict !== "best")) {
    const over = ({ difference, verdict }: Result): string =>
      verdict === "best"
        ? "-"
        : sure
          ? `${difference.mean < 0 ? "" : "+"}${plusMinus(difference, digits)}`
          : signed(difference.mean, digits);
    columns.push(["over best", over], ["verdict", verdictText]);
  }
  return tableOf(comparison, columns);
}

/** The means of those measures that apply to some result. */
export function measuresTable(comparison: Comparison, shown: readonly ShownMeasure[] = MEASURES): TextTable {
  const used = shown.filter(({ key }) => comparison.results.some(({ measures }) => measures[key]));
  return tableOf(
    comparison,
    used.map(({ key, short, format }) => [short, ({ measures }) => (measures[key] ? format(measures[key].mean) : "-")]),
  );
}

const RACED =
  "The race drops a policy that is beaten at 95% confidence, over all its looks. Its total is then the best's plus their difference on the demand that both met, and its other figures are those of its own few runs.";

export function hasSupplyMeasures({ results }: Comparison): boolean {
  return results.some(({ measures }) => SUPPLY_MEASURES.some(({ key }) => measures[key]?.mean));
}

/** What was simulated, and how to read the figures. */
export function method({ results }: Comparison): string {
  const range = (figure: (result: Result) => number, noun: string): string => {
    const [least, most] = [Math.min(...results.map(figure)), Math.max(...results.map(figure))];
    return `${least < most ? `${fixed(least, 0)} to ` : ""}${counted(most, noun)}`;
  };
  const distinct = (figure: (result: Result) => unknown): string => [...new Set(results.map(figure))].join(", ");
  const warmup = results.some((result) => result.warmup > 0)
    ? ` after a warm-up of ${range((result) => result.warmup, "day")}`
    : "";
  const runs = `${range(({ replications }) => replications, "replication")} of ${range(({ days }) => days, "day")}${warmup}`;
  return `Costs are averages a day${results[0].currency ? `, in ${results[0].currency}` : ""}${results.some(({ replications }) => replications > 1) ? "; ± gives a 95% interval" : ""}. ${runs}, the same demand for every policy, seed ${distinct(({ seed }) => seed)}, router ${distinct(({ router }) => router)}.${results.some(({ dropped }) => dropped) ? ` ${RACED}` : ""}`;
}

export function boundNote({ groups, results }: Comparison): string | undefined {
  const bounds = groups.map(({ bound }) => (bound === null ? "none" : atLeast(bound)));
  if (bounds.every((bound) => bound === "none")) return undefined;
  const meaning = [...new Set(groups.flatMap(({ boundNote: note }) => (note ? ` ${note}` : [])))];
  const under = results.some(({ gap }) => gap !== null && gap < 0)
    ? " A run of finite length can lie under it, by its start, its end or luck."
    : "";
  return `No policy can beat the bound in the long run: ${bounds.join("; ")} a day.${under}${meaning.join("")}`;
}

/** A second table gives the use of the vehicles where they take time, work waits, or the fleet is what varies. */
export function comparisonDocument(comparison: Comparison): Document {
  const { scenario, results } = comparison;
  if (results.length === 0) return { title: `${scenario}: no cell has a result`, blocks: [] };
  const sentences = answers(comparison);
  const blocks: Block[] = [
    sentences.length > 1 ? list(sentences) : paragraph(sentences[0]),
    ...caveatBlocks(comparison.caveats),
    costTable(comparison),
  ];
  const fleet = results.some(
    ({ measures, vary }) =>
      measures.timeUtilisation || measures.waiting.mean > 0 || Object.keys(vary).some((key) => key.startsWith("fleet")),
  );
  if (fleet) blocks.push(measuresTable(comparison, FLEET_MEASURES));
  if (hasSupplyMeasures(comparison)) blocks.push(measuresTable(comparison, SUPPLY_MEASURES));
  blocks.push(paragraph([method(comparison), boundNote(comparison)].filter(Boolean).join("\n")));
  return { title: scenario, blocks };
}
