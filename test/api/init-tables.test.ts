import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomGamma } from "d3-random";
import { expect, test } from "vitest";
import { initScenario } from "../../src/api/init.ts";
import { loadScenario } from "../../src/api/load.ts";
import { plan } from "../../src/api/plan.ts";
import { demandVariance, meanDemand } from "../../src/demand/items.ts";
import { average, sum } from "../../src/model/amounts.ts";
import { stream } from "../../src/model/random.ts";
import { csv, dateOf } from "../scenario/table/support.ts";
import { folderWith, milkrun } from "../support.ts";

const SITES = "id,x,y\ndepot,0,0\nA,3,4\n";
const random = stream("init");
const SOLD = Array.from({ length: 280 }, () => Math.round(randomGamma.source(random)(16, 125)()));
const history = (cell, header = "quantity") =>
  csv(
    `date,site,${header}`,
    ...SOLD.flatMap((_, day) => (cell(day) === undefined ? [] : [[dateOf(day), "A", cell(day)]])),
  );

async function init(files, options = {}) {
  const folder = folderWith(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name.split(".")[0], join(folder, name)]));
  const out = join(folder, "out");
  const result = await initScenario(out, { ...paths, ...options });
  const scenario = await loadScenario(out);
  return { out, ...result, scenario, item: scenario.items[0], read: (name) => readFileSync(join(out, name), "utf8") };
}

test.each([1, 0.5, 0.2])("days without sales are unforeseen, beyond a given presence of %d", async (presence) => {
  const chance = stream("selling");
  const values = SOLD.map((value) => (chance() < 0.3 ? value : 0));
  const sites = presence < 1 ? `id,x,y,presence\nA,3,4,${presence}` : SITES;
  const { item } = await init({ "sites.csv": sites, "history.csv": history((day) => values[day]) });
  expect(item.presence).toBe(presence);
  expect(meanDemand(item) / average(values)).toBeCloseTo(1, 4);
  if (presence < 0.3) return;
  expect(presence * (1 - item.demand.zeroInflation.probability)).toBeCloseTo(average(values.map(Math.sign)), 5);
  expect(demandVariance(item) / (average(values.map((value) => value ** 2)) - average(values) ** 2)).toBeCloseTo(1, 2);
});

test("history.csv holds only what is known, and the replay sells each visit's total", async () => {
  const visits = [...SOLD.keys()].filter((day) => [0, 3, 11, 16].includes(day % 20));
  const since = (day) => sum(SOLD.slice(visits[visits.indexOf(day) - 1] + 1, day + 1));
  const { out, item, read } = await init({
    "sites.csv": SITES,
    "history.csv": history((day) => (visits.includes(day) ? since(day) : undefined)),
  });
  expect(Math.abs(item.demand.mean / 2000 - 1)).toBeLessThan(0.03);
  expect(Math.abs(item.demand.sd / 500 - 1)).toBeLessThan(0.25);
  expect(read("history.csv").split("\n", 4)).toEqual([
    "date,site,quantity,days_covered",
    `${dateOf(0)},A,n/a,1`,
    `${dateOf(3)},A,${since(3)},3`,
    `${dateOf(11)},A,${since(11)},8`,
  ]);
  const { values } = (await loadScenario(join(out, "replay.yaml"))).items[0].demand;
  expect(sum(values.slice(4, 12))).toBe(since(11));
  expect(Math.min(...values)).toBeGreaterThan(1000);
});

test("what init assumes does not depend on the unit of stock", async () => {
  const inUnitsOf = async (size) => {
    const { scenario, item } = await init({ "sites.csv": SITES, "history.csv": history((day) => SOLD[day] / size) });
    const quantities = [item.demand.mean, item.demand.sd, item.capacity, item.initialStock, scenario.fleet.capacity];
    return [...quantities.map((value) => value * size), item.holdingCost / size, item.stockoutCost / size];
  };
  const litres = await inUnitsOf(1);
  for (const size of [3.785, 1000, 36_000]) {
    for (const [k, value] of (await inUnitsOf(size)).entries())
      expect(Math.abs(value / litres[k] - 1)).toBeLessThan(0.02);
  }
});

