import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { policies } from "../../src/api/policies.ts";
import { routesAlong } from "../../src/engine/day-problem.ts";
import { refusals, train } from "../../src/engine/setup.ts";
import { host } from "../../src/node/host.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { recordedRun } from "../../src/study/tasks.ts";
import { deciding, groupedBy, rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";
import { auditFleet } from "./fleet-audit.ts";
import { fleetScenario } from "./fleet-scenarios.ts";

/** More seeds, for a longer search: MILKRUN_SEEDS=200. */
const SEEDS = Number(process.env.MILKRUN_SEEDS ?? 16);

/** The run's logs, or the reasons for which it is refused. */
async function logged(spec, policy) {
  const named = typeof policy === "string" ? await loadPolicy(policy) : { policy, options: {} };
  const setup = { scenario: await loadScenario(spec), router: autoRouter, ...named };
  const reasons = await refusals(setup);
  if (reasons.length > 0) return { reasons };
  const folder = folderWith();
  const append = (file, text) => appendFileSync(join(folder, file), text);
  const { summary } = await recordedRun(host, setup, await train(setup), { detail: true, samples: 1 }, append);
  return { folder, summary, rows: (name) => rowsOf(folder, `${name}.csv`) };
}

async function audited(seed, policy, kinds, changes = {}) {
  const spec = { ...fleetScenario(seed, kinds), ...changes };
  try {
    const { reasons, folder, summary } = await logged(spec, policy);
    return reasons ?? auditFleet(spec, folder, summary);
  } catch (error) {
    throw new Error(`Seed ${seed}: ${error.message}`, { cause: error });
  }
}

/** Fills every site on routes of its own making, and leaves their vehicles to the engine. */
const ownRoutes = {
  name: "own-routes",
  create: ({ scenario }) => ({
    decide({ room, returns }) {
      const deliveries = scenario.items.map((_, item) => ({ item, quantity: room[item], pickup: returns[item] }));
      const own = deliveries.filter(({ item, quantity }) => item % 3 > 0 && quantity > 0);
      return { deliveries, routes: routesAlong(scenario, own, 0) };
    },
  }),
};

describe("over random mixes of fleet features, every limit holds and the logs add up", () => {
  it("under s-S", async () => {
    const runs = [];
    for (let seed = 0; seed < SEEDS; seed++) runs.push(await audited(seed, "s-S"));
    expect(runs.filter(Array.isArray)).toEqual([]);
    // The mixes must reach what they are for.
    expect(runs.some(({ routes }) => routes.some(({ hour }) => hour > 24))).toBe(true);
    expect(runs.some(({ compartments }) => compartments.length > 0)).toBe(true);
    expect(runs.some(({ routes }) => groupedBy(routes, (row) => row.vehicle_type).size > 1)).toBe(true);
  });

  it("on a policy's own routes", async () => {
    for (let seed = 1000; seed < 1000 + SEEDS / 2; seed++)
      expect((await audited(seed, ownRoutes)).routes.length).toBeGreaterThan(0);
  });

  it("under every other built-in policy, unless it refuses a feature by name", async () => {
    for (const [k, { name, options }] of (await policies()).entries()) {
      const policy = "effort" in options ? `${name}:effort=0.05` : name;
      const kinds = ["on-demand", "a-priori"].includes(name) ? ["ordering"] : ["stocked"];
      for (let seed = 100 * k; seed < 100 * k + SEEDS / 16; seed++) {
        const run = await audited(seed, policy, kinds, { days: 4, router_iterations: 5 });
        if (Array.isArray(run)) expect(run.join(), name).toContain("it does not handle");
        else expect(run.routes.length, name).toBeGreaterThan(0);
      }
    }
  });
});

/** Sites 50 from the depot, with steady demand and no costs of stock. At a speed of 50 each is an hour away. */
function steady(fleet, sites, rest = {}) {
  const defaults = {
    x: 50,
    y: 0,
    distribution: "constant",
    demand_mean: 10,
    capacity: 100,
    holding_cost: 0,
    stockout_cost: 1,
  };
  return {
    days: 3,
    depot: { x: 0, y: 0 },
    fleet,
    sites: sites.map((site, k) => ({ id: "ABC"[k], ...defaults, ...site })),
    ...rest,
  };
}

const sending = (quantity, more = {}) =>
  deciding(({ room }) => ({ deliveries: [...room.keys()].map((item) => ({ item, quantity })), ...more }));

describe("a night", () => {
  const fleet = { speed: 50, start: 20, end: 6 };

  it("brings stock the next day, which the morning counts in the position and against the room", async () => {
    const seen = [];
    const policy = deciding(({ stock, position, room }) => {
      seen.push([stock[0], position[0], room[0]]);
      return { deliveries: [{ item: 0, quantity: 30 }] };
    });
    const { rows } = await logged(steady(fleet, [{ windows: "2-4" }], { opening_hours: [8, 20] }), policy);
    expect(rows("routes").map(({ day, hour }) => [day, hour])).toEqual([
      [1, 26],
      [2, 26],
      [3, 26],
    ]);
    expect(rows("days").map(({ delivered, short }) => [delivered, short])).toEqual([
      [0, 10],
      [30, 0],
      [30, 0],
    ]);
    expect(seen).toEqual([
      [0, 0, 100],
      [0, 30, 70],
      [20, 50, 50],
    ]);
  });

  it("meets the order of the day on which it begins", async () => {
    const { summary } = await logged(steady(fleet, [{ kind: "ordering", windows: "2-4" }]), "on-demand");
    expect(summary.cost).toMatchObject({ stockout: 0, routing: 100 });
  });

  it("holds its vehicle until it is back", async () => {
    // The vehicle is back from the far site at 04:30, and the near one opens at 04:00.
    const sites = [{ x: 250, windows: "23.5-1" }, { windows: "4-9" }];
    const policy = deciding(({ day }) => ({ deliveries: [{ item: day === 1 ? 0 : 1, quantity: 5 }] }));
    const hours = async (vehicles) => {
      const types = [{ name: "truck", vehicles, start: 3 }];
      const spec = steady({ speed: 50, types }, sites);
      return (await logged(spec, policy)).rows("routes").map(({ vehicle, hour }) => [vehicle, hour]);
    };
    expect(await hours(1)).toEqual([
      [1, 23.5],
      [1, 5.5],
      [1, 4],
    ]);
    expect(await hours(2)).toEqual([
      [1, 23.5],
      [2, 4],
      [1, 4],
    ]);
  });
});

it("cuts a delivery that takes longer to unload than a shift allows", async () => {
  const { rows } = await logged(
    steady({ speed: 50, shift: 6 }, [{ service_per_unit: 0.1 }], { days: 1 }),
    sending(100),
  );
  expect(
    rows("routes")
      .map(({ delivered }) => delivered)
      .sort(),
  ).toEqual([20, 40, 40]);
});

describe("with several types", () => {
  const types = [
    { name: "van", vehicles: 1, capacity: 10, fixed_cost: 5, working_days: ["mon", "wed"] },
    { name: "rigid", vehicles: 1, capacity: 30, fixed_cost: 50, standing_cost: 1 },
  ];

  it("a route goes on the cheapest that works that day, and the fleet's standing cost is paid", async () => {
    const { rows } = await logged(steady({ types }, [{}]), sending(8, { routes: [{ stops: [0] }] }));
    expect(rows("routes").map((row) => [row.vehicle, row.vehicle_type])).toEqual([
      [1, "van"],
      [2, "rigid"],
      [1, "van"],
    ]);
    expect(rows("days").map(({ routing }) => routing)).toEqual([106, 151, 106]);
  });

  it("a small vehicle brings what it holds when the large one is busy", async () => {
    const { rows } = await logged(steady({ types }, [{}, {}], { days: 1 }), sending(25));
    expect(rows("days")[0]).toMatchObject({
      delivered: 35,
      waiting: 15,
      load_factor: expect.closeTo((1 + 25 / 30) / 2),
    });
  });

  it.each([
    [{ type: 0 }, 20, "over the vehicle's capacity of 10"],
    [{}, 40, "over the vehicle's capacity of 30"],
    [{ type: 2 }, 5, "types run from 0 to 1"],
    [{ type: 0, vehicle: 0 }, 5, "day 2: 1 vehicles are used where type van has 0"],
    [{ type: 1, stops: [1] }, 5, "site B: its route needs type rigid, which may not serve it"],
  ])("an impossible route is refused: %j", async (route, quantity, message) => {
    const policy = sending(quantity, { routes: [{ stops: [0], ...route }] });
    await expect(logged(steady({ types }, [{}, { vehicle_types: "van" }]), policy)).rejects.toThrow(message);
  });
});

describe("s-S with compartments", () => {
  const levels = { reorder_point: 0, order_up_to: 47 };
  const loads = async (fleet, sites) =>
    (await logged(steady(fleet, sites, { days: 1 }), "s-S"))
      .rows("compartments")
      .map(({ compartment, product, quantity }) => [compartment, product, quantity]);

  it("sends whole compartments where there is no meter", async () => {
    expect(
      await loads({ compartments: [30, 15, 12], unmetered: true }, [{ product: "a", ...levels, capacity: 50 }]),
    ).toEqual([
      [1, "a", 30],
      [2, "a", 15],
    ]);
  });

  it("keeps to its levels if it is told to", async () => {
    const spec = steady({ compartments: [50] }, [levels], { days: 1 });
    expect((await logged(spec, "s-S:whole_compartments=false")).summary.measures.delivered).toBe(47);
  });

  it("tops up a compartment in use, and gives a spare one to a product of the same site", async () => {
    const other = { id: "A", product: "b", initial_stock: 20, ...levels };
    expect(await loads({ compartments: [50, 25] }, [{ product: "a", ...levels }, other])).toEqual([
      [1, "a", 50],
      [2, "b", 25],
    ]);
  });
});
