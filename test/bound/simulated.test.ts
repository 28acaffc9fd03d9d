import { expect, test } from "vitest";
import direct from "../../policies/direct.ts";
import onDemand from "../../policies/on-demand.ts";
import { loadScenario } from "../../src/api/load.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { replicate, train } from "../../src/engine/setup.ts";
import { stream } from "../../src/model/random.ts";
import { routerNamed } from "../../src/papers/routers.ts";

const depot = { id: "d", x: 0, y: 0 };

/** Fills every site every so many days, and leaves the routes to the router. */
const fillEvery = (days) => ({
  name: "fill",
  create: () => ({
    decide: ({ day, room }) => ({
      deliveries: day % days === 0 ? [...room].map((quantity, item) => ({ item, quantity })) : [],
    }),
  }),
});

async function simulated(scenario, policy) {
  const options = Object.fromEntries(Object.entries(policy.options ?? {}).map(([key, spec]) => [key, spec.default]));
  const setup = { scenario, policy, options, router: routerNamed("auto") };
  return replicate(setup, await train(setup), 0).cost.total;
}

async function boundOf(scenario) {
  return (await lowerBound(scenario, { effort: "quick" })).bound;
}

test("one site with continuous demand: the bound is the cost of the best (s,S) policy, within noise", async () => {
  const site = { id: "a", x: 20, y: 0, demand_mean: 700, demand_sd: 250, holding_cost: 0.01, stockout_cost: 0.3 };
  const spec = { sites: [site], depot, shortage: "backlog", demand: { distribution: "gamma" }, days: 40_000 };
  const scenario = await loadScenario(spec);
  const ratio = (await simulated(scenario, direct)) / (await boundOf(scenario));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.01);
});

// Each truck is full and each shift is used up, so the relaxations lose nothing and any excess in the bound would show.
test.each([
  ["a shift", { speed: 20, shift: 6, loading_time: 0.5 }, { service_time: 0.5 }],
  ["a range", { range: 80 }, {}],
])("the fixed cost of a vehicle that makes two trips within %s is met exactly", async (_, limit, terms) => {
  const order = { kind: "ordering", distribution: "constant", demand_mean: 10, stockout_cost: 99, ...terms };
  const sites = [1, -1].flatMap((side) => [
    { id: `x${side}`, x: 20 * side, y: 0, ...order },
    { id: `y${side}`, x: 0, y: 20 * side, ...order },
  ]);
  const fleet = { capacity: 10, fixed_cost: 100, trip_cost: 7, multi_trip: true, ...limit };
  const scenario = await loadScenario({ sites, depot, fleet, days: 2 });
  expect(await simulated(scenario, onDemand)).toBeCloseTo(2 * 100 + 4 * 47, 6);
  expect(await boundOf(scenario)).toBeCloseTo(2 * 100 + 4 * 47, 3);
});

test("a cross-dock's full trucks are met exactly, collection included", async () => {
  const scenario = await loadScenario({
    sites: [{ id: "a", x: 5, y: 0, kind: "ordering", distribution: "constant", demand_mean: 8, stockout_cost: 99 }],
    suppliers: [{ id: "f", x: 0, y: 3, supply: 20 }],
    depot,
    fleet: { capacity: 4, trip_cost: 11, fixed_cost: 1 },
    cross_dock: { pickup_trip_cost: 2 },
    days: 2,
  });
  expect(await simulated(scenario, onDemand)).toBeCloseTo(2 * 22 + 2 * 9, 6);
  expect(await boundOf(scenario)).toBeCloseTo(2 * 22 + 2 * 9, 3);
});

test.each([
  ["lead times", { lead_time: 2, shortage: "backlog" }],
  ["timed days", { fleet: { capacity: 400, speed: 30, vehicles: 3 }, opening_hours: [6, 20] }],
  [
    "seasons",
    { demand: { distribution: "gamma", cv: 0.3, season: [0.8, 1.2, 0.8, 1.2, 0.8, 1.2] }, shortage: "emergency" },
  ],
  ["two products", { site_defaults: { presence: 0.8 } }],
])("with %s, 16 items lie under a simulated policy, and not far under", async (feature, rest) => {
  const random = stream("simulated", feature);
  const paired = feature === "two products";
  const points = Array.from({ length: 16 }, () => ({ x: 20 + 9 * random(), y: 9 * random() }));
  const sites = points.map((point, k) => ({
    ...(paired ? { id: `s${k >> 1}`, product: `p${k % 2}`, ...points[k >> 1] } : { id: `s${k}`, ...point }),
    demand_mean: 10,
    capacity: 45,
    holding_cost: 0.05,
    stockout_cost: 3,
  }));
  const scenario = await loadScenario({ sites, depot, days: 120, warmup: 9, router_iterations: 5, ...rest });
  const found = await lowerBound(scenario, { effort: "quick" });
  const cost = await simulated(scenario, fillEvery(feature === "lead times" ? 2 : 3));
  expect(found.method).toBe("relaxed");
  expect(found.bound).toBeLessThan(cost);
  expect(found.bound).toBeGreaterThan(0.55 * cost);
});

