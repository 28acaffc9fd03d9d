import type { StockModel } from "./stock-model.ts";

/** For each position from `lowest` up, in grid steps, the level to raise it to: itself where waiting is best. */
export interface OrderTable {
  step: number;
  lowest: number;
  targets: Int32Array;
  /** A day, in the long run. */
  cost: number;
}

/** A share of each old value is kept, since with steady demand the chain is periodic and would not converge. */
const DAMPING = 0.3;
const TOLERANCE = 1e-7;
const MOST_SWEEPS = 20_000;

/**
 * The optimal rule over positions `lowest` to `highest`, with no form assumed, by relative value iteration (Puterman,
 * 1994, section 8.5). A backlog at `lowest` must be delivered to.
 */
export function optimalOrders(model: StockModel, fixedCost: number, lowest: number, highest: number): OrderTable {
  const { demand } = model;
  const count = highest - lowest + 1;
  const period = Float64Array.from({ length: count }, (_, k) => model.cost(lowest + k));
  const value = new Float64Array(count);
  const waiting = new Float64Array(count);
  const targets = new Int32Array(count);
  const least = demand.findIndex((chance) => chance > 1e-14);
  // A size in the scenario's money, for where the best rule costs nothing.
  const leastGain = (model.cost(0) + fixedCost) / 100;
  let [lowGain, highGain] = [0, Infinity];
  for (let sweep = 0; sweep < MOST_SWEEPS && highGain - lowGain > TOLERANCE * (leastGain + lowGain); sweep++) {
    // Values are relative to the lowest position's, which is 0, so demand that reaches it adds nothing.
    for (let k = 0; k < count; k++) {
      let expected = period[k];
      for (let d = least; d < k && d < demand.length; d++) expected += demand[d] * value[k - d];
      waiting[k] = expected;
    }
    [lowGain, highGain] = [Infinity, -Infinity];
    for (let k = count - 1, best = k; k >= 0; k--) {
      const forced = k === 0 && model.backlog && count > 1;
      const orders = forced || fixedCost + waiting[best] < waiting[k] - 1e-10 * leastGain;
      const gain = (orders ? fixedCost + waiting[best] : waiting[k]) - value[k];
      targets[k] = lowest + (orders ? best : k);
      if (waiting[k] <= waiting[best]) best = k;
      lowGain = Math.min(lowGain, gain);
      highGain = Math.max(highGain, gain);
      value[k] += (1 - DAMPING) * gain;
    }
    for (let k = count - 1; k >= 0; k--) value[k] -= value[0];
  }
  return { step: model.step, lowest, targets, cost: (lowGain + highGain) / 2 / model.days };
}
