import { InputError } from "../model/errors.ts";
import type { Reproduction } from "../report/document.ts";
import type { Executor } from "../study/executor.ts";
import type { Host } from "../study/host.ts";

export type { Reproduction };

/** A flag of one reproduction. Lists are given with commas, and arrive as text. */
export interface PaperOption {
  type: "number" | "string";
  describe: string;
  default?: number | string;
}

export interface PaperSettings {
  /** The folder given as `--instances`. */
  instances: string | undefined;
  seed: number;
  /** The paper's own options, defaults filled in. */
  options: Record<string, number | string | undefined>;
  host: Host;
  executor: Executor;
}

/**
 * The default export of a paper's `report.ts`, which words what its `study.ts` finds. That takes the paper's inputs and
 * printed figures from `case.ts`, and runs the job in `task.ts` on each.
 */
export interface Paper {
  name: string;
  description: string;
  options: Record<string, PaperOption>;
  reproduce(settings: PaperSettings): Promise<Reproduction>;
}

export function wholeOption(options: PaperSettings["options"], flag: string, least = 1, most = Infinity): number {
  const value = Number(options[flag]);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most.toLocaleString("en")}`;
  throw new InputError(`--${flag} is ${options[flag]}. Give a whole number, ${range}.`);
}
