import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { initScenario } from "../../src/api/init.ts";
import { simulate } from "../../src/api/simulate.ts";
import { host } from "../../src/node/host.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { groupedBy, rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const SITES =
  "id,x,y,product,demand_mean,Delivery windows,Allowed vehicles\ndepot,0,0,,,,\nA,3,4,flour,9,22-5,van\nB,9,1,flour,30,,\n";
const TYPES =
  "Type,Count,Max weight (kg),Shift (h),Loading time (min),Rate\nBig rigid,1,9000,10,30,1.2\nvan,,1200,8,15,0.4\n";
const PRODUCTS = "Product,Weight (kg)\nflour,25\n";

function init(changes = {}, options = {}) {
  const folder = folderWith({ "sites.csv": SITES, "types.csv": TYPES, "goods.csv": PRODUCTS, ...changes });
  const [sites, fleet, products] = ["sites.csv", "types.csv", "goods.csv"].map((name) => join(folder, name));
  return initScenario(join(folder, "out"), {
    sites,
    fleet,
    products,
    tables: { columns: { Rate: "cost_per_distance" } },
    ...options,
  });
}

it("init writes the planner's types and products into a scenario with nothing unused", async () => {
  const { folder, assumed } = await init();
  const { scenario, notes } = await readScenario(host, folder);
  expect(scenario.fleet.types).toMatchObject([
    {
      name: "Big rigid",
      vehicles: 1,
      capacity: Infinity,
      capacities: [9000],
      shift: 10,
      loadingTime: 0.5,
      costPerDistance: 1.2,
    },
    { name: "van", vehicles: Infinity, capacities: [1200], loadingTime: 0.25 },
  ]);
  expect(scenario.items[0]).toMatchObject({
    size: [25],
    types: [1],
    windows: [
      [0, 5],
      [22, 29],
    ],
  });
  expect(notes).toEqual([]);
  expect(assumed.map(({ key }) => key).filter((key) => key.startsWith("fleet"))).toEqual([
    "fleet.speed",
    "fleet.fixed_cost",
  ]);
});

it("init lays a fleet's faults at the rows of the planner's own files", async () => {
  await expect(init({}, { products: undefined })).rejects.toThrow(
    /types.csv, row 2: nothing limits the load.*--products/,
  );
  await expect(init({}, { fleet: undefined, tables: {} })).rejects.toThrow(
    /sites.csv, row 3: there is no vehicle type "van".*--fleet/,
  );
  await expect(init({ "types.csv": TYPES.replace("Big rigid", "van") })).rejects.toThrow(
    /types.csv, row 3: the name "van" is a duplicate/,
  );
});

it("the report counts each type's vehicles as the log does", async () => {
  const out = join(folderWith(), "run");
  await simulate({ scenario: "tanker-fleet", policy: "s-S", days: 5, set: { router_iterations: 20 }, out });
  const artics = rowsOf(out, "routes.csv").filter((row) => row.vehicle_type === "artic");
  const mean = groupedBy(artics, ({ day, vehicle }) => `${day} ${vehicle}`).size / 5;
  expect(mean).toBeGreaterThan(0);
  const text = readFileSync(join(out, "report.html"), "utf8")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");
  expect(text).toContain(`artic 2 ${mean.toFixed(2)}`);
  expect(text).toContain("rigid 1 6,000 + 5,000 + 4,000 + 3,000");
});
