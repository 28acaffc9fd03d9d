import type { Sheet } from "../../model/table.ts";
import { type Block, type Chart, chart, heading, list, paragraph, table } from "../../report/document.ts";
import { counted, fixed, percent, plusMinus, signedPercent } from "../../report/format.ts";
import type { Interval } from "../../study/statistics.ts";
import { otherReadings } from "../common/readings.ts";
import { rounded } from "../common/results.ts";
import type { Paper } from "../paper.ts";
import { CHANGES, type Row, STEPS, TABLE_3, TABLE_4, TABLE_5_FIXED, TABLE_5_TWO, UNPUBLISHED } from "./case.ts";
import { TOURS, type Tours, type ZhaoStudy, zhaoStudy } from "./study.ts";

const NEAREST: Tours = "nearest-neighbour";
const TOUR_NAMES: Record<Tours, string> = { "nearest-neighbour": "nearest neighbour", exact: "optimal tours" };
const MISSING: Interval = { mean: Number.NaN, low: Number.NaN, high: Number.NaN };

/** Our figures for the rows of the paper's tables. */
class Figures {
  constructor(private readonly study: ZhaoStudy) {}

  cost({ policy, changes }: Row, tours: Tours): Interval {
    return this.study.cost(policy, tours, changes) ?? MISSING;
  }

  off(given: Row, tours: Tours): number {
    return this.cost(given, tours).mean / (given.published ?? Number.NaN) - 1;
  }

  furthest(rows: Row[], tours: Tours): string {
    return percent(Math.max(...rows.map((given) => Math.abs(this.off(given, tours)))));
  }

  table(first: string, rows: Row[]): Block {
    const cells = (given: Row, tours: Tours): string[] => [
      plusMinus(this.cost(given, tours), 2),
      given.published ? signedPercent(this.off(given, tours)) : "-",
    ];
    return table(
      [first, "published", ...TOURS.flatMap((tours) => [`ours, ${TOUR_NAMES[tours]}`, "against published"])],
      rows.map((given) => [
        given.name,
        given.published ? fixed(given.published, 2) : "none",
        ...TOURS.flatMap((tours) => cells(given, tours)),
      ]),
    );
  }

  /** Of Algorithm 2 over the fixed route, at a step of Table 5: as published, then under each kind of tour. */
  savings(step: number): number[] {
    const [fixedRoute, two] = [TABLE_5_FIXED[step], TABLE_5_TWO[step]];
    const ours = TOURS.map((tours) => 1 - this.cost(two, tours).mean / this.cost(fixedRoute, tours).mean);
    return [1 - Number(two.published) / Number(fixedRoute.published), ...ours];
  }

  points(rows: Row[]): Chart["points"] {
    return rows.flatMap((given) => [
      { x: given.name, y: Number(given.published), series: "published" },
      ...TOURS.map((tours) => {
        const { mean, low, high } = this.cost(given, tours);
        return { x: given.name, y: mean, low, high, series: `ours, ${TOUR_NAMES[tours]}` };
      }),
    ]);
  }

  sheet(): Sheet {
    const tables = { 3: TABLE_3, 4: TABLE_4, 5: [...TABLE_5_FIXED, ...TABLE_5_TWO], none: UNPUBLISHED };
    const rows = Object.entries(tables).flatMap(([number, given]) =>
      given.flatMap((each) =>
        TOURS.map((tours) => {
          const ours = Object.values(this.cost(each, tours)).map((figure) => rounded(figure, 4));
          return [number, each.policy, each.changes, tours, each.published ?? "", ...ours];
        }),
      ),
    );
    return { columns: ["table", "policy", "changes", "router", "published", "mean", "low", "high"], rows };
  }
}

function answer(figures: Figures): string {
  const costs = TABLE_4.map((given) => figures.cost(given, NEAREST).mean);
  const order = costs.every((cost, k) => k === 0 || cost < costs[k - 1])
    ? "in the paper's order"
    : "but not in the paper's order";
  return (
    `With nearest-neighbour tours, our Table 4 lies within ${figures.furthest(TABLE_4, NEAREST)} of the published costs, ${order}, ` +
    `and Table 3 within ${figures.furthest(TABLE_3, NEAREST)}. With optimal tours, Table 4 is up to ${figures.furthest(TABLE_4, "exact")} away. ` +
    `In Table 5, Algorithm 2 lies within ${figures.furthest(TABLE_5_TWO, NEAREST)} and the fixed route within ${figures.furthest(TABLE_5_FIXED, NEAREST)}.`
  );
}

