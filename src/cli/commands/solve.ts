import type { SolveProgress, SolveResult } from "../../api/solve.ts";
import { InputError } from "../../model/errors.ts";
import { defineCommand, jsonFlag, positiveFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { scenarioFlags, scenarioRequest, threadsFlag } from "../flags.ts";
import { print, printError } from "../print.ts";
import { tableFlags, tableSettings } from "../table-flags.ts";
import { printNotes } from "../terminal.ts";

const SOLVING = ["time-limit", "iterations", "seed", "threads", "out", "days", "set"] as const;

/** Where standard error is no terminal, progress is a line for each tenth of the budget, and at most one a second. */
const LINES = { apart: 0.1, seconds: 1 };

type Watch = (progress: SolveProgress) => void;

/** Runs `act` under a progress bar on a terminal. Elsewhere it prints lines, unless it is to be `quiet`. */
async function withProgress(quiet: boolean, act: (onProgress?: Watch) => Promise<SolveResult>): Promise<SolveResult> {
  const { costText } = await import("../../report/solve.ts");
  const state = ({ seconds, cost }: SolveProgress): string =>
    `${seconds.toFixed(0)} s, ${cost === undefined ? "no feasible plan yet" : `best cost ${costText(cost)}`}`;
  if (!process.stderr.isTTY) {
    let last = { spent: -1, seconds: 0 };
    const printLine: Watch = (progress) => {
      if (progress.spent < last.spent + LINES.apart || progress.seconds < last.seconds + LINES.seconds) return;
      last = progress;
      printError(`Planning: ${Math.floor(100 * progress.spent)}%, ${state(progress)}\n`);
    };
    return act(quiet ? undefined : printLine);
  }
  const { SingleBar } = await import("cli-progress");
  const format = "planning [{bar}] {percentage}%, {state}";
  const bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true, gracefulExit: false });
  bar.start(1, 0, { state: "reading" });
  try {
    return await act((progress) => bar.update(progress.spent, { state: state(progress) }));
  } finally {
    bar.stop();
  }
}

export default defineCommand({
  command: "solve <file>",
  describe: "Plan several days at once: visit days, quantities and routes",
  builder: (parser) =>
    parser
      .positional("file", {
        type: "string",
        demandOption: true,
        describe: "A DIMACS inventory routing file, or a scenario, whose mean demand is planned",
      })
      .options({
        "time-limit": positiveFlag("time-limit", "Seconds, with reading and set-up included"),
        iterations: wholeFlag("iterations", "A budget that gives the same answer on every run", 1),
        seed: wholeFlag("seed", "The seed of the search", 0),
        threads: threadsFlag,
        out: textFlag("out", "Write the answer to this file, in the DIMACS challenge's format"),
        check: textFlag("check", "Check and price this DIMACS solution file instead of solving"),
        json: jsonFlag,
        days: wholeFlag("days", "Days of a scenario to plan; by default all, or 28 if it has over 31", 1),
        set: scenarioFlags.set,
        ...tableFlags,
      })
      .example("$0 solve fuel-stations --days 7", "A week of a scenario's mean demand")
      .example("$0 solve S_abs1n50_2_L6.dat --time-limit 10 --out mine.txt", "Search for ten seconds")
      .example("$0 solve S_abs1n50_2_L6.dat --check mine.txt", "Check and price a solution"),
  async handler(flags) {
    const { file, check, timeLimit, iterations, seed, threads, out, days } = flags;
    if (timeLimit !== undefined && iterations !== undefined)
      throw new InputError("--time-limit and --iterations are both given. Give one of them.");
    const idle = SOLVING.find((name) => check !== undefined && flags[name] !== undefined);
    if (idle) throw new InputError(`--check solves nothing, so it takes no --${idle}. Remove one of them.`);
    // Only a scenario has keys, and the code that parses them is slow to load.
    const hasKeys = flags.set !== undefined || Object.keys(tableSettings(flags)).length > 0;
    const set = hasKeys ? (await scenarioRequest({ ...flags, scenario: file })).set : undefined;
    const [{ checkSchedule, solve }, { solveText }, { violationsText }] = await Promise.all([
      import("../../api/solve.ts"),
      import("../../report/solve.ts"),
      import("../../report/route.ts"),
    ]);
    const result: SolveResult & { misstated?: string[] } = await (check === undefined
      ? withProgress(flags.json === true, (onProgress) =>
          solve(file, { timeLimit, iterations, seed, threads, out, days, set, onProgress }),
        )
      : checkSchedule(file, check));
    if (flags.json) printJson(result);
    else print(solveText(result));
    if (!result.feasible) {
      const verdict = check === undefined ? "No feasible plan was found. The best one breaks" : `${check} breaks`;
      printError(`\n${verdict}:\n${violationsText(result)}`);
    }
    for (const fault of result.misstated ?? []) printError(`${fault}\n`);
    if (!result.feasible || result.misstated?.length) process.exitCode = 1;
    printNotes(result.notes);
  },
});
