import { expect, test } from "vitest";
import { unitsHeld, vehicleTypes } from "../../../src/model/fleet.ts";
import { stream } from "../../../src/model/random.ts";
import { evaluate } from "../../../src/routing/evaluate.ts";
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
  for (let seed = 0; seed < 40; seed++) expectOptimal(seed, 3, mix(seed, [...TRAITS, ...RICH_TRAITS]));
});

test("at every step of a hot search, its cost and its verdict on the limits are the evaluator's", () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const traits = mix(seed, [...TRAITS, ...RICH_TRAITS, "split", "oversize"]);
    const problem = randomProblem(seed, 14, traits);
    for (const type of vehicleTypes(problem.fleet)) type.capacity = unitsHeld(type, {});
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
      // Skipping an absent stop may need a road that is missing, which the evaluator prices as endless.
      if (sound && cost < Infinity) expect(state.totals.cost / (cost || 1), label).toBeCloseTo(cost ? 1 : 0, 5);
      verdicts.add(sound);
    }
    workspace.close();
  }
  expect(verdicts.size).toBe(2);
});

test.each([60, 210])("any mix gives a feasible answer on %i stops", (count) => {
  for (let seed = 0; seed < 10; seed++) {
    const traits = mix(seed + count, [...TRAITS, ...RICH_TRAITS, "split", "oversize"]);
    const problem = randomProblem(seed, count, traits);
    for (const stop of problem.stops) stop.prize = Math.min(stop.prize, 10_000);
    const { violations, skipped } = solved(problem, 100);
    expect(violations, `${seed} ${traits}`).toEqual([]);
    expect(skipped.length).toBeLessThan(count);
  }
});
