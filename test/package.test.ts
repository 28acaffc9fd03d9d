import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import semver from "semver";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compare } from "../src/api/compare.ts";
import { hasPython, ROOT } from "./support.ts";

/** Only a stuck registry takes this long. */
const INSTALL_TIMEOUT = 900_000;

const TOP_UP = `{
  name: "top-up",
  create: ({ scenario }) => ({
    decide: ({ stock }) => ({
      deliveries: scenario.items.flatMap((item, i: number) =>
        stock[i] < item.capacity / 4 ? [{ item: i, quantity: item.capacity - stock[i] }] : []),
    }),
  }),
}`;

const PROJECT = {
  "package.json": JSON.stringify({ name: "consumer", private: true, type: "module" }),
  "plain.ts": `export default ${TOP_UP};`,
  "typed.ts": `import { definePolicy } from "milkrun";\nexport default definePolicy(${TOP_UP});`,
  "idle.py": 'def create(scenario, options):\n    return lambda state: {"deliveries": []}\n',
  "study.ts": `
    import { type Comparison, compare, report } from "milkrun";
    import type { Policy } from "milkrun/plugin";
    import topUp from "./typed.js";

    const policy: Policy = topUp;
    const request = { scenario: "zhao-2014", days: 20, replications: 2, bound: false, out: "library" };
    const { results }: Comparison = await compare({ ...request, policies: [policy] });
    export const cost: number = results[0].cost.total.mean;
    export const page: string = await report("library");
    // @ts-expect-error This compiles if the types have decayed to any.
    results[0].cost.total.median;`,
  // Without Node's types, and the package's declarations are checked too.
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      module: "nodenext",
      target: "es2022",

      types: [],
      outDir: "built",
    },
    files: ["study.ts"],
  }),
};

/** The test runner's NODE_PATH would let a package find what it has not declared. */
const { NODE_PATH: _, ...env } = process.env;

