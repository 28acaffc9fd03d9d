import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support.ts";

const CORE = ["model", "demand", "inventory", "routing", "engine"];
const OUTER = ["scenario", "study", "report", "papers", "node", "api", "cli"];
/** What each part may import, besides itself. `type` marks what it may take types from only. */
const ALLOWED = {
  model: [],
  demand: ["model"],
  inventory: ["model", "demand"],
  routing: ["model"],
  engine: CORE,
  bound: CORE,
  "plugin.ts": CORE,
  policies: ["plugin.ts"],
  ...Object.fromEntries([...OUTER, "index.ts"].map((part) => [part, [...CORE, "bound", ...OUTER, "plugin.ts"]])),
};

const partOf = (file) => file.replace(/^src\//, "").split("/")[0];
const sources = ["src", "policies"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({
      file: `${top}/${name.replaceAll("\\", "/")}`,
      text: readFileSync(join(ROOT, top, name), "utf8"),
    })),
);

it("has imports that point one way", () => {
  const imports = sources.flatMap(({ file, text }) =>
    [...text.matchAll(/^(?:import|export) (type )?[^;"`]*?from "(\.[^"]+)"|import\("(\.[^"]+)"\)/gm)].map(
      ([, type, name, late]) => ({
        file,
        type,
        part: partOf(relative(ROOT, join(ROOT, dirname(file), name ?? late)).replaceAll("\\", "/")),
      }),
    ),
  );
  const allowed = ({ file, part, type }) =>
    [partOf(file), ...ALLOWED[partOf(file)]].some((entry) => entry === part || entry === type + part);
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter((each) => !allowed(each))).toEqual([]);
});

it("keeps files, clocks, the console and unseeded randomness out of the core and the policies", () => {
  const core = sources.filter(({ file }) => [...CORE, "policies"].includes(partOf(file)));
  const outside = /"node:|\bconsole\.|\bprocess\.\w|\bperformance\.now|Date\.now|new Date\(\)|Math\.random/;
  expect(core.length).toBeGreaterThan(50);
  expect(core.filter(({ text }) => outside.test(text)).map(({ file }) => file)).toEqual([]);
});
