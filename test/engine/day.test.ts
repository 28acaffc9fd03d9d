import { describe, expect, it } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { EVENT_KINDS } from "../../src/engine/events.ts";
import { runSimulation } from "../../src/engine/simulation.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { oneSite } from "../scenarios.ts";

/** Each day's record, with the closing stock, and every event. */
async function run(spec, decide) {
  const [days, events] = [[], []];
  const summary = runSimulation({
    scenario: await loadScenario(spec),
    router: autoRouter,
    decider: { decide },
    policyName: "scripted",
    streams: { seed: 1, replication: 0, use: "evaluation" },
    observer: {
      onDay: ({ record, items }) => days.push({ ...record, closing: [...items.level] }),
      onEvent: ({ kind, hour, inbound }) =>
        events.push(`${inbound ? "inbound " : ""}${EVENT_KINDS[kind]} ${Number(hour.toFixed(6))}`),
    },
  });
  return { days, events, summary, column: (name) => days.map((day) => day[name]) };
}

const onDays =
  (quantities) =>
  ({ day }) => ({ deliveries: quantities[day] ? [{ item: 0, quantity: quantities[day] }] : [] });
const steady = (site, rest) => oneSite({ distribution: "constant", ...site }, { days: 4, ...rest });
const nothing = () => ({ deliveries: [] });

describe("shortage rules, worked by hand", () => {
  it.each([
    ["lost", [2, 0, 0, 6], [0, 20, 40, 0]],
    ["backlog", [2, -2, -6, 0], [0, 20, 60, 0]],
    ["emergency", [2, 0, 0, 6], [0, 6, 6, 0]],
  ])("%s", async (shortage, closing, stockout) => {
    const { column, summary } = await run(steady({}, { shortage }), onDays({ 1: 6, 4: 10 }));
    expect(column("closing").flat()).toEqual(closing);
    expect(column("stockout")).toEqual(stockout);
    expect(column("holding")).toEqual(closing.map((level) => Math.max(0, level)));
    expect(column("routing")).toEqual([6, 0, 0, 6]);
    expect(summary.measures).toMatchObject({
      fillRate: 10 / 16,
      stockoutDays: 2,
      distance: 3,
      trips: 0.5,
      unitsPerDistance: 16 / 12,
    });
  });
});

describe("time", () => {
  it("leaves the warm-up out of every figure, and keeps its stock", async () => {
    const { column, summary } = await run(steady({}, { warmup: 2, days: 2 }), onDays({ [-1]: 20 }));
    expect(column("closing").flat()).toEqual([8, 4]);
    expect(summary.cost).toEqual({ total: 6, holding: 6, stockout: 0, routing: 0 });
  });

  it("delivers after the lead time, and shows what is on order", async () => {
    const positions = [];
    const { column } = await run(steady({ initial_stock: 10 }, { lead_time: 2 }), (state) => {
      positions.push(state.position[0]);
      return onDays({ 1: 7 })(state);
    });
    expect(column("delivered")).toEqual([0, 0, 7, 0]);
    expect(column("routing")).toEqual([0, 0, 6, 0]);
    expect(positions).toEqual([10, 13, 9, 5]);
  });

  it("delivers on delivery days only", async () => {
    const { column } = await run(steady({}, { delivery_days: ["tue", "thu"] }), onDays({ 1: 5, 2: 5, 3: 5, 4: 5 }));
    expect(column("delivered")).toEqual([0, 5, 0, 5]);
  });

  it("lets a late truck cause a stockout", async () => {
    const timed = steady(
      { service_time: 0.5 },
      { days: 1, opening_hours: [8, 16], fleet: { speed: 1, loading_time: 1 } },
    );
    const { days, events } = await run(timed, onDays({ 1: 10 }));
    expect(events).toEqual(["review 0", "dispatch 9", "arrival 12", "return 15.5", "demand 24", "close 24"]);
    expect(days[0]).toMatchObject({ short: 2, closing: [8], stockout: 20 });
  });

  it("brings a dock's pickup trucks back together, and delivers after sorting", async () => {
    const { events, days } = await run(
      {
        days: 1,
        depot: { x: 0, y: 0 },
        sites: [{ id: "store", x: 0, y: 1, kind: "ordering", distribution: "constant", demand_mean: 20 }],
        suppliers: [
          { id: "near", x: 1, y: 0, supply: 10 },
          { id: "far", x: -2, y: 0, supply: 10 },
        ],
        fleet: { capacity: 10, speed: 1, start: 6, trip_cost: 5, multi_trip: true, fixed_cost: 1 },
        cross_dock: { sorting_time: 0.5, pickup_trip_cost: 3 },
      },
      nothing,
    );
    expect(events.filter((event) => !event.includes("arrival")).slice(1, -2)).toEqual([
      ...["inbound dispatch 6", "inbound dispatch 8", "inbound return 10", "inbound return 10", "sorted 10.5"],
      ...["dispatch 10.5", "return 12.5", "dispatch 12.5", "return 14.5"],
    ]);
    expect(days[0]).toMatchObject({ routing: 6 + 4 + 2 * 3 + 2 * 5 + 3, vehicles: 3, short: 0 });
  });
});

