// The whole path of a planner, in a browser. With MILKRUN_SCREENSHOTS, a picture of each step goes to that folder.

import { execSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Browser } from "playwright-core";
import readWorkbook from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { initScenario } from "../../src/index.ts";
import { CHROMIUM, launchChromium } from "../chromium.ts";
import { BIN, folderWith } from "../support.ts";
import { serve } from "./support.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const FORMULA = "=1+1";
const dateOf = (day) => new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);
const ids = ["A", "B", "C", "D"];
const SITES = `id,name,lat,lon,Tank\nHQ,Depot,50.9,-1.4,\nA,${MARKUP},50.8,-1.1,300\nB,${FORMULA},50.75,-1.9,300\nC,Hill,51.1,-1.3,300\nD,Bay,50.7,-1.3,300\n`;
const salesOf = (header, row) =>
  `${header}\n${Array.from({ length: 140 }, (_, day) =>
    ids.map((id, k) => row(day, id, 20 + ((day * day + 7 * k) % 13))),
  )
    .flat()
    .join("\n")}\n`;
const SALES = salesOf("date,site,quantity", (day, id, sold) => `${dateOf(day)},${id},${sold}`);

describe.skipIf(!CHROMIUM)("the app in Chromium (skipped without chromium on the PATH)", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  /** Whatever the page throws, alerts or asks of another host fails the test. */
  async function open(app) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 860 } });
    const complaints = [];
    page.setDefaultTimeout(100_000);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => complaints.push(dialog.message()));
    page.on(
      "request",
      (request) => /^(data:|http:\/\/127\.0\.0\.1)/.test(request.url()) || complaints.push(request.url()),
    );
    onTestFinished(() => expect(complaints).toEqual([]));
    await page.goto(app.url);
    return page;
  }

  async function started() {
    const folder = folderWith();
    const app = await serve({ folder });
    onTestFinished(() => app.close());
    return { folder, app, page: await open(app) };
  }

  const drop = (page, label, text, name = "table.csv") =>
    page
      .getByLabel(label, { exact: true })
      .and(page.locator("[type=file]"))
      .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  const press = (page, name) => page.getByRole("button", { name }).first().press("Enter");
  const follow = (page, name) => page.getByRole("link", { name }).press("Enter");
  const sees = (page, text) => page.getByText(text).first().waitFor();
  const picture = (page, name) =>
    process.env.MILKRUN_SCREENSHOTS &&
    page.screenshot({ path: join(process.env.MILKRUN_SCREENSHOTS, `${name}.png`), fullPage: true });
  async function ready(page, name) {
    await page.getByRole("button", { name, disabled: false }).waitFor();
    await press(page, name);
  }

  it("goes from two spreadsheets to an answer and the drivers' sheets, by keyboard", { timeout: 400_000 }, async () => {
    let { folder, app, page } = await started();
    const file = (path) => readFileSync(join(folder, path), "utf8");
    await drop(page, "Sites", SITES, "sites.csv");
    await drop(page, "Sales", SALES, "sales.csv");
    await page.getByLabel("Meaning of Tank").selectOption("capacity");
    await sees(page, "4 sites, 140 days");
    expect(await page.getByLabel("Meaning of lat").inputValue()).toBe("lat");
    await picture(page, "1-data");
    await ready(page, "Build the scenario");

    await sees(page, "Fitted mean");
    expect(file("my-network/sites.csv")).toMatch(/capacity/);
    expect(await page.locator(".chart circle").count()).toBe(140);
    await page.locator(".leaflet-overlay-pane path[d*=L]").waitFor();
    for (const [label, value] of [
      [/^Currency/, "GBP"],
      [/^Holding a unit/, "0.05"],
    ]) {
      await page.getByLabel(label).fill(value);
      await page.getByLabel(label).press("Tab");
    }
    await press(page, "Keep: Driving a km");
    await page.getByRole("button", { name: "Keep: Driving a km" }).waitFor({ state: "detached" });
    await picture(page, "2-network");
    await press(page, "Keep these");
    await page.getByText("Also assumed").waitFor({ state: "detached" });
    for (const name of ["scenario", "replay"])
      expect(file(`my-network/${name}.yaml`)).toMatch(/holding_cost: 0.05 +# For a unit in stock/);
    await press(page, "Next: compare");

    for (const name of ["lookahead", "periodic"])
      await page.getByRole("checkbox", { name: new RegExp(`^${name}`) }).press("Space");
    await drop(page, "Today's schedule", `site,weekdays\n${ids.map((id) => `${id},Mon Thu`).join("\n")}`);
    await page.getByRole("button", { name: "Remove: Today's schedule" }).waitFor();
    await page.getByLabel("Runs of each policy").fill("2");
    await page.getByLabel("Runs of each policy").press("Tab");
    await ready(page, "Run the comparison");
    await sees(page, "close this page");
    await picture(page, "3-compare");
    await page.close();

    page = await open(app);
    await follow(page, "Results");
    await page.locator(".answer").waitFor();
    const { results } = JSON.parse(file("runs/my-network-compare/results.json"));
    const best = results.find(({ verdict }) => verdict === "best");
    expect(results.map(({ label }) => label)).toEqual(["today's schedule", "s-S"]);
    expect(Number(/£([\d.]+) a day/.exec(await page.locator(".answer").textContent())[1])).toBeCloseTo(
      best.cost.total.mean,
      1,
    );
    const caution = await page.locator(".caveat", { hasText: "assumed" }).textContent();
    expect([/stockout_cost/.test(caution), /holding_cost|cost_per_distance|depot|initial_stock/.test(caution)]).toEqual(
      [true, false],
    );
    await picture(page, "4-answer");
    const command = (await page.locator(".command code").textContent())
      .replace("npx milkrun", `node "${BIN}"`)
      .replace(/--out \S+/, "--out runs/again --no-bound --json");
    expect(JSON.parse(execSync(command, { cwd: folder, stdio: "pipe" })).results.map(({ cost }) => cost)).toEqual(
      results.map(({ cost }) => cost),
    );

    await follow(page, "Backtest");
    await page.locator(".answer", { hasText: /promis/ }).waitFor();
    await picture(page, "4-backtest");
    await follow(page, "Play a year");
    await press(page, "Play");
    await sees(page, "Day 2");
    await picture(page, "4-year");
    await follow(page, "Full report");
    await page.frameLocator("iframe").locator(".live #map").waitFor();
    await picture(page, "4-report");
    await page.reload();
    await follow(page, "Side by side");
    await page.locator(".answer").nth(1).waitFor();
    await picture(page, "4-beside");

    await follow(page, "Plan a day");
    await drop(page, "This morning's stock", "site,stock,read_on\nA,5,\nB,258,2026-03-01\nC,290,\nD,280,\n");
    await drop(page, "Recent sales, if you have them", "date,A,B,C,D\n2026-03-01,9,125,9,9\n2026-03-02,9,125,9,9\n");
    await page.getByLabel("Day to plan").fill("2026-03-03");
    await page.getByLabel("Policy").selectOption("s-S");
    await ready(page, "Plan the day");
    await page.locator(".driver").first().waitFor();
    await picture(page, "5-plan");
    await sees(page, "1 stock was not read this morning");
    const { deliveries, estimated } = JSON.parse(file("runs/my-network-plan/plan.json"));
    expect(estimated).toMatchObject([{ site: "B", stock: 8, forecastDays: 0 }]);
    expect(deliveries.map(({ site }) => site).sort()).toEqual(["A", "B"]);
    const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "Download the workbook")]);
    const [
      {
        data: [head, ...rows],
      },
    ] = await readWorkbook(await download.path());
    expect(rows.map((row) => row[head.indexOf("name")]).sort()).toEqual([MARKUP, FORMULA]);
    await page.emulateMedia({ media: "print" });
    await picture(page, "5-print");
    expect(await page.locator("#app").innerText()).toMatch(/^Vehicle 1/);
    expect(await page.locator("#app").innerText()).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
  });

  it("asks what init would ask, marks a fault at its cell, and builds nothing until all is settled", async () => {
    const { folder, page } = await started();
    const isBlocked = () => page.getByRole("button", { name: "Build the scenario" }).isDisabled();
    await drop(page, "Sites", "print(1)", "sites.py");
    await sees(page, "this is no table");
    await drop(
      page,
      "Sites",
      `${SITES}${Array.from({ length: 20 }, (_, k) => `S${k},Shop,${k === 17 ? "north" : 51},-1,300`).join("\n")}`,
    );
    expect(await page.locator("tr", { has: page.locator("td.faulty") }).innerText()).toMatch(/^24\s+S17/);
    expect([await page.locator("td.faulty").textContent(), await isBlocked()]).toEqual(["north", true]);
    await drop(
      page,
      "Sales",
      salesOf("date,site,quantity,unit", (day, id) => `${dateOf(day)},${id},${day % 2 ? "2,CS" : "48,EA"}`),
    );
    await page.locator(".question").waitFor();
    await picture(page, "1-questions");
    await drop(page, "Sites", SITES);
    for (const input of await page.locator(".question input").all())
      await input.fill((await input.getAttribute("name")).toUpperCase() === "CS" ? "24" : "1");
    await press(page, "Use these");
    await sees(page, "4 sites, 140 days");
    await page.reload();
    await ready(page, "Build the scenario");
    await sees(page, "192 a day in all");
    expect(await page.locator(".command code").first().textContent()).toMatch(/init my-network .*--unit CS=24/i);
    expect(readFileSync(join(folder, "my-network/scenario.yaml"), "utf8")).toMatch(/ASSUMED/);
  });

  it.each([
    [
      "a gauge's height",
      "date,site,Level (mm)",
      (day, id) => `${dateOf(day)},${id},${2000 - ((day * 37) % 900)}`,
      /mm/,
    ],
    ["a history of nothing", "date,site,quantity", (day, id) => `${dateOf(day)},${id},0`, /no figure is above 0/],
    [
      "dates that can be read in two ways",
      "date,site,quantity",
      (day, id, sold) =>
        `0${1 + (day % 9)}/0${1 + (Math.floor(day / 9) % 9)}/${2024 + Math.floor(day / 81)},${id},${sold}`,
      /no other date settles it.It is 2024-01-02It is 2024-02-01$/,
    ],
  ])("stops at %s", async (_, header, row, message) => {
    const { page } = await started();
    await drop(page, "Sites", SITES);
    await drop(page, "Sales", salesOf(header, row));
    expect(await page.locator(".question, .faults").first().textContent()).toMatch(message);
    expect(await page.getByRole("button", { name: "Build the scenario" }).isDisabled()).toBe(true);
  });

  it("fits awkward exports as init does, and stops where init stops", async () => {
    const { folder, page } = await started();
    const fixtures = join(import.meta.dirname, "fixtures");
    const outcomes = new Set();
    for (const name of readdirSync(fixtures)) {
      const [sites, history] = ["sites", "sales"].map(
        (stem) =>
          readdirSync(join(fixtures, name))
            .filter((file) => file.startsWith(stem))
            .map((file) => join(fixtures, name, file))[0],
      );
      const expected = await initScenario(folderWith(), { sites, history }).catch(() => undefined);
      outcomes.add(expected === undefined);
      await follow(page, "Your data");
      await page.getByRole("heading", { name: "Your data" }).waitFor();
      for (const label of ["Remove: Sales", "Remove: Sites"])
        if (await page.getByLabel(label).isVisible()) await press(page, label);
      await drop(page, "Sites", readFileSync(sites), basename(sites));
      if (history) await drop(page, "Sales", readFileSync(history), basename(history));
      if (history) await page.getByLabel("Remove: Sales").waitFor();
      if (!expected) {
        await page.locator(".question").first().waitFor();
        continue;
      }
      await page.getByLabel("Name", { exact: true }).fill(name);
      await page.getByLabel("Name", { exact: true }).press("Tab");
      await ready(page, "Build the scenario");
      await sees(page, "a day in all");
      expect(readFileSync(join(folder, name, "sites.csv"), "utf8")).toBe(
        readFileSync(join(expected.folder, "sites.csv"), "utf8"),
      );
    }
    expect(outcomes.size).toBe(2);
  });

  it("opens an example, and cancels its run", async () => {
    const { page } = await started();
    await picture(page, "1-start");
    await press(page, /^refill-40/);
    await press(page, "Next: compare");
    await page.getByLabel("Runs of each policy").fill("100000");
    await page.getByLabel("Runs of each policy").press("Tab");
    await ready(page, "Run the comparison");
    await press(page, "Cancel");
    await sees(page, "was cancelled");
  });
});
