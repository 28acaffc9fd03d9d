import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../support.ts";

const API = readFileSync(join(ROOT, "test/fixtures/released/api.d.ts"), "utf8");
const IN_PLUGIN = readFileSync(join(ROOT, "test/fixtures/released/plugin.txt"), "utf8").trim().split("\n");
const EXPORTS = [...API.matchAll(/^export (?:declare )?(\w+) (\w+)/gm)].map(([, kind, name]) => ({ kind, name }));

/** Programs write these for milkrun to read, so they may accept more than they did. */
const WRITTEN =
  /(Request|Reference|Input)$|^(Init|Route|Solve)Options$|^(Policy|Decider|Decision|ScenarioSpec|StockRow|OptionSpec|Overrides|PastSales|Trial|SavingsSetting|StockTerms|GridNeeds)$/;
/** Only milkrun makes these, so they may gain required fields. Any other type is both written and read. */
const READ =
  /Evaluation$|^(AlnsRun|Bound|BoundShare|ProvenBound|Comparison|Context|DemandFit|Group|InitResult|Plan|PolicyDescription|Progress|Reproduction|Result|RouteResult|Service|Simulation|Summary|Validation)$/;
/** Lists of names, which may grow. */
const GROWING = /^(Constraint|DistributionName|Feature|ShortageRule|DISTRIBUTIONS|SHORTAGE_RULES)$/;

const HELPERS = `
type Fits<From extends To, To> = [From, To];
type Depth = [never, 0, 1, 2, 3];
/** The paths of the fields. Assignability alone overlooks the loss of an optional one. */
type Fields<T, D extends number = 3> = [D] extends [never] ? never
  : T extends string | number | boolean | Function | ArrayBufferView ? never
  : T extends readonly (infer Element)[] ? Fields<Element, D>
  : { [K in keyof T & string]-?: K | \`\${K}.\${Fields<T[K], Depth[D]>}\` }[keyof T & string];`;

/** Types that compile only while the export `name` of the module `now` serves the programs written for the release. */
function conditions({ kind, name }, now) {
  if (kind === "interface" || kind === "type") {
    const [was, is] = [`Was.${name}`, `${now}.${name}`];
    return [
      `Fits<Fields<${was}>, Fields<${is}>>`,
      ...(READ.test(name) ? [] : [`Fits<${was}, ${is}>`]),
      ...(WRITTEN.test(name) || GROWING.test(name) ? [] : [`Fits<${is}, ${was}>`]),
    ];
  }
  const [was, is] = [`(typeof Was.${name})`, `(typeof ${now}.${name})`];
  if (GROWING.test(name)) return [`Fits<${was}[number], ${is}[number]>`];
  if (name === "FEATURES") return [`Fits<keyof ${was}, keyof ${is}>`];
  if (kind === "const") return [`Fits<${is}, ${was}>`];
  // A function that takes fewer parameters is assignable, but a call that passes them all does not compile.
  const parameters = kind === "class" ? "ConstructorParameters" : "Parameters";
  return [
    `Fits<${is}, ${was}>`,
    `Fits<${parameters}<${was}>["length"], ${parameters}<${is}>["length"]>`,
    `Fits<Fields<${parameters}<${was}>>, Fields<${parameters}<${is}>>>`,
  ];
}

/** The compiler's complaints, each under the name of its export. */
function breaches(index, plugin, files = {}) {
  const checks = EXPORTS.flatMap((each) =>
    ["Index", ...(plugin && IN_PLUGIN.includes(each.name) ? ["Plugin"] : [])].map((now) => ({ ...each, now })),
  );
  const folder = folderWith({
    ...files,
    "package.json": '{ "type": "module" }',
    "was.d.ts": API.replace('"../../../src/index.ts"', JSON.stringify(index)),
    "check.ts": [
      ...checks.map((check) => `export type ${check.now}_${check.name} = [${conditions(check, check.now)}];`),
      'import type * as Was from "./was.js";',
      `import * as Index from ${JSON.stringify(index)};`,
      `import * as Plugin from ${JSON.stringify(plugin ?? index)};`,
      // A value that is now exported as a type alone still has a `typeof`.
      ...checks.filter(({ kind }) => !/interface|type/.test(kind)).map(({ now, name }) => `${now}.${name};`),
      HELPERS,
    ].join("\n"),
    "tsconfig.json": JSON.stringify({
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions: {
        noEmit: true,
        declaration: false,
        noUnusedLocals: false,
        rootDir: "/",
        typeRoots: [join(ROOT, "node_modules/@types")],
      },
      include: ["check.ts"],
    }),
  });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: folder, encoding: "utf8" });
  return (stdout + stderr)
    .split(/\n(?=\S)/)
    .filter(Boolean)
    .map((error) => `${checks[error.match(/^check\.ts\((\d+)/)?.[1] - 1]?.name}: ${error}`);
}

test("every released export is there, with a type that released programs compile against", () => {
  expect([EXPORTS.length, IN_PLUGIN.length]).toEqual([205, 147]);
  expect(breaches(join(ROOT, "src/index.js"), join(ROOT, "src/plugin.js"))).toEqual([]);
});

test("the guard refuses what would break a program, and lets additions pass", () => {
  const breaking = {
    cyclic: ["function cyclic(", "function renamed("],
    exceeds: ["exceeds(value: number, limit: number)", "exceeds(value: number)"],
    brief: ["brief(value: number): string", "brief(value: number): string | undefined"],
    sum: ["sum(values: Iterable<number>)", "sum(values: number[])"],
    GridLoss: ["surplus(level: number): number", "surplus(level: number): string"],
    Point: ["interface Point {", "interface Point { z: number;"],
    Validation: ["meanDemand: number;", "meanDemand?: number;"],
    ReproduceRequest: ["markdown?: string;", ""],
    ScenarioSpec: ["trip_cost?: number;", ""],
    Verdict: ['"tied" | ', ""],
  };
  const harmless = [
    ["interface Delivery {", "interface Delivery { note?: string;"],
    ["interface Comparison {", "interface Comparison { seconds: number;"],
    ["report(folder: string)", "report(folder: string | URL, open?: boolean)"],
    ["=> Now.Decision;", "=> Now.Decision | Promise<Now.Decision>;"],
  ];
  let changed = API.replace(/^import .*/m, "").replaceAll("Now.", "");
  for (const edit of [...Object.values(breaking), ...harmless]) {
    const [from, to] = edit.map((text) => text.replaceAll("Now.", ""));
    expect(changed).toContain(from);
    changed = changed.replace(from, to);
  }
  const named = breaches("./now.js", undefined, { "now.d.ts": changed }).map((error) => error.split(":")[0]);
  expect([...new Set(named)].filter((name) => name !== "undefined").sort()).toEqual(Object.keys(breaking).sort());
});
