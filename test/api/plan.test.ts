import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { plan } from "../../src/api/plan.ts";
import { planningFor, train } from "../../src/engine/setup.ts";
import { runSimulation } from "../../src/engine/simulation.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { folderWith, milkrun } from "../support.ts";

const ring = (count, fields = () => ({})) =>
  Array.from({ length: count }, (_, k) => ({
    ...{ id: `S${k}`, x: Math.round(30 * Math.cos(k)), y: Math.round(20 * Math.sin(k)), demand_mean: 3 + k },
    ...{ capacity: 40, initial_stock: 4 * k, holding_cost: 0.3, stockout_cost: 20, ...fields(k) },
  }));
const base = {
  days: 8,
  router_iterations: 20,
  depot: { id: "D", x: 0, y: 0 },
  fleet: { capacity: 70 },
  sites: ring(6),
};
const weekly = { ...base, delivery_days: ["mon", "tue", "thu", "fri"], demand: { weekday: [1, 1, 1, 1, 2, 1, 0] } };
const SCENARIOS = {
  plain: base,
  weekly: { ...weekly, start: "2026-01-07" },
  tight: { ...weekly, fleet: { capacity: 50, vehicles: 1, speed: 40, shift: 3, multi_trip: true } },
  delayed: { ...base, shortage: "backlog", lead_time: 2 },
  absent: { ...base, sites: ring(6, () => ({ presence: 0.6 })) },
  ordering: {
    ...base,
    shortage: "backlog",
    fleet: { capacity: 25, vehicles: 1 },
    sites: ring(6, () => ({ kind: "ordering", presence: 0.7, return_mean: 2 })),
  },
  docked: {
    ...base,
    suppliers: [{ id: "farm", x: 0, y: 40, supply: 500 }],
    sites: ring(4, () => ({ kind: "ordering" })),
  },
  products: { ...base, sites: ring(3).flatMap((site) => ["oil", "gas"].map((product) => ({ ...site, product }))) },
};

/** Each morning of a simulated run as rows of stock, with what the vehicles then did. */
async function simulatedDays(spec, reference) {
  const scenario = await loadScenario(spec);
  const setup = { scenario, ...(await loadPolicy(reference)), router: routerNamed(scenario.router) };
  const planning = await planningFor(setup, await train(setup), 0);
  const { items, sites, products } = scenario;
  const days = [];
  const decide = (state) => {
    const stock = items.map((item, i) => ({
      ...{ site: sites[item.site].id, product: products[item.product], stock: state.stock[i] },
      ...{ present: state.present[i] === 1, returns: state.returns[i] },
      ...Object.fromEntries(state.arriving.map((amounts, k) => [`arriving_${k}`, amounts[i]])),
    }));
    days.push({ day: state.day, stock });
    return planning.decider.decide(state);
  };
  const onDay = ({ plan: made, items: flows }) => {
    const today = days.at(-1);
    for (const [i, row] of today.stock.entries()) if (items[i].ordering) row.order = flows.demand[i];
    today.cost = made.cost;
    today.trips = made.trips.map(({ vehicle, visits }, trip) =>
      visits.map(({ stop, delivered, pickedUp }, k) => [
        vehicle + 1,
        items[stop].id,
        delivered,
        pickedUp,
        made.times?.[trip].arrivals[k],
      ]),
    );
  };
  const streams = { seed: scenario.seed, replication: 0, use: "evaluation" };
  runSimulation({ ...planning, decider: { decide }, streams, observer: { onDay } });
  return days;
}

const tripsOf = ({ routes }) =>
  routes.map(({ vehicle, stops }) =>
    stops.map(({ site, product, delivered, pickedUp, arrival }) => [
      vehicle,
      product ? `${site}/${product}` : site,
      delivered,
      pickedUp,
      arrival,
    ]),
  );

