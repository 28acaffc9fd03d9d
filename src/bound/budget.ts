import type { Scenario } from "../model/scenario.ts";
import type { SearchBudget } from "./relaxed/prices.ts";
import type { GroupBudget } from "./subproblems/grouping.ts";
import { levelsWithin } from "./subproblems/item.ts";
import { hasOneCapacity } from "./transport/loads.ts";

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
  /** Undefined where no items are run together. */
  groups: (GroupBudget & { rounds: number }) | undefined;
  /** Whether to count the room left in a day's last truck. */
  wholeTrips: boolean;
  /** Whether to try prices that depend on the quantity delivered. */
  quantities: boolean;
}

/** The work is for all the items together: in multiplications for the proof, and as a multiple for the search. */
const LIMITS = {
  quick: { exactItems: 13, exactLevels: 40, items: 1000, proofWork: 2.5e8, searchWork: 1 },
  full: { exactItems: 18, exactLevels: 120, items: 12_000, proofWork: 2e9, searchWork: 12 },
};
const QUICK_PAIRS = { members: 2, searchStates: 250, proofStates: 1000, rounds: 10 };
/** The joint states of all the groups of a full bound, and the most items that they are shared among. */
const [GROUP_STATES, MOST_GROUPED] = [600_000, 500];
const MOST_BY_QUANTITY = 200;

function within(value: number, least: number, most: number): number {
  return Math.round(Math.min(most, Math.max(least, value)));
}

/** The budget, or why the bound would take too long. */
export function budgetFor(scenario: Scenario, effort: Effort): Budget | string {
  const { items, depots, fleet } = scenario;
  const count = items.length;
  const limits = LIMITS[effort];
  const proofWork = limits.proofWork / Math.max(count, 30);
  if (effort === "quick" && (count > limits.items || items.some((item) => !levelsWithin(proofWork, scenario, item))))
    return "It takes more than a few seconds for this scenario; milkrun bound works it out.";
  if (count > limits.items)
    return `It is worked out for at most ${limits.items} sites, counting each product, and this scenario has ${count}.`;
  const full = effort === "full";
  const shared = {
    allocations: count <= (full ? 200 : 40) ? 3 : 1,
    proofWork,
    groups: full && count <= MOST_GROUPED ? fullGroups(count) : undefined,
    quantities: full && count <= MOST_BY_QUANTITY,
    wholeTrips: full && count <= MOST_GROUPED,
  };
  // Each depot has its own tours through every subset.
  if (hasOneCapacity(fleet) && count + Math.log2(Math.max(1, depots.length / 4)) <= limits.exactItems) {
    const groups = shared.groups ?? QUICK_PAIRS;
    return { ...shared, groups, search: undefined, searchLevels: limits.exactLevels, searchTolerance: 1e-6 };
  }
  const each = limits.searchWork / count;
  const search = {
    rounds: within(1000 * each, full ? 8 : 6, 10 + limits.searchWork),
    iterations: within(40_000 * each, 80, 400),
  };
  return { ...shared, search, searchLevels: within(2000 * each, 14, 50), searchTolerance: 3e-3 };
}

function fullGroups(count: number): Budget["groups"] {
  const proofStates = Math.min(20_000, GROUP_STATES / count);
  return { members: 4, searchStates: within(proofStates / 20, 200, 800), proofStates, rounds: 7 };
}
