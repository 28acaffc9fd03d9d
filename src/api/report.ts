import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../node/folder.ts";
import { bundled, importModule } from "../node/package.ts";
import { readRun } from "../node/saved-run.ts";
import type { Reproduction } from "../papers/paper.ts";
import type { PageScript } from "../report/html/page.ts";

export const REPORT_FILE = "report.html";

async function pageScript(): Promise<PageScript> {
  const file = bundled("dist/src/report/html/page-script.js");
  // A package always has the file. A clone that was compiled by tsc alone has yet to bundle it.
  if (!existsSync(file)) await importModule("bench/generate/bundle");
  const text = readFileSync(file, "utf8");
  return { text, hash: createHash("sha256").update(text).digest("base64") };
}

/** Writes report.html into the folder of a saved run, from that folder alone, and returns its path. */
export async function report(folder: string): Promise<string> {
  const run = await readRun<Reproduction>(folder);
  const { reportText } = await import("../report/html/index.ts");
  const path = join(folder, REPORT_FILE);
  writeAtomically(path, reportText(folder, run, await pageScript()));
  return path;
}