describe("makes the simulator's decision", () => {
  test.each([
    ["plain", "zhao-2"],
    ["plain", "fixed-route"],
    ["weekly", "direct"],
    ["weekly", "lookahead:effort=0.05"],
    ["tight", "s-S"],
    ["delayed", "s-S"],
    ["absent", "s-S"],
    ["ordering", "on-demand"],
    ["ordering", "a-priori:iterations=200"],
    ["docked", "on-demand"],
    ["plain", "refill:level=0.75"],
    ["products", "s-S"],
  ])("in %s under %s", async (name, policy) => {
    const days = await simulatedDays(SCENARIOS[name], policy);
    expect(days.filter(({ trips }) => trips.length > 0).length).toBeGreaterThan(1);
    // Each plan trains anew, so lookahead gets only one busy day.
    const slow = policy.startsWith("lookahead");
    for (const { day, stock, trips, cost } of slow ? days.filter(({ cost }) => cost > 0).slice(-1) : days) {
      const made = await plan({ scenario: SCENARIOS[name], policy, stock, day });
      expect(tripsOf(made).sort()).toEqual(trips.sort());
      expect(made.cost).toBe(cost);
    }
  });

  test("when the day is given by its date or weekday", async () => {
    const [scenario, policy] = [SCENARIOS.weekly, "s-S"];
    for (const { day, stock, trips } of (await simulatedDays(scenario, policy)).slice(0, 7)) {
      const dated = await plan({ scenario, policy, stock, date: `2026-01-${13 + day}` });
      expect(tripsOf(dated)).toEqual(trips);
      expect((await plan({ scenario, policy, stock, weekday: dated.weekday })).routes).toEqual(dated.routes);
    }
  });

  test("and orders what the simulator delivers a lead time later", async () => {
    const days = await simulatedDays(SCENARIOS.delayed, "s-S");
    for (const { day, stock } of days.slice(0, 6)) {
      const { orders } = await plan({ scenario: SCENARIOS.delayed, policy: "s-S", stock, day });
      const booked = days[day].stock.filter((row) => row.arriving_1 > 0);
      expect(orders).toEqual(booked.map(({ site, arriving_1 }) => ({ site, quantity: arriving_1, days: 2 })));
    }
  });
});

const sending = (...quantities) => ({
  name: "fixed",
  create: () => ({ decide: () => ({ deliveries: quantities.map((quantity, item) => ({ item, quantity })) }) }),
});
const stockOf = (...levels) => levels.map((stock, k) => ({ site: `S${k}`, stock }));
const poissonAbove = (mean, level) => {
  let [term, below] = [Math.exp(-mean), 0];
  for (let k = 0; k <= level; term *= mean / ++k) below += term;
  return 1 - below;
};

describe("the chance of running out", () => {
  test("covers the days until the next delivery day", async () => {
    const scenario = { ...weekly, sites: ring(3) };
    const { risks } = await plan({ scenario, policy: sending(0, 6), stock: stockOf(30, 4, 12), weekday: "Friday" });
    // Friday, Saturday and Sunday sell 2 + 1 + 0 times the mean.
    expect(risks.map(({ site, days }) => [site, days])).toEqual([
      ["S2", 3],
      ["S1", 3],
      ["S0", 3],
    ]);
    expect(Math.abs(risks[0].chance - poissonAbove(15, 12))).toBeLessThan(0.025);
    expect(Math.abs(risks[1].chance - poissonAbove(12, 10))).toBeLessThan(0.025);
  });

  test("counts the hours before the vehicle comes", async () => {
    const sites = [{ id: "S0", x: 60, y: 0, demand_mean: 24, distribution: "constant" }];
    const scenario = { ...base, sites, fleet: { speed: 10 } };
    const { risks } = await plan({ scenario, policy: sending(50), stock: stockOf(2) });
    expect(risks).toMatchObject([{ chance: 1, expectedShort: 4 }]);
  });

  test("counts goods on order, and a site that is absent today", async () => {
    const sites = ring(2, (k) => ({ demand_mean: 10, distribution: "constant", lead_time: 2 * k, presence: k || 0.5 }));
    const stock = [
      { site: "S0", stock: 0, present: "no" },
      { site: "S1", stock: 5, arriving_0: 3, arriving_1: 12 },
    ];
    const { risks } = await plan({ scenario: { ...base, sites }, policy: sending(0, 7), stock });
    // 8 for today's 10, then 12 for 10, then 2 + 7 for 10.
    expect(risks).toMatchObject([
      { site: "S1", days: 3, expectedShort: 3 },
      { site: "S0", chance: 0 },
    ]);
  });
});

