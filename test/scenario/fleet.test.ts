import fc from "fast-check";
import { expect, it } from "vitest";
import { compare } from "../../src/api/compare.ts";
import { between } from "../../src/model/distances.ts";
import { host } from "../../src/node/host.ts";
import { dailyWindows, unrolled } from "../../src/scenario/fleet/windows.ts";
import { readScenario } from "../../src/scenario/read.ts";
import { oneSite } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const RIGID = { name: "rigid", vehicles: 3, fixed_cost: 90, compartments: [6000, 5000, 3000] };
const VAN = { name: "van", vehicles: 5, capacity: { weight: 1200, pallets: 4 }, cost_per_hour: 28 };
const FLOUR = { name: "flour", weight: 25, pallets: 0.025 };

/** One site, 3 from the depot, which a van reaches in an hour. */
function mixed({ site = {}, rigid = {}, van = {}, fleet = {}, ...rest } = {}) {
  const types = [
    { ...RIGID, ...rigid },
    { ...VAN, ...van },
  ];
  return oneSite(
    { product: "flour", ...site },
    { fleet: { speed: 3, break: { after: 4.5, hours: 0.75 }, types, ...fleet }, products: [FLOUR], ...rest },
  );
}
const load = async (spec, overrides) => (await readScenario(host, spec, overrides)).scenario;

it("builds types with the fleet's keys as their defaults, and prices the cheapest round trip", async () => {
  const { scenario, notes, resolved } = await readScenario(host, mixed());
  expect(scenario.fleet).toMatchObject({
    dimensions: ["weight", "pallets"],
    types: [
      { name: "rigid", capacity: 14_000, speed: 3, break: { after: 4.5, duration: 0.75 } },
      { name: "van", capacity: Infinity, capacities: [1200, 4] },
    ],
  });
  expect(scenario.items[0]).toMatchObject({ size: [25, 0.025], roundTripCost: 6 + 2 * 28 });
  expect((await load(mixed({ site: { vehicle_types: "rigid" } }))).items[0]).toMatchObject({
    types: [0],
    roundTripCost: 96,
  });
  expect(notes).toEqual([]);
  expect(await load(JSON.parse(JSON.stringify(resolved)))).toEqual(scenario);
});

it("reads the same types and products from tables, and sets a type's key by its name", async () => {
  const spec = mixed({ rigid: { unmetered: true, working_days: "mon-fri", break: { hours: 0.5 } } });
  const folder = folderWith({
    "scenario.json": JSON.stringify({
      ...spec,
      name: "scenario",
      products: "goods.csv",
      fleet: { ...spec.fleet, types: "types.csv" },
    }),
    "goods.csv": "Product;Weight;Pallets\nflour;25;0,025\n",
    "types.csv":
      "Type,Count,Fixed cost,Compartments,Unmetered,Max weight,Pallets,Cost per hour,Working days,Break hours\nrigid,3,90,6000 5000 3000,yes,,,,Mon-Fri,0:30\nvan,5,,,,1200,4,28,,\n",
  });
  expect(await load(folder)).toEqual(await load(spec));
  const changed = await load(folder, { "fleet.types.van.capacity.weight": 900, "fleet.types.rigid.vehicles": null });
  expect(changed.fleet.types).toMatchObject([{ vehicles: Infinity }, { capacities: [900, 4] }]);
});

it("asks for no size of a product that only compartments carry, and reads a release as the one nearer the start", async () => {
  const releaseAt = async (start, release) =>
    (await load(mixed({ site: { vehicle_types: "rigid", release }, fleet: { start, end: 8 }, products: undefined })))
      .items[0].release;
  expect([await releaseAt(22, 1), await releaseAt(9, 5)]).toEqual([25, undefined]);
});

it("makes a single type the fleet, with its depot and days at the sites, and its speed in the durations", async () => {
  const depots = [{ id: "near" }, { id: "far" }];
  const table = [
    [0, 9, 1],
    [9, 0, 8],
    [1, 8, 0],
  ];
  const types = [{ name: "slow", speed: 5, depot: "far", working_days: ["sat"] }];
  const scenario = await load(
    oneSite(
      {},
      {
        depot: undefined,
        depots,
        distances: table,
        durations: table.map((row) => row.map((km) => km / 10)),
        fleet: { speed: 10, types },
      },
    ),
  );
  expect(scenario.fleet.types).toBeUndefined();
  expect(scenario.items[0]).toMatchObject({
    depots: [1],
    roundTripCost: 16,
    deliveryDays: [false, false, false, false, false, true, false],
  });
  expect(between(scenario.durations, 1, 2)).toBe(1.6);
});

