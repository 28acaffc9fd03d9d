import { expect, it } from "vitest";
import { mixedScenario } from "../../scenarios.ts";
import { run, sitesAt } from "../periodic/support.ts";

const QUICK = "lookahead:run_down=false,effort=0.1";
const POISSON = { demand: { distribution: "poisson" } };
const RING = Array.from({ length: 12 }, (_, k) => [30 * Math.cos(k / 2), 30 * Math.sin(k / 2), { demand_mean: 3 + k }]);
const VILLAGE = Array.from({ length: 8 }, (_, k) => [150 + k, k % 3, { demand_mean: 0.5 + k / 10 }]);

it("gets sites into step, which prices for each site alone do not, and says which form it chose", async () => {
  const spec = sitesAt(RING, {}, { days: 360 });
  const [chosen, alone] = [await run(spec, QUICK), await run(spec, `${QUICK},form=prices`)];
  // A tour of 224.3 every 7 days, and 3 days of the daily demand of 102 in stock, on average.
  expect(chosen.cost).toBeLessThan(1.005 * (224.3 / 7 + 0.1 * 3 * 102));
  expect(chosen.cost).toBeLessThan(0.95 * alone.cost);
  expect(chosen.notes[0]).toMatch(/chose the form (rounds|periodic).*next best/);
  expect(chosen.sheets["prices.csv"].rows).toHaveLength(12);
});

it("times the rounds of a far village by its stock, and so costs less than any fixed calendar", async () => {
  const spec = sitesAt(VILLAGE, { capacity: 35, stockout_cost: 70 }, { ...POISSON, days: 6000 });
  const [ours, fixed] = [await run(spec, `${QUICK},form=rounds`), await run(spec, "periodic:effort=0.1")];
  const days = [...new Set(ours.trips.map(({ day }) => day))];
  expect(new Set(days.slice(1).map((day, k) => day - days[k])).size).toBeGreaterThan(5);
  expect(ours.trips.filter(({ ids }) => ids.length > 4).length).toBeGreaterThan(0.9 * ours.trips.length);
  expect(ours.cost).toBeLessThan(0.97 * fixed.cost);
});

it("leaves the calendar far behind where demand is erratic", async () => {
  const spec = sitesAt(RING.slice(0, 5), { capacity: 40 }, { demand: { distribution: "gamma", cv: 1.2 }, days: 700 });
  expect((await run(spec, QUICK)).cost).toBeLessThan(0.93 * (await run(spec, "periodic:effort=0.1")).cost);
});

it.each(["periodic", "can-order"])("is the policy %s in that form, until it runs its stock down", async (form) => {
  const spec = sitesAt(RING.slice(0, 5), {}, { ...POISSON, days: 150 });
  const simple = await run(spec, `${form}:effort=0.1`);
  expect((await run(spec, `${QUICK},form=${form}`)).trips).toEqual(simple.trips);
  const ending = await run(spec, `lookahead:effort=0.1,form=${form}`);
  expect(ending.trips.slice(0, 10)).toEqual(simple.trips.slice(0, 10));
  expect(ending.trips).not.toEqual(simple.trips);
});

it.each([5, 6, 8])("makes only possible decisions by rounds in mixed scenario %d", async (seed) => {
  const { cost } = await run(mixedScenario(seed), "lookahead:effort=0.05,form=rounds");
  expect(cost).toBeGreaterThan(0);
});
