import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compare, initScenario, plan, report, simulate } from "../../src/index.ts";
import { comparisonDocument } from "../../src/report/comparison.ts";
import { toTerminal } from "../../src/report/text.ts";
import { folderWith } from "../support.ts";

const site = (id, more) => ({
  id,
  x: 3,
  y: 4,
  demand_mean: 5,
  holding_cost: 0.1,
  stockout_cost: 50,
  capacity: 40,
  ...more,
});
const scenario = (more, sites = [site("A")]) => ({ depot: { id: "D", x: 0, y: 0 }, sites, ...more });
const filling = (name, share, items = [0]) => ({
  name,
  create: () => ({
    decide: ({ room }) => ({ deliveries: items.map((item) => ({ item, quantity: share * room[item] })) }),
  }),
});
const run = (given, more) =>
  compare({
    scenario: given,
    policies: ["s-S", filling("daily", 1)],
    replications: 3,
    workers: 1,
    bound: false,
    ...more,
  });
const kinds = ({ caveats }) => caveats.map(({ kind }) => kind);
/** What the terminal shows above its first table. */
const opening = (comparison) => toTerminal(comparisonDocument(comparison)).split(/^(?:\S+ +)?policy /m)[0];
const pageOf = (out) => readFileSync(join(out, "report.html"), "utf8").replace(/<script.*?<\/script>/gs, "");

it("has nothing to say against a sound year", async () => {
  const comparison = await run(scenario());
  expect(comparison.caveats).toEqual([]);
  expect(opening(comparison)).toMatch(/saves [\d,.]+ a year/);
});

it("names what init assumed, until it is replaced, overridden or confirmed", async () => {
  const folder = folderWith({
    "in/sites.csv": "id,x,y,demand_mean,capacity,initial_stock\nDepot,0,0,,,\nA,3,4,5,40,9\n",
  });
  const [mine, file] = [join(folder, "mine"), join(folder, "mine/scenario.yaml")];
  await initScenario(mine, { sites: join(folder, "in/sites.csv"), depot: "Depot", fixedCost: 3 });
  const assumed = async (more) =>
    (await simulate({ scenario: mine, policy: "s-S", ...more })).caveats.map(({ text }) => text).join();
  const out = join(folder, "run");
  expect(await assumed({ out })).toMatch(
    /assumed.*holding_cost, stockout_cost, shortage, fleet.capacity, fleet.cost_per_distance\./,
  );
  expect(pageOf(out)).toMatch(/class="caveat">These values were assumed/);
  expect(await assumed({ scenario: join(out, "scenario.json") })).toMatch(/holding_cost/);
  expect((await plan({ scenario: mine, policy: "s-S", stock: [{ site: "A", stock: 1 }] })).notes.join()).toMatch(
    /assumed/,
  );
  expect(await assumed({ set: { holding_cost: 0.2, "fleet.capacity": 50 } })).toMatch(
    /: distribution, stockout_cost, shortage, fleet.cost_per_distance\./,
  );
  const edited = readFileSync(file, "utf8")
    .replace(/stockout_cost: \S+/, "stockout_cost: 77")
    .replace(/(shortage: .*)ASSUMED/, "$1");
  writeFileSync(file, edited);
  expect(await assumed()).toMatch(/: distribution, holding_cost, fleet.capacity, fleet.cost_per_distance\./);
  writeFileSync(file, edited.replace(/ASSUMED/g, ""));
  expect(await assumed()).toBe("");
});

it("reads the marks of a scenario whose comments state no value", async () => {
  const text = `sites: [${JSON.stringify(site("A"))}]\ndepot: { id: D, x: 0, y: 0 }\nfleet:\n  capacity: 80   # ASSUMED. The load.\n  # vehicles: 4  # ASSUMED. Unlimited.\n`;
  expect((await run(folderWith({ "scenario.yaml": text }))).caveats[0].text).toMatch(/: fleet.capacity\./);
});

