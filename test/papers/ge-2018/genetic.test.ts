import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { euclideanDistances, tabulated } from "../../../src/model/distances.ts";
import { below, stream } from "../../../src/model/random.ts";
import { geneticCrossDock, geneticRouter } from "../../../src/papers/ge-2018/genetic/index.ts";
import { cross, mutate, rankSelector } from "../../../src/papers/ge-2018/genetic/operators.ts";
import { Segment } from "../../../src/papers/ge-2018/genetic/segment.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { exactRouter } from "../../../src/routing/exact.ts";
import { makeProblem } from "../../../src/routing/problem.ts";
import { randomDay } from "../../routing/cross-dock/support.ts";

function problemOf(seed, count, { pickups = false, ...rest } = {}) {
  const random = stream("genetic test", seed);
  const points = Array.from({ length: count + 1 }, () => ({ x: 100 * random(), y: 100 * random() }));
  const stops = Array.from({ length: count }, (_, k) => ({
    place: k + 1,
    delivery: below(random, 10),
    pickup: pickups ? below(random, 10) : 0,
    service: 2,
  }));
  return makeProblem({ distances: euclideanDistances(points), stops, fleet: { capacity: 20 }, ...rest });
}

const chromosome = (genes, ends = genes.map(() => 0)) => ({
  genes: Int32Array.from(genes),
  ends: Uint8Array.from(ends),
});
const costOf = (problem, iterations) => evaluate(problem, geneticRouter.solve(problem, { iterations })).cost;

describe("the operators", () => {
  it("sweep round the depot either way, near before far, and cut at the capacity", () => {
    const points = [
      [0, 0],
      [2, 2],
      [-1, 1],
      [1, -1],
      [1, 1],
      [-1, -1],
    ].map(([x, y]) => ({ x, y }));
    const stops = [1, 2, 3, 4, 5].map((place) => ({ place, delivery: 1 }));
    const segment = new Segment(
      makeProblem({ distances: euclideanDistances(points), stops, fleet: { capacity: 2 } }),
      0,
    );
    for (const [clockwise, circle] of [
      [false, "41253"],
      [true, "35214"],
    ]) {
      const swept = chromosome([0, 0, 0, 0, 0]);
      segment.sweepInto(swept, 0.4, clockwise);
      segment.decode(swept, Infinity);
      const trips = segment.trips(swept).map(({ visits }) => visits.map(({ stop }) => stop + 1).join(""));
      expect(trips.map((trip) => trip.length)).toEqual([2, 2, 1]);
      expect(circle + circle).toContain(trips.join(""));
    }
  });

  it("select ranks by the half-normal law", () => {
    const rank = rankSelector(stream(1), 31);
    const ranks = Array.from({ length: 20_000 }, rank);
    const under = (limit) => ranks.filter((value) => value < limit).length / ranks.length;
    // Within one and two standard deviations, given within three.
    expect(under(10)).toBeCloseTo(0.6827 / 0.9973, 1.7);
    expect(under(20)).toBeCloseTo(0.9545 / 0.9973, 2);
    expect(under(31)).toBe(1);
  });

  it("cross by putting one whole trip first and the rest in the other parent's order", () => {
    const keeper = chromosome([1, 2, 3, 4, 5, 6], [0, 1, 0, 0, 1, 1]);
    const donor = chromosome([6, 4, 2, 5, 3, 1]);
    const random = stream(2);
    const children = Array.from({ length: 40 }, () => {
      const child = chromosome([0, 0, 0, 0, 0, 0]);
      cross(random, { from: 0, to: 6 }, keeper, donor, child, new Uint8Array(7));
      return [...child.genes].map((gene, k) => gene + (child.ends[k] ? "|" : "")).join("");
    });
    expect(new Set(children)).toEqual(new Set(["12|6453", "345|621", "6|42531"]));
  });

  it("mutate by swapping two stops of one segment", () => {
    const random = stream(3);
    const mutants = Array.from({ length: 60 }, () => {
      const mutant = chromosome([1, 2, 1, 2, 3]);
      mutate(
        random,
        [
          { from: 0, to: 2 },
          { from: 2, to: 2 },
          { from: 2, to: 5 },
        ],
        mutant,
      );
      return mutant.genes.join("");
    });
    expect(new Set(mutants)).toEqual(new Set(["21123", "12213", "12321", "12132"]));
  });
});

describe("geneticRouter", () => {
  it("comes close to the optimum of small problems", () => {
    const gaps = [...Array(10).keys()].map((seed) => {
      const problem = problemOf(seed, 7);
      return costOf(problem, 150) / evaluate(problem, exactRouter.solve(problem)).cost - 1;
    });
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-9);
    expect(gaps.reduce((a, b) => a + b) / gaps.length).toBeLessThan(0.01);
  });

  it("never loses its best, and improves on the sweep", () => {
    const costs = [0, 1, 5, 20, 100].map((generations) => costOf(problemOf(1, 30), generations));
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expect(costs[4]).toBeLessThan(0.97 * costs[0]);
  });

  it("puts a small fleet before cost", () => {
    // Two trips are enough only if each pairs a stop in the east with one in the west.
    const distances = euclideanDistances([0, 50, 51, -50, -51].map((x) => ({ x, y: 0 })));
    const stops = [6, 6, 4, 4].map((delivery, k) => ({ place: k + 1, delivery }));
    const used = (vehicles) =>
      geneticRouter.solve(makeProblem({ distances, stops, fleet: { capacity: 10, vehicles } })).trips.length;
    expect([used(3), used(2)]).toEqual([3, 2]);
  });

  it("is feasible with every feature it declares", () => {
    const fleet = fc.record({ capacity: fc.constantFrom(4, 20, Infinity), shift: fc.constantFrom(290, Infinity) });
    const property = fc.property(
      fc.nat(),
      fc.nat(20),
      fc.boolean(),
      fc.boolean(),
      fleet,
      (seed, count, pickups, matrix, fleet) => {
        const problem = problemOf(seed, count, { pickups, fleet, split: true });
        if (matrix) problem.distances = tabulated(problem.distances);
        expect(evaluate(problem, geneticRouter.solve(problem, { iterations: 5 })).violations).toEqual([]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 100 });
  });
});

it("refuses a cross-dock day of several vehicle types by name", () => {
  const day = randomDay(1);
  const { fleet } = day.deliveries;
  const deliveries = { ...day.deliveries, fleet: { ...fleet, types: [fleet, fleet] } };
  expect(() => geneticCrossDock({ ...day, deliveries })).toThrow("does not handle vehicle types");
});
