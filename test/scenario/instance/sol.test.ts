import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { host } from "../../../src/node/host.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { makeProblem } from "../../../src/routing/problem.ts";
import { readInstance } from "../../../src/scenario/instance/read.ts";
import { formatSolution, parseSolution, readSolution } from "../../../src/scenario/instance/sol.ts";
import { hasOutsideData, OUTSIDE_DATA } from "../../support.ts";
import { fixture, read, VILLAGE } from "./support.ts";

const { problem } = read(VILLAGE);
const SOLUTION = readFileSync(fixture("village.sol"), "utf8");
const parse = (text) => parseSolution("case.sol", text, problem);

test("customers are numbered from 1 without the depot, and a plain solution is written as CVRPLIB writes it", () => {
  const { solution, stated } = parse(SOLUTION);
  expect(solution.trips[0].visits.map(({ stop }) => problem.stops[stop].id)).toEqual(["2", "3"]);
  expect(evaluate(problem, solution)).toMatchObject({ feasible: true, cost: 5 + 5 + 10 + (13 + 13) + (3 + 9 + 10) });
  expect(stated).toEqual({ cost: 68, tolerance: 0.5 });
  expect(formatSolution(problem, solution, 68)).toBe(SOLUTION);
});

test("other solvers' spellings, empty routes and further named lines are taken", () => {
  const text =
    "Instance: village\r\nroute 1 : 1\t2\r\nRoute #2:\r\nRoute #3: 3\r\nRoute #4: 4 5 \r\ncost: 68.00\r\nTime 0.3";
  expect(parse(text)).toEqual({ solution: parse(SOLUTION).solution, stated: { cost: 68, tolerance: 0.005 } });
});

test("repeat trips, depots and split quantities survive writing and reading", () => {
  const stops = problem.stops.map((stop) => ({ ...stop, pickup: 1 }));
  const rich = makeProblem({ ...problem, stops, depots: [{ place: 0 }, { place: 1, id: "north yard" }] });
  const amount = fc.oneof(fc.constantFrom(1, 4, 5), fc.double({ min: 0, max: 9, noNaN: true }));
  const visit = fc.record({ stop: fc.nat(4), delivered: amount, pickedUp: amount });
  const trip = fc.record({ depot: fc.nat(1), visits: fc.array(visit, { minLength: 1, maxLength: 3 }) });
  const rosters = fc.array(fc.array(trip, { minLength: 1, maxLength: 3 }), { maxLength: 4 });
  const property = fc.property(rosters, (given) => {
    const trips = given.flatMap((roster, vehicle) => roster.map((own) => ({ ...own, vehicle })));
    expect(parseSolution("case.sol", formatSolution(rich, { trips }, 1), rich).solution).toEqual({ trips });
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["Route #1: 0 1 2 0", /line 1: there is no customer "0". Number them 1 to 5/],
  ["Route #1: 1 6", /line 1: there is no customer "6"/],
  ["Route #1: 1 2\n3 4", /line 2: "3 4" is not a route/],
  ["Route 1 2\nRoute #2: 3", /line 1: "Route 1 2" is not a route/],
  ["Route #1: 1\nRoute #1: 2", /line 2: Route #1 is also on line 1/],
  ["Route #1: 1 2\nDelivered #1: 4", /line 2: there are 1 quantities for 2 customers/],
  ["Route #1: 1\nVehicle #2: 1", /line 2: there is no Route #2/],
  ["Route #1: 1\nDepot #1: 9", /line 2: .* one of the ids 1/],
  ["Route #1: 1\nCost low", /line 2: the cost is "low"/],
  [VILLAGE, /there is no route/],
])("refusal %# names its cause", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.skipIf(!hasOutsideData)("every published solution is feasible and comes to its stated cost", async () => {
  const files = readdirSync(OUTSIDE_DATA, { recursive: true }).filter(
    (file) => file.endsWith(".sol") && !file.startsWith("rich"),
  );
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const path = join(OUTSIDE_DATA, file);
    const instance = [".vrp", ".txt"].map((ending) => path.replace(/\.sol$/, ending)).find(existsSync);
    const published = await readInstance(host.open(instance), { rounding: file.includes("CMT") ? "none" : undefined });
    const { solution, stated } = await readSolution(host.open(path), published.problem);
    const { violations, cost } = evaluate(published.problem, solution);
    expect([...violations, ...published.notes], file).toEqual([]);
    expect(cost, file).toBeCloseTo(stated.cost, 2);
  }
});
