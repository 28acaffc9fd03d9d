import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/api/simulate.ts";
import { checkSchedule, solve } from "../../src/api/solve.ts";
import { folderWith, hasOutsideData, OUTSIDE_DATA, ROOT } from "../support.ts";

const SHOPS = join(ROOT, "test/scenario/dimacs/three-shops.dat");
const shops = readFileSync(SHOPS, "utf8");

describe("a DIMACS instance", () => {
  test("is solved, written and checked", async () => {
    const out = join(folderWith(), "new", "out.txt");
    const result = await solve(SHOPS, { iterations: 200, out });
    expect(result).toMatchObject({ name: "three-shops", feasible: true, costs: { routing: 160 }, notes: [] });
    expect(result.cost).toBeCloseTo(174.2, 9);
    expect(result.days[1].routes.flatMap(({ stops }) => stops)).toContainEqual({
      site: "3",
      delivered: 40,
      collected: 0,
    });
    expect(await checkSchedule(SHOPS, out)).toEqual({ ...result, misstated: [] });
  });

  test("whose depot runs low gets no more than the depot has", async () => {
    const folder = folderWith({ "low.dat": shops.replace("100\t45", "0\t28") });
    const { feasible, days } = await solve(join(folder, "low.dat"), { iterations: 300 });
    const sent = days.map(({ routes }) => routes.reduce((total, { load }) => total + load, 0));
    expect(feasible).toBe(true);
    expect(sent[0] + sent[1]).toBeLessThanOrEqual(56);
    expect(sent[0] + sent[1] + sent[2]).toBeGreaterThanOrEqual(80);
  });

  test.each([
    [shops.replace("60\t2", "12\t2"), "Stop 3 runs short on day 3 even with a full delivery every day"],
    [shops.replace("100\t45", "0\t20"), "By day 3 the sites need 80, and the depot has had 60."],
    [shops.replace("60\t2", "20\t1"), "The vehicles may be too few"],
  ])("that has no solution says why, and writes nothing: %#", async (text, cause) => {
    const folder = folderWith({ "a.dat": text });
    const out = join(folder, "a.txt");
    const { feasible, notes } = await solve(join(folder, "a.dat"), { iterations: 100, out });
    expect({ feasible, written: existsSync(out) }).toEqual({ feasible: false, written: false });
    expect(notes.join()).toContain(cause);
  });

  test.each([
    [{ out: SHOPS }, /this is the name of an instance/],
    [{ out: ROOT }, /is not a file/],
    [{ days: 2 }, /The setting days is for a scenario/],
    [{ iterations: 0, timeLimit: "3" }, /iterations is 0.*\ntimeLimit is "3"/],
  ])("with the wrong options is refused: %#", async (options, message) => {
    await expect(solve(SHOPS, options)).rejects.toThrow(message);
  });
});

