import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sum } from "../../../src/model/amounts.ts";
import { between, euclideanDistances, matrixDistances } from "../../../src/model/distances.ts";
import { below, stream } from "../../../src/model/random.ts";
import { alnsRouter, runAlns } from "../../../src/papers/shi-2017/alns/index.ts";
import {
  greedyInsertion,
  initialPlan,
  regretInsertion,
  splitInsertion,
} from "../../../src/papers/shi-2017/alns/insertion.ts";
import { Instance, Route } from "../../../src/papers/shi-2017/alns/plan.ts";
import { expectedWorstRemoval, similarityRemoval, worstRemoval } from "../../../src/papers/shi-2017/alns/removal.ts";
import { Roulette } from "../../../src/papers/shi-2017/alns/roulette.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { fullVisit, makeProblem } from "../../../src/routing/problem.ts";
import { allTrips } from "../../routing/cross-dock/support.ts";

function problemOf(seed, count, { capacity = 20, split = false, asymmetric = false } = {}) {
  const random = stream("alns test", seed);
  const places = Array.from({ length: count + 1 }, () => ({ x: 100 * random(), y: 100 * random() }));
  const distances = asymmetric
    ? matrixDistances(places.map((a) => places.map((b) => (a === b ? 0 : 100 * random()))))
    : euclideanDistances(places);
  const stops = Array.from({ length: count }, (_, k) => ({
    place: k + 1,
    delivery: below(random, 12),
    presence: random() < 0.3 ? 1 : random(),
  }));
  return makeProblem({ distances, stops, fleet: { capacity, fixedCost: 50 }, split });
}

/** Equation 11 of the paper: every one of the 2^n days, by its probability. */
function enumerated({ distances, stops }, trip) {
  let total = 0;
  for (let day = 0; day < 2 ** trip.length; day++) {
    const chance = trip.reduce(
      (p, stop, k) => p * (day & (1 << k) ? stops[stop].presence : 1 - stops[stop].presence),
      1,
    );
    const path = [0, ...trip.filter((_, k) => day & (1 << k)).map((stop) => stops[stop].place), 0];
    total += chance * sum(path.slice(1).map((to, k) => between(distances, path[k], to)));
  }
  return total;
}

const costOf = (problem, trips) => sum(trips.map((trip) => 50 + enumerated(problem, trip)));
const ordersOf = (trips) => trips.map(({ visits }) => visits.map(({ stop }) => stop));

/** Stops given as [x, y, quantity, presence] round a depot at the origin, and a plan of them. */
function scene(given, routes = [], split = false) {
  const distances = euclideanDistances([[0, 0], ...given].map(([x, y]) => ({ x, y })));
  const stops = given.map(([, , delivery = 1, presence], k) => ({ place: k + 1, delivery, presence }));
  const instance = new Instance(makeProblem({ distances, stops, fleet: { capacity: 10 }, split }));
  const plan = routes.map(
    (route) =>
      new Route(
        instance,
        route.map((stop) => fullVisit(instance.problem, stop)),
      ),
  );
  return { instance, plan };
}
const loads = (plan) => plan.map(({ visits }) => Object.fromEntries(visits.map((v) => [v.stop, v.delivered])));

describe("expected cost", () => {
  it("is that of all 2^n days", () => {
    for (let seed = 0; seed < 12; seed++) {
      const problem = problemOf(seed, 9, {
        capacity: seed < 6 ? 30 : Infinity,
        split: seed % 2 === 0,
        asymmetric: seed % 3 === 0,
      });
      const { cost, solution } = runAlns(problem, { iterations: 20 });
      expect(cost).toBeCloseTo(costOf(problem, ordersOf(solution.trips)), 8);
    }
  });

  it("changes by the expected detour when a stop comes or goes", () => {
    const problem = problemOf(1, 7, { asymmetric: true });
    const trip = [0, 1, 2, 3, 4, 5, 6];
    const nodes = [0, ...trip.map((stop) => stop + 1), 0];
    for (const k of trip) {
      const added = enumerated(problem, trip) - enumerated(problem, trip.toSpliced(k, 1));
      expect(new Instance(problem).expectedDetour(nodes, k, k + 2, k + 1)).toBeCloseTo(added, 3);
    }
  });
});

