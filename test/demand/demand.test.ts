import { describe, expect, it } from "vitest";
import { loadScenario } from "../../src/api/load.ts";
import { distributionOf } from "../../src/demand/demand.ts";
import { DemandSource } from "../../src/demand/source.ts";
import { average } from "../../src/model/amounts.ts";
import { oneSite } from "../scenarios.ts";

async function drawn(spec, days, streams = {}, item = 0) {
  const source = new DemandSource(await loadScenario(spec), { seed: 1, replication: 0, use: "evaluation", ...streams });
  return Array.from({ length: days }, (_, day) => {
    source.draw(day + 1);
    return source.demand[item];
  });
}

/** The sample mean is within 4.5 standard errors of `expected`. */
function expectMean(values, expected) {
  const mean = average(values);
  const error = Math.sqrt(average(values.map((value) => (value - mean) ** 2)) / values.length);
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(4.5 * error + 1e-9 * (1 + expected));
}

const CASES = [
  [{ distribution: "poisson", demand_mean: 0.3 }, 0.3, 0.3],
  [{ distribution: "poisson", demand_mean: 7 }, 7, 7],
  [{ distribution: "poisson", demand_mean: 25_000 }, 25_000, 25_000],
  [{ distribution: "negative-binomial", demand_mean: 5, demand_sd: 4 }, 5, 16],
  [{ distribution: "negative-binomial", demand_mean: 3000, demand_sd: 900 }, 3000, 810_000],
  [{ distribution: "normal", demand_mean: 100, demand_sd: 10 }, 100, 100],
  [{ distribution: "normal", demand_mean: 5, demand_sd: 6 }, 5, 36],
  [{ distribution: "log-normal", demand_mean: 20, demand_sd: 8 }, 20, 64],
  [{ distribution: "gamma", demand_mean: 4, demand_sd: 6 }, 4, 36],
  [{ distribution: "uniform", demand_mean: 10, demand_sd: 3 }, 10, 9],
  [{ distribution: "constant", demand_mean: 2.5 }, 2.5, 0],
  [{ distribution: "empirical", demand_values: [8, 10, 10, 12] }, 10, 2],
];

describe.each(CASES)("%o", (site, mean, variance) => {
  it.each([1, 0.8, 2])("has its mean, and its variance times a variability of %d", async (variability) => {
    const values = await drawn(oneSite(site, { demand: { variability } }), 20_000);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
    expectMean(values, mean);
    expectMean(
      values.map((value) => (value - mean) ** 2),
      variability * variance,
    );
  });

  it("has the tail and loss functions of what it draws", async () => {
    const values = await drawn(oneSite(site), 20_000);
    const distribution = distributionOf((await loadScenario(oneSite(site))).items[0].demand);
    const level = mean + 0.6 * Math.sqrt(variance);
    expectMean(
      values.map((value) => Math.max(0, value - level)),
      distribution.loss(level),
    );
    expectMean(
      values.map((value) => Number(value > level)),
      distribution.tail(level),
    );
  });
});

describe("patterns", () => {
  it("multiplies by the weekday and the month, from the start date", async () => {
    const demand = { weekday: [1, 1, 1, 1, 2, 3, 0], season: [1, 10, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1] };
    const thursday = oneSite({ distribution: "constant" }, { start: "2025-01-30", demand });
    expect(await drawn(thursday, 5)).toEqual([4, 8, 120, 0, 40]);
  });

  it("keeps counts whole under a factor", async () => {
    const values = await drawn(oneSite({}, { demand: { weekday: [1.5, 1, 1, 1, 1, 1, 1] } }), 14_000);
    expect(values.every(Number.isInteger)).toBe(true);
    expectMean(
      values.filter((_, day) => day % 7 === 0),
      6,
    );
  });

  it("replays a trace, and starts it again", async () => {
    expect(await drawn(oneSite({ distribution: "trace", demand_values: [3, 0, 9] }), 5)).toEqual([3, 0, 9, 3, 0]);
  });

  it("leaves a site absent at its rate, with the same demand when present", async () => {
    const always = await drawn(oneSite({ distribution: "gamma" }), 5000);
    const sometimes = await drawn(oneSite({ distribution: "gamma", presence: 0.3 }), 5000);
    expect(sometimes.every((value, day) => value === 0 || value === always[day])).toBe(true);
    expectMean(
      sometimes.map((value) => Number(value > 0)),
      0.3,
    );
  });
});

describe("streams", () => {
  const alone = oneSite({ distribution: "gamma" });

  it("are not changed by adding a site", async () => {
    const more = { ...alone, sites: [{ ...alone.sites[0], id: "new", presence: 0.5 }, ...alone.sites] };
    expect(await drawn(more, 50, {}, 1)).toEqual(await drawn(alone, 50));
  });

  it.each([{ seed: 2 }, { replication: 1 }, { use: "training" }])("are independent under %o", async (other) => {
    const [a, b] = [await drawn(alone, 5000), await drawn(alone, 5000, other)];
    expectMean(
      a.map((value, day) => (value - 4) * (b[day] - 4)),
      0,
    );
  });
});
