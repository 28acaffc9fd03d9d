import { expectedWaste, type State, sum } from "../../src/plugin.ts";
import { eveningsCounted } from "../common/stock-rules.ts";
import type { SiteModel } from "./site-model.ts";

/** An item's perishable stock, as `AgeingRecursion` knows it. */
export interface Freshness {
  /** The block of the age that its newest goods will have when today's delivery arrives. */
  age: number;
  /** The expected waste that its position still counts: of the older goods, and of the newest. */
  older: number;
  newest: number;
}

export function freshnessOf({ scenario, item, index, ages }: SiteModel, state: State): Freshness {
  const { shelfLife = 1, leadTime } = item;
  const waste = expectedWaste(scenario, state, index);
  const daysLeft = waste.length - leadTime;
  const toCome = waste.slice(eveningsCounted(scenario, state, index));
  return {
    age: Math.max(0, Math.min(ages - 1, shelfLife - 1 - daysLeft)),
    older: sum(toCome.slice(0, -1)),
    newest: toCome.at(-1) ?? 0,
  };
}
