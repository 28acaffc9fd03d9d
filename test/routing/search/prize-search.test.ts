import { expect, test } from "vitest";
import { stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { searchRouter } from "../../../src/routing/search/index.ts";
import { PrizeSearch } from "../../../src/routing/search/prize-search.ts";
import { bruteForce, randomProblem } from "../brute-force.ts";

/** A problem of optional stops, and the same as offers whose quantities are fixed. */
function offered(seed, count, traits) {
  const problem = randomProblem(seed, count, traits);
  const random = stream("prizes", seed);
  for (const stop of problem.stops) stop.prize = 150 * random();
  const offers = {
    dualPrices: [0],
    quantity: Float64Array.from(problem.stops, (stop) => stop.delivery),
    worth: Float64Array.from(problem.stops, (stop) => stop.prize),
    stops: [...problem.stops.keys()],
    surplus: Float64Array.from(problem.stops, (stop) => stop.prize - 50),
    usualPrice: new Uint8Array(count),
  };
  return { problem, offers, search: new PrizeSearch(problem, offers) };
}

test.each([
  [["capacity", "charges"]],
  [["capacity", "fleet", "windows"]],
  [["capacity", "multiTrip", "shift", "charges"]],
  [["depots", "fleet", "range"]],
])("it picks the stops that brute force does, with %j", (traits) => {
  for (let seed = 0; seed < 4; seed++) {
    const { problem, search } = offered(seed, 4, traits);
    search.solve(1, 100);
    const { feasible, cost } = evaluate(problem, { trips: search.trips() });
    expect(feasible ? cost : Infinity).toBeCloseTo(bruteForce(problem), 6);
  }
});

test("it visits only stops on offer, and its solution outlasts other searches", () => {
  const { problem, offers, search } = offered(1, 90, ["capacity", "shift"]);
  offers.stops = offers.stops.filter((stop) => stop % 2 === 0);
  search.solve(1, 5);
  const [trips, costs] = [search.trips(), [0, 1].map((stop) => search.costOf(stop))];
  const visited = trips.flatMap(({ visits }) => visits.map(({ stop }) => stop));
  expect(visited.length).toBeGreaterThan(10);
  expect(visited.filter((stop) => stop % 2 === 1)).toEqual([]);
  searchRouter.solve(randomProblem(2, 40, ["windows"]), { iterations: 10 });
  expect(search.trips()).toEqual(trips);
  expect(search.costOf(0)).toEqual(costs[0]);
  const worth = visited.reduce((total, stop) => total + offers.worth[stop], 0);
  expect(search.adopt(trips)).toBeCloseTo(worth - evaluate(problem, { trips }).distance, 6);
  search.solve(1, 5);
  expect(search.trips()).toEqual(trips);
});

test("it goes on from a given start", () => {
  const { search } = offered(1, 90, ["capacity", "shift"]);
  const profit = (effort, start) => {
    search.solve(1, effort, start);
    return search.adopt(search.trips());
  };
  const [rough, good] = [profit(0), profit(20)];
  expect(good).toBeGreaterThan(rough + 1);
  expect(profit(0, search.trips())).toBeGreaterThan(good - 1e-6);
});