describe("a scenario", () => {
  const site = (id, x, y, more) => ({
    id,
    x,
    y,
    demand_mean: 4,
    holding_cost: 0.5,
    stockout_cost: 900,
    capacity: 20,
    ...more,
  });
  const scenario = (sites, more) => ({
    days: 9,
    depot: { x: 0, y: 0 },
    demand: { distribution: "constant" },
    fleet: { capacity: 25, fixed_cost: 30 },
    sites,
    ...more,
  });

  const timed = (start, end) => ({ opening_hours: [7, 19], fleet: { capacity: 25, speed: 40, start, end } });

  /** What the engine charges over all the days when a policy drives the plan's routes. */
  async function replayed(spec, { days }) {
    const create = ({ scenario: { items } }) => ({
      decide({ day }) {
        const itemOf = (site) => items.findIndex(({ id }) => id === site);
        const routes = (days[day - 1]?.routes ?? []).map(({ stops }) => ({
          stops: stops.map(({ site, delivered }) => ({ item: itemOf(site), quantity: delivered })),
        }));
        const byItem = items.map((_, item) => ({ item, quantity: 0 }));
        for (const { item, quantity } of routes.flatMap(({ stops }) => stops)) byItem[item].quantity += quantity;
        return { deliveries: byItem.filter(({ quantity }) => quantity > 0), routes };
      },
    });
    const { cost } = await simulate({ scenario: spec, policy: { name: "replay", create } });
    return cost.total * days.length;
  }

  test.each([
    [
      "stocks",
      scenario([site("a", 9, 2, { initial_stock: 6 }), site("b", -4, 7), site("c", 8, 5, { demand_mean: 2.5 })]),
    ],
    [
      "weekdays",
      scenario([site("a", 9, 2), site("b", 3, 7)], {
        demand: { distribution: "constant", weekday: [1, 1, 1, 1, 2, 1, 0] },
      }),
    ],
    [
      "a site that needs two trucks a day",
      scenario([site("a", 9, 2, { demand_mean: 40, capacity: 90 }), site("b", 3, 7)]),
    ],
    [
      "sales before the truck comes",
      scenario([site("a", 90, 20), site("b", 30, 70, { initial_stock: 9, stockout_cost: 0.1 })], timed(6, 18)),
    ],
    [
      "night deliveries",
      scenario(
        [site("a", 90, 20, { windows: "1-4", initial_stock: 5 }), site("b", 30, 70, { windows: "22-3" })],
        timed(20, 6),
      ),
    ],
    ...["lost", "backlog", "emergency"].map((shortage) => [
      `delivery days that leave a site short (${shortage})`,
      scenario([site("a", 9, 2, { delivery_days: "wed fri sun", capacity: 24 }), site("b", 3, 7)], { shortage }),
    ]),
  ])("with %s costs what the engine charges for the same routes", async (_, spec) => {
    const result = await solve(spec, { iterations: 200 });
    expect(result.feasible).toBe(true);
    expect(result.cost).toBeCloseTo(await replayed(spec, result), 6);
  });

  test("gets the economic order interval", async () => {
    // A trip costs 50, and a cycle of n days holds 4 * n * (n - 1) / 2 for a day: 5 days cost 18 a day, 4 days 18.5.
    const { cost, days } = await solve(scenario([site("a", 10, 0, { holding_cost: 1, capacity: 99 })], { days: 20 }), {
      iterations: 50,
    });
    expect(days.filter(({ routes }) => routes.length > 0).map(({ day }) => day)).toEqual([1, 6, 11, 16]);
    expect(cost).toBeCloseTo(20 * 18, 9);
  });

  test("keeps a reserve for the hours before a delivery", async () => {
    const { costs, notes } = await solve(scenario([site("a", 90, 20, { initial_stock: 4 })], timed(6, 18)), {
      iterations: 50,
    });
    expect({ stockout: costs.stockout, notes }).toEqual({ stockout: 0, notes: [] });
  });

  test("has nothing delivered within its lead time, and says what that costs", async () => {
    const { days, costs, notes } = await solve(scenario([site("a", 9, 2, { lead_time: 2, initial_stock: 5 })]), {
      iterations: 50,
    });
    expect(days.map(({ routes }) => routes.length).slice(0, 3)).toEqual([0, 0, 1]);
    expect(costs.stockout).toBe(3 * 900);
    expect(notes).toEqual([expect.stringMatching(/run short under any plan.*: a\.$/)]);
  });

  test("of a year is planned for four weeks, or as asked", async () => {
    const year = scenario([site("a", 9, 2)], { days: 365, demand: {} });
    const { days, notes } = await solve(year, { iterations: 5 });
    expect(days).toHaveLength(28);
    expect(notes).toEqual([
      expect.stringContaining("first 28 of the scenario's 365"),
      expect.stringContaining("no safety stock"),
    ]);
    expect((await solve(year, { iterations: 5, days: 3 })).days).toHaveLength(3);
  });

  test.each([
    ["cross-dock", {}, /does not handle cross-docks/],
    ["zhao-2014", { days: 5000 }, /takes at most \d+ days/],
    ["zhao-2014", { out: "plan.txt" }, /written only for a DIMACS instance/],
  ])("%s is refused with %o", async (name, options, message) => {
    await expect(solve(name, options)).rejects.toThrow(message);
  });
});

describe.skipIf(!hasOutsideData)("the published instances", () => {
  const folder = join(OUTSIDE_DATA, "dimacs-irp");

  test.each([
    ["S_abs1n5_2_L3", 1373.41, 0, 300],
    ["S_abs1n10_3_H3", 4722.42, 0, 6000],
    ["S_abs2n15_4_L3", 3304.41, 0, 3000],
    ["L_abs2n50_2_H", 27848.92, 0.015, 5000],
  ])("%s comes near its best known cost", async (name, best, gap, iterations) => {
    const { feasible, cost } = await solve(join(folder, `${name}.dat`), { iterations });
    expect(feasible).toBe(true);
    expect(Math.abs(cost / best - 1)).toBeLessThanOrEqual(gap + 1e-9);
  });
});
