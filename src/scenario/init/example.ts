import type { Draft, InitOptions } from "./draft.ts";
import type { Terms } from "./terms.ts";

/** Invented shops: id, x, y, mean demand a day, capacity. */
const SHOPS: [string, number, number, number, number][] = [
  ["north", 48, 85, 6, 50],
  ["ridge", 70, 78, 4, 30],
  ["east", 88, 52, 9, 60],
  ["harbour", 76, 24, 5, 40],
  ["south", 52, 12, 7, 50],
  ["mill", 26, 22, 3, 30],
  ["west", 12, 55, 8, 60],
  ["park", 30, 70, 2, 20],
];

export function example(options: InitOptions): { draft: Draft; terms: Terms } {
  const sites = SHOPS.map(([id, x, y, mean, capacity]) => ({
    row: { id, x, y, demand_mean: mean, distribution: "poisson" as const, capacity, initial_stock: capacity / 2 },
    place: "sites.csv",
  }));
  return {
    draft: { options, sites, depots: [{ id: "depot", x: 50, y: 50 }], unused: [], columns: [], assumed: [], notes: [] },
    terms: {
      vehicleCapacity: options.vehicleCapacity ?? 120,
      speed: options.speed,
      holding_cost: options.holdingCost ?? 0.2,
      stockout_cost: options.stockoutCost ?? 15,
    },
  };
}
