import { sum } from "../model/amounts.ts";
import type { Scenario } from "../model/scenario.ts";
import { budgetFor, type Effort } from "./budget.ts";
import { collectionPrices } from "./collection.ts";
import { exactPrices } from "./exact.ts";
import { type Pair, pairsOf } from "./pairs.ts";
import { type Found, type Market, type PriceList, pairPricesOf, pricesOf } from "./pricing.ts";
import { relaxedPrices } from "./relaxed.ts";
import { relaxationsOf, whyNoBound } from "./scope.ts";
import { leastCostOf, responseOf } from "./sites.ts";
import { tariffsOf } from "./tariff.ts";

/** An item's prices, and the least that it costs a day when it pays them. */
export interface BoundShare {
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

export interface ProvenBound {
  /** No policy costs less a day in the long run. */
  bound: number;
  /** `exact` prices are the best there are; `relaxed` ones are valid, and may be short of the best. */
  method: "exact" | "relaxed";
  /** What the bound leaves out of the scenario. Each can only lower it. */
  relaxations: string[];
  shares: BoundShare[];
}

export type Bound = ProvenBound | { bound: null; reason: string };

/** Covers rounding, in this arithmetic and in the engine's tolerances. */
const MARGIN = 1e-7;

/** A long-run daily cost that no policy can beat (docs/background/bound.md), or why there is none. `quick` takes seconds at most. */
export async function lowerBound(scenario: Scenario, options: { effort?: Effort } = {}): Promise<Bound> {
  const reason = whyNoBound(scenario);
  if (reason) return { bound: null, reason };
  const budget = budgetFor(scenario, options.effort ?? "full");
  if (typeof budget === "string") return { bound: null, reason: budget };
  const { items } = scenario;
  const responses = items.map((item) => responseOf(scenario, item, budget.searchLevels, budget.searchTolerance));
  const collection = collectionPrices(scenario);
  const tried: (Found & { market: Market; paired?(pairs: readonly Pair[]): Found })[] = [];
  for (const tariff of tariffsOf(scenario).slice(0, budget.tariffs)) {
    const market = { scenario, tariff, responses, collection };
    tried.push({ market, ...(budget.search ? relaxedPrices(market, budget.search) : await exactPrices(market)) });
  }
  const { market, list, paired } = tried.reduce((best, other) => (other.cost > best.cost ? other : best));
  const proven = [prove(market, list, [], budget.proofWork)];
  // Pairs are solved on a coarser grid and pay for one visit a day, so they may come out lower.
  const pairs = paired ? pairsOf(scenario, budget.pairWork) : [];
  if (paired && pairs.length > 0) proven.push(prove(market, paired(pairs).list, pairs, budget.proofWork));
  const { bound, shares } = proven.reduce((best, other) => (other.bound > best.bound ? other : best));
  return { bound, method: budget.search ? "relaxed" : "exact", relaxations: relaxationsOf(scenario), shares };
}

function prove(
  market: Market,
  list: PriceList,
  pairs: readonly Pair[],
  work: number,
): Pick<ProvenBound, "bound" | "shares"> {
  const { scenario } = market;
  const { items } = scenario;
  const together = new Map<number, { partner: string; discount: number; cost: number }>();
  for (const { items: both, leastCost } of pairs) {
    const prices = pairPricesOf(market, list, both);
    const half = { discount: prices.discount, cost: leastCost(prices) / 2 };
    for (const k of [0, 1]) together.set(both[k], { partner: items[both[1 - k]].id, ...half });
  }
  const shares = items.map((item, i): BoundShare => {
    const prices = pricesOf(market, list, i);
    const { cost, ...pairing } = together.get(i) ?? { cost: leastCostOf(scenario, item, prices, work) };
    const paid = { dayPrice: prices.day, visitPrice: prices.visit, unitPrice: prices.unit };
    return { item: item.id, ...paid, ...pairing, cost: (1 - MARGIN) * cost };
  });
  return { bound: sum(shares.map(({ cost }) => cost)), shares };
}
