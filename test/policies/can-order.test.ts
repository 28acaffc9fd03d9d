import { expect, it } from "vitest";
import { run, sitesAt } from "./periodic/support.ts";

const FIXED = "can-order:share=1,shift=0";

it("is the optimal (s,S) where nobody joins", async () => {
  const spec = sitesAt(
    [
      [30, 0],
      [0, 20],
    ],
    {},
    { demand: { distribution: "poisson" }, days: 200 },
  );
  expect((await run(spec, `${FIXED},join=0,reach=1`)).trips).toEqual((await run(spec, "s-S")).trips);
});

it("takes along the sites at or under c, and of those only the ones within reach", async () => {
  const stocked = (x, y, stock) => [x, y, { initial_stock: stock }];
  const points = [stocked(30, 0, 0), stocked(30, 1, 20), stocked(30, 2, 35), stocked(-30, 0, 20)];
  const spec = sitesAt(points, { capacity: 40 }, { days: 1, warmup: 0 });
  const served = async (reach) =>
    (await run(spec, `${FIXED},join=0.6,reach=${reach}`)).trips.flatMap(({ ids }) => ids).sort();
  expect(await served(1)).toEqual(["A", "B", "D"]);
  expect(await served(0.2)).toEqual(["A", "B"]);
});

it("tunes its levels to cost far less than (s,S) in a distant town, and saves them in order", async () => {
  const town = Array.from({ length: 6 }, (_, k) => [100 + k, k % 2, { demand_mean: 0.5 + k / 5 }]);
  const spec = sitesAt(town, { capacity: 40, stockout_cost: 60 }, { demand: { distribution: "poisson" }, days: 3000 });
  const { cost, sheets } = await run(spec, "can-order");
  expect(cost).toBeLessThan(0.7 * (await run(spec, "s-S")).cost);
  expect(cost).toBeLessThan(0.97 * (await run(spec, "can-order:join=0.45,reach=0.25,share=0.35,shift=0.8")).cost);
  for (const [, , , s, c, S] of sheets["levels.csv"].rows) expect(s < c && c < S).toBe(true);
});
