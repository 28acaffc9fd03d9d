import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { Relaxation } from "../../src/bound/lagrangian.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { Labelling } from "../../src/bound/quantities/labelling.ts";
import { proveByQuantity } from "../../src/bound/quantities/prices.ts";
import { relaxedSearch } from "../../src/bound/relaxed/prices.ts";
import { subproblemOf } from "../../src/bound/subproblems/item.ts";
import { costRatesOf } from "../../src/bound/transport/rates.ts";
import { below, stream } from "../../src/model/random.ts";
import { optimum } from "./optimum.ts";

const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);

/** The most profitable trip that calls at no stop twice, by trying every order and every load. */
function bestProfit({ stops, cost }, prizes, room, at = stops, seen = []) {
  let best = at === stops ? -Infinity : -cost(at, stops);
  for (let to = 0; to < stops; to++) {
    for (let load = 1; load <= room && load < prizes[to].length && !seen.includes(to); load++) {
      const rest = bestProfit({ stops, cost }, prizes, room - load, to, [...seen, to]);
      best = Math.max(best, prizes[to][load] - cost(at, to) + rest);
    }
  }
  return best;
}

test("labelling misses no trip, and is exact where every stop is remembered", () => {
  for (let seed = 0; seed < 16 * SEEDS; seed++) {
    const random = stream("labelling", seed);
    const [stops, steps] = [2 + (seed % 9), 3 + (seed % 3)];
    const rows = Array.from({ length: stops + 1 }, () => Array.from({ length: stops + 1 }, () => 9 * random()));
    const legs = { stops, cost: (from, to) => rows[from][to] };
    const prizes = rows
      .slice(1)
      .map(() => Float64Array.from({ length: 2 + below(random, 3) }, (_, k) => k && 12 * random()));
    const trips = new Labelling(legs, steps).mostProfitable(prizes, false);
    const found = Math.max(...trips.map(({ profit }) => profit));
    const best = bestProfit(legs, prizes, steps);
    expect(found).toBeGreaterThan(best - 1e-9);
    if (stops <= 7) expect(found).toBeCloseTo(best, 9);
    for (const { stops: called, loads, cost, profit } of trips)
      expect(called.reduce((total, stop, k) => total + prizes[stop][loads[k]], -cost)).toBeCloseTo(profit, 9);
  }
});

test("where a truck holds about two deliveries, prices by quantity beat those of the flows", async () => {
  const random = stream("few stops");
  const scenario = await loadScenario({
    sites: Array.from({ length: 8 }, (_, k) => ({ id: k + 1, x: 40 * random() - 20, y: 40 * random() - 20 })),
    depot: { x: 0, y: 0 },
    site_defaults: { demand_mean: 5, holding_cost: 0.1, stockout_cost: 9, capacity: 30 },
    fleet: { capacity: 45 },
  });
  const subproblems = scenario.items.map((item) => subproblemOf(scenario, item, 40, 1e-6));
  const [rates] = costRatesOf(scenario);
  const relaxation = new Relaxation({
    scenario,
    rates,
    subproblems,
    surcharges: subproblems.map(() => 0),
    adjustment: 0,
  });
  const { duals, cost } = relaxedSearch(relaxation.setting, { rounds: 12, iterations: 300 }, 0)(relaxation);
  const { bound, shares } = await proveByQuantity(relaxation, duals);
  expect(bound / cost).toBeGreaterThan(1.01);
  expect(shares.some(({ quantityPrices }) => quantityPrices.length > 0)).toBe(true);
});

test.each(["lost", "backlog", "emergency"])(
  "a truck that holds few deliveries stays under the exact optimum: %s",
  async (shortage) => {
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const random = stream("quantities", shortage, seed);
      const sites = [1, 2, 3].map((id) => ({
        id,
        x: 9 * Math.cos(id + random()),
        y: 9 * Math.sin(id + random()),
        demand_values: seed % 2 ? [0, 1] : [1],
        holding_cost: 0.5 + 2 * random(),
        stockout_cost: 30,
        capacity: 3,
      }));
      const fleet = { capacity: 2 + below(random, 3) };
      const scenario = await loadScenario({
        sites,
        depot: { x: 0, y: 0 },
        shortage,
        fleet,
        demand: { distribution: "empirical" },
      });
      const ratio = (await lowerBound(scenario)).bound / optimum(scenario);
      expect(ratio).toBeLessThanOrEqual(1);
      expect(ratio).toBeGreaterThan(0.9);
    }
  },
);
