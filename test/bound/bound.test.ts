import { describe, expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { makeFleet } from "../../src/model/fleet.ts";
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

/** A list of vehicle types, even of one, takes the method of large scenarios. */
async function relaxedBound(scenario) {
  const found = await lowerBound({ ...scenario, fleet: { ...scenario.fleet, types: [scenario.fleet] } });
  expect(found.method).toBe("relaxed");
  return found.bound;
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
        const relaxed = await relaxedBound(scenario);
        expect(bound).toBeLessThanOrEqual(best);
        // A pair that shares one unlimited truck is solved whole.
        const whole = count === 2 && scenario.fleet.capacity === Infinity;
        expect(bound).toBeGreaterThan((whole ? 0.99 : 0.7) * best);
        expect(relaxed).toBeLessThanOrEqual(best);
        expect(relaxed).toBeGreaterThan(0.4 * bound);
      }
    }
  });
});

test.each(RULES)(
  "three sites at one place are solved whole, well above the quick bound's pair: %s",
  async (shortage) => {
    const sites = [1, 2, 3].map((id) => ({
      id,
      x: 6,
      y: 0,
      demand_values: [0, 1],
      holding_cost: 0.2 * id,
      capacity: 3,
    }));
    const terms = { site_defaults: { stockout_cost: 25 }, demand: { distribution: "empirical" } };
    const scenario = await loadScenario({ sites, depot: { x: 0, y: 0 }, shortage, ...terms });
    const best = optimum(scenario);
    const { bound, shares } = await lowerBound(scenario);
    expect(bound).toBeLessThanOrEqual(best);
    expect(bound).toBeGreaterThan(0.99 * best);
    expect((await lowerBound(scenario, { effort: "quick" })).bound).toBeLessThan(0.97 * best);
    expect(shares[0].group).toEqual(["1", "2", "3"]);
    expect(shares.reduce((total, { cost }) => total + cost, 0)).toBeCloseTo(bound, 12);
  },
);

/** Each gives a tiny scenario a fleet, and may change its items. */
const FLEETS = {
  "a cheap van and a dear truck": (pick) => ({
    types: [
      makeFleet({ capacity: 1, fixedCost: pick(0, 2) }),
      makeFleet({ capacity: 4, fixedCost: pick(3, 9), costPerDistance: 2 }),
    ],
  }),
  "a site that admits the dear type only": (pick, items) => {
    items[0].types = [1];
    return {
      types: [makeFleet({ capacity: 4 }), makeFleet({ capacity: 2, tripCost: pick(1, 9), costPerDistance: 1.5 })],
    };
  },
  "one type that makes several trips": (pick) => ({
    types: [
      makeFleet({ capacity: 1, fixedCost: pick(4, 9), multiTrip: true }),
      makeFleet({ capacity: 3, fixedCost: pick(2, 12) }),
    ],
  }),
  "weight and volume": (pick, items) => {
    for (const item of items) item.size = [pick(1, 3), pick(0, 3)];
    return { dimensions: ["weight", "volume"], capacities: [6, 5], tripCost: 3 };
  },
  "routes that do not return": () => ({ capacity: 3, end: "open" }),
};

test.each(Object.keys(FLEETS))("against the exact optimum, with %s", async (name) => {
  for (let seed = 0; seed < 3 * SEEDS; seed++) {
    const random = stream("fleets", name, seed);
    const plain = await tiny(2, RULES[seed % 2], "an unlimited truck", seed);
    const items = plain.items.map((item) => ({ ...item }));
    const fleet = makeFleet(FLEETS[name]((least, most) => least + below(random, most - least + 1), items));
    const ratio = (await lowerBound({ ...plain, items, fleet })).bound / optimum({ ...plain, items, fleet });
    expect(ratio).toBeLessThanOrEqual(1);
    expect(ratio).toBeGreaterThan(0.5);
  }
});

test("orders pay for the room left in the day's last truck, and stay under the exact optimum", async () => {
  for (let seed = 0; seed < 4 * SEEDS; seed++) {
    const random = stream("whole trips", seed);
    const sites = [1, 2].map((id) => ({
      id,
      x: random(),
      y: random(),
      kind: "ordering",
      demand_values: [1 + below(random, 2), 3 + below(random, 3)],
      presence: id === 1 ? 1 : 0.7,
      stockout_cost: seed % 2 ? 500 : 25,
    }));
    const fleet = { capacity: 4, fixed_cost: 30 };
    const scenario = await loadScenario({ sites, depot: { x: 0, y: 0 }, fleet, demand: { distribution: "empirical" } });
    const best = optimum(scenario);
    const { bound } = await lowerBound(scenario);
    expect(bound).toBeLessThanOrEqual(best);
    if (seed % 2 === 0) continue;
    expect(bound).toBeGreaterThan(0.97 * best);
    if (seed < 4) expect((await lowerBound(scenario, { effort: "quick" })).bound).toBeLessThan(0.95 * best);
  }
});

test("sites that can only be reached by way of each other have a bound", async () => {
  const plain = await tiny(2, "lost", "an unlimited truck", 0);
  const values = Float64Array.of(0, 2, Infinity, Infinity, 0, 3, 1, Infinity, 0);
  const items = plain.items.map((item) => ({ ...item, roundTripCost: 6 }));
  const scenario = { ...plain, items, distances: { kind: "matrix", size: 3, values } };
  const best = optimum(scenario);
  for (const bound of [(await lowerBound(scenario)).bound, await relaxedBound(scenario)]) {
    expect(bound).toBeLessThanOrEqual(best);
    expect(bound).toBeGreaterThan(0.9 * best);
  }
});
