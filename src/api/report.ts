import { join } from "node:path";
import { writeAtomically } from "../node/folder.ts";
import { readRun } from "../node/saved-run.ts";
import type { Reproduction } from "../papers/paper.ts";

export const REPORT_FILE = "report.html";

/** Writes report.html into the folder of a saved run, from that folder alone, and returns its path. */
export async function report(folder: string): Promise<string> {
  const run = await readRun<Reproduction>(folder);
  const { reportText } = await import("../report/html/index.ts");
  const path = join(folder, REPORT_FILE);
  writeAtomically(path, reportText(folder, run));
  return path;
}