function tableFive(figures: Figures): Block[] {
  const series = ["published", ...TOURS.map((tours) => `ours, ${TOUR_NAMES[tours]}`)];
  const ends = [TABLE_5_FIXED[0], TABLE_5_FIXED[CHANGES.length]];
  const published = ends.map((given) => fixed(Number(given.published))).join(" to ");
  const ours = ends.map((given) => fixed(figures.cost(given, NEAREST).mean)).join(" to ");
  const share = "customers with one interval";
  return [
    heading("Table 5: more customers with the same replenishment interval"),
    paragraph("Each step changes one more customer's mean demand. Fixed route, task allocation:"),
    figures.table(share, TABLE_5_FIXED),
    paragraph(
      `This row does not reproduce: the published cost goes from ${published}, and ours, with nearest-neighbour tours, from ${ours}. The likely cause is its unprinted tour: see "Other readings".`,
    ),
    paragraph("Algorithm 2, task allocation:"),
    figures.table(share, TABLE_5_TWO),
    paragraph("What Algorithm 2 saves over the fixed route:"),
    table(
      [share, ...series],
      STEPS.map((name, step) => [name, ...figures.savings(step).map((saving) => percent(saving))]),
    ),
    chart({
      mark: "line",
      title: "Saving of Algorithm 2 over the fixed route",
      xLabel: "customers with one interval (%)",
      yLabel: "saving (%)",
      points: STEPS.flatMap((_, step) =>
        figures.savings(step).map((saving, k) => ({ x: 50 + 10 * step, y: 100 * saving, series: series[k] })),
      ),
    }),
  ];
}

function method({ fullTour }: ZhaoStudy, replications: number, seed: number): string[] {
  return [
    `Costs are averages a day. Ours are means of ${counted(replications, "year")} of 365 days from empty stock, on common random numbers, with 95% intervals; each published figure is a single year, and so has a sampling error of its own.`,
    `The paper says that its tours are optimal, but its costs lie closer to those of nearest-neighbour tours. That is our inference, so both are shown. The tour of all ten customers is ${fullTour[NEAREST]} long by nearest neighbour, and ${fullTour.exact} at best.`,
    "The published MDP figure comes from a method of 2006 that the paper only cites. Our stand-in solves each customer's decision process at its round-trip cost, and routes the due customers together.",
    "Levels come from Zheng and Federgruen (1991); a customer is due when its stock is at or under s, and S is cut to its capacity. Unmet demand is lost. The distance matrix is used as printed.",
    `Written by \`milkrun reproduce zhao-2014 --replications ${replications} --seed ${seed} --markdown reports\`.`,
  ];
}

const READINGS = {
  method:
    "Each reading changes the fixed route of Table 5, with the nearest-neighbour tour and task allocation " +
    'unless it names others. Costs are means of 50 years. "Printed intervals" says whether customers 1, 3, 5, 7 ' +
    "and 10 are refilled about every 2 days and the others about daily, as Section 4.2 states. The last row " +
    "tries every tour up to 200 long that gives those intervals.",
  findings:
    "Every reading on a tour that a router gives is ruled out. Equal allocation gives the printed intervals and " +
    "a slight fall, but Section 4.1 says that task allocation is used from there on. The row depends on the " +
    "tour, which the paper does not print: the last one falls as published. We chose it by its fit, and the " +
    "paper calls its own tour optimal, so it is not adopted.",
};

export default {
  name: "zhao-2014",
  description: "Tables 3 to 5 of Zhao, Li, Ma and Li (2014): (s,S) policies for stochastic inventory routing",
  options: { replications: { type: "number", default: 200, describe: "Simulated years for each figure" } },
  async reproduce({ seed, options, host, executor }) {
    const replications = Number(options.replications);
    const study = await zhaoStudy(host, executor, seed, replications);
    const figures = new Figures(study);
    const blocks = [
      paragraph(answer(figures)),
      heading("Table 3: the two cost allocations"),
      figures.table("policy", TABLE_3),
      heading("Table 4: the policies"),
      figures.table("policy", TABLE_4),
      chart({
        mark: "dot",
        title: "Table 4, published and ours",
        xLabel: "policy",
        yLabel: "cost a day",
        points: figures.points(TABLE_4),
      }),
      paragraph("Two policies for which the paper gives no figure:"),
      figures.table("policy", UNPUBLISHED),
      ...tableFive(figures),
      ...(await otherReadings(host, "zhao-2014", READINGS)),
      heading("Method"),
      list(method(study, replications, seed)),
    ];
    const title = "Zhao, Li, Ma and Li (2014), Journal of Management Sciences in China 17(5)";
    return { document: { title, blocks }, sheets: { "zhao-2014.csv": figures.sheet() }, failures: study.failures };
  },
} satisfies Paper;