it("warns of a winner that serves little, or gives up a site", async () => {
  const idle = await run(scenario({}, [site("A", { stockout_cost: 0.01 })]), {
    policies: [filling("idle", 0), filling("daily", 1)],
  });
  expect(opening(idle)).toMatch(/idle costs least, but meets only \d(\.\d)?% of the demand/);
  const sites = [site("A"), site("far", { x: 900, demand_mean: 0.2, capacity: 2 })];
  const choosy = await run(scenario({}, sites), { policies: [filling("near", 1), filling("both", 1, [0, 1])] });
  expect(choosy.results[0].measures.fillRate.mean).toBeGreaterThan(0.95);
  expect(opening(choosy)).toMatch(/near costs least, but meets under half of the demand at far/);
});

it("says when a policy has missed its target, and only then", async () => {
  // It has 4 of the 5 units that are asked for each day.
  const tight = scenario({ demand: { distribution: "constant" } }, [site("A", { capacity: 4 })]);
  const aiming = (fill_rate) => run(tight, { policies: [{ policy: filling("aims", 1), options: { fill_rate } }] });
  expect(opening(await aiming(0.99))).toMatch(/missed its target: a fill rate of 80%, where 99% was asked/);
  expect(kinds(await aiming(0.8))).not.toContain("target");
});

it("scales no figure to a year from a short run, in the terminal or the page, also of a run saved without caveats", async () => {
  const out = folderWith();
  const comparison = await run(scenario({ days: 60 }), { out });
  expect(kinds(comparison)).toEqual(["short-run"]);
  expect(opening(comparison)).toMatch(/saves [\d.]+ a day/);
  const page = pageOf(out);
  expect(page).not.toMatch(/\d a year|(saved|cost|cheapest,) a year|a year under/);
  writeFileSync(join(out, "results.json"), JSON.stringify({ ...comparison, caveats: undefined }));
  await report(out);
  expect(pageOf(out)).toBe(page);
});

it("scales a seasonal scenario only from whole years", async () => {
  const seasonal = (days) => run(scenario({ days, demand: { season: [1.5, 0.5] } }));
  expect(kinds(await seasonal(730))).toEqual([]);
  // Two busy halves and a quiet one: (1.5 + 0.5 + 1.5) / 3.
  expect((await seasonal(547)).caveats).toEqual([
    { kind: "season", text: expect.stringMatching(/117% of that over whole years/) },
  ]);
});

it("runs a replayed history once, and gives it no interval", async () => {
  const sales = (days) => Array.from({ length: days }, (_, k) => (k * k) % 11);
  const replayed = (days) => site("A", { demand_mean: undefined, distribution: "trace", demand_values: sales(days) });
  const whole = await run(scenario({}, [replayed(365)]), { precision: 0.001, replications: undefined });
  expect(whole.results.map(({ replications }) => replications)).toEqual([1, 1]);
  expect(opening(whole)).toMatch(/one history cannot say how sure.*single history/s);
  expect(kinds(await run(scenario({ days: 365 }, [replayed(40)])))).toEqual(["short-run", "replay"]);
  const partly = await run(scenario({}, [replayed(365), site("B")]), { policies: ["s-S"] });
  expect([partly.results[0].replications, partly.caveats[0].text]).toEqual([
    3,
    expect.stringMatching(/^Some sites replay/),
  ]);
});

it("names the settings of a sweep to which a caveat applies", async () => {
  const { caveats } = await run(scenario(), { vary: { days: [30, 365] } });
  expect(caveats.map(({ text }) => text)).toEqual([expect.stringMatching(/^With days=30: A run of 30 days/)]);
});

it("says what the bound of a replay bounds, and states money in the scenario's currency", async () => {
  const replayed = site("A", { demand_mean: undefined, distribution: "trace", demand_values: [4, 9, 0, 2, 7] });
  const text = toTerminal(comparisonDocument(await run(scenario({ currency: "EUR" }, [replayed]), { bound: true })));
  expect(text).toMatch(/costs least, €[\d.]+ a day: it saves €.*in EUR.*bounds the cost of that history/s);
});
