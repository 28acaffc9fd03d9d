import { expect, test } from "vitest";
import { MORNINGS, matrixOf, read, refusalOf } from "./support.ts";

test("the first row is the depot, and distances are cut to one decimal", () => {
  const { name, format, problem } = read(MORNINGS);
  expect([name, format]).toEqual(["mornings", "solomon"]);
  expect(problem.fleet).toMatchObject({ vehicles: 3, capacity: 20 });
  expect(problem.depots).toMatchObject([{ id: "0", earliest: 0, latest: 100 }]);
  expect(problem.stops[1]).toMatchObject({ id: "2", delivery: 7, earliest: 40, latest: 50, service: 5 });
  expect(matrixOf(problem)[2]).toEqual([2.2, 2.8, 0, 7.8]);
  expect(matrixOf(read(MORNINGS, { rounding: "none" }).problem)[2][0]).toBe(Math.sqrt(5));
});

test.each([
  ["no name", MORNINGS.replace("mornings", "")],
  ["the fleet beside its headings", MORNINGS.replace(/VEHICLE.*?20\n/s, "VEHICLE NUMBER 3\nCAPACITY 20\n")],
  ["decimals", MORNINGS.replace(/(\d)(?= {5})/g, "$1.00")],
])("a copy with %s is the same", (_, text) => {
  expect(text).not.toBe(MORNINGS);
  expect(read(text).problem).toEqual(read(MORNINGS).problem);
});

test.each([
  [MORNINGS.replace("40         50", "50         40"), /line 12: DUE DATE 40 is before READY TIME 50/],
  [MORNINGS.replace("    3      16", "    2      16"), /line 13: customer 2 is also on line 12/],
  [MORNINGS.slice(0, -12), /line 13: .* has 6 values/],
  [MORNINGS.replace("   3          20", "20"), /needs two numbers/],
  [MORNINGS.replace(/ +0 +10 .*\n/, ""), /the first row is the depot/],
  [MORNINGS.split("CUSTOMER")[0], /no CUSTOMER table/],
])("refusal %# names its cause", (text, message) => {
  expect(refusalOf(text)).toMatch(message);
});
