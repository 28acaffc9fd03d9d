import { describe, expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { relaxedPrices } from "../../src/bound/relaxed/prices.ts";
import { leastCostOf, subproblemOf } from "../../src/bound/subproblems/item.ts";
import { costRatesOf } from "../../src/bound/transport.ts";
import { below, stream } from "../../src/model/random.ts";
import { optimum } from "./optimum.ts";

const PRODUCTS = "two products at a site that may be absent";
const RULES = ["lost", "backlog", "emergency"];
const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);
const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat"];

/** Each changes a tiny scenario. Distances are always asymmetric, and far from the triangle inequality. */
const FEATURES = {
  "an unlimited truck": () => {},
  "a truck smaller than a tank": (spec, pick) => Object.assign(spec.fleet, { capacity: pick(1, 3) }),
  "fixed and trip costs": (spec, pick) =>
    Object.assign(spec.fleet, { capacity: 4, fixed_cost: pick(1, 9), trip_cost: 2 }),
  "several trips a vehicle": (spec, pick) =>
    Object.assign(spec.fleet, { capacity: 2, fixed_cost: pick(3, 12), trip_cost: 1, multi_trip: true }),
  presence: (spec) => Object.assign(spec.sites[0], { presence: 0.4 }),
  "weekdays and a closed day": (spec) => {
    Object.assign(spec.sites[0], { factor_tue: 0, factor_fri: 2, delivery_days: WEEK });
  },
  "two depots": (spec) => {
    spec.depots.push({ id: "e" });
    spec.sites[0].depots = ["e"];
    spec.fleet.capacity = 3;
  },
  "an ordering site": (spec, pick) => {
    spec.sites[0] = { id: "s0", kind: "ordering", demand_values: [0, 1, 3], stockout_cost: pick(2, 20), presence: 0.7 };
    spec.fleet.capacity = 2;
  },
};

function tiny(count, shortage, feature, seed) {
  const random = stream("tiny", count, shortage, feature, seed);
  const pick = (least, most) => least + below(random, most - least + 1);
  const sites = Array.from({ length: count }, (_, k) => ({
    id: `s${k}`,
    demand_values: [pick(0, 1), pick(1, 2)],
    holding_cost: pick(1, 8) / 4,
    stockout_cost: pick(4, 30),
    capacity: count === 1 ? pick(2, 9) : pick(2, 6 - count),
  }));
  const spec = { sites, depots: [{ id: "d" }], shortage, fleet: {}, demand: { distribution: "empirical" } };
  if (feature === PRODUCTS) {
    for (const [k, site] of sites.entries()) site.product = `p${k}`;
    for (const site of sites.slice(0, 2)) Object.assign(site, { id: "s0", presence: 0.6 });
  } else FEATURES[feature](spec, pick);
  const places = [...new Set([...spec.depots, ...sites].map(({ id }) => id))];
  spec.distances = places.map((from) => places.map((to) => (from === to ? 0 : pick(1, 4) ** 2)));
  return loadScenario(spec);
}

/** The bound that a large scenario would get. */
function relaxedBound(scenario) {
  const [rates] = costRatesOf(scenario);
  const day = rates.perDay / scenario.items.length;
  const subproblems = scenario.items.map((item) => subproblemOf(scenario, item, 60, 1e-3));
  const { visit, unit } = relaxedPrices(
    { scenario, rates, subproblems, collection: [0, 0, 0] },
    { rounds: 6, iterations: 300 },
  ).duals;
  const costs = scenario.items.map((item, i) =>
    leastCostOf(scenario, item, { day, visit: visit[i], unit: unit[i] }, 1e6),
  );
  return costs.reduce((a, b) => a + b);
}

describe.each(RULES)("against the exact optimum, with shortage: %s", (shortage) => {
  test.each(Object.keys(FEATURES))("one site with %s", async (feature) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const scenario = await tiny(1, shortage, feature, seed);
      const ratio = (await lowerBound(scenario)).bound / optimum(scenario, 12);
      expect(ratio).toBeLessThanOrEqual(1);
      // An order's later days of waiting are left out, as are its later truckloads unless the rest is lost.
      expect(ratio).toBeGreaterThan(feature === "an ordering site" && shortage !== "lost" ? 0.6 : 0.9999);
    }
  });

  test.each([...Object.keys(FEATURES), PRODUCTS])("two and three sites with %s", async (feature) => {
    const counts = shortage === "backlog" && /weekdays|ordering/.test(feature) ? [2] : [2, 3];
    for (let seed = 0; seed < SEEDS; seed++) {
      for (const count of counts) {
        const scenario = await tiny(count, shortage, feature, seed);
        const best = optimum(scenario, 3 - count);
        const { bound } = await lowerBound(scenario);
        const relaxed = relaxedBound(scenario);
        expect(bound).toBeLessThanOrEqual(best);
        // A pair that shares one unlimited truck is solved whole.
        const whole = count === 2 && scenario.fleet.capacity === Infinity;
        expect(bound).toBeGreaterThan((whole ? 0.999 : 0.7) * best);
        expect(relaxed).toBeLessThanOrEqual(bound * (1 + 1e-5));
        expect(relaxed).toBeGreaterThan(0.4 * bound);
      }
    }
  });
});
