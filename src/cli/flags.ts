// The flags that several commands share.

import { InputError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { ScenarioRequest } from "../study/study.ts";
import { textFlag, wholeFlag } from "./command.ts";
import { tableFlags, tableSettings } from "./table-flags.ts";

export const scenarioArgument = {
  type: "string",
  demandOption: true,
  describe: "A YAML or JSON file, a folder with scenario.yaml, or the name of a bundled scenario",
} as const;

export const seedFlag = wholeFlag("seed", "The seed of all random numbers", 0);

export const threadsFlag = wholeFlag("threads", "Threads that search together; 1 by default", 1);

export const scenarioFlags = {
  days: wholeFlag("days", "Days to simulate", 1, LIMITS.days),
  warmup: {
    ...wholeFlag("warmup", "Days simulated before day 1 and left out of every figure", 0, LIMITS.days),
    alias: "warm-up",
  },
  seed: seedFlag,
  router: textFlag(
    "router",
    "auto, exact, search, savings, nearest-neighbour, alns, tabu, genetic, or the file of your own",
  ),
  set: { type: "string", array: true, requiresArg: true, describe: "KEY=VALUE: change a key of the scenario" },
  ...tableFlags,
} as const;

export const outputFlags = {
  out: textFlag("out", "A folder for the results, the logs and report.html"),
  force: { type: "boolean", describe: "Write into a folder that holds other work" },
} as const;

export const studyFlags = {
  ...outputFlags,
  resume: { type: "boolean", describe: "Go on with the unfinished run in --out" },
  workers: wholeFlag("workers", "Threads; by default one for each core", 1, 1024),
  redis: textFlag("redis", "Run the jobs on the workers that wait at this Redis URL"),
} as const;

type ScenarioFlags = Omit<ScenarioRequest, "set"> & Parameters<typeof tableSettings>[0] & { set?: string[] };

/** KEY=A,B,C flags by key. */
export async function assignments(flag: string, given: readonly string[] = []): Promise<Record<string, unknown[]>> {
  const { parseAssignment } = await import("../study/sweep.ts");
  const pairs = given.map((text) => parseAssignment(flag, text));
  const twice = pairs.find(([key], k) => pairs.findIndex(([other]) => other === key) < k);
  if (twice) throw new InputError(`--${flag} is given twice for ${twice[0]}. Give each key once.`);
  return Object.fromEntries(pairs);
}

export async function scenarioRequest(flags: ScenarioFlags): Promise<ScenarioRequest> {
  const { scenario, days, warmup, seed, router, set } = flags;
  const values = Object.entries(await assignments("set", set)).map(([key, list]) => [
    key,
    list.length === 1 ? list[0] : list,
  ]);
  const tables = Object.entries(tableSettings(flags)).map(([key, value]) => [`tables.${key}`, value]);
  return { scenario, days, warmup, seed, router, set: Object.fromEntries([...values, ...tables]) };
}
