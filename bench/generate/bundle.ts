// The build's second step, after tsc: bundles the pages' scripts and the chart library for Node.js, and copies the atlas.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { bundled } from "../../src/node/package.ts";

/** The licences of the packages that these files belong to, which ask to be kept with every copy. */
function licences(files: string[]): string {
  const packages = new Set(files.flatMap((file) => file.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const texts = [...packages].sort().flatMap((folder) =>
    readdirSync(bundled(folder))
      .filter((file) => /^(un)?licen[cs]e/i.test(file))
      .map((file) => readFileSync(bundled(join(folder, file)), "utf8").trim()),
  );
  return `/*!\n${[...new Set(texts)].join("\n\n").replaceAll("\r", "")}\n*/`;
}

/** Bundles a source folder's module into the file `name` of that folder in dist. */
async function bundle(folder: string, contents: string, name: string, format: BuildOptions["format"]): Promise<void> {
  const options = {
    stdin: { contents, resolveDir: bundled(folder) },
    outfile: bundled("dist", folder, name),
    absWorkingDir: bundled(),
    bundle: true,
    minify: true,
    target: "es2022",
    format,
    loader: { ".png": "dataurl" as const },
  };
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  await build({ ...options, footer: { js: licences(used) } });
}

await bundle("src/report/html", 'import { start } from "./browser/controls.ts"; start();', "page-script.js", "iife");
await bundle("src/report/html", 'export * from "./plot.ts";', "plot.js", "esm");
copyFileSync(bundled("node_modules/world-atlas/countries-10m.json"), bundled("dist/src/report/html/countries.json"));
await bundle("src/app/page", 'import "./app.css"; import "./main.tsx";', "app.js", "iife");
