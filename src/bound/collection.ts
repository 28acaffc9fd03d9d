import { between } from "../model/distances.ts";
import type { Scenario } from "../model/scenario.ts";
import { shortestPaths } from "./routes/tolls.ts";

/**
 * For each product, the least that it costs to bring a unit to a cross-dock: a full truck's share of the cheapest trip
 * to one of its suppliers. A dock keeps nothing overnight, so every unit delivered bears it.
 */
export function collectionPrices({ crossDocking, products, depots, distances }: Scenario): number[] {
  if (!crossDocking) return products.map(() => 0);
  const { suppliers, pickupFleet: fleet } = crossDocking;
  const shortest = products.map(() => Infinity);
  depots.forEach((dock, index) => {
    const places = [...suppliers, dock].map(({ place }) => place);
    const [out, back] = [0, 1].map(() => new Float64Array(places.length).fill(Infinity, 0, suppliers.length));
    shortestPaths(out, (from, to) => between(distances, places[from], places[to]));
    shortestPaths(back, (to, from) => between(distances, places[from], places[to]));
    suppliers.forEach(({ product, depots: docks }, k) => {
      if (docks.includes(index)) shortest[product] = Math.min(shortest[product], out[k] + back[k]);
    });
  });
  return shortest.map((length) =>
    length < Infinity ? (fleet.fixedCost + fleet.tripCost + fleet.costPerDistance * length) / fleet.capacity : 0,
  );
}
