import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FIRST_DATE, KINDS, madeUpSales, salesText } from "../../bench/backtest/histories.ts";
import { backtest } from "../../src/api/backtest.ts";
import { initScenario } from "../../src/api/init.ts";
import { judged } from "../../src/study/backtest/blocks.ts";
import { pinball } from "../../src/study/backtest/pinball.ts";
import { oneSite, rowsOf } from "../scenarios.ts";
import { folderWith, milkrun } from "../support.ts";

const QUICK = { replications: 2, workers: 1, router: "savings" };

/** The folder that init makes of these sales, with all else left for it to assume. */
async function project(sales) {
  const sites = `id,x,y\ndepot,0,0\n${sales.map((_, i) => `S${i + 1},${i + 1},${7 - i}`).join("\n")}`;
  const folder = folderWith({ "sites.csv": sites, "sales.csv": salesText(sales) });
  await initScenario(join(folder, "out"), { sites: join(folder, "sites.csv"), history: join(folder, "sales.csv") });
  return join(folder, "out");
}

/** Fills every site each day, and keeps all that it is shown. */
function spy(seen) {
  return {
    name: "spy",
    train: ({ scenario, trial }) =>
      trial({ decide: () => ({ deliveries: [] }) }, { replication: 0, days: 20 }).cost.total + scenario.days,
    create({ scenario, trained }) {
      const mornings = [];
      seen().push({ given: JSON.stringify([scenario, trained]), mornings });
      return {
        decide({ room, forecast }) {
          mornings.push([...forecast.mean[0], ...forecast.sd[9]]);
          return { deliveries: [...room].map((quantity, item) => ({ item, quantity })) };
        },
      };
    },
  };
}

it("lets no later day reach the fit, the training or the promise, and no forecast see its own day", async () => {
  const sales = madeUpSales(KINDS.everything, 3, 500, 4);
  const [split, changedFrom] = [420, 430];
  // Gaps before the split are filled in by the reader, which must not do so from the later days either.
  for (const day of [100, 419]) sales[0][day] = "n/a";
  const changed = sales.map((own, i) =>
    own.map((value, day) => (day < changedFrom ? value : (3 + i) * value + (day % 7))),
  );
  const outcomes = [];
  for (const history of [sales, changed]) {
    const seen = [];
    const policies = ["s-S", spy(() => seen)];
    const result = await backtest({
      ...QUICK,
      scenario: await project(history),
      policies,
      from: "2023-02-27",
      days: 28,
    });
    expect([result.fitted.days, result.failures]).toEqual([split, []]);
    outcomes.push({ result, seen });
  }
  const [a, b] = outcomes;
  expect(b.result.patterns).toEqual(a.result.patterns);
  expect(b.result.results.map(({ promised }) => promised)).toEqual(a.result.results.map(({ promised }) => promised));
  expect(b.result.results[0].realised.fillRate).toBeLessThan(a.result.results[0].realised.fillRate - 0.05);
  expect(new Set([...a.seen, ...b.seen].map(({ given }) => given)).size).toBe(1);
  const [before, after] = outcomes.map(({ seen }) => seen.at(-1).mornings);
  const unchanged = changedFrom - split + 1;
  expect(after.slice(0, unchanged)).toEqual(before.slice(0, unchanged));
  expect(after[unchanged]).not.toEqual(before[unchanged]);
});

it("gives the figures of a case worked by hand", async () => {
  const demand_values = [...Array(28).fill(4), ...Array(28).fill(25)];
  const filling = {
    name: "filling",
    create: () => ({ decide: ({ room }) => ({ deliveries: [{ item: 0, quantity: room[0] }] }) }),
  };
  const { results, caveats, demand } = await backtest({
    ...QUICK,
    scenario: oneSite({ distribution: "trace", demand_values }),
    policies: [filling],
  });
  // A trip costs 6. Promised, 16 of the 20 are held overnight; realised, 5 are short at 10 each.
  expect(results).toMatchObject([
    { policy: "filling", promised: { cost: 22, fillRate: 1 }, realised: { cost: 56, fillRate: 0.8 }, held: false },
  ]);
  expect(demand).toEqual({ promised: 4, realised: 25 });
  expect(caveats.map(({ kind }) => kind)).toEqual(["short-fit", "short-run"]);
});

