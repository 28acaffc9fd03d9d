// Other readings of what splitting saves on classes R and RC in Shi and Zhang (2017):
//   node dist/bench/readings/shi-2017.js SOLOMON_FOLDER

import { average } from "../../src/model/amounts.ts";
import { host } from "../../src/node/host.ts";
import { type AlnsRun, PUBLISHED_ITERATIONS, search } from "../../src/papers/shi-2017/alns/index.ts";
import { shiCases } from "../../src/papers/shi-2017/case.ts";
import { fixed, percent } from "../../src/report/format.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import type { RoutingProblem, Stop } from "../../src/routing/problem.ts";
import { saveReadings } from "./table.ts";

const RUNS = [0, 1, 2];
/** Two of the four percentages of uncertain customers. */
const UNCERTAIN = [25, 75];

/** The best plan with splitting, then the best without. */
type Pair = [AlnsRun, AlnsRun];

function best(problem: RoutingProblem, iterations = PUBLISHED_ITERATIONS, deviation?: number): AlnsRun {
  return RUNS.map((run) => search(problem, { iterations }, run, deviation)).sort((a, b) => a.cost - b.cost)[0];
}

function bothWays(problem: RoutingProblem, deviation?: number): Pair {
  return [best(problem, undefined, deviation), best({ ...problem, split: false }, undefined, deviation)];
}

function readingsOf(problem: RoutingProblem): Record<string, Pair> {
  const withStops = (change: (stop: Stop) => Partial<Stop>): RoutingProblem => ({
    ...problem,
    stops: problem.stops.map((stop) => ({ ...stop, ...change(stop) })),
  });
  const ours = bothWays(problem);
  const certain = bothWays(withStops(() => ({ presence: 1 })));
  const priced = (pair: Pair, cost: (run: AlnsRun) => number): Pair =>
    pair.map((run) => ({ ...run, cost: cost(run) })) as Pair;
  return {
    ours,
    "the saving is a share of distance alone": priced(
      ours,
      ({ cost, solution }) => cost - problem.fleet.fixedCost * solution.trips.length,
    ),
    "routes are planned as if all were present": priced(certain, ({ solution }) => evaluate(problem, solution).cost),
    "only a new record is accepted": bothWays(problem, 0),
    "a vehicle holds 100, as Table 2 implies": bothWays({ ...problem, fleet: { ...problem.fleet, capacity: 100 } }),
    "a route must hold its expected load only": bothWays(
      withStops(({ delivery, presence }) => ({ delivery: delivery * presence })),
    ),
    "probabilities lie between 0.5 and 1": bothWays(withStops(({ presence }) => ({ presence: (1 + presence) / 2 }))),
    "unsplit routes skip no absent customer": [ours[0], certain[1]],
    "the unsplit search stops after 20 iterations": [ours[0], best({ ...problem, split: false }, 20)],
  };
}

const cases = (await shiCases(host, process.argv[2], 1)).filter(
  (each) => each.class.startsWith("R") && UNCERTAIN.includes(each.uncertain),
);
const solved = cases.map((each) => ({ ...each, readings: readingsOf(each.problem) }));
const rows = Object.keys(solved[0].readings).map((name) => {
  const savings = ["R", "RC"].map((wanted) => {
    const pairs = solved.filter((each) => each.class === wanted).map(({ readings }) => readings[name]);
    return percent(average(pairs.map(([split, unsplit]) => 1 - split.cost / unsplit.cost)));
  });
  const extra = solved.map(
    ({ readings, customers }) => readings[name][0].solution.trips.flatMap((trip) => trip.visits).length - customers,
  );
  return [name, ...savings, fixed(average(extra))];
});
saveReadings(
  "shi-2017",
  ["reading", "saving, class R", "saving, class RC", "extra visits"],
  [["published (savings are above these)", "8%", "8%", "0.0"], ...rows],
);
