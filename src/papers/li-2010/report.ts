import { average } from "../../model/amounts.ts";
import type { Sheet } from "../../model/table.ts";
import { type Block, chart, heading, list, paragraph, table } from "../../report/document.ts";
import { counted, fixed, percent, signedPercent } from "../../report/format.ts";
import { peakLoad, tripsByVehicle } from "../../routing/evaluate.ts";
import { otherReadings } from "../common/readings.ts";
import { rounded } from "../common/results.ts";
import { type Paper, wholeOption } from "../paper.ts";
import { CASES, type Trips } from "./case.ts";
import { type Figures, type LiBudgets, type LiStudy, liStudy, type Plan, type Plans, type Totals } from "./study.ts";

const ROUTERS = ["tabu", "search"] as const;
const NAMES: Record<keyof Plans, string> = { single: "single trips", multi: "several trips", twoPhase: "two phases" };
const MOST_RUNS = 1000;

function answer({ published, printed, best }: LiStudy): Block[] {
  const against = (ours: Plan | undefined, theirs: Totals): string =>
    ours
      ? `${counted(ours.vehicles, "vehicle")} and ${fixed(ours.distance, 2)} km (${signedPercent(ours.distance / theirs.distance - 1)})`
      : "no feasible answer";
  const both = (say: (trips: Trips) => string): string =>
    `${say("multi")} with several trips, ${say("single")} with one`;
  const verdict = printed.single.feasible && printed.multi.feasible ? "feasible" : "NOT feasible";
  return [
    list([
      `Published: ${both((trips) => `${published[trips].vehicles} vehicles and ${fixed(published[trips].distance, 3)} km`)}.`,
      `The printed routes are ${verdict}, and measure ${both((trips) => `${fixed(printed[trips].distance, 3)} km`)}.`,
      `Our \`tabu\`, the paper's method: ${both((trips) => against(best.tabu[trips], published[trips]))}.`,
      `Our \`search\`: ${both((trips) => against(best.search[trips], published[trips]))}.`,
    ]),
  ];
}

function printedTrips({ published, printed }: LiStudy, trips: Trips, title: string): Block[] {
  const [theirs, ours] = [published[trips], printed[trips]];
  const pair = (pick: (figures: Figures) => number, publishedDigits = 2): string[] => [
    fixed(pick(theirs), publishedDigits),
    fixed(pick(ours), 2),
  ];
  const repeats = trips === "multi";
  const rows = tripsByVehicle(ours.solution.trips).flatMap((roster, vehicle) =>
    roster.map((trip) => [
      String(vehicle + 1),
      ...pair(({ loads }) => loads[trip]),
      ...pair(({ hours }) => hours[trip], repeats ? 1 : 2),
      ...(!repeats ? [] : trip === roster.at(-1) ? pair(({ vehicleHours }) => vehicleHours[vehicle]) : ["", ""]),
    ]),
  );
  const measures = ["peak load t", "trip hours", ...(repeats ? ["vehicle hours"] : [])];
  const columns = ["vehicle", ...measures.flatMap((name) => [`${name}, published`, "ours"])];
  return [heading(title), table(columns, rows), ...loadsApart(theirs, ours)];
}

/** Table 1 gives quantities to 0.01 t, so a smaller difference than twice that is rounding. */
function loadsApart(theirs: Figures, ours: Plan): Block[] {
  const apart = ours.solution.trips.flatMap((trip, k) => {
    if (Math.abs(ours.loads[k] - theirs.loads[k]) < 0.02) return [];
    const [first, ...rest] = trip.visits;
    const later = first.pickedUp + peakLoad({ ...trip, visits: rest });
    return `${fixed(later, 2)} t for vehicle ${trip.vehicle + 1} (published ${fixed(theirs.loads[k], 2)})`;
  });
  const inference = "Where the peak loads differ, the paper seems to leave out the leg from the depot.";
  return apart.length > 0 ? [paragraph(`${inference} Without it we get ${apart.join(" and ")}.`)] : [];
}

function totalsTable({ published, printed, best }: LiStudy, baseline: "single" | "twoPhase"): Block {
  const sources: [string, Partial<Record<keyof Plans, Totals>>][] = [
    ["published", published],
    ["printed routes, our figures", printed],
    ["our tabu", best.tabu],
    ["our search", best.search],
  ];
  const cells = ({ vehicles, distance, loadFactor, utilisation }: Totals): string[] => [
    String(vehicles),
    fixed(distance, 2),
    percent(loadFactor),
    percent(utilisation),
  ];
  const rows = sources.flatMap(([source, plans]) =>
    ([baseline, "multi"] as const).map((kind) => {
      const totals = plans[kind];
      return [source, NAMES[kind], ...(totals ? cells(totals) : ["-", "-", "-", "-"])];
    }),
  );
  return table(["source", "plan", "vehicles", "km", "load factor", "time utilisation"], rows);
}

function twoPhases(study: LiStudy): Block[] {
  const [theirs, ours] = [study.published.twoPhase.vehicles, study.printed.twoPhase.vehicles];
  return [
    heading("Table 4: routing and assigning together against two phases"),
    totalsTable(study, "twoPhase"),
    paragraph(
      "Two phases means routing single trips first, then packing them into shifts. The paper does not name its packing " +
        `rule; ours is its rule for assigning trips. That fits the printed trips into ${ours} vehicles, and the paper ` +
        `reports ${theirs}.`,
    ),
  ];
}

