import { describe, expect, test } from "vitest";
import { stream } from "../../src/model/random.ts";
import { planHorizon } from "../../src/planning/search/index.ts";
import { evaluate } from "../../src/routing/evaluate.ts";
import { searchRouter } from "../../src/routing/search/index.ts";
import { RICH_TRAITS, randomProblem } from "../routing/brute-force.ts";
import { benchmarkLike, leastCost, NEED_TRAITS, NETWORK_TRAITS, planned, randomHorizon } from "./support.ts";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const UNMET = ["shortage", "pattern", "supply"];

function someOf(traits, seed, share = 0.3) {
  const random = stream("traits", seed);
  return traits.filter(() => random() < share);
}

describe("against brute force", () => {
  test("tiny problems of every kind get their optimum, and never less", () => {
    // A visit that is made only as a short cut is not looked for, so these distances keep the triangle inequality.
    const traits = [...NETWORK_TRAITS.filter((trait) => trait !== "asymmetric"), ...NEED_TRAITS];
    const outcomes = seeds(30).map((seed) => {
      const problem = randomHorizon(seed, 3, 3, someOf(traits, seed));
      const { feasible, cost } = planned(problem, { seed, iterations: 400 });
      const least = leastCost(problem);
      expect(feasible, `seed ${seed}`).toBe(least < Infinity);
      return feasible ? cost - least : undefined;
    });
    const gaps = outcomes.filter((gap) => gap !== undefined);
    expect(gaps.length).toBeGreaterThan(24);
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-6);
    expect(gaps.filter((gap) => gap > 1e-6).length).toBeLessThanOrEqual(2);
  });

  test.each(RICH_TRAITS)("tiny problems with %s come within a hundredth of the best in whole quantities", (trait) => {
    for (const seed of seeds(2)) {
      const problem = randomHorizon(seed, 3, 2, [trait, ...["orders", "shift"].slice(0, 2 * seed)]);
      const { feasible, cost } = planned(problem, { seed, iterations: 200 });
      expect(feasible ? cost : Infinity).toBeLessThanOrEqual(1.01 * leastCost(problem));
    }
  });

  test("the quantities are the cheapest for the trips, however poor those are", () => {
    let checked = 0;
    for (const seed of seeds(30)) {
      const problem = randomHorizon(
        seed,
        3,
        4,
        someOf(["closed", "supply", "curves", "fleet", "overnight"], seed, 0.4),
      );
      const { schedule, feasible, cost } = planned(problem, { seed, iterations: 3 });
      if (!feasible) continue;
      checked++;
      expect(cost, `seed ${seed}`).toBeCloseTo(leastCost(problem, schedule), 6);
    }
    expect(checked).toBeGreaterThan(18);
  });
});

test("every mix of rules keeps within the vehicles' limits at any budget, and progress tells the true cost", () => {
  let feasibles = 0;
  for (const seed of seeds(27)) {
    const problem = randomHorizon(seed, 12, 5, someOf([...NETWORK_TRAITS, ...RICH_TRAITS, ...NEED_TRAITS], seed));
    const told = [];
    const iterations = [1, 30, 150][seed % 3];
    const { violations, feasible, cost } = planned(problem, { seed, iterations, onProgress: (at) => told.push(at) });
    expect(violations.filter(({ constraint }) => !UNMET.includes(constraint))).toEqual([]);
    expect(told.at(-1).spent).toBe(1);
    if (feasible) expect(told.at(-1).cost, `seed ${seed}`).toBeCloseTo(cost, 4);
    else expect(told.at(-1).cost, `seed ${seed}`).toBeUndefined();
    feasibles += feasible;
  }
  expect(feasibles).toBeGreaterThan(12);
});

test("orders that leave no choice are routed day by day, as the router would", () => {
  const day = randomProblem(1, 25, ["pickups", "charges", "shift", "multiTrip"]);
  const needs = day.stops.map(({ delivery, pickup }) => ({
    patterns: [{ days: [0, 2], loads: [delivery, delivery], pickups: [pickup, pickup], cost: 0 }],
  }));
  const { feasible, cost } = planned({ network: day, days: 3, needs }, { seed: 1, iterations: 600 });
  expect(feasible).toBe(true);
  expect(cost).toBeCloseTo(2 * evaluate(day, searchRouter.solve(day, { seed: 1, iterations: 300 })).cost, 6);
});

