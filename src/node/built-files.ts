// What the build's second step, bench/generate/bundle.ts, puts beside the compiled code.

import { existsSync, readFileSync } from "node:fs";
import type { Atlas } from "../report/html/land.ts";
import { bundled, importModule } from "./package.ts";

export async function builtText(path: string): Promise<string> {
  const file = bundled("dist/src", path);
  // A package always has the file. A clone that was compiled by tsc alone has yet to bundle it.
  if (!existsSync(file)) await importModule("bench/generate/bundle");
  return readFileSync(file, "utf8");
}

let atlas: Promise<Atlas> | undefined;

export function loadAtlas(): Promise<Atlas> {
  atlas ??= import("../report/html/land.ts").then(async ({ atlasOf }) =>
    atlasOf(JSON.parse(await builtText("report/html/countries.json"))),
  );
  return atlas;
}
