import { ROUNDING_ERROR } from "./amounts.ts";

/** The quantities in which an item can be delivered. */
export interface LotSizes {
  /** Every delivery is a whole number of cases of this many units. */
  caseSize?: number;
  /** The least that one visit brings. */
  minDelivery?: number;
}

/** Whether some quantities cannot be delivered. */
export function hasLotSizes({ caseSize, minDelivery }: LotSizes): boolean {
  return caseSize !== undefined || minDelivery !== undefined;
}

/** The smallest delivery that can be made; 0 where any will do. */
export function leastLot({ caseSize, minDelivery = 0 }: LotSizes): number {
  return caseSize ? caseSize * Math.max(1, Math.ceil(minDelivery / caseSize - ROUNDING_ERROR)) : minDelivery;
}

/** The largest delivery of at most this quantity, but for rounding error; 0 if there is none. */
export function lotAtMost(sizes: LotSizes, quantity: number): number {
  const { caseSize } = sizes;
  const enough = quantity * (1 + ROUNDING_ERROR);
  if (enough < leastLot(sizes)) return 0;
  return caseSize ? caseSize * Math.floor(enough / caseSize) : quantity;
}

/** The smallest delivery of at least this quantity, but for rounding error. */
export function lotAtLeast(sizes: LotSizes, quantity: number): number {
  const { caseSize } = sizes;
  return Math.max(leastLot(sizes), caseSize ? caseSize * Math.ceil(quantity / caseSize - ROUNDING_ERROR) : quantity);
}