it("takes its interval from the blocks' gaps, and not from a season that the promise shares", () => {
  const run = (weeks) => ({
    cost: weeks.flatMap((cost) => Array(7).fill(cost)),
    demand: Array(28).fill(10),
    short: Array(28).fill(1),
  });
  const [promise, replay] = [run([100, 300, 100, 300]), run([101, 303, 105, 307])];
  const { intervals, held, blocks } = judged([promise], replay, replay, FIRST_DATE);
  // Gaps of 1, 3, 5 and 7 have a standard error of √(5/3), and Student's t on 3 degrees is 3.182.
  expect(intervals.gap.cost.mean).toBe(4);
  expect(intervals.gap.cost.high - 4).toBeCloseTo(3.182 * Math.sqrt(5 / 3), 2);
  expect([held, blocks[1].from, blocks[1].realised]).toEqual([true, "2022-01-10", { cost: 303, fillRate: 0.9 }]);
});

it("scores a point forecast at half its absolute error", () => {
  expect([pinball(14, 10, 0), pinball(4, 10, 0)]).toEqual([expect.closeTo(2), expect.closeTo(3)]);
});

it("keeps its promise on a history with a season, spells and holidays, and beats the same weekday's mean", async () => {
  const scenario = await project(madeUpSales({ noise: 0.2, season: 0.3, spells: 0.15, holidays: true }, 6, 1092, 9));
  const { results, forecasts } = await backtest({
    ...QUICK,
    replications: 4,
    from: "2024-01-01",
    scenario,
    policies: ["s-S"],
  });
  expect(results[0].held).toBe(true);
  expect(forecasts.forecast).toBeLessThan(0.9 * forecasts.sameWeekday);
});

it("leaves out a site that opened after the split, and says so", async () => {
  const sales = madeUpSales(KINDS.steady, 2, 120, 1);
  sales[1].fill(0, 0, 70);
  const { notes, results } = await backtest({
    ...QUICK,
    scenario: join(await project(sales), "replay.yaml"),
    policies: ["s-S"],
  });
  expect(notes.join()).toMatch(/"S2" sold nothing before the split/);
  expect(results[0].realised.fillRate).toBeGreaterThan(0.9);
});

it("refuses a date outside the history, and a scenario without one", async () => {
  const request = { ...QUICK, scenario: await project(madeUpSales(KINDS.steady, 1, 70, 1)), policies: ["s-S"] };
  await expect(backtest({ ...request, from: "2022-01-10" })).rejects.toThrow(
    /Give a date from 2022-01-31 to 2022-03-07/,
  );
  await expect(backtest({ ...request, from: "2022-02-30" })).rejects.toThrow(/--from is "2022-02-30"/);
  await expect(backtest({ ...request, scenario: "zhao-2014" })).rejects.toThrow(/needs past sales.*--history/);
});

it("the command gives the same figures on threads, and writes a folder that report can draw again", async () => {
  const scenario = await project(madeUpSales(KINDS.spells, 2, 200, 1));
  const out = join(scenario, "test");
  const { stdout } = milkrun([
    "backtest",
    scenario,
    "--policy",
    "s-S",
    "--replications",
    "2",
    "--router",
    "savings",
    "--workers",
    "2",
    "--out",
    out,
    "--json",
  ]);
  const { results } = JSON.parse(stdout);
  expect(results).toEqual((await backtest({ ...QUICK, scenario, policies: ["s-S"] })).results);
  expect(rowsOf(out, "results.csv")[0].realised_cost).toBeCloseTo(results[0].realised.cost, 3);
  expect(readFileSync(join(out, "report.html"), "utf8")).toMatch(/Cost, promised and realised/);
  writeFileSync(join(out, "results.json"), JSON.stringify({ results: [] }));
  expect(milkrun(["report", out])).toMatchObject({ status: 2, stderr: expect.stringMatching(/is damaged/) });
});
