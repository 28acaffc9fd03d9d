import { average, exceeds, sum } from "../../model/amounts.ts";
import { routingCost } from "../../model/fleet.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, chart, heading, list, paragraph, table } from "../../report/document.ts";
import { counted, fixed, percent, plusMinus, signedPercent } from "../../report/format.ts";
import { evaluateCrossDock, imbalance } from "../../routing/cross-dock/evaluate.ts";
import { interval, pairedInterval } from "../../study/statistics.ts";
import { publishedRows } from "../common/files.ts";
import { groupsOf } from "../common/results.ts";
import { type Paper, wholeOption } from "../paper.ts";
import { type PrintedCase, printedCase } from "./case.ts";
import { PUBLISHED_GENERATIONS } from "./genetic/evolve.ts";
import { geStudy, nodesOf, type Solved } from "./study.ts";
import type { GeResult } from "./task.ts";

/** Section 4.1 of Ge and Zou (2018). */
const PUBLISHED = { cost: 3854.33, pickups: 94, deliveries: 183 };
const SOLVERS = ["genetic", "search"] as const;

function caseStudy({ problem, solution, routes }: PrintedCase): { answer: string; blocks: Block[]; sheet: Sheet } {
  const day = evaluateCrossDock(problem, solution);
  const priced = (["pickups", "deliveries"] as const).flatMap((stage) =>
    day[stage].trips.map(({ distance, peakLoad, start, end }) => {
      return { load: peakLoad, cost: routingCost(problem[stage].fleet, distance), start, end };
    }),
  );
  const longest = (stage: "pickups" | "deliveries"): string =>
    fixed(Math.max(...day[stage].trips.map(({ start, end }) => end - start)), 0);
  const balances = imbalance(problem);
  const short = balances
    .filter(({ shortfall }) => shortfall > 0)
    .map((p) => ` Product ${p.product} has ${fixed(p.supply)} t of supply against ${fixed(p.demand)} t of demand.`);
  const answer =
    `The ${routes.length} printed routes cost ${fixed(day.cost, 2)} (published: ${fixed(PUBLISHED.cost, 2)}, rounded by route), ` +
    `and their longest stages take ${longest("pickups")} + ${longest("deliveries")} minutes (published: ${PUBLISHED.pickups} + ${PUBLISHED.deliveries}). ` +
    `They are ${day.feasible ? "" : "not "}feasible.${short.join("")}`;
  const rows = routes.map(({ stage, route, km, cost, total_minutes: minutes }, k) => {
    const { load, start, end, cost: ours } = priced[k];
    const whole = [minutes, end - start, start, end].map((time) => fixed(time, 0));
    return [route, stage, fixed(load), fixed(km), fixed(cost, 2), fixed(ours, 2), ...whole];
  });
  const columns = ["route", "stage", "tonnes", "km", "published cost", "our cost", "published minutes", "our minutes"];
  const blocks = [
    heading("Tables 6 and 7: the printed routes"),
    paragraph(
      "The road matrix is not printed, so the case cannot be solved again. Each route is priced from its printed length, and timed from its printed driving time and the handling times of Tables 3 and 5. A dock's pickup trucks leave so as to return together, and its deliveries leave then: the paper gives no time for sorting.",
    ),
    table([...columns, "leaves", "returns"], rows),
    heading("Supply against demand"),
    table(
      ["product", "supply (t)", "demand (t)", "shortfall (t)"],
      balances.map((p) => [p.product, ...[p.supply, p.demand, p.shortfall].map((tonnes) => fixed(tonnes))]),
    ),
    paragraph("The paper's constraint 15 has supply equal to demand. Our evaluator says of the printed routes:"),
    list(day.feasible ? ["They are feasible."] : day.violations.map(({ message }) => message)),
  ];
  const sheet = {
    columns: [...columns.map((name) => name.replace(" ", "_")), "leaves", "returns"],
    rows: rows.map((row) => row.map((cell, column) => (column < 2 ? cell : Number(cell)))),
  };
  return { answer, blocks, sheet };
}

function costs(group: Solved[], solver: keyof GeResult): number[] {
  return group.map((result) => result[solver].cost);
}

