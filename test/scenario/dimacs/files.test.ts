import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { between } from "../../../src/model/distances.ts";
import { evaluateSchedule } from "../../../src/planning/evaluate.ts";
import { parseDimacs } from "../../../src/scenario/dimacs/instance.ts";
import { formatDimacsSolution, misstatedCosts, parseDimacsSolution } from "../../../src/scenario/dimacs/solution.ts";

const instance = readFileSync(join(import.meta.dirname, "three-shops.dat"), "utf8");
const problem = parseDimacs("a.dat", instance);

/** The challenge's verifier accepts this. */
const solution = `Day 1
Route 1: 0 - 0
Route 2: 0 - 0
Day 2
Route 1: 0 - 3 ( 40 ) - 0
Route 2: 0 - 1 ( 20 ) - 2 ( 30 ) - 0
Day 3
Route 1: 0 - 0
Route 2: 0 - 0
160
2.50
11.70
174.20
Some processor
1.50
`;

describe("an instance", () => {
  test("is read field by field, with distances rounded to the nearest", () => {
    expect(problem).toMatchObject({
      days: 3,
      supply: { initial: 100, production: 45, holdingCost: 0.03 },
      network: {
        fleet: { capacity: 60, vehicles: 2, multiTrip: false },
        stops: [{ id: "1" }, { id: "2" }, { id: "3" }],
      },
    });
    expect(problem.needs[1]).toEqual({
      initial: 30,
      capacity: 45,
      minimum: 5,
      demand: [15, 15, 15],
      holdingCost: 0.02,
    });
    expect(between(problem.network.distances, 1, 3)).toBe(64);
    expect(parseDimacs("a.dat", `${instance.replaceAll("\t", "  ").replaceAll("\n", " \r\n")}\r\n`)).toEqual(problem);
  });

  test.each([
    ["", /^a.dat: the file is empty/],
    [solution, /line 1: this looks like a solution/],
    ["NAME : X-n101\nDIMENSION : 101", /line 1: this is not a DIMACS.*milkrun route/],
    [instance.replace("60\t2", "60"), /line 1: .* has 3 values. Give 4: places, days, capacity, vehicles/],
    [instance.replace("4\t3", "4\t0"), /line 1: days is 0. Give a whole number, 1 or more/],
    [instance.replace("4\t3", "4\t1000000"), /line 1: days is 1000000. Give at most/],
    [instance.replace("4\t3", "5\t3"), /line 1: the header gives 5 places with the depot, but 4 rows follow/],
    [instance.replace("0.05", "0,05"), /line 3: holding cost is "0,05". Give a number/],
    [instance.replace("\t15\t", "\t-15\t"), /line 4: demand is -15/],
    [instance.replace("\t15\t", "\t1.5\t"), /line 4: demand is 1.5. Give a whole number/],
    [instance.replace("45\t5\t", "45\t50\t"), /line 4: minimum 50 is over maximum 45/],
    [instance.replace("\t0.04", ""), /line 5: .* has 7 values. Give 8/],
    [instance.replace("3\t-20", "2\t-20"), /line 5: id 2 is also on line 4/],
  ])("that is faulty is refused: %#", (text, message) => {
    expect(() => parseDimacs("a.dat", text)).toThrow(message);
  });
});

describe("a solution", () => {
  const read = (text) => parseDimacsSolution("a.txt", text, problem);
  const { schedule } = read(solution);
  const evaluation = evaluateSchedule(problem, schedule);

  test("is priced as it states, and written as it was read", () => {
    expect(evaluation.feasible).toBe(true);
    expect(misstatedCosts("a.txt", read(solution), evaluation)).toEqual([]);
    expect(formatDimacsSolution(problem, schedule, evaluation, { processor: "Some processor", seconds: 1.5 })).toBe(
      solution,
    );
  });

  test("may be spaced otherwise, and leave out idle routes and the machine", () => {
    const terse = solution
      .replaceAll(/Route \d: 0 - 0\n/g, "")
      .replaceAll(/ ?([-()]) ?/g, "$1")
      .split("Some")[0];
    expect(read(terse).schedule).toEqual(schedule);
  });

  test("has a cost that is a cent out named", () => {
    expect(misstatedCosts("a.txt", read(solution.replace("174.20", "174.19")), evaluation)).toEqual([
      "a.txt, line 13: the total cost is given as 174.19, but it comes to 174.20.",
    ]);
  });

  test.each([
    ["", /is not a DIMACS inventory routing solution/],
    [instance, /line 1: this is not a DIMACS inventory routing solution/],
    [solution.replace("Day 2", "Day 3"), /line 4: "Day 2" is missing/],
    [solution.replace(/Day 3\n.*\n.*\n/, ""), /there are 2 days where the instance has 3/],
    [solution.replace("3 ( 40 )", "4 ( 40 )"), /line 5: there is no site "4". Number them 1 to 3/],
    [solution.replace("( 40 )", "( -40 )"), /line 5: the quantity for site 3 is -40/],
    [solution.replace("( 40 )", "( 39.5 )"), /line 5: the quantity for site 3 is 39.5. Give a whole number/],
    [solution.replace("( 40 ) - 0", "( 40 )"), /line 5: .* is not a route/],
    [solution.replace("Route 2: 0 - 1", "Route 1: 0 - 1"), /line 6: route 1 is also on line 5/],
    [solution.split("11.70")[0], /the file ends before its holding cost at the depot/],
  ])("that is faulty is refused: %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
