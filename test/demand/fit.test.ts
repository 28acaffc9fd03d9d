import { randomGamma, randomLogNormal, randomNormal, randomPoisson } from "d3-random";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EVEN_WEEK } from "../../src/demand/demand.ts";
import { fitDemand } from "../../src/demand/fit.ts";
import { average } from "../../src/model/amounts.ts";
import { stream } from "../../src/model/random.ts";

const WEEK = [0.9, 0.9, 1, 1.1, 1.6, 1.5, 0];
const FIRST_WEEKDAY = 2;

// Each draws a day with the given factor straight from d3-random, not through the distributions under test.
const FAMILIES = {
  poisson: { mean: 3, sd: Math.sqrt(3), draw: (random, factor) => randomPoisson.source(random)(3 * factor)() },
  "negative-binomial": {
    mean: 12,
    sd: 6,
    draw: (random, factor) => randomPoisson.source(random)(randomGamma.source(random)(6 * factor, 2)())(),
  },
  normal: {
    mean: 4000,
    sd: 800,
    draw: (random, factor) => Math.round(factor * randomNormal.source(random)(4000, 800)()),
  },
  gamma: { mean: 20, sd: 10, draw: (random, factor) => factor * randomGamma.source(random)(4, 5)() },
  "log-normal": {
    mean: Math.exp(3.125),
    sd: Math.exp(3.125) * Math.sqrt(Math.expm1(0.25)),
    draw: (random, factor) => factor * randomLogNormal.source(random)(3, 0.5)(),
  },
};

function history(family, days, { weekday = EVEN_WEEK, presence = 1, seed = 1 } = {}) {
  const random = stream("fit", family, seed);
  return Array.from({ length: days }, (_, day) => {
    const factor = weekday[(FIRST_WEEKDAY + day) % 7];
    return factor > 0 && random() < presence ? FAMILIES[family].draw(random, factor) : 0;
  });
}

const fitted = (values, unknown) => fitDemand([{ values, unknown }], FIRST_WEEKDAY)[0];

test.each(
  Object.keys(FAMILIES).flatMap((family) => [
    [family, EVEN_WEEK, 1],
    [family, WEEK, 0.7],
  ]),
)("recovers %s with weekdays %j and presence %d", (family, weekday, presence) => {
  const found = fitted(history(family, 4000, { weekday, presence }));
  expect(found).toMatchObject({ demand: { distribution: family }, verdict: "good", drifts: false, pausedDays: 0 });
  expect(Math.abs(found.demand.mean / FAMILIES[family].mean - 1)).toBeLessThan(0.04);
  expect(Math.abs(found.demand.sd / FAMILIES[family].sd - 1)).toBeLessThan(0.08);
  expect(Math.abs(found.presence - presence)).toBeLessThan(0.03);
  for (const [k, factor] of weekday.entries())
    expect(Math.abs(found.demand.weekday[k] - factor)).toBeLessThanOrEqual(0.12 * factor);
});

test("seldom sees a weekday pattern, absence or a pause that is not there", () => {
  const fits = Array.from({ length: 200 }, (_, seed) => fitted(history("poisson", 91, { seed })));
  expect(fits.filter(({ demand }) => demand.weekday !== EVEN_WEEK).length).toBeLessThanOrEqual(6);
  expect(fits.filter(({ presence }) => presence < 1).length).toBeLessThanOrEqual(10);
  expect(fits.filter(({ pausedDays }) => pausedDays > 0)).toEqual([]);
});

test("a closed Sunday alone does not make the other weekdays differ", () => {
  const { weekday } = fitted(history("gamma", 182, { weekday: [1, 1, 1, 1, 1, 1, 0] })).demand;
  for (const [k, factor] of weekday.entries()) expect(factor).toBeCloseTo(k < 6 ? 7 / 6 : 0, 9);
});

test("leaves out unknown days and the time before a site opened", () => {
  const open = history("gamma", 140);
  expect(fitted([...Array(70).fill(0), ...open])).toEqual({ ...fitted(open), pausedDays: 70 });
  expect(fitted([...open, 0, 0], [140, 141])).toEqual(fitted(open));
});

test("takes the sales themselves where no family fits, and says when they drift", () => {
  const random = stream("two peaks");
  const twoPeaks = Array.from({ length: 365 }, () => (random() < 0.5 ? 100 : 900) + random());
  expect(fitted(twoPeaks)).toMatchObject({ demand: { distribution: "empirical" }, verdict: "as observed" });
  expect(fitted(history("normal", 365).map((value, day) => value + 10 * day)).drifts).toBe(true);
});

test("steady, absent and short histories", () => {
  expect(fitted(Array(60).fill(5))).toMatchObject({ demand: { distribution: "constant", mean: 5 }, presence: 1 });
  expect(fitted(Array(60).fill(0))).toMatchObject({ demand: { mean: 0 }, verdict: "no sales" });
  expect(fitted([3, 9, 4])).toMatchObject({ demand: { weekday: EVEN_WEEK }, verdict: "few days" });
});

test("products share their site's presence", () => {
  const diesel = history("normal", 700, { presence: 0.8 });
  const oil = history("poisson", 700).map((value, day) => (diesel[day] > 0 ? value : 0));
  const [first, second] = fitDemand([{ values: diesel }, { values: oil }], FIRST_WEEKDAY);
  expect(second).toMatchObject({ presence: first.presence, demand: { distribution: "poisson" } });
  expect(first.presence).toBeCloseTo(0.8, 1);
  expect(second.demand.mean).toBeCloseTo(3, 0);
});

test("any whole weeks of sales give a finite fit with their total", () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.nat(5),
    fc.nat(1e6),
    fc.nat(1e4).map((n) => n / 100),
  );
  const weeks = fc.array(fc.array(value, { minLength: 7, maxLength: 7 }), { minLength: 1, maxLength: 8 });
  const keepsTotal = (given) => {
    const { demand, presence, gap, days } = fitted(given.flat());
    expect([demand.sd, gap, ...demand.weekday].every(Number.isFinite)).toBe(true);
    fc.pre(days === 7 * given.length);
    expect((presence * demand.mean + 1) / (average(given.flat()) + 1)).toBeCloseTo(1, 6);
  };
  fc.assert(fc.property(weeks, keepsTotal), { seed: 1, numRuns: 150 });
});