test("lists the trips that fill a cross-dock", async () => {
  const stock = [
    { site: "S0", order: 5 },
    { site: "S2", order: 7 },
  ];
  const { inbound } = await plan({ scenario: SCENARIOS.docked, policy: "on-demand", stock });
  expect(inbound).toMatchObject([{ distance: 80, stops: [{ site: "farm", pickedUp: 12 }] }]);
});

test("names what the fleet leaves behind, which is the least urgent", async () => {
  const scenario = { ...base, sites: ring(2), fleet: { capacity: 20, vehicles: 1 } };
  const made = await plan({ scenario, policy: sending(20, 20), stock: stockOf(20, 0) });
  expect(made).toMatchObject({ deliveries: [{ site: "S1", quantity: 20 }], waiting: [{ site: "S0", quantity: 20 }] });
});

test("says when the weekday is assumed, and refuses a day that cannot be", async () => {
  const request = { scenario: SCENARIOS.weekly, policy: sending(), stock: stockOf(1, 1, 1, 1, 1, 1) };
  expect((await plan(request)).notes).toEqual([expect.stringMatching(/for a Wednesday.* Give --date/)]);
  await expect(plan({ ...request, date: "2026-02-30" })).rejects.toThrow(/Give a date as/);
  await expect(plan({ ...request, date: "2026-01-05", weekday: "tue" })).rejects.toThrow(/is a Monday/);
  await expect(plan({ ...request, day: 9 })).rejects.toThrow(/from 1 to 8/);
});

const mapped = {
  depot: { id: "D", lat: 50, lon: 8 },
  fleet: { speed: 60, start: 6 },
  sites: [{ id: "S0", name: "=SUM(A1)", lat: 50.5, lon: 8, demand_mean: 5, capacity: 40 }],
};

test("a new plan replaces the last, and no other work", async () => {
  const folder = folderWith({ "mine/routes.csv": "mine" });
  const request = { scenario: mapped, stock: stockOf(3), out: join(folder, "plan") };
  await plan({ ...request, policy: sending(30) });
  expect(existsSync(join(request.out, "routes.geojson"))).toBe(true);
  await plan({ ...request, policy: sending() });
  expect(readdirSync(request.out)).toEqual(["plan.json", "risks.csv", "routes.csv"]);
  await expect(plan({ ...request, policy: sending(), out: join(folder, "mine") })).rejects.toThrow(/--force/);
});

test("the command writes the driver's sheet and the map", () => {
  const folder = folderWith({ "scenario.json": JSON.stringify(mapped), "stock.csv": "Site;On hand\nS0;2,5\n" });
  const words = "plan scenario.json --stock stock.csv --policy s-S:s=10,S=30 --out plan --json".split(" ");
  const read = (name) => readFileSync(join(folder, "plan", name), "utf8");
  expect(JSON.parse(milkrun(words, folder).stdout)).toEqual(JSON.parse(read("plan.json")));
  // Half a degree of latitude is 55.6 km.
  expect(read("routes.csv").split("\n")).toEqual([
    "vehicle,trip,stop,site,name,delivered,arrival,lat,lon,depot,load,departure,back",
    `1,1,1,S0,"'=SUM(A1)",27.5,06:56,50.5,8,D,27.5,06:00,07:51`,
    "",
  ]);
  expect(JSON.parse(read("routes.geojson")).features.map(({ geometry }) => geometry.coordinates)).toEqual([
    [
      [8, 50],
      [8, 50.5],
      [8, 50],
    ],
    [8, 50.5],
    [8, 50],
  ]);
});
