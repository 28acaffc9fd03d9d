import { sum } from "../model/amounts.ts";
import type { Scenario } from "../model/scenario.ts";
import { budgetFor, type Effort } from "./budget.ts";
import { exactPrices } from "./exact/prices.ts";
import { type DualPrices, type DualSolution, pairPricesOf, pricesOf, type Relaxation } from "./lagrangian.ts";
import { relaxedPrices } from "./relaxed/prices.ts";
import { relaxationsOf, whyNoBound } from "./scope.ts";
import { leastCostOf, subproblemOf } from "./subproblems/item.ts";
import { type Pair, pairsOf } from "./subproblems/pairing.ts";
import { collectionPrices, costRatesOf } from "./transport.ts";

/** One item's part of a bound: its dual prices for transport, and the least that it costs a day when it pays them. */
export interface BoundShare {
  /** The item's id. */
  item: string;
  /** For each day with a delivery, each trip that delivers, and each unit delivered. */
  dayPrice: number;
  visitPrice: number;
  unitPrice: number;
  /** The item that it is run together with. The two get `discount` off a trip that brings to both, and each shows half their cost. */
  partner?: string;
  discount?: number;
  cost: number;
}

/** A lower bound on the cost of every policy, with the dual prices that prove it. */
export interface ProvenBound {
  /** No policy costs less a day in the long run. */
  bound: number;
  /** `exact` prices are the best there are; `relaxed` ones are valid, and may be short of the best. */
  method: "exact" | "relaxed";
  /** What the bound leaves out of the scenario. Each can only lower it. */
  relaxations: string[];
  /** For each item. Their costs add up to the bound. */
  shares: BoundShare[];
}

/** A lower bound, or the reason why the scenario has none. */
export type Bound = ProvenBound | { bound: null; reason: string };

/** Covers rounding, in this arithmetic and in the engine's tolerances. */
const MARGIN = 1e-7;

/**
 * A long-run daily cost that no policy can beat, by Lagrangian relaxation (docs/background/bound.md). A search proposes
 * feasible dual prices, in exact/ for a few items and in relaxed/ for many. The proof then bounds each item's subproblem
 * at those prices. `quick` takes seconds at most.
 */
export async function lowerBound(scenario: Scenario, options: { effort?: Effort } = {}): Promise<Bound> {
  const reason = whyNoBound(scenario);
  if (reason) return { bound: null, reason };
  const budget = budgetFor(scenario, options.effort ?? "full");
  if (typeof budget === "string") return { bound: null, reason: budget };
  const { items } = scenario;
  const subproblems = items.map((item) => subproblemOf(scenario, item, budget.searchLevels, budget.searchTolerance));
  const collection = collectionPrices(scenario);
  const tried: (DualSolution & { relaxation: Relaxation; paired?(pairs: readonly Pair[]): DualSolution })[] = [];
  for (const rates of costRatesOf(scenario).slice(0, budget.allocations)) {
    const relaxation = { scenario, rates, subproblems, collection };
    tried.push({
      relaxation,
      ...(budget.search ? relaxedPrices(relaxation, budget.search) : await exactPrices(relaxation)),
    });
  }
  const { relaxation, duals, paired } = tried.reduce((best, other) => (other.cost > best.cost ? other : best));
  const proven = [prove(relaxation, duals, [], budget.proofWork)];
  // Pairs are solved on a coarser grid and pay for one visit a day, so they may come out lower.
  const pairs = paired ? pairsOf(scenario, budget.pairWork) : [];
  if (paired && pairs.length > 0) proven.push(prove(relaxation, paired(pairs).duals, pairs, budget.proofWork));
  const { bound, shares } = proven.reduce((best, other) => (other.bound > best.bound ? other : best));
  return { bound, method: budget.search ? "relaxed" : "exact", relaxations: relaxationsOf(scenario), shares };
}

function prove(
  relaxation: Relaxation,
  duals: DualPrices,
  pairs: readonly Pair[],
  work: number,
): Pick<ProvenBound, "bound" | "shares"> {
  const { scenario } = relaxation;
  const { items } = scenario;
  const together = new Map<number, { partner: string; discount: number; cost: number }>();
  for (const { items: both, leastCost } of pairs) {
    const prices = pairPricesOf(relaxation, duals, both);
    const half = { discount: prices.discount, cost: leastCost(prices) / 2 };
    for (const k of [0, 1]) together.set(both[k], { partner: items[both[1 - k]].id, ...half });
  }
  const shares = items.map((item, i): BoundShare => {
    const prices = pricesOf(relaxation, duals, i);
    const { cost, ...pairing } = together.get(i) ?? { cost: leastCostOf(scenario, item, prices, work) };
    const paid = { dayPrice: prices.day, visitPrice: prices.visit, unitPrice: prices.unit };
    return { item: item.id, ...paid, ...pairing, cost: (1 - MARGIN) * cost };
  });
  return { bound: sum(shares.map(({ cost }) => cost)), shares };
}
