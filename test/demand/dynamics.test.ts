import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { KINDS, madeUpSales, salesText } from "../../bench/backtest/histories.ts";
import { initScenario } from "../../src/api/init.ts";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { varianceOf } from "../../src/demand/distributions/tabled.ts";
import { demandAhead } from "../../src/demand/dynamics/ahead.ts";
import { Smoother } from "../../src/demand/dynamics/smoother.ts";
import { fitPatterns } from "../../src/demand/patterns/fit.ts";
import { DemandSource } from "../../src/demand/source.ts";
import { average, sum } from "../../src/model/amounts.ts";
import { host } from "../../src/node/host.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { oneSite } from "../scenarios.ts";
import { folderWith } from "../support.ts";

/** Each item's demand, and each morning's forecast. */
function drawn(scenario, days, replication = 0, kept = 10) {
  const source = new DemandSource(scenario, { seed: 1, replication, use: "evaluation" });
  const [demand, forecasts] = [scenario.items.map(() => []), []];
  for (let day = 1; day <= days; day++) {
    source.draw(day);
    source.demand.forEach((value, i) => void demand[i].push(value));
    if (source.forecast && day <= kept)
      forecasts.push(
        Object.fromEntries(Object.entries(source.forecast).map(([key, table]) => [key, table.map((row) => row[0])])),
      );
  }
  return { demand, forecasts };
}

function correlation(a, b) {
  const [x, y] = [average(a), average(b)];
  return average(a.map((value, k) => (value - x) * (b[k] - y))) / Math.sqrt(varianceOf(a) * varianceOf(b));
}

async function initialised(kind) {
  const sales = madeUpSales(KINDS[kind], 4, 728, 3);
  const sites = `id,x,y\ndepot,0,0\n${sales.map((_, i) => `S${i + 1},${i + 1},2`).join("\n")}`;
  const folder = folderWith({ "sites.csv": sites, "sales.csv": salesText(sales) });
  await initScenario(join(folder, "out"), { sites: join(folder, "sites.csv"), history: join(folder, "sales.csv") });
  return { sales, path: join(folder, "out") };
}

const START = "2025-03-03";
const constant = (demand, site = {}) => oneSite({ distribution: "constant", ...site }, { start: START, demand });

it("simulates the history's spells, and scales them with the variability", async () => {
  const { sales, path } = await initialised("spells");
  const scenario = await loadScenario(path);
  // Runs as long as the history, since a longer one would show more of any drift.
  const demand = [0, 1, 2, 3, 4, 5].flatMap((replication) => drawn(scenario, 728, replication).demand);
  const weekly = (all) => average(all.map((own) => correlation(own.slice(7), own.slice(0, -7))));
  const daily = (all) => average(all.map((own) => correlation(own.slice(1), own.slice(0, -1))));
  const spread = (all) => average(all.map((own) => Math.sqrt(varianceOf(own)) / average(own)));
  for (const measure of [daily, weekly, spread]) expect(Math.abs(measure(demand) - measure(sales))).toBeLessThan(0.06);
  expect(spread(drawn(await loadScenario(path, { "demand.variability": 0.25 }), 3000).demand)).toBeLessThan(
    0.75 * spread(demand),
  );
  const doubled = await loadScenario(path, {
    "sites.distribution": "gamma",
    "sites.demand_mean": 500,
    "sites.demand_sd": 150,
  });
  expect(average(drawn(doubled, 3000).demand.flat()) / 500).toBeCloseTo(1, 1);
});

it("simulates shared peaks, also from the scenario that a run saves", async () => {
  const { sales, path } = await initialised("peaks");
  const { scenario, resolved } = await readScenario(host, path);
  const { demand } = drawn(scenario, 2000);
  expect(correlation(demand[0], demand[3])).toBeCloseTo(correlation(sales[0], sales[3]), 1);
  expect(drawn(await loadScenario(JSON.parse(JSON.stringify(resolved))), 2000).demand).toEqual(demand);
  expect(await lowerBound(scenario)).toMatchObject({ bound: null, reason: expect.stringMatching(/independent/) });
});

it("states a spread that the errors bear out, for a day and for a week", async () => {
  const { demand, forecasts } = drawn(await loadScenario((await initialised("spells")).path), 2000, 0, 2000);
  const scores = (score) => forecasts.slice(0, -7).map(score);
  const day = scores(({ mean, sd }, t) => (demand[0][t + 2] - mean[2]) / sd[2]);
  const week = scores(({ mean, totalSd }, t) => (sum(demand[0].slice(t, t + 7)) - sum(mean.slice(0, 7))) / totalSd[6]);
  for (const each of [day, week]) {
    expect(Math.abs(average(each))).toBeLessThan(0.12);
    expect(Math.abs(Math.sqrt(varianceOf(each)) - 1)).toBeLessThan(0.15);
  }
});

