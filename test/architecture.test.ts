import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support.ts";

const CORE = ["model", "demand", "inventory", "routing", "planning", "engine"];
/** Each part may import those before it. */
const ORDER = [
  ...CORE,
  "plugin.ts",
  "bound",
  "scenario",
  "study",
  "report",
  "papers",
  "node",
  "api",
  "app",
  "cli",
  "index.ts",
];

const partOf = (file) => file.replace(/^src\//, "").split("/")[0];
const sources = ["src", "policies"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => {
      const file = `${top}/${name.replaceAll("\\", "/")}`;
      const text = readFileSync(join(ROOT, file), "utf8");
      const named = text.matchAll(/^(?:import|export) (?:[^;"`]*?from )?"(\.[^"]+)"|import\("(\.[^"]+)"\)/gm);
      return { file, text, imports: [...named].map(([, name, late]) => posix.join(file, "..", name ?? late)) };
    }),
);

it("has imports that point one way, and policies that import only what a plug-in can", () => {
  const allows = (from, to) =>
    from === "policies" ? ["policies", "plugin.ts"].includes(to) : ORDER.slice(0, ORDER.indexOf(from) + 1).includes(to);
  const all = sources.flatMap(({ file, imports }) => imports.map((imported) => [file, imported]));
  expect(all.length).toBeGreaterThan(sources.length);
  expect(all.filter(([file, imported]) => !allows(partOf(file), partOf(imported)))).toEqual([]);
});

it("has no circle of imports, those of types included", () => {
  const importsOf = new Map(sources.map(({ file, imports }) => [file, imports]));
  const cleared = new Set();
  const circles = [];
  const follow = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (path.includes(file) || cleared.has(file)) return;
    for (const next of new Set(importsOf.get(file))) follow(next, [...path, file]);
    cleared.add(file);
  };
  for (const { file } of sources) follow(file, []);
  expect(circles).toEqual([]);
});

function filesWith(parts, pattern) {
  const own = sources.filter(({ file }) => [...parts, "policies"].includes(partOf(file)));
  expect(own.length).toBeGreaterThan(50);
  return own.filter(({ text }) => pattern.test(text)).map(({ file }) => file);
}

it("keeps clocks, the console and unseeded randomness out of the core and the policies", () => {
  expect(filesWith(CORE, /\bconsole\.|\bperformance\.now|Date\.now|new Date\(\)|Math\.random/)).toEqual([]);
});

it("keeps Node.js out of all that stands above node/", () => {
  expect(filesWith(ORDER.slice(0, ORDER.indexOf("node")), /"node:|\bprocess\.\w|\bBuffer\b/)).toEqual([]);
});
