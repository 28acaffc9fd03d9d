import { expect, test } from "vitest";
import { average } from "../../../src/model/amounts.ts";
import { euclideanDistances } from "../../../src/model/distances.ts";
import { below, stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { makeProblem } from "../../../src/routing/problem.ts";
import { savingsRouter } from "../../../src/routing/savings.ts";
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

// It gains 5.4%; at a temperature of 0, 3.0%; and without the local search, 4.2%.
test("annealing and the local search both pay on 150 stops", () => {
  expect(
    gain(
      [0, 1, 2, 3].map((seed) => generated(seed, 150, 160)),
      8000,
    ),
  ).toBeGreaterThan(4.8);
});

// It gains 4.96%; with offspring that are copies of one parent, 4.91%; and with a single cooling, 4.70%.
// Most problems this small need no breeding, so these are two that do.
test("breeding escapes optima in which one cooling is caught, among tight clusters", () => {
  expect(
    gain(
      [1, 3].map((seed) => generated(seed, 70, 100, 8)),
      50_000,
    ),
  ).toBeGreaterThan(4.93);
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
