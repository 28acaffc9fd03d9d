import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { initScenario } from "../../src/api/init.ts";
import { loadScenario } from "../../src/api/load.ts";
import { meanDemand } from "../../src/demand/items.ts";
import { replicate } from "../../src/engine/setup.ts";
import { routerNamed } from "../../src/papers/routers.ts";
import { folderWith, milkrun } from "../support.ts";

const SITES = "id,x,y\n007,0,10\nB,10,0\n";
const dateOf = (day) => new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);
// From a Monday. 007 sells 20 on Saturdays and 6 on other days; B sells on every third day.
const SOLD = Array.from({ length: 63 }, (_, day) => [day % 7 === 5 ? 20 : 6, day % 3 === 0 ? 9 : 0]);
const SALES = `date,007,B\n${SOLD.map((sold, day) => [dateOf(day), ...sold]).join("\n")}`;

async function init(files, options = {}) {
  const folder = folderWith(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name.split(".")[0], join(folder, name)]));
  const out = join(folder, "out");
  return { out, ...(await initScenario(out, { ...paths, ...options })) };
}

async function runOwnPolicy(out, file, observer) {
  const policy = (await import(join(out, "policy.ts"))).default;
  const setup = { scenario: await loadScenario(join(out, file)), policy, options: { cover: 3 } };
  replicate({ ...setup, router: routerNamed("savings") }, undefined, 0, observer);
}

test("the example runs under its own policy, which keeps the shops stocked", async () => {
  const { out, assumed } = await init({});
  let [sold, short] = [0, 0];
  const onDay = ({ items }) => {
    sold += items.demand[0];
    short += items.short[0];
  };
  await runOwnPolicy(out, "scenario.yaml", { onDay });
  expect(assumed).toEqual([]);
  expect(sold / 365).toBeCloseTo(6, 0);
  expect(short / sold).toBeLessThan(0.01);
});

test("the fitted scenario has the history's means, weekdays and empty days", async () => {
  const { out } = await init({ "sites.csv": SITES, "history.csv": SALES });
  const [first, second] = (await loadScenario(out)).items;
  expect(first.id).toBe("007");
  expect(meanDemand(first)).toBeCloseTo(8, 3);
  expect(first.demand.weekday).toEqual([0.75, 0.75, 0.75, 0.75, 0.75, 2.5, 0.75]);
  expect(second).toMatchObject({ presence: 1, demand: { distribution: "constant", mean: 3 } });
  expect(second.demand.zeroInflation.probability).toBeCloseTo(2 / 3, 5);
  expect(second.demand.zeroInflation.otherwise.mean).toBeCloseTo(9, 5);
});

test("the replay sells what was sold, day by day", async () => {
  const { out } = await init({ "sites.csv": SITES, "history.csv": SALES });
  const sold = [];
  await runOwnPolicy(out, "replay.yaml", { onDay: ({ items }) => sold.push([...items.demand]) });
  expect(sold).toEqual(SOLD);
});

test("messy files that go by names give the same scenario as clean ones", async () => {
  const clean = await init({ "sites.csv": SITES, "history.csv": SALES });
  const rows = SOLD.flatMap((sold, day) =>
    ["007", "B"].flatMap((site, k) =>
      sold[k] ? `${dateOf(day).split("-").reverse().join(".")};${site};${sold[k]},0` : [],
    ),
  );
  const messy = await init({
    "sites.csv": Buffer.from(
      "\uFEFFOur shops;;;\r\n\r\nStore name;Owner; X ;Y\r\n007;Zoë;0,0;10\r\nB;;10;0\r\n",
      "utf16le",
    ),
    "history.csv": `Datum;Store name;Units sold\n${rows.join("\n")}`,
  });
  for (const name of ["sites.csv", "history.csv", "scenario.yaml"]) {
    expect(readFileSync(join(messy.out, name), "utf8")).toBe(readFileSync(join(clean.out, name), "utf8"));
  }
});