it("smooths as worked by hand, and from earlier days alone", async () => {
  const scenario = await loadScenario(
    constant({ smoothing: { level: 0.1, spell: 0.5, persistence: 0.5 } }, { demand_mean: 10 }),
  );
  const { forecasts } = drawn({ ...scenario, actual: [[20, 13.5, 999]] }, 3);
  // The error of 10 lifts the level to 11, and starts a spell of 5 that halves each day. Day 2 is as forecast.
  expect(forecasts.map(({ mean }) => mean.slice(0, 3))).toEqual([
    [10, 10, 10],
    [13.5, 12.25, 11.625],
    [12.25, 11.625, 11.3125],
  ]);
  const frozen = { ...scenario, dynamics: { ...scenario.dynamics, learns: false }, actual: [[20, 20]] };
  expect(drawn(frozen, 2).forecasts[1].mean[0]).toBe(10);
});

it("keeps its spread when a site sells on a day on which it was to be all but shut", () => {
  const one = (value) => Float64Array.of(value);
  const start = {
    level: one(100),
    spell: one(0),
    weekday: new Float64Array(7).fill(1),
    variance: one(0.04),
    idle: one(0),
  };
  const smoother = new Smoother({ level: 0.02, spell: 0, persistence: 0, shared: 0, weekday: 0 }, start);
  smoother.observe([100], 0, [0.05]);
  expect(smoother.variance[0]).toBeLessThan(0.06);
});

it("multiplies dated factors, for all sites or some, and tells policies of them", async () => {
  const folder = folderWith({
    "events.csv": "From,Until,Site,Factor\n2025-03-04,2025-03-06,,2\n2025-03-05,,A,1.5\n2025-03-07,,A; B 2,0\n",
  });
  const spec = constant({ factors: join(folder, "events.csv") });
  spec.sites.push({ ...spec.sites[0], id: "B 2" }, { ...spec.sites[0], id: "C" });
  const scenario = await loadScenario(spec);
  const { demand, forecasts } = drawn(scenario, 6);
  expect(demand).toEqual([
    [4, 8, 12, 8, 0, 4],
    [4, 8, 8, 8, 0, 4],
    [4, 8, 8, 8, 4, 4],
  ]);
  expect(forecasts[0].mean.slice(0, 6)).toEqual(demand[0]);
});

it.each(["poisson", "gamma"])(
  "leaves the other days of %s demand as they are without a closure",
  async (distribution) => {
    const factors = [{ date: "2025-03-05", factor: 0 }];
    const [plain, closed] = await Promise.all(
      [{}, { factors }].map((demand) => loadScenario(constant(demand, { distribution }))),
    );
    expect(plain.dynamics).toBeUndefined();
    expect(drawn(closed, 20).demand[0]).toEqual(drawn(plain, 20).demand[0].with(2, 0));
  },
);

it("compounds a trend for two years", async () => {
  const [demand] = drawn(await loadScenario(constant({ trend: 0.5 })), 1000).demand;
  expect([demand[364], demand[729], demand[999]]).toEqual([6, 9, 9]);
});

it("draws demand about the user's own forecast, with its error", async () => {
  const forecast = [
    { date: "2025-03-04", site: "A", mean: 50 },
    { date: "2025-03-05", site: "A", mean: 20, sd: 1 },
  ];
  const scenario = await loadScenario(constant({ forecast, forecast_error: 0.2 }));
  const [{ mean, sd, totalSd }] = drawn(scenario, 1).forecasts;
  expect([mean.slice(0, 4), sd.slice(0, 4), totalSd[2]]).toEqual([[4, 50, 20, 4], [0, 10, 1, 0], Math.sqrt(101)]);
  const second = Array.from({ length: 600 }, (_, run) => drawn(scenario, 2, run).demand[0][1]);
  expect(Math.abs(average(second) - 50)).toBeLessThan(1.3);
  expect(Math.abs(Math.sqrt(varianceOf(second)) - 10)).toBeLessThan(1);
  const source = new DemandSource(scenario, { seed: 1, replication: 0, use: "training" });
  source.draw(1);
  const ahead = demandAhead(scenario, { day: 1, forecast: source.forecast }, 0, 1);
  expect(Math.abs(ahead.mean / 50 - 1)).toBeLessThan(0.03);
  expect(Math.abs(Math.sqrt(ahead.variance) / 10 - 1)).toBeLessThan(0.11);
});