test("a site that nothing is lost by leaving costs nothing", async () => {
  const sites = [
    { id: "a", x: 1, y: 0, demand_mean: 5, holding_cost: 1, stockout_cost: 0 },
    { id: "b", x: 2, y: 0, demand_mean: 0, holding_cost: 1, stockout_cost: 9 },
  ];
  expect(await boundOf(await loadScenario({ sites, depot, shortage: "backlog", fleet: { capacity: 3 } }))).toBe(0);
});

test("a quick bound is declined where it would be slow", async () => {
  const site = { demand_mean: 5, holding_cost: 1, stockout_cost: 9 };
  const sites = Array.from({ length: 1001 }, (_, k) => ({ id: k + 1, x: k, y: 1, ...site }));
  const found = await lowerBound(await loadScenario({ sites, depot }), { effort: "quick" });
  expect(found).toEqual({ bound: null, reason: expect.stringContaining("milkrun bound") });
});

test("units from a far supplier pay for its trips, once the near one has run out", async () => {
  const scenario = await loadScenario({
    sites: [{ id: "a", x: 5, y: 0, kind: "ordering", distribution: "constant", demand_mean: 8, stockout_cost: 99 }],
    suppliers: [
      { id: "near", x: 0, y: 3, supply: 4 },
      { id: "far", x: 0, y: -20, supply: 20 },
    ],
    depot,
    fleet: { capacity: 4 },
    days: 2,
  });
  expect(await simulated(scenario, onDemand)).toBeCloseTo(2 * 10 + 6 + 40, 6);
  expect(await boundOf(scenario)).toBeCloseTo(2 * 10 + 6 + 40, 3);
});

test("trucks that returns fill are met exactly", async () => {
  const order = { kind: "ordering", distribution: "constant", demand_mean: 1, return_mean: 10, stockout_cost: 99 };
  const sites = [1, 2, 3].map((id) => ({ id, x: 20, y: 0, ...order }));
  const scenario = await loadScenario({ sites, depot, fleet: { capacity: 10 }, days: 2 });
  expect(await simulated(scenario, onDemand)).toBeCloseTo(3 * 40, 6);
  expect(await boundOf(scenario)).toBeCloseTo(3 * 40, 3);
});

test("standing and hourly costs are kept, and a delivery after midnight is allowed a night less of holding", async () => {
  const site = {
    id: "a",
    x: 10,
    y: 0,
    distribution: "constant",
    demand_mean: 5,
    capacity: 10,
    holding_cost: 9,
    stockout_cost: 99,
  };
  const spec = { sites: [site], depot, fleet: { speed: 10 }, opening_hours: [8, 20], days: 6, warmup: 2 };
  const plain = await loadScenario(spec);
  const scenario = {
    ...plain,
    fleet: { ...plain.fleet, vehicles: 2, standingCost: 50, costPerHour: 7 },
    hours: { ...plain.hours, end: 30 },
    items: [{ ...plain.items[0], earliest: 25, latest: 28 }],
  };
  const nightly = { name: "nightly", create: () => ({ decide: () => ({ deliveries: [{ item: 0, quantity: 5 }] }) }) };
  const cost = await simulated(scenario, nightly);
  expect(cost).toBeCloseTo(2 * 50 + 20 + 2 * 7, 6);
  expect(await boundOf(scenario)).toBeCloseTo(cost - 9 * 5, 3);
});

test("a bound on a replayed history says what it bounds", async () => {
  const site = { id: "a", x: 5, y: 0, demand_values: [5, 0, 1], holding_cost: 1, stockout_cost: 99 };
  const noteFor = async (distribution) =>
    (await lowerBound(await loadScenario({ sites: [{ ...site, distribution }], depot }))).note;
  expect(await noteFor("trace")).toMatch(/replayed history.*in advance.*future demand/);
  expect(await noteFor("empirical")).toBeUndefined();
});
