import { distributionOf, factorOn, isSteady } from "../../demand/demand.ts";
import { sum } from "../../model/amounts.ts";
import { unitsHeld } from "../../model/fleet.ts";
import type { Item, Scenario } from "../../model/scenario.ts";
import { gridDemand } from "../subproblems/grid.ts";
import { hasOneCapacity } from "./loads.ts";
import { mayServe } from "./rates.ts";

/** The steps of a truckload on which a day's orders are added up. */
const STEPS = 2048;
/** What an order of more truckloads than this adds is left out. */
const LARGEST_ORDER = 8;
/** A higher penalty gains little, and makes the rounding of orders to steps dearer. */
const MOST_PENALTY = 10;

/**
 * Splits a scenario of orders in two. The costs of starting a trip leave `scenario`, whose units pay `surcharge` for a
 * full truck's share of them. `spare` is what a day pays on top because its last truck is not full, unless the policy
 * drops orders to do without that truck. A part of each stockout cost is set aside as the penalty for that.
 */
export function withWholeTrips(whole: Scenario): { scenario: Scenario; surcharge: number; spare: number } | undefined {
  const { fleet, items, shortage, crossDocking } = whole;
  const capacity = unitsHeld(fleet, {});
  const independent = items.every(
    ({ ordering, demand }) => ordering && demand.distribution !== "trace" && isSteady(demand),
  );
  if (!independent || shortage !== "lost" || !hasOneCapacity(fleet) || capacity === Infinity) return undefined;
  const fixedCost = fleet.multiTrip ? fleet.fixedCost : 0;
  const delivery = fleet.tripCost + fleet.fixedCost - fixedCost;
  const pickups = crossDocking?.pickupFleet;
  const start = delivery + (pickups && unitsHeld(pickups, {}) === capacity ? pickups.tripCost + pickups.fixedCost : 0);
  const penalty = Math.min(MOST_PENALTY * start, ...items.map(({ stockoutCost }) => (stockoutCost * capacity) / 2));
  if (penalty === 0) return undefined;
  const spare = separateItems(whole).map((some) => {
    const chances = lastTruck(whole, some, capacity);
    const expected = sum(chances.map((chance, k) => (chance * Math.min(start * (STEPS - k), penalty * k)) / STEPS));
    // Each order's rounding has a mean of 0 and a variance of at most a quarter of a step squared.
    return Math.max(0, expected - (Math.max(start, penalty) * Math.sqrt(some.length)) / 2 / STEPS);
  });
  return {
    scenario: {
      ...whole,
      fleet: { ...fleet, tripCost: 0, fixedCost },
      items: items.map((item) => ({ ...item, stockoutCost: item.stockoutCost - penalty / capacity })),
    },
    surcharge: delivery / capacity,
    spare: sum(spare),
  };
}

/** Sets of items that share no depot, and so no trip. */
function separateItems({ items, depots }: Scenario): Item[][] {
  let sets = items.map((item) => [item]);
  for (const depot of depots.keys()) {
    const served = sets.filter((set) => set.some((item) => mayServe(depot, item)));
    if (served.length > 0) sets = [...sets.filter((set) => !served.includes(set)), served.flat()];
  }
  return sets;
}

/** The chances of the steps that these items' orders leave over after filling whole trucks. */
function lastTruck({ calendar }: Scenario, items: readonly Item[], capacity: number): Float64Array {
  const levels = { step: capacity / STEPS, count: LARGEST_ORDER * STEPS, zero: 0 };
  let total: Float64Array = new Float64Array(STEPS).fill(1, 0, 1);
  for (const site of new Set(items.map((item) => item.site))) {
    const here = items.filter((item) => item.site === site);
    let present = total;
    for (const { demand } of here) {
      const order = distributionOf(demand, factorOn(demand, calendar, 1));
      const { first, chances } = gridDemand(order, levels, { stockouts: false, curvatures: false });
      const before = present;
      present = new Float64Array(STEPS);
      for (let d = 0; d < chances.length; d++) {
        if (chances[d] < 1e-10) continue;
        for (let k = 0; k < STEPS; k++) present[(k + first + d) % STEPS] += chances[d] * before[k];
      }
    }
    const [{ presence }] = here;
    total = total.map((absent, k) => (1 - presence) * absent + presence * present[k]);
  }
  return total;
}
