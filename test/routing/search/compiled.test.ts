import { afterEach, expect, test, vi } from "vitest";
import { euclideanDistances } from "../../../src/model/distances.ts";
import { stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { fullVisit, makeProblem } from "../../../src/routing/problem.ts";
import { CompiledCooling } from "../../../src/routing/search/compiled/cooling.ts";
import { Region } from "../../../src/routing/search/compiled/region.ts";
import { bestOfBoth } from "../../../src/routing/search/crossover.ts";
import { data } from "../../../src/routing/search/data.ts";
import { searchRouter } from "../../../src/routing/search/index.ts";
import { Workspace } from "../../../src/routing/search/workspace.ts";
import { randomProblem } from "../brute-force.ts";

afterEach(() => vi.restoreAllMocks());

const KNOWN = ["charges", "fleet", "windows", "shift", "depots", "prizes", "types", "backhauls"];
const homes = () => data.subfleets.map(({ depot, type }) => ({ depot, type }));

/** They cost more, and every third stop is closed to them. */
function addLargeTrucks({ fleet, stops }) {
  const large = { ...fleet, capacity: 2 * fleet.capacity, fixedCost: fleet.fixedCost + 20, vehicles: 3 };
  fleet.types = [{ ...fleet }, large];
  for (let stop = 0; stop < stops.length; stop += 3) stops[stop].types = [0];
}

// The search checks what the kernel returns, and would hide its faults. So this looks at the kernel's own answers.
test("the kernel's best solution is feasible, and costs what the evaluator says", () => {
  const { routes } = Region.prototype;
  const answers = [];
  vi.spyOn(Region.prototype, "routes").mockImplementation(function () {
    answers.push({ routes: routes.call(this), cost: this.kernel.least() / this.units.cost, subfleets: homes() });
    return answers.at(-1).routes;
  });
  const met = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const random = stream("kernel", seed);
    const traits = KNOWN.filter(() => random() < 0.4);
    const problem = randomProblem(seed, 40, ["capacity", ...traits.filter((trait) => trait !== "types")]);
    if (traits.includes("types")) addLargeTrucks(problem);
    answers.length = 0;
    searchRouter.solve(problem, { iterations: 2000 });
    for (const answer of answers) {
      const trips = answer.routes
        .filter(({ subfleet }) => subfleet >= 0)
        .map(({ subfleet, stops }, vehicle) => ({
          ...answer.subfleets[subfleet],
          vehicle,
          visits: stops.map((stop) => fullVisit(problem, stop)),
        }));
      const { violations, cost } = evaluate(problem, { trips });
      expect(violations, `${seed} ${traits}`).toEqual([]);
      expect(answer.cost / cost, `${seed} ${traits}`).toBeCloseTo(1, 3);
      for (const trait of traits) met.add(trait);
    }
  }
  expect([...met].sort()).toEqual(KNOWN.toSorted());
});

test("a problem that is cooled a region at a time keeps to its count of vehicles, and gains on its start", () => {
  const problem = randomProblem(3, 1500, ["capacity"]);
  problem.fleet.capacity = 60;
  const start = evaluate(problem, searchRouter.solve(problem, { iterations: 1 }));
  problem.fleet.vehicles = start.vehicles;
  const regions = vi.spyOn(Region.prototype, "start");
  const { feasible, cost } = evaluate(problem, searchRouter.solve(problem, { iterations: 60_000 }));
  expect(regions.mock.calls.length).toBeGreaterThan(3);
  expect(feasible).toBe(true);
  expect(cost).toBeLessThan(0.995 * start.cost);
});

test("without WebAssembly the search still answers, and about as well", () => {
  const problem = randomProblem(1, 60, ["capacity", "windows"]);
  const costs = () => evaluate(problem, searchRouter.solve(problem, { iterations: 5000 })).cost;
  const compiled = costs();
  vi.spyOn(CompiledCooling, "open").mockReturnValue(undefined);
  expect(costs() / compiled).toBeCloseTo(1, 1);
});

test("partition crossover takes each village from the solution that serves it better", () => {
  const square = (x) => [0, 1, 3, 2].map((corner) => ({ x: x + (corner & 1), y: corner >> 1 }));
  const distances = euclideanDistances([{ x: 0, y: 0 }, ...square(10), ...square(-11)]);
  const problem = makeProblem({ distances, stops: Array.from({ length: 8 }, (_, k) => ({ place: k + 1 })) });
  const trips = (...orders) =>
    orders.map((order, vehicle) => ({ vehicle, depot: 0, visits: order.map((stop) => fullVisit(problem, stop)) }));
  const [east, west] = [trips([0, 1, 2, 3], [5, 7, 4, 6]), trips([0, 2, 1, 3], [5, 4, 7, 6])];
  const workspace = new Workspace(problem);
  expect(bestOfBoth(east, west)).toEqual(trips([0, 1, 2, 3], [5, 4, 7, 6]));
  expect(bestOfBoth(east, east)).toBeUndefined();
  workspace.close();
});
