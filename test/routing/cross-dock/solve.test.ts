import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { average, sum } from "../../../src/model/amounts.ts";
import { geneticCrossDock } from "../../../src/papers/ge-2018/genetic/index.ts";
import { autoRouter } from "../../../src/routing/auto.ts";
import { evaluateCrossDock } from "../../../src/routing/cross-dock/evaluate.ts";
import { crossDockWith } from "../../../src/routing/cross-dock/solve.ts";
import { shareStores } from "../../../src/routing/cross-dock/transport.ts";
import { featuresOf, refusal } from "../../../src/routing/router.ts";
import { savingsRouter } from "../../../src/routing/savings.ts";
import { bruteForce, randomDay } from "./support.ts";

const auto = crossDockWith(autoRouter);
const SOLVERS = { auto, savings: crossDockWith(savingsRouter), genetic: geneticCrossDock };
const solved = (solve, day, iterations = 30) => evaluateCrossDock(day, solve(day, { iterations }));
const seeds = (count) => [...Array(count).keys()];

describe("against enumeration", () => {
  const tiny = { suppliers: 3, stores: 4, split: false };

  it("is optimal at one dock with time to spare", () => {
    for (const seed of seeds(15)) {
      const day = randomDay(seed, { ...tiny, docks: 1 });
      expect(solved(auto, day).cost).toBeCloseTo(bruteForce(day), 8);
    }
  });

  it("is close with the genetic algorithm, whose trucks are filled in turn", () => {
    const days = seeds(15).map((seed) => randomDay(seed, { ...tiny, docks: 1 }));
    const gaps = days.map((day) => solved(geneticCrossDock, day, 60).cost / bruteForce(day) - 1);
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-9);
    expect(average(gaps)).toBeLessThan(0.02);
  });

  it.each([
    ["shares a short day between the stages", { docks: 1, timeLimit: 370 }, 0.01],
    ["chooses between two docks", { surplus: 0.3 }, 0.01],
    // The choice of docks does not foresee the trips that a short day adds.
    ["does both", { surplus: 0.3, timeLimit: 370 }, 0.03],
  ])("%s", (_, shape, meanGap) => {
    const days = seeds(25).map((seed) => randomDay(seed, { ...tiny, ...shape }));
    const gaps = days.flatMap((day) => {
      const least = bruteForce(day);
      if (least === Infinity) return [];
      const { cost, violations } = solved(auto, day, 100);
      expect(violations).toEqual([]);
      return cost / least - 1;
    });
    expect(gaps.length).toBeGreaterThan(12);
    expect(average(gaps)).toBeLessThan(meanGap);
  });

  it("shares stores among docks at the least price", () => {
    const three = (most) => fc.array(fc.integer({ min: 0, max: most }), { minLength: 3, maxLength: 3 });
    const prices = fc.array(three(9), { minLength: 3, maxLength: 3 });
    const property = fc.property(three(2), three(3), prices, (demand, stock, drawn) => {
      // Dock 0 serves every store; a 9 bars the others.
      const rows = drawn.map((row, dock) =>
        Float64Array.from(row, (price) => (dock && price === 9 ? Infinity : price)),
      );
      const units = demand.flatMap((quantity, store) => Array(quantity).fill(store));
      const cheapest = ([store, ...others], left) =>
        store === undefined
          ? 0
          : Math.min(
              ...left.map((held, dock) =>
                held ? rows[dock][store] + cheapest(others, left.with(dock, held - 1)) : Infinity,
              ),
            );
      const shares = rows.map(() => new Float64Array(3));
      const uncovered = shareStores({ stores: [0, 1, 2], demand, prices: rows }, stock, shares);
      const price = sum(
        shares.flatMap((row, dock) => [...row].map((share, s) => (share > 0 ? share * rows[dock][s] : 0))),
      );
      expect(uncovered > 0 ? Infinity : price).toBe(cheapest(units, stock));
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe.each(Object.entries(SOLVERS))("%s", (_, solve) => {
  it("is feasible whenever supply covers demand and a lone trip of each stage fits the day", () => {
    const shape = fc.record({
      docks: fc.integer({ min: 1, max: 3 }),
      products: fc.integer({ min: 1, max: 3 }),
      suppliers: fc.integer({ min: 3, max: 7 }),
      stores: fc.integer({ min: 0, max: 14 }),
      surplus: fc.constantFrom(0, 0.2),
      split: fc.boolean(),
      // Two round trips across the square, with service and sorting.
      timeLimit: fc.constantFrom(Infinity, 600),
      fleet: fc.record({ capacity: fc.constantFrom(5, 10, Infinity) }),
    });
    const property = fc.property(fc.nat(), shape, (seed, given) => {
      const day = randomDay(seed, given);
      const solution = solve(day, { iterations: 10 });
      const { violations, pickups, deliveries } = evaluateCrossDock(day, solution);
      expect(violations).toEqual([]);
      solution.deliveries.trips.forEach(({ depot }, k) => {
        const returns = pickups.trips.filter((_, p) => solution.pickups.trips[p].depot === depot).map(({ end }) => end);
        expect(new Set(returns).size).toBe(1);
        expect(deliveries.trips[k].start).toBe(returns[0] + day.sortingTime);
      });
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it("sends full loads to a store larger than a truck", () => {
    expect(solved(solve, randomDay(1, { fleet: { capacity: 1.5 } })).violations).toEqual([]);
  });

  it("serves every store and blames the supply when there is too little", () => {
    const { violations } = solved(solve, randomDay(1, { surplus: -0.3 }));
    expect([...new Set(violations.map(({ constraint }) => constraint))]).toEqual(["supply"]);
  });

  it("blames the time limit when no day is that short", () => {
    const { violations } = solved(solve, randomDay(1, { timeLimit: 30 }));
    expect([...new Set(violations.map(({ constraint }) => constraint))]).toEqual(["timeLimit"]);
  });

  it("gives the same answer twice", () => {
    const day = randomDay(3, { stores: 24, timeLimit: 500 });
    expect(solve(day, { seed: 4, iterations: 20 })).toEqual(solve(day, { seed: 4, iterations: 20 }));
  });
});

describe("crossDockWith", () => {
  it("asks a router for nothing that it lacks", () => {
    const basic = {
      ...savingsRouter,
      features: ["capacity"],
      solve(problem) {
        expect(refusal(basic, featuresOf(problem), problem.stops.length)).toBeUndefined();
        return savingsRouter.solve(problem);
      },
    };
    const day = randomDay(5, { timeLimit: 450, fleet: { capacity: 4, range: 290, multiTrip: true, vehicles: 30 } });
    expect(solved(crossDockWith(basic), day).violations).toEqual([]);
  });

  it("keeps the docks together within one fleet", () => {
    for (const seed of seeds(8)) {
      const day = randomDay(seed, { stores: 16, products: 3, docks: 3, fleet: { multiTrip: true, vehicles: 3 } });
      expect(solved(auto, day).violations).toEqual([]);
    }
  });

  it("stops when the caller's clock runs out", () => {
    let ticks = 0;
    const day = randomDay(6, { stores: 30, timeLimit: 550 });
    const solution = auto(day, { time: { seconds: 100, elapsed: () => ticks++ } });
    expect(evaluateCrossDock(day, solution).violations).toEqual([]);
    expect(ticks).toBeLessThan(200);
  });
});
