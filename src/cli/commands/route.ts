import type { Rounding } from "../../model/distances.ts";
import { InputError } from "../../model/errors.ts";
import { defineCommand, jsonFlag, positiveFlag, printJson, textFlag, wholeFlag } from "../command.ts";
import { compileFor } from "../compiler.ts";
import { scenarioFlags, scenarioRequest, threadsFlag } from "../flags.ts";
import { print, printError } from "../print.ts";
import { tableFlags, tableSettings } from "../table-flags.ts";
import { keepOutputClean } from "../terminal.ts";

const SOLVING = ["time-limit", "iterations", "seed", "threads", "router", "out"] as const;

const problemFlags = {
  vehicles: wholeFlag("vehicles", "The most vehicles", 1),
  capacity: positiveFlag("capacity", "The most a vehicle holds"),
  "fixed-cost": textFlag("fixed-cost", "The cost of each vehicle used; a large one puts fewest vehicles first"),
  shift: positiveFlag("shift", "The longest a vehicle works"),
  "multi-trip": { type: "boolean", describe: "Let a vehicle go out again; --no-multi-trip forbids it" },
  split: { type: "boolean", describe: "Let several trips share a stop's load" },
  "ignore-windows": { type: "boolean", describe: "Drop the time windows and the depots' hours" },
  rounding: textFlag("rounding", "Of distances, in place of the format's own: none, nearest, up, down or tenths"),
  set: scenarioFlags.set,
} as const;

function fixedCostOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) < Infinity) return Number(text);
  throw new InputError(`--fixed-cost is "${text}". Give a number, 0 or more.`);
}

export default defineCommand({
  command: "route <file>",
  describe: "Solve one routing problem, or check a solution of it",
  builder: (parser) =>
    parser
      .positional("file", {
        type: "string",
        demandOption: true,
        describe: "A VRPLIB, TSPLIB or Solomon file, or a scenario, whose mean day is routed",
      })
      .options({
        "time-limit": positiveFlag("time-limit", "Seconds, with reading and set-up included"),
        iterations: wholeFlag("iterations", "A budget that gives the same answer on every run", 1),
        seed: wholeFlag("seed", "The seed of the search", 0),
        threads: threadsFlag,
        router: scenarioFlags.router,
        out: textFlag("out", "Write the answer to this .sol file"),
        check: textFlag("check", "Check and price this .sol file instead of solving"),
        json: jsonFlag,
        ...problemFlags,
        ...tableFlags,
      })
      .group(Object.keys(problemFlags), "Changing the problem:")
      .example("$0 route li-2010", "100 deliveries and returns, in repeat trips")
      .example("$0 route X-n101-k25.vrp --time-limit 1 --out mine.sol", "Search for a second")
      .example("$0 route X-n101-k25.vrp --check mine.sol", "Price a solution"),
  async handler(flags) {
    const { file, check, timeLimit, iterations, seed, threads, router, out } = flags;
    if (timeLimit !== undefined && iterations !== undefined)
      throw new InputError("--time-limit and --iterations are both given. Give one of them.");
    const idle = SOLVING.find((name) => check !== undefined && flags[name] !== undefined);
    if (idle) throw new InputError(`--check solves nothing, so it takes no --${idle}. Remove one of them.`);
    const { vehicles, capacity, shift, multiTrip, split, ignoreWindows } = flags;
    const [fixedCost, rounding] = [fixedCostOf(flags.fixedCost), flags.rounding as Rounding | undefined];
    // Only a scenario has keys, and the code that parses them is slow to load.
    const hasKeys = flags.set !== undefined || Object.keys(tableSettings(flags)).length > 0;
    const set = hasKeys ? (await scenarioRequest({ ...flags, scenario: file })).set : undefined;
    const changes = { vehicles, capacity, fixedCost, shift, multiTrip, split, ignoreWindows, rounding, set };
    const [{ checkRoutes, route }, { routeText, violationsText }] = await Promise.all([
      import("../../api/route.ts"),
      import("../../report/route.ts"),
    ]);
    keepOutputClean();
    compileFor(timeLimit);
    const result = await (check === undefined
      ? route(file, { ...changes, timeLimit, iterations, seed, threads, router, out })
      : checkRoutes(file, check, changes));
    if (flags.json) printJson(result);
    else print(routeText(result));
    if (!result.feasible) {
      const verdict = check === undefined ? "No feasible answer was found. The best one breaks" : `${check} breaks`;
      printError(`\n${verdict}:\n${violationsText(result)}`);
      process.exitCode = 1;
    }
    for (const note of result.notes) printError(`Note: ${note}\n`);
  },
});
