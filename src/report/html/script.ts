import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { builtModule } from "../../node/package.ts";

/** Each after those it imports. They share one scope in the page, so no two may use one name. */
const MODULES = [
  "format",
  "html/browser/look",
  "html/browser/day-charts",
  "html/browser/map-chart",
  "html/browser/controls",
];

/** A package's own build for browsers, which lies beside a package.json that it does not export. */
function browserBuild(entry: string, file: string): string {
  return readFileSync(join(dirname(entry), "../dist", file), "utf8");
}

/** Plot, with D3 beneath it, and the very modules that drew the first view, to draw the reader's choices. */
export function pageScript(): string {
  const plot = createRequire(import.meta.url).resolve("@observablehq/plot");
  const d3 = createRequire(plot).resolve("d3");
  const own = MODULES.map((name) =>
    readFileSync(new URL(builtModule(`src/report/${name}`)), "utf8").replace(/^(import .*\r?\n|export )/gm, ""),
  );
  const libraries = [browserBuild(d3, "d3.min.js"), browserBuild(plot, "plot.umd.min.js")];
  // A browser reads line ends as "\n" before it checks the script's hash.
  return [...libraries, `{\n${own.join("")}start();\n}`].join("\n").replaceAll("\r\n", "\n");
}
