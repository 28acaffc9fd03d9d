import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, ROOT } from "../support.ts";

/** What version 0.1.0 printed and stored. Never edit these files to make a test pass. */
export const RELEASED = join(ROOT, "test/fixtures/released");

export const textOf = (...path) => readFileSync(join(...path), "utf8");
export const jsonOf = (...path) => JSON.parse(textOf(...path));

export function copyOfReleased() {
  const folder = folderWith();
  cpSync(RELEASED, folder, { recursive: true });
  return folder;
}
