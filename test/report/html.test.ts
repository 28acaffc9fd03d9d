import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compare } from "../../src/api/compare.ts";
import { loadScenario } from "../../src/api/load.ts";
import { report } from "../../src/api/report.ts";
import { simulate } from "../../src/api/simulate.ts";
import { InputError } from "../../src/model/errors.ts";
import { host } from "../../src/node/host.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { recordedRun } from "../../src/study/tasks.ts";
import { folderWith, milkrun, ROOT } from "../support.ts";
import { documentIn, figuresOf, jsonIn, QUICK, SCENARIO, textsOf } from "./html-support.ts";

const STORED = join(ROOT, "test/fixtures/run-v1");

function storedRun() {
  const folder = folderWith();
  cpSync(STORED, folder, { recursive: true });
  return folder;
}

async function compared(request) {
  const out = folderWith();
  const comparison = await compare({ scenario: SCENARIO, ...QUICK, ...request, out });
  return { ...comparison, document: documentIn(out) };
}

describe("milkrun report", () => {
  test("writes the same bytes again, after the folder has moved and the scenario is gone", async () => {
    const folder = folderWith({
      "in/scenario.yaml": "days: 12\nsites: sites.csv\ndepot: { id: D }\ndistances: km.csv\n",
      "in/sites.csv": "id,demand_mean,capacity,holding_cost,stockout_cost\nA,3,12,1,9\nB,5,15,1,9\n",
      "in/km.csv": ",D,A,B\nD,0,4,5\nA,4,0,3\nB,6,3,0\n",
    });
    await simulate({ scenario: join(folder, "in"), policy: "s-S", out: join(folder, "run") });
    const first = readFileSync(join(folder, "run/report.html"), "utf8");
    expect(first.includes(folder)).toBe(false);
    rmSync(join(folder, "in"), { recursive: true });
    rmSync(join(folder, "run/report.html"));
    renameSync(join(folder, "run"), join(folder, "moved"));
    const path = join("moved", "report.html");
    expect(milkrun(["report", "moved"], folder)).toEqual({ status: 0, stdout: `${path}\n`, stderr: "" });
    expect(readFileSync(join(folder, path), "utf8") === first).toBe(true);
  });

  test("opens a stored run of format 1", async () => {
    const folder = storedRun();
    await report(folder);
    const document = documentIn(folder);
    const best = jsonIn(STORED, "results.json").results.find(({ verdict }) => verdict === "best");
    const [answer] = textsOf(document, ".answer");
    expect(answer.startsWith(`${best.label} costs least`)).toBe(true);
    expect(figuresOf(answer.slice(best.label.length))[0]).toBeCloseTo(best.cost.total.mean, 1);
    for (const id of ["stacked-costs", "extra-costs", "gaps", "daily-costs", "map", "stock"]) {
      expect(document.querySelector(`#${id} .chart svg`), id).not.toBeNull();
    }
  });

  const edited = (file, edit) => (folder) => {
    const content = jsonIn(folder, file);
    edit(content);
    writeFileSync(join(folder, file), JSON.stringify(content));
  };
  const replaced = (file, text) => (folder) => writeFileSync(join(folder, file), text);
  const removed = (file) => (folder) => rmSync(join(folder, file));

  test.each([
    [/no run\.json here/, removed("run.json")],
    [/no record of a milkrun run/, replaced("run.json", '{"name":"another program"}')],
    [/format 99.*Upgrade/, edited("run.json", (record) => Object.assign(record, { format: 99 }))],
    [/run\.json is damaged \(command/, edited("run.json", (record) => Object.assign(record, { command: "plan" }))],
    [/results\.json is damaged/, replaced("results.json", '{"results": [')],
    [/results\.json is damaged/, replaced("results.json", "null")],
    [/results\.json is damaged \(results\.1\.cost/, edited("results.json", ({ results }) => delete results[1].cost)],
    [/results\.0\.group/, edited("results.json", ({ results }) => Object.assign(results[0], { group: 4 }))],
    [/samples\.json is missing/, removed("samples.json")],
    [/samples\.json is damaged/, edited("samples.json", (samples) => samples.pop())],
    [/samples\.json is damaged \(0\.trips/, edited("samples.json", ([{ trips }]) => trips[0].push([0, 99]))],
    [/scenario\.json/, removed("scenario.json")],
  ])("refuses a damaged or foreign folder: %s", async (message, damage) => {
    const folder = storedRun();
    damage(folder);
    const error = await report(folder).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(existsSync(join(folder, "report.html"))).toBe(false);
  });
});

describe("the page of a sweep", () => {
  test("opens with one sentence over all settings", async () => {
    const policies = ["s-S:s=0,S=1", "s-S"];
    const { document, results } = await compared({ policies, days: 365, vary: { stockout_cost: [20, 40] } });
    const savings = [0, 2].map((k) => 365 * (results[k].cost.total.mean - results[k + 1].cost.total.mean));
    const [answer] = textsOf(document, ".answer");
    expect(answer).toMatch(/^s-S costs least in both settings, .* clear at 95% confidence in each\.$/);
    expect(figuresOf(answer).slice(0, 2)).toEqual(savings.map(Math.round));
  });

  test("says so where the winner changes", async () => {
    const policies = ["s-S:s=0,S=1", "s-S:s=15,S=20"];
    const { document } = await compared({ policies, vary: { stockout_cost: [0.1, 100] }, replications: 1 });
    expect(textsOf(document, ".answer")[0]).toMatch(/s-S:s=0,S=1 in 1, s-S:s=15,S=20 in 1; one replication cannot/);
  });

  test("of one policy names its rows by their settings", async () => {
    const { document, results } = await compared({ policies: ["direct"], vary: { holding_cost: [3, 1] }, days: 10 });
    const [dear, cheap] = results.map(({ cost }) => expect.closeTo(cost.total.mean, 0));
    expect(figuresOf(textsOf(document, ".answer")[0])).toEqual([cheap, 1, dear, 3]);
    expect(textsOf(document, "#costs td:first-child").slice(0, 2)).toEqual(["holding_cost=3", "holding_cost=1"]);
  });

  test("draws cost against an option and against words, a panel for each other setting", async () => {
    const vary = { shortage: ["lost", "backlog"], level: [0.25, 0.5, 1] };
    const { document, results } = await compared({ policies: ["refill", "direct"], vary, days: 10 });
    expect(textsOf(document, '#sweep-1 .wide [aria-label="x-axis tick label"] text')).toEqual(vary.shortage);
    expect(textsOf(document, "#against-2 figcaption")).toEqual(["With shortage=lost", "With shortage=backlog"]);
    const drawn = textsOf(document, "#sweep-2-2 title").map((title) => figuresOf(title).at(-1));
    const totals = results.filter(({ group }) => group === 1).map(({ cost }) => cost.total.mean);
    // direct has no level, so it is drawn flat.
    expect(drawn).toEqual([...totals, totals[3], totals[3]].map((total) => expect.closeTo(total, 0)));
  });

  test("of a large study draws the cheapest, and says what it leaves out", async () => {
    const level = Array.from({ length: 50 }, (_, k) => (k + 1) / 50);
    const { document } = await compared({ policies: ["refill"], vary: { level }, days: 2, replications: 1 });
    expect(document.querySelectorAll("#run option")).toHaveLength(48);
    expect(document.querySelectorAll("#costs tbody tr")).toHaveLength(50);
    expect(textsOf(document, "#costs .note")[0]).toMatch(/48 of 50 results/);
  });
});

test("of many sites, a sample keeps the worst served and an even spread", async () => {
  const sites = Array.from({ length: 60 }, (_, k) => ({ id: `s${k}`, x: k, y: 1, demand_mean: k === 41 ? 9 : 0 }));
  const scenario = await loadScenario({ ...SCENARIO, sites, days: 10 });
  const policy = { name: "idle", create: () => ({ decide: () => ({ deliveries: [] }) }) };
  const setup = { scenario, policy, options: {}, router: routerNamed("auto") };
  // 4,000 samples of 10 days have room for 20 sites each.
  const { sample } = await recordedRun(host, setup, undefined, { detail: false, samples: 4000 }, () => {});
  const kept = sample.stock.map(({ item }) => item);
  expect(kept.filter((item) => item !== 41)).toEqual(Array.from({ length: 20 }, (_, k) => 3 * k));
  expect(sample.stock[kept.indexOf(41)].shortOn).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
});

describe("failures", () => {
  const broken = { name: "broken", create: () => ({ decide: () => JSON.parse("{") }) };

  test("stand next to the answer, and are listed", async () => {
    const { document, failures } = await compared({ policies: [broken, "direct"] });
    expect(textsOf(document, "header .warning")[0]).toMatch(/leaves out 1 run that failed/);
    expect(textsOf(document, "#failures li")).toEqual(failures);
  });

  test("of every policy leave no answer", async () => {
    const { document } = await compared({ policies: [broken] });
    expect(textsOf(document, ".answer")).toEqual(["There is no answer: every run failed."]);
  });
});

test("a run in which nothing costs anything has a page without NaN", async () => {
  const sites = [{ id: "a", x: 0, y: 0, demand_mean: 0, capacity: 5, holding_cost: 0, stockout_cost: 0 }];
  const idle = (name) => ({ name, create: () => ({ decide: () => ({ deliveries: [] }) }) });
  const { document } = await compared({ scenario: { ...SCENARIO, sites, days: 1 }, policies: [idle("a"), idle("b")] });
  expect(document.querySelector("main").innerHTML.match(/.{0,60}(NaN|Infinity|undefined|⚠)/)?.[0]).toBeUndefined();
});

test("a reproduction's blocks are all shown, with every kind of chart", async () => {
  const values = [1, 2, 3, 4, 5, 6, 7, 8, 40];
  const points = values.map((y, k) => ({ x: `n${k}`, y, low: y - 1, high: y + 1, series: "ours" }));
  const chart = (mark, shown) => ({ kind: "chart", mark, title: mark, xLabel: "x", yLabel: "y", points: shown });
  const blocks = [
    { kind: "paragraph", text: "Within 2% of `<b>`." },
    chart(
      "box",
      values.map((y) => ({ x: "all", y })),
    ),
    ...["bar", "dot", "line"].map((mark) => chart(mark, [...points, { x: "failed", y: null }])),
    { kind: "table", columns: ["name", "cost"], rows: [["a & b", "1.5"]] },
  ];
  const folder = folderWith({
    "run.json": JSON.stringify({ ...jsonIn(STORED, "run.json"), command: "reproduce" }),
    "results.json": JSON.stringify({ document: { title: "A paper", blocks }, sheets: {}, failures: [] }),
  });
  await report(folder);
  const document = documentIn(folder);
  expect(textsOf(document, ".answer code")).toEqual(["<b>"]);
  expect(textsOf(document, "#chart-1 .wide title").map(figuresOf)).toEqual([[5, 3, 7], [40]]);
  for (const id of ["chart-2", "chart-3", "chart-4"]) {
    expect(textsOf(document, `#${id} .narrow title`).map((title) => figuresOf(title)[1])).toEqual(values);
  }
  expect(textsOf(document, "td")).toEqual(["a & b", "1.5"]);
  expect(document.querySelector("script")).toBeNull();
});
