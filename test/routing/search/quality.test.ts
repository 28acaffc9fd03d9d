import { beforeEach, describe, expect, test, vi } from "vitest";
import { average } from "../../../src/model/amounts.ts";
import { euclideanDistances } from "../../../src/model/distances.ts";
import { below, stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { makeProblem } from "../../../src/routing/problem.ts";
import { savingsRouter } from "../../../src/routing/savings.ts";
import { CompiledCooling } from "../../../src/routing/search/compiled/cooling.ts";
import { searchRouter } from "../../../src/routing/search/index.ts";
import { initialSolution } from "../../../src/routing/search/initial.ts";
import { tryMoves } from "../../../src/routing/search/local-search.ts";
import { tripsOf } from "../../../src/routing/search/result.ts";
import { Workspace } from "../../../src/routing/search/workspace.ts";

function generated(seed, stops, capacity, clusters = 0) {
  const random = stream("quality", seed);
  const anywhere = () => ({ x: 1000 * random(), y: 1000 * random() });
  const centres = Array.from({ length: clusters }, anywhere);
  const near = ({ x, y }) => ({ x: x + 40 * random(), y: y + 40 * random() });
  const points = [
    anywhere(),
    ...Array.from({ length: stops }, (_, k) => (clusters ? near(centres[k % clusters]) : anywhere())),
  ];
  return makeProblem({
    distances: euclideanDistances(points),
    stops: points.slice(1).map((_, k) => ({ place: k + 1, delivery: 1 + below(random, 30) })),
    fleet: { capacity },
  });
}

/** By how many percent the search beats the savings method, on average. */
function gain(problems, iterations) {
  const costBy = (router, problem) => evaluate(problem, router.solve(problem, { iterations })).cost;
  return average(problems.map((problem) => 100 * (1 - costBy(searchRouter, problem) / costBy(savingsRouter, problem))));
}

describe("in WebAssembly", () => {
  // It gains 3.84%; at a temperature of 0, 2.14%; and without the local search, 3.40%.
  test("annealing and the local search both pay on 150 stops", () => {
    const problems = [0, 1, 2, 3, 4, 5, 6, 7].map((seed) => generated(seed, 150, 160));
    expect(gain(problems, 4000)).toBeGreaterThan(3.62);
  });

  // It gains 7.93%, and with a single cooling 7.72%.
  test("a population escapes optima in which one cooling is caught, among tight clusters", () => {
    const problems = [0, 2].map((seed) => generated(seed, 100, 100, 8));
    expect(gain(problems, 150_000)).toBeGreaterThan(7.83);
  });
});

describe("in JavaScript", () => {
  beforeEach(() => {
    const closed = vi.spyOn(CompiledCooling, "open").mockReturnValue(undefined);
    return () => closed.mockRestore();
  });

  // It gains 5.4%; at a temperature of 0, 3.0%; and without the local search, 4.2%.
  test("annealing and the local search both pay on 150 stops", () => {
    const problems = [0, 1, 2, 3].map((seed) => generated(seed, 150, 160));
    expect(gain(problems, 8000)).toBeGreaterThan(4.8);
  });

  // It gains 6.06%; with offspring that are copies of one parent, 6.01%; and with a single cooling, 5.80%.
  // Most problems this small need no breeding, so these are two that do.
  test("breeding escapes optima in which one cooling is caught, among tight clusters", () => {
    const problems = [1, 4].map((seed) => generated(seed, 70, 100, 8));
    expect(gain(problems, 50_000)).toBeGreaterThan(6.035);
  });
});

test("the moves that are sifted by time shorten 250 stops' trips by a tenth, within their windows", () => {
  const problem = generated(0, 250, 300);
  const random = stream("windows");
  for (const stop of problem.stops) {
    stop.earliest = 1500 + 4000 * random();
    stop.latest = stop.earliest + 300;
  }
  const workspace = new Workspace(problem);
  const first = initialSolution([]).totals.cost;
  for (let temperature = 50; temperature > 1; temperature *= 0.9) tryMoves(5000, temperature);
  const { feasible, cost } = evaluate(problem, { trips: tripsOf() });
  workspace.close();
  expect(feasible).toBe(true);
  expect(cost / first).toBeLessThan(0.9);
});