describe("work that does not fit", () => {
  const order = (id, x, stockout_cost) => ({
    id,
    x,
    y: 0,
    kind: "ordering",
    distribution: "constant",
    demand_mean: 6,
    stockout_cost,
  });
  const tight = {
    days: 1,
    depot: { x: 0, y: 0 },
    sites: [order("cheap", 1, 2), order("dear", -9, 50)],
    fleet: { capacity: 10, vehicles: 1 },
  };

  it.each([
    ["the router's routes", nothing],
    ["a policy's routes", () => ({ deliveries: [], routes: [{ stops: [0] }, { stops: [1] }] })],
  ])("leaves the least urgent waiting, at its cost, under %s", async (_, decide) => {
    expect((await run(tight, decide)).days[0]).toMatchObject({
      waiting: 6,
      short: 6,
      stockout: 12,
      routing: 18,
      vehicles: 1,
    });
  });

  it("does the same behind a cross-dock", async () => {
    const docked = { ...tight, suppliers: [{ id: "S", x: 0, y: 2, supply: 12 }] };
    expect((await run(docked, nothing)).days[0]).toMatchObject({ waiting: 6, stockout: 12, routing: 22 });
  });

  it("splits a delivery that exceeds a truck", async () => {
    const { days, summary } = await run(
      steady({}, { days: 1, fleet: { capacity: 8, fixed_cost: 1 } }),
      onDays({ 1: 20 }),
    );
    expect(days[0]).toMatchObject({ trips: 3, routing: 21, delivered: 20 });
    expect(summary.measures.loadFactor).toBeCloseTo(20 / 24);
  });
});

describe("an impossible decision", () => {
  const send = (quantity, rest = {}, item = 0) => ({ deliveries: [{ item, quantity }], ...rest });

  it.each([
    [send(-1), /site A: the quantity is -1/],
    [send(Number.NaN), /site A: the quantity is NaN/],
    [send("5"), /site A: the quantity is "5"/],
    [send(21), /site A: it is sent 21, but its capacity of 20/],
    [{ deliveries: [...send(12).deliveries, ...send(12).deliveries] }, /site A: it is sent 24/],
    [send(1, {}, 7), /unknown site: there is no item 7/],
    [send(15, { routes: [{ stops: [0] }] }), /site A: its route carries 15, over the vehicle's capacity of 10/],
    [send(5, { routes: [{ stops: [{ item: 0, quantity: 8 }] }] }), /site A: its routes move 3 more/],
    [send(5, { routes: [{ stops: [0], vehicle: 2 }] }), /site A: its route has vehicle 2/],
    [undefined, /decide returned undefined/],
    [Promise.resolve(nothing()), /may not be async/],
  ])("stops the run, naming the policy, the day and the site: %#", async (decision, message) => {
    const failing = run(steady({}, { fleet: { capacity: 10, vehicles: 2 } }), ({ day }) =>
      day < 3 ? nothing() : decision,
    );
    await expect(failing).rejects.toThrow(/Policy "scripted" made an impossible decision on day 3/);
    await expect(failing).rejects.toThrow(message);
  });

  it("names the policy that throws, and the day", async () => {
    await expect(run(steady(), () => JSON.parse("{"))).rejects.toThrow(/Policy "scripted" failed on day 1/);
  });

  it("takes neither stock nor costs from what the policy writes", async () => {
    const { summary } = await run(steady(), (state) => {
      state.stock.fill(99);
      return { deliveries: [], cost: -1 };
    });
    expect(summary.cost.total).toBe(40);
  });
});
