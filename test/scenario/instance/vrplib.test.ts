import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadScenario } from "../../../src/api/load.ts";
import { host } from "../../../src/node/host.ts";
import { readInstance } from "../../../src/scenario/instance/read.ts";
import { folderWith } from "../../support.ts";
import { fixture, matrixOf, read, refusalOf, VILLAGE } from "./support.ts";

const { problem: village } = read(VILLAGE);
const withHeader = (header) => VILLAGE.replace("CAPACITY", `${header}\nCAPACITY`);
const withSection = (section, text = VILLAGE) => text.replace("EOF", `${section}\nEOF`);
const rows = (...values) => values.map((value, k) => `${k + 1} ${value}`).join("\n");

describe("a capacitated instance", () => {
  test("keeps the file's ids, demands and capacity", () => {
    expect(village.depots).toMatchObject([{ id: "1", place: 0 }]);
    expect(village.stops.map(({ id, delivery }) => `${id}:${delivery}`)).toEqual(["2:4", "3:5", "4:7", "5:3", "6:6"]);
    expect(village.fleet).toMatchObject({ capacity: 10, vehicles: Infinity, shift: Infinity, range: Infinity });
    expect(matrixOf(village)[0]).toEqual([0, 5, 10, 13, 3, 10]);
  });

  test("may have its headers and sections in any order", () => {
    const parts = VILLAGE.replace("EOF\n", "").split(/^(?=[A-Z])/m);
    const property = fc.property(fc.shuffledSubarray(parts, { minLength: parts.length }), (shuffled) => {
      expect(read(shuffled.join("")).problem).toEqual(village);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test.each([
    ["no spaces at the colons", VILLAGE.replaceAll(" : ", ":")],
    ["no colons", VILLAGE.replaceAll(" : ", " ")],
    ["tabs", VILLAGE.replaceAll(" ", "\t").replaceAll("\n", "\t\n\t")],
    ["lower case", VILLAGE.toLowerCase()],
    ["colons after the sections", VILLAGE.replaceAll("_SECTION", "_SECTION :")],
    ["Windows line ends", `${VILLAGE.replaceAll("\n", "\r\n")}\x1a`],
    ["no EOF", VILLAGE.replace("EOF", "")],
    ["no TYPE and no DEPOT_SECTION", VILLAGE.replace("TYPE : CVRP", "").replace("DEPOT_SECTION\n1\n-1", "")],
    ["a comment that looks like data", withHeader("COMMENT : (CAPACITY: 5, DEMAND_SECTION follows)")],
    ["demands in another order", VILLAGE.replace("2 4\n3 5\n", "3 5\n2 4\n")],
    ["a UTF-16 file", Buffer.from(`\ufeff${VILLAGE}`, "utf16le")],
    ["a Latin-1 comment", Buffer.from(VILLAGE.replace("Made up", "Grötschel"), "latin1")],
  ])("is the same with %s", async (_, content) => {
    const { problem, notes } = await readInstance(host.open(join(folderWith({ "a.vrp": content }), "a.vrp")));
    expect({ problem, notes }).toEqual({ problem: village, notes: [] });
  });

  test("passes over an unknown header, and says so", () => {
    const { problem, notes } = read(withHeader("BEST_KNOWN : 68\nVEHICELS : 3"));
    expect(problem).toEqual(village);
    expect(notes).toEqual([
      "case.vrp, line 6: the unknown header BEST_KNOWN is ignored.",
      "case.vrp, line 7: the unknown header VEHICELS is ignored. Did you mean VEHICLES?",
    ]);
  });

  test("may have its depot anywhere", () => {
    const moved = VILLAGE.replace("1 0\n2 4\n3 5", "1 5\n2 4\n3 0").replace("SECTION\n1\n-1", "SECTION\n3\n-1");
    const { depots, stops } = read(moved).problem;
    expect(depots).toMatchObject([{ id: "3", place: 2 }]);
    expect(stops.map(({ id }) => id)).toEqual(["1", "2", "4", "5", "6"]);
  });

  test("cut short at any point is refused, or read in full", () => {
    let refused = 0;
    for (let length = 0; length < VILLAGE.length; length++) {
      const cut = VILLAGE.slice(0, length);
      if (cut.includes("DEPOT_SECTION\n1") && !cut.endsWith("-") && !/\nEO?$/.test(cut)) {
        expect(read(cut).problem).toEqual(village);
      } else if (refusalOf(cut).startsWith("case.vrp")) refused++;
    }
    expect(refused).toBeGreaterThan(VILLAGE.indexOf("DEPOT_SECTION"));
  });
});

describe("further constraints", () => {
  test("DISTANCE counts the service times, where there are any", () => {
    expect(read(withHeader("DISTANCE : 30")).problem.fleet).toMatchObject({ range: 30, shift: Infinity });
    const { fleet, stops } = read(withHeader("DISTANCE : 30\nSERVICE_TIME : 2")).problem;
    expect(fleet).toMatchObject({ range: Infinity, shift: 30 });
    expect(stops.map(({ service }) => service)).toEqual([2, 2, 2, 2, 2]);
  });

  test("windows, service times, pickups and prizes reach their stops", () => {
    const sections = [
      `TIME_WINDOW_SECTION\n${rows("0 90", "5 20", "0 90", "0 90", "0 90", "0 90")}`,
      `SERVICE_TIME_SECTION\n${rows(0, 3, 1, 1, 1, 1)}`,
      `BACKHAUL_SECTION\n${rows(0, 2, 0, 0, 0, 0)}`,
      `PRIZE_SECTION\n${rows(0, 8, 0, 0, 0, 0)}`,
    ];
    const { depots, stops } = read(withSection(sections.join("\n"))).problem;
    expect(depots[0]).toMatchObject({ earliest: 0, latest: 90 });
    expect(stops[0]).toMatchObject({ delivery: 4, earliest: 5, latest: 20, service: 3, pickup: 2, prize: 8 });
    expect(stops[1].prize).toBe(Infinity);
  });

  test("PICKUP_AND_DELIVERY_SECTION gives the pickup before the delivery", () => {
    const section = `PICKUP_AND_DELIVERY_SECTION\n${rows("0 0 99 0 0 0", ...Array(5).fill("0 1 50 2 3 4"))}\n`;
    const text = VILLAGE.replace(/DEMAND_SECTION[^A-Z]*/, section);
    const [stop] = read(text.replace("CVRP", "VRPSPD")).problem.stops;
    expect(stop).toMatchObject({ earliest: 1, latest: 50, service: 2, pickup: 3, delivery: 4 });
    expect(refusalOf(text)).toMatch(/PICKUP_AND_DELIVERY_SECTION is supported only with TYPE VRPSPD/);
  });

  test("vehicles are based at their depots", () => {
    const two = withHeader("VEHICLES : 3").replace("6 6\nDEPOT_SECTION\n1", "6 0\nDEPOT_SECTION\n1\n6");
    const { depots, stops } = read(withSection("VEHICLES_DEPOT_SECTION\n1 1\n2 6\n3 6", two)).problem;
    expect(depots.flatMap(({ id, vehicles }) => [id, vehicles])).toEqual(["1", 1, "6", 2]);
    expect(stops).toHaveLength(4);
  });

  test("a TSP has one vehicle without a limit", () => {
    const text = VILLAGE.replace("CVRP", "TSP").replace("CAPACITY : 10\n", "").split("DEMAND_SECTION")[0];
    expect(read(text).problem.fleet).toMatchObject({ vehicles: 1, capacity: Infinity });
  });
});

describe("a refusal names its cause", () => {
  test.each([
    "FIXED_EDGES_SECTION",
    "EDGE_DATA_SECTION",
    "VEHICLES_MAX_RELOADS_SECTION",
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION",
  ])("%s", (name) => {
    expect(refusalOf(withSection(`${name}\n1 2\n-1`))).toContain(`line 24: ${name} is not supported`);
  });

  test.each([
    [withHeader("SALESMEN : 2"), /line 6: SALESMEN is not supported/],
    [withHeader("CAPACITY : 11"), /line 7: CAPACITY is also on line 6/],
    [VILLAGE.replace("CVRP", "PDPTW"), /line 3: TYPE PDPTW is not supported/],
    [VILLAGE.replace("EUC_2D", "XRAY1"), /line 5: EDGE_WEIGHT_TYPE XRAY1 is not supported/],
    [VILLAGE.replace("CAPACITY : 10\n", ""), /demands but no CAPACITY/],
    [VILLAGE.replace("CAPACITY : 10", "CAPACITY : ten"), /line 6: CAPACITY is "ten"/],
    [VILLAGE.replace("DEMAND_", "DEMANDS_"), /Did you mean DEMAND_SECTION/],
    [VILLAGE.replace("DIMENSION : 6", "DIMENSION : 7"), /NODE_COORD_SECTION ends after 6 rows, but DIMENSION is 7/],
    [VILLAGE.replace("DIMENSION : 6", "DIMENSION : 999999999"), /over the limit/],
    [VILLAGE.replace("3 6 8", "3 6"), /line 10: "3 6" does not fit NODE_COORD_SECTION/],
    [VILLAGE.replace("3 6 8", "2 6 8"), /line 10: node 2 is also on line 9/],
    [VILLAGE.replace("4 7", "4 -7"), /line 18: the delivery is -7/],
    [VILLAGE.replace("4 7", "9 7"), /line 18: there is no node 9/],
    [VILLAGE.replace("1 0\n2 4", "1 2\n2 4"), /node 1 is a depot, but its delivery is 2/],
    [`${VILLAGE}${VILLAGE}`, /data follows EOF/],
    ["Route #1: 1 2\n", /looks like a solution/],
    ["\n", /the file is empty/],
  ])("case %#", (text, message) => {
    expect(refusalOf(text)).toMatch(message);
  });
});

describe("as the sites of a scenario", () => {
  test("it gives the depot, the mean demands, the capacity and its own distances", async () => {
    const scenario = await loadScenario({ sites: fixture("village.vrp") });
    expect(scenario.depots.map(({ id }) => id)).toEqual(["1"]);
    expect(scenario.items.map(({ id, demand }) => `${id}:${demand.mean}`)).toEqual(["2:4", "3:5", "4:7", "5:3", "6:6"]);
    expect(scenario.fleet.capacity).toBe(10);
    expect(matrixOf(scenario)).toEqual(matrixOf(village));
  });

  test("the scenario's capacity and rounding come first", async () => {
    const scenario = await loadScenario({ sites: fixture("village.vrp"), fleet: { capacity: 25 }, rounding: "none" });
    expect(scenario.fleet.capacity).toBe(25);
    expect(matrixOf(scenario)[0][4]).toBe(2.5);
  });

  test("an asymmetric matrix follows a depot that is not the first node", async () => {
    const text = `DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_SECTION\n0 12 13\n21 0 23\n31 32 0\nDEMAND_SECTION\n${rows(4, 0, 5)}\nDEPOT_SECTION\n2\n-1`;
    const scenario = await loadScenario(folderWith({ "scenario.yaml": "sites: a.vrp", "a.vrp": text }));
    expect(matrixOf(scenario).flat()).toEqual([0, 21, 23, 12, 0, 13, 32, 31, 0]);
  });
});
