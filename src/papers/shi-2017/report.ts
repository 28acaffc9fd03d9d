import { average, exceeds, sum } from "../../model/amounts.ts";
import { InputError } from "../../model/errors.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, chart, heading, list, paragraph, table } from "../../report/document.ts";
import { counted, fixed, percent, plusMinus, signedPercent } from "../../report/format.ts";
import { pairedInterval } from "../../study/statistics.ts";
import { otherReadings } from "../common/readings.ts";
import { groupsOf, rounded } from "../common/results.ts";
import { type Paper, wholeOption } from "../paper.ts";
import { ALNS_OPERATORS, type AlnsOperator } from "./alns/index.ts";
import { publishedWeights, SHI_SIZES, shiCases } from "./case.ts";
import { publishedGap, type Solved, shiStudy, splitGap } from "./study.ts";
import type { ShiResult } from "./task.ts";

type Figure = (result: Solved) => number;

const VARIANTS = ["split", "unsplit"] as const;
const CAVEAT =
  "The paper prints neither which customers are uncertain nor their probabilities. Ours are drawn from the seed, so the costs are not like for like, and a lower one is no win over the paper.";

const splitCost: Figure = ({ split }) => split.best.cost;
const unsplitCost: Figure = ({ unsplit }) => unsplit.best.cost;
const publishedCost: Figure = ({ published }) => published;

function answer(solved: Solved[]): Block {
  const cheaper = solved.filter((result) => exceeds(unsplitCost(result), splitCost(result))).length;
  const dearer = solved.filter((result) => exceeds(splitCost(result), unsplitCost(result))).length;
  const ours = (chosen: (result: Solved) => boolean): string =>
    solved.some(chosen) ? `, where ours is ${percent(-splitGap(solved.filter(chosen)))}` : "";
  const bySearch = splitGap(solved, ({ search }) => search.cost);
  return paragraph(
    `Over ${counted(solved.length, "case")}, allowing splits changes the expected cost by ${signedPercent(splitGap(solved))} under the paper's ALNS ` +
      `(cheaper in ${cheaper}, dearer in ${dearer}), and by ${signedPercent(bySearch)} under \`search\`. ` +
      `The paper reports savings of over 8% for classes R and RC${ours((r) => r.class.startsWith("R"))}, and of over 10% at 100 customers${ours((r) => r.customers === 100)}. ` +
      "Its own best plans for R and RC split no customer, so split loads cannot be what saves there. " +
      `Our costs with splitting differ from the published ones by ${signedPercent(publishedGap(solved))} on average. ${CAVEAT}`,
  );
}

function caseTable(solved: Solved[]): Block[] {
  const ours = ["ALNS split", "against published", "ALNS unsplit", "vehicles split", "vehicles unsplit"];
  return [
    heading("Table 1: expected costs"),
    table(
      ["class", "customers", "uncertain", "published split", ...ours, "search split", "search unsplit"],
      solved.map((result) => [
        result.class,
        String(result.customers),
        `${result.uncertain}%`,
        fixed(result.published),
        fixed(splitCost(result)),
        signedPercent(publishedGap([result])),
        fixed(unsplitCost(result)),
        ...VARIANTS.map((variant) => String(result[variant].best.vehicles)),
        ...VARIANTS.map((variant) => fixed(result[variant].search.cost)),
      ]),
    ),
  ];
}

function splitting(solved: Solved[]): Block[] {
  const groups = [
    ...groupsOf(solved, (result) => `class ${result.class}`),
    ...groupsOf(solved, (result) => `${result.customers} customers`),
  ];
  const mean = (group: Solved[], figure: Figure): string => fixed(average(group.map(figure)), 2);
  return [
    heading("Split against unsplit"),
    paragraph(
      "The percentages give the cost with splitting against the cost without, averaged over the cases. The vehicles and the visits beyond one a customer are those of the best ALNS run. Every unsplit plan is also a split plan, so a figure above zero shows a limit of the heuristic.",
    ),
    table(
      ["cases", "ALNS, best run", "ALNS, mean run", "search", "vehicles split", "vehicles unsplit", "extra visits"],
      groups.map(([name, group]) => [
        name,
        signedPercent(splitGap(group)),
        signedPercent(splitGap(group, (variant) => variant.mean)),
        signedPercent(splitGap(group, (variant) => variant.search.cost)),
        ...VARIANTS.map((variant) => mean(group, (result) => result[variant].best.vehicles)),
        mean(group, (result) => result.split.best.visits - result.customers),
      ]),
    ),
  ];
}

function uncertainty(solved: Solved[]): Block[] {
  const groups = groupsOf(solved, (result) => `${result.uncertain}%`);
  const series: [string, Figure][] = [
    ["published", publishedCost],
    ["ours", splitCost],
  ];
  return [
    heading("More uncertain customers"),
    paragraph(
      "The published cost rises with the share of uncertain customers. Under the paper's own model, with the routes held fixed and the absent skipped, less presence cannot cost more, so that trend is not to be expected. Mean costs with splitting:",
    ),
    table(
      ["uncertain", ...series.map(([name]) => name)],
      groups.map(([name, group]) => [name, ...series.map(([, figure]) => fixed(average(group.map(figure))))]),
    ),
    chart({
      mark: "line",
      title: "Expected cost by the share of uncertain customers",
      xLabel: "uncertain customers (%)",
      yLabel: "mean expected cost",
      points: series.flatMap(([name, figure]) =>
        groups.map(([, group]) => ({ x: group[0].uncertain, y: average(group.map(figure)), series: name })),
      ),
    }),
  ];
}

