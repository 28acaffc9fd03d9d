import { aboveDeadStock } from "../inventory/dead-stock.ts";
import { sum } from "../model/amounts.ts";
import type { Scenario } from "../model/scenario.ts";
import { type Budget, budgetFor, type Effort } from "./budget.ts";
import { exactSearch } from "./exact/prices.ts";
import { Relaxation, type Setting } from "./lagrangian.ts";
import { type Proof, prove } from "./proof.ts";
import { proveByQuantity } from "./quantities/prices.ts";
import { relaxedSearch } from "./relaxed/prices.ts";
import type { Bound, ProvenBound } from "./result.ts";
import { noteOn, relaxationsOf, whyNoBound } from "./scope.ts";
import { Grouping } from "./subproblems/grouping.ts";
import { nightAllowance, subproblemOf } from "./subproblems/item.ts";
import { collectionCosts } from "./transport/collection.ts";
import { withReturnsAsLoad } from "./transport/loads.ts";
import { costRatesOf, standingCost } from "./transport/rates.ts";
import { withWholeTrips } from "./transport/whole-trips.ts";

export type { Bound, BoundShare, ProvenBound } from "./result.ts";

/**
 * A long-run daily cost that no policy can beat, by Lagrangian relaxation (docs/background/bound.md). Every proof that is
 * tried gives a valid bound, so the highest is returned. `quick` takes seconds at most.
 */
export async function lowerBound(given: Scenario, { effort = "full" }: { effort?: Effort } = {}): Promise<Bound> {
  const scenario = aboveDeadStock(given);
  const reason = whyNoBound(scenario);
  if (reason) return { bound: null, reason };
  const budget = budgetFor(scenario, effort);
  if (typeof budget === "string") return { bound: null, reason: budget };
  const proofs = await proofsFor(scenario, budget);
  const whole = budget.wholeTrips && withWholeTrips(scenario);
  if (whole) proofs.push(...(await proofsFor(whole.scenario, budget, whole)));
  const returning = withReturnsAsLoad(scenario);
  const itsBudget = returning && budgetFor(returning, effort);
  if (returning && typeof itsBudget === "object") proofs.push(...(await proofsFor(returning, itsBudget)));
  const { bound, method, ...parts } = proofs.reduce((best, other) => (other.bound > best.bound ? other : best));
  // The dead stock that a site starts with is held for ever.
  const dead = given.items.map(
    ({ holdingCost, initialStock, deadStock = 0 }) => holdingCost * Math.max(0, Math.min(deadStock, initialStock)),
  );
  const shares = parts.shares.map((share, i) => ({ ...share, cost: share.cost + dead[i] }));
  return {
    bound: bound + sum(dead),
    method,
    relaxations: relaxationsOf(scenario),
    ...noteOn(scenario),
    ...parts,
    shares,
  };
}

/**
 * A search proposes feasible dual prices, and a proof bounds the subproblems at those prices: first with each item run
 * alone, then with neighbours in groups, and then with prices that depend on the quantity. Any may come out highest.
 */
async function proofsFor(
  scenario: Scenario,
  budget: Budget,
  { surcharge, spare } = { surcharge: 0, spare: 0 },
): Promise<(Proof & Pick<ProvenBound, "method">)[]> {
  const { items } = scenario;
  const collection = collectionCosts(scenario);
  const common = {
    scenario,
    subproblems: items.map((item) => subproblemOf(scenario, item, budget.searchLevels, budget.searchTolerance)),
    surcharges: items.map(({ product }) => collection.prices[product] + surcharge),
    adjustment: standingCost(scenario) + spare - collection.credit - nightAllowance(scenario),
  };
  const tried = [];
  for (const rates of costRatesOf(scenario).slice(0, budget.allocations)) {
    const setting: Setting = { ...common, rates };
    const rounds = budget.groups?.rounds ?? 0;
    const search = budget.search ? relaxedSearch(setting, budget.search, rounds) : await exactSearch(setting, rounds);
    const alone = new Relaxation(setting);
    tried.push({ search, alone, ...search(alone) });
  }
  const { search, alone, duals } = tried.reduce((best, other) => (other.cost > best.cost ? other : best));
  const proofs = [prove(alone, duals, budget.proofWork)];
  const groups = budget.groups ? new Grouping(scenario, alone.costsBeforeUnits(duals)).groups(budget.groups) : [];
  if (groups.length > 0) {
    const together = new Relaxation(alone.setting, groups);
    proofs.push(prove(together, search(together, duals).duals, budget.proofWork));
  }
  const method = budget.search ? "relaxed" : "exact";
  const byQuantity = budget.quantities && (await proveByQuantity(alone, duals));
  return [
    ...proofs.map((proof) => ({ ...proof, method }) as const),
    ...(byQuantity ? [{ ...byQuantity, method: "relaxed" } as const] : []),
  ];
}
