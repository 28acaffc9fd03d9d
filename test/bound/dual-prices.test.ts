import { expect, test } from "vitest";
import { SubsetCheck } from "../../src/bound/exact/subsets.ts";
import { makeFeasible } from "../../src/bound/relaxed/feasibility.ts";
import { RowAndColumnGeneration } from "../../src/bound/relaxed/generation.ts";
import { below, stream } from "../../src/model/random.ts";

/** Asymmetric, far from the triangle inequality, and with some legs free. */
function randomLegs(stops, random) {
  const rows = Array.from({ length: stops + 1 }, () => Array.from({ length: stops + 1 }, () => below(random, 6) ** 2));
  return { stops, cost: (from, to) => (from === to ? 0 : rows[from][to]) };
}

/** The cheapest trip that calls at exactly each subset, however often, by relaxing until nothing changes. */
function tripCosts({ stops, cost }) {
  const paths = Array.from({ length: 1 << stops }, () => new Array(stops).fill(Infinity));
  for (let stop = 0; stop < stops; stop++) paths[1 << stop][stop] = cost(stops, stop);
  return paths.map((ends, set) => {
    for (let pass = 0; pass < stops; pass++) {
      ends.forEach((length, end) => {
        for (let next = 0; next < stops; next++) {
          const grown = paths[set | (1 << next)];
          grown[next] = Math.min(grown[next], length + cost(end, next));
        }
      });
    }
    return Math.min(...ends.map((length, end) => length + cost(end, stops)));
  });
}

function expectValid(legs, { visit, load }) {
  expect(Math.min(...visit, ...load)).toBeGreaterThanOrEqual(0);
  const excess = tripCosts(legs).map((cost, set) => {
    const called = [...visit.keys()].filter((stop) => set & (1 << stop));
    return called.reduce((total, stop) => total + visit[stop], Math.max(...called.map((stop) => load[stop]))) - cost;
  });
  expect(Math.max(...excess)).toBeLessThan(1e-9);
}

test("any dual prices, however wild, are lowered until no trip collects more than it costs", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = stream("duals", seed);
    const legs = randomLegs(2 + (seed % 5), random);
    const wild = (size) => (seed % 6 === 0 ? [1e30, Number.NaN, -1e30, Infinity][below(random, 4)] : size * random());
    const cuts = Array.from({ length: 8 }, () => {
      const stops = Int32Array.from(
        new Set(Array.from({ length: 1 + below(random, 4) }, () => below(random, legs.stops))),
      );
      return { stops, payers: stops, shares: new Float64Array(stops.length).fill(1 / stops.length), dual: wild(6) };
    });
    const guess = Float64Array.from({ length: legs.stops + 1 }, () => wild(20) - 10);
    expectValid(legs, makeFeasible(legs, cuts, guess, legs.stops));
  }
});

function searched(legs, load) {
  const sets = Array.from({ length: legs.stops }, (_, stop) => [stop]);
  const search = new RowAndColumnGeneration(legs, load > 0, { sets, setAround: (stop) => stop });
  for (let round = 0; round < 8; round++) {
    search.improve(300, ({ visits, loads }) => {
      visits.fill(1);
      loads.fill(load);
    });
  }
  return search.prices();
}

test("the search's prices are valid, and come near the shortest tour when every stop wants a visit", () => {
  for (let seed = 0; seed < 6; seed++) {
    const random = stream("search", seed);
    const points = Array.from({ length: 9 }, () => [30 * below(random, 3) + 9 * random(), 9 * random()]);
    const legs = { stops: 8, cost: (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) };
    const prices = searched(legs, 0);
    expectValid(legs, prices);
    expect(prices.visit.reduce((a, b) => a + b)).toBeGreaterThan(0.95 * tripCosts(legs).at(-1));
    const skewed = randomLegs(7, random);
    expectValid(skewed, searched(skewed, 0.3));
  }
});

test("a trip fills the deaload units first", () => {
  // Both stops: 1 + 2 + 1 for the visits, 4 units at 2 and the one that still fits at 1, against a cost of 6.5.
  const { violated, scale } = new SubsetCheck(Float64Array.of(0, 6, 11, 6.5), [4, 4], 5).check(
    {
      visit: Float64Array.of(1, 2, 1),
      unit: Float64Array.of(1, 2),
    },
    [[0], [1], [0, 1]],
  );
  expect(violated).toEqual([{ stops: [1, 0], loads: [4, 1], cost: 6.5, revenue: 13 }]);
  expect(scale).toBe(0.5);
});
