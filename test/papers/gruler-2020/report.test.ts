import { join } from "node:path";
import { expect, test } from "vitest";
import { reproduce } from "../../../src/api/reproduce.ts";
import { host } from "../../../src/node/host.ts";
import { publishedCells } from "../../../src/papers/gruler-2020/case.ts";
import { grulerScenario } from "../../../src/papers/gruler-2020/scenario.ts";
import { average, demandVariance } from "../../../src/plugin.ts";
import { toMarkdown } from "../../../src/report/text.ts";
import { prepared } from "../../policies/refill/support.ts";
import { folderWith, hasOutsideData, OUTSIDE_DATA } from "../../support.ts";

/** A made-up instance. Twice the last demand is more than a vehicle holds. */
const SMALL = `NAME : small
TYPE : CVRP
DIMENSION : 6
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 30
NODE_COORD_SECTION
1 0 0
2 10 11
3 20 5
4 -15 8
5 -9 -20
6 14 -12
DEMAND_SECTION
1 0
2 2
3 9
4 12
5 5
6 18
DEPOT_SECTION
1
-1
EOF
`;
const run = (instances, options) => reproduce({ paper: "gruler-2020", instances, options, workers: 1 });
const records = ({ columns, rows }) => rows.map((row) => Object.fromEntries(columns.map((name, k) => [name, row[k]])));

test("the published cells give the means printed under Table 4", async () => {
  const cells = await publishedCells(host);
  const column = cells.filter(({ variance, periods }) => variance === 0.25 && periods === 3);
  expect([cells.length, column.length]).toEqual([243, 27]);
  const means = ["singlePeriod", "uniform", "simvns"].map((key) => average(column.map((cell) => cell[key])));
  for (const [k, printed] of [5106.4, 4720.5, 4534.2].entries()) expect(means[k]).toBeCloseTo(printed, 0);
});

test("a cell's scenario is the stated reading of the paper", async () => {
  const file = join(folderWith({ "a.vrp": SMALL }), "a.vrp");
  const { items, days } = await grulerScenario(host, { file, variance: 0.25, periods: 5, initialStock: 0.5 });
  expect(days).toBe(5);
  expect(items[0]).toMatchObject({ capacity: 4, initialStock: 1, holdingCost: 0.25 });
  expect(items[0].roundTripCost).toBeCloseTo(2 * Math.hypot(10, 11), 9);
  expect(demandVariance(items[2])).toBeCloseTo(0.25 * 12, 9);
});

test("the report's costs are those of the same policies under the plain savings router", async () => {
  const folder = folderWith({ "sets/A/A-n32-k5.vrp": SMALL });
  const { document, sheets } = await run(folder, { variance: ".5", periods: "3", replications: 8, iterations: 40 });
  const [cell, ...others] = records(sheets["gruler-2020.csv"]);
  expect(others).toEqual([]);
  const scenario = await grulerScenario(host, { file: join(folder, "sets/A/A-n32-k5.vrp"), variance: 0.5, periods: 3 });
  const total = async (policy) => 3 * (await prepared(scenario, policy)).cost(8);
  const byLevel = records(sheets["gruler-2020-figure-4.csv"]);
  for (const { level, total: shown } of byLevel) expect(shown).toBeCloseTo(await total(`refill:level=${level}`), 1);
  expect(cell.uniform).toBeCloseTo(Math.min(...byLevel.map((row) => row.total)), 0);
  expect(cell.simvns).toBeCloseTo(await total("simvns:iterations=40"), 0);
  expect(cell.single_period).toBeCloseTo(await total("single-period"), 0);
  expect(cell.gap_to_uniform).toBeCloseTo(1 - cell.simvns / cell.uniform, 2);
  expect(cell.published_gap_to_uniform).toBeCloseTo(0.024, 3);
  expect(toMarkdown(document)).toMatch(/absolute totals do not reproduce[\s\S]*No file was found for A-n33-k5/);
});

test("bad settings are refused with a remedy", async () => {
  const folder = folderWith({ "A-n32-k5.vrp": SMALL });
  await expect(run(undefined, {})).rejects.toThrow(/published at CVRPLIB/);
  await expect(run(join(folder, "nowhere"), {})).rejects.toThrow(/no such folder/);
  await expect(run(folder, { only: "B" })).rejects.toThrow(/no B-n31-k5.vrp/);
  await expect(run(folder, { only: "A-n32-k6" })).rejects.toThrow(/Did you mean "A-n32-k5"/);
  await expect(run(folder, { periods: "4" })).rejects.toThrow(/3, 5, 7/);
  await expect(run(folder, { replications: 1 })).rejects.toThrow(/2 or more/);
});

test.skipIf(!hasOutsideData)("on a published instance, SimVNS is clearly under the best uniform level", async () => {
  const options = { only: "B-n31-k5", variance: "0.5", periods: "3", replications: 15, iterations: 200 };
  const [cell] = records((await run(OUTSIDE_DATA, options)).sheets["gruler-2020.csv"]);
  expect(cell.gap_to_uniform_low).toBeGreaterThan(0.02);
});
