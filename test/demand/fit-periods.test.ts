import { randomGamma, randomPoisson } from "d3-random";
import { expect, test } from "vitest";
import { EVEN_WEEK } from "../../src/demand/demand.ts";
import { fitItem } from "../../src/demand/fit.ts";
import { average } from "../../src/model/amounts.ts";
import { stream } from "../../src/model/random.ts";

const WEEK = [0.9, 0.9, 1, 1.1, 1.6, 1.2, 0.3];
const FIRST_WEEKDAY = 3;
const FAMILIES = {
  poisson: { mean: 3, sd: Math.sqrt(3), draw: (random, factor) => randomPoisson.source(random)(3 * factor)() },
  "negative-binomial": {
    mean: 12,
    sd: 6,
    draw: (random, factor) => randomPoisson.source(random)(randomGamma.source(random)(6 * factor, 2)())(),
  },
  gamma: { mean: 20, sd: 10, draw: (random, factor) => factor * randomGamma.source(random)(4, 5)() },
};

/** Sales that are read every 2 to 9 days. Each total stands on its period's last day. */
function fitVisits(family, visits, weekday, seed = 0) {
  const random = stream("visits", family, seed);
  const [values, periods] = [[], []];
  while (periods.length < visits) {
    const [first, days] = [values.length, 2 + Math.floor(8 * random())];
    let total = 0;
    for (let day = first; day < first + days; day++)
      total += FAMILIES[family].draw(random, weekday[(FIRST_WEEKDAY + day) % 7]);
    values.push(...Array(days - 1).fill(0), total);
    periods.push({ first, days });
  }
  return fitItem({ values, periods }, FIRST_WEEKDAY);
}

test.each(
  Object.keys(FAMILIES).flatMap((family) => [
    [family, EVEN_WEEK],
    [family, WEEK],
  ]),
)("recovers %s with weekdays %j from totals", (family, weekday) => {
  const { demand, verdict, drifts } = fitVisits(family, 2000, weekday);
  expect([demand.distribution, verdict, drifts]).toEqual([family, "good", false]);
  expect(Math.abs(demand.mean / FAMILIES[family].mean - 1)).toBeLessThan(0.02);
  expect(Math.abs(demand.sd / FAMILIES[family].sd - 1)).toBeLessThan(0.06);
  for (const [k, factor] of weekday.entries()) expect(Math.abs(demand.weekday[k] - factor)).toBeLessThan(0.15);
});

test("from a year of visits, the variance is unbiased and weekdays are seldom made up", () => {
  const fits = Array.from({ length: 200 }, (_, seed) => fitVisits("gamma", 60, EVEN_WEEK, seed).demand);
  expect(average(fits.map(({ sd }) => sd ** 2)) / 100).toBeCloseTo(1, 1);
  expect(fits.filter(({ weekday }) => weekday !== EVEN_WEEK).length).toBeLessThanOrEqual(6);
});
