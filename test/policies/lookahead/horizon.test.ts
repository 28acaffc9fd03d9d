import { expect, it } from "vitest";
import { run, sitesAt } from "../periodic/support.ts";

/** Sites 50 and 51 from the depot, whose stock lasts one day and three, in a run of five. */
const PAIR = sitesAt(
  [
    [50, 0, { initial_stock: 5 }],
    [51, 0, { initial_stock: 15 }],
  ],
  { stockout_cost: 100 },
  { days: 5, warmup: 0 },
);

it("plans a brief run as a whole: one trip, on the last day that will do, with just enough to the end", async () => {
  const { trips, cost } = await run(PAIR, "lookahead:form=horizon,effort=0.2");
  expect(trips.map(({ day, ids, loads }) => [day, Object.fromEntries(ids.map((id, k) => [id, loads[k]]))])).toEqual([
    [2, { A: 20, B: 10 }],
  ]);
  expect(5 * cost).toBeCloseTo(102 + 0.1 * (30 + 40), 6);
});

it("refuses the form where the planner cannot make the routes", async () => {
  const spec = sitesAt([
    [50, 0, { lead_time: 1 }],
    [51, 0],
  ]);
  await expect(run(spec, "lookahead:form=horizon")).rejects.toThrow(/horizon needs stocked sites with one lead time/);
});
