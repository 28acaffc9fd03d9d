import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadPolicy, loadScenario } from "../../../src/api/load.ts";
import { refusals, replicate } from "../../../src/engine/setup.ts";
import { savingsRouter } from "../../../src/routing/savings.ts";
import { folderWith, milkrun } from "../../support.ts";
import { oneSite, prepared, scattered } from "./support.ts";

const withMatrix = (text) => ({ policy: "refill", options: { matrix: join(folderWith({ "m.csv": text }), "m.csv") } });
const sent = async (spec, policy) => (await (await prepared(await loadScenario(spec), policy)).deliveries()).flat();
const refused = async (spec, policy) =>
  (await refusals({ ...(await loadPolicy(policy)), scenario: await loadScenario(spec), router: savingsRouter })).join();

describe("refill", () => {
  test("one level costs what the hand says", async () => {
    const run = await prepared(await loadScenario(oneSite({ days: 4 })), "refill:level=0.75");
    expect(run.deliveries().flat()).toEqual([30, 10, 10, 10]);
    expect(run.cost()).toBeCloseTo(20 + 0.1 * 20, 9);
  });

  test("a matrix repeats, and level 0 sends nothing even to a backlog", async () => {
    const spec = oneSite({ days: 7, shortage: "backlog" });
    expect(await sent(spec, withMatrix("site,1,2,3\na,25%,0,0\n"))).toEqual([10, 0, 0, 30, 0, 0, 30]);
  });

  test("weekday columns follow the calendar", async () => {
    const matrix = withMatrix("site,Sun,Mon,Tue,Wed,Thu,Fri,Sat\na,0,0,0,0,1,0,0\n");
    // A Wednesday.
    expect(await sent(oneSite({ days: 3, start: "2025-01-01" }), matrix)).toEqual([0, 40, 0]);
  });

  test("a site that sold nothing is not visited for a rounding error", async () => {
    const spec = oneSite({ days: 3 }, { demand_mean: 0, capacity: 0.9, initial_stock: 0.2 });
    expect((await sent(spec, "refill:level=1")).slice(1)).toEqual([0, 0]);
  });

  test.each([
    ["site,1\n007,1\nb,1\nc,1\n", /row 4: the scenario has no site "c"/],
    ["site,1\n7,1\nb,1\n", /There is "007"/],
    ["site,1\nb,1\n", /no row for site "007"/],
    ["site,1\n007,1\nb,1\nb,0\n", /row 4: site "b" is in row 3 too/],
    ["site,p1,p2\n007,1,75\nb,-1,1\n", /row 2, column "p2": 75 is not a level.*\n.*row 3, column "p1"/],
    ["site,1,3\n007,1,1\nb,1,1\n", /column "3" follows "1"/],
    ["site,mon,tue\n007,1,1\nb,1,1\n", /not each of the seven/],
    ["site,product,1\n007,tea,1\nb,tea,1\n", /no product "tea"/],
    ["site,version,1\n007,2,1\nb,2,1\n", /reads version 1/],
  ])("names the fault in %j before the run", async (text, message) => {
    const spec = scattered(2, {}, (k) => ({ id: ["007", "b"][k] }));
    await expect(refused(spec, withMatrix(text))).rejects.toThrow(message);
  });

  test("refuses a site without a capacity, and a level beside a matrix", async () => {
    for (const policy of ["refill", "single-period", "simvns"])
      expect(await refused(oneSite({}, { capacity: undefined }), policy)).toMatch(/site a has none/);
    const both = withMatrix("site,1\na,1\n");
    expect(await refused(oneSite(), { ...both, options: { ...both.options, level: 1 } })).toMatch(/Give one/);
  });

  test("the matrix that simvns saves gives the same costs, whatever the ids and products", () => {
    const ids = ["007", "7", "=SUM(A1)", "-3", 'a,"b"', "Total", "1e3", "站/1"];
    const { sites, ...rest } = scattered(
      ids.length,
      { days: 20, start: "2025-01-01", delivery_days: ["mon", "thu", "sat"] },
      (k) => ({ id: ids[k], product: "01" }),
    );
    const more = [
      { ...sites[0], product: "@home" },
      { ...sites[1], product: undefined },
    ];
    const folder = folderWith({ "s.json": JSON.stringify({ ...rest, sites: [...sites, ...more] }) });
    const costs = (...words) => {
      const { stdout, stderr, status } = milkrun(["simulate", "s.json", "--json", "--policy", ...words], folder);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout).cost;
    };
    const trained = costs("simvns:iterations=50,stock_runs=30,refine_runs=30", "--out", "run");
    expect(trained).toHaveProperty("total");
    expect(costs("refill:matrix=run/matrix.csv")).toEqual(trained);
  });
});

describe("single-period", () => {
  test("buys one day at a time, though four at once are cheaper", async () => {
    expect(await sent(oneSite({ days: 3 }), "single-period")).toEqual([10, 10, 10]);
  });

  test("covers a lead time and the closed days after a delivery", async () => {
    const spec = oneSite({ days: 7, lead_time: 1, delivery_days: ["tue", "fri"] }, { initial_stock: 10 });
    const [, tuesday, , , friday] = await sent(spec, "single-period");
    // Tuesday's 30 would fall between two levels, and the 10 too many go towards Friday's 40.
    expect([tuesday, friday]).toEqual([40, 30]);
  });

  test("lets sales go only when that is cheaper than the trip", async () => {
    const cheap = oneSite({ days: 2, shortage: "lost" }, { stockout_cost: 1.9 });
    expect(await sent(cheap, "single-period")).toEqual([0, 0]);
    expect(await sent(oneSite({ days: 2 }, { stockout_cost: 2.1 }), "single-period")).toEqual([10, 10]);
  });

  test("on one day it is as cheap as the best of all levels", async () => {
    const scenario = await loadScenario(scattered(3, { days: 1, demand: { distribution: "constant" } }));
    const { setup } = await prepared(scenario, "refill");
    const costs = Array.from({ length: 125 }, (_, code) => {
      const levels = Float64Array.from([1, 5, 25], (digit) => (Math.floor(code / digit) % 5) / 4);
      return replicate(setup, { periods: 1, levels }, 0).cost.total;
    });
    expect((await prepared(scenario, "single-period")).cost()).toBeCloseTo(Math.min(...costs), 9);
  });
});
