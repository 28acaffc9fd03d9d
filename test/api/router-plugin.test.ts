import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compare, route, simulate, validate } from "../../src/index.ts";
import { folderWith, ROOT } from "../support.ts";

const scenario = {
  days: 5,
  depot: { id: "D", x: 0, y: 0 },
  fleet: { capacity: 10 },
  demand: { distribution: "constant" },
  sites: [
    { id: "A", x: 3, y: 4, demand_mean: 4, kind: "ordering" },
    { id: "B", x: 6, y: 8, demand_mean: 4, kind: "ordering" },
  ],
};
const OUT_AND_BACK = `problem => ({ trips: problem.stops.map((_, stop) => ({ vehicle: stop, depot: 0, visits: [fullVisit(problem, stop)] })) })`;

function routerWith(solve = OUT_AND_BACK, features = '["capacity"]') {
  const text = `import { fullVisit } from "milkrun/plugin"; export default { features: ${features}, solve: ${solve} };`;
  return join(folderWith({ "mine.ts": text }), "mine.ts");
}
const year = (router, more = {}) => simulate({ scenario, policy: "on-demand", router, ...more });

it("routes with a user's file, in this thread and on others", async () => {
  const router = routerWith();
  // Out and back is 2 x 5 + 2 x 10, and the one tour 20.
  expect((await route(scenario, { router })).cost).toBe(30);
  expect((await year(router)).cost.routing).toBe(30);
  const vary = { router: [router, join(ROOT, "examples/farthest-first.ts")] };
  const { results } = await compare({
    scenario,
    policies: ["on-demand"],
    vary,
    replications: 2,
    workers: 2,
    bound: false,
  });
  expect(results.map(({ cost }) => cost.routing.mean)).toEqual([30, 20]);
});

it("charges the same whatever the router does to its problem", async () => {
  const meddling = `problem => { problem.fleet.costPerDistance = 0; problem.stops[0].place = 0; return (${OUT_AND_BACK})(problem); }`;
  expect((await year(routerWith(meddling))).cost.routing).toBe(30);
});

it.each([
  ["() => { throw new Error('no idea'); }", undefined, /Router "mine" failed: no idea/],
  ["async () => ({ trips: [] })", undefined, /not a promise/],
  ["() => ({ trips: [] })", undefined, /infeasible answer. Stop A is not visited/],
  ["() => ({ trips: [{ vehicle: 0, depot: 0, visits: [7] }] })", undefined, /trip 0 has a faulty visit/],
  [OUT_AND_BACK, "[]", /Router "mine" does not handle a vehicle capacity/],
  [OUT_AND_BACK, '["capacty"]', /Did you mean "capacity"/],
  [OUT_AND_BACK, "undefined", /lists no features/],
  ["3", undefined, /mine.ts: its default export is no router/],
])("names the fault of a bad router: case %#", async (solve, features, message) => {
  await expect(year(routerWith(solve, features))).rejects.toThrow(message);
});

it("runs no code that a scenario file names", async () => {
  const named = { ...scenario, router: routerWith("(() => { throw new Error('ran'); })()") };
  await expect(validate({ scenario: named })).rejects.toThrow(/runs no code.*--router/);
  await expect(route(named)).rejects.toThrow(/runs no code/);
});

it("takes a run with an edited router for other work", async () => {
  const [router, out] = [routerWith(), folderWith()];
  await year(router, { out });
  await year(router, { out });
  writeFileSync(router, `${readFileSync(router, "utf8")} // edited`);
  await expect(year(router, { out })).rejects.toThrow(/holds other work/);
});
