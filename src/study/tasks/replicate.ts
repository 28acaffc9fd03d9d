import { gzipSync } from "node:zlib";
import type { Summary } from "../../engine/ledger.ts";
import { replicate } from "../../engine/setup.ts";
import { type Cell, type Recording, recordedRun, setupOf } from "../cell.ts";
import type { Task } from "../executor.ts";
import type { Sample } from "../sample.ts";

export interface Batch {
  cell: Cell;
  trained: unknown;
  /** Replications from `first` up to, and without, `end`. */
  first: number;
  end: number;
  /** If given, replication 0 is recorded. */
  recording: Recording | undefined;
}

/** Only the first replications keep their totals for each item, so that memory does not grow with a study. */
export const ITEMISED = 30;

export type Observation = Pick<Summary, "cost" | "measures"> & Partial<Pick<Summary, "items">>;

export interface Recorded {
  sample: Sample;
  /** The pieces of each file, compressed. */
  logs: Record<string, Uint8Array[]>;
}

export interface BatchResult {
  observations: Observation[];
  recorded: Recorded | undefined;
}

export default {
  name: "replicate",
  async run({ cell, trained, first, end, recording }: Batch): Promise<BatchResult> {
    const setup = await setupOf(cell);
    const result: BatchResult = { observations: [], recorded: undefined };
    const run = (replication: number): Summary => {
      // A policy may write to what it was trained to; the next replication must not see that.
      const own = structuredClone(trained);
      if (replication > 0 || !recording) return replicate(setup, own, replication);
      const logs: Recorded["logs"] = {};
      const { summary, sample } = recordedRun(setup, own, recording, (file, text) => {
        logs[file] ??= [];
        logs[file].push(new Uint8Array(gzipSync(text, { level: 1 })));
      });
      result.recorded = { sample, logs };
      return summary;
    };
    for (let replication = first; replication < end; replication++) {
      const { cost, measures, items } = run(replication);
      result.observations.push(replication < ITEMISED ? { cost, measures, items } : { cost, measures });
    }
    return result;
  },
} satisfies Task<Batch, BatchResult>;
