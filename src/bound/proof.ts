import { sum } from "../model/amounts.ts";
import type { Block, DualPrices, Relaxation } from "./lagrangian.ts";
import type { BoundShare, ProvenBound } from "./result.ts";
import { leastCostOf } from "./subproblems/item.ts";

export type Proof = Pick<ProvenBound, "bound" | "adjustment" | "shares">;

/** Covers rounding, in this arithmetic and in the engine's tolerances. */
const MARGIN = 1e-7;

/** The bound at feasible prices: the sum of the blocks' least costs. `work` is for each item that is run alone. */
export function prove(relaxation: Relaxation, duals: DualPrices, work: number): Proof {
  const { scenario, adjustment } = relaxation.setting;
  const shares: BoundShare[] = [];
  for (const block of relaxation.blocks) {
    const { items, group } = block;
    const least = group
      ? group.leastCost(relaxation.groupPricesOf(duals, block))
      : leastCostOf(scenario, scenario.items[items[0]], relaxation.pricesOf(duals, items[0]), work);
    for (const item of items) {
      const { day, visit, unit } = relaxation.pricesOf(duals, item);
      const paid = { dayPrice: day, visitPrice: visit, unitPrice: unit };
      const together = group && groupShare(relaxation, duals, block, item);
      shares[item] = { item: scenario.items[item].id, ...paid, ...together, cost: least / items.length };
    }
  }
  return proofOf(shares, adjustment);
}

/** The sum of the items' least costs and an adjustment, which is then spread over them. */
export function proofOf(shares: BoundShare[], adjustment: number): Proof {
  const own = sum(shares.map(({ cost }) => cost));
  const factor = own > 0 ? Math.max(0, 1 - MARGIN + adjustment / own) : 0;
  for (const share of shares) share.cost *= factor;
  return { bound: sum(shares.map(({ cost }) => cost)), ...(adjustment !== 0 && { adjustment }), shares };
}

function groupShare(
  { sets, setting }: Relaxation,
  { visit }: DualPrices,
  block: Block,
  item: number,
): Partial<BoundShare> {
  const ids = (some: number[]): string[] => some.map((i) => setting.scenario.items[i].id);
  const shared = block.sets.filter((set) => sets[set].length > 1 && sets[set].includes(item) && visit[set] > 0);
  const savedWith = (other: number): number => sum(shared.map((set) => (sets[set].includes(other) ? visit[set] : 0)));
  const [closest] = block.items.filter((other) => other !== item).sort((a, b) => savedWith(b) - savedWith(a));
  return {
    partner: setting.scenario.items[closest].id,
    discount: savedWith(closest),
    group: ids(block.items),
    sharedPrices: shared.map((set) => ({ items: ids(sets[set]), price: visit[set] })),
  };
}
