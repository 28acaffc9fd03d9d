import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Scenario } from "../model/scenario.ts";
import { builtText, loadAtlas } from "../node/built-files.ts";
import { writeAtomically } from "../node/folder.ts";
import { readRun } from "../node/saved-run.ts";
import type { Reproduction } from "../report/document.ts";

export const REPORT_FILE = "report.html";

/** The page of a saved run, from that folder alone. `known` are its scenarios, where a second copy would waste memory. */
export async function reportOf(folder: string, known?: Scenario[]): Promise<string> {
  const run = await readRun<Reproduction>(folder, known);
  const [{ reportText }, { withLand }] = await Promise.all([
    import("../report/html/index.ts"),
    import("../report/html/land.ts"),
  ]);
  if ("samples" in run && run.scenarios.some(({ geographic }) => geographic)) {
    const atlas = await loadAtlas();
    run.scenarios = run.scenarios.map((scenario) => (scenario.geographic ? withLand(scenario, atlas) : scenario));
  }
  const text = await builtText("report/html/page-script.js");
  return reportText(folder, run, { text, hash: createHash("sha256").update(text).digest("base64") });
}

/** Writes report.html into the folder of a saved run, from that folder alone, and returns its path. */
export async function report(folder: string): Promise<string> {
  return writeReport(folder);
}

export async function writeReport(folder: string, known?: Scenario[]): Promise<string> {
  const path = join(folder, REPORT_FILE);
  writeAtomically(path, await reportOf(folder, known));
  return path;
}
