import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { compare } from "../src/index.ts";
import { CHROMIUM, launchChromium } from "./chromium.ts";
import { folderWith, ROOT } from "./support.ts";

const FILES = {
  "scenario.yaml": "days: 30\nsites: sites.csv\ndepot: { id: D, x: 0, y: 0 }\nfleet: { capacity: 40 }\n",
  "sites.csv": `id,x,y,demand_mean,holding_cost,stockout_cost,capacity\n${Array.from(
    { length: 14 },
    (_, k) => `S${k},${(k * 37) % 50},${(k * k) % 31},${2 + (k % 4)},1,20,20`,
  ).join("\n")}`,
};

const modules = ["src", "policies"]
  .flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`),
  )
  .filter(
    (file) => /(?<!\.d)\.ts$/.test(file) && !/\/assembly\/|^src\/(node\/|api\/|cli\/|app\/|index\.ts)/.test(file),
  );

/** Every module above node/, and a comparison on a host whose files are in memory. */
const ENTRY = `
${modules.map((file, k) => `import * as m${k} from "./${file}";`).join("\n")}
import policy from "./policies/s-S.ts";
import { routerNamed } from "./src/papers/routers.ts";
import { runStudy } from "./src/study/compare.ts";
import { executorOn, thisThread } from "./src/study/executor.ts";
import { planStudy } from "./src/study/study.ts";

globalThis.modules = [${modules.map((_, k) => `m${k}`)}];
globalThis.costOf = async (files) => {
  const host = {
    open: (path) => ({ path, async *chunks() { yield new TextEncoder().encode(files[path]); } }),
    kindOf: (path) => (path in files ? "file" : undefined),
    bundled: () => "bundled",
    policyAt: async () => policy,
    routerAt: async ({ builtIn }) => routerNamed(builtIn),
    fingerprint: JSON.stringify,
  };
  const study = await planStudy(host, { scenario: "scenario.yaml", policies: ["s-S"] });
  const { comparison } = await runStudy(study, { replications: 3, bound: false }, executorOn(thisThread(host)));
  return comparison.results[0].cost.total.mean;
};`;

async function bundle() {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: ROOT },
    bundle: true,
    write: false,
    platform: "browser",
    // HiGHS asks for this only once it has found itself in Node.js.
    external: ["node:module"],
    logLevel: "silent",
  });
  return outputFiles[0].text;
}

it("bundles all that stands above node/ for a browser", async () => {
  expect(modules.length).toBeGreaterThan(200);
  expect(await bundle()).toContain("costOf");
});

it.skipIf(!CHROMIUM)("compares in Chromium as it does in Node.js (skipped without chromium on the PATH)", async () => {
  const { results } = await compare({ scenario: folderWith(FILES), policies: ["s-S"], replications: 3, bound: false });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: await bundle() });
    expect(await page.evaluate((files) => globalThis.costOf(files), FILES)).toBeCloseTo(results[0].cost.total.mean, 6);
  } finally {
    await browser.close();
  }
});