function weights(solved: Solved[], published: { operator: string; weight: number }[]): Block[] {
  const sizes = groupsOf(solved, (result) => `split, ${result.customers} customers`);
  const mean = (group: Solved[], variant: keyof ShiResult, operator: AlnsOperator): string => {
    const found = group.flatMap((result) => result[variant].weights[operator] ?? []);
    return found.length > 0 ? fixed(average(found), 3) : "-";
  };
  return [
    heading("Operator weights"),
    paragraph(
      "At the end of a run, averaged over runs and cases; each starts at 1. The paper prints its weights without splitting (Table 5), and only plots the others. It does not say how often weights are updated, which sets their scale.",
    ),
    table(
      ["operator", ...sizes.map(([name]) => name), "unsplit", "published unsplit"],
      ALNS_OPERATORS.map((operator) => [
        operator,
        ...sizes.map(([, group]) => mean(group, "split", operator)),
        mean(solved, "unsplit", operator),
        published.find((row) => row.operator === operator)?.weight.toFixed(3) ?? "-",
      ]),
    ),
  ];
}

function routers(solved: Solved[]): Block[] {
  const rows = VARIANTS.map((variant) => {
    const [search, best, mean] = [
      solved.map((result) => result[variant].search.cost),
      solved.map((result) => result[variant].best.cost),
      solved.map((result) => result[variant].mean),
    ];
    const differences = [mean, best].flatMap((alns) => [
      plusMinus(pairedInterval(search, alns)),
      percent(sum(search) / sum(alns) - 1, 2),
    ]);
    return [variant, fixed(average(search)), ...differences];
  });
  return [
    heading("The search against the ALNS"),
    paragraph(
      "One run of `search`, with 95% intervals paired by case. Budgets in iterations make the report repeatable, and are not equal in time: `bench/paper-routers.ts` compares the two in equal CPU time.",
    ),
    table(
      ["variant", "search, mean cost", "less the mean ALNS run", "as a share", "less the best ALNS run", "as a share"],
      rows,
    ),
  ];
}

function sheetOf(solved: Solved[]): Sheet {
  const columns = ["class", "customers", "uncertain_percent", "variant", "published", "alns_best", "alns_mean"];
  const more = ["alns_vehicles", "alns_visits", "search", "search_vehicles", "search_visits"];
  const rows = solved.flatMap((result) =>
    VARIANTS.map((variant) => {
      const { best, mean, search, weights: own } = result[variant];
      const figures = [best.cost, mean, best.vehicles, best.visits, search.cost, search.vehicles, search.visits];
      const all = [...figures, ...ALNS_OPERATORS.map((operator) => own[operator])];
      const cells = all.map((figure) => (figure === undefined ? "" : rounded(figure, 3)));
      const published = variant === "split" ? result.published : "";
      return [result.class, result.customers, result.uncertain, variant, published, ...cells];
    }),
  );
  return { columns: [...columns, ...more, ...ALNS_OPERATORS.map((name) => name.replaceAll(" ", "_"))], rows };
}

const READINGS = {
  method:
    "Each saving is a mean over the cases with 25% and 75% uncertain customers, from the best of 3 ALNS runs. " +
    "Extra visits are those beyond one a customer, with splitting allowed.",
  findings:
    "By the paper's Table 4, its best plans for R and RC visit each customer once. They are therefore unsplit " +
    "plans as well, and their saving can only come from how the unsplit variant was searched or priced. Every " +
    "reading that treats both variants alike is ruled out. The last two handicap the unsplit variant and come " +
    "near, but Section 3.3 says that it lacks only the split insertion, so neither is adopted.",
};

export default {
  name: "shi-2017",
  description: "The 48 cases of Shi and Zhang (2017): split deliveries with stochastic customers. Needs --instances",
  options: {
    customers: { type: "string", default: SHI_SIZES.join(","), describe: "The sizes to solve" },
    runs: { type: "number", default: 10, describe: "Runs of the ALNS on each case, with and without splitting" },
    iterations: { type: "number", default: 10_000, describe: "Iterations of the search" },
  },
  async reproduce({ instances, seed, options, host, executor }) {
    const [runs, iterations] = ["runs", "iterations"].map((flag) => wholeOption(options, flag, 1, 1e6));
    const sizes = String(options.customers).split(",").map(Number);
    if (!sizes.every((size) => SHI_SIZES.includes(size)))
      throw new InputError(`--customers is "${options.customers}". Give one or more of ${SHI_SIZES.join(",")}.`);
    const cases = await shiCases(host, instances, seed, sizes);
    const { solved, failures } = await shiStudy(executor, cases, { seed, runs, iterations });
    const method = list([
      "The cases take the first customers of Solomon's C101, C201, R101 and RC101, without time windows and with unrounded distances. A vehicle holds 95 and costs 100, and a unit of distance costs 1.",
      "Uncertain customers and their probabilities are drawn uniformly. A higher share keeps the uncertain customers of a lower one.",
      `Each ALNS cost is the best of ${counted(runs, "run")}, unless called a mean. A run ends after 800 iterations without a record, or 50,000 in all. The search runs ${counted(iterations, "iteration")}. Every cost is the exact expectation, from an evaluator that also checks the plan.`,
      `Written by \`milkrun reproduce shi-2017 --instances DIR --customers ${sizes} --runs ${runs} --iterations ${iterations} --seed ${seed} --markdown reports\`.`,
    ]);
    const published = await publishedWeights(host);
    const sections = [answer, splitting, caseTable, uncertainty, weights, routers];
    const found = solved.length > 0 ? sections.flatMap((section) => section(solved, published)) : [];
    return {
      document: {
        title: "Shi and Zhang (2017), Control and Decision: split deliveries with stochastic customers",
        blocks: [...found, ...(await otherReadings(host, "shi-2017", READINGS)), heading("Method"), method],
      },
      sheets: { "shi-2017.csv": sheetOf(solved) },
      failures,
    };
  },
} satisfies Paper;
