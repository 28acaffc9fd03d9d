import { expect, it } from "vitest";
import { Covers } from "../../../policies/periodic/cover.ts";
import { loadScenario } from "../../../src/api/load.ts";
import { oneSite } from "../../scenarios.ts";

const VALUES = [0, 1, 1, 4];

/** The expected cost of the days after the lead time, over every path of demand. */
function enumerated(shortage, stock, factors, leadTime) {
  if (factors.length === 0) return 0;
  const outcomes = VALUES.map((value) => {
    const left = stock - value * factors[0];
    const short = shortage === "emergency" ? 6 * Number(left < 0) : 10 * Math.max(0, -left);
    const later = enumerated(
      shortage,
      shortage === "backlog" ? left : Math.max(0, left),
      factors.slice(1),
      leadTime - 1,
    );
    return (leadTime > 0 ? 0 : Math.max(0, left) + short) + later;
  });
  return outcomes.reduce((a, b) => a + b) / VALUES.length;
}

it.each([
  ["lost", 0],
  ["emergency", 0],
  ["backlog", 0],
  ["backlog", 2],
])("finds the level that enumeration does, with shortage %s and a lead time of %d", async (shortage, leadTime) => {
  const site = { distribution: "empirical", demand_mean: undefined, demand_values: VALUES, lead_time: leadTime };
  const scenario = await loadScenario(oneSite(site, { shortage }));
  const factors = [1, 2, 1, 1, 2, 1].slice(0, leadTime + 4);
  const cover = new Covers(scenario, scenario.items[0]).of(4, (day) => factors[day + leadTime] ?? 1);
  const costs = Array.from({ length: 21 + leadTime }, (_, level) => enumerated(shortage, level, factors, leadTime));
  expect(cover.cost).toBeCloseTo(Math.min(...costs), 9);
  expect(costs[cover.level]).toBeCloseTo(cover.cost, 9);
});