function comparison(groups: Solved[][], published: Record<string, number>[]): Block[] {
  const name = (group: Solved[]): string => `${nodesOf(group[0].size)} nodes`;
  const wins = (group: Solved[], a: keyof GeResult, b: keyof GeResult): string =>
    String(group.filter((result) => exceeds(result[b].cost, result[a].cost)).length);
  return [
    heading("Tables 8 and 9: generated instances"),
    paragraph("Mean costs with 95% intervals. The difference is paired by instance."),
    table(
      ["size", "instances", ...SOLVERS, "search less genetic", "search cheaper", "genetic cheaper"],
      groups.map((group) => [
        name(group),
        String(group.length),
        ...SOLVERS.map((solver) => plusMinus(interval(costs(group, solver)), 0)),
        plusMinus(pairedInterval(costs(group, "search"), costs(group, "genetic")), 0),
        wins(group, "search", "genetic"),
        wins(group, "genetic", "search"),
      ]),
    ),
    chart({
      mark: "box",
      title: "Cost of search against genetic, by instance",
      xLabel: "size",
      yLabel: "difference (%)",
      points: groups.flatMap((group) =>
        group.map((r) => ({ x: name(group), y: 100 * (r.search.cost / r.genetic.cost - 1) })),
      ),
    }),
    table(
      ["size", "solver", "mean trips", "mean minutes", "infeasible"],
      groups.flatMap((group) =>
        SOLVERS.map((solver) => [
          name(group),
          solver,
          fixed(average(group.map((result) => result[solver].trips))),
          fixed(average(group.map((result) => result[solver].minutes)), 0),
          String(group.filter((result) => !result[solver].feasible).length),
        ]),
      ),
    ),
    paragraph(
      "Table 8 gives no quantities and the paper's instances are not printed, so its Table 9 is comparable in kind only. A cost above or below these says nothing about either solver.",
    ),
    table(
      ["size", "published tabu search", "published improved tabu search", "published genetic"],
      published.map((row) => [`${row.nodes} nodes`, fixed(row.tabu), fixed(row.improved_tabu), fixed(row.genetic)]),
    ),
  ];
}

function verdict(groups: Solved[][]): string {
  const gaps = groups.map((group) => {
    const gap = sum(costs(group, "search")) / sum(costs(group, "genetic")) - 1;
    return `${signedPercent(gap)} at ${nodesOf(group[0].size)} nodes`;
  });
  const all = groups.flat();
  const feasible = average(all.flatMap((result) => SOLVERS.map((solver) => Number(result[solver].feasible))));
  return `On ${counted(all.length, "generated instance")}, the cost of \`search\` against the paper's genetic algorithm is ${gaps.join(", ")}; ${percent(feasible, 0)} of the solutions are feasible.`;
}

function instanceSheet(solved: Solved[]): Sheet {
  return {
    columns: ["nodes", "instance", "solver", "cost", "trips", "minutes", "feasible"],
    rows: solved.flatMap((result) =>
      SOLVERS.map((solver) => {
        const { cost, trips, minutes, feasible } = result[solver];
        return [nodesOf(result.size), result.number, solver, cost, trips, minutes, String(feasible)];
      }),
    ),
  };
}

export default {
  name: "ge-2018",
  description: "Tables 6 to 9 of Ge and Zou (2018): cross-docking with several docks",
  options: {
    count: { type: "number", default: 30, describe: "Generated instances of each size" },
    generations: { type: "number", default: PUBLISHED_GENERATIONS, describe: "Generations of the genetic algorithm" },
    iterations: { type: "number", default: 2000, describe: "Iterations of the search, each time it routes a stage" },
  },
  async reproduce({ seed, options, host, executor }) {
    const [count, generations, iterations] = ["count", "generations", "iterations"].map((flag) =>
      wholeOption(options, flag, 1, 1e6),
    );
    const { solved, failures } = await geStudy(executor, count, { seed, generations, iterations });
    const groups = groupsOf(solved, ({ size }) => String(size)).map(([, group]) => group);
    const printed = caseStudy(await printedCase(host));
    const blocks = [
      paragraph(`${printed.answer} ${verdict(groups)}`),
      ...printed.blocks,
      ...comparison(groups, await publishedRows(host, "ge-2018", "published-means.csv")),
      heading("Method"),
      list([
        "The instances are generated. Each has one dock and one product, 960 minutes for both stages, and a cost of 1,000 a trip and 1 a unit of distance. Times and distances are whole numbers, symmetric, and drawn independently from the ranges of Table 8.",
        "A store's quantity is drawn from the range that Table 8 gives for the time at a node. The suppliers share the total at random, none above a truckload. Deliveries may be split, and each stage may use all the vehicles.",
        `The genetic algorithm runs ${counted(generations, "generation")} of 50. The search runs ${counted(iterations, "iteration")} each time it routes a stage. Budgets in iterations make the report repeatable, and are not equal in time: \`bench/paper-routers.ts\` compares the two in equal CPU time.`,
        `Written by \`milkrun reproduce ge-2018 --count ${count} --generations ${generations} --iterations ${iterations} --seed ${seed} --markdown reports\`.`,
      ]),
    ];
    return {
      document: { title: "Ge and Zou (2018), Control and Decision: cross-docking with several docks", blocks },
      sheets: { "ge-2018-routes.csv": printed.sheet, "ge-2018-instances.csv": instanceSheet(solved) },
      failures,
    };
  },
} satisfies Paper;
