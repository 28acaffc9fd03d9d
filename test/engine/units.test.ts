// No result depends on the unit of stock, money or distance.

import { describe, expect, it } from "vitest";
import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { policies } from "../../src/api/policies.ts";
import { lowerBound } from "../../src/bound/lower-bound.ts";
import { makeDemand } from "../../src/demand/demand.ts";
import { positionLimit } from "../../src/demand/items.ts";
import { refusals, replicate, train } from "../../src/engine/setup.ts";
import { below, stream } from "../../src/model/random.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { oneSite } from "../scenarios.ts";

/** More seeds, for a longer search: MILKRUN_SEEDS=40. */
const SEEDS = Number(process.env.MILKRUN_SEEDS ?? 4);

/** Small budgets for the policies that search. Any other runs with its defaults. */
const QUICK = {
  lookahead: ":effort=0.05",
  periodic: ":effort=0.05",
  "can-order": ":effort=0.05",
  simvns: ":iterations=4,runs=3,stock_runs=6,refine_runs=6",
  "a-priori": ":iterations=30",
};

/** The same sites and vehicles for a seed, measured in units that are so many times smaller. */
function scenarioIn({ stock, money, distance }, seed, kind) {
  const random = stream("units", seed);
  const pick = (...choices) => choices[below(random, choices.length)];
  const timed = seed % 3 === 2;
  const sites = Array.from({ length: 4 }, (_, k) => {
    const mean = (2.3 + below(random, 5)) * stock;
    const distribution = pick("gamma", "normal", "constant");
    return {
      id: `s${k}`,
      x: 40 * random() * distance,
      y: 40 * random() * distance,
      kind,
      distribution,
      demand_mean: mean,
      ...(distribution === "constant" ? {} : { demand_sd: 0.4 * mean }),
      stockout_cost: (pick(12, 30) * money) / stock,
      ...(kind === "stocked" && {
        capacity: pick(4, 5.5) * mean,
        initial_stock: 2 * mean,
        holding_cost: (pick(0.2, 0.7) * money) / stock,
        lead_time: seed % 2,
      }),
    };
  });
  return {
    seed,
    days: 28,
    sites,
    depot: { x: 0, y: 0 },
    shortage: ["lost", "backlog", "lost", "emergency"][seed % 4],
    router_iterations: 20,
    fleet: {
      capacity: pick(25.7, 60.1) * stock,
      fixed_cost: pick(0, 15) * money,
      cost_per_distance: money / distance,
      ...(timed && { speed: 40 * distance, vehicles: 1, shift: 3 }),
    },
  };
}

/** Undefined if the policy cannot serve the scenario. */
async function costOf(policy, spec) {
  const setup = { scenario: await loadScenario(spec), router: autoRouter, ...(await loadPolicy(policy)) };
  if ((await refusals(setup)).length > 0) return undefined;
  return replicate(setup, await train(setup), 0).cost.total;
}

const PLAIN = { stock: 1, money: 1, distance: 1 };
/** Powers of two change no rounding, so any difference is an absolute tolerance, floor or threshold. */
const BINARY = [
  { stock: 2 ** -24, money: 2 ** -30, distance: 2 ** 20 },
  { stock: 2 ** 20, money: 2 ** 20, distance: 2 ** -20 },
];
/** These move values across ties, and make steady demand whole, which changes the grid. */
const DECIMAL = { stock: 1000, money: 0.013, distance: 1.609 };
const GRID_ERROR = 0.01;

async function expectSameCost(costIn, what, scales = [...BINARY, DECIMAL]) {
  const plain = await costIn(PLAIN);
  if (plain === undefined) return false;
  for (const units of scales) {
    const change = Math.abs((await costIn(units)) / units.money / plain - 1);
    expect.soft(change, `${what} in ${JSON.stringify(units)}`).toBeLessThan(units === DECIMAL ? GRID_ERROR : 1e-9);
  }
  return true;
}

/** Training and the bound take seconds, so they get one scenario and one scale unless more seeds are asked for. */
const SLOW = process.env.MILKRUN_SEEDS ? { seeds: SEEDS } : { seeds: 1, scales: BINARY.slice(0, 1) };

describe("a scenario costs the same in any units", async () => {
  it.each([...(await policies()).map(({ name }) => name), "fixed-partition:form=virtual"])("under %s", async (name) => {
    const policy = name + (QUICK[name] ?? "");
    const { seeds, scales } = QUICK[name]?.includes("effort") ? SLOW : { seeds: SEEDS };
    for (let seed = 0; seed < seeds; seed++) {
      const compared = (kind) =>
        expectSameCost((units) => costOf(policy, scenarioIn(units, seed, kind)), `seed ${seed}`, scales);
      expect((await compared("stocked")) || (await compared("ordering"))).toBe(true);
    }
  });

  it("and has the same bound", async () => {
    for (let seed = 3; seed < 3 + SLOW.seeds; seed++) {
      const boundIn = async (units) =>
        (await lowerBound(await loadScenario(scenarioIn(units, seed, "stocked")), { effort: "quick" })).bound;
      await expectSameCost(async (units) => (await boundIn(units)) ?? undefined, `seed ${seed}`, SLOW.scales);
    }
    expect.hasAssertions();
  });

  it("with vehicle types and compartments", async () => {
    const tankers = (units, seed) => {
      const spec = scenarioIn(units, seed, "stocked");
      const compartments = [11.3, 7.1, 4.7].map((size) => size * units.stock);
      const own = { name: "own", vehicles: 1, compartments, unmetered: seed === 0, cost_per_hour: 9 * units.money };
      const hired = { ...own, name: "hired", vehicles: undefined, fixed_cost: 40 * units.money };
      return { ...spec, fleet: { ...spec.fleet, speed: 40 * units.distance, types: [own, hired] } };
    };
    for (const seed of [0, 1])
      expect(await expectSameCost((units) => costOf("s-S", tankers(units, seed)), `seed ${seed}`, BINARY)).toBe(true);
  });
});

it("orders on the day that stock falls to the reorder point, though in tonnes it is a little above", async () => {
  const levels = { capacity: 0.5, initial_stock: 0.5, reorder_point: 0.1, order_up_to: 0.5, holding_cost: 0 };
  const spec = oneSite({ distribution: "constant", demand_mean: 0.1, ...levels }, { days: 41 });
  // A round trip of 6 on days 5, 9, ..., 41.
  expect(await costOf("s-S", spec)).toBeCloseTo(60 / 41, 12);
});

it("counts the demand of a lead time in whole lots only where demand comes in lots", () => {
  const limit = (demand) => positionLimit({ capacity: 0, leadTime: 3, presence: 1, demand: makeDemand(demand) });
  expect(limit({ distribution: "constant", mean: 0.3 })).toBeCloseTo(0.9, 12);
  expect(limit({ distribution: "poisson", mean: 0.9 })).toBe(2);
  expect(limit({ distribution: "empirical", values: [0, 2, 3, 6] })).toBe(8);
  expect(limit({ distribution: "empirical", values: [0, 0.2, 0.3, 0.6] })).toBeCloseTo(0.8, 12);
  expect(limit({ distribution: "empirical", values: [1, Math.PI] })).toBeCloseTo(1.5 * (1 + Math.PI), 4);
});
