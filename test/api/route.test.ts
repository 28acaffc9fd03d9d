import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkRoutes, route } from "../../src/api/route.ts";
import { matrixDistances } from "../../src/model/distances.ts";
import { makeProblem } from "../../src/routing/problem.ts";
import { fixture, MORNINGS, VILLAGE } from "../scenario/instance/support.ts";
import { folderWith } from "../support.ts";

const village = fixture("village.vrp");
const mornings = fixture("mornings.txt");
const quick = { iterations: 300 };
const saved = (name, text) => join(folderWith({ [name]: text }), name);
const tripsOf = ({ routes }) =>
  routes
    .map(({ stops }) =>
      stops
        .map(({ site }) => site)
        .sort()
        .join(" "),
    )
    .sort();

describe("an instance", () => {
  test("is solved under its own ids", async () => {
    const result = await route(village);
    expect(result).toMatchObject({ feasible: true, cost: 68, distance: 68, vehicles: 3, violations: [], notes: [] });
    expect(tripsOf(result)).toEqual(["2 3", "4", "5 6"]);
    expect(result.routes.map(({ vehicle }) => vehicle)).toEqual([1, 2, 3]);
  });

  test("takes changes to its fleet", async () => {
    expect(await route(village, { capacity: 25, fixedCost: 100 })).toMatchObject({ vehicles: 1 });
    const repeated = await route(village, { multiTrip: true, fixedCost: 100, shift: 50, ...quick });
    expect(repeated).toMatchObject({ feasible: true, vehicles: 2, cost: 268 });
  });

  test("keeps its time windows unless they are ignored", async () => {
    const text = MORNINGS.replace("0         12", "0         10");
    const kept = await route(saved("a.txt", text), quick);
    expect(kept).toMatchObject({ feasible: true, vehicles: 2 });
    expect(kept.routes.flatMap(({ stops }) => stops).find(({ site }) => site === "2").arrival).toBe(40);
    expect(await route(saved("a.txt", text), { ignoreWindows: true, ...quick })).toMatchObject({ vehicles: 1 });
  });

  test("with a stop larger than a vehicle is refused, unless loads may be split", async () => {
    await expect(route(village, { capacity: 6 })).rejects.toThrow(/stop 4 has a load of 7, over the capacity of 6/);
    const { feasible, routes } = await route(village, { capacity: 6, split: true, ...quick });
    const shares = routes.flatMap(({ stops }) => stops).filter(({ site }) => site === "4");
    expect([feasible, shares.reduce((total, { delivered }) => total + delivered, 0)]).toEqual([true, 7]);
  });

  test("is refused by a router that lacks one of its features", async () => {
    await expect(route(mornings, { router: "tabu" })).rejects.toThrow(/"tabu" does not handle time windows/);
  });
});

describe("an answer that is not feasible", () => {
  test("names the stops and the constraint, and is not written", async () => {
    const out = join(folderWith(), "a.sol");
    const late = saved("a.txt", MORNINGS.replace("0         12", "0          9"));
    const { feasible, violations, notes } = await route(late, { out, ...quick });
    expect(feasible).toBe(false);
    expect(violations.flatMap(({ sites }) => sites)).toContain("3");
    expect(notes).toEqual(["Even a trip to stop 3 alone breaks a time window.", expect.stringMatching(/not written/)]);
    expect(existsSync(out)).toBe(false);
  });

  test("says when the fleet is too small for the load, and loses no stop", async () => {
    const { routes, violations, notes } = await route(village, { vehicles: 2, ...quick });
    expect(notes[0]).toMatch(/A load of 25 takes at least 3 vehicles of capacity 10, and the fleet has 2/);
    const seen = [
      ...routes.flatMap(({ stops }) => stops.map(({ site }) => site)),
      ...violations.flatMap((v) => v.sites),
    ];
    expect(new Set(seen)).toEqual(new Set(["2", "3", "4", "5", "6"]));
  });
});