it.each([
  [{ factors: [{ date: START, sites: "Z", factor: 2 }] }, /factors entry 1: there is no site "Z"/],
  [{ factors: [{ date: START, product: "tea", factor: 2 }] }, /takes the product "tea"/],
  [{ factors: [{ date: START, to: "2025-01-01", factor: 2 }] }, /is before date/],
  [{ factors: [{ date: START }] }, /factor is missing/],
  [{ factors: [{ date: START, factor: -1 }] }, /factor is -1/],
  [{ forecast: [{ date: START, site: "A", mean: 3 }] }, /has no error. Give sd, or demand.forecast_error/],
  [{ forecast: Array(2).fill({ date: START, site: "A", mean: 3, sd: 1 }) }, /already/],
  [{ smoothing: { level: 1, spell: 1 } }, /overcorrected/],
])("refuses %j", async (demand, message) => {
  await expect(loadScenario(constant(demand))).rejects.toThrow(message);
});

it("asks for start, and notes dates that miss the run", async () => {
  const spec = constant({ factors: [{ date: "2019-01-01", factor: 2 }] });
  await expect(loadScenario({ ...spec, start: undefined })).rejects.toThrow(/Add start/);
  expect((await readScenario(host, spec)).notes.join()).toMatch(/No date of demand.factors falls/);
});

it("carries a column of days out of stock through init", async () => {
  const [demand] = madeUpSales({ noise: 0.4 }, 1, 200, 2);
  const limit = average(demand);
  const lines = salesText([demand]).trim().split("\n").slice(1);
  const rows = lines.map(
    (line, k) => `${line.slice(0, 10)},S1,${Math.min(limit, demand[k])},${demand[k] > limit ? "yes" : ""}`,
  );
  const folder = folderWith({
    "sites.csv": "id,x,y\ndepot,0,0\nS1,1,1",
    "sales.csv": `date,site,sold,Sold out\n${rows.join("\n")}`,
  });
  const init = (out, history) =>
    initScenario(join(folder, out), { sites: join(folder, "sites.csv"), history: join(folder, history) });
  const { fits } = await init("a", "sales.csv");
  expect(Math.abs(fits[0].demand.mean / limit - 1)).toBeLessThan(0.06);
  expect((await init("b", "a/history.csv")).fits[0].demand.mean).toBeCloseTo(fits[0].demand.mean, 3);
  writeFileSync(join(folder, "sales.csv"), `date,site,sold,Sold out\n${rows.join("\n")}maybe`);
  expect((await init("c", "sales.csv")).notes.join()).toMatch(/"Sold out" is left out.*map it to out_of_stock/);
  writeFileSync(join(folder, "sales.csv"), `date,site,sold,out_of_stock\n${rows.join("\n")}maybe`);
  await expect(init("d", "sales.csv")).rejects.toThrow(/row 201.*does not say whether it ran out/);
});

it("keeps a site's deviation when spells are added to a scenario without a history", async () => {
  const smoothing = { level: 0, spell: 1, persistence: 0.9, scaling: 0 };
  const spec = oneSite({ demand_mean: 100, demand_sd: 20 }, { demand: { distribution: "normal", smoothing } });
  const { demand, forecasts } = drawn(await loadScenario(spec), 20_000);
  // A first-order autoregression: a day's error has 1 - 0.9² of the variance.
  expect(Math.sqrt(varianceOf(demand[0])) / 20).toBeCloseTo(1, 1);
  expect(correlation(demand[0].slice(1), demand[0].slice(0, -1))).toBeCloseTo(0.9, 1);
  expect(forecasts[0].sd[0]).toBeCloseTo(20 * Math.sqrt(1 - 0.81), 6);
});

it.each([0, 1])("finds that errors follow a spell with a scaling of %d", async (scaling) => {
  const ids = ["A", "B", "C", "D", "E", "F"];
  const sites = ids.map((id, x) => ({ id, x, y: 1, demand_mean: 100, demand_sd: 30 }));
  const smoothing = { level: 0, spell: 1, persistence: 0.8, scaling };
  const truth = await loadScenario({ depot: { x: 0, y: 0 }, sites, demand: { distribution: "normal", smoothing } });
  const sales = drawn(truth, 728).demand.map((own) => own.map(Math.round));
  const { smoothing: fitted } = fitPatterns(
    sales.map((values) => ({ values })),
    "2023-01-02",
    365,
  );
  expect(Math.abs(fitted.scaling - scaling)).toBeLessThanOrEqual(0.25);
});