async function run(folder, command, ...words) {
  try {
    return (await promisify(execFile)(command, words, { cwd: folder, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const MOST_PACKAGES = 150;

describe("the lock file", () => {
  const text = readFileSync(join(ROOT, "package-lock.json"), "utf8");
  const installed = Object.entries(JSON.parse(text).packages).filter(([path, { dev }]) => path && !dev);

  test("has no dependency that refuses a version of Node.js that `engines` allows", () => {
    const { node } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).engines;
    const refusing = installed.filter(([, { engines }]) => !semver.subset(node, engines?.node ?? "*"));
    expect(refusing.map(([path, { engines }]) => `${path} needs ${engines.node}`)).toEqual([]);
  });

  test("keeps an install small", () => {
    const onLinux = installed.filter(
      ([, { os = ["linux"], cpu = ["x64"] }]) => os.includes("linux") && cpu.includes("x64"),
    );
    expect(onLinux.length).toBeLessThanOrEqual(MOST_PACKAGES);
  });

  test("names no registry", () => {
    expect(text).not.toContain('"resolved"');
  });
});

describe.skipIf(process.env.MILKRUN_INSTALL_TESTS !== "1")(
  "installed (skipped without MILKRUN_INSTALL_TESTS=1)",
  () => {
    let home: string;

    /** The tracked files as they are now, in a repository of their own: packing builds, and other tests are using dist. */
    async function repository() {
      const source = join(home, "source");
      const files = (await run(ROOT, "git", "ls-files", "-z"))
        .split("\0")
        .filter((file) => file && existsSync(join(ROOT, file)));
      for (const file of files) cpSync(join(ROOT, file), join(source, file));
      const author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
      for (const words of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
        await run(source, "git", ...words);
      return source;
    }

    async function packed(source) {
      symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
      await run(source, "npm", "pack", "--pack-destination", home);
      return join(
        home,
        readdirSync(home).find((file) => file.endsWith(".tgz")),
      );
    }

    async function install(name, from) {
      const project = join(home, name);
      mkdirSync(project);
      for (const [file, content] of Object.entries(PROJECT)) writeFileSync(join(project, file), content);
      await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await from);
    }

    beforeAll(async () => {
      home = mkdtempSync(join(tmpdir(), "milkrun-"));
      const source = await repository();
      await Promise.all([install("tarball", packed(source)), install("git", `git+${pathToFileURL(source)}`)]);
      rmSync(source, { recursive: true });
    }, INSTALL_TIMEOUT);

    afterAll(() => rmSync(home, { recursive: true, force: true }));

    describe.concurrent.each(["tarball", "git"])("from %s", (name) => {
      const inProject = (...parts) => join(home, name, ...parts);
      const milkrun = (words) => run(inProject(), inProject("node_modules/.bin/milkrun"), ...words.split(" "));

      test("the command runs a bundled scenario, TypeScript plug-ins, threads, the bound and the report", async () => {
        const policies = "--policy s-S --policy ./plain.ts --policy ./typed.ts";
        const printed = await milkrun(
          `compare zhao-2014 ${policies} --days 20 --replications 2 --workers 2 --out run --json`,
        );
        const [builtIn, plain, typed] = JSON.parse(printed).results;
        const here = await compare({ scenario: "zhao-2014", policies: ["s-S"], days: 20, replications: 2, workers: 1 });
        expect(builtIn).toEqual(here.results[0]);
        expect(plain.cost.routing.mean).toBeGreaterThan(0);
        expect(typed.cost).toEqual(plain.cost);

        const page = () => readFileSync(inProject("run/report.html"), "utf8");
        const first = page();
        rmSync(inProject("run/report.html"));
        await milkrun("report run");
        expect(page() === first && first.includes("costs least")).toBe(true);
      });

      test("solve, backtest and the app run", async () => {
        const plan = await milkrun("solve refill-40 --days 3 --iterations 100 --threads 2 --json");
        expect(JSON.parse(plan).feasible).toBe(true);
        const history = inProject("node_modules/milkrun/scenarios/fuel-stations/sales.csv");
        const limits = "--days 14 --replications 2 --set router_iterations=20";
        const tested = await milkrun(`backtest fuel-stations --history ${history} --policy s-S ${limits} --json`);
        expect(JSON.parse(tested).results[0].realised.cost).toBeGreaterThan(0);

        const app = spawn(inProject("node_modules/.bin/milkrun"), ["serve", "planning"], { cwd: inProject(), env });
        try {
          const link = new URL(String(await once(app.stdout, "data")).trim());
          const page = await (await fetch(link)).text();
          const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], link));
          expect([script.status, (await script.text()).includes("Build the scenario")]).toEqual([200, true]);
        } finally {
          app.kill();
        }
      });

      test.skipIf(!hasPython)("a Python policy runs", async () => {
        const { cost } = JSON.parse(await milkrun("simulate zhao-2014 --policy ./idle.py --days 20 --json"));
        expect([cost.routing, cost.stockout > 0]).toEqual([0, true]);
      });

      test("it brings few packages, and those for --redis among them", async () => {
        const packages = Object.keys(
          JSON.parse(readFileSync(inProject("node_modules/.package-lock.json"), "utf8")).packages,
        );
        expect(packages.length).toBeLessThanOrEqual(MOST_PACKAGES);
        const script = 'await import("./node_modules/milkrun/dist/src/node/redis/worker.js")';
        await run(inProject(), process.execPath, "--input-type=module", "-e", script);
        expect(packages).toEqual(expect.arrayContaining(["node_modules/bullmq", "node_modules/ioredis"]));
      });

      test("every bundled scenario, policy and paper's data is there", async () => {
        const tracked = (await run(ROOT, "git", "ls-files", "scenarios", "src/papers/*/data/*", "policies")).split(
          "\n",
        );
        const wanted = tracked.map((file) => file.replace(/^(policies.*)\.ts$/, "dist/$1.js"));
        expect(wanted).toContain("dist/policies/s-S.js");
        expect(wanted.filter((file) => !existsSync(inProject("node_modules/milkrun", file)))).toEqual([]);
      });

      test("the library imports, with its types", async () => {
        await run(inProject(), join(ROOT, "node_modules/.bin/tsc"));
        const script = 'console.log(JSON.stringify(await import("./built/study.js")))';
        const { cost, page } = JSON.parse(
          await run(inProject(), process.execPath, "--input-type=module", "-e", script),
        );
        expect(cost).toBeGreaterThan(0);
        expect(readFileSync(inProject(page), "utf8").includes("top-up")).toBe(true);
      });
    });
  },
);
