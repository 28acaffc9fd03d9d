import { loadPolicy } from "../../../src/api/load.ts";
import { replicate, train } from "../../../src/engine/setup.ts";
import { routerNamed } from "../../../src/papers/routers.ts";
import { average, stream } from "../../../src/plugin.ts";

/** A scenario of sites scattered round a depot; `site` adds to each one's fields. */
export function scattered(count, rest = {}, site = (_k) => ({})) {
  const random = stream("scattered", count);
  const sites = Array.from({ length: count }, (_, k) => ({
    id: `s${k}`,
    x: 100 * random(),
    y: 100 * random(),
    demand_mean: 4 + Math.floor(12 * random()),
    capacity_days: 2 + (k % 3),
    holding_cost: 0.3,
    stockout_cost: 9,
    ...site(k),
  }));
  const fleet = { capacity: 50, fixed_cost: 7 };
  return {
    sites,
    depot: { id: "0", x: 50, y: 50 },
    fleet,
    demand: { distribution: "gamma" },
    router: "savings",
    ...rest,
  };
}

/** One site ten from the depot, which sells 10 a day for certain and holds 40. */
export function oneSite(rest = {}, site = {}) {
  const terms = { demand_mean: 10, distribution: "constant", capacity: 40, holding_cost: 0.1, stockout_cost: 5 };
  return { sites: [{ id: "a", x: 10, y: 0, ...terms, ...site }], depot: { id: "0", x: 0, y: 0 }, ...rest };
}

export async function prepared(scenario, reference) {
  const { policy, options } = await loadPolicy(reference);
  const setup = { scenario, policy, options, router: routerNamed(scenario.router) };
  const trained = await train(setup);
  const cost = (replications = 1) =>
    average(Array.from({ length: replications }, (_, k) => replicate(setup, trained, k).cost.total));
  /** What each item gets, day by day. */
  const deliveries = () => {
    const days = [];
    replicate(setup, trained, 0, { onDay: ({ items }) => days.push([...items.delivered]) });
    return days;
  };
  return { setup, trained, cost, deliveries };
}
