import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "..");
export const BIN = join(ROOT, "dist/src/cli/bin.js");

/** Published benchmark files, which the project does not ship. Tests that read them are skipped without them. */
export const OUTSIDE_DATA = process.env.MILKRUN_DATA ?? "";
export const hasOutsideData = OUTSIDE_DATA !== "" && existsSync(join(OUTSIDE_DATA, "cvrplib"));

/** A folder holding these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "milkrun-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. */
export function milkrun(words, cwd = ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words], { cwd, encoding: "utf8" });
  return { status, stdout, stderr };
}

export const hasPython = spawnSync("python3", ["--version"]).status === 0;
