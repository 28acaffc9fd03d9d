import { expect, it } from "vitest";
import { loadPolicy, loadScenario } from "../../src/api/load.ts";
import { distributionOf, makeDemand, zeroInflated } from "../../src/demand/demand.ts";
import { demandVariance, meanDemand } from "../../src/demand/items.ts";
import { DemandSource } from "../../src/demand/source.ts";
import { replicate, train } from "../../src/engine/setup.ts";
import { dailyChances } from "../../src/inventory/grid.ts";
import { average } from "../../src/model/amounts.ts";
import { autoRouter } from "../../src/routing/auto.ts";
import { deciding, oneSite } from "../scenarios.ts";

async function withDemand(demand, site = {}, rest = {}) {
  const scenario = await loadScenario(oneSite(site, rest));
  return { ...scenario, items: [{ ...scenario.items[0], demand }] };
}

const weekday = [1, 1, 1, 1, 2, 1, 0];

it.each([
  { distribution: "poisson", mean: 4, weekday },
  { distribution: "gamma", mean: 4, sd: 1.5, weekday },
  { distribution: "constant", mean: 4 },
  { distribution: "empirical", values: [1, 2, 9] },
])("has the moments and the grid of the same share of absences, and draws them: $distribution", async (given) => {
  const scenario = await withDemand(zeroInflated(makeDemand(given), 0.3));
  const [item] = scenario.items;
  const absent = { ...item, demand: makeDemand(given), presence: 0.7 };
  expect(meanDemand(item)).toBeCloseTo(meanDemand(absent), 10);
  expect(demandVariance(item)).toBeCloseTo(demandVariance(absent), 10);
  expect(item.demand.sd ** 2).toBeCloseTo(distributionOf(item.demand).variance, 10);
  const expected = dailyChances(absent, 1);
  for (const [k, chance] of dailyChances(item, 1).entries()) expect(chance).toBeCloseTo(expected[k] ?? 0, 6);

  const source = new DemandSource(scenario, { seed: 1, replication: 0, use: "evaluation" });
  const days = Array.from({ length: 21_000 }, (_, day) => {
    source.draw(day + 1);
    return source.demand[0];
  });
  expect(average(days) / meanDemand(item)).toBeCloseTo(1, 1);
  const noDemand = given.weekday ? 1 - (6 / 7) * 0.7 : 0.3;
  expect(Math.abs(average(days.map((demand) => +(demand === 0))) - noDemand)).toBeLessThan(0.02);
});

it("hides a day without demand from the policy, where an absence is known in the morning", async () => {
  const policy = deciding(({ present, room }) => ({ deliveries: [{ item: 0, quantity: present[0] * room[0] }] }));
  const holding = (scenario) =>
    replicate({ scenario, policy, options: {}, router: autoRouter }, undefined, 0).cost.holding;
  const steady = makeDemand({ distribution: "constant", mean: 4 });
  expect(holding(await withDemand(steady, { capacity: 4, presence: 0.5 }, { days: 2000 }))).toBe(0);
  expect(holding(await withDemand(zeroInflated(steady, 0.5), { capacity: 4 }, { days: 2000 }))).toBeCloseTo(2, 0);
});

it("gives s-S the levels that it has under the same share of absences", async () => {
  const demand = makeDemand({ distribution: "poisson", mean: 4 });
  const levels = async (scenario) => train({ scenario, router: autoRouter, ...(await loadPolicy("s-S")) });
  expect(await levels(await withDemand(zeroInflated(demand, 0.5)))).toEqual(
    await levels(await withDemand(demand, { presence: 0.5 })),
  );
});