function spread({ runs }: LiStudy): Block[] {
  const rows = ROUTERS.flatMap((router) =>
    CASES.map((trips) => {
      const all = runs.filter((run) => run.router === router && run.trips === trips);
      const plans = all.map(({ plan }) => plan).filter(({ feasible }) => feasible);
      const lengths = plans.map(({ distance }) => distance);
      const fleets = [...new Set(plans.map(({ vehicles }) => vehicles))].sort((a, b) => a - b);
      const figures = [Math.min(...lengths), average(lengths), Math.max(...lengths)];
      const shown = figures.map((km) => (plans.length > 0 ? fixed(km, 2) : "-"));
      return [router, NAMES[trips], `${plans.length} of ${all.length}`, fleets.join(", "), ...shown];
    }),
  );
  const points = runs
    .filter(({ plan }) => plan.feasible)
    .map(({ router, trips, plan }) => ({ x: `${router}, ${NAMES[trips]}`, y: plan.distance }));
  return [
    heading("All runs"),
    table(["router", "plan", "feasible", "vehicles", "shortest km", "mean km", "longest km"], rows),
    chart({ mark: "box", title: "The distance of each run", xLabel: "Router and plan", yLabel: "km", points }),
  ];
}

function method(seed: number, { tabu, search }: LiBudgets): Block[] {
  const budget = ({ runs, iterations }: LiBudgets["tabu"]): string =>
    `${counted(runs, "run")} of ${counted(iterations, "iteration")}`;
  return [
    heading("Method"),
    list([
      "The case is the mean day of the scenario `li-2010`: 100 customers, 10 t, 35 km/h, 8 h a vehicle, 0.1 h a stop, " +
        "0.2 h a trip, unrounded distances. With several trips, fewer vehicles come before less distance. With single " +
        "trips there is no shift, and distance alone counts.",
      `\`tabu\` is the best of ${budget(tabu)} a phase; the paper takes 10 runs of 100. \`search\` is the best of ` +
        `${budget(search)}. Seeds run from ${seed}. One evaluator checks and measures every answer.`,
      "The paper does not say what is tabu, or for how long, so our `tabu` cannot follow its search move for move. " +
        "docs/background/paper-routers.md lists our choices. They are the same for every instance.",
      "Load factor is the mean over trips of the peak load over the capacity. Time utilisation is the mean over " +
        "vehicles of the hours worked over the shift.",
      "`milkrun reproduce li-2010 --markdown reports` writes this report. Source: Li Jian, Da Qing-li and He Rui-yin " +
        "(2010), Journal of Management Sciences in China 13(10), 1-7.",
    ]),
  ];
}

function runsSheet({ runs }: LiStudy): Sheet {
  return {
    columns: ["router", "trips", "seed", "iterations", "feasible", "vehicles", "distance"],
    rows: runs.map(({ router, trips, seed, iterations, plan }) => {
      const { feasible, vehicles, distance } = plan;
      return [router, trips, seed, iterations, String(feasible), vehicles, rounded(distance, 3)];
    }),
  };
}

/** The best plans, trip by trip. */
function routesSheet({ problem, best }: LiStudy): Sheet {
  const rows = ROUTERS.flatMap((router) =>
    CASES.flatMap((trips) => {
      const plan = best[router][trips];
      return (
        plan?.solution.trips.map(({ vehicle, visits }, trip) => [
          router,
          trips,
          vehicle + 1,
          rounded(plan.loads[trip]),
          rounded(plan.hours[trip], 3),
          visits.map(({ stop }) => problem.stops[stop].id).join(" "),
        ]) ?? []
      );
    }),
  );
  return { columns: ["router", "trips", "vehicle", "peak_load", "hours", "sites"], rows };
}

const READINGS = {
  method:
    "Each reading changes one thing in `tabu`, and keeps the best of 10 runs of 100 iterations a phase. A dash " +
    "means that no run fitted the shifts.",
  findings:
    "No reading reaches the published length with single trips, and none is adopted. Some end with nine " +
    "vehicles, and some near the published length with several trips, but the text prefers none of them. " +
    "Holding single trips to nine vehicles gives both, with one more phase of search. The paper's step 2, " +
    "however, minimises distance alone, and its Section 3.1 notes the nine as an outcome. The tenure is not " +
    "printed, so choosing it by these figures would be fitting.",
};

export default {
  name: "li-2010",
  description: "Li, Da and He (2010): several trips a vehicle, with delivery and pickup at once (Tables 2 to 5)",
  options: {
    runs: { type: "number", describe: "Runs of tabu on each problem, of which the best is kept", default: 10 },
    iterations: { type: "number", describe: "Iterations of each phase of tabu", default: 100 },
    "search-runs": { type: "number", describe: "Runs of search on each problem", default: 3 },
    "search-iterations": { type: "number", describe: "Iterations of each run of search", default: 1_000_000 },
  },
  async reproduce({ host, executor, seed, options }) {
    const budget = (prefix: string): LiBudgets["tabu"] => ({
      runs: wholeOption(options, `${prefix}runs`, 1, MOST_RUNS),
      iterations: wholeOption(options, `${prefix}iterations`),
    });
    const budgets = { tabu: budget(""), search: budget("search-") };
    const study = await liStudy(host, executor, seed, budgets);
    const blocks = [
      ...answer(study),
      ...printedTrips(study, "single", "Table 2: the printed routes, one trip a vehicle"),
      ...printedTrips(study, "multi", "Table 3: the printed routes, several trips a vehicle"),
      ...twoPhases(study),
      heading("Table 5: several trips against single trips"),
      totalsTable(study, "single"),
      ...spread(study),
      ...(await otherReadings(host, "li-2010", READINGS)),
      ...method(seed, budgets),
    ];
    return {
      document: { title: "Li, Da and He (2010): several trips, with delivery and pickup at once", blocks },
      sheets: { "li-2010-runs.csv": runsSheet(study), "li-2010-routes.csv": routesSheet(study) },
      failures: study.failures,
    };
  },
} satisfies Paper;
