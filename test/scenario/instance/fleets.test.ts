import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkRoutes } from "../../../src/api/route.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { parseInstance } from "../../../src/scenario/instance/read.ts";
import { asListed, formatSolution, parseSolution } from "../../../src/scenario/instance/sol.ts";

/** Four nodes 10.55 apart on a line; the first is the depot unless `rest` says otherwise. */
function instance(type, rest, name = "made-up") {
  const nodes = "NODE_COORD_SECTION\n1 0 0\n2 10.55 0\n3 21.1 0\n4 31.65 0";
  return parseInstance(
    "a.vrp",
    `NAME: ${name}\nTYPE: ${type}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n${nodes}\n${rest}\nEOF`,
  );
}

const DEMANDS = "DEMAND_SECTION\n1 0\n2 4\n3 4\n4 4";
const checked = ({ problem, vehicles }, text) =>
  evaluate(problem, parseSolution("a.sol", text, problem, vehicles).solution);
const broken = (read, text) => checked(read, text).violations.map(({ constraint }) => constraint);

describe("vehicles listed one by one", () => {
  const sizes = "VEHICLES: 3\nCAPACITY_SECTION\n1 4\n2 4\n3 8";
  const mixed = instance(
    "HFVRP",
    `${DEMANDS}\n${sizes}\nVEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 50\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 1\n3 2`,
  );

  it("become types, and route k of a solution is vehicle k", () => {
    expect(mixed.problem.fleet.types).toMatchObject([
      { vehicles: 2, capacity: 4 },
      { vehicles: 1, capacity: 8 },
    ]);
    expect(checked(mixed, "Route #1: 1\nRoute #2:\nRoute #3: 2 3").cost).toBeCloseTo(5 + 21.1 + 50 + 2 * 63.3, 9);
    expect(broken(mixed, "Route #1: 2 3\nRoute #3: 1")).toEqual(["capacity"]);
    expect(() => checked(mixed, "Route #4: 1")).toThrow('route 4 needs a line "Type #4: ID"');
  });

  it("are written back under their own numbers, or else with their types", () => {
    const { solution } = parseSolution(
      "a.sol",
      "Route #1: 2 3\nType #1: 2\nRoute #2: 1",
      mixed.problem,
      mixed.vehicles,
    );
    expect(formatSolution(mixed.problem, asListed(solution, mixed.vehicles), 7, mixed.vehicles)).toBe(
      "Route #1: 1\nRoute #2:\nRoute #3: 2 3\nCost 7\n",
    );
    expect(formatSolution(mixed.problem, solution, 7)).toBe(
      "Route #1: 2 3\nType #1: 2\nRoute #2: 1\nType #2: 1\nCost 7\n",
    );
  });

  it("serve only their own clients", () => {
    const allowing = (last) =>
      instance("SDVRPTW", `${DEMANDS}\n${sizes}\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\n3 ${last}`);
    expect(broken(allowing("3 4"), "Route #1: 1\nRoute #3: 2 3")).toEqual([]);
    expect(broken(allowing("3 4"), "Route #1: 3\nRoute #3: 1 2")).toEqual(["type", "type"]);
    expect(() => allowing("3")).toThrow("no vehicle may serve node 4");
  });

  it("reload at a 0, once the goods are released", () => {
    const read = instance(
      "MTVRPTWR",
      `CAPACITY: 8\n${DEMANDS}\nRELEASE_TIME_SECTION\n1 0\n2 0\n3 0\n4 100\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1`,
    );
    const { feasible, vehicles, distance, trips } = checked(read, "Route #1: 1 0 2 3");
    expect([feasible, vehicles, trips[1].start]).toEqual([true, 1, 100]);
    expect(distance).toBeCloseTo(2 * 10.5 + 21.1 + 10.5 + 31.6, 9);
  });

  it("at several depots number the customers after the depots", () => {
    const read = instance("MDVRPTW", "VEHICLES_DEPOT_SECTION\n1 1\n2 2\nDEPOT_SECTION\n1\n2", "PR99A");
    expect(checked(read, "Route #1:\nRoute #2: 2 3").distance).toBeCloseTo(4 * 10.55, 9);
  });

  it.each([
    ["CAPACITY_SECTION\n1 4\n2 4", "CAPACITY_SECTION has 2 rows"],
    ["CAPACITY_SECTION\n1 4\n2 4 9\n3 4", "does not fit CAPACITY_SECTION"],
    ["CAPACITY_SECTION\n1 4\n1 4\n3 4", "vehicle 1 is twice"],
    ["CAPACITY: 4\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 3\n3 1", "its own depot's node"],
  ])("are refused where their rows are wrong: %j", (rows, message) => {
    expect(() => instance("HFVRP", `VEHICLES: 3\n${DEMANDS}\n${rows}`)).toThrow(message);
  });
});

it("reads the rules that a TYPE adds", () => {
  const backhauls = instance(
    "VRPB",
    "CAPACITY: 9\nDEMAND_SECTION\n1 0\n2 4\n3 4\n4 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 4",
  );
  expect(["Route #1: 1 2 3", "Route #1: 1 3 2"].map((text) => broken(backhauls, text))).toEqual([[], ["backhaul"]]);
  expect(checked(instance("OVRP", `CAPACITY: 12\n${DEMANDS}`), "Route #1: 1 2 3").distance).toBe(33);
});

it("rounds as a published family does, and any other file as TSPLIB does", () => {
  expect(["R1_10_2", "our depot"].map((name) => instance("VRPTW", "", name).rounding)).toEqual(["tenths", "nearest"]);
});

const DATA = process.env.MILKRUN_DATA;

it.skipIf(!DATA)("finds every published solution of the rich families feasible, at its stated cost", async () => {
  const folder = join(DATA, "rich");
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".vrp"));
  expect(files.length).toBeGreaterThan(6);
  for (const file of files) {
    const { feasible, cost, statedCost, notes } = await checkRoutes(
      join(folder, file),
      join(folder, file.replace(/vrp$/, "sol")),
    );
    const digits = Math.log10(statedCost / cost);
    expect([file, feasible, Math.abs(digits - Math.round(digits)) < 2e-6]).toEqual([file, true, true]);
    expect(notes.join()).not.toContain("do not come to that");
  }
});
