// A scratch copy of the repository, in which the bundled scenarios are small.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSheet } from "read-excel-file/node";
import writeWorkbook from "write-excel-file/node";
import { folderWith, ROOT } from "../support.ts";

/** Training a policy and proving a bound take a time that grows with the sites, and that no flag caps. */
const SITES = 3;
const DAYS = 7;

function rewrite(path, change) {
  if (existsSync(path)) writeFileSync(path, change(readFileSync(path, "utf8")));
}

async function shrink(scenario) {
  rewrite(join(scenario, "sites.csv"), (text) => text.split("\n", 1 + SITES).join("\n"));
  rewrite(join(scenario, "scenario.yaml"), (text) => text.replace(/^days: \d+/m, `days: ${DAYS}`));
  const workbook = join(scenario, "stations.xlsx");
  if (!existsSync(workbook)) return;
  const rows = await readSheet(workbook);
  const first = rows.findIndex((row) => row.includes("001"));
  await writeWorkbook(rows.slice(0, first + SITES)).toFile(workbook);
}

/** What an example might write into is copied, and the rest is linked. */
export async function scratchClone() {
  const folder = folderWith();
  for (const name of ["package.json", "examples", "scenarios"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of ["dist", "node_modules", "src", "test", "bench", "policies", ".ci"])
    symlinkSync(join(ROOT, name), join(folder, name));
  for (const entry of readdirSync(join(folder, "scenarios"), { withFileTypes: true })) {
    if (!entry.isDirectory()) continue;
    await shrink(join(folder, "scenarios", entry.name));
    // A folder comes before the bundled scenario of its name.
    symlinkSync(join(folder, "scenarios", entry.name), join(folder, entry.name));
  }
  return folder;
}