test("a lead time can be set on what init wrote", async () => {
  const { out } = await init({ "sites.csv": "id,x,y,demand\nA,3,4,9" });
  expect((await loadScenario(out, { lead_time: 4 })).items[0].leadTime).toBe(4);
});

test("tanks and stock in cubic metres are brought to the litres of the sales", async () => {
  const files = {
    "sites.csv": "id,x,y,Tank size (m3)\nA,3,4,30",
    "history.csv": history((day) => SOLD[day], "Litres"),
  };
  const { out, item, columns } = await init(files);
  expect(item.capacity).toBe(30_000);
  expect(columns).toContainEqual(
    expect.objectContaining({ header: "Tank size (m3)", meaning: "capacity", factor: 1000 }),
  );
  const planned = async (content, tables) => {
    const stock = join(out, "stock.csv");
    writeFileSync(stock, content);
    return (await plan({ scenario: out, stock, tables, policy: "s-S" })).deliveries;
  };
  const litres = await planned("site,stock\nA,500");
  expect(litres).toHaveLength(1);
  expect(await planned("Tank,Level (mm),Volume (m³)\nA,40,0.5")).toEqual(litres);
  expect(await planned("site,Level (mm)\nA,40", { units: { mm: 12.5 } })).toEqual(litres);
  expect(await planned("site,Inhalt\nA,500", { columns: { Inhalt: "stock" } })).toEqual(litres);
  await expect(planned("site,Level (mm)\nA,40")).rejects.toThrow(/in mm, which is a height/);
  await expect(planned("site,stock\nA,40", { columns: { Inhalt: "stock" } })).rejects.toThrow(/no such header/);
});

test("products in different units are not added up", async () => {
  const rows = SOLD.slice(0, 9).flatMap((value, day) => [
    [dateOf(day), "A", "diesel", value, "L"],
    [dateOf(day), "A", "gas", day % 4, "kg"],
  ]);
  await expect(init({ "sites.csv": SITES, "history.csv": csv("date,site,product,qty,uom", ...rows) })).rejects.toThrow(
    /--unit kg=N/,
  );
});

test("the command maps headers, says what it took, and refuses a mapping that reaches nothing", () => {
  const folder = folderWith({
    "sites.csv": "Nr,x,y\nA,3,4",
    "sales.csv": history((day) => [1.5 * SOLD[day], SOLD[day]].join(), "a=b,Wydano"),
  });
  const run = (...columns) =>
    milkrun(
      [
        "init",
        "out",
        "--sites",
        "sites.csv",
        "--history",
        "sales.csv",
        ...columns.flatMap((each) => ["--column", each]),
      ],
      folder,
    );
  expect(run("Nr=id", "a=b=ignore", "Wydno=quantity")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "Wydano"'),
  });
  expect(run("Nr=id", "Wydano=quantity").stdout).toMatch(/sites.csv +Nr +id\n.*Wydano +quantity/s);
});

test("the assumed depot stands among sites on both sides of 180 degrees", async () => {
  const { scenario } = await init({ "sites.csv": "id,lat,lon,demand\nA,-16.8,179.7,5\nB,-16.6,-179.9,5" });
  expect(scenario.depots[0].point).toEqual({ x: 179.9, y: -16.7 });
});

test("the travel times of an OSRM table are kept, unless a speed is given", async () => {
  const table = JSON.stringify({
    code: "Ok",
    distances: [
      [0, 5000],
      [6000, 0],
    ],
    durations: [
      [0, 900],
      [1800, 0],
    ],
  });
  const files = { "sites.csv": "id,demand\ndepot,\nA,5", "distances.json": table };
  const { read, scenario, assumed } = await init(files, { shift: 8 });
  expect(read("durations.csv")).toBe("from/to,depot,A\ndepot,0,0.25\nA,0.5,0\n");
  expect(scenario.durations).toBeDefined();
  expect(assumed.map(({ key }) => key)).not.toContain("fleet.speed");
  expect((await init(files, { speed: 40 })).scenario.durations).toBeUndefined();
});
