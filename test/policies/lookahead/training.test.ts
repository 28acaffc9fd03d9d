import { expect, it } from "vitest";
import { simulate } from "../../../src/index.ts";

// Each limit lies halfway between the costs with and without its stage. The fill-rate stage has tests of its own.

async function costOf(points, effort) {
  const row = { demand_mean: 6, holding_cost: 0.3, stockout_cost: 8, capacity: 40 };
  const sites = points.map((point, k) => ({ id: `s${k}`, ...row, ...point }));
  const scenario = { depot: { x: 0, y: 0 }, sites, days: 1500, warmup: 14 };
  return (await simulate({ scenario, policy: `lookahead:effort=${effort},run_down=false` })).cost.total;
}

it("learns by playing against itself that sites far apart pay most of a round trip each", async () => {
  const apart = [0, 2.1, 4.2].map((angle) => ({ x: 30 * Math.cos(angle), y: 30 * Math.sin(angle) }));
  expect(await costOf(apart, 0.2)).toBeLessThan(59);
});

it("corrects its prices by simulation where one site's visit brings on those of a far village", async () => {
  const village = Array.from({ length: 6 }, (_, k) => ({ x: 60 + k, y: k % 2 }));
  expect(await costOf(village, 0.5)).toBeLessThan(65);
});
