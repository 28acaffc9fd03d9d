import { describe, expect, it } from "vitest";
import { bound, compare, simulate } from "../../src/index.ts";
import { deciding, oneSite, rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const STEADY = { distribution: "constant" };
const column = (rows, name) => rows.map((row) => row[name]);
const sending = (byDay) =>
  deciding(({ day }) => ({ deliveries: byDay[day] ? [{ item: 0, quantity: byDay[day] }] : [] }));
const filling = deciding(({ room }) => ({ deliveries: [...room].map((quantity, item) => ({ item, quantity })) }));

async function run(scenario, policy) {
  const out = folderWith();
  const result = await simulate({ scenario: { demand: STEADY, ...scenario }, policy, out, detail: true });
  return { ...result, log: (file, name) => column(rowsOf(out, `${file}.csv`), name) };
}

/** Sites of 5 a day that hold one day's demand, so that a day without a delivery is a day short. */
function daily(sites, rest) {
  const terms = { y: 0, demand_mean: 5, capacity: 5, holding_cost: 0, stockout_cost: 10 };
  return {
    depot: { id: "D", x: 0, y: 0 },
    sites: sites.map((site, k) => ({ id: `s${k}`, x: k + 1, ...terms, ...site })),
    ...rest,
  };
}

describe("shelf life", () => {
  it("sells the oldest first, and throws away what is left on its last evening", async () => {
    const ages = [];
    const policy = deciding((state) => {
      ages.push([...state.ages[0]]);
      return sending({ 1: 15, 3: 5 }).create().decide(state);
    });
    const { cost, measures, log } = await run(oneSite({ shelf_life: 3, waste_cost: 2 }, { days: 5 }), policy);
    expect(log("sites", "wasted")).toEqual([0, 0, 3, 0, 0]);
    expect(log("sites", "closing")).toEqual([11, 7, 5, 1, 0]);
    expect(log("days", "waste")).toEqual([0, 0, 6, 0, 0]);
    expect(ages.slice(1)).toEqual([
      [0, 11, 0],
      [0, 0, 7],
      [0, 5, 0],
      [0, 0, 1],
    ]);
    expect(cost).toEqual({
      holding: 24 / 5,
      stockout: 30 / 5,
      routing: 12 / 5,
      waste: 6 / 5,
      total: expect.closeTo(72 / 5),
    });
    expect(measures.wasteRate).toBeCloseTo(3 / 20);
  });

  it("of one day costs what the newsvendor's formula says", async () => {
    // Demand is uniform from 0 to 12. Of 9 units, 9² / 24 are left over, and 3² / 24 are short.
    const site = {
      shelf_life: 1,
      waste_cost: 2,
      demand_mean: 6,
      demand_sd: Math.sqrt(12),
      distribution: "uniform",
      capacity: 9,
    };
    const { cost } = await simulate({ scenario: oneSite(site, { days: 40_000 }), policy: filling });
    expect(cost.waste).toBeCloseTo((2 * 81) / 24, 1);
    expect(cost.stockout / ((10 * 9) / 24)).toBeCloseTo(1, 1);
    expect(cost.holding).toBe(0);
  });

  it("shows in no output of goods that keep", async () => {
    const { cost, measures, log } = await run(oneSite({}, { days: 2 }), filling);
    expect([Object.keys(cost).length, "wasted" in measures, log("days", "waste")[0]]).toEqual([4, false, undefined]);
  });
});

describe("lots and dead stock", () => {
  it("rounds a delivery down to whole cases, drops one under the least, and counts both", async () => {
    const { measures, log } = await run(
      oneSite({ case_size: 3, min_delivery: 5 }, { days: 3 }),
      sending({ 1: 11, 2: 5.5, 3: 6 }),
    );
    expect(log("sites", "delivered")).toEqual([9, 0, 6]);
    expect(log("days", "trips")).toEqual([1, 0, 1]);
    expect(measures.roundedOff).toBeCloseTo(7.5 / 3);
  });

  it("cuts what is larger than a vehicle so that no part is under the least", async () => {
    const scenario = oneSite({ case_size: 2, min_delivery: 6 }, { days: 1, fleet: { capacity: 15 } });
    expect((await run(scenario, sending({ 1: 18 }))).log("routes", "delivered").sort()).toEqual([12, 6]);
  });

  it.each([
    ["lost", [6, 5, 5, 7], 70],
    ["backlog", [6, 2, -2, 0], 150],
  ])("sells nothing under the dead stock, and holds it all the same (%s)", async (shortage, closing, stockout) => {
    const { cost, log } = await run(
      oneSite({ dead_stock: 5, initial_stock: 10 }, { days: 4, shortage }),
      sending({ 4: 6 }),
    );
    expect(log("sites", "closing")).toEqual(closing);
    expect(cost.holding * 4).toBeCloseTo(closing.reduce((all, stock) => all + Math.max(5, stock), 0));
    expect(cost.stockout * 4).toBeCloseTo(stockout);
  });

  it.each(["s-S", "periodic", "can-order:effort=0.1", "lookahead:effort=0.1", "mdp"])(
    "costs %s, and the bound, just its holding more than a smaller tank does",
    async (policy) => {
      const tank = (dead) => oneSite({ dead_stock: dead, capacity: 20 + dead, initial_stock: 6 + dead }, { days: 60 });
      const [plain, dead] = await Promise.all([0, 7].map((units) => simulate({ scenario: tank(units), policy })));
      expect(dead.cost.total).toBeCloseTo(plain.cost.total + 7, 6);
      if (policy !== "s-S") return;
      const [low, high] = await Promise.all([0, 7].map((units) => bound({ scenario: tank(units) })));
      expect(high.bound).toBeCloseTo(low.bound + 7, 6);
    },
  );

  it("takes and gives levels as the gauge shows them", async () => {
    const { log } = await run(oneSite({ dead_stock: 5, initial_stock: 14 }, { days: 3 }), "s-S:s=9,S=18");
    expect(log("sites", "delivered")).toEqual([0, 0, 12]);
    expect([log("levels", "reorder_point"), log("levels", "order_up_to")]).toEqual([[9], [18]]);
  });

  it("is refused by name by a paper's policy", async () => {
    const scenario = oneSite({ shelf_life: 2, case_size: 2, dead_stock: 1 });
    await expect(simulate({ scenario, policy: "zhao-2" })).rejects.toThrow(/shelf life; whole cases.*; dead stock/);
  });
});

describe("a depot's stock", () => {
  const depot = (terms) => ({ id: "D", x: 0, y: 0, ...terms });

  it("gets its supply before loading, up to its capacity, and is held overnight", async () => {
    const scenario = oneSite(
      { holding_cost: 0 },
      { days: 3, depot: depot({ initial_stock: 8, supply: 6, capacity: 12, holding_cost: 0.5 }) },
    );
    const { log } = await run(scenario, sending({ 1: 2, 2: 15 }));
    expect(log("sites", "delivered")).toEqual([2, 12, 0]);
    expect(log("depots", "turned_away")).toEqual([2, 4, 0]);
    expect(log("days", "holding")).toEqual([5, 0, 3]);
    expect(log("days", "rationed")).toEqual([0, 3, 0]);
  });

  it("is reordered after a lead time, and a cut only delays the order", async () => {
    const terms = { initial_stock: 12, reorder_point: 8, order_up_to: 20, lead_time: 2 };
    const scenario = daily([{}], { days: 6, depot: depot(terms) });
    const usual = await run(scenario, filling);
    expect(usual.log("depots", "ordered")).toEqual([0, 13, 0, 0, 12, 0]);
    expect(usual.log("sites", "delivered")).toEqual([5, 5, 2, 5, 5, 3]);
    const cut = await run({ ...scenario, disruptions: [{ kind: "supply", day: 4 }] }, filling);
    expect(cut.log("depots", "received")).toEqual([0, 0, 0, 0, 13, 0]);
  });

  it("goes first to where it averts most, and not to whoever asks for most", async () => {
    const sites = [
      { capacity: 50, stockout_cost: 1 },
      { capacity: 50 },
      { capacity: 50, initial_stock: 9, stockout_cost: 99 },
    ];
    const { log } = await run(daily(sites, { days: 1, depot: depot({ supply: 7 }) }), filling);
    expect(log("sites", "delivered")).toEqual([2, 5, 0]);
  });

  it("is made up by the next depot", async () => {
    const depots = [depot({ supply: 5 }), depot({ id: "E", x: 20, supply: 100 })];
    const { log } = await run(daily([{}, { stockout_cost: 20 }], { days: 1, depot: undefined, depots }), filling);
    const sources = log("routes", "site").map((site, k) => `${site} ${log("routes", "depot")[k]}`);
    expect(sources.sort()).toEqual(["s0 E", "s1 D"]);
  });
});

describe("disruptions", () => {
  it("shut a depot, and the report gives the worst week and the time to recover", async () => {
    // The one van has 1 a day to spare, so it takes five days to make up 5 that are owed.
    const rest = { days: 40, start: "2026-01-01", shortage: "backlog", fleet: { vehicles: 1, capacity: 6 } };
    const policy = deciding(({ room }) => ({ deliveries: [{ item: 0, quantity: Math.min(6, room[0]) }] }));
    const disruptions = [{ kind: "depot", date: "2026-01-10", name: "strike" }];
    const { log, resilience, measures } = await run(daily([{}], { ...rest, disruptions }), policy);
    expect(log("days", "short").slice(8, 16)).toEqual([0, 5, 4, 3, 2, 1, 0, 0]);
    expect(resilience.incidents).toEqual([{ name: "strike", first: 10, last: 10, short: 15, recovery: 4 }]);
    expect(measures).toMatchObject({ recoveryDays: 4, worstWeekFillRate: expect.closeTo(20 / 35) });
  });

  it("take a vehicle off the road, and the less urgent site waits", async () => {
    const rest = { days: 3, fleet: { vehicles: 2, capacity: 5 }, disruptions: [{ kind: "vehicle", day: 2 }] };
    const { log } = await run(daily([{}, { stockout_cost: 30 }], rest), filling);
    expect(log("sites", "delivered")).toEqual([5, 5, 0, 5, 5, 5]);
  });

  it("slow the vehicles, which costs hours", async () => {
    const fleet = { speed: 10, cost_per_hour: 7, cost_per_distance: 0 };
    const scenario = daily([{ x: 10 }], { days: 2, fleet, disruptions: [{ kind: "travel", day: 2, factor: 1.5 }] });
    expect((await run(scenario, filling)).log("days", "routing")).toEqual([14, 21]);
    const tabled = {
      ...scenario,
      durations: [
        [0, 2],
        [2, 0],
      ],
    };
    expect((await run(tabled, filling)).log("days", "routing")).toEqual([28, 42]);
    const varying = await run({ ...scenario, days: 2000, disruptions: [{ kind: "travel", cv: 0.2 }] }, filling);
    expect(varying.cost.routing / 14).toBeCloseTo(1, 1);
    expect(new Set(varying.log("days", "routing")).size).toBeGreaterThan(1000);
  });

  it("strike at their odds, on the same days under every policy", async () => {
    const scenario = daily([{}], { days: 4000, disruptions: [{ kind: "depot", chance: 0.1, days: 3 }] });
    const [one, other] = await Promise.all([filling, sending({})].map((policy) => run(scenario, policy)));
    expect(one.log("days", "disruptions")).toEqual(other.log("days", "disruptions"));
    // A spell of 3 days follows a mean of 9 without.
    expect(Math.abs(one.measures.fillRate - 0.75)).toBeLessThan(0.025);
  });

  it("are hidden from a policy until their morning", async () => {
    const seen = [];
    const create = ({ scenario }) => ({
      decide(state) {
        seen.push([scenario.disruptions.length, state.disruptions.length]);
        return { deliveries: [] };
      },
    });
    await run(daily([{}], { days: 3, disruptions: [{ kind: "depot", day: 2 }] }), { name: "peeking", create });
    expect(seen).toEqual([
      [0, 0],
      [0, 1],
      [0, 0],
    ]);
  });

  it("may be swept, like waste, beside settings without them", async () => {
    const scenario = { ...daily([{}], { days: 9, disruptions: [{ kind: "depot", day: 2 }] }), demand: STEADY };
    const vary = { "sites.shelf_life": [null, 1], "disruptions.0.days": [1, 3] };
    const out = folderWith();
    const { results } = await compare({ scenario, policies: ["s-S"], vary, replications: 2, out });
    expect(results.map(({ cost }) => [cost.stockout.mean * 9, cost.waste?.mean])).toEqual(
      [
        [50, undefined],
        [150, undefined],
        [50, 0],
        [150, 0],
      ].map(([short, waste]) => [expect.closeTo(short), waste]),
    );
    expect(column(rowsOf(out, "results.csv"), "waste")).toEqual([null, null, 0, 0]);
  });
});
