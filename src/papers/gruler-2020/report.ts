import { InputError, RunError, suggest } from "../../model/errors.ts";
import { type Block, heading, list } from "../../report/document.ts";
import { counted } from "../../report/format.ts";
import { readPolicy } from "../../study/policies.ts";
import type { GivenOptions } from "../../study/policy-options.ts";
import { instanceFiles } from "../common/files.ts";
import { otherReadings } from "../common/readings.ts";
import { type Paper, type PaperSettings, wholeOption } from "../paper.ts";
import { type PublishedCell, publishedCells, WHERE_PUBLISHED } from "./case.ts";
import { figure2, figure3, figure4 } from "./figures.ts";
import { GRULER_DEFAULTS } from "./scenario.ts";
import { grulerStudy, type Settings } from "./study.ts";
import { cellSheet, cellTables, verdict } from "./tables.ts";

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

function settingsOf(seed: number, options: Options): Settings {
  const [capacity, initialStock] = [Number(options.capacity), Number(options["initial-stock"])];
  if (!(capacity > 0)) throw new InputError(`--capacity is ${capacity}. Give a number above 0.`);
  if (!(initialStock >= 0 && initialStock <= capacity))
    throw new InputError(`--initial-stock is ${initialStock}. Give 0 to the capacity, ${capacity}.`);
  const search: GivenOptions =
    options.iterations === undefined ? {} : { iterations: wholeOption(options, "iterations", 0) };
  return { seed, capacity, initialStock, replications: wholeOption(options, "replications", 2), search };
}

function method({ seed, capacity, initialStock, replications }: Settings, options: GivenOptions): Block[] {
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

const READINGS = {
  method:
    "The paper says only that single-period planning minimises one period's cost and then updates the stock. " +
    "These readings take variance factor 0.5, 5 periods and every third instance. The last three change the " +
    "scenario, so SimVNS is trained again, on every ninth instance.",
  findings:
    "A matrix fixed in advance has the same information as SimVNS, and accounts for part of the gap. But the " +
    "published single-period plan costs more than the best uniform level, and no reading that chooses a level " +
    "for each site and carries stock over does, unless it ignores the variance. One level for all sites comes " +
    "nearest, but only because our SimVNS gains more on the uniform level than the paper's does. Fixed " +
    "quantities and a fresh start overshoot, and contradict Algorithm 1 and the updating of stock. The text " +
    "singles out none of these, so none is adopted.",
};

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
    if (host.kindOf(folder) !== "folder")
      throw new InputError(`${folder}: there is no such folder. ${WHERE_PUBLISHED}`);
    const settings = settingsOf(seed, options);
    const wanted = chosen(await publishedCells(host), options);
    const names = [...new Set(wanted.map(({ instance }) => instance))];
    const files = instanceFiles(host, folder, names, ".vrp");
    const missing = names.filter((name) => !files.has(name));
    if (files.size === 0 || (missing.length > 0 && options.only !== undefined))
      throw new InputError(`${folder}: there is no ${missing[0]}.vrp in it or below it. ${WHERE_PUBLISHED}`);
    const cells = wanted.filter(({ instance }) => files.has(instance));
    const { results, failures } = await grulerStudy(host, cells, files, settings, executor);
    if (results.length === 0) throw new RunError(failures.join("\n"));
    const leftOut = [
      ...(missing.length > 0 ? [`No file was found for ${missing.join(", ")}.`] : []),
      ...failures.map((failure) => `Failed: ${failure}`),
    ];
    const simvns = await readPolicy(host, { policy: "simvns", options: settings.search });
    const figures = [figure2(results), figure3(results), figure4(results)];
    const blocks = [
      ...verdict(results),
      ...(leftOut.length > 0 ? [heading("Left out"), list(leftOut)] : []),
      ...method(settings, simvns.options),
      ...(await otherReadings(host, "gruler-2020", READINGS)),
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
