import { expect, test } from "vitest";
import { benchmarkLike, planned } from "./support.ts";

test("a visit is made early where that leaves room for what a later one must bring", () => {
  const { network } = benchmarkLike(1, 1, 3, 1);
  const stock = { initial: 20, capacity: 50, minimum: 0, demand: [10, 10, 50], holdingCost: 1 };
  const problem = { network: { ...network, fleet: { ...network.fleet, capacity: 30 } }, days: 3, needs: [stock] };
  expect(planned(problem, { iterations: 0 }).violations).toEqual([]);
});

// These cost about 26,000 in all. With visits kept on their days, they cost 27,400.
test("stops are moved to other days", () => {
  const costs = [1, 2, 3].map((seed) => planned(benchmarkLike(seed, 20, 6, 3, 0.01), { seed, iterations: 5000 }).cost);
  expect(costs[0] + costs[1] + costs[2]).toBeLessThan(26_700);
});
