import { InputError, RunError, suggest } from "../../model/errors.ts";
import { type Block, heading, list, paragraph } from "../../report/document.ts";
import { counted, fixed, percent } from "../../report/format.ts";
import type { Host } from "../../study/host.ts";
import { readPolicy } from "../../study/policies.ts";
import type { Paper, PaperSettings } from "../paper.ts";
import { figure2, figure3, figure4 } from "./figures.ts";
import { instanceFiles, type PublishedCell, publishedCells, WHERE_PUBLISHED } from "./files.ts";
import {
  type Baseline,
  type CellResult,
  columnsOf,
  type GridSettings,
  gapOf,
  publishedGapOf,
  runGrid,
} from "./grid.ts";
import { GRULER_DEFAULTS } from "./scenario.ts";
import { cellSheet, cellTables, summaryTable } from "./tables.ts";

type Options = PaperSettings["options"];

/** The cells that pass the filters. */
function chosen(cells: PublishedCell[], options: Options): PublishedCell[] {
  const keep = (flag: string, namesOf: (cell: PublishedCell) => string[]): ((cell: PublishedCell) => boolean) => {
    if (options[flag] === undefined) return () => true;
    const known = [...new Set(cells.flatMap(namesOf))];
    const wanted = String(options[flag])
      .split(",")
      .map((typed) => {
        const word = typed.trim();
        const match = known.find((name) => name.toLowerCase() === word.toLowerCase() || Number(name) === Number(word));
        if (match) return match;
        const remedy = flag === "only" ? suggest(word, known) : `Use any of: ${known.join(", ")}.`;
        throw new InputError(`--${flag}: the paper has no "${word}". ${remedy}`);
      });
    return (cell) => namesOf(cell).some((name) => wanted.includes(name));
  };
  return cells
    .filter(keep("only", ({ instance }) => [instance[0], instance]))
    .filter(keep("variance", ({ variance }) => [String(variance)]))
    .filter(keep("periods", ({ periods }) => [String(periods)]));
}

function settingsOf(seed: number, options: Options): GridSettings {
  const number = (flag: string, fits: (value: number) => boolean, remedy: string): number => {
    if (fits(Number(options[flag]))) return Number(options[flag]);
    throw new InputError(`--${flag} is ${options[flag]}. Give ${remedy}.`);
  };
  const whole = (flag: string, least: number): number =>
    number(flag, (value) => Number.isInteger(value) && value >= least, `a whole number, ${least} or more`);
  const capacity = number("capacity", (value) => value > 0, "a number above 0");
  return {
    seed,
    capacity,
    initialStock: number("initial-stock", (value) => value >= 0 && value <= capacity, `0 to the capacity, ${capacity}`),
    replications: whole("replications", 2),
    search: options.iterations === undefined ? {} : { iterations: whole("iterations", 0) },
  };
}

function span(values: number[], shown: (value: number) => string = percent): string {
  const [least, most] = [shown(Math.min(...values)), shown(Math.max(...values))];
  return least === most ? least : `${least} to ${most}`;
}

function verdict(results: CellResult[]): Block[] {
  const columns = columnsOf(results);
  const ours = (baseline: Baseline): string => span(columns.map(({ cells }) => gapOf(cells, baseline).mean));
  const theirs = (baseline: Baseline): string => span(columns.map(({ cells }) => publishedGapOf(cells, baseline)));
  const dearer = (baseline: Baseline): number => results.filter((cell) => gapOf([cell], baseline).high < 0).length;
  const ratios = results.map(({ uniform, published }) => uniform.mean.total / published.uniform);
  return [
    paragraph(
      `On average over the instances, SimVNS costs ${ours("uniform")} less than the best uniform level ` +
        `(published: ${theirs("uniform")}). Its gap to single-period planning is ${ours("singlePeriod")} ` +
        `(published: ${theirs("singlePeriod")}). Of ${counted(results.length, "cell")}, it is dearer beyond noise than ` +
        `the uniform level in ${dearer("uniform")}, and than single-period planning in ${dearer("singlePeriod")}.`,
    ),
    paragraph(
      "The paper's absolute totals do not reproduce. It gives neither storage capacities, nor initial stock, nor what " +
        `its variance factor multiplies, and our best uniform level costs ${span(ratios, (ratio) => fixed(ratio, 2))} ` +
        "of its initial solution. A lower total here is therefore no win over the paper: compare the gaps.",
    ),
    summaryTable(results),
    paragraph("A gap is what SimVNS saves, as a share of the other's cost; ± is its 95% interval, in points."),
  ];
}

