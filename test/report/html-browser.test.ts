import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { compare } from "../../src/api/compare.ts";

import type { Result } from "../../src/study/results.ts";
import { folderWith } from "../support.ts";
import { figuresOf, jsonIn, QUICK, rowsIn, SCENARIO, SITES } from "./html-support.ts";

const CHROMIUM = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);
const FLAGS = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);

describe.skipIf(!CHROMIUM)("the report in Chromium (skipped without chromium on the PATH)", () => {
  let browser: Browser;
  let out: string;
  let results: Result[];
  let page: Page;
  const complaints = [];

  /** Whatever the page logs, throws or asks for besides itself is a complaint. */
  async function opened(folder, options = {}) {
    const url = pathToFileURL(join(folder, "report.html")).href;
    const tab = await browser.newPage({ viewport: { width: 1000, height: 800 }, ...options });
    tab.on("console", (message) => complaints.push(message.text()));
    tab.on("pageerror", (error) => complaints.push(error.message));
    tab.on("request", (request) => request.url() !== url && complaints.push(request.url()));
    await tab.goto(url);
    return tab;
  }

  const textsOf = (selector, tab = page) =>
    tab.$$eval(selector, (all) => all.filter((each) => each.checkVisibility()).map((each) => each.textContent));
  const tableIn = (selector) =>
    page.$eval(selector, (body) => [...body.rows].map((row) => [...row.cells].map((cell) => cell.textContent)));
  const near = (values, digits = 1) => values.map((value) => expect.closeTo(value, digits - 0.001));

  /** Reads pixels back as values, by the first and the last tick of a chart's axis. */
  async function scaleOf(id, axis) {
    const ticks = await page.$$eval(`#${id} .wide [aria-label="${axis}-axis tick label"] text`, (all) =>
      all.map((tick) => [tick.getAttribute("transform"), tick.textContent]),
    );
    const [[p0, v0], [p1, v1]] = [ticks[0], ticks.at(-1)].map(([place, text]) => [
      Number(place.match(/[\d.]+/g)[axis === "x" ? 0 : 1]),
      figuresOf(text)[0],
    ]);
    return (pixel) => v0 + ((pixel - p0) * (v1 - v0)) / (p1 - p0);
  }

  async function heightsOf(id, selector) {
    const valueAt = await scaleOf(id, "y");
    const path = await page.locator(`#${id} .wide ${selector} path`).last().getAttribute("d");
    return [...path.matchAll(/,([\d.]+)/g)].map(([, y]) => valueAt(Number(y)));
  }

  beforeAll(async () => {
    const { chromium } = await import("playwright-core");
    browser = await chromium.launch({ executablePath: CHROMIUM, args: [...FLAGS, "--no-first-run"] });
    out = mkdtempSync(join(tmpdir(), "milkrun-"));
    const request = { scenario: SCENARIO, policies: ["direct", "s-S"], days: 112, ...QUICK, bound: true };
    ({ results } = await compare({ ...request, detail: true, out }));
    page = await opened(out);
  });

  afterAll(async () => {
    await browser?.close();
    if (out) rmSync(out, { recursive: true });
  });

  test("opens with the answer, and its tables hold the figures of the JSON", async () => {
    const [dear, best] = results;
    const [answer] = await textsOf(".answer");
    const { mean, low, high } = dear.difference;
    expect(answer).toMatch(/^s-S costs least.* against direct/);
    expect(figuresOf(answer)).toEqual([
      ...near([best.cost.total.mean]),
      ...near([mean]),
      ...near([(100 * mean) / dear.cost.total.mean]),
      ...near([95, low, high]),
    ]);
    const withHalf = (cost) => [cost.mean, cost.high - cost.mean];
    const totals = await tableIn("#costs tbody >> nth=0");
    const parts = await tableIn("#costs tbody >> nth=1");
    for (const [row, { label, cost, measures, gap }] of [best, dear].entries()) {
      expect([totals[row][0], parts[row][0]]).toEqual([label, label]);
      expect(totals[row].slice(1, 4).flatMap(figuresOf)).toEqual(
        near([...withHalf(cost.total), 100 * measures.fillRate.mean, 100 * gap]),
      );
      expect(parts[row].slice(1).flatMap(figuresOf)).toEqual(
        near([cost.holding, cost.stockout, cost.routing].flatMap(withHalf)),
      );
    }
  });

  test("its bars and intervals are as long as the JSON says", async () => {
    const valueAt = await scaleOf("stacked-costs", "x");
    const spans = async (name, read) =>
      (await page.$$eval(`#stacked-costs .wide [aria-description="${name}"] > *`, read)).map((ends) =>
        ends.map(valueAt),
      );
    const ranked = results.toReversed();
    for (const part of ["holding", "stockout", "routing"]) {
      const bars = await spans(part, (all) =>
        all.map(({ x, width }) => [x.baseVal.value, x.baseVal.value + width.baseVal.value]),
      );
      expect(bars.map(([from, to]) => to - from)).toEqual(near(ranked.map(({ cost }) => cost[part].mean)));
    }
    const whiskers = await spans("95% intervals", (all) =>
      all.map(({ x1, x2 }) => [x1.baseVal.value, x2.baseVal.value]),
    );
    expect(whiskers).toEqual(ranked.map(({ cost }) => near([cost.total.low, cost.total.high])));
  });

  test("the slider and its buttons draw each day's routes, as routes.csv has them", async () => {
    const stops = rowsIn(out, "2-s-S/routes.csv");
    const expectDay = async (day) => {
      const visited = await page.$$eval('#map .wide [aria-description="stops"] title', (all) =>
        all.map((title) => title.textContent),
      );
      expect(visited).toEqual(stops.filter((stop) => Number(stop.day) === day).map(({ site }) => site));
      expect((await textsOf("#day-summary"))[0]).toMatch(new RegExp(`^Day ${day}, `));
    };
    await expectDay(Number(await page.inputValue("#day")));
    await page.press("#day", "End");
    await expectDay(112);
    await page.press("#day", "Home");
    await expectDay(1);
    for (const day of [2, 3, 4]) {
      await page.getByLabel("The day after").dispatchEvent("click");
      await expectDay(day);
    }
  });

  test("choosing a policy, a site and days draws what the logs hold", async () => {
    await page.selectOption("#run", { label: "direct" });
    await page.selectOption("#period", "57 to 112");
    const worst = await tableIn("#worst-served [data-run]:not([hidden]) tbody");
    expect(worst.map(([site, fillRate]) => [site, ...figuresOf(fillRate)])).toEqual(
      results[0].worstServed.map(({ site, fillRate }) => [site, ...near([100 * fillRate], 2)]),
    );
    const [site] = worst.at(-1);
    await page.getByRole("link", { name: site, exact: true }).dispatchEvent("click");
    const logged = rowsIn(out, "1-direct/sites.csv").filter((row) => row.site === site && row.day > 56);
    expect(await heightsOf("stock", '[aria-label="line"]')).toEqual(near(logged.map(({ closing }) => Number(closing))));
    expect(await page.locator('#stock .wide [aria-label="dot"] > *').count()).toBe(
      logged.filter(({ short }) => short > 0).length,
    );
    const totals = rowsIn(out, "1-direct/days.csv")
      .slice(56)
      .flatMap(({ total }) => [Number(total), Number(total)]);
    expect((await heightsOf("daily-costs", '[aria-label="area"]')).slice(0, totals.length)).toEqual(near(totals));
  });

  test("on a phone nothing is wider than the screen, and no text in a chart is under 11 pixels", async () => {
    await page.setViewportSize({ width: 375, height: 700 });
    onTestFinished(() => page.setViewportSize({ width: 1000, height: 800 }));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    const sizes = await page.$$eval(".chart text", (all) =>
      all
        .filter((text) => text.ownerSVGElement.checkVisibility())
        .map((text) => Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a),
    );
    expect(sizes.length).toBeGreaterThan(50);
    expect(Math.min(...sizes)).toBeGreaterThan(11);
  });

  test("without scripts, every chart is there and no control", async () => {
    const tab = await opened(out, { javaScriptEnabled: false });
    expect(await tab.locator(".chart svg:visible").count()).toBe(8);
    expect(await tab.locator(":is(select, input, button):visible").count()).toBe(0);
    await tab.close();
  });

  test("names that look like code or formulas stay text, in the page and in the CSV files", async () => {
    const names = ["<script>alert(1)</script>", "</script><img src=x>", "=SUM(A1)", `<!--"'&amp;`];
    const sites = SITES.map((site, k) => ({ ...site, id: names[k] }));
    const deliveries = sites.map((_, item) => ({ item, quantity: 1 }));
    const create = () => ({ decide: () => ({ deliveries }) });
    const folder = folderWith();
    const scenario = { ...SCENARIO, name: `</title>${names[0]}`, sites, days: 3 };
    const policies = names.map((name) => ({ name, create }));
    await compare({
      scenario,
      policies,
      ...QUICK,
      vary: { description: names.slice(1, 3) },
      detail: true,
      out: folder,
    });

    const tab = await opened(folder);
    const expectText = async () => {
      expect(await tab.locator("script, img").count()).toBe(2);
      expect((await tab.locator("#site option").allTextContents()).sort()).toEqual(names.toSorted());
      expect((await textsOf("#worst-served a", tab)).sort()).toEqual(names.toSorted());
      expect(await tab.locator("#map .wide title").allTextContents()).toEqual(expect.arrayContaining(names));
    };
    expect([await tab.title(), ...(await textsOf("h1", tab))]).toEqual([scenario.name, scenario.name]);
    expect(await textsOf("#stacked-costs .wide text", tab)).toEqual(expect.arrayContaining(names));
    await expectText();
    await tab.selectOption("#run", { index: 1 });
    await expectText();
    await tab.close();

    const sheets = jsonIn(folder, "run.json").files.filter((file) => file.endsWith(".csv"));
    const cells = sheets.flatMap((file) => Papa.parse(readFileSync(join(folder, file), "utf8")).data.flat());
    expect(cells).toEqual(expect.arrayContaining([names[0], names[1], "'=SUM(A1)"]));
    expect(cells.filter((cell) => cell.startsWith("="))).toEqual([]);
  });

  test("through all this, nothing was logged, thrown or fetched", () => {
    expect(complaints).toEqual([]);
  });
});