test("what is given is used, and the rest is listed as assumed", async () => {
  const sites = "id,lat,lon,demand,tank size\nDepot,52,9,,\nA,52.1,9,5,80\nB,52,9.2,7,\n";
  const fleet = { vehicles: 2, costPerDistance: 1.5, fixedCost: 40, speed: 60, shift: 9 };
  const { out, assumed } = await init(
    { "sites.csv": sites },
    { ...fleet, openingHours: [6, 22], vehicleCapacity: 90, holdingCost: 0.3 },
  );
  expect(await loadScenario(out)).toMatchObject({
    depots: [{ id: "Depot", point: { x: 9, y: 52 } }],
    hours: { opens: 6, closes: 22, start: 6 },
    fleet: { ...fleet, capacity: 90, multiTrip: true },
    items: [{ capacity: 80, holdingCost: 0.3 }, { capacity: 70 }],
  });
  const keys = "capacity depot detour distribution initial_stock shortage stockout_cost";
  expect(assumed.map(({ key }) => key).sort()).toEqual(keys.split(" "));
});

test("says which site has stopped selling", async () => {
  const history = `date,007,B\n${SOLD.map((_, day) => [dateOf(day), 5, day < 30 ? 5 : 0]).join("\n")}`;
  const { notes } = await init({ "sites.csv": SITES, "history.csv": history });
  expect(notes).toEqual([expect.stringMatching(/No sales in the last 28 days.*: "B"\./)]);
});

test("a matrix in another order is copied in the scenario's", async () => {
  const files = { "sites.csv": "id,demand\nA,5\nB,7\n", "distances.csv": ",B,W,A\nA,1,2,0\nB,0,3,4\nW,5,0,6\n" };
  const { out } = await init(files, { depot: "W" });
  expect((await loadScenario(out)).items.map(({ roundTripCost }) => roundTripCost)).toEqual([8, 8]);
  expect(readFileSync(join(out, "distances.csv"), "utf8")).toBe("from/to,W,A,B\nW,0,6,5\nA,2,0,1\nB,3,4,0\n");
});

test.each([
  [{ "sites.csv": SITES }, /no demand\. Add a column demand_mean, or give --history/],
  [{ "sites.csv": SITES.replace("007", "7"), "history.csv": SALES }, /row 2: .* dropped leading zeros/],
  [{ "sites.csv": "id,x,y\nC,1,1\n", "history.csv": SALES }, /none of its sites/],
  [{ "sites.csv": `${SITES}4,1,1`, "history.csv": SALES.replace("B", "4.0") }, /no sales of "4"\. There is "4\.0"/],
  [{ "sites.csv": SITES, "history.csv": "date,site,quantity\n2025-01-01,B,\n" }, /no figure is above 0/],
  [{ "sites.csv": "id,demand\nA,5\n" }, /no position/],
  [{ "sites.csv": "id,lat,lon,demand\nA,50,9,5\nB,51,9,-5\n" }, /sites\.csv, row 3: demand_mean is -5/],
  [{ "history.csv": SALES }, /--history is given without --sites/],
])("refuses faulty files, case %#", (files, message) => expect(init(files)).rejects.toThrow(message));

test("keeps other work", async () => {
  await expect(initScenario(folderWith({ "notes.txt": "" }))).rejects.toThrow(/--force/);
});

test("the command keeps its own inputs", () => {
  const folder = folderWith({ "sites.csv": SITES, "sales.csv": SALES, "mine/notes.txt": "" });
  const run = (...words) => milkrun(["init", ...words, "--sites", "sites.csv", "--history", "sales.csv"], folder);
  expect(run(".", "--force")).toMatchObject({ status: 2, stderr: expect.stringContaining("write over this input") });
  expect(existsSync(join(folder, "scenario.yaml"))).toBe(false);
  expect(run("mine", "--force", "--depot", "-3,4").stdout).toMatch(/007 +constant .* mon 0.75 to sat 2.50/);
});
