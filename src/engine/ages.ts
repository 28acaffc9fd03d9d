import { ROUNDING_ERROR } from "../model/amounts.ts";
import type { Item } from "../model/scenario.ts";

const NONE = new Float64Array(0);

/** The ages of the goods that spoil. The oldest are sold first, so what is left in the evening is always the newest. */
export class Ages {
  /** For each item, its stock above dead stock by the days since its delivery; empty for goods that keep. */
  readonly byItem: Float64Array[];
  readonly perishable: number[];

  constructor(items: readonly Item[]) {
    this.byItem = items.map(({ shelfLife }) => (shelfLife ? new Float64Array(shelfLife) : NONE));
    this.perishable = items.flatMap(({ shelfLife }, i) => (shelfLife ? [i] : []));
  }

  /** Takes the item's stock to have these ages. What they do not account for is new. */
  reset(item: number, stock: number, known: ArrayLike<number> = NONE): void {
    const ages = this.byItem[item];
    ages.fill(0).set(known);
    ages[0] += Math.max(0, stock - ages.reduce((total, units) => total + units, 0));
  }

  /** Ends the item's day with `stock` left, and gives how much of that has had its last day on sale. */
  close(item: number, delivered: number, stock: number): number {
    const ages = this.byItem[item];
    const dust = ROUNDING_ERROR * stock;
    ages[0] += delivered;
    let left = Math.max(0, stock);
    for (let age = 0; age < ages.length; age++) {
      ages[age] = Math.min(ages[age], left);
      left = left - ages[age] > dust ? left - ages[age] : 0;
    }
    const expired = ages[ages.length - 1];
    ages.copyWithin(1, 0);
    ages[0] = 0;
    return expired;
  }
}
