import type { Scenario } from "../model/scenario.ts";
import type { SearchBudget } from "./relaxed/prices.ts";
import { levelsWithin } from "./subproblems/item.ts";

export type Effort = "quick" | "full";

/** In levels, iterations and multiplications, so that the bound depends on the scenario alone. */
export interface Budget {
  /** Undefined where the prices are maximised exactly. */
  search: SearchBudget | undefined;
  searchLevels: number;
  searchTolerance: number;
  /** How many ways of charging the fixed cost to try. */
  allocations: number;
  /** For each item. */
  proofWork: number;
  /** For each pair of items that are run together. */
  pairWork: number;
}

/** The work is for all the items together: in multiplications for the proof, and as a multiple for the search. */
const LIMITS = {
  quick: { exactItems: 13, exactLevels: 40, items: 1000, proofWork: 2.5e8, pairWork: 5e7, searchWork: 1 },
  full: { exactItems: 18, exactLevels: 120, items: 12_000, proofWork: 2e9, pairWork: 6e8, searchWork: 12 },
};

function within(value: number, least: number, most: number): number {
  return Math.round(Math.min(most, Math.max(least, value)));
}

/** The budget, or why the bound would take too long. */
export function budgetFor(scenario: Scenario, effort: Effort): Budget | string {
  const { items, depots } = scenario;
  const count = items.length;
  const limits = LIMITS[effort];
  const proofWork = limits.proofWork / Math.max(count, 30);
  if (effort === "quick" && (count > limits.items || items.some((item) => !levelsWithin(proofWork, scenario, item))))
    return "It takes more than a few seconds for this scenario; milkrun bound works it out.";
  if (count > limits.items)
    return `It is worked out for at most ${limits.items} sites, counting each product, and this scenario has ${count}.`;
  const pairWork = limits.pairWork / Math.max(count / 2, 3);
  const allocations = count <= (effort === "full" ? 200 : 40) ? 3 : 1;
  // Each depot has its own tours through every subset.
  if (count + Math.log2(Math.max(1, depots.length / 4)) <= limits.exactItems)
    return {
      search: undefined,
      searchLevels: limits.exactLevels,
      searchTolerance: 1e-6,
      allocations,
      proofWork,
      pairWork,
    };
  const each = limits.searchWork / count;
  const search = {
    rounds: within(1000 * each, effort === "quick" ? 6 : 8, 10 + limits.searchWork),
    iterations: within(40_000 * each, 80, 400),
  };
  return { search, searchLevels: within(2000 * each, 14, 50), searchTolerance: 3e-3, allocations, proofWork, pairWork };
}
