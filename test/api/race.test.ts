import { describe, expect, it } from "vitest";
import { compare } from "../../src/index.ts";
import { stream } from "../../src/model/random.ts";
import { Race } from "../../src/study/race.ts";
import { interval } from "../../src/study/statistics.ts";
import { oneSite } from "../scenarios.ts";

const base = { scenario: oneSite({}, { days: 100 }), workers: 1, bound: false, race: true };

it("widens an interval by Student's tables", () => {
  const factor = (values, tail) => (interval(values, tail).high - interval(values).mean) / Math.sqrt(0.5);
  expect(factor([1, 2, 3, 4, 5], 0.001)).toBeCloseTo(7.173, 3);
  expect(factor([1, 2, 3, 4, 5], 0.005)).toBeCloseTo(4.604, 3);
});

describe("the chance of dropping the cheapest", () => {
  const RACES = 1500;
  const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  /** A few dear years, with a skewness of 2: the best is then the likelier to look good early, or bad. */
  const skewed = (random) => -Math.log(1 - random()) - 1;

  /** The first of four equals stands for the cheapest, which is the hardest case. */
  function errorRate(noise, change = {}) {
    const race = Object.assign(new Race({ items: [] }, 4, 30), change);
    const random = stream("races", 1);
    let errors = 0;
    for (let trial = 0; trial < RACES; trial++) {
      const entries = Array.from({ length: 4 }, () => ({ observations: [] }));
      for (let run = 0, left = entries; run < 30 && left.includes(entries[0]); run++) {
        const shared = 5 * normal(random);
        for (const { observations } of left) observations.push({ cost: { total: 100 + shared + noise(random) } });
        const dropped = race.dropped(left);
        left = left.filter((entry) => !dropped.has(entry));
        if (dropped.has(entries[0])) errors++;
      }
    }
    return errors / RACES;
  }

  it.each([normal, skewed])("is under the 2.5 in 100 that costs are allowed", (noise) => {
    expect(errorRate(noise)).toBeLessThan(0.025);
  });

  it("would be several times that with a plain interval at each look", () => {
    expect(errorRate(normal, { tail: 0.025 })).toBeGreaterThan(0.1);
  });
});

it("drops the beaten, runs equals to the end, and changes none of their figures", async () => {
  const policies = ["s-S:s=15,S=20", "s-S", "direct"];
  const [raced, whole] = [await compare({ ...base, policies }), await compare({ ...base, policies, race: false })];
  expect(raced.results.map(({ replications, dropped, verdict }) => [replications, dropped, verdict])).toEqual([
    [5, "cost", "worse"],
    [30, undefined, "best"],
    [30, undefined, "tied"],
  ]);
  expect(raced.results.slice(1)).toEqual(whole.results.slice(1));
  const [{ cost, difference }, best] = raced.results;
  expect(cost.total.mean).toBeCloseTo(best.cost.total.mean + difference.mean, 9);
  expect(cost.holding.mean + cost.stockout.mean + cost.routing.mean).toBeCloseTo(cost.total.mean, 9);
  expect(difference.low).toBeGreaterThan(0);
  expect(difference.low).toBeLessThan(whole.results[0].difference.mean);
  expect(difference.high).toBeGreaterThan(whole.results[0].difference.mean);
});

/** Each morning it returns to one level. `waste` lets a truck drive to the site for nothing. */
const upTo = (level, name = `up-to-${level}`, waste = false) => ({
  name,
  create: () => ({
    decide: ({ stock }) => ({
      deliveries: [{ item: 0, quantity: level - stock[0] }],
      routes: [{ stops: [0] }, ...(waste ? [{ stops: [0] }] : [])],
    }),
  }),
});

it("never shows a dropped policy as the cheaper, though its few runs met light demand", async () => {
  const scenario = oneSite({ x: 0.01 }, { days: 5 });
  const vary = { seed: [...Array(10).keys()] };
  const { results } = await compare({ ...base, scenario, vary, policies: [upTo(4), upTo(4, "wasteful", true)] });
  for (const [k, { cost, replications }] of results.entries()) {
    expect(replications).toBe(k % 2 === 0 ? 10 : 5);
    if (k % 2 === 1) expect(cost.total.mean - results[k - 1].cost.total.mean).toBeCloseTo(0.02, 9);
  }
});

it("runs the winner on to a precision that is asked for", async () => {
  const { results, notes } = await compare({ ...base, policies: ["s-S:s=15,S=20", "s-S"], precision: 0.01 });
  const [dropped, { cost, replications }] = results;
  expect([dropped.replications, replications > 10, notes]).toEqual([5, true, []]);
  expect(cost.total.high).toBeLessThan(1.01 * cost.total.mean);
});

describe("with a target", () => {
  // The levels 3, 6, 7 and 9 meet 66.3%, 95.1%, 97.9% and 99.7% of Poisson demand with a mean of 4.
  const scenario = (days) => oneSite({ stockout_cost: 0 }, { days, network_fill_rate: 0.965 });

  it("drops what clearly misses, and runs the winner to the end", async () => {
    const { results } = await compare({ ...base, scenario: scenario(100), policies: [upTo(3), upTo(7), upTo(9)] });
    expect(results.map(({ replications, dropped }) => [replications, dropped])).toEqual([
      [5, "targets"],
      [30, undefined],
      [5, "cost"],
    ]);
  });

  it("brings back a policy that was beaten by one which turns out to miss, to the verdicts of a whole study", async () => {
    const study = { ...base, scenario: scenario(30), policies: [upTo(6), upTo(7)], vary: { seed: [1, 2, 3, 4, 5, 6] } };
    const verdicts = async (change) => (await compare({ ...study, ...change })).results.map(({ verdict }) => verdict);
    const whole = await verdicts({ race: false });
    // After five runs, the cheaper has not yet been seen to miss under some seeds.
    expect(await verdicts({ race: false, replications: 5 })).not.toEqual(whole);
    expect(await verdicts({})).toEqual(whole);
  });
});
