import { expect, it } from "vitest";
import { FIRST_DATE, KINDS, madeUpSales } from "../../bench/backtest/histories.ts";
import { fitItem } from "../../src/demand/fit.ts";
import { fitPatterns } from "../../src/demand/patterns/fit.ts";
import { easter, PUBLIC_HOLIDAYS } from "../../src/demand/patterns/holiday-dates.ts";
import { poissonRegression } from "../../src/demand/patterns/regression.ts";
import { filtered, Posterior } from "../../src/demand/patterns/structural.ts";
import { average } from "../../src/model/amounts.ts";
import { stream } from "../../src/model/random.ts";
import { dateAfter } from "../../src/scenario/dynamics/dates.ts";
import { isoDate } from "../../src/scenario/table/dates.ts";

const DAYS = 735;
const fitted = (sales, more = {}) =>
  fitPatterns(
    sales.map((values) => ({ values, ...more })),
    FIRST_DATE,
    365,
  );
const fitOf = (kind, seed = 11) => fitted(madeUpSales(KINDS[kind], 8, DAYS, seed));

it.each(["steady", "slow movers"])("keeps no pattern in %s sales, and fits each site as if alone", (kind) => {
  const sales = madeUpSales(KINDS[kind], 8, DAYS, 11);
  const { gains, smoothing, items } = fitted(sales);
  expect([gains, smoothing]).toEqual([{}, undefined]);
  expect(items[3].fit).toEqual(fitItem({ values: sales[3] }, 0));
});

it("sees no shared peaks in independent sales with many empty days", () => {
  const kept = Array.from({ length: 6 }, (_, seed) => {
    const random = stream("noise", seed);
    const values = () => Array.from({ length: 280 }, () => (random() < 0.3 ? Math.round(1500 + 1000 * random()) : 0));
    const sales = Array.from({ length: 8 }, () => ({ values: values() }));
    return Object.keys(fitPatterns(sales, FIRST_DATE, 365).gains);
  }).flat();
  expect(kept).not.toContain("sharedDays");
});

it("finds a trend, and the level that it has reached", () => {
  const sales = madeUpSales(KINDS.growth, 8, DAYS, 11);
  const { gains, items } = fitted(sales);
  expect(Object.keys(gains)).toEqual(["trend"]);
  expect(items[0].trend).toBeCloseTo(0.2, 1);
  // Growing 20% a year for two years ends at ln(1.44) × 1.44 / 0.44 times the mean.
  expect(items[0].fit.demand.mean / average(sales[0])).toBeCloseTo(1.193, 1);
});

it("finds a season, and leaves it out of the deviation", () => {
  const [{ season, fit }] = fitOf("season").items;
  const truth = season.map((_, part) => 1 + 0.4 * Math.cos((2 * Math.PI * (7.02 * (part + 0.5) - 32.5)) / 365));
  expect(Math.max(...season.map((factor, part) => Math.abs(factor - truth[part])))).toBeLessThan(0.07);
  expect(fit.demand.sd / fit.demand.mean).toBeCloseTo(0.3, 1);
});

it("tells a slow decline from the season that it lies under, and says how sure the level is", () => {
  const sales = madeUpSales({ noise: 0.3, trend: -0.1, season: 0.15 }, 8, 490, 2);
  const { items, levelError } = fitted(sales);
  expect(items[0].trend).toBeLessThan(-0.06);
  expect(items[0].season.length).toBe(52);
  expect(fitted(sales.map((own) => own.slice(0, 200))).levelError).toBeGreaterThan(2 * levelError);
});

it("scores and forecasts a regression on a random walk as the joint normal distribution does", () => {
  const [terms, values, weights] = [
    [1, -2, 0.5],
    [0.3, -0.1, 0.8],
    [1, 0.5, 2],
  ];
  const [walk, spell, persistence, noise, prior, later] = [0.2, 0.3, 0.6, 0.1, 0.7, 3];
  const series = terms.map((term, t) => ({ row: [term, values[t]], weight: weights[t] }));
  const posterior = new Posterior(filtered(series, { walk, spell, persistence, noise }), [prior]);
  const covariance = terms.map((a, s) =>
    terms.map(
      (b, t) =>
        prior ** 2 * a * b +
        walk * (1 + Math.min(s, t)) +
        spell * persistence ** Math.abs(s - t) +
        (s === t) * (noise / weights[t]),
    ),
  );
  const determinant = ([a, b, c]) =>
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  // By Cramer's rule.
  const form = (left, right) =>
    left.reduce((total, each, k) => total + each * determinant(covariance.with(k, right)), 0) / determinant(covariance);
  expect(posterior.score).toBeCloseTo(-(Math.log(determinant(covariance)) + form(values, values)) / 2, 10);
  const together = terms.map((term, t) => prior ** 2 * later * term + walk * (t + 1));
  expect(posterior.estimate([later])).toEqual({
    mean: expect.closeTo(form(together, values), 10),
    variance: expect.closeTo((prior * later) ** 2 + 3 * walk - form(together, together), 10),
  });
  expect(posterior.coefficients()[0]).toBeCloseTo(prior ** 2 * form(terms, values), 10);
});

