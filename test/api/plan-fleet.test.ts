import { expect, it } from "vitest";
import { plan } from "../../src/api/plan.ts";
import { rowsOf } from "../scenarios.ts";
import { folderWith } from "../support.ts";

const SITE = {
  id: "A",
  x: 150,
  y: 0,
  distribution: "constant",
  demand_mean: 20,
  holding_cost: 1,
  stockout_cost: 900,
  capacity: 100,
  reorder_point: 50,
  windows: "22-5",
};

it("gives the driver the type, the breaks, the loading and the hours after midnight", async () => {
  const scenario = {
    depot: { id: "D", x: 0, y: 0 },
    opening_hours: [8, 20],
    sites: [
      { ...SITE, product: "diesel", order_up_to: 100 },
      { ...SITE, product: "petrol", order_up_to: 70, capacity: 70 },
    ],
    fleet: {
      speed: 50,
      start: 22,
      end: 9,
      break: { after: 2, hours: 0.5 },
      types: [{ name: "rigid", compartments: [30, 60], ends_at: "open" }],
    },
  };
  const folder = folderWith({ "stock.csv": "site,product,stock\nA,diesel,40\nA,petrol,40\n" });
  const out = `${folder}/out`;
  const { routes, risks } = await plan({ scenario, stock: `${folder}/stock.csv`, policy: "s-S", out });
  expect(routes).toMatchObject([
    { type: "rigid", distance: 150, endsAt: "open", breaks: [{ start: 24, end: 24.5, before: 0 }] },
  ]);
  expect(rowsOf(out, "routes.csv")[0]).toMatchObject({
    vehicle_type: "rigid",
    arrival: "01:30+1",
    break_before: "24:00-00:30+1",
    ends_at: "open",
  });
  expect(rowsOf(out, "compartments.csv")).toMatchObject([
    { compartment: 1, product: "petrol", site: "A", quantity: 30 },
    { compartment: 2, product: "diesel", site: "A", quantity: 60 },
  ]);
  // The next plan's goods come tomorrow night.
  expect(risks.map(({ days }) => days)).toEqual([2, 2]);
});

it("counts on no goods today that come after midnight", async () => {
  const scenario = {
    depot: { x: 0, y: 0 },
    sites: [{ ...SITE, order_up_to: 100 }],
    fleet: { speed: 50, start: 22, end: 9 },
  };
  const stock = `${folderWith({ "stock.csv": "site,stock\nA,20\n" })}/stock.csv`;
  // Today's 20 are covered, and the first hour of tomorrow is not.
  expect((await plan({ scenario, stock, policy: "s-S" })).risks[0].expectedShort).toBeCloseTo(20 / 24, 6);
});