describe("the operators", () => {
  it("start from the least expected demand, and split what fits nowhere", () => {
    const given = [
      [10, 0, 7],
      [11, 0, 6],
      [12, 0, 7, 0.5],
    ];
    expect(loads(initialPlan(scene(given, [], true).instance))).toEqual([
      { 2: 7, 1: 3 },
      { 1: 3, 0: 7 },
    ]);
    expect(loads(initialPlan(scene(given).instance))).toEqual([{ 2: 7 }, { 1: 6 }, { 0: 7 }]);
  });

  it("remove the worst stop of each route, by plain or by expected distance", () => {
    const given = [
      [10, 10],
      [0, 1],
      [50, -50, 1, 0.01],
      [-90, 0],
    ];
    const { instance, plan } = scene(given, [[0, 1, 2], [3]]);
    expect(worstRemoval(instance, plan, 3)).toEqual([3, 2, 0]);
    expect(expectedWorstRemoval(instance, plan, 1)).toEqual([0]);
    expect(expectedWorstRemoval(instance, plan, 4)).not.toContain(3);
  });

  it("remove neighbours on one route together", () => {
    const { instance, plan } = scene(
      [
        [10, 0],
        [10, 1],
        [14, 0],
        [-50, 0],
      ],
      [
        [0, 2],
        [1, 3],
      ],
    );
    expect(similarityRemoval(instance, plan, 3, () => 0)).toEqual([0, 2, 1]);
  });

  it("give the last place on a route to the first comer when greedy, and by regret otherwise", () => {
    const given = [
      [10, 0, 9],
      [-10, 0, 9],
      [1, 5],
      [10, 1],
    ];
    const firstRoute = (insertion) => {
      const { instance, plan } = scene(given, [[0], [1]]);
      insertion(instance, plan, [2, 3]);
      return loads(plan)[0];
    };
    expect(firstRoute(greedyInsertion)).toEqual({ 0: 9, 2: 1 });
    expect(firstRoute(regretInsertion)).toEqual({ 0: 9, 3: 1 });
  });

  it("split a stop over the nearest routes that share no other", () => {
    const { instance, plan } = scene(
      [
        [10, 0, 8],
        [-10, 0, 4],
        [9, 0, 5],
        [-9, 0, 1],
      ],
      [[0], [1]],
      true,
    );
    splitInsertion(instance, plan, [2, 3]);
    expect(loads(plan)).toEqual([{ 0: 8, 2: 2 }, { 1: 4, 2: 3 }, { 3: 1 }]);
  });

  it("are weighted by their mean scores, and drawn by their weights", () => {
    const roulette = new Roulette(["a", "b"]);
    for (const score of [30, 10]) {
      roulette.draw(() => 0);
      roulette.reward(score);
    }
    roulette.endSegment();
    expect(roulette.weightsByName()).toEqual({ a: expect.closeTo(0.9 + 0.1 * 20), b: 1 });
    expect([0.74, 0.75].map((draw) => roulette.draw(() => draw))).toEqual(["a", "b"]);
  });
});

describe("alnsRouter", () => {
  it("comes close to the least expected cost of all plans", () => {
    const gaps = [...Array(6).keys()].map((seed) => {
      const problem = problemOf(seed, 6);
      const fits = (trip) => sum(trip.map((stop) => problem.stops[stop].delivery)) <= 20;
      const plans = [...allTrips([0, 1, 2, 3, 4, 5])].filter((trips) => trips.every(fits));
      const known = {};
      const price = (trip) => (known[trip] ??= costOf(problem, [trip]));
      return runAlns(problem).cost / Math.min(...plans.map((trips) => sum(trips.map(price)))) - 1;
    });
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-9);
    expect(sum(gaps) / gaps.length).toBeLessThan(0.01);
  });

  it("serves everyone, and no two routes share more than one stop", () => {
    const shape = fc.record({
      capacity: fc.constantFrom(7.5, 12, 30, Infinity),
      split: fc.boolean(),
      asymmetric: fc.boolean(),
    });
    const property = fc.property(fc.nat(), fc.nat(25), shape, (seed, count, given) => {
      const problem = problemOf(seed, count, { ...given, split: given.split || given.capacity < 12 });
      const { solution, cost } = runAlns(problem, { seed, iterations: 40 });
      const result = evaluate(problem, solution);
      expect(result.violations).toEqual([]);
      expect(cost).toBeCloseTo(result.cost, 8);
      const orders = ordersOf(solution.trips);
      const shared = orders.flatMap((a, k) =>
        orders.slice(0, k).map((b) => a.filter((stop) => b.includes(stop)).length),
      );
      expect(Math.max(0, ...shared)).toBeLessThanOrEqual(1);
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it("ends 800 iterations after its last record, and splits only where allowed", () => {
    const { iterations, weights } = runAlns(
      scene([
        [1, 0],
        [2, 0],
      ]).instance.problem,
      { iterations: 50_000 },
    );
    expect(iterations).toBe(800);
    expect(Object.keys(weights)).toHaveLength(6);
    expect(runAlns(problemOf(1, 5, { split: true }), { iterations: 1 }).weights).toHaveProperty("split insertion");
  });

  it("refuses by name what it cannot do, but not a limit that its plan keeps", () => {
    const problem = problemOf(2, 12);
    const run = (fleet) => runAlns({ ...problem, fleet: { ...problem.fleet, ...fleet } }, { iterations: 5 });
    expect(run({ vehicles: 12 })).toEqual(run({}));
    expect(() => run({ vehicles: 1 })).toThrow('Router "alns" does not handle a limited fleet');
    expect(() => run({ types: [problem.fleet, problem.fleet] })).toThrow("does not handle vehicle types");
  });

  it("is a function of the seed, and obeys the caller's clock", () => {
    const problem = problemOf(2, 30);
    const solve = (seed) => alnsRouter.solve(problem, { seed, iterations: 50 });
    expect(solve(1)).toEqual(solve(1));
    expect(solve(1)).not.toEqual(solve(2));
    let ticks = 0;
    alnsRouter.solve(problem, { time: { seconds: 100, elapsed: () => ticks++ } });
    expect(ticks).toBeLessThan(110);
  });
});
