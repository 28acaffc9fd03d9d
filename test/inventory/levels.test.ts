import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { allocate } from "../../src/inventory/allocation.ts";
import { dailyChances, GridLoss } from "../../src/inventory/grid.ts";
import { costOfLevels, optimalLevels } from "../../src/inventory/reorder-levels.ts";
import { stockModel, stockModelOf } from "../../src/inventory/stock-model.ts";
import { optimalOrders } from "../../src/inventory/value-iteration.ts";
import { oneSite, rowsOf } from "../scenarios.ts";
import { chainCost, poissonChances } from "./markov.ts";

async function modelOf(site, shortage, fixedCost) {
  const scenario = await loadScenario(oneSite({ capacity: undefined, x: fixedCost / 2, ...site }, { shortage }));
  return stockModelOf(scenario, scenario.items[0]);
}

describe("optimal (s,S)", () => {
  // The expected values are Stockpyl's, for Poisson demand with a backlog.
  it.each(rowsOf(import.meta.dirname, "../fixtures/optimal-s-S.csv"))("matches %o", async (row) => {
    const { holding_cost, stockout_cost, fixed_cost, poisson_mean } = row;
    const model = await modelOf({ holding_cost, stockout_cost, demand_mean: poisson_mean }, "backlog", fixed_cost);
    const levels = optimalLevels(model, fixed_cost);
    expect([levels.reorderPoint, levels.orderUpTo]).toEqual([row.s, row.S]);
    expect(levels.cost).toBeCloseTo(row.cost, 5);
  });

  it("is the best of all pairs under the capacity, by the stationary law of the stock", async () => {
    const terms = fc.record({
      shortage: fc.constantFrom("lost", "backlog"),
      mean: fc.integer({ min: 1, max: 5 }),
      holding: fc.integer({ min: 1, max: 3 }),
      stockout: fc.integer({ min: 12, max: 30 }),
      fixed: fc.integer({ min: 1, max: 25 }),
      capacity: fc.integer({ min: 6, max: 12 }),
    });
    const check = async (given) => {
      const { shortage, mean, holding, stockout, fixed, capacity } = given;
      const model = await modelOf(
        { demand_mean: mean, holding_cost: holding, stockout_cost: stockout },
        shortage,
        fixed,
      );
      let best = shortage === "lost" ? stockout * mean : Infinity;
      for (let high = 1; high <= capacity; high++) {
        for (let low = shortage === "lost" ? 0 : -3; low < high; low++) {
          best = Math.min(best, chainCost({ ...given, chances: poissonChances(mean) }, low, high));
        }
      }
      expect(optimalLevels(model, fixed, capacity).cost).toBeCloseTo(best, 5);
      expect(optimalOrders(model, fixed, shortage === "lost" ? 0 : -8, capacity).cost).toBeCloseTo(best, 4);
    };
    await fc.assert(fc.asyncProperty(terms, check), { seed: 1, numRuns: 10 });
  });

  it("never delivers where losing every sale is cheaper", async () => {
    const model = await modelOf({ stockout_cost: 0.1 }, "lost", 500);
    expect(optimalLevels(model, 500)).toMatchObject({ reorderPoint: -Infinity, cost: expect.closeTo(0.4, 9) });
  });

  it("is the newsvendor's quantile for normal demand in the thousands and free deliveries", async () => {
    const site = { distribution: "normal", demand_mean: 8000, demand_sd: 900, holding_cost: 1, stockout_cost: 9 };
    const model = await modelOf(site, "backlog", 0);
    const { orderUpTo, cost } = optimalLevels(model, 0);
    expect(Math.abs(orderUpTo - (8000 + 1.281552 * 900))).toBeLessThan(model.step);
    expect(cost / (10 * 900 * 0.175498)).toBeCloseTo(1, 2);
  });

  it("loses under 0.1% to its grid with a Poisson mean of 1,500", async () => {
    const site = { demand_mean: 1500, holding_cost: 0.01, stockout_cost: 0.5 };
    const coarse = await modelOf(site, "backlog", 60);
    const scenario = await loadScenario(oneSite({ ...site, capacity: undefined }, { shortage: "backlog" }));
    const daily = dailyChances(scenario.items[0], 1);
    const exact = stockModel({ step: 1, exact: true, daily, holdingCost: 0.01, stockoutCost: 0.5, rule: "backlog" });
    const { reorderPoint, orderUpTo } = optimalLevels(coarse, 60);
    expect(coarse.step).toBeGreaterThan(1);
    expect(costOfLevels(exact, 60, reorderPoint, orderUpTo) / optimalLevels(exact, 60).cost).toBeLessThan(1.001);
  });
});

it("shares a quantity as well as the best of all divisions", async () => {
  const models = await Promise.all(
    [2, 5, 3].map((mean) => modelOf({ demand_mean: mean, stockout_cost: 3 * mean }, "backlog", 1)),
  );
  const claims = models.map((model, k) => ({ model, position: [1, -2, 4][k], room: [9, 6, 9][k] }));
  const costOf = (shares) =>
    claims.reduce((cost, { model, position }, k) => cost + model.cost(position + shares[k]), 0);
  for (const amount of [1, 7, 15]) {
    let best = Infinity;
    for (let a = 0; a <= 9; a++) {
      for (let b = 0; b <= 6; b++)
        if (a + b <= amount && amount - a - b <= 9) best = Math.min(best, costOf([a, b, amount - a - b]));
    }
    expect(costOf(allocate(amount, claims))).toBeCloseTo(best, 9);
  }
});

it("gives the same losses and tails from the first chances and the mean as from all chances", () => {
  const chances = Float64Array.of(0.1, 0.2, 0.05, 0.3, 0, 0.25, 0.1);
  const whole = new GridLoss(chances);
  const cut = new GridLoss(chances.subarray(0, 3), 3.05);
  for (const level of [-1, 0, 1, 2])
    for (const part of ["loss", "tail", "surplus"]) expect(cut[part](level)).toBeCloseTo(whole[part](level), 12);
});
