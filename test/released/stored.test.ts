import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { checkRoutes, loadScenario, plan, report, simulate } from "../../src/index.ts";
import { readRun } from "../../src/node/saved-run.ts";
import { folderWith, milkrun, ROOT } from "../support.ts";
import { copyOfReleased, jsonOf, RELEASED, textOf } from "./support.ts";

const SCENARIO = join(RELEASED, "scenario");

/** What a stored value asks of today's: all that it holds, with figures equal but for rounding and notes in any words. */
function like(value) {
  if (typeof value === "number") return expect.closeTo(value, 6);
  if (Array.isArray(value)) return value.map(like);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, each]) => (key === "notes" ? [] : [[key, like(each)]])),
  );
}

function contentOf(folder, file) {
  if (!file.endsWith(".csv")) return jsonOf(folder, file);
  return Papa.parse(textOf(folder, file), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

/** The release rounded the demand of site b's lead time, a hair under 8, down to 7. So its levels and order were 1 too low. */
function corrected(content, file) {
  const mend = {
    "levels.csv": (row) => ({
      ...row,
      reorder_point: expect.closeTo(row.reorder_point, 0),
      order_up_to: row.order_up_to + 1,
    }),
    "risks.csv": ({ site, stock, days }) => ({ site, stock, days }),
    "orders.csv": (row) => ({ ...row, quantity: row.quantity + 1 }),
  };
  const mended = (rows, kind) => rows.map((row) => (row.site === "b" ? mend[kind](row) : like(row)));
  if (file === "plan.json")
    return {
      ...like(content),
      orders: mended(content.orders, "orders.csv"),
      risks: mended(content.risks, "risks.csv"),
    };
  return mend[file] ? mended(content, file) : like(content);
}

test("a scenario of version 1 is read as it was", async () => {
  const plain = (_, value) =>
    ArrayBuffer.isView(value) ? [...value] : value === Infinity || value === -Infinity ? String(value) : value;
  const loaded = JSON.parse(JSON.stringify(await loadScenario(SCENARIO), plain));
  expect(loaded).toMatchObject(like(jsonOf(RELEASED, "scenario-loaded.json")));
});

test.each([
  ["an init folder with its policy.ts", "--days 20 --policy ./init/policy.ts", "init-result.json"],
  ["a refill matrix", "--days 7 --policy refill:matrix=matrix.csv", "matrix-result.json"],
])("%s gives the result that it gave", (_, words, result) => {
  const { stdout, stderr } = milkrun(`simulate init ${words} --json`.split(" "), copyOfReleased());
  expect(stdout, stderr).not.toBe("");
  expect(JSON.parse(stdout)).toMatchObject(like(jsonOf(RELEASED, result)));
});

// The fixtures leave out report.html, which is large and is made from the other files.
test.each([
  ["run-v1", "three-shops"],
  ["released/sweep", "four-shops"],
  ["released/simulate", "four-shops"],
  ["released/reproduce", "Zhao"],
])("the run folder %s opens whole, and its report changes none of its files", async (name, title) => {
  const [stored, folder] = [join(ROOT, "test/fixtures", name), folderWith()];
  cpSync(stored, folder, { recursive: true });
  const record = jsonOf(stored, "run.json");
  const run = await readRun(folder);
  expect(run).toMatchObject({ record, results: jsonOf(stored, "results.json") });
  if (record.command !== "reproduce") expect(run.samples).toMatchObject(jsonOf(stored, "samples.json"));
  expect(textOf(await report(folder)).match(/<title>(.*?)</)[1]).toContain(title);
  for (const file of record.files.filter((file) => file !== "report.html"))
    expect(textOf(folder, file), file).toBe(textOf(stored, file));
});

test("a run's scenario.json repeats the run, with every column of its logs", async () => {
  const [stored, out] = [join(RELEASED, "simulate"), folderWith()];
  await simulate({ scenario: join(stored, "scenario.json"), policy: "s-S", detail: true, out });
  for (const file of ["results.json", "days.csv", "sites.csv", "routes.csv", "levels.csv"])
    expect(contentOf(out, file), file).toMatchObject(corrected(contentOf(stored, file), file));
});

test("a stored plan is known as one, and is replaced by a plan that holds all it held", async () => {
  const [stored, out] = [join(RELEASED, "plan"), join(copyOfReleased(), "plan")];
  const files = readdirSync(stored);
  rmSync(join(out, "routes.csv"));
  await plan({ scenario: SCENARIO, stock: join(SCENARIO, "stock.csv"), policy: "s-S", date: "2026-01-06", out });
  for (const file of files) expect(contentOf(out, file), file).toMatchObject(corrected(contentOf(stored, file), file));
});

test("a stored solution is priced to the route JSON that was printed with it", async () => {
  expect(await checkRoutes(SCENARIO, join(RELEASED, "route.sol"))).toMatchObject(like(jsonOf(RELEASED, "route.json")));
});
