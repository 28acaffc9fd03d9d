import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { route } from "../../src/api/route.ts";
import { simulate } from "../../src/api/simulate.ts";
import { solve } from "../../src/api/solve.ts";
import { helpingRouter, leadingRouter } from "../../src/engine/routing-ahead.ts";
import { stream } from "../../src/model/random.ts";
import { mapInTeam } from "../../src/model/team.ts";
import { inTeam } from "../../src/node/team/index.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { savingsRouter } from "../../src/routing/savings.ts";
import { randomProblem } from "../routing/brute-force.ts";
import { folderWith } from "../support.ts";

function network(count, rest = {}) {
  const random = stream("team", count);
  const site = (_, k) => ({ id: `S${k}`, x: 100 * random(), y: 100 * random(), demand_mean: 2 + (k % 7) });
  const site_defaults = { capacity: 40, holding_cost: 0.3, stockout_cost: 12 };
  return {
    depot: { x: 50, y: 50 },
    sites: Array.from({ length: count }, site),
    site_defaults,
    fleet: { capacity: 150 },
    ...rest,
  };
}

test("the share of a helper that dies is done by the first thread", async () => {
  const squares = await inTeam(3, "src/no-such-module", async (team) => mapInTeam(team, [1, 2, 3, 4], (n) => n * n));
  expect(squares).toEqual([1, 4, 9, 16]);
});

describe("a search on several threads", () => {
  test.each([
    ["a population", 30, 20_000],
    ["one cooling", 150, 3000],
  ])("gives the same feasible answer each time: %s", async (_, stops, iterations) => {
    const problem = randomProblem(1, stops, ["capacity", "windows"]);
    const [first, second] = await Promise.all([1, 2].map(() => route(problem, { iterations, threads: 2 })));
    expect(first.feasible).toBe(true);
    expect(second).toEqual(first);
  });

  test("does the work of both on a large problem", async () => {
    const problem = randomProblem(1, 1500, ["capacity"]);
    problem.fleet.capacity = 60;
    const costOf = async (iterations, threads) => (await route(problem, { iterations, threads })).cost;
    const [one, twice, two] = [await costOf(20_000, 1), await costOf(40_000, 1), await costOf(20_000, 2)];
    expect(twice).toBeLessThan(one);
    expect(two).toBeLessThan((one + twice) / 2);
  });

  test("plans several days for less than one thread does", async () => {
    const costs = [0, 0];
    for (const seed of [1, 2]) {
      for (const threads of [1, 3]) {
        const { feasible, cost } = await solve(network(30), { days: 6, iterations: 400, seed, threads });
        expect(feasible).toBe(true);
        costs[threads >> 1] += cost;
      }
    }
    expect(costs[1]).toBeLessThan(costs[0]);
  });

  test("says where it cannot have them", async () => {
    const problem = randomProblem(1, 20, ["capacity"]);
    await expect(route(problem, { threads: 2, router: "savings" })).rejects.toThrow(/works on one thread/);
    await expect(route(problem, { threads: 1.5 })).rejects.toThrow(/threads is 1.5. Give a whole number/);
    expect((await route(problem, { threads: 2, timeLimit: 0.02 })).notes).toEqual([
      expect.stringMatching(/^One thread/),
    ]);
  });
});

describe("a long run", () => {
  test.each([
    ["s-S", {}],
    ["s-S", { fleet: { capacity: 25, split: true }, lead_time: 1 }],
    ["lookahead:effort=0.05", {}],
  ])("under %s writes the same files on two threads as on one", async (policy, rest) => {
    const scenario = network(60, { days: 840, router_iterations: 40, ...rest });
    const runs = [];
    for (const workers of [1, 2]) {
      const out = join(folderWith(), "run");
      await simulate({ scenario, policy, workers, out });
      runs.push(["results.json", "routes.csv", "report.html"].map((file) => readFileSync(join(out, file), "utf8")));
    }
    expect(runs[1].map((text, k) => text === runs[0][k])).toEqual([true, true, true]);
  });

  test("takes every other day's routes from the second thread, until one is for another problem", () => {
    const days = [1, 2, 3, 4, 5, 6].map((seed) => randomProblem(seed, 8, ["capacity"]));
    const sent = [];
    const helping = helpingRouter(savingsRouter, { allGather: (routed) => sent.push(routed) });
    for (const day of days.with(3, days[0])) expect(evaluate(day, helping.solve(day)).feasible).toBe(true);
    const solved = [];
    const counting = { solve: (day) => solved.push(days.indexOf(day)) && savingsRouter.solve(day) };
    const leading = leadingRouter(counting, { allGather: () => [undefined, sent.shift()] });
    expect(days.map((day) => leading.solve(day))).toEqual(days.map((day) => savingsRouter.solve(day)));
    expect(solved).toEqual([0, 2, 3, 4, 5]);
  });
});