describe("checking a solution", () => {
  test("prices what route wrote at the same figures", async () => {
    const out = join(folderWith(), "a.sol");
    const changes = { capacity: 6, split: true, multiTrip: true, vehicles: 2, rounding: "none" };
    const solved = await route(village, { ...changes, out, ...quick });
    expect(await checkRoutes(village, out, changes)).toEqual({ ...solved, statedCost: expect.closeTo(solved.cost, 5) });
  });

  test("finds an overload, a stop left out and one served twice", async () => {
    const { violations } = await checkRoutes(village, saved("a.sol", "Route #1: 1 2 3\nRoute #2: 4 1"));
    expect(violations.map(({ constraint, sites }) => `${constraint} ${sites}`)).toEqual([
      "capacity 2,3,4",
      "split 2",
      "service 6",
    ]);
  });

  test("names the stops left out together, with the limits that keep them out", async () => {
    const file = saved("a.sol", "Route #1: 1 2\nRoute #2: 3");
    const { violations } = await checkRoutes(village, file, { vehicles: 2, capacity: 9 });
    expect(violations).toMatchObject([{ constraint: "service", sites: ["5", "6"] }]);
    expect(violations[0].message).toMatch(/^Stops 5, 6 are not visited\..*the capacity of 9\..*fleet of 2 is in use/);
    const roomy = await checkRoutes(village, file, { capacity: 99 });
    expect(roomy.violations[0].message).toBe("Stops 5, 6 are not visited.");
  });

  test("notes a cost that differs from the stated one, and the rounding that gives it", async () => {
    const stating = (cost) => saved("a.sol", readFileSync(fixture("village.sol"), "utf8").replace("68", cost));
    const unrounded = (20 + 26 + 2.5 + Math.hypot(8, 3.5) + 10).toFixed(2);
    expect((await checkRoutes(village, stating(unrounded))).notes).toEqual([expect.stringMatching(/--rounding none/)]);
    expect((await checkRoutes(village, stating("60"))).notes).toEqual([expect.stringMatching(/of 60, .* to 68\.$/)]);
  });
});

describe("other inputs", () => {
  test("a scenario gives its mean day, by site and product, and names the sites without demand", async () => {
    const sites = [
      { id: "a", product: "oil", x: 3, y: 4, demand_mean: 12 },
      { id: "a", product: "gas", x: 3, y: 4, demand_mean: 1 },
      { id: "b", product: "oil", x: 9, y: 9, demand_mean: 0 },
    ];
    const result = await route({ sites, depot: { id: "d", x: 0, y: 0 }, fleet: { capacity: 10 } });
    const stops = result.routes.flatMap((trip) => trip.stops);
    expect(stops.map((s) => `${s.site} ${s.product} ${s.delivered}`).sort()).toEqual([
      "a gas 1",
      "a oil 10",
      "a oil 2",
    ]);
    expect(result).toMatchObject({ distance: 20, notes: [expect.stringMatching(/no demand.*b\/oil/)] });
  });

  test("a scenario's windows can be ignored, and its keys set", async () => {
    const sites = [1, 2].map((id) => ({ id, x: 1, y: 0, demand_mean: 1, service_time: 1, latest: 1 }));
    const scenario = { sites, depot: { id: 0, x: 0, y: 0 }, fleet: { speed: 1 } };
    expect((await route(scenario, quick)).vehicles).toBe(2);
    expect((await route(scenario, { ignoreWindows: true, ...quick })).vehicles).toBe(1);
    expect((await route(scenario, { set: { latest: 2 }, ...quick })).vehicles).toBe(1);
  });

  test("a problem lists the optional stops that are left out", async () => {
    const distances = matrixDistances([
      [0, 1, 9],
      [1, 0, 9],
      [9, 9, 0],
    ]);
    const problem = makeProblem({ distances, stops: [{ place: 1 }, { place: 2, id: "far", prize: 5 }] });
    expect(await route(problem)).toMatchObject({ feasible: true, cost: 7, distance: 2, skipped: ["far"] });
  });
});

test("a time limit is used up, and kept", async () => {
  // Each look at this clock takes a millisecond.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
  expect((await route(village, { router: "tabu", timeLimit: 0.5 })).feasible).toBe(true);
  expect(now).toBeGreaterThan(450);
  expect(now).toBeLessThan(520);
});

test.each([
  [{ iterations: 0.5 }, /iterations is 0.5/],
  [{ timeLimit: "1" }, /timeLimit is "1"/],
  [{ fixedCost: -1 }, /fixedCost is -1/],
  [{ rounding: "exact" }, /no rounding "exact"/],
  [{ set: { days: 3 } }, /this is not one/],
  [{ capacity: 1e-6, split: true }, /takes over 200000 trips/],
  [{ router: "tabo" }, /Did you mean "tabu"/],
])("the option %j is refused", async (options, message) => {
  await expect(route(village, options)).rejects.toThrow(message);
});

test("the answer never replaces the instance", async () => {
  const file = saved("a.vrp", VILLAGE);
  await expect(route(file, { out: file })).rejects.toThrow(/ends in \.sol/);
  expect(readFileSync(file, "utf8")).toBe(VILLAGE);
});
