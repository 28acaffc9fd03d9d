import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { between } from "../../src/model/distances.ts";
import { host } from "../../src/node/host.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { scenarioJsonSchema } from "../../src/scenario/schema.ts";
import { oneSite } from "../scenarios.ts";
import { folderWith, ROOT } from "../support.ts";

const BUNDLED = host.namesIn(host.bundled("scenarios")).filter((name) => !name.endsWith(".json"));

it.each(BUNDLED)("reads the bundled %s with nothing to remark on", async (name) => {
  expect((await readScenario(host, name)).notes).toEqual([]);
});

it("needs no key but sites, and says what it assumed", async () => {
  const folder = folderWith({
    "scenario.yaml": "sites:\n  - { id: 007, x: 0, y: 0, demand_mean: 2 }\n  - { id: 7, x: 6, y: 8, demand_mean: 2 }\n",
  });
  const { scenario, notes } = await readScenario(host, folder);
  expect(scenario).toMatchObject({
    days: 365,
    seed: 1,
    shortage: "lost",
    router: "auto",
    sites: [{ id: "007" }, { id: "7" }],
  });
  expect(scenario.items.map((item) => item.roundTripCost)).toEqual([10, 10]);
  expect(notes.join()).toMatch(/centre of the sites.*holding_cost.*stockout_cost/);
});

it("measures great circles, times the detour", async () => {
  const london = { lat: 51.5074, lon: -0.1278 };
  const { distances } = await loadScenario({
    depot: london,
    sites: [{ id: "Paris", lat: 48.8566, lon: 2.3522, demand_mean: 1 }],
    detour: 1.3,
  });
  expect(between(distances, 0, 1)).toBeCloseTo(1.3 * 343.6, 0);
});

it("reads YAML with old Mac line ends and no-break spaces", async () => {
  const folder = folderWith({
    "scenario.yaml": "days:\u00a09\rsites:\r\u00a0\u00a0- { id: A, x: 1, y: 1, demand_mean: 2 }\r",
  });
  expect((await loadScenario(folder)).days).toBe(9);
});

it.each([
  [{}, { version: 2 }, /reads version 1/],
  [{}, { days: "30" }, /days is "30". Write it without the quotes/],
  [{}, { days: 1e9 }, /days is 1000000000. Give a whole number from 1 to 1,000,000/],
  [{}, { shortage: "backlogs" }, /Did you mean "backlog"/],
  [{}, { fleet: { shift: 8 } }, /shift is given, but vehicles take no time/],
  [{}, { fleet: { speed: 1, shift: 2 } }, /no vehicle can reach site A/],
  [{}, { distances: [[0, 1], [1]] }, /row 2 of distances has 1 values/],
  [{}, { suppliers: [{ id: "S", x: 1, y: 1, supply: 3 }] }, /has 3 of supply a day against 4 of demand/],
  [{ presence: 1.5 }, {}, /sites entry 1: presence is 1.5/],
  [{ initial_stock: 21 }, {}, /initial_stock \(21\) is over the capacity/],
  [{ initial_stock: -5 }, {}, /is a backlog.*shortage: backlog/],
  [{ demand_mean: undefined }, {}, /demand_mean is missing/],
  [{ distribution: "negative-binomial", demand_sd: 1 }, {}, /at least 2/],
  [{ y: undefined }, {}, /"A" lacks x and y/],
])("refuses %o %o", async (site, rest, message) => {
  await expect(loadScenario(oneSite(site, rest))).rejects.toThrow(message);
});

it.each([
  ["sites: [", /line 1: .*Mend the syntax/],
  ["days: 1\ndays: 2\n", /line 2: .*unique/],
  [`sites: ${"[".repeat(100)}${"]".repeat(100)}`, /nest more than 64 deep/],
  ["sites: &loop [*loop]", /nest more than 64 deep/],
  [
    `a0: &a0 []\n${Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`).join("\n")}`,
    /aliases repeat over 5,000,000 values/,
  ],
  [
    `a0: &a0 {}\n${Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} { <<: [*a${k}, *a${k}] }`).join("\n")}`,
    /aliases repeat over/,
  ],
  ["", /a scenario is a set of keys/],
])("refuses the file %#", async (content, message) => {
  await expect(loadScenario(folderWith({ "scenario.yaml": content }))).rejects.toThrow(message);
});

it("ships the JSON Schema that the reader has (npm run schema writes it)", () => {
  expect(JSON.parse(readFileSync(join(ROOT, "scenarios/scenario.schema.json"), "utf8"))).toEqual(scenarioJsonSchema());
});

it("tells a site called 0 from a row for the depot", async () => {
  const [zero, other] = [{ id: 0, x: 1, y: 1 }, oneSite().sites[0]];
  const withDepotRow = await readScenario(host, { sites: [zero, other] });
  expect(withDepotRow.scenario).toMatchObject({ depots: [{ id: "0", point: { x: 1, y: 1 } }], sites: [{ id: "A" }] });
  expect(withDepotRow.notes.join()).toMatch(/"0" is taken for the depot/);
  const withSite = await loadScenario({ sites: [{ ...zero, demand_mean: 3 }, other] });
  expect(withSite).toMatchObject({ depots: [{ id: "depot" }], sites: [{ id: "0" }, { id: "A" }] });
});

it("starts a site with a backlog", async () => {
  expect((await loadScenario(oneSite({ initial_stock: -5 }, { shortage: "backlog" }))).items[0].initialStock).toBe(-5);
});

it("refuses demand and a vehicle in different units", async () => {
  const scenario = oneSite({ demand_mean: 9000, capacity: 40_000 }, { fleet: { capacity: 30 } });
  await expect(loadScenario(scenario)).rejects.toThrow(/site A takes 9,?000 a day.*one unit/);
});

it("says when a history is not used, or has a pattern laid over it", async () => {
  const history = join(folderWith({ "sales.csv": "date,A\n2025-01-06,4\n2025-01-07,0\n2025-01-08,8\n" }), "sales.csv");
  const notesOf = async (site) => (await readScenario(host, oneSite(site, { demand: { history } }))).notes.join();
  expect(await notesOf({})).toMatch(/no site draws on this history/);
  expect(await notesOf({ distribution: "empirical" })).toBe("");
  expect(await notesOf({ distribution: "empirical", presence: 0.7 })).toMatch(/apply on top/);
  expect(await notesOf({ distribution: "empirical", demand_mean: 9 })).toMatch(/demand_mean is not used/);
});
