import { describe, expect, test } from "vitest";
import { LEVELS, refillDecider } from "../../../policies/refill/matrix.ts";
import { FastEvaluator, isFastExact } from "../../../policies/simvns/evaluator.ts";
import { horizonOf } from "../../../policies/simvns/horizon.ts";
import { Samples } from "../../../policies/simvns/samples.ts";
import { loadScenario } from "../../../src/api/load.ts";
import { replicate } from "../../../src/engine/setup.ts";
import { runSimulation } from "../../../src/engine/simulation.ts";
import { average, below, DemandSource, makeDemand, SHORTAGE_RULES, stream } from "../../../src/plugin.ts";
import { savingsRouter } from "../../../src/routing/savings.ts";
import { oneSite, prepared, scattered } from "./support.ts";

const QUICK = "simvns:iterations=50,elite=2,runs=8,stock_runs=60,refine_runs=50";
const anyLevels = (random, length) => Float64Array.from({ length }, () => LEVELS[below(random, LEVELS.length)]);

function engineCost(scenario, periods, levels, warmup = 0) {
  const decider = refillDecider(scenario, { periods, levels });
  const streams = { seed: scenario.seed, replication: 3, use: "training" };
  const run = { scenario, router: savingsRouter, decider, policyName: "matrix", streams, days: periods, warmup };
  return periods * runSimulation(run).cost.total;
}

const VARIETIES = {
  plain: [{}, () => ({ initial_stock: 5 })],
  counted: [{ demand: { distribution: "poisson" } }, () => ({ presence: 0.6 })],
  "lead times": [{}, (k) => ({ lead_time: k % 3 })],
  "a week": [
    { start: "2025-01-01", demand: { weekday: [1, 2, 1, 0.5, 1, 3, 0], season: [1, 2] } },
    (k) => ({ lead_time: k % 2, delivery_days: k % 3 ? ["mon", "thu", "fri"] : undefined }),
  ],
  "small vehicles": [{ fleet: { capacity: 12, trip_cost: 3, cost_per_distance: 2 } }],
  "split loads": [{ fleet: { capacity: 12, split: true } }],
  products: [{}, (k) => ({ id: `s${k % 4}`, x: 20 * (k % 4), y: (k % 4) ** 3, product: `p${k >> 2}` })],
  orders: [{ delivery_days: ["mon", "wed", "thu"] }, (k) => (k % 2 ? { kind: "ordering" } : {})],
};

describe("the fast evaluator", () => {
  const cases = Object.keys(VARIETIES).flatMap((name) => SHORTAGE_RULES.map((shortage) => [name, shortage]));

  test.each(cases)("equals the engine on the same demand: %s, %s", async (name, shortage) => {
    const [rest, site] = VARIETIES[name];
    const scenario = await loadScenario(scattered(9, { days: 8, shortage, ...rest }, site));
    expect(isFastExact(scenario)).toBe(true);
    const random = stream(name, shortage);
    const fast = new FastEvaluator(new Samples(scenario, horizonOf(scenario), 3, 1), 1);
    let accepted = 0;
    for (let round = 0; round < 3; round++) {
      const levels = anyLevels(random, 9 * 8);
      expect(fast.load(levels)).toBeCloseTo(engineCost(scenario, 8, levels), 6);
      for (let item = 0; item < 9; item++) {
        const before = fast.cost();
        if (!fast.improve(item, anyLevels(random, 8))) continue;
        accepted++;
        expect(fast.cost()).toBeLessThan(before);
      }
      expect(fast.cost()).toBeCloseTo(engineCost(scenario, 8, fast.levels), 6);
    }
    expect(accepted).toBeGreaterThan(0);
  });

  test("over many runs, equals the engine replaying each run's demand", async () => {
    const scenario = await loadScenario(scattered(12, { days: 4, shortage: "emergency" }));
    const random = stream("many");
    const fast = new FastEvaluator(new Samples(scenario, horizonOf(scenario), 0, 8), 8);
    fast.load(anyLevels(random, 12 * 4));
    for (let k = 0; k < 100; k++) fast.improve(k % 12, anyLevels(random, 4));
    const source = new DemandSource(scenario, { seed: scenario.seed, replication: 0, use: "training" });
    const costs = Array.from({ length: 8 }, () => {
      const days = [1, 2, 3, 4].map((day) => {
        source.draw(day);
        return [...source.demand];
      });
      const traced = (k) => makeDemand({ distribution: "trace", values: days.map((day) => day[k]) });
      const items = scenario.items.map((item, k) => ({ ...item, demand: traced(k) }));
      return engineCost({ ...scenario, items }, 4, fast.levels);
    });
    expect(fast.cost()).toBeCloseTo(average(costs), 6);
  });

  test.each(SHORTAGE_RULES)("prices a cycle at what it costs in a long run: %s", async (shortage) => {
    const spec = scattered(6, { days: 350, warmup: 70, shortage, ...VARIETIES["a week"][0] }, (k) => ({
      lead_time: k % 2,
      initial_stock: 8,
    }));
    const scenario = await loadScenario(spec);
    const levels = anyLevels(stream("cycle"), 6 * 7);
    const fast = new FastEvaluator(new Samples(scenario, horizonOf(scenario), 0, 400), 400);
    const { setup } = await prepared(scenario, "refill");
    const long = [0, 1, 2, 3].map((k) => 7 * replicate(setup, { periods: 7, levels }, k).cost.total);
    expect(Math.abs(fast.load(levels) / average(long) - 1)).toBeLessThan(0.025);
  });
});