test("a fleet that is too small brings all that it can", () => {
  const problem = benchmarkLike(1, 10, 6, 2);
  const fleet = { ...problem.network.fleet, capacity: 100 };
  const { schedule, violations } = planned({ ...problem, network: { ...problem.network, fleet } }, { iterations: 500 });
  expect(new Set(violations.map(({ constraint }) => constraint))).toEqual(new Set(["shortage"]));
  const visits = schedule.days.flatMap(({ trips }) => trips.flatMap((trip) => trip.visits));
  expect(visits.reduce((total, { delivered }) => total + delivered, 0)).toBe(6 * 2 * 100);
});

test("the answer is a function of the seed, whatever searches run before it or within it", () => {
  const problem = benchmarkLike(2, 12, 4, 2);
  const alone = planHorizon(problem, { seed: 3, iterations: 300 });
  const onProgress = () => {
    searchRouter.solve(randomProblem(1, 30, ["capacity", "windows"]), { iterations: 5 });
    planHorizon(benchmarkLike(1, 5, 3, 1), { iterations: 5 });
  };
  expect(planHorizon(problem, { seed: 3, iterations: 300, onProgress })).toEqual(alone);
  expect(planHorizon(problem, { seed: 4, iterations: 5 })).not.toEqual(alone);
});

test("the answer does not depend on the units of stock or money", () => {
  const problem = benchmarkLike(3, 12, 5, 2);
  const [stock, money] = [2 ** -30, 2 ** -20];
  const { network, needs, supply } = problem;
  const perUnit = money / stock;
  const scaled = {
    days: problem.days,
    network: {
      ...network,
      fleet: { ...network.fleet, capacity: network.fleet.capacity * stock, costPerDistance: money },
    },
    needs: needs.map(({ initial, capacity, demand, holdingCost }) => ({
      initial: initial * stock,
      capacity: capacity * stock,
      minimum: 0,
      demand: demand.map((amount) => amount * stock),
      holdingCost: holdingCost * perUnit,
    })),
    supply: {
      initial: supply.initial * stock,
      production: supply.production * stock,
      holdingCost: supply.holdingCost * perUnit,
    },
  };
  expect(planned(scaled, { iterations: 400 }).cost / money).toBeCloseTo(planned(problem, { iterations: 400 }).cost, 6);
});

describe("a given start", () => {
  const problem = benchmarkLike(4, 25, 6, 3);

  test("is kept, with its quantities chosen anew", () => {
    const good = planned(problem, { iterations: 2000 });
    const emptied = (trip) => ({ ...trip, visits: trip.visits.map((visit) => ({ ...visit, delivered: 0 })) });
    const start = { days: good.schedule.days.map(({ trips }) => ({ trips: trips.map(emptied) })) };
    expect(planned(problem, { iterations: 1, start }).cost).toBeLessThanOrEqual(good.cost + 1e-6);
    expect(planned(problem, { iterations: 1 }).cost).toBeGreaterThan(1.02 * good.cost);
  });

  test("may be stale: a day out of step, with closed days and stops that are gone", () => {
    const { days } = planHorizon(benchmarkLike(4, 30, 6, 3), { iterations: 100 });
    const needs = problem.needs.map((need, k) => ({ ...need, open: need.demand.map((_, day) => day !== k % 12) }));
    expect(planned({ ...problem, needs }, { iterations: 500, start: { days: days.slice(1) } }).violations).toEqual([]);
  });
});

test.each([
  [{ days: 0 }, /The days to plan are 0/],
  [{ needs: [] }, /0 needs for 3 stops/],
  [{ days: 4 }, /stop 1 does not fit days 0 to 3. Give a demand for each day/],
  [{ network: randomProblem(1, 3, ["presence"]) }, /does not handle stops that may be absent/],
])("problem %# is refused", (change, message) => {
  expect(() => planHorizon({ ...benchmarkLike(1, 3, 3, 1), ...change })).toThrow(message);
});
