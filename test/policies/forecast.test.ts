import { expect, it } from "vitest";
import { simulate } from "../../src/api/simulate.ts";
import { oneSite } from "../scenarios.ts";

const factors = [
  { date: "2025-03-20", to: "2025-03-22", factor: 10 },
  { date: "2025-04-07", to: "2025-04-20", factor: 0 },
];
const promoted = (site) =>
  oneSite(
    { distribution: "constant", holding_cost: 0.1, capacity: 200, initial_stock: 20, ...site },
    { start: "2025-03-03", days: 63, demand: { factors } },
  );

it.each([
  ["lookahead:effort=0.05,form=prices", 0],
  ["lookahead:effort=0.05,form=prices", 2],
  ["periodic:days=7,cycle=7,effort=0.05", 0],
  ["periodic:days=7,cycle=7,effort=0.05", 2],
])(
  "%s stocks up for a promotion with a lead time of %i, unless it is kept from the forecast",
  async (policy, lead_time) => {
    const scenario = promoted({ lead_time, initial_stock: 40 });
    const [following, frozen] = [
      await simulate({ scenario, policy }),
      await simulate({ scenario, policy: `${policy},forecast=false` }),
    ];
    expect(following.measures.fillRate).toBeGreaterThan(0.98);
    expect(frozen.measures.fillRate).toBeLessThan(following.measures.fillRate - 0.01);
    expect(following.cost.total).toBeLessThan(0.9 * frozen.cost.total);
  },
);
