import { PriorityQueue } from "js-sdsl";
import { exceeds } from "../model/amounts.ts";
import type { StockModel } from "./stock-model.ts";

/** One item's claim on a quantity that `allocate` shares out: its inventory position, and the most it may get. */
export interface Claim {
  /** Its period cost must be convex. */
  model: StockModel;
  position: number;
  room: number;
}

/**
 * Shares out a quantity so that the claims' period costs sum to the least: the newsvendor problem with a budget. With
 * convex costs it is optimal to give each grid step in turn to the claim that gains most by it. This is marginal
 * allocation (Fox, 1966).
 */
export function allocate(total: number, claims: readonly Claim[]): number[] {
  const shares = claims.map(() => 0);
  const levels = claims.map(({ model, position }) => Math.floor(position / model.step + 1e-9));
  const bids = new PriorityQueue<{ claim: number; slope: number }>(
    [],
    (a, b) => +exceeds(a.slope, b.slope, 0) - +exceeds(b.slope, a.slope, 0) || a.claim - b.claim,
  );
  const bid = (claim: number): void => {
    const { model, room } = claims[claim];
    const slope = (model.cost(levels[claim] + 1) - model.cost(levels[claim])) / model.step;
    if (exceeds(room, shares[claim], 0)) bids.push({ claim, slope });
  };
  for (let claim = 0; claim < claims.length; claim++) bid(claim);
  let left = total;
  for (let best = bids.pop(); best && left > 1e-9 * total; best = bids.pop()) {
    const { model, position, room } = claims[best.claim];
    const share = Math.min(room, shares[best.claim] + left, ++levels[best.claim] * model.step - position);
    left -= share - shares[best.claim];
    shares[best.claim] = share;
    bid(best.claim);
  }
  return shares;
}