it("opens a site at just the hours of a day's work that its daily windows cover", () => {
  const hour = fc.integer({ min: 0, max: 23 });
  const property = fc.property(
    fc.array(fc.tuple(hour, hour), { minLength: 1, maxLength: 3 }),
    hour,
    fc.integer({ min: 1, max: 24 }),
    (pairs, start, length) => {
      const built = unrolled(dailyWindows({ windows: pairs.map((pair) => pair.join("-")).join(" ") }), {
        start,
        end: start + length,
        isImplied: false,
      });
      const windows = built ? (built.windows ?? [[built.earliest, built.latest]]) : [];
      for (let time = start + 0.5; time < start + length; time++) {
        const onClock = time % 24;
        const isOpen = pairs.some(([from, to]) =>
          from <= to ? from < onClock && onClock < to : from < onClock || onClock < to,
        );
        expect(windows.some(([from, to]) => from <= time && time <= to)).toBe(isOpen);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([
  ["6-9 22-5"],
  ["06:00 - 09:00; 10 pm-5 am"],
  [
    [
      [6, 9],
      [22, 5],
    ],
  ],
  [["6-9", "22-5"]],
])("reads the windows %j", async (windows) => {
  const { items, hours } = await load(oneSite({ windows }, { fleet: { speed: 3, start: 7 } }));
  expect([items[0].windows, hours.end]).toEqual([
    [
      [6, 9],
      [22, 29],
    ],
    48,
  ]);
});

it("drives by way of other places to a site without a direct road, and keeps off other missing roads", async () => {
  const distances = [
    [0, 10, null],
    [10, 0, 7],
    [15, null, 0],
  ];
  const [site] = oneSite().sites;
  const { scenario, notes, resolved } = await readScenario(host, {
    depot: { id: "D" },
    sites: [site, { ...site, id: "B" }],
    distances,
  });
  expect(scenario.items[1].roundTripCost).toBe(10 + 7 + 15);
  expect(between(scenario.distances, 2, 1)).toBe(Infinity);
  expect(notes.join()).toMatch(/no road from "D" to "B".*Site B .* by way of A/);
  expect(resolved.distances).toEqual(distances);
});

it.each([
  [{ site: { vehicle_types: "rigd" } }, /sites entry 1: there is no vehicle type "rigd". Did you mean "rigid"/],
  [
    { site: { vehicle_types: "van" }, van: { vehicles: 0 } },
    /sites entry 1: no vehicle may serve site A: rigid is not among the site's vehicle_types; van has 0 vehicles/,
  ],
  [
    { rigid: { products: ["sugar"] }, products: [{ ...FLOUR, weight: 2000 }, { name: "sugar" }] },
    /rigid does not have "flour" among its products; van has no room for one unit/,
  ],
  [
    { site: { kind: "ordering", return_mean: 1, vehicle_types: "rigid" } },
    /rigid has compartments, which take no returns/,
  ],
  [{ products: [{ name: "flour", wieght: 25, pallets: 1 }] }, /products entry 1: "flour" has no weight/],
  [{ products: undefined }, /Add { name: flour, weight: …, pallets: … } to products/],
  [{ van: { name: "rigid" } }, /types entry 2: the name "rigid" is a duplicate/],
  [{ van: { depot: "north" } }, /there is no depot "north"/],
  [{ van: { ends_at: "home" } }, /ends_at is "home". Give open/],
  [{ van: { vehicles: undefined, standing_cost: 9 } }, /standing_cost is for each vehicle owned/],
  [{ van: { overtime: { after: 8 } } }, /overtime needs both/],
  [{ van: { speed: 3 }, fleet: { speed: undefined } }, /types entry 1: speed is missing/],
  [{ fleet: { speed: undefined } }, /cost_per_hour is given, but vehicles take no time/],
  [{ fleet: { working_days: "mon" }, site: { delivery_days: "tue" } }, /works on one of its delivery_days/],
  [{ site: { windows: "9-Jun" } }, /windows is "9-Jun"/],
  [{ site: { windows: "2-4" }, fleet: { start: 6 } }, /no window is open while vehicles work, from 6 to 24/],
  [
    {
      distances: [
        [0, null],
        [3, 0],
      ],
    },
    /no vehicle can reach site A.*Give it a road/,
  ],
  [{ suppliers: [{ id: "S", x: 1, y: 1, product: "flour", supply: 9 }] }, /cross-docks do not handle vehicle types/],
])("refuses %j", (changes, fault) => expect(load(mixed(changes))).rejects.toThrow(fault));

it.each([
  [
    { "fleet.vehicles": 2 },
    /fleet.vehicles has no effect: every type has its own. Set a type's as fleet.types.rigid.vehicles/,
  ],
  [{ "fleet.fixed_cost": 2 }, /fleet.fixed_cost has no effect on rigid/],
  [{ "fleet.types.van.unmetered": true }, /van.unmetered has no effect: there are no compartments/],
  [{ "fleet.shift": 4 }, /fleet.break has no effect: the shift ends before a break is due/],
  [{ "sites.vehicle_types": "van" }, /the type rigid is not used/],
])("notes the setting %j", async (overrides, note) => {
  expect((await readScenario(host, mixed(), overrides)).notes.join()).toMatch(note);
});

it("refuses a key of a type that is not there", async () => {
  await expect(load(mixed(), { "fleet.types.vann.vehicles": 1 })).rejects.toThrow(/Did you mean "van"/);
  await expect(load(mixed(), { "fleet.types.van.vehicels": 1 })).rejects.toThrow(
    /The setting fleet.types.van.vehicels: unknown key/,
  );
});

it("varies the count of a type, which trades its standing cost against a hired one", async () => {
  const types = [
    { name: "own", standing_cost: 10 },
    { name: "hired", fixed_cost: 25, standing_cost: 0 },
  ];
  const scenario = oneSite({ kind: "ordering", distribution: "constant" }, { days: 5, fleet: { types } });
  const { results } = await compare({
    scenario,
    policies: ["on-demand"],
    vary: { "fleet.types.own.vehicles": [0, 1, 2] },
    replications: 2,
    workers: 1,
  });
  expect(results.map(({ cost }) => cost.total.mean)).toEqual([6 + 25, 6 + 10, 6 + 20]);
});
