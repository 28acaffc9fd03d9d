import { expect, test, vi } from "vitest";
import { evaluate } from "../../../src/routing/evaluate.ts";
import { bruteForce, randomProblem } from "../brute-force.ts";

// A search counts as brief only until it has run for a while, and test files share their modules.
vi.resetModules();
const { skipsSavings } = await import("../../../src/routing/search/budget.ts");
const { searchRouter } = await import("../../../src/routing/search/index.ts");
const { Workspace } = await import("../../../src/routing/search/workspace.ts");

test.each([1, 2, 3, 4])("a brief search, which starts without savings, finds the optimum: %d", (seed) => {
  const problem = randomProblem(seed, 6, ["capacity", "fleet"]);
  let readings = 0;
  const solution = searchRouter.solve(problem, { time: { seconds: 0.2, elapsed: () => ++readings / 300 } });
  expect(skipsSavings({ time: { seconds: 0.2, elapsed: () => 0 } }, new Workspace(problem))).toBe(true);
  const { feasible, cost } = evaluate(problem, solution);
  expect(feasible ? cost : Infinity).toBeCloseTo(bruteForce(problem), 6);
});
