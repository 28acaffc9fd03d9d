import { expect, test } from "vitest";
import { euclideanDistances, matrixDistances } from "../../../src/model/distances.ts";
import { makeFleet } from "../../../src/model/fleet.ts";
import { stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { makeProblem } from "../../../src/routing/problem.ts";
import { searchRouter } from "../../../src/routing/search/index.ts";
import { initialSolution } from "../../../src/routing/search/initial.ts";
import { tryMoves } from "../../../src/routing/search/local-search.ts";
import { PenaltyManager } from "../../../src/routing/search/penalty-manager.ts";
import { tripsOf } from "../../../src/routing/search/result.ts";
import { state } from "../../../src/routing/search/solution.ts";
import { step } from "../../../src/routing/search/step.ts";
import { Workspace } from "../../../src/routing/search/workspace.ts";
import { bruteForce, RICH_TRAITS, randomProblem, TRAITS } from "../brute-force.ts";

const solved = (problem, iterations) => evaluate(problem, searchRouter.solve(problem, { iterations }));

function mix(seed, traits, share = 0.35) {
  const random = stream("rich mix", seed);
  return traits.filter(() => random() < share);
}

function expectOptimal(seed, stops, traits) {
  const problem = randomProblem(seed, stops, traits);
  const { feasible, cost } = solved(problem, 600);
  expect.soft(feasible ? cost : Infinity, `${seed} ${traits}`).toBeCloseTo(bruteForce(problem), 4);
}

/** These bind only beside other traits. */
const BESIDE = {
  breaks: ["shift", "timeCosts"],
  unitService: ["shift"],
  releases: ["windows", "multiTrip", "capacity", "charges"],
  ends: ["capacity", "multiTrip", "charges"],
  multipleWindows: ["timeCosts"],
  backhauls: ["capacity"],
};

test.each(RICH_TRAITS)("it finds the optimum by brute force, with %s", (trait) => {
  for (let seed = 0; seed < 3; seed++) expectOptimal(seed, 4, [trait, ...(BESIDE[trait] ?? [])]);
});

test("it finds the optimum by brute force, with mixes", () => {
  for (let seed = 0; seed < 30; seed++) expectOptimal(seed, 3, mix(seed, [...TRAITS, ...RICH_TRAITS]));
});

test("at every step of a hot search, its cost and its verdict on the limits are the evaluator's", () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 40; seed++) {
    // Half are small mixes with windows and releases, for which the search keeps its times in another way.
    const timed = seed % 2 === 0 ? [] : ["windows", "releases"];
    const traits = [
      ...timed,
      ...mix(seed, [...TRAITS, ...RICH_TRAITS, "split", "oversize"], timed.length ? 0.12 : 0.35),
    ];
    const problem = randomProblem(seed, 14, traits);
    const workspace = new Workspace(problem, { seed });
    initialSolution([]);
    new PenaltyManager().update(0, false);
    for (let k = 0; k < 15; k++) {
      step(100);
      tryMoves(10, 100);
      const { cost, violations } = evaluate(problem, { trips: tripsOf() });
      const { overloaded, overdue, missing } = state.totals;
      const sound = overloaded + overdue === 0;
      const label = `${seed} ${traits}`;
      expect(violations.filter(({ constraint }) => constraint !== "service").length === 0, label).toBe(sound);
      if (sound) expect(violations.length, label).toBe(missing);
      if (sound) expect(state.totals.cost / (cost || 1), label).toBeCloseTo(cost ? 1 : 0, 5);
      verdicts.add(sound);
    }
    workspace.close();
  }
  expect(verdicts.size).toBe(2);
});

test.each([60, 210])("any mix gives a feasible answer on %i stops", (count) => {
  for (let seed = 0; seed < 6; seed++) {
    const traits = mix(seed + count, [...TRAITS, ...RICH_TRAITS, "split", "oversize"]);
    const problem = randomProblem(seed, count, traits);
    for (const stop of problem.stops) stop.prize = Math.min(stop.prize, 10_000);
    const { violations, skipped } = solved(problem, 100);
    expect(violations, `${seed} ${traits}`).toEqual([]);
    expect(skipped.length).toBeLessThan(count);
  }
});

test("stops that can be reached only by way of each other are served", () => {
  // One ring of one-way roads, through the depot and every stop.
  const ring = [0, 3, 1, 4, 2, 5];
  const rows = ring.map((_, from) => ring.map((_, to) => (ring[(ring.indexOf(from) + 1) % 6] === to ? 10 : Infinity)));
  const stops = ring.slice(1).map((place) => ({ place, delivery: 1 }));
  expect(solved(makeProblem({ distances: matrixDistances(rows), stops }))).toMatchObject({ feasible: true, cost: 60 });
});

test("a load is split among smaller vehicles when the one that would hold it is out", () => {
  const types = [makeFleet({ capacity: 10, vehicles: 1 }), makeFleet({ capacity: 4, costPerDistance: 2 })];
  const distances = euclideanDistances([0, 10, -20].map((x) => ({ x, y: 0 })));
  const stops = [1, 2].map((place) => ({ place, delivery: 10 }));
  // The large vehicle takes the far stop, and the near one needs three trips at twice the rate.
  const problem = makeProblem({ distances, stops, fleet: { types }, split: true });
  expect(solved(problem)).toMatchObject({ feasible: true, cost: 40 + 3 * 40 });
});

test("it finds the few large vehicles that beat many small ones", () => {
  const problem = randomProblem(1, 120, []);
  const sized = (capacity, fixedCost) => makeFleet({ capacity, fixedCost });
  const [small, large] = [sized(20, 300), sized(200, 2000)];
  const costWith = (fleet) => solved({ ...problem, fleet }, 1000).cost;
  expect(costWith(makeFleet({ types: [small, large] }))).toBeLessThan(Math.min(costWith(small), costWith(large)));
});
