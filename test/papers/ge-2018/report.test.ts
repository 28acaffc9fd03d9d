import { expect, it } from "vitest";
import { reproduce } from "../../../src/api/reproduce.ts";
import { host } from "../../../src/node/host.ts";
import { printedCase } from "../../../src/papers/ge-2018/case.ts";
import { GE_SIZES, geProblem } from "../../../src/papers/ge-2018/instances.ts";
import { evaluateCrossDock, imbalance } from "../../../src/routing/cross-dock/evaluate.ts";

it("prices and times each printed route as the paper does", async () => {
  const { problem, solution, routes } = await printedCase(host);
  const { cost, pickups, deliveries, violations } = evaluateCrossDock(problem, solution);
  expect(cost).toBeCloseTo(3854.4, 2);
  const minutes = [...pickups.trips, ...deliveries.trips].map(({ start, end }) => end - start);
  expect(minutes).toEqual(routes.map((route) => expect.closeTo(route.total_minutes, 8)));
  expect(violations.map(({ constraint }) => constraint)).toEqual(["supply", "supply"]);
  expect(imbalance(problem).map(({ shortfall }) => shortfall)).toEqual([0, expect.closeTo(6.3), 0]);
});

it("generates balanced days of the sizes in Table 8", () => {
  for (const [size, nodes] of [10, 30, 50].entries()) {
    for (let number = 1; number <= 10; number++) {
      const problem = geProblem({ size, number, seed: 1 });
      const [{ supply, demand }] = imbalance(problem);
      expect(supply).toBe(demand);
      expect(problem.pickups.stops.length + problem.deliveries.stops.length).toBe(nodes);
      expect(Math.max(...problem.pickups.stops.map(({ pickup }) => pickup))).toBeLessThanOrEqual(
        GE_SIZES[size].capacity,
      );
    }
  }
});

it("reports the case and both solvers", async () => {
  const options = { count: 2, generations: 10, iterations: 30 };
  const made = await reproduce({ paper: "ge-2018", options, workers: 1 });
  expect(made.document.blocks[0].text).toMatch(/3,854\.40.*94 \+ 183 minutes.*Product 2 has 11\.9 t .* 18\.2 t/);
  expect(made.sheets["ge-2018-instances.csv"].rows.map((row) => row.at(-1))).toEqual(Array(12).fill("true"));
});

it("refuses a count that is not a whole number", async () => {
  await expect(reproduce({ paper: "ge-2018", options: { count: 0.5 } })).rejects.toThrow("--count is 0.5");
});