describe("simvns", () => {
  test("finds the best of all matrices of a small case", async () => {
    const scenario = await loadScenario(scattered(2, { days: 2, demand: { distribution: "constant" } }));
    const costs = Array.from({ length: 625 }, (_, code) => {
      const levels = Float64Array.from([1, 5, 25, 125], (digit) => LEVELS[Math.floor(code / digit) % 5]);
      return engineCost(scenario, 2, levels) / 2;
    });
    expect((await prepared(scenario, QUICK)).cost()).toBeCloseTo(Math.min(...costs), 9);
  });

  test.each(SHORTAGE_RULES)("a long run gets the economic cycle, whatever its initial stock: %s", async (shortage) => {
    // A trip of 20 every fourth day, and 30, 20, 10 and 0 units held at 0.1.
    const spec = oneSite({ days: 400, warmup: 8, shortage }, { initial_stock: 40 });
    expect((await prepared(await loadScenario(spec), `${QUICK},periods=4`)).cost()).toBeCloseTo(26 / 4, 9);
  });

  test("a backlog that is cheap for a week is still not left for a year", async () => {
    const spec = oneSite({ shortage: "backlog" }, { stockout_cost: 0.01 });
    const { deliveries } = await prepared(await loadScenario(spec), QUICK);
    expect(deliveries().flat().filter(Boolean).length).toBeGreaterThan(10);
  });

  test("is a function of the seed, and never sees a replayed future", async () => {
    const matrix = async (values) => {
      const spec = scattered(4, { days: 4 }, () => ({ distribution: "trace", demand_values: values, capacity: 20 }));
      return (await prepared(await loadScenario(spec), QUICK)).trained;
    };
    expect(await matrix([1, 2, 9, 14])).toEqual(await matrix([14, 9, 1, 2]));
  });

  test.each([
    ["a short run", { days: 5, shortage: "emergency" }],
    ["closed days and a lead time", { days: 70, lead_time: 1, delivery_days: ["mon", "tue", "thu", "sat"] }],
    ["two vehicles", { days: 42, router: "auto", fleet: { capacity: 60, vehicles: 2 } }],
    ["vehicles that take time", { days: 24, router: "auto", fleet: { capacity: 90, speed: 40, shift: 8 } }],
    ["two depots", { days: 24, router: "auto", depot: undefined, depots: [0, 90].map((x) => ({ id: x, x, y: 50 })) }],
  ])("beats every uniform level on fresh demand: %s", async (_, rest) => {
    const scenario = await loadScenario(scattered(7, { router_iterations: 3, ...rest }));
    const replications = Math.ceil(40 / scenario.days);
    const { cost } = await prepared(scenario, QUICK);
    const trained = cost(replications);
    for (const level of LEVELS.slice(2))
      expect(trained).toBeLessThan((await prepared(scenario, `refill:level=${level}`)).cost(replications));
  });

  test("serves a scenario with nothing to stock", async () => {
    const scenario = await loadScenario(scattered(3, { days: 30 }, () => ({ kind: "ordering" })));
    expect((await prepared(scenario, QUICK)).cost()).toBe((await prepared(scenario, "on-demand")).cost());
  });
});
