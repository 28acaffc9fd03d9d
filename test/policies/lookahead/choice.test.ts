import { expect, it } from "vitest";
import { LookaheadDecider } from "../../../policies/lookahead/decider.ts";
import { valuesAt } from "../../../policies/lookahead/prices.ts";
import { loadScenario } from "../../../src/api/load.ts";
import { below, stream } from "../../../src/model/random.ts";
import { autoRouter } from "../../../src/routing/auto.ts";
import { morningWith, pricesOf } from "./support.ts";

const SITES = 6;

async function morning(seed, fleet) {
  const random = stream("choice", seed);
  const sites = Array.from({ length: SITES }, (_, k) => ({
    id: `s${k}`,
    x: below(random, 30),
    y: below(random, 30),
    demand_mean: 2 + below(random, 4),
    holding_cost: 0.3,
    stockout_cost: 12,
    capacity: 14,
  }));
  const scenario = await loadScenario({ sites, depot: { x: 10, y: 10 }, fleet });
  const prices = sites.map(() => pricesOf({ visit: [0, 10, 20], unit: fleet.capacity ? 0.8 : 0 }));
  const values = valuesAt(scenario, prices, Infinity);
  const decider = new LookaheadDecider({ scenario, router: autoRouter, values, effort: 40 });
  const decision = decider.decide(
    morningWith(
      scenario,
      sites.map(() => below(random, 9)),
    ),
  );
  return { sites, fleet, decision, outlooks: decider.outlooks };
}

function shortestTour(points, from = { x: 10, y: 10 }) {
  const leg = (to) => Math.hypot(from.x - to.x, from.y - to.y);
  if (points.length === 0) return leg({ x: 10, y: 10 });
  return Math.min(...points.map((point, k) => leg(point) + shortestTour(points.toSpliced(k, 1), point)));
}

/** The most that any visits, whole quantities and trips could gain. */
function bestProfit({ sites, fleet, outlooks }) {
  const room = fleet.capacity ?? 14 * SITES;
  const tripProfits = Array.from({ length: 2 ** SITES }, (_, set) => {
    const members = sites.map((_, k) => k).filter((k) => set & (1 << k));
    let worths = new Array(room + 1).fill(0);
    for (const k of members) {
      const own = Array.from({ length: outlooks[k].room + 1 }, (_, quantity) => outlooks[k].worth(quantity));
      worths = worths.map((_, total, before) =>
        Math.max(...own.slice(0, total + 1).map((worth, q) => worth + before[total - q])),
      );
    }
    return worths[room] - shortestTour(members.map((k) => sites[k])) - (fleet.fixed_cost ?? 0);
  });
  const best = (left, vehicles) => {
    let most = 0;
    for (let set = left; set > 0 && vehicles > 0; set = (set - 1) & left) {
      if (tripProfits[set] > 0) most = Math.max(most, tripProfits[set] + best(left ^ set, vehicles - 1));
    }
    return most;
  };
  return best(2 ** SITES - 1, fleet.vehicles ?? SITES);
}

function profitOf({ sites, fleet, outlooks, decision: { deliveries, routes } }) {
  const trips = routes?.map((route) => route.stops) ?? [deliveries];
  const costs = trips.map(
    (stops) => shortestTour(stops.map(({ item }) => sites[item])) + (stops.length > 0 ? (fleet.fixed_cost ?? 0) : 0),
  );
  return (
    deliveries.reduce((total, { item, quantity }) => total + outlooks[item].worth(quantity), 0) -
    costs.reduce((a, b) => a + b, 0)
  );
}

it("picks the best of all sets where a vehicle has no limit", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const day = await morning(seed, { fixed_cost: 10 });
    expect(profitOf(day)).toBeCloseTo(bestProfit(day), 6);
  }
});

it.each([{ capacity: 20 }, { capacity: 12, vehicles: 2, fixed_cost: 8 }])(
  "comes within 1% of the best visits, quantities and trips with the fleet %j",
  async (fleet) => {
    let [found, best] = [0, 0];
    for (let seed = 0; seed < 8; seed++) {
      const day = await morning(seed, fleet);
      const { routes, deliveries } = day.decision;
      expect(routes.length).toBeLessThanOrEqual(fleet.vehicles ?? SITES);
      for (const { stops } of routes) {
        expect(stops.reduce((load, stop) => load + stop.quantity, 0)).toBeLessThanOrEqual(fleet.capacity);
      }
      expect(deliveries.every(({ quantity }) => Number.isInteger(quantity))).toBe(true);
      found += profitOf(day);
      best += bestProfit(day);
    }
    expect(found / best).toBeGreaterThan(0.99);
    expect(found / best).toBeLessThan(1 + 1e-9);
  },
);
