import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { SellingDay } from "../../src/bound/subproblems/day.ts";
import { GroupProgram } from "../../src/bound/subproblems/group.ts";
import { boundModel } from "../../src/bound/subproblems/model.ts";
import { partition } from "../../src/bound/subproblems/partition.ts";
import { distributionOf } from "../../src/demand/demand.ts";
import { below, stream } from "../../src/model/random.ts";
import { optimum } from "./optimum.ts";

const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);
const depot = { id: "d", x: 0, y: 0 };

test.each(["lost", "backlog", "emergency"])(
  "on grids that miss the demand or stop short of the capacity, a group stays under its optimum: %s",
  async (shortage) => {
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const random = stream("group", shortage, seed);
      const count = shortage === "backlog" ? 2 : 2 + (seed % 2);
      const sites = Array.from({ length: count }, (_, k) => ({
        id: k + 1,
        x: 4,
        y: 0,
        demand_values: [below(random, 3), 1 + below(random, 3)],
        holding_cost: 0.1 + random(),
        stockout_cost: 9 + 20 * random(),
        capacity: count === 2 ? 4 + below(random, 4) : 3,
      }));
      const scenario = await loadScenario({ sites, depot, shortage, demand: { distribution: "empirical" } });
      const { items } = scenario;
      const best = optimum(scenario, 2);
      // At one place, they share a trip of 8 whenever any is served.
      const options = items.map((_, k) => ({ after: k - 1, member: k, lines: [{ fixed: 0, slope: 0 }], charge: 8 }));
      const onGrid = (levels, share = 1) => {
        const span = (item) => ({ top: share * item.capacity, depth: shortage === "backlog" ? 6 * share : 0 });
        const program = new GroupProgram(
          items,
          items.map((item) => boundModel(scenario, item, levels, span(item))),
        );
        return program.leastCost({ unit: items.map(() => 0), options }, { tolerance: 1e-7, mostDays: 500 });
      };
      for (const levels of [2, 3, 5, 11]) {
        for (const share of [0.4, 0.8, 1]) expect(onGrid(levels, share)).toBeLessThan(best + 1e-6);
      }
      expect(onGrid(14)).toBeCloseTo(best, 3);
    }
  },
);

/** The real cost of a day that starts with this stock, by summing over thin slices of the demand. */
function realCost({ holdingCost, stockoutCost, step }, demand, values, stock) {
  const valueAt = (level) => {
    const at = Math.min(values.length - 1, level / step);
    return values[Math.floor(at)] * (1 - (at % 1)) + values[Math.ceil(at)] * (at % 1);
  };
  let total = holdingCost * (stock - demand.mean) + (holdingCost + stockoutCost) * demand.loss(stock) + valueAt(stock);
  // The values change at a steady rate over the part of each step that the demand is expected to use up.
  for (let k = 0; k * step < stock; k++) {
    const [low, high] = [k * step, Math.min(stock, (k + 1) * step)];
    total -= ((valueAt(high) - valueAt(low)) / (high - low)) * (demand.loss(stock - high) - demand.loss(stock - low));
  }
  return total;
}

test.each(["normal", "gamma", "uniform", "poisson", "negative-binomial"])(
  "whatever the values, a day's cost lies under the real one at every stock, and parabolas lose least: %s",
  async (distribution) => {
    const random = stream("chords", distribution);
    const site = { id: "a", x: 1, y: 0, distribution, demand_mean: 9, holding_cost: 0.3, stockout_cost: 7 };
    const sd = distribution === "poisson" ? {} : { demand_sd: 4 };
    const scenario = await loadScenario({ sites: [{ ...site, ...sd }], depot });
    const demand = distributionOf(scenario.items[0].demand);
    const lost = [0, 0];
    for (let trial = 0; trial < 12 * SEEDS; trial++) {
      const model = boundModel(scenario, scenario.items[0], 6 + below(random, 20), {
        top: 30 + 20 * random(),
        depth: 0,
      });
      const values = Float64Array.from({ length: model.count }, (_, k) =>
        trial % 2 ? 30 * random() : 40 / (1 + k) + k,
      );
      const smooth = model.cycle[0].cases[0].demand;
      [smooth, { ...smooth, curvatures: [] }].forEach((onGrid, method) => {
        const expected = new Float64Array(model.count);
        Object.assign(new SellingDay(model), { proving: true }).expect(onGrid, values, expected);
        const top = model.count - 1;
        let least = Infinity;
        for (let at = 0; at < top + 6; at += 0.093) {
          const [under, over] = [Math.floor(at), Math.ceil(at)].map((k) => expected[Math.min(top, k)]);
          const slack = realCost(model, demand, values, at * model.step) - (under + (at % 1) * (over - under));
          least = Math.min(least, slack);
          if (at < top - 1 && trial % 2 === 0) lost[method] += slack;
        }
        expect(least).toBeGreaterThan(-1e-8);
      });
    }
    expect(lost[0]).toBeLessThan(0.8 * lost[1]);
  },
);

test("neighbours are grouped, and each item is in one group", () => {
  const places = [0, 10, 11, 12, 1, 2, 30, 31];
  const groups = partition(
    [...places.keys()],
    (a, b) => Math.abs(places[a] - places[b]),
    ({ length }) => length <= 3,
  );
  expect(groups.flat().sort()).toEqual([...places.keys()]);
  expect(groups).toContainEqual([0, 4, 5]);
});