it("gives sites their own seasons where they differ", () => {
  const [winter, summer] = [0.5, -0.5].map((season, k) => madeUpSales({ noise: 0.3, season }, 4, DAYS, k));
  const { items } = fitted([...winter, ...summer]);
  expect(items[0].season[4]).toBeGreaterThan(1.3);
  expect(items[7].season[4]).toBeLessThan(0.7);
});

it("finds holidays and their eves, and moves Easter's to next year's dates", () => {
  const { holidays } = fitOf("holidays");
  const byDate = new Map(holidays.map(({ day, factors }) => [dateAfter(FIRST_DATE, DAYS + day - 1), factors[0]]));
  for (const shut of ["2024-03-29", "2024-04-01", "2024-05-01", "2024-12-25"]) expect(byDate.get(shut)).toBe(0);
  for (const eve of ["2024-03-28", "2024-12-24"]) expect(Math.abs(byDate.get(eve) - 1.6)).toBeLessThan(0.25);
  expect([byDate.get("2024-04-07"), byDate.get("2024-07-04")]).toEqual([undefined, undefined]);
});

it("finds a yearly date that is on no list, but makes no holiday of one freak day", () => {
  const sales = madeUpSales(KINDS.steady, 8, DAYS, 11);
  for (const own of sales) for (const day of [42, 42 + 365, 250]) own[day] *= 3;
  expect([...new Set(fitted(sales).holidays.map(({ holiday }) => holiday))]).toEqual(["14 February"]);
});

it("tells a site's own spells from shared ones, and both from shared peaks", () => {
  const [own, shared, peaks] = ["spells", "shared spells", "peaks"].map((kind) => fitOf(kind));
  expect(own.smoothing).toMatchObject({ persistence: 0.85, shared: 0 });
  expect(own.gains.sharedDays).toBeUndefined();
  expect(shared.smoothing.shared).toBeGreaterThan(0.3);
  expect(Object.keys(peaks.gains)).toEqual(["sharedDays"]);
});

it("takes the user's promotions out before it fits", () => {
  const sales = madeUpSales(KINDS.steady, 3, 210, 11);
  const days = [...Array(30).keys()].map((k) => 50 + k);
  const promoted = sales.map((own) => own.map((value, day) => (days.includes(day) ? 4 * value : value)));
  const { items, gains } = fitted(promoted, { factors: Object.fromEntries(days.map((day) => [day - 209, 4])) });
  expect(gains).toEqual({});
  expect(items[0].fit.demand.mean).toBeCloseTo(average(sales[0]), 5);
});

it.each([{ noise: 0.4 }, { mean: 6 }])("recovers the demand of days out of stock: %j", (recipe) => {
  const [demand] = madeUpSales(recipe, 1, DAYS, 5);
  const limit = Math.round(1.15 * average(demand));
  const values = demand.map((value) => Math.min(value, limit));
  const censored = [...demand.keys()].filter((day) => demand[day] >= limit);
  const [truth, naive, fit] = [{ values: demand }, { values }, { values, censored }].map(
    (sales) => fitPatterns([sales], FIRST_DATE, 0).items[0].fit.demand,
  );
  expect(naive.mean / truth.mean).toBeLessThan(0.9);
  expect(Math.abs(fit.mean / truth.mean - 1)).toBeLessThan(0.03);
  expect(Math.abs(fit.sd / truth.sd - 1)).toBeLessThan(0.12);
});

it("knows the dates of holidays that move", () => {
  expect([1961, 2000, 2008, 2024, 2038].map((year) => isoDate(easter(year)).slice(5))).toEqual([
    "04-02",
    "04-23",
    "03-23",
    "03-31",
    "04-25",
  ]);
  const dateOf = (name) => isoDate(PUBLIC_HOLIDAYS.find((each) => each.name.includes(name)).dateIn(2024));
  expect(["Thursday in November", "last Monday in May", "Lunar", "al-Fitr"].map(dateOf)).toEqual([
    "2024-11-28",
    "2024-05-27",
    "2024-02-10",
    "2024-04-10",
  ]);
});

it("recovers the coefficients of an exact log-linear curve", () => {
  const terms = Array.from({ length: 30 }, (_, k) => [1, k / 30]);
  const found = poissonRegression(
    terms.map(([, x]) => 7 * Math.exp(0.5 - 1.2 * x)),
    terms.map(() => 7),
    terms,
    [0, 0],
  );
  expect(found).toEqual([expect.closeTo(0.5, 2), expect.closeTo(-1.2, 2)]);
});
