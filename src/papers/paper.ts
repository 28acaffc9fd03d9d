import type { Sheet } from "../model/table.ts";
import type { Document } from "../report/document.ts";
import type { Executor } from "../study/executor.ts";
import type { Host } from "../study/host.ts";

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

export interface Reproduction {
  document: Document;
  /** Written beside the report, by file name. */
  sheets: Record<string, Sheet>;
  /** The errors of the cells that failed; the document holds the rest. */
  failures: string[];
}

/** A reproduction: the default export of `<paper>/report.ts`. */
export interface Paper {
  name: string;
  description: string;
  options: Record<string, PaperOption>;
  reproduce(settings: PaperSettings): Promise<Reproduction>;
}
