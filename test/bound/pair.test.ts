import { expect, test } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { PairProgram } from "../../src/bound/subproblems/pair.ts";
import { below, stream } from "../../src/model/random.ts";
import { optimum } from "./optimum.ts";

const SEEDS = Number(process.env.MILKRUN_BOUND_SEEDS ?? 1);

test.each(["lost", "backlog", "emergency"])(
  "on grids that miss the demand, a pair stays under its optimum: %s",
  async (shortage) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = stream("pair", shortage, seed);
      const sites = ["a", "b"].map((id) => ({
        id,
        x: 4,
        y: 0,
        demand_values: [1 + below(random, 2), 1 + below(random, 3)],
        holding_cost: 0.2 + 2 * random(),
        stockout_cost: 9 + 20 * random(),
        capacity: 4 + below(random, 4),
      }));
      const scenario = await loadScenario({
        sites,
        depot: { id: "d", x: 0, y: 0 },
        shortage,
        demand: { distribution: "empirical" },
      });
      const best = optimum(scenario, 2);
      // At one place, the two share a trip of 8 whenever either is served.
      const each = { day: 0, visit: 8, unit: 0 };
      const onGrid = (levels) =>
        new PairProgram(scenario, scenario.items, levels).leastCost(
          { each: [each, each], discount: 8 },
          { tolerance: 1e-7, mostDays: 500 },
        );
      for (const levels of [2, 3, 5, 11]) expect(onGrid(levels)).toBeLessThan(best + 1e-6);
      expect(onGrid(40)).toBeCloseTo(best, 3);
    }
  },
);