async function method(
  host: Host,
  { seed, capacity, initialStock, replications, search }: GridSettings,
): Promise<Block[]> {
  const { options } = await readPolicy(host, { policy: "simvns", options: search });
  const budget =
    options.iterations === undefined
      ? "its default budget, about a second of search a period"
      : `${counted(Number(options.iterations), "iteration")} a period`;
  return [
    heading("Method"),
    list([
      "From the paper: the instances of Augerat et al. (1995), log-normal demand, holding at 0.25 a unit of closing " +
        "stock, a round trip for each stockout, five refill levels, and routes by the savings method.",
      `Our reading: capacity ${capacity} × mean demand, initial stock ${initialStock} × mean demand, variance = factor × ` +
        "mean, unrounded distances, and no limit on vehicles.",
      `Every cost is a total over the horizon, the mean of ${counted(replications, "run")} of the simulator (seed ${seed}) ` +
        "on demand that neither the search nor the refinement saw. All policies meet the same demand.",
      "The uniform level, the paper's initial solution, is the cheapest of the five on those very runs.",
      `SimVNS has ${budget}; the paper took 100 s. The search prices routes on ${options.runs} runs, as the paper's does, ` +
        `but holding and stockouts on ${options.stock_runs}. The elite are refined on 1,000 runs.`,
      "Beyond the paper, the search may start from a level for each site, changes several periods of a site at once, " +
        "and shakes neighbouring sites together.",
      "Single-period planning sees each morning's stock and picks the levels that cost least that day. The paper does " +
        "not say how its own chooses. A matrix is fixed in advance, so ours has information that SimVNS lacks.",
      "In Tables 4 to 6, the published total follows ours in brackets. Published gaps are worked out from those totals.",
    ]),
  ];
}

export default {
  name: "gruler-2020",
  description:
    "Tables 4 to 6 and Figures 2 to 4 of Gruler et al. (2020): SimVNS against uniform and single-period refills",
  options: {
    only: { type: "string", describe: "Instances or sets to run, such as A-n32-k5,B-n31-k5 or A; all 27 by default" },
    variance: { type: "string", describe: "Variance factors to run, of 0.25,0.5,0.75" },
    periods: { type: "string", describe: "Horizons to run, of 3,5,7" },
    replications: { type: "number", describe: "Runs on fresh demand behind each cost", default: 100 },
    iterations: {
      type: "number",
      describe: "Changes that SimVNS tries for each period; about a second's worth by default",
    },
    capacity: { type: "number", describe: "A site's capacity over its mean demand", default: GRULER_DEFAULTS.capacity },
    "initial-stock": {
      type: "number",
      describe: "A site's initial stock over its mean demand",
      default: GRULER_DEFAULTS.initialStock,
    },
  },
  async reproduce({ instances: folder, seed, options, host, executor }) {
    if (folder === undefined) throw new InputError(`gruler-2020 needs instance files. ${WHERE_PUBLISHED}`);
    const settings = settingsOf(seed, options);
    const wanted = chosen(await publishedCells(host), options);
    const names = [...new Set(wanted.map(({ instance }) => instance))];
    const files = instanceFiles(host, folder, names);
    const missing = names.filter((name) => !files.has(name));
    if (files.size === 0 || (missing.length > 0 && options.only !== undefined))
      throw new InputError(`${folder}: there is no ${missing[0]}.vrp in it or below it. ${WHERE_PUBLISHED}`);
    const cells = wanted.filter(({ instance }) => files.has(instance));
    const { results, failures } = await runGrid(host, cells, files, settings, executor);
    if (results.length === 0) throw new RunError(failures.join("\n"));
    const leftOut = [
      ...(missing.length > 0 ? [`No file was found for ${missing.join(", ")}.`] : []),
      ...failures.map((failure) => `Failed: ${failure}`),
    ];
    const figures = [figure2(results), figure3(results), figure4(results)];
    const blocks = [
      ...verdict(results),
      ...(leftOut.length > 0 ? [heading("Left out"), list(leftOut)] : []),
      ...(await method(host, settings)),
      ...cellTables(results),
      ...figures.flatMap((figure) => figure.blocks),
    ];
    const sheets = Object.fromEntries(figures.map(({ sheet }, k) => [`gruler-2020-figure-${k + 2}.csv`, sheet]));
    return {
      document: { title: "Gruler et al. (2020): SimVNS for multi-period inventory routing", blocks },
      sheets: { "gruler-2020.csv": cellSheet(results), ...sheets },
      failures,
    };
  },
} satisfies Paper;
