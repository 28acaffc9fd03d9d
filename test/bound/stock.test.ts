import { describe, expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { boundModel } from "../../src/bound/subproblems/model.ts";
import { StockProgram } from "../../src/bound/subproblems/stock.ts";
import { distributionOf } from "../../src/demand/demand.ts";
import { below, stream } from "../../src/model/random.ts";
import { optimum } from "./optimum.ts";

const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);
const SETTLED = { tolerance: 1e-7, mostDays: 3000 };

/** One site, whose round trip costs `trip`. */
function oneSite(site, trip, rest = {}) {
  return loadScenario({ sites: [{ id: "a", x: trip / 2, y: 0, ...site }], depot: { id: "d", x: 0, y: 0 }, ...rest });
}

function leastCost(scenario, levels, prices = {}, stopping = SETTLED) {
  const [item] = scenario.items;
  const stock = new StockProgram(boundModel(scenario, item, levels));
  return stock.leastCost({ day: 0, visit: item.roundTripCost, unit: 0, ...prices }, stopping);
}

describe("a grid that misses the demand's values", () => {
  test.each(["lost", "backlog", "emergency"])("never lies above the optimum: %s", async (shortage) => {
    for (let seed = 0; seed < 4 * SEEDS; seed++) {
      const random = stream("coarse", shortage, seed);
      const site = {
        distribution: "empirical",
        demand_values: Array.from({ length: 1 + (seed % 3) }, () => 1 + below(random, 9)),
        holding_cost: 0.1 + random(),
        stockout_cost: 3 + 20 * random(),
        capacity: 8 + below(random, 20),
        presence: seed % 4 === 3 ? 0.6 : 1,
      };
      const fleet = seed % 2 ? { capacity: 5 + below(random, 9) } : {};
      const scenario = await oneSite(site, 2 + 30 * random(), { shortage, fleet });
      const best = optimum(scenario, 12);
      for (const levels of [2, 3, 5, 7, 11, 17, 23]) expect(leastCost(scenario, levels)).toBeLessThan(best + 1e-6);
      // Tenths of the same quantities, at ten times the costs of a unit, are the same problem off the whole numbers.
      const tenths = {
        ...site,
        demand_values: site.demand_values.map((value) => value / 10),
        capacity: site.capacity / 10,
        holding_cost: site.holding_cost * 10,
        stockout_cost: site.stockout_cost * 10,
      };
      const small = { shortage, fleet: fleet.capacity ? { capacity: fleet.capacity / 10 } : {} };
      const fine = leastCost(await oneSite(tenths, scenario.items[0].roundTripCost, small), 300);
      expect(fine).toBeLessThan(best + 1e-6);
      expect(fine).toBeGreaterThan(0.999 * best);
    }
  });

  test.each(["normal", "gamma", "log-normal", "uniform"])("lies just under the newsvendor's cost: %s", async (name) => {
    const site = { distribution: name, demand_mean: 900, demand_sd: 300, holding_cost: 1, stockout_cost: 9 };
    const scenario = await oneSite(site, 0);
    const demand = distributionOf(scenario.items[0].demand);
    // With free visits each day is a newsvendor's, and here each unit sold costs 2.
    const costs = Array.from({ length: 3000 }, (_, level) => 1800 + level - 900 + (1 + 9 - 2) * demand.loss(level));
    const best = Math.min(...costs);
    for (const levels of [4, 9, 30]) expect(leastCost(scenario, levels, { unit: 2 })).toBeLessThan(best);
    expect(leastCost(scenario, 200, { unit: 2 })).toBeLessThan(best);
    expect(leastCost(scenario, 200, { unit: 2 })).toBeGreaterThan(0.999 * best);
  });
});

describe("constant demand with no capacity", () => {
  const site = { distribution: "constant", demand_mean: 2.3, holding_cost: 0.1, stockout_cost: 500 };
  const best = Math.min(...Array.from({ length: 99 }, (_, k) => 200 / (k + 1) + (0.1 * 2.3 * k) / 2));

  test("costs what the best whole number of days between visits does", async () => {
    expect(leastCost(await oneSite(site, 200), 300)).toBeCloseTo(best, 4);
  });

  test("stays under that whenever the iteration stops", async () => {
    const scenario = await oneSite(site, 200);
    for (const mostDays of [1, 5, 40, 90])
      expect(leastCost(scenario, 300, {}, { tolerance: 0, mostDays })).toBeLessThan(best + 1e-9);
  });

  test("pays only for its units if holding is free, since one visit can last for ever", async () => {
    expect(leastCost(await oneSite({ ...site, holding_cost: 0 }, 200), 300, { unit: 3 })).toBeCloseTo(6.9, 4);
  });
});

test("a trace costs what the best plan made in advance does", async () => {
  // Wagner and Whitin (1958): one visit for the 5 and the 1, holding 1 for two nights, and one for the 7.
  const site = { distribution: "trace", demand_values: [5, 0, 1, 0, 7, 0], holding_cost: 1, stockout_cost: 99 };
  expect(leastCost(await oneSite(site, 10), 300)).toBeCloseTo(22 / 6, 5);
});

test("seasons and weekdays are followed day by day", async () => {
  // With no room to keep anything overnight in the busy half of the year, each day with demand takes a visit.
  const site = { distribution: "constant", demand_mean: 4, capacity: 4, holding_cost: 0, stockout_cost: 99 };
  const scenario = await oneSite(site, 10, { demand: { season: [1, 0], weekday: [1, 1, 1, 1, 1, 0, 0] } });
  expect(leastCost(scenario, 50)).toBeCloseTo((10 * (183 / 365) * 5) / 7, 5);
});

test("a coarse grid keeps most of the cost where shortage is far dearer than anything else", async () => {
  // The cycle of 5 days costs 50 / 5 for visits and 1 x (4 + 3 + 2 + 1) / 5 for stock; the noise adds a little.
  const site = {
    distribution: "normal",
    demand_mean: 1000,
    demand_sd: 1,
    holding_cost: 0.001,
    stockout_cost: 1e4,
    capacity: 5300,
  };
  const cost = leastCost(await oneSite(site, 50), 200);
  expect(cost).toBeLessThan(12.01);
  expect(cost).toBeGreaterThan(11.8);
});

test("a long trace off the grid loses little against the same trace on it", async () => {
  const values = Array.from({ length: 91 }, (_, day) => 30 + ((day * day) % 17) * 4);
  const site = {
    distribution: "trace",
    demand_values: values,
    holding_cost: 0.02,
    stockout_cost: 1,
    delivery_days: ["mon", "thu"],
  };
  const scenario = await oneSite(site, 30);
  const ratio = leastCost(scenario, 80, {}, { tolerance: 1e-3, mostDays: 500 }) / leastCost(scenario, 900);
  expect(ratio).toBeLessThanOrEqual(1);
  expect(ratio).toBeGreaterThan(0.9);
});
