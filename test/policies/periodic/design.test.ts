import Papa from "papaparse";
import { expect, it } from "vitest";
import { mixedScenario } from "../../scenarios.ts";
import { fileOf, run, sitesAt } from "./support.ts";

const gapsOf = (days) => [...new Set(days.slice(1).map((day, k) => day - days[k]))];
const COMPASS = [
  [40, 0],
  [41, 0],
  [0, 40],
  [0, 41],
  [-40, 0],
  [-41, 0],
  [0, -40],
  [0, -41],
];

it("finds the economic interval of sites that share a trip", async () => {
  // A trip of 64, and 2 a day to hold each further day's demand: 64 / T + 2 (T - 1) / 2 is least at T = 8.
  const { cost, daysOf } = await run(
    sitesAt(
      [
        [30, 0],
        [31, 0],
        [32, 0],
        [29, 0],
      ],
      {},
      { days: 80 },
    ),
    "periodic",
  );
  expect(gapsOf(daysOf("A"))).toEqual([8]);
  expect(cost).toBeCloseTo(15, 6);
});

it("visits a slow seller off the route at a multiple of the base period", async () => {
  const spec = sitesAt(
    [
      [30, 0, { capacity: 20 }],
      [30, 25, { demand_mean: 1 }],
    ],
    {},
    { days: 96 },
  );
  const { daysOf } = await run(spec, "periodic:days=4");
  expect(gapsOf(daysOf("A"))).toEqual([4]);
  expect(gapsOf(daysOf("B"))[0]).toBeGreaterThan(8);
  expect(daysOf("A")).toEqual(expect.arrayContaining(daysOf("B")));
});

it("groups sites by area, and gives the areas different days", async () => {
  const { trips, measures } = await run(sitesAt(COMPASS, { capacity: 20 }, { fleet: { capacity: 40 } }), "periodic");
  expect(new Set(trips.map(({ ids }) => ids.toSorted().join("")))).toEqual(new Set(["AB", "CD", "EF", "GH"]));
  expect(measures).toMatchObject({ vehiclesMost: 1, fillRate: 1 });
});

it("keeps to one vehicle, its shift and the delivery days, with nothing left waiting", async () => {
  const fleet = { vehicles: 1, speed: 40, shift: 2.5 };
  const spec = sitesAt(COMPASS, { capacity: 50 }, { fleet, delivery_days: "mon-thu" });
  const { measures, daysOf } = await run(spec, "periodic");
  expect(gapsOf(daysOf("A"))).toEqual([7]);
  expect(measures.waiting).toBe(0);
  expect(measures.fillRate).toBeGreaterThan(0.99);
});

it("starts on day 1 where there is neither stock nor a warm-up", async () => {
  const { measures } = await run(sitesAt(COMPASS, {}, { fleet: { capacity: 120 }, warmup: 0 }), "periodic");
  expect(measures.fillRate).toBe(1);
});

it("repeats after the cycle that is asked for", async () => {
  const { daysOf } = await run(
    sitesAt([
      [30, 0, { capacity: 20 }],
      [31, 0],
    ]),
    "periodic:cycle=7,effort=0.3",
  );
  const week = daysOf("A").filter((day) => day <= 7);
  expect(week.length).toBeGreaterThan(1);
  expect(daysOf("A")).toEqual([0, 7, 14, 21].flatMap((later) => week.map((day) => day + later)));
});

it("says so when it leaves a site out", async () => {
  const { notes, daysOf } = await run(
    sitesAt([
      [30, 0],
      [900, 0, { stockout_cost: 0.1 }],
    ]),
    "periodic",
  );
  expect(daysOf("B")).toEqual([]);
  expect(notes.join()).toMatch(/leaves out 1 of the sites, such as B/);
});

it.each([1, 2, 3, 4, 5, 6])("saves a calendar that gives the same run, in mixed scenario %d", async (seed) => {
  const spec = mixedScenario(seed, seed % 2 ? ["stocked"] : undefined);
  const first = await run(spec, "periodic:days=2,effort=0.05");
  const { columns, rows } = first.sheets["schedule.csv"];
  const again = await run(spec, `periodic:schedule=${fileOf(Papa.unparse([columns, ...rows]))}`);
  expect(again.trips).toEqual(first.trips);
  expect(again.cost).toBe(first.cost);
});
